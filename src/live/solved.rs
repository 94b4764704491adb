//! What a live solver gives back.

use std::borrow::Cow;
use std::sync::Arc as Counted;
use std::time::Duration;

use super::edited::Edited;
use super::kept::Optimum;
use crate::model::{
    ArcId, Basis, Candidate, Column, Detail, Error, Network, NodeId, Notation, Number, Optimal,
    Outcome, Values, arcs_leaving,
};
use crate::prove::{Solution, round};
use crate::solver::Run;

/// The answer of a [`Solver`](crate::Solver), which no later edit changes.
///
/// One that was repaired shares its numbers with the solver, and makes a list only when that is asked for.
#[derive(Clone, Debug)]
pub struct Solved {
    problem: Edited,
    answer: Answer,
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub work: crate::solver::Work,
}

#[derive(Clone, Debug)]
enum Answer {
    Whole(Counted<Solution>),
    Repaired(Repaired),
}

#[derive(Clone, Debug)]
pub(super) struct Repaired {
    pub optimum: Counted<dyn Optimum>,
    pub has_cut: bool,
    /// These are of the last whole solve.
    pub basis: Counted<Basis>,
    pub moved: f64,
    pub tolerance: Option<f64>,
    pub notation: Option<Notation>,
    pub solve_time: Duration,
}

impl Solved {
    pub(super) fn whole(problem: Edited, solution: Solution, run: &Run) -> Solved {
        Solved::new(problem, Answer::Whole(Counted::new(solution)), run)
    }

    pub(super) fn repaired(problem: Edited, repaired: Repaired, run: &Run) -> Solved {
        Solved::new(problem, Answer::Repaired(repaired), run)
    }

    fn new(problem: Edited, answer: Answer, _run: &Run) -> Solved {
        Solved {
            problem,
            answer,
            #[cfg(feature = "unstable-internals")]
            work: _run.tally.work,
        }
    }

    /// As in [`Outcome::status`].
    pub fn status(&self) -> &'static str {
        self.solution().map_or("optimal", |solution| solution.outcome.status())
    }

    /// That of an optimum.
    pub fn objective(&self) -> Option<Number> {
        match &self.answer {
            Answer::Whole(solution) => solution.outcome.objective().cloned(),
            Answer::Repaired(found) => Some(found.rounded(found.optimum.objective())),
        }
    }

    /// The flow of an optimum.
    ///
    /// # Errors
    /// If there is not enough memory.
    pub fn flow(&self) -> Result<Option<Values<ArcId>>, Error> {
        let outcome = match &self.answer {
            Answer::Whole(solution) => Cow::Borrowed(&solution.outcome),
            Answer::Repaired(found) => {
                Cow::Owned(self.optimal(found, Column::default(), Basis::blank())?)
            }
        };
        Ok(if let Outcome::Optimal(best) = outcome.into_owned() { Some(best.flow) } else { None })
    }

    /// Of a maximum flow: the nodes on the source's side of some minimum cut.
    pub fn source_side(&self) -> Option<Vec<NodeId>> {
        match &self.answer {
            Answer::Repaired(found) => found.has_cut.then(|| found.optimum.nodes_at_zero()),
            Answer::Whole(solution) => match &solution.detail {
                Detail::MinimumCut { source_side, .. } => Some(source_side.clone()),
                _ => None,
            },
        }
    }

    /// All the evidence. The basis of an optimum that was repaired is that of the last whole solve, which is still a place to start from.
    ///
    /// # Errors
    /// If there is not enough memory.
    pub fn outcome(&self) -> Result<Outcome, Error> {
        match &self.answer {
            Answer::Whole(solution) => Ok(solution.outcome.clone()),
            Answer::Repaired(found) => {
                self.optimal(found, found.optimum.potentials(), Basis::clone(&found.basis))
            }
        }
    }

    /// As in a [`Solution`].
    ///
    /// # Errors
    /// If there is not enough memory.
    pub fn detail(&self) -> Result<Detail, Error> {
        let found = match &self.answer {
            Answer::Whole(solution) => return Ok(solution.detail.clone()),
            Answer::Repaired(found) => found,
        };
        let Some(source_side) = self.source_side() else {
            let shipped = found.optimum.shipped().map(|total| found.rounded(total));
            return Ok(shipped.map_or(Detail::None, Detail::Shipped));
        };
        let network = self.network()?;
        let arcs = arcs_leaving(&network, &network.node_set(&source_side));
        Ok(Detail::MinimumCut { source_side, arcs })
    }

    /// The network as it stood.
    ///
    /// # Errors
    /// If there is not enough memory.
    pub fn network(&self) -> Result<Counted<Network>, Error> {
        self.problem.network()
    }

    /// That of a whole solve; `None` if the answer was repaired, which only an optimum is.
    pub fn solution(&self) -> Option<&Solution> {
        if let Answer::Whole(solution) = &self.answer { Some(solution) } else { None }
    }

    /// As in a [`Solution`].
    pub fn tolerance(&self) -> Option<f64> {
        self.either(|solution| solution.tolerance, |found| found.tolerance)
    }

    /// As in a [`Solution`].
    pub fn moved(&self) -> f64 {
        self.either(|solution| solution.moved, |found| found.moved)
    }

    /// As in a [`Solution`].
    pub fn solve_time(&self) -> Duration {
        self.either(|solution| solution.solve_time, |found| found.solve_time)
    }

    fn either<T>(&self, whole: fn(&Solution) -> T, repaired: fn(&Repaired) -> T) -> T {
        match &self.answer {
            Answer::Whole(solution) => whole(solution),
            Answer::Repaired(found) => repaired(found),
        }
    }

    fn optimal(
        &self,
        found: &Repaired,
        potentials: Column,
        basis: Basis,
    ) -> Result<Outcome, Error> {
        let (flow, potentials) =
            (Values::from_column(found.optimum.flow()), Values::from_column(potentials));
        let best = Optimal { objective: found.optimum.objective(), flow, potentials, basis };
        let mut answer = Candidate::from(Outcome::Optimal(best));
        if let Some(notation) = found.notation {
            round(&mut answer, &*self.network()?, notation);
        }
        Ok(answer.outcome)
    }
}

impl Repaired {
    fn rounded(&self, number: Number) -> Number {
        self.notation.map_or_else(|| number.clone(), |notation| notation.nearest(&number))
    }
}
