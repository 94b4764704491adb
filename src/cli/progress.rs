//! The progress line of a long solve, and Ctrl-C.

use std::io::{IsTerminal, stderr};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use clusterflow::{Options, Progress};
use indicatif::{HumanCount, ProgressBar};

use crate::failure::Exit;

/// A solve that ends sooner shows nothing.
const EVERY: Duration = Duration::from_millis(500);

/// Clears the line when it is dropped.
pub struct Line(Option<ProgressBar>);

/// Has a solve show its progress, if standard error is a terminal.
pub fn show(options: Options) -> (Options, Line) {
    if !stderr().is_terminal() {
        return (options, Line(None));
    }
    let bar = ProgressBar::new_spinner();
    let line = Line(Some(bar.clone()));
    let update = move |Progress { pivots, elapsed, cost, .. }: &Progress| {
        let cost = cost.map(|cost| format!(", cost {cost:.6e}")).unwrap_or_default();
        bar.set_message(format!(
            "{} s, {} pivots{cost}; Ctrl-C stops",
            elapsed.as_secs(),
            HumanCount(*pivots)
        ));
        ControlFlow::Continue(())
    };
    (options.progress(EVERY, update), line)
}

impl Drop for Line {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// A flag that the first Ctrl-C sets. The second ends the process at once.
pub fn stop_on_ctrl_c() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let shared = Arc::clone(&flag);
    // If no handler can be set, Ctrl-C keeps its usual effect.
    let _ = ctrlc::set_handler(move || {
        if shared.swap(true, Ordering::Relaxed) {
            crate::files::abandon_and_exit(Exit::Stopped as i32);
        }
    });
    flag
}
