//! The exact check of a plan, in integers.

use dashu_int::IBig;

use super::costs::{Costs, Doubts, Pair};
use super::fixed::Grid;
use super::{paths, screen};
use crate::violation::require;
use crate::{Place, Property, Violation};

/// A plan and its potentials, each as whole multiples of a unit.
#[derive(Clone, Copy, Debug)]
pub struct Counted<'a> {
    /// The pairs that carry something.
    pub pairs: &'a [Pair],
    /// Per listed pair, in any one unit.
    pub flow: &'a [IBig],
    /// Per node, in units of 2^−`places`.
    pub potentials: &'a [IBig],
    /// At most 1074, which the least float has.
    pub places: usize,
}

/// What a plan that has been accepted comes to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Totals {
    /// Per node: what it ships or receives, in the unit of the flow.
    pub masses: Vec<IBig>,
    /// In the product of the two units.
    pub cost: IBig,
}

/// Checks that no plan with the same masses is cheaper. It is for the caller to compare those with its own.
pub fn cheapest(costs: &dyn Costs, plan: Counted, doubts: Doubts) -> Result<Totals, Violation> {
    let (grid, totals) = tight(costs, plan)?;
    screen::every_pair(costs, plan.potentials, grid, doubts)?;
    Ok(totals)
}

/// Checks that a plan is the cheapest matching that covers the smaller side, or if it is `partial`, the cheapest
/// of those with the most pairs.
pub fn cheapest_matching(
    costs: &dyn Costs,
    plan: Counted,
    partial: bool,
    doubts: Doubts,
) -> Result<Totals, Violation> {
    let ([rows, columns], totals) = (costs.shape(), cheapest(costs, plan, doubts)?);
    for (node, mass) in totals.masses.iter().enumerate() {
        require!(*mass <= IBig::ONE, Application, Place::Node(node), "it has {mass} partners");
    }
    if partial {
        paths::none_augments(costs, plan.pairs.iter().copied(), doubts)?;
    } else {
        let is_full = plan.pairs.len() == rows.min(columns);
        require!(is_full, Conservation, Place::Whole, "the smaller side is not all matched");
    }
    // The matched nodes must be the cheapest choice too. Among equally many pairs, any level will do for the rows.
    let (zero, is_matched) = (IBig::ZERO, |node: usize| totals.masses[node] == IBig::ONE);
    if partial || rows > columns {
        let unmatched = (0..rows).filter(|&row| !is_matched(row));
        let level = unmatched.map(|row| &plan.potentials[row]).max();
        require!(
            partial || level == Some(&zero),
            Slackness,
            Place::Whole,
            "the unmatched rows are not at 0"
        );
        for row in (0..rows).filter(|&row| is_matched(row)) {
            let holds = level.is_none_or(|level| plan.potentials[row] >= *level);
            require!(holds, Slackness, Place::Node(row), "an unmatched row has a higher potential");
        }
    }
    for node in (rows..rows + columns).filter(|_| partial || columns > rows) {
        let potential = &plan.potentials[node];
        let holds = if is_matched(node) { *potential <= zero } else { *potential >= zero };
        require!(holds, Slackness, Place::Node(node), "its potential is on the wrong side of 0");
    }
    Ok(totals)
}

/// Checks that each listed pair carries something, and has the reduced cost 0.
fn tight(costs: &dyn Costs, plan: Counted) -> Result<(Grid, Totals), Violation> {
    let ([rows, columns], Counted { pairs, flow, potentials, places }) = (costs.shape(), plan);
    let fits = flow.len() == pairs.len() && potentials.len() == rows + columns;
    let Some(grid) = Grid::new(places).filter(|_| fits) else {
        let cause = "the plan's lists do not fit the matrix".to_owned();
        return Err(Violation::new(Property::Shape, Place::Whole, cause));
    };
    let mut totals = Totals { masses: vec![IBig::ZERO; rows + columns], cost: IBig::ZERO };
    for (index, (&[row, column], x)) in pairs.iter().zip(flow).enumerate() {
        let place = Place::Arc(index);
        let cost = (row < rows && column < columns).then(|| costs.cost([row, column])).flatten();
        require!(cost.is_some(), Shape, place, "the matrix has no such pair");
        require!(*x > IBig::ZERO, Bounds, place, "its flow is not positive");
        let rise = &potentials[rows + column] - &potentials[row];
        let is_tight = cost
            .map(|cost| grid.floor(&cost))
            .is_some_and(|(cost, is_exact)| is_exact && cost == rise);
        require!(is_tight, Slackness, place, "it has flow, and its reduced cost is not 0");
        totals.masses[row] += x;
        totals.masses[rows + column] += x;
        totals.cost += rise * x;
    }
    Ok((grid, totals))
}
