//! Runs long work on a thread of its own, while the caller's thread lets go of Python's lock and listens
//! for Ctrl-C. So Ctrl-C is heard even in a step that the library cannot cut short.
//!
//! Under a cap on memory the work stays on the caller's thread, since a new one would need a stack and a heap of its own.

use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use clusterflow::{Options, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::bar::Bar;
use crate::reserve;

const BEAT: Duration = Duration::from_millis(100);

/// Work that has not ended this long after an interrupt is left to end by itself.
const PATIENCE: Duration = Duration::from_millis(400);

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

pub fn run<T: Send + 'static>(
    py: Python,
    options: Options,
    shows_progress: bool,
    work: impl FnOnce(&Options) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    if !shows_progress && reserve::is_capped() {
        return run_here(py, options, work);
    }
    supervise(py, options, shows_progress, |thread, options, sender| {
        thread.spawn(move || drop(sender.send(work(&options)))).map(drop)
    })
}

/// The same for work that borrows, and so is always waited for.
pub fn run_borrowing<T: Send>(
    py: Python,
    options: Options,
    shows_progress: bool,
    work: impl FnOnce(&Options) -> PyResult<T> + Send,
) -> PyResult<T> {
    if !shows_progress && reserve::is_capped() {
        return run_here(py, options, work);
    }
    thread::scope(|scope| {
        supervise(py, options, shows_progress, |thread, options, sender| {
            thread.spawn_scoped(scope, move || drop(sender.send(work(&options)))).map(drop)
        })
    })
}

/// The same on this thread, which listens whenever the library reports. It starts no other, and shows no progress.
pub fn run_here<T: Send>(
    py: Python,
    options: Options,
    work: impl FnOnce(&Options) -> PyResult<T> + Send,
) -> PyResult<T> {
    reserve::ensure()?;
    let raised = Arc::new(OnceLock::new());
    let kept = Arc::clone(&raised);
    let listen = move |_: &Progress| match Python::attach(|py| py.check_signals()) {
        Ok(()) => ControlFlow::Continue(()),
        Err(error) => {
            _ = kept.set(error);
            ControlFlow::Break(())
        }
    };
    let options = options.threads(1).progress(BEAT, listen);
    let done = py.detach(|| work(&options));
    raised.get().map_or(done, |error| Err(error.clone_ref(py)))
}

fn supervise<T: Send>(
    py: Python,
    options: Options,
    shows_progress: bool,
    spawn: impl FnOnce(thread::Builder, Options, Sender<PyResult<T>>) -> io::Result<()>,
) -> PyResult<T> {
    let (stop, bar) = (Arc::new(AtomicBool::new(false)), shows_progress.then(Bar::new));
    let options = bar
        .iter()
        .fold(options.interrupt(Arc::clone(&stop)), |options, bar| bar.follow(options, BEAT));
    let (sender, mut receiver) = mpsc::channel();
    spawn(thread::Builder::new().stack_size(STACK_BYTES), options, sender)?;

    let done = attend(py, &mut receiver, bar.as_ref());
    if done.is_err() {
        stop.store(true, Ordering::Relaxed);
        drop(wait(py, &mut receiver, PATIENCE));
    }
    let finished = bar.map_or(Ok(()), |bar| bar.finish(py));
    done.and_then(|result| finished.and(result))
}

fn attend<T: Send>(py: Python, receiver: &mut Receiver<T>, bar: Option<&Bar>) -> PyResult<T> {
    loop {
        bar.map_or(Ok(()), |bar| bar.show(py))?;
        match wait(py, receiver, BEAT) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "the solve ended with no answer; this is a defect in clusterflow",
                ));
            }
        }
    }
}

fn wait<T: Send>(
    py: Python,
    receiver: &mut Receiver<T>,
    longest: Duration,
) -> Result<T, RecvTimeoutError> {
    py.detach(move || receiver.recv_timeout(longest))
}
