//! The pairs that a refused proof has named, as many as are worth taking in.

use crate::hash::hashed;

/// A round takes in at most this many pairs for each node.
const BINS: usize = 16;

/// Those of a node are scattered over bins, and each bin keeps its most pressing.
pub struct Doubts {
    shape: [usize; 2],
    /// It makes each round's bins differ.
    round: usize,
    /// Empty until there is a doubt.
    bins: Vec<Option<([usize; 2], f64)>>,
}

impl Doubts {
    pub fn new(shape: [usize; 2], round: usize) -> Doubts {
        Doubts { shape, round, bins: Vec::new() }
    }

    /// The lesser key is the more pressing. `is_new` is asked only of a pair that would be kept.
    pub fn note(&mut self, pair @ [row, column]: [usize; 2], key: f64, is_new: impl Fn() -> bool) {
        let [rows, columns] = self.shape;
        self.bins.resize(BINS * (rows + columns), None);
        let bin = hashed(row ^ column.rotate_left(16) ^ self.round, BINS);
        for node in [row, rows + column] {
            let kept = &mut self.bins[BINS * node + bin];
            if kept.is_none_or(|(_, least)| key < least) && is_new() {
                *kept = Some((pair, key));
            }
        }
    }

    /// Ends a round.
    pub fn take(&mut self) -> Vec<[usize; 2]> {
        self.round += 1;
        self.bins.drain(..).flatten().map(|(pair, _)| pair).collect()
    }
}
