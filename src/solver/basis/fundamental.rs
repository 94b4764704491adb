//! The fundamental cycle of an arc outside the tree, and the fundamental cut of one in it. Each takes O(n) time.

use super::instance::{Instance, tree_arcs};
use crate::cluster::{Dart, Rooted};
use crate::model::{Int, State};

/// The arcs of the cycle that a dart closes.
pub fn cycle<N: Int>(instance: &Instance<N>, state: &[State], entering: Dart) -> Vec<usize> {
    let tree = Rooted::new(
        instance.nodes(),
        &instance.ends,
        tree_arcs(state),
        [entering.tail(&instance.ends)],
    );
    let next = |dart: &Dart| {
        Some(tree.up[dart.head(&instance.ends) as usize]).filter(|&up| up != Dart::NONE)
    };
    std::iter::successors(Some(entering), next).map(Dart::edge).collect()
}

/// Per node: whether it is on the side of a tree dart's tail.
pub fn tail_side<N: Int>(instance: &Instance<N>, state: &[State], dart: Dart) -> Vec<bool> {
    let others = tree_arcs(state).filter(|&arc| arc != dart.edge());
    let side = Rooted::new(instance.nodes(), &instance.ends, others, [dart.tail(&instance.ends)]);
    let mut inside = vec![false; instance.nodes()];
    side.order.iter().for_each(|&node| inside[node as usize] = true);
    inside
}
