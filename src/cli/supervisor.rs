//! A second thread, which shows progress, and acts on signals and the time limit where the work itself
//! cannot: a read may block, and a step of the library may be long.

use std::io::{IsTerminal, stderr, stdout};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use clusterflow::{Options, Progress, Stage};
use indicatif::{HumanBytes, HumanCount, ProgressBar};
use signal_hook::consts::SIGINT;

use crate::failure::{Exit, tell};
use crate::output::temporary;
use crate::signals::{Signals, die_of};

const TICK: Duration = Duration::from_millis(20);

/// A phase that ends sooner shows nothing.
const QUIET: Duration = Duration::from_millis(500);

/// How long work that has nothing to lose may run past a limit, before it is left behind.
pub const PATIENCE: Duration = Duration::from_millis(600);

/// How much of the current input has been read.
pub static BYTES_READ: AtomicU64 = AtomicU64::new(0);

static SIGNALS: LazyLock<Signals> = LazyLock::new(Signals::default);
static STATE: LazyLock<Mutex<State>> = LazyLock::new(Mutex::default);

/// What Ctrl-C does to a phase.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum CtrlC {
    /// It ends the process as it would any other.
    #[default]
    Kills,
    /// It ends the process at once, with the status of a stop.
    Stops,
    /// The library hears it, and stops with what it has. A second one does not wait for that.
    Asks,
}

#[derive(Default)]
struct State {
    ctrl_c: CtrlC,
    /// What is being done, and since when.
    phase: Option<(String, Instant)>,
    /// The library's last report. Unless it `reports`, there is no knowing whether it has made pivots.
    progress: Option<Progress>,
    reports: bool,
    deadline: Option<Instant>,
    /// When the first Ctrl-C came.
    asked: Option<Instant>,
    /// Writes the answer of a solve that is left behind.
    stand_in: Option<Box<dyn FnOnce() + Send>>,
    line: Option<ProgressBar>,
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn start() {
    let watch = || {
        loop {
            std::thread::sleep(TICK);
            state().tick();
        }
    };
    // With no thread to act on them, signals had better keep their usual effect.
    if std::thread::Builder::new().stack_size(1 << 18).spawn(watch).is_ok() {
        SIGNALS.listen();
    }
}

pub fn on_ctrl_c(effect: CtrlC) {
    let mut state = state();
    // One that the library has heard already must not count against the next phase too.
    if std::mem::replace(&mut state.ctrl_c, effect) == CtrlC::Asks {
        SIGNALS.take_ctrl_c();
    }
}

/// From now on, work that has made no pivot is left behind once `deadline` has passed.
pub fn limit(deadline: Option<Instant>, stand_in: impl FnOnce() + Send + 'static) {
    let mut state = state();
    state.deadline = deadline;
    state.stand_in = Some(Box::new(stand_in));
}

/// From now on, no work is left behind.
pub fn lift_limit() {
    let mut state = state();
    (state.deadline, state.stand_in) = (None, None);
}

/// Has the library hear Ctrl-C, and report its progress if that is of any use.
pub fn attend(options: Options) -> Options {
    let mut known = state();
    known.ctrl_c = CtrlC::Asks;
    known.reports = stderr().is_terminal() || known.deadline.is_some();
    let options = options.interrupt(SIGNALS.interrupt.clone());
    if !known.reports {
        return options;
    }
    options.progress(TICK, |progress| {
        state().progress = Some(progress.clone());
        ControlFlow::Continue(())
    })
}

pub fn was_interrupted() -> bool {
    SIGNALS.interrupt.load(Ordering::Relaxed)
}

/// Does some work, and names it on a terminal if it takes long.
pub fn phase<T>(name: impl Into<String>, work: impl FnOnce() -> T) -> T {
    BYTES_READ.store(0, Ordering::Relaxed);
    state().phase = Some((name.into(), Instant::now()));
    let result = work();
    let mut state = state();
    (state.phase, state.progress) = (None, None);
    state.clear_line();
    result
}

/// Text that runs over a terminal is its own sign of progress.
pub fn writing<T>(output: Option<&Path>, work: impl FnOnce() -> T) -> T {
    if output.is_none() && stdout().is_terminal() { work() } else { phase("writing", work) }
}

impl State {
    fn tick(&mut self) {
        if let Some(signal) = SIGNALS.fatal() {
            self.clear_line();
            die_of(signal);
        }
        if SIGNALS.take_ctrl_c() {
            match self.ctrl_c {
                CtrlC::Kills => {
                    self.clear_line();
                    die_of(SIGINT);
                }
                CtrlC::Asks if self.asked.is_none() => self.asked = Some(Instant::now()),
                CtrlC::Asks | CtrlC::Stops => self.stop(None),
            }
        }
        let is_overdue =
            self.deadline.into_iter().chain(self.asked).any(|due| due.elapsed() > PATIENCE);
        let has_no_pivots =
            self.reports && self.progress.as_ref().is_none_or(|now| now.pivots == 0);
        if is_overdue && self.stand_in.is_some() && (self.ctrl_c != CtrlC::Asks || has_no_pivots) {
            let stand_in = self.stand_in.take();
            self.stop(stand_in);
        }
        self.show();
    }

    fn stop(&mut self, stand_in: Option<Box<dyn FnOnce() + Send>>) -> ! {
        self.clear_line();
        let phase = self.phase.as_ref().map(|(name, _)| format!(" while {name}"));
        tell("note", &format!("stopped{}", phase.unwrap_or_default()));
        stand_in.into_iter().for_each(|write| write());
        temporary::remove_all();
        std::process::exit(Exit::Stopped as i32)
    }

    fn show(&mut self) {
        let Some((name, since)) = &self.phase else { return };
        if since.elapsed() < QUIET || !stderr().is_terminal() {
            return;
        }
        let what = match (&self.progress, BYTES_READ.load(Ordering::Relaxed)) {
            (Some(Progress { stage: Stage::Preparing, .. }), _) | (None, 0) => name.clone(),
            (Some(Progress { stage: Stage::Analysing, share, .. }), _) => {
                format!("{name}, {:.0}%", 100.0 * share.unwrap_or(0.0))
            }
            (Some(Progress { stage, pivots, cost, .. }), _) => {
                let cost = cost.map(|cost| format!(", cost {cost:.6e}")).unwrap_or_default();
                format!("{stage}, {} pivots{cost}", HumanCount(*pivots))
            }
            (None, bytes) => format!("{name}, {}", HumanBytes(bytes)),
        };
        let message = format!("{} s: {what}; Ctrl-C stops", since.elapsed().as_secs());
        self.line.get_or_insert_with(ProgressBar::new_spinner).set_message(message);
    }

    fn clear_line(&mut self) {
        self.line.take().iter().for_each(ProgressBar::finish_and_clear);
    }
}
