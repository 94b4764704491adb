//! Keeps the clock: says when work has to end, and reports its progress.
//!
//! Pivoting ends as soon as it is [interrupted](Watch::interrupted), since it loses nothing by that. Any
//! other step loses its work, so it [polls](Watch::poll), and gets a short grace in which to finish.

use std::cell::Cell;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::options::Options;
use super::progress::{Progress, Reporter, Stage};
use crate::model::{Error, Network, memory};

const GRACE: Duration = Duration::from_millis(200);

/// A poll looks at the limits this often, and so a step that is shorter never hears of them.
const BEAT: Duration = Duration::from_millis(10);

/// More than big numbers can fill within a beat.
const HEADROOM: u64 = 32 << 20;

const NUMBERS_PER_POLL: usize = 1 << 14;

/// Why work has to end.
#[derive(Clone, Copy)]
enum Cause {
    Stopped,
    Memory,
}

pub struct Watch<'a> {
    pub options: &'a Options,
    pub started: Instant,
    pub deadline: Option<Instant>,
    /// What progress reports say.
    pub stage: Cell<Stage>,
    pub pivots: Cell<u64>,
    pub cost: Cell<Option<f64>>,
    share: Cell<Option<f64>>,
    /// Whether the objective is minus that cost.
    pub maximizes: Cell<bool>,
    last_report: Cell<Instant>,
    last_beat: Cell<Instant>,
    unpolled: Cell<usize>,
    /// Whether the progress callback has asked to stop.
    pub dismissed: Cell<bool>,
    /// When a poll first found the work interrupted.
    noticed: Cell<Option<Instant>>,
    over: Cell<Option<Cause>>,
}

impl<'a> Watch<'a> {
    pub fn start(options: &'a Options, stage: Stage) -> Watch<'a> {
        Watch::since(Instant::now(), options, stage)
    }

    /// The time limit counts from when the work `started`.
    pub fn since(started: Instant, options: &'a Options, stage: Stage) -> Watch<'a> {
        Watch {
            options,
            started,
            deadline: options.time_limit.and_then(|limit| started.checked_add(limit)),
            stage: stage.into(),
            pivots: 0.into(),
            cost: None.into(),
            share: None.into(),
            maximizes: false.into(),
            last_report: started.into(),
            last_beat: started.into(),
            unpolled: 0.into(),
            dismissed: false.into(),
            noticed: None.into(),
            over: None.into(),
        }
    }

    /// Whether time is up or the caller has asked to stop.
    #[inline]
    pub fn interrupted(&self) -> bool {
        self.dismissed.get()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.options.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Whether the current step has to be given up. Once it is, every later poll fails.
    pub fn is_over(&self) -> bool {
        if self.over.get().is_none() && self.last_beat.get().elapsed() >= BEAT {
            self.beat();
        }
        self.over.get().is_some()
    }

    /// The same for a check that has read so many more numbers, each of which takes less time than reading the clock.
    #[inline]
    pub fn is_over_after(&self, numbers: usize) -> bool {
        let unpolled = self.unpolled.get() + numbers;
        self.unpolled.set(if unpolled < NUMBERS_PER_POLL { unpolled } else { 0 });
        unpolled >= NUMBERS_PER_POLL && self.is_over()
    }

    /// An arc's exact numbers take as long as many floats, and with gains they can be huge.
    #[inline]
    pub fn is_over_after_arc(&self, network: &Network) -> bool {
        self.is_over_after(if network.has_gains() {
            NUMBERS_PER_POLL
        } else {
            NUMBERS_PER_POLL / 64
        })
    }

    /// Once it is over: [`Error::Stopped`], or that memory is running out.
    pub fn poll(&self) -> Result<(), Error> {
        self.is_over();
        match self.over.get() {
            None => Ok(()),
            Some(Cause::Stopped) => Err(Error::Stopped),
            Some(Cause::Memory) => {
                let task = format!("{}, to go on,", self.stage.get());
                Err(Error::Memory { needed: HEADROOM, task })
            }
        }
    }

    /// Polls in every few rounds of a loop, which may each be much quicker than reading the clock.
    #[inline]
    pub fn poll_at(&self, round: usize) -> Result<(), Error> {
        if round.is_multiple_of(32) { self.poll() } else { Ok(()) }
    }

    /// Polls, and notes that so many of a stage's steps are `done`.
    pub fn poll_share(&self, done: usize, steps: usize) -> Result<(), Error> {
        self.share.set(Some(done as f64 / steps as f64));
        self.poll()
    }

    #[cold]
    fn beat(&self) {
        let now = Instant::now();
        self.last_beat.set(now);
        self.report();
        if self.interrupted() {
            let since = self.noticed.get().unwrap_or(now);
            self.noticed.set(Some(since));
            self.over.set((now - since >= GRACE).then_some(Cause::Stopped));
        }
        if memory::ensure(HEADROOM, String::new).is_err() {
            self.over.set(Some(Cause::Memory));
        }
    }

    /// Calls the progress callback, if it is due.
    pub fn report(&self) {
        let Some(Reporter { every, callback }) = &self.options.progress else { return };
        if self.last_report.get().elapsed() < *every || self.dismissed.get() {
            return;
        }
        self.last_report.set(Instant::now());
        let cost = self.cost.get().map(|cost| if self.maximizes.get() { -cost } else { cost });
        let (stage, pivots, elapsed) =
            (self.stage.get(), self.pivots.get(), self.started.elapsed());
        self.dismissed.set(
            callback(&Progress { stage, pivots, elapsed, cost, share: self.share.get() })
                .is_break(),
        );
    }
}
