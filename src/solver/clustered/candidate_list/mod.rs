//! Theorem 2 and the end of section 4: candidate lists, on one level or several.
//!
//! A *major cycle* prices every arc, takes the k that are first by (reduced cost, arc) and
//! contracts the tree around them. *Minor cycles* then run Theorem 1 on the contracted graph, in
//! O(√k) time each, until no candidate improves. An arc that leaves the tree is a candidate for the
//! rest of the major cycle. The plain twin drops the same non-candidates, but contracts nothing.

mod contraction;

use clusterflow_invariants::pivot::{best_candidates, cost_change};

use super::dantzig::dantzig;
use crate::cluster::{Role, two_thirds_power};
use crate::model::{Error, Int};
use crate::solver::basis::{Audit, BasicSolution, End, Instance, Method};
use crate::solver::control::Monitor;
use contraction::{Contraction, may_block};

/// Each list of the multilevel rule is this many times shorter than the one above it.
const SHRINK: usize = 4;

/// The multilevel rule makes no list shorter than this, unless it is the first.
const SHORTEST: usize = 16;

pub fn candidate_list<N: Int>(
    instance: &Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<End, Error> {
    let length = monitor.options.candidates.unwrap_or_else(|| two_thirds_power(instance.real));
    monitor.timed(|monitor| major_cycles(instance, solution, &[length], monitor))
}

pub fn multilevel<N: Int>(
    instance: &Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<End, Error> {
    let first =
        monitor.options.candidates.unwrap_or(instance.real / SHRINK).min(instance.real).max(1);
    let shorter = |&length: &usize| Some(length / SHRINK).filter(|&next| next >= SHORTEST);
    let lengths: Vec<usize> = std::iter::successors(Some(first), shorter).collect();
    monitor.timed(|monitor| major_cycles(instance, solution, &lengths, monitor))
}

/// Pivots to optimality through nested lists of the given lengths, longest first.
fn major_cycles<N: Int>(
    instance: &Instance<N>,
    solution: &mut BasicSolution<N>,
    lengths: &[usize],
    monitor: &mut Monitor,
) -> Result<End, Error> {
    let Some((&length, shorter)) = lengths.split_first() else {
        return dantzig(instance, solution, monitor);
    };
    let mut audit = Audit::start(instance, solution, &Method::Primal, monitor)?;
    loop {
        let tree = instance.tree(&solution.state);
        let potentials = tree.distances(&instance.ends, &instance.cost);
        let candidates = select(instance, solution, &potentials, length);
        monitor.work.major_cycles += 1;
        monitor.work.major_steps += (instance.nodes() + instance.arcs()) as u64;
        if let Some(audit) = &audit {
            monitor.stamped(best_candidates(&audit.current, &candidates, length))?;
        }
        if candidates.is_empty() {
            return Ok(End::Optimal);
        }
        // A list that would hold all of these candidates would add a level and select nothing.
        let shorter = &shorter[shorter.partition_point(|&length| length >= candidates.len())..];
        let kept = if monitor.options.reference {
            vec![true; instance.nodes()]
        } else {
            may_block(instance, solution, &tree, &candidates)
        };
        let mut part = Contraction::new(instance, solution, &tree, &potentials, candidates, kept);
        let change_so_far = monitor.cost_change.clone();
        let end = major_cycles(&part.instance, &mut part.solution, shorter, monitor)?;
        part.expand(instance, solution, &tree);
        if let Some(audit) = &mut audit {
            let expected = (&monitor.cost_change - &change_so_far).to_exact();
            let before = monitor.stamped(audit.advance(solution, &Method::Primal))?;
            monitor.stamped(cost_change(&before, &audit.current, &expected))?;
        }
        match end {
            End::Optimal => {}
            End::Ray(dart) => return Ok(End::Ray(part.original(dart))),
            End::Stopped => return Ok(End::Stopped),
        }
    }
}

/// The improving arcs that are first by (reduced cost, arc), up to `length` of them, in O(m) time.
fn select<N: Int>(
    instance: &Instance<N>,
    solution: &BasicSolution<N>,
    potentials: &[N],
    length: usize,
) -> Vec<usize> {
    let mut best: Vec<(N, usize)> = Vec::new();
    // Arcs come in order, so one that only ties with the worst of a full list loses.
    let mut bar = N::ZERO;
    for (arc, &state) in solution.state.iter().enumerate() {
        let Role::Nonbasic(dart) = instance.role(arc, state) else { continue };
        let reduced_cost = instance.reduced_cost(dart, potentials);
        if reduced_cost < bar {
            best.push((reduced_cost, arc));
            if best.len() / 2 >= length {
                bar = best.select_nth_unstable(length - 1).1.0.clone();
                best.truncate(length);
            }
        }
    }
    if best.len() > length {
        best.select_nth_unstable(length);
    }
    best.into_iter().take(length).map(|(_, arc)| arc).collect()
}
