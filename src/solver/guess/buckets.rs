//! Dial's queue, for a search whose distances are mostly small steps apart.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A node that is less than this far ahead has a bucket.
const RING: usize = 1024;

pub struct Buckets {
    /// The distance of the nodes that were last taken.
    pub reached: u64,
    /// By distance, modulo the length.
    ring: Vec<Vec<u32>>,
    /// A bit for each bucket that has nodes.
    filled: [u64; RING / 64],
    far: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Buckets {
    pub fn new() -> Buckets {
        let (ring, far) = (vec![Vec::new(); RING], BinaryHeap::new());
        Buckets { reached: 0, ring, filled: [0; RING / 64], far }
    }

    /// The distance is no less than the one reached.
    #[inline]
    pub fn push(&mut self, distance: u64, node: u32) {
        if distance - self.reached >= RING as u64 {
            return self.far.push(Reverse((distance, node)));
        }
        let bucket = distance as usize % RING;
        self.ring[bucket].push(node);
        self.filled[bucket / 64] |= 1 << (bucket % 64);
    }

    /// The least distance of any node.
    #[inline]
    pub fn nearest(&self) -> Option<u64> {
        let mut ahead = 0;
        let near = loop {
            let bucket = (self.reached as usize % RING + ahead) % RING;
            match self.filled[bucket / 64] >> (bucket % 64) {
                _ if ahead >= RING => break None,
                0 => ahead += 64 - bucket % 64,
                bits => break Some(self.reached + ahead as u64 + u64::from(bits.trailing_zeros())),
            }
        };
        near.into_iter().chain(self.far.peek().map(|&Reverse((distance, _))| distance)).min()
    }

    /// Goes on to a distance that is not beyond the [nearest](Self::nearest), and puts its nodes in `level`.
    #[inline]
    pub fn take(&mut self, distance: u64, level: &mut Vec<u32>) {
        let bucket = distance as usize % RING;
        self.reached = distance;
        self.filled[bucket / 64] &= !(1 << (bucket % 64));
        level.clear();
        std::mem::swap(level, &mut self.ring[bucket]);
        while let Some(&Reverse((_, node))) = self.far.peek().filter(|far| far.0.0 == distance) {
            self.far.pop();
            level.push(node);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nodes_come_out_at_their_distances_in_order() {
        let (rng, mut buckets) = (&mut fastrand::Rng::with_seed(1), Buckets::new());
        let (mut waiting, mut level) = (Vec::new(), Vec::new());
        for node in 0..5000 {
            let distance = buckets.reached + (rng.u64(..4096) >> rng.u32(..12));
            buckets.push(distance, node);
            waiting.push((distance, node));
            while let Some(nearest) = buckets.nearest().filter(|_| rng.u8(..5) < 2) {
                buckets.take(nearest, &mut level);
                level.sort_unstable();
                waiting.sort_unstable();
                let due = waiting.drain(..waiting.partition_point(|entry| entry.0 <= nearest));
                assert!(!level.is_empty() && due.eq(level.iter().map(|&node| (nearest, node))));
            }
            assert_eq!(buckets.nearest().is_none(), waiting.is_empty());
        }
    }
}
