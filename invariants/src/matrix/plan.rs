//! The exact check of a plan, in integers.

use std::borrow::Cow;

use dashu_int::IBig;

use super::costs::{Costs, Doubts};
use super::counted::{Counted, Totals};
use super::fixed::Grid;
use super::listed::{Kind, Listed};
use super::{paths, points};
use crate::question::Size;
use crate::violation::require;
use crate::{Place, Property, Violation};

/// Checks that no plan with the same masses is cheaper. It is for the caller to compare those with its own.
pub fn cheapest(costs: &dyn Costs, plan: Counted, doubts: Doubts) -> Result<Totals, Violation> {
    let (paid, grid) = paid(costs, plan)?;
    points::every_pair(costs, plan.potentials, grid, doubts)?;
    Listed::new(costs.shape(), plan, &paid).judge(Kind::Transport)
}

/// Checks that a plan is the cheapest matching that covers the smaller side, or if it is `partial`, the cheapest
/// of those with the most pairs.
pub fn cheapest_matching(
    costs: &dyn Costs,
    plan: Counted,
    partial: bool,
    doubts: Doubts,
) -> Result<Totals, Violation> {
    best_matching(costs, plan, &[], if partial { &Size::Most } else { &Size::Filled }, doubts)
}

/// Passes over the matrix show that no other pair would help, and the kernel judges the listed ones. There is a
/// capacity for each column, or for none.
pub fn best_matching(
    costs: &dyn Costs,
    plan: Counted,
    capacities: &[usize],
    size: &Size,
    doubts: Doubts,
) -> Result<Totals, Violation> {
    let (shape @ [rows, _], (paid, grid)) = (costs.shape(), paid(costs, plan)?);
    let (mut potentials, mut limit) = (Cow::Borrowed(plan.potentials), IBig::ZERO);
    if let Size::Limited(given) = size {
        let (steps, is_exact) = grid.floor(given);
        require!(is_exact, Shape, Place::Whole, "the potentials are too coarse for the limit");
        // The rows' potentials take the limit from every cost.
        potentials.to_mut()[..rows].iter_mut().for_each(|potential| *potential -= &steps);
        limit = steps;
    }
    points::every_pair(costs, &potentials, grid, doubts)?;
    if let Size::Most = size {
        paths::none_augments(costs, plan.pairs.iter().copied(), capacities, doubts)?;
    }
    let of_rows = std::iter::repeat_n(&1, if capacities.is_empty() { 0 } else { rows });
    let partners: Vec<IBig> = of_rows.chain(capacities).map(|&most| most.into()).collect();
    Listed { partners: &partners, limit, ..Listed::new(shape, plan, &paid) }.judge(Kind::of(size))
}

/// Checks that a plan fits the matrix. Returns the costs of its pairs in steps of its grid, and that grid.
pub fn paid(costs: &dyn Costs, plan: Counted) -> Result<(Vec<IBig>, Grid), Violation> {
    let ([rows, columns], Counted { pairs, flow, potentials, places }) = (costs.shape(), plan);
    let fits = flow.len() == pairs.len() && potentials.len() == rows + columns;
    let Some(grid) = Grid::new(places).filter(|_| fits) else {
        let cause = "the plan's lists do not fit the matrix".to_owned();
        return Err(Violation::new(Property::Shape, Place::Whole, cause));
    };
    Ok((costs_in_steps(costs, plan, grid)?, grid))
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
