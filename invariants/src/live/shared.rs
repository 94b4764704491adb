//! A list that is copied in no time.

use std::sync::Arc;

/// The entries of a leaf, and the leaves of a branch.
const FAN: usize = 64;

type Leaf<T> = Arc<[T; FAN]>;
type Branch<T> = Arc<[Leaf<T>; FAN]>;

/// Copies share all that neither has changed since. A change copies just the leaf that it is in, and the way to that.
#[derive(Clone, Debug)]
pub struct Shared<T> {
    len: usize,
    branches: Arc<Vec<Branch<T>>>,
    /// It has only the default entry.
    blank: Branch<T>,
}

impl<T: Clone + Default> Shared<T> {
    /// So many default entries.
    pub fn new(len: usize) -> Shared<T> {
        let leaf: Leaf<T> = Arc::new(std::array::from_fn(|_| T::default()));
        let blank = Arc::new(std::array::from_fn(|_| Arc::clone(&leaf)));
        let branches = Arc::new(vec![Arc::clone(&blank); len.div_ceil(FAN * FAN)]);
        Shared { len, branches, blank }
    }

    /// Adds a default entry.
    pub fn grow(&mut self) {
        if self.len.is_multiple_of(FAN * FAN) {
            Arc::make_mut(&mut self.branches).push(Arc::clone(&self.blank));
        }
        self.len += 1;
    }

    /// How many entries there are.
    pub fn count(&self) -> usize {
        self.len
    }

    /// An entry, which must be there.
    #[inline]
    pub fn at(&self, index: usize) -> &T {
        &self.branches[index / (FAN * FAN)][index / FAN % FAN][index % FAN]
    }

    /// Changes an entry, which must be there.
    #[inline]
    pub fn set(&mut self, index: usize, entry: T) {
        let branch = &mut Arc::make_mut(&mut self.branches)[index / (FAN * FAN)];
        Arc::make_mut(&mut Arc::make_mut(branch)[index / FAN % FAN])[index % FAN] = entry;
    }

    /// All entries, in runs that lie side by side.
    pub fn runs(&self) -> impl Iterator<Item = &[T]> {
        let leaves = self.branches.iter().flat_map(|branch| branch.iter());
        (0..self.len)
            .step_by(FAN)
            .zip(leaves)
            .map(|(start, leaf)| &leaf[..FAN.min(self.len - start)])
    }
}
