//! The reductions that have been applied, to be undone in the opposite order.

use std::sync::Arc;

use crate::model::{Candidate, Moved, Posed};

pub trait Reduction {
    /// The problem that it has made of the one `before`.
    fn reduced<'a>(&'a self, before: Posed<'a>) -> Posed<'a>;

    /// Turns a candidate for that problem into one for the problem `before`. Its basis stays as it is.
    fn undo(&self, before: Posed, candidate: &mut Candidate);
}

#[derive(Default)]
pub struct Stack(Vec<Arc<dyn Reduction>>);

impl Stack {
    /// One that begins with the numbers that have moved, if any have.
    pub fn after(moved: Option<Arc<Moved>>) -> Stack {
        let mut stack = Stack::default();
        moved.into_iter().for_each(|moved| stack.push(Arc::new(moved)));
        stack
    }

    pub fn push(&mut self, reduction: Arc<dyn Reduction>) {
        self.0.push(reduction);
    }

    /// What is left of the `problem`.
    pub fn reduced<'a>(&'a self, problem: Posed<'a>) -> Posed<'a> {
        reduced(&self.0, problem)
    }

    pub fn undo(&self, problem: Posed, candidate: &mut Candidate) {
        for (depth, reduction) in self.0.iter().enumerate().rev() {
            reduction.undo(reduced(&self.0[..depth], problem), candidate);
        }
    }
}

fn reduced<'a>(applied: &'a [Arc<dyn Reduction>], problem: Posed<'a>) -> Posed<'a> {
    applied.iter().fold(problem, |before, reduction| reduction.reduced(before))
}

/// A move cannot be taken back. The candidate owns up to it, and the proof measures it.
impl Reduction for Arc<Moved> {
    fn reduced<'a>(&'a self, before: Posed<'a>) -> Posed<'a> {
        self.posed(before)
    }

    fn undo(&self, _: Posed, candidate: &mut Candidate) {
        candidate.moved = Some(Arc::clone(self));
    }
}
