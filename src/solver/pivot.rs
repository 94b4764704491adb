//! With no gains: from a guess through the rule's pivots to an outcome.

use super::arithmetic::Scaled;
use super::basis::{BasicSolution, DualEnd, End, Instance, answer, cycle};
use super::block::{Price, block};
use super::clustered;
use super::control::{Monitor, Rule};
use super::guess::{self, Coarse, FirstBasis, Forest, Way};
use super::select;
use crate::model::{Error, Outcome};

pub fn finish<N: Price>(
    scaled: &Scaled,
    mut instance: Instance<N>,
    guess: FirstBasis,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    // The scaling rule needs a tree that points away from the root, which an old basis is not.
    if monitor.options.warm_start.is_some() && monitor.rule == Rule::DualScaling {
        monitor.rule = Rule::Dual;
    }
    match guess {
        FirstBasis::Primal(forest) => {
            monitor.watch.poll()?;
            let solution = forest.primal(&mut instance);
            primal(scaled, instance, solution, monitor)
        }
        FirstBasis::OnTrial(forest) => primal_then_scaling(scaled, instance, forest, monitor),
        FirstBasis::Overfull(inside) => Ok(answer::overfull(scaled.network, &inside)),
        FirstBasis::Finished(forest) => match forest.primal_and_optimal(&mut instance) {
            (solution, Some(potentials)) if monitor.is_free_to_guess() => {
                answer::with_potentials(scaled, &solution, &potentials, monitor.watch)
            }
            (solution, _) => primal(scaled, instance, solution, monitor),
        },
        FirstBasis::Optimal(forest) => {
            let solution = forest.dual(&mut instance);
            answer::finished(scaled, &instance, &solution, None, monitor.watch)
        }
        FirstBasis::Dual(forest) => dual(scaled, instance, forest, None, monitor),
        // With no dual feasible basis, only feasibility is in question. For that, any costs do.
        FirstBasis::NegativeCycle(cycle) => {
            instance.forget_costs();
            let forest = Forest::bare(&instance);
            dual(scaled, instance, forest, Some(&cycle), monitor)
        }
        FirstBasis::Stopped(forest) => Ok(answer::stopped(scaled, &forest.primal(&mut instance))),
    }
}

fn primal_then_scaling<N: Price>(
    scaled: &Scaled,
    instance: Instance<N>,
    forest: Forest,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    monitor.steps_left = select::steps_on_trial(instance.real);
    let outcome = finish(scaled, instance, FirstBasis::Primal(forest), monitor)?;
    let is_over_budget = std::mem::replace(&mut monitor.steps_left, u64::MAX) == 0;
    let (Outcome::Stopped(stopped), true) = (&outcome, is_over_budget) else { return Ok(outcome) };
    let instance = Instance::<N>::new(scaled);
    let guess = match guess::scaling(&instance, Way::Long, monitor) {
        Err(Error::Stopped) => return Ok(outcome),
        Ok(None) => FirstBasis::Primal(Forest::stored(scaled.network, &stopped.basis)?),
        Ok(Some(guess)) => {
            monitor.reason = "the paths toward the demands left too many pivots";
            guess
        }
        Err(error) => return Err(error),
    };
    finish(scaled, instance, guess, monitor)
}

fn primal<N: Price>(
    scaled: &Scaled,
    mut instance: Instance<N>,
    mut solution: BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    monitor.begin(scaled.network, instance.terms(&solution));
    let coarse = guess::on_coarse_costs(&mut instance, &mut solution, monitor)?;
    let guessed = monitor.pivots;
    let end = match coarse {
        Coarse::Optimal => End::Optimal,
        Coarse::NotTried | Coarse::Improved => primal_rule(&instance, &mut solution, monitor)?,
    };
    if coarse != Coarse::NotTried {
        monitor.work.exact_pivots = monitor.pivots - guessed;
    }
    let negative_cycle = match end {
        End::Stopped => return Ok(answer::stopped(scaled, &solution)),
        End::Optimal => None,
        End::Ray(dart) => Some(cycle(&instance, &solution.state, dart)),
    };
    // Infeasible outranks unbounded, so after a ray it remains to find any feasible flow.
    if negative_cycle.is_some() {
        instance.forget_costs();
        if primal_rule(&instance, &mut solution, monitor)? == End::Stopped {
            return Ok(answer::stopped(scaled, &solution));
        }
    }
    answer::finished(scaled, &instance, &solution, negative_cycle.as_deref(), monitor.watch)
}

/// Runs the monitor's rule from a strongly feasible basis.
fn primal_rule<N: Price>(
    instance: &Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<End, Error> {
    match monitor.rule {
        // With no gains, a unit of flow is the same wherever it is measured.
        Rule::Dantzig | Rule::DantzigPlanar => clustered::dantzig(instance, solution, monitor),
        Rule::CandidateList => clustered::candidate_list(instance, solution, monitor),
        Rule::Multilevel => clustered::multilevel(instance, solution, monitor),
        Rule::Greedy => clustered::greedy(instance, solution, monitor),
        _ => block(instance, solution, monitor),
    }
}

fn dual<N: Price>(
    scaled: &Scaled,
    mut instance: Instance<N>,
    forest: Forest,
    negative_cycle: Option<&[usize]>,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    let mut solution = forest.dual(&mut instance);
    let end = if monitor.rule == Rule::DualScaling {
        clustered::dual_scaling(&instance, &mut solution, monitor)?
    } else {
        monitor.begin(scaled.network, instance.terms(&solution));
        clustered::dual(&instance, &mut solution, monitor)?
    };
    match end {
        DualEnd::Cut(inside) => Ok(answer::overfull(scaled.network, &inside)),
        DualEnd::Stopped => Ok(answer::stopped(scaled, &solution)),
        DualEnd::Optimal => {
            answer::finished(scaled, &instance, &solution, negative_cycle, monitor.watch)
        }
    }
}
