//! Checks of the scaling dual simplex for transshipment. It steers by a *guide flow* on the tree,
//! which leaves an *excess* at each node. A tree arc is *bad* if it points away from the root and
//! has no guide flow.

use crate::basis::{self, Basis, Checked};
use crate::certificate::feasible;
use crate::pivot::Pivot;
use crate::violation::require;
use crate::{Exact, Network, Place, Violation};

/// Checks a [`signed_guide`] in which no excess is negative.
pub fn guide(network: &Network, basis: Basis, excess: &[Exact]) -> Result<Checked, Violation> {
    for (node, excess) in excess.iter().enumerate() {
        require!(*excess >= Exact::ZERO, Excess, Place::Node(node), "it is {excess}");
    }
    signed_guide(network, basis, excess)
}

/// Checks that the tree is dual feasible, and that its flow is not negative and meets every supply
/// but for `excess`. The root makes up the difference.
pub fn signed_guide(
    network: &Network,
    basis: Basis,
    excess: &[Exact],
) -> Result<Checked, Violation> {
    let mut met = network.clone();
    let shaped = excess.len() == met.supplies.len() && basis.root < excess.len();
    require!(shaped, Shape, Place::Whole, "the excesses or the root do not fit the nodes");
    for (node, excess) in excess.iter().enumerate() {
        met.supplies[node] = &met.supplies[node] - excess;
        met.supplies[basis.root] = &met.supplies[basis.root] + excess;
    }
    feasible(&met, &basis.flow)?;
    basis::dual(&met, basis)
}

/// Checks that the leaving arc is bad, and that every other bad arc is below it.
pub fn highest_bad_arc(before: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    nearest_bad_arc(before, pivot, before.basis.root)
}

/// Checks the same with `root` in the place of the basis's own.
pub fn nearest_bad_arc(before: &Checked, pivot: &Pivot, root: usize) -> Result<(), Violation> {
    require!(root < before.tree.parent.len(), Shape, Place::Node(root), "it is not a node");
    let side = before.below(pivot.leaving);
    let found = bad_arcs(before, root).any(|arc| arc == pivot.leaving);
    require!(found, BestLeaving, Place::Arc(pivot.leaving), "it is not bad");
    for arc in bad_arcs(before, root) {
        let is_below = side[before.arcs[arc].to] != side[root];
        require!(is_below, BestLeaving, Place::Arc(arc), "it is bad, and not below the cut");
    }
    Ok(())
}

/// Checks the end of the phase with the given `step`: no arc is bad, no excess is greater in size,
/// and each contracted arc has more flow than all that excess could take away.
pub fn phase_end(
    basis: &Checked,
    excess: &[Exact],
    step: &Exact,
    contracted: &[usize],
) -> Result<(), Violation> {
    let bad = bad_arcs(basis, basis.basis.root).next();
    require!(bad.is_none(), BadArc, bad.map_or(Place::Whole, Place::Arc), "it was not repaired");
    let mut total = Exact::ZERO;
    for (node, excess) in excess.iter().enumerate() {
        let size = excess.clone().max(-excess);
        require!(size <= *step, Excess, Place::Node(node), "{excess} is beyond the step {step}");
        total = &total + &size;
    }
    for &arc in contracted {
        let abundant = basis.basis.flow.get(arc).is_some_and(|flow| *flow > total);
        require!(abundant, BadArc, Place::Arc(arc), "it is contracted, but could run dry");
    }
    Ok(())
}

/// The tree arcs with no flow that point away from `root`.
fn bad_arcs(basis: &Checked, root: usize) -> impl Iterator<Item = usize> + '_ {
    let parent = &basis.tree.parent;
    // Between the two roots, down is up.
    let mut is_turned = vec![false; parent.len()];
    for node in std::iter::successors(Some(root), |&node| Some(parent[node]?.0)) {
        is_turned[node] = true;
    }
    let tree = parent.iter().enumerate().filter_map(|(node, up)| Some((node, up.as_ref()?.1)));
    let away = tree.filter(move |&(node, arc)| (basis.arcs[arc].to == node) != is_turned[node]);
    away.map(|(_, arc)| arc).filter(|&arc| basis.basis.flow[arc] == Exact::ZERO)
}
