//! Several solves on one clock, with one count of their work.

use std::time::Duration;

use super::film::Film;
use super::guess::Guess;
use super::monitor::{Monitor, Observer, Work};
use super::options::Options;
use super::progress::Stage;
use super::rule::Rule;
use super::watch::Watch;

pub struct Run<'a, 'o> {
    pub watch: Watch<'a>,
    pub observer: Option<Observer<'o>>,
    pub film: Option<Film>,
    pub tally: Tally,
}

/// The work so far.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// The one that ran last.
    pub rule: Rule,
    /// The first that was made, and why it was chosen.
    pub guess: Guess,
    pub reason: &'static str,
    pub pivots: u64,
    pub degenerate_pivots: u64,
    pub refusals: u64,
    pub pivot_time: Duration,
    pub work: Work,
}

impl Tally {
    /// Gives the first guess this reason, unless it has one.
    pub fn explain(&mut self, reason: &'static str) {
        if self.reason.is_empty() && self.guess != Guess::None {
            self.reason = reason;
        }
    }
}

impl<'a, 'o> Run<'a, 'o> {
    /// The `options` are the caller's own.
    pub fn start(options: &'a Options) -> Run<'a, 'o> {
        let tally = Tally { rule: options.rule.first(), ..Tally::default() };
        let watch = Watch::start(options, Stage::Preparing);
        Run { watch, observer: None, film: None, tally }
    }

    /// Another on the same clock, which has this one's refusals and work.
    pub fn followed_by<'b>(&self, options: &'b Options) -> Run<'b, 'o> {
        let Tally { refusals, work, .. } = self.tally;
        let Run { tally, .. } = Run::start(options);
        let watch = Watch::since(self.watch.started, options, Stage::Preparing);
        Run { watch, tally: Tally { refusals, work, ..tally }, ..Run::start(options) }
    }

    /// Does one solve under `options` of its own, and adds its counts to the tally.
    pub fn monitored<T>(&mut self, options: &Options, solve: impl FnOnce(&mut Monitor) -> T) -> T {
        let observer = self.observer.as_mut().map(|observer| &mut **observer as Observer);
        let (mut monitor, tally) = (Monitor::new(&self.watch, options, observer), &mut self.tally);
        (monitor.pivots, monitor.degenerate_pivots) = (tally.pivots, tally.degenerate_pivots);
        (monitor.pivot_time, monitor.work) = (tally.pivot_time, tally.work);
        monitor.film = self.film.clone();
        self.watch.stage.set(Stage::Preparing);

        let result = solve(&mut monitor);

        let Monitor { rule, pivots, degenerate_pivots, pivot_time, work, .. } = monitor;
        *tally = Tally { rule, pivots, degenerate_pivots, pivot_time, work, ..*tally };
        if tally.guess == Guess::None {
            (tally.guess, tally.reason) = (monitor.guess, monitor.reason);
        }
        result
    }
}
