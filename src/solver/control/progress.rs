//! What long work tells of itself.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

/// What is being done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Reading a file.
    Reading,
    /// Scaling the numbers, and finding a first basis.
    Preparing,
    /// Pivoting.
    Pivoting,
    /// With gains: working out the exact flow of the basis that floating point found, and mending it.
    Finishing,
    /// Checking the certificate.
    Checking,
    /// After a solve: working out its sensitivity, its paths or its shortages.
    Analysing,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Stage::Reading => "reading",
            Stage::Preparing => "preparing",
            Stage::Pivoting => "pivoting",
            Stage::Finishing => "finishing exactly",
            Stage::Checking => "checking",
            Stage::Analysing => "analysing",
        })
    }
}

/// How far a solve has got.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub stage: Stage,
    /// The pivots so far.
    pub pivots: u64,
    /// The time so far.
    pub elapsed: Duration,
    /// About the cost of the current basis. Under a primal rule it falls to the optimum, and includes
    /// a high price for flow that has no route yet; under `dual` it rises. `dual-scaling` has none.
    pub cost: Option<f64>,
    /// The share of the stage that is done, where that is known.
    pub share: Option<f64>,
}

#[derive(Clone)]
pub struct Reporter {
    pub every: Duration,
    pub callback: Arc<Callback>,
}

type Callback = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

impl fmt::Debug for Reporter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "every {:?}", self.every)
    }
}
