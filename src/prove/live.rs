//! The proof of an answer after a few edits. The checker has both the problem and the candidate, in its ledger.

use std::cell::RefCell;

use clusterflow_invariants::live::{Checker, Count, Proved};
use clusterflow_invariants::matrix::Doubts;

use super::certified::{Provable, Verdict};
use crate::solver::Watch;

impl<N: Count> Provable for &RefCell<&mut Checker<N>> {
    type Candidate = ();
    type Findings = Proved<N>;

    fn check(self, (): &(), _: &Watch, _: Doubts) -> Verdict<Self> {
        Ok(self.borrow_mut().prove()?)
    }
}
