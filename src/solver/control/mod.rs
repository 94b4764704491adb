//! What the caller asks for, and hears back: options, limits, progress and counts.

mod guess;
mod monitor;
mod options;
mod progress;
mod solution;
mod watch;

pub use guess::Guess;
pub use monitor::{Monitor, Move, Observer, Pivot, Units};
pub use options::{Options, Rule, Vectors, exact_tolerance};
pub use progress::{Progress, Stage};
pub use solution::Solution;
pub use watch::Watch;
