//! An assignment under a cost limit. The guess sees each cost above the limit, and each forbidden pair, at the limit. Any
//! matching can be filled up with such pairs, which add nothing to Σ (cost − limit). So the cheapest full matching is a
//! best one of any size, once those pairs are left out.

use dashu_int::IBig;

use crate::model::unit::{in_places, places_of};
use crate::model::{Matrix, PosedMatrix};
use crate::solver::CountedPlan;

/// The costs as they are, if there is no limit.
pub fn apply<'a>(problem: &PosedMatrix<'a>) -> Matrix<'a> {
    let capped = |limit| problem.costs.with_ceiling(limit);
    problem.cost_limit().map(|limit| limit.to_f64()).map_or(problem.costs, capped)
}

/// The potentials become those of cost − limit: no row's is below 0, and no column's is above it.
pub fn undo(problem: &PosedMatrix, plan: &mut CountedPlan) {
    let (Some(limit), rows) = (problem.cost_limit(), problem.costs.shape()[0]) else { return };
    plan.pairs.retain(|&pair| problem.costs.cost(pair).is_some_and(|cost| cost < limit));
    plan.flow.truncate(plan.pairs.len());

    plan.make_room_for(places_of(limit.to_f64()));
    let limit = in_places(limit.to_f64(), plan.places);
    let (of_rows, of_columns) = plan.potentials.split_at_mut(rows);
    // The side that need not be filled has a node at 0, and the other side takes the limit.
    let level = match problem.has_spare_room() {
        true => IBig::ZERO,
        false => of_rows.iter().min().map_or(IBig::ZERO, |least| least + &limit),
    };
    let rise = limit - &level;
    of_rows.iter_mut().for_each(|potential| *potential += &rise);
    of_columns.iter_mut().for_each(|potential| *potential -= &level);
}
