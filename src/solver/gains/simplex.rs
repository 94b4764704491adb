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

/// When floating point gives up.
struct Patience {
    pivots_left: u64,
    /// Where most nodes have no flow, degenerate pivots can wander among their bases all but for ever.
    longest_stall: u64,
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
    let pivots_left = if F::EXACT { u64::MAX } else { 1000 + 20 * instance.arcs() as u64 };
    let may_loosen = !F::EXACT && monitor.options.rule == Rule::Auto;
    let longest_stall = if may_loosen { 1000 + 4 * instance.nodes() as u64 } else { u64::MAX };
    let mut patience = Patience { pivots_left, longest_stall };
    in_turn(|cycling| {
        let (options, bland) = (monitor.options, cycling || monitor.options.hooks.always_bland);
        let choice = if bland { Choice::Bland } else { usual };
        if F::EXACT && monitor.watch.is_over() {
            return Ok(Some(End::Stopped));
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
        Ok(end)
    })
}

/// Runs stretches of pivots until one comes to an end. Every other one is told that the last was cycling.
fn in_turn<T>(mut stretch: impl FnMut(bool) -> Result<Option<T>, Error>) -> Result<T, Error> {
    let mut cycling = false;
    loop {
        match stretch(cycling)? {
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
    patience: &mut Patience,
    monitor: &mut Monitor,
) -> Result<Option<End<F>>, Error> {
    let mut stall = Stall::default();
    loop {
        audit.iter().for_each(|audit| audit.film_partition(engine));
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
        let is_patient = patience.pivots_left > 0 && stall.length() < patience.longest_stall;
        if !sane || !is_patient || !engine.pivot(entering, &blocking) {
            return Ok(Some(End::Lost));
        }
        patience.pivots_left -= 1;
        monitor.work.pivot_steps += engine.steps() - counted;
        let degenerate = blocking.amount == F::ZERO;
        if monitor.count(degenerate) {
            let made = Move {
                entering: entering.edge(),
                leaving: blocking.arc,
                reduced_cost: reduced_cost.exact(),
                amount: blocking.amount.exact(),
            };
            if let Some(audit) = audit.as_mut().filter(|_| !monitor.watch.is_over()) {
                monitor.stamped(audit.pivot(engine.solution(), &made, choice))?;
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

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use clusterflow_invariants::Violation;
    use clusterflow_invariants::gains::Checked;

    use super::super::instance::Blocking;
    use super::super::pseudoforest::{Pseudoforest, settle};
    use super::*;
    use crate::model::{Columns, Number};
    use crate::solver::control::{Options, Stage, Watch};

    #[derive(Clone, Copy, PartialEq)]
    enum Fault {
        None,
        SecondBestArc,
        WrongReducedCost,
        /// Nothing ever moves.
        Cycling,
    }

    struct Faulty<'a>(Box<dyn Engine<Number> + 'a>, Fault);

    impl Engine<Number> for Faulty<'_> {
        fn choose(&mut self, choice: Choice) -> Option<(Dart, Number)> {
            let (dart, reduced_cost) = self.0.choose(choice)?;
            Some(match self.1 {
                Fault::SecondBestArc => (Dart::new(1, false), (-2).into()),
                Fault::WrongReducedCost => (dart, reduced_cost - Number::ONE),
                Fault::None | Fault::Cycling => (dart, reduced_cost),
            })
        }

        fn ratio_test(&mut self, entering: Dart) -> Option<Blocking<Number>> {
            let stuck =
                Blocking { arc: entering.edge(), bound: State::Lower, amount: Number::ZERO };
            if self.1 == Fault::Cycling { Some(stuck) } else { self.0.ratio_test(entering) }
        }

        fn pivot(&mut self, entering: Dart, blocking: &Blocking<Number>) -> bool {
            self.1 == Fault::Cycling || self.0.pivot(entering, blocking)
        }

        fn solution(&mut self) -> &BasicSolution<Number> {
            self.0.solution()
        }

        fn potentials(&self) -> Vec<Number> {
            self.0.potentials()
        }

        fn steps(&self) -> u64 {
            self.0.steps()
        }

        fn verify(
            &self,
            basis: &Checked,
            choice: Choice,
            entering: usize,
        ) -> Result<(), Violation> {
            self.0.verify(basis, choice, entering)
        }
    }

    /// On two loops that each pay, the first more. Returns the pivots that were made, and whether they came to an end.
    fn pivoted(choice: Choice, is_clustered: bool, fault: Fault) -> Result<(u64, bool), Error> {
        let network =
            Columns::new([0], [0; 2], [0; 2], [-3, -2]).capacities([Some(1); 2]).build()?;
        let options = Options::new().check_invariants(fault != Fault::Cycling).max_pivots(9);
        let watch = Watch::start(&options, Stage::Preparing);
        let (monitor, mut instance) =
            (&mut Monitor::new(&watch, watch.options, None), GainInstance::new(&network));
        let mut solution = settle(&mut instance, vec![State::Lower; 3], Pseudoforest::new, &watch)?;
        let mut audit = Audit::start(&instance, &solution, monitor)?;
        let engine: Box<dyn Engine<Number>> = match is_clustered {
            true => Box::new(Clustered::new(&instance, &mut solution, choice, &options)),
            false => Box::new(PlainPseudoforest::new(&instance, &mut solution, false, &watch)),
        };
        let patience = &mut Patience { pivots_left: 99, longest_stall: 99 };
        let end = pivots(&mut Faulty(engine, fault), choice, &mut audit, patience, monitor)?;
        Ok((monitor.pivots, end.is_some()))
    }

    #[test]
    fn a_checked_run_refuses_a_wrong_choice_and_a_wrong_pivot() {
        for (choice, is_clustered) in [
            (Choice::Block, false),
            (Choice::Dantzig, false),
            (Choice::Dantzig, true),
            (Choice::Planar, true),
        ] {
            assert_eq!(pivoted(choice, is_clustered, Fault::None).unwrap(), (2, true));
            for fault in [Fault::SecondBestArc, Fault::WrongReducedCost] {
                let ended = pivoted(choice, is_clustered, fault);
                assert!(
                    matches!(&ended, Err(Error::Check(found)) if found.pivot == Some(1)),
                    "{ended:?}"
                );
            }
        }
    }

    #[test]
    fn a_cycle_calls_for_blands_rule_and_a_pivot_that_moves_flow_ends_that() {
        assert_eq!(pivoted(Choice::Block, false, Fault::Cycling).unwrap(), (1, false));
        assert_eq!(pivoted(Choice::Bland, false, Fault::Cycling).unwrap(), (9, true));
        assert_eq!(pivoted(Choice::Bland, false, Fault::None).unwrap(), (1, false));
        let mut told = Vec::new();
        let stretch = |cycling| {
            told.push(cycling);
            Ok((told.len() == 3).then_some(()))
        };
        in_turn(stretch).unwrap();
        assert_eq!(told, [false, true, false]);
    }

    /// Dantzig's choice by a scan, between two loops whose costs are the same as floats.
    fn chosen_of_two_loops(options: &Options) -> Option<usize> {
        let costs = [-(1_i64 << 60), -(1 << 60) - 1];
        let network = Columns::new([0], [0; 2], [0; 2], costs).build().unwrap();
        let (patient, mut instance) = (Options::new(), GainInstance::new(&network));
        let [settling, watch] =
            [&patient, options].map(|options| Watch::start(options, Stage::Preparing));
        let mut solution =
            settle(&mut instance, vec![State::Lower; 3], Pseudoforest::new, &settling).unwrap();
        let mut engine = PlainPseudoforest::new(&instance, &mut solution, false, &watch);
        while watch.interrupted() && !watch.is_over() {}
        engine.choose(Choice::Dantzig).map(|(dart, _)| dart.edge())
    }

    #[test]
    fn rough_values_hide_no_arc_that_is_a_little_better() {
        assert_eq!(chosen_of_two_loops(&Options::new()), Some(1));
    }

    #[test]
    fn an_exact_search_gives_up_once_the_watch_is_over() {
        assert_eq!(chosen_of_two_loops(&Options::new().time_limit(Duration::ZERO)), None);
    }

    #[test]
    fn floats_take_a_saving_for_rounding_in_proportion_to_the_greatest_cost() {
        let network = Columns::new([0], [0; 2], [0; 2], [-1_000_000, 3]).build().unwrap();
        assert_eq!(GainInstance::new(&network).rounded().threshold, -1e-15 * 1e6);
    }
}
