//! A list for each of some groups, side by side in memory.

use std::ops::Range;

pub struct Grouped<T> {
    /// Per group, and once more: where its items start.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Grouped<T> {
    /// Each item comes with its group, which is below `groups`. The items of a group keep their order.
    pub fn new(groups: usize, items: impl Iterator<Item = (usize, T)>) -> Grouped<T> {
        let mut items: Vec<(usize, T)> = items.collect();
        items.sort_by_key(|(group, _)| *group);
        let mut starts = vec![0; groups + 1];
        items.iter().for_each(|(group, _)| starts[group + 1] += 1);
        (0..groups).for_each(|group| starts[group + 1] += starts[group]);
        Grouped { starts, items: items.into_iter().map(|(_, item)| item).collect() }
    }

    pub fn of(&self, group: usize) -> &[T] {
        self.of_all(group..group + 1)
    }

    pub fn of_all(&self, groups: Range<usize>) -> &[T] {
        &self.items[self.starts[groups.start]..self.starts[groups.end]]
    }
}
