//! Checks of the scaling dual simplex for transshipment. It steers by a *guide flow* on the tree,
//! which leaves an *excess* at each node. A tree arc is *bad* if it points away from the root and
//! has no guide flow.

use crate::basis::{self, Basis, Checked};
use crate::certificate::feasible;
use crate::pivot::Pivot;
use crate::violation::require;
use crate::{Exact, Network, Place, Violation};

/// Checks that the tree is dual feasible, and that its flow is not negative and meets every supply
/// but for `excess`, which is not negative either. The root makes up the difference.
pub fn guide(network: &Network, basis: Basis, excess: &[Exact]) -> Result<Checked, Violation> {
    let mut met = network.clone();
    let shaped = excess.len() == met.supplies.len() && basis.root < excess.len();
    require!(shaped, Shape, Place::Whole, "the excesses or the root do not fit the nodes");
    for (node, excess) in excess.iter().enumerate() {
        require!(*excess >= Exact::ZERO, Excess, Place::Node(node), "it is {excess}");
        met.supplies[node] = &met.supplies[node] - excess;
        met.supplies[basis.root] = &met.supplies[basis.root] + excess;
    }
    feasible(&met, &basis.flow)?;
    basis::dual(&met, basis)
}

/// Checks that the leaving arc is bad, and that every other bad arc is below it.
pub fn highest_bad_arc(before: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    let below = before.below(pivot.leaving);
    let found = bad_arcs(before).any(|(_, arc)| arc == pivot.leaving);
    require!(found, BestLeaving, Place::Arc(pivot.leaving), "it is not bad");
    for (node, arc) in bad_arcs(before) {
        require!(below[node], BestLeaving, Place::Arc(arc), "it is bad, and not below the cut");
    }
    Ok(())
}

/// Checks the end of the phase with the given `step`: no arc is bad, no excess is above the step,
/// and each contracted arc has more flow than all that excess could take away.
pub fn phase_end(
    basis: &Checked,
    excess: &[Exact],
    step: &Exact,
    contracted: &[usize],
) -> Result<(), Violation> {
    let bad = bad_arcs(basis).next().map(|(_, arc)| arc);
    require!(bad.is_none(), BadArc, bad.map_or(Place::Whole, Place::Arc), "it was not repaired");
    let mut total = Exact::ZERO;
    for (node, excess) in excess.iter().enumerate() {
        require!(excess <= step, Excess, Place::Node(node), "{excess} is above the step {step}");
        total = &total + excess;
    }
    for &arc in contracted {
        let abundant = basis.basis.flow.get(arc).is_some_and(|flow| *flow > total);
        require!(abundant, BadArc, Place::Arc(arc), "it is contracted, but could run dry");
    }
    Ok(())
}

/// Each bad arc, after the node below it.
fn bad_arcs(basis: &Checked) -> impl Iterator<Item = (usize, usize)> + '_ {
    let tree = basis.tree.parent.iter().enumerate();
    let tree = tree.filter_map(|(node, parent)| Some((node, parent.as_ref()?.1)));
    tree.filter(|&(node, arc)| basis.arcs[arc].to == node && basis.basis.flow[arc] == Exact::ZERO)
}
