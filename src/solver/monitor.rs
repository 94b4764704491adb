//! Counts and reports pivots, and says when to stop.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::instance::Instance;
use super::scale::Units;
use super::{Options, Rule};
use crate::model::{Int, Number};

/// One pivot, as an observer sees it.
///
/// Arcs count from 0 in the order in which they were added. With m arcs, m + v is the artificial
/// arc of node v.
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

/// One pivot, in the numbers and arcs of an instance.
pub struct Move<N> {
    pub entering: usize,
    pub leaving: usize,
    pub score: N,
    pub amount: N,
}

pub struct Monitor<'a> {
    pub options: &'a Options,
    units: &'a Units,
    observer: Option<Observer<'a>>,
    deadline: Option<Instant>,
    /// No pivot is made beyond this count.
    pub limit: u64,
    /// The rule that is running.
    pub rule: Rule,
    pub pivots: u64,
    pub degenerate_pivots: u64,
    pub pivot_time: Duration,
    /// Σ score·amount over all pivots, kept only when invariants are checked.
    pub cost_change: Number,
}

impl<'a> Monitor<'a> {
    pub fn new<'b: 'a>(
        options: &'a Options,
        units: &'a Units,
        observer: Option<Observer<'b>>,
        started: Instant,
    ) -> Monitor<'a> {
        Monitor {
            options,
            units,
            observer: observer.map(|observer| observer as Observer<'a>),
            deadline: options.time_limit.and_then(|limit| started.checked_add(limit)),
            limit: options.max_pivots.unwrap_or(u64::MAX),
            rule: if options.rule == Rule::Auto { Rule::Block } else { options.rule },
            pivots: 0,
            degenerate_pivots: 0,
            pivot_time: Duration::ZERO,
            cost_change: Number::ZERO,
        }
    }

    /// A monitor for work that prepares a first basis: it keeps the deadline, but its pivots are
    /// neither reported nor limited.
    pub fn aside(&self) -> Monitor<'a> {
        let fresh = Monitor::new(self.options, self.units, None, Instant::now());
        Monitor { deadline: self.deadline, limit: u64::MAX, ..fresh }
    }

    /// Whether time is up or the caller has asked to stop.
    #[inline]
    pub fn interrupted(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.options.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Asked when a pivot has been chosen, so that a solve that needs no more is never stopped.
    #[inline]
    pub fn may_pivot(&self) -> bool {
        self.pivots < self.limit && !self.interrupted()
    }

    /// Notes a pivot that has been made.
    #[inline]
    pub fn record<N: Int>(&mut self, instance: &Instance<N>, made: &Move<N>, steps: u64) {
        self.pivots += 1;
        // The scaling rule moves flow between its pivots, never in them.
        let stalls = made.amount == N::ZERO && self.rule != Rule::DualScaling;
        self.degenerate_pivots += u64::from(stalls || made.score == N::ZERO);
        if self.observer.is_some() || self.options.check_invariants {
            self.report(instance, made, steps);
        }
    }

    fn report<N: Int>(&mut self, instance: &Instance<N>, made: &Move<N>, steps: u64) {
        let (score, amount) = (made.score.to_number(), made.amount.to_number());
        self.cost_change = &self.cost_change + &(&score * &amount);
        let Some(observer) = &mut self.observer else { return };
        let pivot = Pivot {
            number: self.pivots,
            entering: instance.name(made.entering),
            leaving: instance.name(made.leaving),
            score: &score * &self.units.cost,
            amount: &amount * &self.units.flow,
            steps,
        };
        if observer(&pivot).is_break() {
            self.limit = 0;
        }
    }

    /// Runs a pivot loop on the clock. A loop within a loop is counted once.
    pub fn timed<T>(&mut self, pivot_loop: impl FnOnce(&mut Self) -> T) -> T {
        let (before, started) = (self.pivot_time, Instant::now());
        let result = pivot_loop(self);
        self.pivot_time = before + started.elapsed();
        result
    }
}
