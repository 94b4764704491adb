//! Shares the problems of a batch among threads, under one clock and one count of progress.
//!
//! Each batch has a pool of its own, and no thread outlives it. So a process may fork between batches.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use rayon::prelude::*;

use crate::model::{Error, memory};
use crate::solver::{Options, Progress, Run, Stage};

/// A thread is worth starting for about this many entries. A problem counts as so many more than it has.
const ENTRIES_PER_THREAD: usize = 1 << 16;
const ENTRIES_PER_PROBLEM: usize = 256;

/// A thread reports, and may hand over work, after so many problems at most.
const STRETCH: usize = 32;

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Why a batch has no answers.
#[derive(Debug, thiserror::Error)]
#[error("{}{error}", problem.map_or(String::new(), |problem| format!("problem {problem}: ")))]
#[non_exhaustive]
pub struct BatchError {
    /// The first problem that is at fault, if any one is.
    pub problem: Option<usize>,
    /// What is wrong.
    pub error: Error,
}

impl From<Error> for BatchError {
    fn from(error: Error) -> BatchError {
        BatchError { problem: None, error }
    }
}

impl From<BatchError> for Error {
    fn from(failed: BatchError) -> Error {
        if let Error::Invalid(_) = failed.error {
            Error::Invalid(failed.to_string())
        } else {
            failed.error
        }
    }
}

/// What is known of a batch before it is solved.
pub struct Size {
    pub problems: usize,
    /// In all, roughly.
    pub entries: usize,
    /// What the answers take.
    pub bytes: usize,
}

/// What the threads share.
struct Tally {
    /// The caller's own.
    options: Options,
    started: Instant,
    problems: usize,
    done: AtomicUsize,
    last_report: Mutex<Instant>,
    is_dismissed: AtomicBool,
}

/// Calls `solve` for each problem, with a run of its own. A run whose watch is interrupted should not begin.
pub fn solve_each<T: Send>(
    Size { problems, entries, bytes }: Size,
    options: &Options,
    solve: impl Fn(usize, &mut Run) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, BatchError> {
    options.validate().map_err(Error::from)?;
    let bytes = bytes.saturating_add(problems.saturating_mul(2 * size_of::<T>()));
    memory::ensure(bytes as u64, || format!("the answers to {problems} problems"))?;
    let work = entries.saturating_add(problems.saturating_mul(ENTRIES_PER_PROBLEM));
    let threads = options.threads_for(problems.min(work / ENTRIES_PER_THREAD));
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    // If threads cannot be had, this one does it all.
    let pool = (threads > 1).then(|| builder.build().ok()).flatten();

    let tally = Arc::new(Tally::new(options, problems));
    let inner = &tally.options_of_each(pool.is_some());
    let deadline = options.time_limit.and_then(|limit| tally.started.checked_add(limit));
    let failure = Failure { first: AtomicUsize::new(usize::MAX), error: Mutex::new(None) };
    let one = |problem: usize| {
        (problem < failure.first.load(Ordering::Relaxed)).then_some(())?;
        let run = &mut Run::start(inner);
        run.watch.deadline = deadline;
        run.watch.dismissed.set(tally.is_dismissed.load(Ordering::Relaxed));
        let answer = solve(problem, run).map_err(|error| failure.note(problem, error)).ok();
        tally.count(problem, work / problems >= ENTRIES_PER_THREAD);
        answer
    };
    let answers: Vec<Option<T>> = match pool {
        Some(pool) => {
            pool.install(|| (0..problems).into_par_iter().with_max_len(STRETCH).map(one).collect())
        }
        None => (0..problems).map(one).collect(),
    };
    match failure.error.into_inner().ok().flatten() {
        Some(error) => Err(error),
        None => Ok(answers.into_iter().map_while(|answer| answer).collect()),
    }
}

/// The error of the first problem that has one. Later problems are then passed over, and earlier ones are not.
struct Failure {
    first: AtomicUsize,
    error: Mutex<Option<BatchError>>,
}

impl Failure {
    fn note(&self, problem: usize, error: Error) {
        if let Ok(mut kept) = self.error.lock()
            && problem < self.first.fetch_min(problem, Ordering::Relaxed)
        {
            *kept = Some(BatchError { problem: Some(problem), error });
        }
    }
}

impl Tally {
    fn new(options: &Options, problems: usize) -> Tally {
        let started = Instant::now();
        let (done, last_report, is_dismissed) = (0.into(), started.into(), false.into());
        Tally { options: options.clone(), started, problems, done, last_report, is_dismissed }
    }

    /// A long solve reports the progress of the batch.
    fn options_of_each(self: &Arc<Tally>, has_pool: bool) -> Options {
        let (options, tally) = (self.options.clone(), Arc::clone(self));
        let options = if has_pool { options.threads(1) } else { options };
        match &self.options.progress {
            Some(reporter) => options.progress(reporter.every, move |_| tally.report()),
            None => options,
        }
    }

    /// Quick problems are counted by the stretch.
    fn count(&self, problem: usize, is_slow: bool) {
        if self.options.progress.is_some() && (is_slow || (problem + 1).is_multiple_of(STRETCH)) {
            self.done.fetch_add(if is_slow { 1 } else { STRETCH }, Ordering::Relaxed);
            _ = self.report();
        }
    }

    fn report(&self) -> ControlFlow<()> {
        let is_dismissed = || self.is_dismissed.load(Ordering::Relaxed);
        if let (Some(reporter), Ok(mut last)) =
            (&self.options.progress, self.last_report.try_lock())
            && last.elapsed() >= reporter.every
            && !is_dismissed()
        {
            let share = Some(self.done.load(Ordering::Relaxed) as f64 / self.problems as f64);
            let (stage, elapsed) = (Stage::Pivoting, self.started.elapsed());
            let asked =
                (reporter.callback)(&Progress { stage, pivots: 0, elapsed, cost: None, share });
            self.is_dismissed.store(asked.is_break(), Ordering::Relaxed);
            *last = Instant::now();
        }
        if is_dismissed() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
