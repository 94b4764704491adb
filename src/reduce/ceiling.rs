//! An assignment under a cost limit. The guess sees each cost above the limit, and each forbidden pair, at the limit. Any
//! matching can be filled up with such pairs, which add nothing to Σ (cost − limit). So the cheapest full matching is a
//! best one of any size, once those pairs are left out.

use crate::model::unit::Grid;
use crate::model::{Matrix, PosedMatrix, binary};
use crate::solver::Matched;

/// The costs as they are, if there is no limit.
pub fn apply<'a>(problem: &PosedMatrix<'a>) -> Matrix<'a> {
    let capped = |limit| problem.costs.with_ceiling(limit);
    problem.cost_limit().map(|limit| limit.to_f64()).map_or(problem.costs, capped)
}

/// The potentials become those of cost − limit: no row's is below 0, and no column's is above it. They have the limit's places.
pub fn undo<N: Grid>(problem: &PosedMatrix, matched: &mut Matched<N>) {
    let Some(limit) = problem.cost_limit().map(|limit| limit.to_f64()) else { return };
    matched.pairs.retain(|&pair| match problem.costs.float(pair) {
        float if float.abs() < binary::WHOLE => float < limit,
        _ => problem
            .costs
            .cost(pair)
            .zip(problem.cost_limit())
            .is_some_and(|(cost, limit)| cost < limit),
    });

    let limit = N::of_float(limit, matched.places);
    let (of_rows, of_columns) = matched.potentials.split_at_mut(problem.costs.shape()[0]);
    // The side that need not be filled has a node at 0, and the other side takes the limit.
    let level = match problem.has_spare_room() {
        true => N::ZERO,
        false => of_rows.iter().min().map_or(N::ZERO, |least| least.plus(&limit)),
    };
    let rise = limit.minus(&level);
    of_rows.iter_mut().for_each(|potential| *potential = potential.plus(&rise));
    of_columns.iter_mut().for_each(|potential| *potential = potential.minus(&level));
}
