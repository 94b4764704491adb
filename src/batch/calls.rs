//! Batches whose answers are whole plans.

use super::packed::{PackedPlans, Shelf};
use super::pool::{BatchError, Size, solve_each, solve_into};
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
    let size = size_of_batch(costs, 0);
    solve_each(size, options, |index, run| pose(index, costs[index])?.solve_unless_late(run))
}

/// As [`solve_batch`], with the plans packed. If they are many and small, that takes less time and memory.
///
/// ```
/// use clusterflow::{Goal, Matrix, MatrixProblem, Options, solve_batch_packed};
///
/// let costs = [Matrix::by_rows(&[4, 1, 2, 0], [2, 2])?, Matrix::by_rows(&[7, 3], [1, 2])?];
/// let pose = |_, costs| Ok(MatrixProblem::assignment(costs, Goal::Least));
/// let plans = solve_batch_packed(&costs, pose, &Options::new())?;
/// assert!(plans.endings().all(|ending| ending == ("optimal", Some(&3.into()))));
/// assert_eq!(plans.get(1).map(|plan| plan.pairs), Some(vec![[0, 1]]));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// As for [`solve_batch`].
pub fn solve_batch_packed<'a>(
    costs: &[Matrix<'a>],
    pose: impl Fn(usize, Matrix<'a>) -> Result<MatrixProblem<'a>, Error> + Sync,
    options: &Options,
) -> Result<PackedPlans, BatchError> {
    let nodes_of_each = total(costs, node_count).div_ceil(costs.len().max(1));
    let new_shelf = |plans: usize| Shelf::with_room(plans, plans * nodes_of_each);
    let size = size_of_batch(costs, 3 * size_of::<Plan>());
    let shelves = solve_into(size, options, new_shelf, |index, run, shelf: &mut Shelf| {
        pose(index, costs[index])?.solve_unless_late(run).map(|plan| shelf.push(plan))
    });
    shelves.map(PackedPlans)
}

/// Each answer takes so many bytes besides its lists.
fn size_of_batch(costs: &[Matrix], bytes_of_each: usize) -> Size {
    let bytes =
        total(costs, |costs| bytes_of_each + node_count(costs).saturating_mul(BYTES_PER_NODE));
    Size { problems: costs.len(), entries: total(costs, |costs| costs.entry_count()), bytes }
}

fn total(costs: &[Matrix], of_each: impl Fn(&Matrix) -> usize) -> usize {
    costs.iter().map(of_each).fold(0, usize::saturating_add)
}

fn node_count(costs: &Matrix) -> usize {
    costs.shape().iter().sum()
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
