//! The one way to a certified answer.

use clusterflow_invariants::Violation;
use clusterflow_invariants::matrix::Doubts;

use crate::solver::{Stage, Watch};

pub type Verdict<P> = Result<<P as Provable>::Findings, Violation>;

/// A problem as it was posed.
pub trait Provable: Copy {
    type Candidate;
    /// What the check has worked out on its way.
    type Findings;

    /// The tolerance is that of the watch's options, which are the caller's own.
    fn check(self, found: &Self::Candidate, watch: &Watch, doubts: Doubts) -> Verdict<Self>;
}

/// An answer that has been proved, and not yet rounded. It cannot be changed.
pub struct Certified<P: Provable> {
    problem: P,
    answer: P::Candidate,
    findings: P::Findings,
}

/// Try again. It is a defect only if no method is left.
pub struct Refused<P: Provable> {
    pub candidate: P::Candidate,
    pub violation: Violation,
}

/// On a matrix, a refusal names the pairs that it `doubts`. A check that runs out of time refuses too.
pub fn prove<P: Provable>(
    problem: P,
    candidate: P::Candidate,
    watch: &Watch,
    doubts: Doubts,
) -> Result<Certified<P>, Refused<P>> {
    watch.stage.set(Stage::Checking);
    match problem.check(&candidate, watch, doubts) {
        Ok(findings) => Ok(Certified { problem, answer: candidate, findings }),
        Err(violation) => Err(Refused { candidate, violation }),
    }
}

impl<P: Provable> Certified<P> {
    pub fn answer(&self) -> &P::Candidate {
        &self.answer
    }

    pub fn into_parts(self) -> (P, P::Candidate, P::Findings) {
        (self.problem, self.answer, self.findings)
    }
}
