//! Runs a solver on one case after another, until it fails.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::case::Case;
use super::reply::{Flaw, Kind, Reply};
use super::shrink::smaller;
use super::sketch::Sketch;
use crate::formats::Asked;
use crate::generate::Family;
use crate::model::Error;
use crate::solver::Options;

/// The cases have from 2 to so many nodes.
const MOST_NODES: usize = 12;

/// The shrinking ends after so many runs of the solver, or once it has run out of time in so many.
const MOST_RUNS: usize = 3000;
const MOST_TIME_OUTS: usize = 3;

/// Which problems a solver is tested on.
#[derive(Clone, Debug)]
#[must_use]
pub struct Trial {
    asked: Asked,
    cases: usize,
    seed: u64,
    tolerance: f64,
    is_portable: bool,
}

/// A problem that a solver gets wrong. It displays as a DIMACS file, with the explanation in comments.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// No step that was tried makes it smaller and keeps the failure.
    pub case: Case,
    /// What is wrong with the solver's reply to that.
    pub explanation: String,
    /// The family that it was shrunk from.
    pub family: Family,
    /// How many cases had passed before.
    pub passed: usize,
}

type Solve<'a> = &'a mut dyn FnMut(&Case) -> Result<Reply, Error>;

impl Default for Trial {
    fn default() -> Trial {
        Trial { asked: Asked::MinCost, cases: 300, seed: 1, tolerance: 0.0, is_portable: true }
    }
}

impl Trial {
    /// 300 portable minimum cost flows, from seed 1, whose answers must be exact.
    pub fn new() -> Trial {
        Trial::default()
    }

    /// The kind of problem.
    pub fn problem(self, asked: Asked) -> Trial {
        Trial { asked, ..self }
    }

    /// The number of problems.
    pub fn cases(self, cases: usize) -> Trial {
        Trial { cases, ..self }
    }

    /// Equal seeds give equal problems.
    pub fn seed(self, seed: u64) -> Trial {
        Trial { seed, ..self }
    }

    /// Accepts an answer that is right within this [tolerance](Options::tolerance).
    pub fn tolerance(self, tolerance: f64) -> Trial {
        Trial { tolerance, ..self }
    }

    /// Whether to keep to [portable](crate::generate::Recipe::portable) problems. Those have no negative length either.
    pub fn portable(self, is_portable: bool) -> Trial {
        Trial { is_portable, ..self }
    }

    /// The solver's first fault, shrunk; `None` if it has none. A panic of the solver is a fault too.
    ///
    /// # Errors
    /// If the solver returns one, or the tolerance is out of range.
    pub fn run(
        &self,
        mut solver: impl FnMut(&Case) -> Result<Reply, Error>,
    ) -> Result<Option<Fault>, Error> {
        Options::new().tolerance(self.tolerance).validate()?;
        let suits = |family: &Family| {
            family.is_awkward() && (!self.is_portable || family.unportable_trait().is_none())
        };
        let families: Vec<Family> = Family::ALL.iter().copied().filter(suits).collect();
        for passed in 0..self.cases {
            let family = families[passed % families.len()];
            let nodes = 2 + passed % (MOST_NODES - 1);
            let seed = self.seed.rotate_left(32).wrapping_add(passed as u64);
            let sketch = Sketch::generated(self.asked, (family, nodes, seed), self.is_portable)?;
            let case = Case::of(sketch)?;
            if let Some(flaw) = self.flaw(&case, &mut solver)? {
                let (case, Flaw { explanation, .. }) = self.shrunk(case, flaw, &mut solver)?;
                return Ok(Some(Fault { case, explanation, family, passed }));
            }
        }
        Ok(None)
    }

    /// The same for a test.
    ///
    /// # Panics
    /// If there is a fault, with that as the message.
    #[track_caller]
    pub fn assert_passes(&self, mut solver: impl FnMut(&Case) -> Reply) {
        match self.run(|case| Ok(solver(case))) {
            Ok(None) => {}
            Ok(Some(fault)) => panic!("the solver fails on this problem:\n{fault}"),
            Err(error) => panic!("the solver cannot be tested: {error}"),
        }
    }

    fn flaw(&self, case: &Case, solver: Solve) -> Result<Option<Flaw>, Error> {
        let reply = catch_unwind(AssertUnwindSafe(|| solver(case))).unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str);
            let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            Ok(Reply::Crashed(format!("it panicked: {message}")))
        });
        reply?.flaw(case, self.tolerance)
    }

    /// The status of the problem and the kind of the failure stay, so that one fault does not turn into another.
    fn shrunk(&self, mut case: Case, mut flaw: Flaw, solver: Solve) -> Result<(Case, Flaw), Error> {
        let (mut steps, mut next) = (smaller(&case, self.is_portable), 0);
        let (mut untried, mut runs, mut time_outs) = (steps.len(), 0, 0);
        while untried > 0 && runs < MOST_RUNS && time_outs < MOST_TIME_OUTS {
            let other = Case::of(steps[next % steps.len()].clone())?;
            let mut found = None;
            if other.outcome.status() == case.outcome.status() {
                (found, runs) = (self.flaw(&other, solver)?, runs + 1);
            }
            time_outs += usize::from(found.as_ref().is_some_and(|it| it.kind == Kind::TimedOut));
            if let Some(found) = found.filter(|found| found.kind == flaw.kind) {
                // The steps before this one have just failed, so they come last.
                next %= steps.len();
                (steps, case, flaw) = (smaller(&other, self.is_portable), other, found);
                next = if next < steps.len() { next } else { 0 };
                untried = steps.len();
            } else {
                (next, untried) = (next + 1, untried - 1);
            }
        }
        Ok((case, flaw))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.explanation.lines().try_for_each(|line| writeln!(f, "c {line}"))?;
        f.write_str(self.case.text())
    }
}
