//! The steps of a solve on a graph.

use super::nearby::Nearby;
use super::simplex::pivots;
use super::way::{Steps, certified};
use crate::model::{Basis, Candidate, Error, Outcome, Posed, Question};
use crate::prove::{Certified, Solution, round};
use crate::reduce::{Reductions, Stack};
use crate::solver::select::{self, Choices, OnGraph};
use crate::solver::{self, Options, Run};

pub fn solve_on_graph(
    problem: Posed,
    reductions: &Reductions,
    run: &mut Run,
) -> Result<Solution, Error> {
    solve_on_graph_and(problem, reductions, run, |_, _| {})
}

/// The same, and shows `keep` the answer before it is rounded.
pub fn solve_on_graph_and(
    problem: Posed,
    reductions: &Reductions,
    run: &mut Run,
    keep: impl FnOnce(&Candidate, &mut Run),
) -> Result<Solution, Error> {
    let options = run.watch.options;
    run.watch.maximizes.set(problem.question.maximizes());
    let steps = &mut GraphSteps::new(problem, reductions, options);
    match certified(problem, steps, run) {
        Ok(certified) => {
            keep(certified.answer(), run);
            Ok(certified.into_solution(run))
        }
        Err(Error::Stopped) => Ok(Solution::stopped(steps.basis(), run)),
        Err(error) => Err(error),
    }
}

/// The answer before it is rounded, with no limit on time.
pub fn certified_on_graph<'a>(
    problem: Posed<'a>,
    options: &Options,
) -> Result<Certified<Posed<'a>>, Error> {
    let reductions = &Reductions::of(problem)?;
    certified(problem, &mut GraphSteps::new(problem, reductions, options), &mut Run::start(options))
}

pub struct GraphSteps<'a> {
    problem: Posed<'a>,
    reductions: &'a Reductions,
    options: &'a Options,
    stack: Stack,
    /// Until it has made its one proposal.
    method: Option<OnGraph>,
    /// The last that was found, for the next method to go on from.
    found: Option<Candidate>,
}

impl<'p> Steps<Posed<'p>> for GraphSteps<'_> {
    type Method = OnGraph;

    fn select(&self, run: &Run) -> Choices<OnGraph> {
        select::on_graph(self.problem, run)
    }

    fn reduce(&mut self, method: OnGraph) {
        (self.stack, self.method) = (Stack::default(), Some(method));
        match method {
            OnGraph::Labels | OnGraph::Pseudoflow => self.reductions.push_widening(&mut self.stack),
            _ => self.reductions.push_all(self.problem, &mut self.stack),
        }
    }

    fn guess_and_pivot(&mut self, run: &mut Run) -> Result<Option<Candidate>, Error> {
        match self.method.take() {
            Some(OnGraph::Labels | OnGraph::Pseudoflow) => self.with_no_pivot(run),
            Some(OnGraph::Floats) => self.in_floats(run),
            Some(OnGraph::SecondFloat) => Ok(self.with_second_float()),
            Some(OnGraph::Simplex) => self.by_simplex(run).map(Some),
            None => Ok(None),
        }
    }

    fn undo(&mut self, mut candidate: Candidate, run: &Run) -> Result<Option<Candidate>, Error> {
        self.stack.undo(self.problem, &mut candidate);
        if let Some(spoil) = self.options.hooks.spoiler(run.tally.refusals) {
            spoil(&mut candidate.outcome, &mut candidate.detail);
        }
        Ok(Some(candidate))
    }

    fn take_back(&mut self, refused: Candidate) {
        self.found.get_or_insert(Candidate { is_approximate: true, ..refused });
    }
}

impl<'a> GraphSteps<'a> {
    pub fn new(
        problem: Posed<'a>,
        reductions: &'a Reductions,
        options: &'a Options,
    ) -> GraphSteps<'a> {
        GraphSteps {
            problem,
            reductions,
            options,
            stack: Stack::default(),
            method: None,
            found: None,
        }
    }

    /// The one to go on from, after a stop.
    pub fn basis(&self) -> Option<&Basis> {
        self.found
            .as_ref()
            .and_then(|found| found.outcome.basis())
            .or(self.options.warm_start.as_ref())
    }

    /// The simplex alone, for a network that stands for another problem and is proved as that.
    pub fn unproved(&mut self, run: &mut Run) -> Result<Candidate, Error> {
        self.reductions.push_all(self.problem, &mut self.stack);
        let mut candidate = self.by_simplex(run)?;
        self.stack.undo(self.problem, &mut candidate);
        Ok(candidate)
    }

    /// Shortest paths and a maximum flow have guesses that need no reduction to a flow, though their basis is one of that.
    fn with_no_pivot(&mut self, run: &mut Run) -> Result<Option<Candidate>, Error> {
        let Posed { graph, question, .. } = self.stack.reduced(self.problem);
        let may_round = select::rounds_capacities(self.problem, self.options);
        run.monitored(self.options, |monitor| match question {
            Question::ShortestPaths { sources } => {
                solver::paths_from(graph, sources[0].index(), monitor)
            }
            Question::MaxFlow { sources, sinks } => {
                let terminals = [sources[0], sinks[0]].map(|node| node.index() as u32);
                solver::flow_between(graph, terminals, may_round, monitor)
            }
            _ => Ok(None),
        })
    }

    /// If floats reach no optimum, the pivots go on exactly, and what they find is kept for the simplex.
    fn in_floats(&mut self, run: &mut Run) -> Result<Option<Candidate>, Error> {
        let network = self.stack.reduced(self.problem).graph;
        let found = self
            .found
            .insert(run.monitored(self.options, |monitor| solver::in_floats(network, monitor))?);
        let mut candidate = found.is_approximate.then(|| found.clone());
        // What is proved is what the user reads.
        if let Some((notation, candidate)) = self.options.notation().zip(candidate.as_mut()) {
            round(candidate, network, notation);
        }
        Ok(candidate)
    }

    fn with_second_float(&mut self) -> Option<Candidate> {
        let found = self.found.as_mut().filter(|found| found.is_approximate)?;
        solver::add_second_float(self.stack.reduced(self.problem).graph, &mut found.outcome)
            .then(|| found.clone())
    }

    fn by_simplex(&mut self, run: &mut Run) -> Result<Candidate, Error> {
        let GraphSteps { problem, reductions, options, .. } = *self;
        if options.tolerance > 0.0 {
            self.stack = Nearby::solve(problem, reductions, options, &mut self.found, run)?;
        } else {
            pivots(reductions.as_flow(problem), options, &mut self.found, run)?;
        }
        self.found
            .take_if(|found| !matches!(found.outcome, Outcome::Stopped(_)))
            .ok_or(Error::Stopped)
    }
}
