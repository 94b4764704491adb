//! What a pivot rule asks of its spanning tree.

use clusterflow_invariants::clustering::Clustering;

use super::{Dart, Role};

/// One half of the selected path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    /// From the path's start up to the apex, its node nearest the root.
    Up,
    /// From the apex down to the path's end.
    Down,
}

/// A changing spanning tree. [`ClusteredTree`](super::ClusteredTree) does each operation in
/// O(z + m/z) time; the plain twin scans. Every tie is settled here, so the two give equal results.
///
/// The *reduced cost* of a nonbasic dart is the length of the cycle that it closes in the tree.
pub trait Tree<N> {
    /// The nonbasic dart that is first by (reduced cost, edge), and its reduced cost.
    fn cheapest(&mut self) -> Option<(Dart, N)>;

    /// The same among the nonbasic darts that cross the cut of the tree dart `across` in its direction.
    fn cheapest_across(&mut self, across: Dart) -> Option<(Dart, N)>;

    /// A nonbasic dart with the least product of its reduced cost and the least residual capacity
    /// on its cycle, if that is negative, and its reduced cost. No residual capacity may be
    /// negative. This alone leaves ties open, and takes the time that `ambivalent` states.
    fn greediest(&mut self) -> Option<(Dart, N)>;

    /// The tree dart that is first by (residual capacity, dart), and its residual capacity.
    fn tightest(&mut self) -> Option<(Dart, N)>;

    /// The first tree dart whose residual capacity is negative, and its residual capacity. This
    /// alone may take O(n) time.
    fn first_overfull(&mut self) -> Option<(Dart, N)>;

    /// Selects the tree path between two nodes, until the next change of the tree.
    fn select(&mut self, from: u32, to: u32);

    /// The last dart of least residual capacity on one half of the selected path, and its residual
    /// capacity.
    fn bottleneck(&mut self, half: Half) -> Option<(Dart, N)>;

    /// Takes `amount` from the residual capacity of each dart of the selected path, and gives it to
    /// the reverse.
    fn push(&mut self, amount: &N);

    /// The same for one dart outside the tree, just before or after an exchange in which it takes part.
    fn push_outside(&mut self, dart: Dart, amount: &N);

    /// Puts `entering` into the tree and gives `leaving` the `role`, which is not [`Role::Tree`].
    /// Either `leaving` is on the cycle of `entering`, or it is `entering`, which then stays out.
    fn exchange(&mut self, entering: usize, leaving: usize, role: Role);

    /// The residual capacity of every dart. Takes O(m) time.
    fn residuals(&self) -> Vec<N>;

    /// The elementary steps made so far: one for each vertex, edge, cluster or pair visited.
    fn steps(&self) -> u64;

    /// The clustering as plain data, if there is one. Takes O(m + (m/z)²) time.
    fn snapshot(&self) -> Option<Clustering>;
}
