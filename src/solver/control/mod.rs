//! What the caller asks for, and hears back: options, limits, progress and counts.

pub mod film;
mod guess;
mod hooks;
mod monitor;
mod options;
mod progress;
mod rule;
mod run;
mod tolerance;
mod watch;

pub use guess::Guess;
#[cfg(any(test, feature = "unstable-internals"))]
pub use hooks::Hooks;
#[cfg(feature = "unstable-internals")]
pub use monitor::Work;
pub use monitor::{Monitor, Move, Pivot, Units};
pub use options::{Moves, Options, Vectors};
pub use progress::{Progress, Stage};
pub use rule::Rule;
pub use run::Run;
pub use watch::Watch;
