//! Counts and reports pivots, and says when to stop.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use clusterflow_invariants::Violation;

use super::film::{Camera, Film, Scene};
use super::guess::Guess;
use super::options::Options;
use super::progress::Stage;
use super::rule::Rule;
use super::watch::Watch;
use crate::model::{Int, Network, Number};

/// One pivot, as an observer sees it.
///
/// Arcs count from 0 in the order in which they were added. With m arcs, m + v is the artificial
/// arc of node v. With gains, pivots are made in floating point first unless they are checked or
/// the twin is used, and the score and amount of those are approximate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pivot {
    /// Counts from 1.
    pub number: u64,
    /// The arc that enters the tree.
    pub entering: usize,
    /// The arc that leaves it; the entering arc itself if that only moves to its other bound.
    pub leaving: usize,
    /// The cost of the cycle per unit of flow: negative under a primal rule, and otherwise not.
    pub score: Number,
    /// The flow sent round the cycle.
    pub amount: Number,
    /// The vertices, edges, clusters and pairs that were visited to choose and make this pivot.
    /// It is for studying growth: the exact count may change between versions.
    pub steps: u64,
}

pub type Observer<'a> = &'a mut dyn FnMut(&Pivot) -> ControlFlow<()>;

/// What one unit of the integer problem is worth.
#[derive(Clone)]
pub struct Units {
    pub cost: Number,
    pub flow: Number,
}

impl Units {
    pub const ONE: Units = Units { cost: Number::ONE, flow: Number::ONE };
}

/// One pivot, in the numbers and arcs of an instance.
pub struct Move<N> {
    pub entering: usize,
    pub leaving: usize,
    pub reduced_cost: N,
    pub amount: N,
}

/// Counts of work, which tests hold to their bounds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// Of a candidate list, on all levels.
    pub major_cycles: u64,
    /// The nodes and arcs that those went over.
    pub major_steps: u64,
    /// How often `dual-scaling` sent a step of flow to the root.
    pub sends: u64,
    /// How many of its phases were checked.
    pub checked_phases: u64,
    /// After a guess in floats or on rounded costs: the pivots in exact numbers.
    pub exact_pivots: u64,
    /// With gains, or on a matrix: how often the exact finish ran.
    pub exact_rounds: u64,
    /// The darts and nodes that a guess on a network has visited.
    pub guess_steps: u64,
    /// The steps of all pivots together.
    pub pivot_steps: u64,
    /// The entries of a matrix that its guess has read.
    pub entries: u64,
    /// The arcs and nodes that the proof of a repair has looked at.
    pub checked: u64,
}

pub struct Monitor<'a> {
    pub options: &'a Options,
    pub units: Units,
    observer: Option<Observer<'a>>,
    pub watch: &'a Watch<'a>,
    /// No pivot is made beyond this count.
    pub limit: u64,
    /// Nor is one made once the pivots have taken this many more steps.
    pub steps_left: u64,
    /// The rule that is running.
    pub rule: Rule,
    pub guess: Guess,
    /// Why that guess was chosen.
    pub reason: &'static str,
    pub pivots: u64,
    pub degenerate_pivots: u64,
    pub pivot_time: Duration,
    pub work: Work,
    /// Σ score·amount over all pivots, kept only when invariants are checked.
    pub cost_change: Number,
    pub film: Option<Film>,
    /// What a unit of score times amount adds to the cost that progress reports.
    cost_unit: f64,
    is_aside: bool,
}

impl<'a> Monitor<'a> {
    /// The `options` are those of this solve, which may be one of several that share the watch.
    pub fn new<'b: 'a>(
        watch: &'a Watch<'a>,
        options: &'a Options,
        observer: Option<Observer<'b>>,
    ) -> Monitor<'a> {
        Monitor {
            options,
            units: Units::ONE,
            observer: observer.map(|observer| observer as Observer<'a>),
            watch,
            limit: options.max_pivots.unwrap_or(u64::MAX),
            steps_left: u64::MAX,
            rule: options.rule.first(),
            guess: Guess::None,
            reason: "",
            pivots: 0,
            degenerate_pivots: 0,
            pivot_time: Duration::ZERO,
            work: Work::default(),
            cost_change: Number::ZERO,
            film: None,
            cost_unit: 0.0,
            is_aside: false,
        }
    }

    /// A monitor for work that prepares a first basis: it keeps the deadline, but its pivots are
    /// neither reported nor limited.
    pub fn aside(&self) -> Monitor<'a> {
        Monitor { limit: u64::MAX, is_aside: true, ..Monitor::new(self.watch, self.options, None) }
    }

    /// Does some work [aside](Self::aside), of which only the entries that it reads are counted.
    pub fn on_the_side<T>(&mut self, work: impl FnOnce(&mut Monitor) -> T) -> T {
        let mut aside = self.aside();
        let result = work(&mut aside);
        self.work.entries += aside.work.entries;
        result
    }

    /// For an audit of this network, if the solve is filmed.
    pub fn camera(
        &self,
        network: &clusterflow_invariants::Network,
        names: Option<&Vec<u32>>,
    ) -> Option<Camera> {
        let (film, Units { cost, flow }) = (self.film.as_ref()?, self.units.clone());
        let (network, names) = (network.clone(), names.cloned());
        Some(film.camera(Scene { network, names, cost_unit: cost, flow_unit: flow }))
    }

    pub fn is_free_to_guess(&self) -> bool {
        self.options.is_free_to_guess() && self.observer.is_none()
    }

    /// Does work on costs that have lost their last `bits`.
    pub fn in_coarser_costs<T>(&mut self, bits: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        let unit = self.cost_unit;
        self.cost_unit = unit * f64::from(bits).exp2();
        let result = work(self);
        self.cost_unit = unit;
        result
    }

    /// Asked when a pivot has been chosen, so that a solve that needs no more is never stopped.
    #[inline]
    pub fn may_pivot(&self) -> bool {
        self.pivots < self.limit && self.steps_left > 0 && !self.watch.interrupted()
    }

    /// Whether the pivots have a budget of steps. It is measured in those of plain block search.
    #[inline]
    pub fn is_on_trial(&self) -> bool {
        self.steps_left <= u64::MAX / 2
    }

    /// Notes a pivot that has been made. `name` gives an arc's index in the whole problem.
    #[inline]
    pub fn record<N: Int>(&mut self, name: impl Fn(usize) -> usize, made: &Move<N>, steps: u64) {
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.work.pivot_steps += steps;
        // The scaling rule moves flow between its pivots, never in them.
        let stalls = made.amount == N::ZERO && self.rule != Rule::DualScaling;
        if self.count(stalls || made.reduced_cost == N::ZERO) {
            let (entering, leaving) = (name(made.entering), name(made.leaving));
            let [reduced_cost, amount] = [&made.reduced_cost, &made.amount].map(N::to_number);
            self.report(Move { entering, leaving, reduced_cost, amount }, steps);
        }
    }

    /// Counts a pivot. Returns whether it has to be [reported](Self::report) too.
    #[inline]
    pub fn count(&mut self, degenerate: bool) -> bool {
        self.pivots += 1;
        self.degenerate_pivots += u64::from(degenerate);
        self.observer.is_some() || self.options.check_invariants || self.options.progress.is_some()
    }

    pub fn report(
        &mut self,
        Move { entering, leaving, reduced_cost: score, amount }: Move<Number>,
        steps: u64,
    ) {
        if self.options.check_invariants {
            self.cost_change = &self.cost_change + &(&score * &amount);
        }
        self.report_progress(score.to_f64_roughly() * amount.to_f64_roughly());
        let Some(observer) = &mut self.observer else { return };
        let (score, amount) = (&score * &self.units.cost, &amount * &self.units.flow);
        if observer(&Pivot { number: self.pivots, entering, leaving, score, amount, steps })
            .is_break()
        {
            self.limit = 0;
        }
    }

    /// Says in a failed check how many pivots have been made.
    pub fn stamped<T>(&self, checked: Result<T, Violation>) -> Result<T, Violation> {
        checked.map_err(|violation| violation.at_pivot(self.pivots))
    }

    /// Notes the cost of a first basis, for progress reports. `terms` are costs and flows.
    pub fn begin(&mut self, network: &Network, terms: impl Iterator<Item = [f64; 2]>) {
        if self.options.progress.is_some() {
            let unit = (&self.units.cost * &self.units.flow).to_f64();
            let at_lower_bounds = network.lower.iter().enumerate().filter(|(_, lower)| *lower != 0);
            let fixed: f64 = at_lower_bounds
                .map(|(arc, lower)| lower.to_f64_roughly() * network.cost.at(arc).to_f64_roughly())
                .sum();
            self.cost_unit = unit;
            self.watch
                .cost
                .set(Some(fixed + unit * terms.map(|[cost, flow]| cost * flow).sum::<f64>()));
        }
    }

    fn report_progress(&mut self, change: f64) {
        let watch = self.watch;
        if !self.is_aside {
            watch.pivots.set(self.pivots);
            watch.cost.set(watch.cost.get().map(|cost| cost + change * self.cost_unit));
        }
        watch.report();
    }

    /// Runs a pivot loop on the clock. A loop within a loop is counted once.
    pub fn timed<T>(&mut self, pivot_loop: impl FnOnce(&mut Self) -> T) -> T {
        if !self.is_aside && self.watch.stage.get() == Stage::Preparing {
            self.watch.stage.set(Stage::Pivoting);
        }
        let (before, started) = (self.pivot_time, Instant::now());
        let result = pivot_loop(self);
        self.pivot_time = before + started.elapsed();
        result
    }
}
