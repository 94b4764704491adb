//! The pivot loop for one set of costs.

use super::audit::Audit;
use super::clustered::Clustered;
use super::engine::{Choice, Engine};
use super::instance::GainInstance;
use super::plain::PlainPseudoforest;
use crate::cluster::Dart;
use crate::model::{Error, Real, State};
use crate::solver::basis::{BasicSolution, Stall};
use crate::solver::control::{Monitor, Move, Rule};

pub enum End<F> {
    /// With the potentials.
    Optimal(Vec<F>),
    /// With the potentials of the first phase.
    Infeasible(Vec<F>),
    Ray(Dart),
    Stopped,
    /// Floating point has lost its way. The states are still a fair guess.
    Lost,
}

pub fn run<F: Real>(
    instance: &GainInstance<F>,
    solution: &mut BasicSolution<F>,
    rule: Rule,
    monitor: &mut Monitor,
) -> Result<End<F>, Error> {
    let usual = match rule {
        Rule::Dantzig => Choice::Dantzig,
        Rule::DantzigPlanar => Choice::Planar,
        Rule::Greedy => Choice::Greedy,
        _ => Choice::Block,
    };
    // Floating point may go round in circles without ever meeting the same basis twice in a stall.
    let mut patience = if F::EXACT { u64::MAX } else { 1000 + 20 * instance.arcs() as u64 };
    let mut cycling = false;
    loop {
        let (options, bland) = (monitor.options, cycling || monitor.options.always_bland);
        let choice = if bland { Choice::Bland } else { usual };
        if F::EXACT && monitor.watch.is_over() {
            return Ok(End::Stopped);
        }
        let mut audit = Audit::start(instance, solution, monitor)?;
        // The planar rule is defined by the clusters, so even its twin has them.
        let clustered = choice == Choice::Planar
            || (!options.reference && matches!(choice, Choice::Dantzig | Choice::Greedy));
        let mut engine: Box<dyn Engine<F>> = if clustered && instance.arcs() > 0 {
            Box::new(Clustered::new(instance, solution, choice, options))
        } else {
            let plain = PlainPseudoforest::new(instance, solution, bland, monitor.watch);
            Box::new(if options.rule == Rule::Auto && audit.is_none() && !F::EXACT {
                plain.with_scattered_blocks()
            } else {
                plain
            })
        };
        let end = monitor
            .timed(|monitor| pivots(&mut *engine, choice, &mut audit, &mut patience, monitor))?;
        engine.solution();
        match end {
            Some(end) => return Ok(end),
            None => cycling = !cycling,
        }
    }
}

/// Pivots to an end, or until it is time to change to Bland's rule or back.
fn pivots<F: Real>(
    engine: &mut dyn Engine<F>,
    choice: Choice,
    audit: &mut Option<Audit>,
    patience: &mut u64,
    monitor: &mut Monitor,
) -> Result<Option<End<F>>, Error> {
    let mut stall = Stall::default();
    loop {
        let counted = engine.steps();
        let chosen = engine.choose(choice);
        let blocking = chosen.as_ref().and_then(|(entering, _)| engine.ratio_test(*entering));
        // If the engine gave up on the way, what it found means nothing.
        if F::EXACT && monitor.watch.is_over() {
            return Ok(Some(End::Stopped));
        }
        let Some((entering, reduced_cost)) = chosen else {
            return Ok(Some(End::Optimal(engine.potentials())));
        };
        let Some(blocking) = blocking else { return Ok(Some(End::Ray(entering))) };
        if !monitor.may_pivot() {
            return Ok(Some(End::Stopped));
        }
        if let Some(audit) = audit {
            engine
                .verify(&audit.current, choice, entering.edge())
                .map_err(|violation| violation.at_pivot(monitor.pivots + 1))?;
        }
        let sane = F::EXACT || reduced_cost.times(&blocking.amount).rough().is_finite();
        if !sane || *patience == 0 || !engine.pivot(entering, &blocking) {
            return Ok(Some(End::Lost));
        }
        *patience -= 1;
        let degenerate = blocking.amount == F::ZERO;
        if monitor.count(degenerate) {
            let made = Move {
                entering: entering.edge(),
                leaving: blocking.arc,
                reduced_cost: reduced_cost.exact(),
                amount: blocking.amount.exact(),
            };
            if let Some(audit) = audit.as_mut().filter(|_| !monitor.watch.is_over()) {
                audit
                    .pivot(engine.solution(), &made, choice)
                    .map_err(|violation| violation.at_pivot(monitor.pivots))?;
            }
            monitor.report(made, engine.steps() - counted);
        }
        let came_from = if entering.is_backward() { State::Upper } else { State::Lower };
        stall.note((entering.edge(), came_from), (blocking.arc, blocking.bound), degenerate);
        if if choice == Choice::Bland { !degenerate } else { stall.is_cycling() } {
            return Ok(None);
        }
    }
}
