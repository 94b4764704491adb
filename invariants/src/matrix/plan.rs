//! The exact check of a plan, in integers.

use dashu_int::IBig;

use super::costs::{Costs, Doubts, Pair};
use super::fixed::Grid;
use super::listed::{Kind, Listed};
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
    check(costs, plan, Kind::Transport, doubts)
}

/// Checks that a plan is the cheapest matching that covers the smaller side, or if it is `partial`, the cheapest
/// of those with the most pairs.
pub fn cheapest_matching(
    costs: &dyn Costs,
    plan: Counted,
    partial: bool,
    doubts: Doubts,
) -> Result<Totals, Violation> {
    check(costs, plan, if partial { Kind::MostMatched } else { Kind::Assignment }, doubts)
}

/// Passes over the matrix show that no other pair would help, and the kernel judges the listed ones.
fn check(
    costs: &dyn Costs,
    plan: Counted,
    kind: Kind,
    doubts: Doubts,
) -> Result<Totals, Violation> {
    let (shape @ [rows, columns], Counted { pairs, flow, potentials, places }) =
        (costs.shape(), plan);
    let fits = flow.len() == pairs.len() && potentials.len() == rows + columns;
    let Some(grid) = Grid::new(places).filter(|_| fits) else {
        let cause = "the plan's lists do not fit the matrix".to_owned();
        return Err(Violation::new(Property::Shape, Place::Whole, cause));
    };
    let paid = &costs_in_steps(costs, plan, grid)?;
    screen::every_pair(costs, potentials, grid, doubts)?;
    if kind == Kind::MostMatched {
        paths::none_augments(costs, pairs.iter().copied(), doubts)?;
    }
    let (masses, cost) = Listed { shape, pairs, costs: paid, flow, potentials }.judge(kind)?;
    Ok(Totals { masses, cost })
}

/// Checks that each listed pair exists and carries something. Its cost must lie on the grid, as its potentials do.
fn costs_in_steps(costs: &dyn Costs, plan: Counted, grid: Grid) -> Result<Vec<IBig>, Violation> {
    let ([rows, columns], mut all) = (costs.shape(), Vec::with_capacity(plan.pairs.len()));
    for (index, (&[row, column], x)) in plan.pairs.iter().zip(plan.flow).enumerate() {
        let place = Place::Arc(index);
        let cost = (row < rows && column < columns).then(|| costs.cost([row, column])).flatten();
        require!(cost.is_some(), Shape, place, "the matrix has no such pair");
        require!(*x > IBig::ZERO, Bounds, place, "its flow is not positive");
        let steps = cost.map(|cost| grid.floor(&cost)).filter(|(_, is_exact)| *is_exact);
        require!(steps.is_some(), Slackness, place, "it has flow, and its reduced cost is not 0");
        all.extend(steps.map(|(steps, _)| steps));
    }
    Ok(all)
}
