//! Reduce, guess and pivot, undo, prove.

use crate::model::Error;
use crate::prove::{Certified, Provable, Refused, prove};
use crate::solver::Run;
use crate::solver::select::Choices;

/// The steps of a solve, on a graph or on a matrix. None of them is trusted.
pub trait Steps<P: Provable> {
    type Method;

    /// The methods to try, in order.
    fn select(&self, run: &Run) -> Choices<Self::Method>;
    /// Applies the reductions that a method needs.
    fn reduce(&mut self, method: Self::Method);
    /// The method's next candidate, which mends any that was refused; `None` if it declines, or has no better one.
    fn guess_and_pivot(&mut self, run: &mut Run) -> Result<Option<P::Candidate>, Error>;
    /// Puts it in terms of the problem as it was posed; `None` if that shows the method to be of no use.
    fn undo(&mut self, candidate: P::Candidate, run: &Run) -> Result<Option<P::Candidate>, Error>;
    /// Hears of a pair that the proof doubts. The lesser key is the more pressing.
    fn doubt(&mut self, _pair: [usize; 2], _key: f64) {}
    fn take_back(&mut self, refused: P::Candidate);
}

/// [`Error::Stopped`] if time runs out. The `steps` then know where to go on from.
pub fn certified<P: Provable>(
    problem: P,
    steps: &mut impl Steps<P>,
    run: &mut Run,
) -> Result<Certified<P>, Error> {
    let mut last_violation = None;
    for method in steps.select(run) {
        steps.reduce(method.chosen);
        while let Some(candidate) = steps.guess_and_pivot(run)? {
            run.tally.explain(method.reason);
            let Some(candidate) = steps.undo(candidate, run)? else { break };
            match prove(problem, candidate, &run.watch, &mut |pair, key| steps.doubt(pair, key)) {
                Ok(certified) => return Ok(certified),
                Err(Refused { candidate, violation }) => {
                    steps.take_back(candidate);
                    run.watch.poll()?;
                    run.tally.refusals += 1;
                    last_violation = Some(violation);
                }
            }
        }
    }
    Err(Error::Check(last_violation.expect("the last method never declines")))
}
