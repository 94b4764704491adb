//! The exact solve of a problem in floats, with the moves that its own rounding calls for.

use std::borrow::Cow;
use std::sync::Arc;

use clusterflow_invariants::moves::Step;

use super::simplex::pivots;
use crate::model::{
    Candidate, Error, Goal, Leeway, Moved, Network, NodeId, Outcome, Posed, Question, Supplies,
};
use crate::reduce::moves::feasibility::{Movable, are_negligible};
use crate::reduce::moves::negative_cycles::Costs;
use crate::reduce::moves::{circling, dust, small_potentials, totals};
use crate::reduce::{AsFlow, Reductions, Stack};
use crate::solver::{Options, Run};

/// Cycles that flow can go round both ways may keep undoing each other's moves. Each round's answer is an optimum.
const MOST_ROUNDS: usize = 32;

pub struct Nearby<'a> {
    problem: Posed<'a>,
    reductions: &'a Reductions,
    /// Moves are found on its graph, which is the wider one.
    given: AsFlow<'a>,
    options: &'a Options,
    leeway: Leeway,
    /// Once a number has moved: the problem as it then stands, and its reductions.
    moved: Option<(Arc<Moved>, Reductions)>,
    /// The cycles that costs have moved on.
    cycles: Vec<Vec<Step>>,
}

/// The outcome so far, in terms of the minimum cost flow problem.
type Found = Option<Candidate>;

impl<'a> Nearby<'a> {
    /// Makes `found` exact, as [`pivots`] does. Returns the reductions that lead to the problem which it answers.
    pub fn solve(
        problem: Posed<'a>,
        reductions: &'a Reductions,
        options: &'a Options,
        found: &mut Found,
        run: &mut Run,
    ) -> Result<Stack, Error> {
        let (given, leeway) = (reductions.as_flow(problem), options.leeway());
        let mut nearby =
            Nearby { problem, reductions, given, options, leeway, moved: None, cycles: Vec::new() };
        let Posed { graph, question, .. } = given.posed;
        let (is_flow, has_gains) =
            (matches!(problem.question, Question::Flow(..)), graph.has_gains());

        if matches!(question, Question::Flow(Supplies::Exact, _))
            && !has_gains
            && let Some(balanced) = totals::balanced_network(graph, &leeway, &run.watch)?
        {
            nearby.move_to(balanced)?;
        }
        pivots(nearby.current(), options, found, run)?;
        if is_flow {
            nearby.make_feasible(found, run)?;
        }
        if (is_flow && !has_gains) || matches!(question, Question::ShortestPaths { .. }) {
            nearby.mend_cycles(found, run)?;
        }
        if is_flow && !has_gains {
            nearby.empty_dust(found, run)?;
        }
        nearby.make_fit_for_rounding(found, run)?;
        Ok(nearby.stack())
    }

    fn current(&self) -> AsFlow<'_> {
        match &self.moved {
            Some((moved, reductions)) => reductions.as_flow(moved.posed(self.problem)),
            None => self.given,
        }
    }

    fn stack(&self) -> Stack {
        let mut stack = Stack::after(self.moved.as_ref().map(|(moved, _)| Arc::clone(moved)));
        match &self.moved {
            Some((moved, reductions)) => reductions.push_all(moved.posed(self.problem), &mut stack),
            None => self.reductions.push_all(self.problem, &mut stack),
        }
        stack
    }

    /// `graph` is the wider one, with other numbers.
    fn move_to(&mut self, graph: Network) -> Result<(), Error> {
        let mut moved = Moved {
            graph,
            node_capacities: Vec::new(),
            own_demands: Vec::new(),
            cycles: self.cycles.clone(),
        };
        if let Some(widening) = self.reductions.widening() {
            moved = widening.moved_back(self.problem.graph, moved);
        }
        let reductions = Reductions::of(moved.posed(self.problem))?;
        self.moved = Some((Arc::new(moved), reductions));
        Ok(())
    }

    fn make_feasible(&mut self, found: &mut Found, run: &mut Run) -> Result<(), Error> {
        let Some(Candidate { outcome: Outcome::Infeasible(cut), .. }) = found else {
            return Ok(());
        };
        let (graph, network) = (self.given.posed.graph, self.given.network);
        // A node that need not ship or receive everything gains nothing by having less.
        let is_served = graph.node_set(self.given.served);
        let ways =
            &|node: NodeId| match (is_served[node.index()], graph.supply.at(node.index()) > 0) {
                (true, is_source) => [!is_source, is_source],
                (false, _) => [true; 2],
            };
        let multipliers = self.given.with_hub_at_zero(&cut.multipliers);
        let movable = Movable { network, graph, leeway: self.leeway, ways };
        match movable.least_moves(Some(&multipliers), &run.watch)? {
            Ok(moves) => {
                let moved = moves.applied_to(graph)?;
                if are_negligible(graph, &moved) {
                    self.move_to(moved)?;
                    *found = None;
                    pivots(self.current(), self.options, found, run)?;
                }
            }
            Err(too_narrow) => (self.moved, *cut) = (None, too_narrow),
        }
        Ok(())
    }

    fn mend_cycles(&mut self, found: &mut Found, run: &mut Run) -> Result<(), Error> {
        let (graph, leeway) = (self.given.posed.graph, &self.leeway.clone());
        if graph.cost.iter().all(|cost| leeway.of_cost(&cost) == 0.0) {
            return Ok(());
        }
        // The cycles that pay are negative in the costs to minimize.
        let (goal, mut minimized) = (self.problem.question.goal(), Cow::Borrowed(graph));
        if goal == Goal::Greatest {
            graph.ensure_room_for_copy()?;
            minimized.to_mut().cost = goal.all_signed(&graph.cost);
        }
        let (mut costs, mut round) = (Costs::of(&minimized), 0);
        while let Some(candidate) = found {
            let current = self.current();
            match &mut candidate.outcome {
                Outcome::Unbounded(unbounded) => {
                    if let Some(ray) =
                        costs.mend_unlimited(current.network, &unbounded.ray, leeway, &run.watch)?
                    {
                        unbounded.ray = ray;
                        break;
                    }
                }
                Outcome::Optimal(best)
                    if round < MOST_ROUNDS
                        && costs.mend_filled(current.network, best, leeway, &run.watch)? => {}
                _ => break,
            }
            graph.ensure_room_for_copy()?;
            let mut moved = current.posed.graph.clone();
            (moved.cost, self.cycles) = (goal.all_signed(&costs.moved), costs.cycles.clone());
            self.move_to(moved)?;
            (candidate.is_approximate, round) = (true, round + 1);
            pivots(self.current(), self.options, found, run)?;
        }
        Ok(())
    }

    fn empty_dust(&mut self, found: &mut Found, run: &Run) -> Result<(), Error> {
        let Some(Candidate { outcome: Outcome::Optimal(best), .. }) = found else { return Ok(()) };
        let (graph, current) = (self.given.posed.graph, self.current());
        // A node that leaves something to the hub needs no move, and one that leaves all may have none.
        let mut is_spent = vec![true; graph.node_count()];
        for (node, left) in self.given.served.iter().zip(best.flow.iter().skip(graph.arc_count())) {
            is_spent[node.index()] = left == 0;
        }
        let ways = &|node: NodeId| [is_spent[node.index()]; 2];
        let given = Movable { network: self.given.network, graph, leeway: self.leeway, ways };
        if let Some((mut moved, flow)) =
            dust::emptied(given, current.network, &best.flow, &run.watch)?
        {
            moved.cost = current.posed.graph.cost.clone();
            (best.objective, best.flow) = (current.network.cost_of(&flow), flow);
            self.move_to(moved)?;
        }
        Ok(())
    }

    fn make_fit_for_rounding(&self, found: &mut Found, run: &Run) -> Result<(), Error> {
        let (network, watch) = (self.current().network, &run.watch);
        match found.as_mut().map(|found| &mut found.outcome) {
            Some(Outcome::Optimal(best)) => {
                circling::take_out_of_optimum(network, best, |arc| network.cost.at(arc), watch)?;
                small_potentials::level(network, self.given.posed.graph.arc_count(), best, watch)
            }
            // Its flow is rounded only if a number has moved.
            Some(Outcome::Unbounded(unbounded)) if self.moved.is_some() => {
                circling::take_out_of_feasible(network, &mut unbounded.flow, watch)
            }
            _ => Ok(()),
        }
    }
}
