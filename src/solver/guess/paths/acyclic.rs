//! Shortest paths with lengths of any sign, where the source reaches no cycle. Each node is scanned once, after all that
//! lead to it.

use super::labels::Labels;
use super::links::Links;
use crate::model::Error;
use crate::solver::control::Monitor;

/// Returns false if there is a cycle.
pub fn search(
    links: &Links,
    labels: &mut Labels,
    source: u32,
    monitor: &mut Monitor,
) -> Result<bool, Error> {
    // Per node: the arcs to it from nodes that the source reaches, and that have not been scanned.
    let (mut awaited, mut ready) = (vec![0_u32; labels.nearest.len()], vec![source]);
    let mut unscanned = 0;
    while let Some(node) = ready.pop() {
        unscanned += 1;
        for &(head, ..) in links.leaving(node) {
            awaited[head as usize] += 1;
            if head == source {
                return Ok(false);
            } else if awaited[head as usize] == 1 {
                ready.push(head);
            }
        }
    }
    ready.push(source);
    while let Some(node) = ready.pop() {
        monitor.watch.poll_at(unscanned)?;
        unscanned -= 1;
        let leaving = links.leaving(node);
        monitor.work.guess_steps += 2 * leaving.len() as u64;
        labels.scan(node, leaving, |_, _, _| {});
        for &(head, ..) in leaving {
            awaited[head as usize] -= 1;
            if awaited[head as usize] == 0 {
                ready.push(head);
            }
        }
    }
    Ok(unscanned == 0)
}
