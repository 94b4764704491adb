//! Batches whose answers are whole plans.

use super::pool::{BatchError, Size, solve_each};
use crate::calls::MatrixProblem;
use crate::model::{Error, Goal, Matrix, Number};
use crate::prove::Plan;
use crate::solver::Options;

/// What a plan takes for each row and column.
const BYTES_PER_NODE: usize = 80;

/// Solves the problem that `pose` makes of each matrix, given its place in the list. Each plan is proved, and is the one that the problem
/// gets alone, on any number of [threads](Options::threads).
///
/// A time limit and the share that progress reports are those of the whole batch. A problem that was not reached is stopped.
///
/// ```
/// use clusterflow::{Goal, Matrix, MatrixProblem, Options, solve_batch};
///
/// let costs = [Matrix::by_rows(&[0.1, 0.9, 0.8, 0.7], [2, 2])?, Matrix::by_rows(&[0.6], [1, 1])?];
/// let gated = |_, costs| MatrixProblem::assignment(costs, Goal::Least).with_cost_limit(0.5);
/// let plans = solve_batch(&costs, gated, &Options::new())?;
/// assert_eq!([plans[0].pairs.len(), plans[1].pairs.len()], [1, 0]);
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// That of the first problem which cannot be posed or [solved](MatrixProblem::solve). One that is infeasible is no error.
pub fn solve_batch<'a>(
    costs: &[Matrix<'a>],
    pose: impl Fn(usize, Matrix<'a>) -> Result<MatrixProblem<'a>, Error> + Sync,
    options: &Options,
) -> Result<Vec<Plan>, BatchError> {
    let total = |of: fn(&Matrix) -> usize| costs.iter().map(of).fold(0, usize::saturating_add);
    let (entries, nodes) =
        (total(|costs| costs.entry_count()), total(|costs| costs.shape().iter().sum()));
    let size = Size { problems: costs.len(), entries, bytes: nodes.saturating_mul(BYTES_PER_NODE) };
    solve_each(size, options, |index, run| pose(index, costs[index])?.solve_unless_late(run))
}

/// The [assignment](MatrixProblem::assignment) of each matrix, as a [batch](solve_batch).
///
/// ```
/// use clusterflow::{Goal, Matrix, Options, assignment_batch};
///
/// let costs = [Matrix::by_rows(&[4, 1, 2, 0], [2, 2])?, Matrix::by_rows(&[7, 3], [1, 2])?];
/// let plans = assignment_batch(&costs, Goal::Least, &Options::new())?;
/// assert_eq!([&plans[0].pairs[..], &plans[1].pairs], [&[[0, 1], [1, 0]][..], &[[0, 1]]]);
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// As for [`solve_batch`].
pub fn assignment_batch(
    costs: &[Matrix],
    goal: Goal,
    options: &Options,
) -> Result<Vec<Plan>, BatchError> {
    solve_batch(costs, |_, costs| Ok(MatrixProblem::assignment(costs, goal)), options)
}

/// The [transport](MatrixProblem::transport) on each matrix, with its own supplies and demands, as a [batch](solve_batch).
///
/// ```
/// use clusterflow::{Matrix, Options, transport_batch};
///
/// let costs = [Matrix::by_rows(&[1, 4, 2, 9], [2, 2])?; 2];
/// let plans = transport_batch(&[[3, 1], [3, 0]], &[[2, 2], [2, 2]], &costs, &Options::new())?;
/// assert_eq!(plans[0].solution.outcome.objective(), Some(&11.into()));
/// assert_eq!(plans[1].solution.outcome.status(), "infeasible");
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If the three lists differ in length, and as for [`solve_batch`].
pub fn transport_batch<T: Clone + Into<Number>>(
    supplies: &[impl AsRef<[T]> + Sync],
    demands: &[impl AsRef<[T]> + Sync],
    costs: &[Matrix],
    options: &Options,
) -> Result<Vec<Plan>, BatchError> {
    if [supplies.len(), demands.len()] != [costs.len(); 2] {
        let cause =
            format!("each of the {} matrices must have its supplies and its demands", costs.len());
        return Err(Error::Invalid(cause).into());
    }
    let pose = |index: usize, costs| {
        let sides = [supplies[index].as_ref(), demands[index].as_ref()];
        MatrixProblem::transport(costs, sides[0].iter().cloned(), sides[1].iter().cloned())
    };
    solve_batch(costs, pose, options)
}
