//! One level of a range tree, for ranges that are open below.
//!
//! The items are sorted by a key. Those up to any limit are O(log n) *blocks*, as in a Fenwick tree,
//! and a few single ones. Each item is in O(log n) blocks. A block has a structure of the next level,
//! which is built when it is first asked for.
//!
//! ```text
//! [       8 leaves        ][ 2 ] x x x       a prefix of 10 leaves and 3 items
//! ```

/// The items in the shortest block.
const LEAF: usize = 8;

pub struct Prefixes<K, T> {
    keys: Vec<K>,
    items: Vec<u32>,
    /// Per leaf: the block that ends with it.
    blocks: Vec<Option<T>>,
}

/// A part of a prefix.
pub enum Part<'a, T> {
    Single(u32),
    /// Its items, and the place of its structure.
    Block(&'a [u32], &'a mut Option<T>),
}

impl<K: Ord, T> Prefixes<K, T> {
    pub fn new(keyed: impl IntoIterator<Item = (K, u32)>, steps: &mut u64) -> Prefixes<K, T> {
        let mut sorted: Vec<(K, u32)> = keyed.into_iter().collect();
        sorted.sort_by(|a, b| {
            *steps += 1;
            a.cmp(b)
        });
        let blocks = (0..sorted.len() / LEAF).map(|_| None).collect();
        let (keys, items) = sorted.into_iter().unzip();
        Prefixes { keys, items, blocks }
    }

    /// Visits the parts that make up the items with a key of at most `limit`. Returns the next item.
    pub fn up_to(
        &mut self,
        limit: &K,
        steps: &mut u64,
        mut visit: impl FnMut(Part<T>, &mut u64),
    ) -> Option<u32> {
        let count = self.keys.partition_point(|key| {
            *steps += 1;
            key <= limit
        });
        let mut end = count / LEAF;
        self.items[end * LEAF..count].iter().for_each(|&item| visit(Part::Single(item), steps));
        while end > 0 {
            let start = end - (1 << end.trailing_zeros());
            let items = &self.items[start * LEAF..end * LEAF];
            visit(Part::Block(items, &mut self.blocks[end - 1]), steps);
            end = start;
        }
        self.items.get(count).copied()
    }
}
