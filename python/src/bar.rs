//! A progress bar on `sys.stderr`, which a notebook shows too. No solve knows its length, so the bar sweeps.

use std::io;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use clusterflow::Options;
use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle, TermLike};
use pyo3::prelude::*;

const SWEEP: [&str; 9] =
    ["==    ", " ==   ", "  ==  ", "   == ", "    ==", "   == ", "  ==  ", " ==   ", "======"];

pub struct Bar {
    bar: ProgressBar,
    line: Line,
}

impl Bar {
    pub fn new() -> Bar {
        let style =
            ProgressStyle::with_template("[{spinner}] {elapsed} {msg}").expect("it is well formed");
        let line = Line::default();
        let bar = ProgressBar::with_draw_target(
            None,
            ProgressDrawTarget::term_like(Box::new(line.clone())),
        );
        Bar { bar: bar.with_style(style.tick_strings(&SWEEP)).with_message("preparing"), line }
    }

    /// The options, with their progress told to this bar.
    pub fn follow(&self, options: Options, every: Duration) -> Options {
        let bar = self.bar.clone();
        options.progress(every, move |progress| {
            let cost = progress.cost.map(|cost| format!(", cost {cost:.6e}")).unwrap_or_default();
            let done = match progress.share {
                Some(share) => format!("{:.0}%", 100.0 * share),
                None => format!("{} pivots{cost}", HumanCount(progress.pivots)),
            };
            bar.set_message(format!("{}: {done}", progress.stage));
            ControlFlow::Continue(())
        })
    }

    pub fn show(&self, py: Python) -> PyResult<()> {
        self.bar.tick();
        self.write(py, "")
    }

    pub fn finish(self, py: Python) -> PyResult<()> {
        self.bar.finish_with_message("ended");
        self.write(py, "\n")
    }

    fn write(&self, py: Python, end: &str) -> PyResult<()> {
        let (stderr, text) =
            (py.import("sys")?.getattr("stderr")?, format!("\r{}{end}", self.line.text()));
        if !stderr.is_none() {
            stderr.call_method1("write", (text,))?;
            stderr.call_method0("flush")?;
        }
        Ok(())
    }
}

/// A terminal of one line, which any thread may draw on.
#[derive(Clone, Debug, Default)]
struct Line(Arc<Mutex<[String; 2]>>);

impl Line {
    /// What has been drawn, and what is being drawn.
    fn both(&self) -> MutexGuard<'_, [String; 2]> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn text(&self) -> String {
        let [drawn, _] = &*self.both();
        drawn.clone()
    }
}

impl TermLike for Line {
    fn width(&self) -> u16 {
        72
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        let [_, draft] = &mut *self.both();
        draft.push_str(text);
        Ok(())
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.write_str(text)
    }

    fn flush(&self) -> io::Result<()> {
        let [drawn, draft] = &mut *self.both();
        *drawn = std::mem::take(draft);
        Ok(())
    }

    fn clear_line(&self) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_up(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_down(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_right(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_left(&self, _: usize) -> io::Result<()> {
        Ok(())
    }
}
