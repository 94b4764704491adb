//! The order of work: a first basis, the rule's pivots, and the answer.

use super::instance::{DualEnd, End, Instance, Point};
use super::monitor::Monitor;
use super::rules::{self, Price};
use super::scale::Scaled;
use super::start::{self, DualStart, Forest};
use super::{Rule, answer};
use crate::model::{Error, Outcome};

pub fn solve<N: Price>(
    scaled: &Scaled,
    warm: Option<Forest>,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    let mut instance = scaled.instance::<N>();
    monitor.watch.poll()?;
    match (monitor.options.rule, warm) {
        (Rule::Dual | Rule::DualScaling, warm) => dual(scaled, instance, warm, monitor),
        (Rule::Auto, Some(warm)) if warm.wants_dual_pivots(&instance) => {
            dual_then_primal(scaled, instance, warm, monitor)
        }
        (_, warm) => {
            let forest = warm.unwrap_or_else(|| start::shortest_paths(&instance));
            monitor.watch.poll()?;
            let point = forest.primal(&mut instance);
            monitor.watch.poll()?;
            primal(scaled, instance, point, monitor)
        }
    }
}

/// A dual pivot costs many of block search's, and is worth it only if a few will do. So `auto` gives
/// them about the time of a cold solve, and then goes on with primal pivots.
fn dual_then_primal<N: Price>(
    scaled: &Scaled,
    instance: Instance<N>,
    warm: Forest,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    let (limit, budget) = (monitor.limit, 64 + instance.nodes() as u64 / 16);
    monitor.limit = limit.min(budget);
    match dual(scaled, instance, Some(warm), monitor)? {
        Outcome::Stopped(stopped)
            if monitor.limit == budget && monitor.pivots == budget && budget < limit =>
        {
            (monitor.limit, monitor.rule) = (limit, Rule::Block);
            let mut instance = scaled.instance::<N>();
            let point = Forest::stored(scaled.network, &stopped.basis)?.primal(&mut instance);
            primal(scaled, instance, point, monitor)
        }
        outcome => Ok(outcome),
    }
}

fn primal<N: Price>(
    scaled: &Scaled,
    instance: Instance<N>,
    mut point: Point<N>,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    monitor.begin(scaled.network, instance.terms(&point));
    Ok(match rules::primal(&instance, &mut point, monitor)? {
        End::Ray(dart) => {
            let cycle = answer::cycle(&instance, &point.state, dart);
            feasibility(scaled, instance, point, &cycle, monitor)?
        }
        End::Stopped => answer::stopped(scaled, &point),
        End::Optimal => answer::or_stopped(
            answer::finished(scaled, &instance, &point, monitor.watch),
            scaled,
            &point,
        )?,
    })
}

/// Infeasible outranks unbounded, so after a ray it remains to find any feasible flow.
fn feasibility<N: Price>(
    scaled: &Scaled,
    mut instance: Instance<N>,
    mut point: Point<N>,
    cycle: &[usize],
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    let real = instance.real;
    instance.cost[..real].fill(N::ZERO);
    Ok(match rules::primal(&instance, &mut point, monitor)? {
        End::Stopped => answer::stopped(scaled, &point),
        _ => answer::or_stopped(
            answer::unbounded(scaled, &instance, &point, cycle, monitor.watch),
            scaled,
            &point,
        )?,
    })
}

fn dual<N: Price>(
    scaled: &Scaled,
    mut instance: Instance<N>,
    warm: Option<Forest>,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    // The scaling rule needs a tree that points away from the root, which an old basis is not.
    monitor.rule = if warm.is_some() { Rule::Dual } else { monitor.options.rule };
    let (forest, cycle) = match start::dual_feasible(&instance, warm, monitor)? {
        DualStart::Found(forest) => (forest, None),
        DualStart::Stopped(forest) => {
            let point = forest.primal(&mut instance);
            return Ok(answer::stopped(scaled, &point));
        }
        // With no dual feasible basis, only feasibility is in question. For that, any costs do.
        DualStart::Ray(cycle) => {
            let real = instance.real;
            instance.cost[..real].fill(N::ZERO);
            (Forest::bare(&instance), Some(cycle))
        }
    };
    let mut point = forest.dual(&mut instance);
    let ending = if monitor.rule == Rule::DualScaling {
        rules::dual_scaling(&instance, &mut point, monitor)?
    } else {
        monitor.begin(scaled.network, instance.terms(&point));
        rules::dual(&instance, &mut point, monitor)?
    };
    Ok(match (ending, cycle) {
        (DualEnd::Cut(inside), _) => answer::overfull(scaled.network, &inside),
        (DualEnd::Stopped, _) => answer::stopped(scaled, &point),
        (DualEnd::Optimal, Some(cycle)) => answer::or_stopped(
            answer::unbounded(scaled, &instance, &point, &cycle, monitor.watch),
            scaled,
            &point,
        )?,
        (DualEnd::Optimal, None) => answer::or_stopped(
            answer::finished(scaled, &instance, &point, monitor.watch),
            scaled,
            &point,
        )?,
    })
}
