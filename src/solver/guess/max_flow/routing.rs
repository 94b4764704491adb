//! A maximum flow from many excesses to many deficits.

use super::pseudoflow::Pseudoflow;
use crate::model::{Error, Int};
use crate::solver::control::Monitor;
use crate::solver::guess::residual::Residual;

/// Moves as much excess to the deficits as can get there. If any is left, returns for each node whether it has no path to
/// a deficit. All that is left is at such nodes.
pub fn route<N: Int>(
    residual: &mut Residual<N>,
    excess: &mut [N],
    monitor: &mut Monitor,
) -> Result<Option<Vec<bool>>, Error> {
    let nodes = 0..excess.len() as u32;
    let targets: Vec<u32> = nodes.clone().filter(|&node| excess[node as usize] < N::ZERO).collect();
    let mut flow = Pseudoflow::new(residual);
    nodes.clone().for_each(|node| flow.add_excess(node, &excess[node as usize]));
    flow.drain(&targets, monitor.watch)?;
    nodes.for_each(|node| excess[node as usize] = flow.excess(node).clone());
    let stranded = excess.iter().any(|left| *left > N::ZERO).then(|| flow.cut_off_from(&targets));
    monitor.work.guess_steps += flow.steps;
    Ok(stranded)
}
