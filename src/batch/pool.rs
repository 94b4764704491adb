//! Shares the problems of a batch among threads, under one clock and one count of progress.
//!
//! Each batch has a pool of its own, and no thread outlives it. So a process may fork between batches.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::cores;
use super::stores::{Share, Stores};
use crate::model::{Error, memory};
use crate::solver::{Options, Progress, Run, Stage};

/// A thread is worth starting for about this many entries. A problem counts as so many more than it has.
const ENTRIES_PER_THREAD: usize = 1 << 16;
const ENTRIES_PER_PROBLEM: usize = 256;

/// A thread takes a stretch of so many problems at most, and reports after so many.
const STRETCH: usize = 32;

/// Stretches are shorter if a thread would otherwise get fewer than so many.
const STRETCHES_PER_THREAD: usize = 32;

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

/// As [`solve_into`], with the answers in one list.
pub fn solve_each<T: Send>(
    size: Size,
    options: &Options,
    solve: impl Fn(usize, &mut Run) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, BatchError> {
    let size = Size {
        bytes: size.bytes.saturating_add(size.problems.saturating_mul(3 * size_of::<T>())),
        ..size
    };
    let keep = |problem, run: &mut Run, store: &mut Vec<T>| {
        solve(problem, run).map(|answer| store.push(answer))
    };
    solve_into(size, options, Vec::with_capacity, keep).map(Stores::into_list)
}

/// Calls `solve` for each problem, with a run of its own, to add one answer to its thread's store. A run whose watch is
/// interrupted should not begin. A store is made with room for about so many answers.
pub fn solve_into<S: Send>(
    Size { problems, entries, bytes }: Size,
    options: &Options,
    new_store: impl Fn(usize) -> S + Sync,
    solve: impl Fn(usize, &mut Run, &mut S) -> Result<(), Error> + Sync,
) -> Result<Stores<S>, BatchError> {
    options.validate().map_err(Error::from)?;
    memory::ensure(bytes as u64, || format!("the answers to {problems} problems"))?;
    let work = entries.saturating_add(problems.saturating_mul(ENTRIES_PER_PROBLEM));
    let wanted = options.threads_for(problems.min(work / ENTRIES_PER_THREAD));
    // This thread works too. If no others can be had, it does it all.
    let builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    let pool = (wanted > 1).then(|| builder.num_threads(wanted - 1).build().ok()).flatten();
    pool.iter().for_each(cores::spread);
    let threads = if pool.is_some() { wanted } else { 1 };
    let stretch = (problems / (STRETCHES_PER_THREAD * threads)).clamp(1, STRETCH);

    let tally = Arc::new(Tally::new(options, problems));
    let inner = &tally.options_of_each(pool.is_some());
    let deadline = options.time_limit.and_then(|limit| tally.started.checked_add(limit));
    let failure = Failure { first: AtomicUsize::new(usize::MAX), error: Mutex::new(None) };
    let is_wanted =
        |problem: &usize| *problem < problems.min(failure.first.load(Ordering::Relaxed));
    let next = AtomicUsize::new(0);
    let do_share = || {
        let (mut store, mut firsts) =
            (new_store(problems.min(problems / threads * 5 / 4)), Vec::new());
        while let Some(first) = Some(next.fetch_add(stretch, Ordering::Relaxed)).filter(is_wanted) {
            firsts.push(first);
            for problem in (first..first + stretch).take_while(is_wanted) {
                let run = &mut Run::start(inner);
                run.watch.deadline = deadline;
                run.watch.dismissed.set(tally.is_dismissed.load(Ordering::Relaxed));
                solve(problem, run, &mut store)
                    .unwrap_or_else(|error| failure.note(problem, error));
                tally.count(problem, work / problems >= ENTRIES_PER_THREAD);
            }
        }
        Share { store, firsts }
    };
    let mut shares: Vec<Option<_>> = (0..threads).map(|_| None).collect();
    match (pool, &mut shares[..]) {
        (Some(pool), [own, others @ ..]) => pool.in_place_scope(|scope| {
            others.iter_mut().for_each(|share| scope.spawn(|_| *share = Some(do_share())));
            *own = Some(do_share());
        }),
        (_, shares) => shares[0] = Some(do_share()),
    }
    match failure.error.into_inner().ok().flatten() {
        Some(error) => Err(error),
        None => Ok(Stores::new(shares.into_iter().flatten(), problems, stretch)),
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
