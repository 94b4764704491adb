//! The exact solve of a problem in floats, with the moves that its own rounding calls for.

use super::run::Run;
use crate::cluster::Dart;
use crate::model::{Error, Network, NodeId, Outcome};
use crate::problems::{Kind, Problem, Supplies};
use crate::prove::{Candidate, Moved, are_negligible};
use crate::reduce::feasibility::Movable;
use crate::reduce::negative_cycles::Costs;
use crate::reduce::{circling, dust, small_potentials, totals};
use crate::solver::Solution;

/// Cycles that flow can go round both ways may keep undoing each other's moves. Each round's answer is an optimum.
const MOST_ROUNDS: usize = 32;

pub struct Nearby<'p> {
    problem: &'p Problem<'p>,
    /// The graph, once a number of it has moved.
    moved: Option<Network>,
    /// Those that costs have moved on.
    cycles: Vec<Vec<Dart>>,
    /// Of the reduction of that graph.
    solution: Solution,
}

impl<'p> Nearby<'p> {
    /// `first` is the exact solution of the problem's reduction, if that is known.
    pub fn solve(
        problem: &'p Problem,
        first: Option<Solution>,
        run: &mut Run,
    ) -> Result<Candidate, Error> {
        let is_solved = first.is_some();
        let solution = first.unwrap_or_else(|| Solution::not_begun(run.watch.options));
        let mut nearby = Nearby { problem, moved: None, cycles: Vec::new(), solution };
        match nearby.steps(is_solved, run) {
            Err(Error::Stopped) => {
                nearby.solution = nearby.solution.into_stopped(run.watch.options)
            }
            done => done?,
        }
        let Nearby { moved, cycles, solution, .. } = nearby;
        Ok(Candidate {
            moved: moved.map(|graph| Moved { graph, cycles }),
            ..Candidate::exact(solution)
        })
    }

    fn steps(&mut self, is_solved: bool, run: &mut Run) -> Result<(), Error> {
        let graph = self.problem.graph;
        if !is_solved {
            if matches!(self.problem.kind, Kind::Flow(Supplies::Exact)) && !graph.has_gains() {
                self.moved = totals::balanced_network(graph, &run.leeway, run.watch)?;
            }
            self.solve_anew(run)?;
        }
        let is_flow = matches!(self.problem.kind, Kind::Flow(_));
        if is_flow {
            self.make_feasible(run)?;
        }
        if (is_flow && !graph.has_gains())
            || matches!(self.problem.kind, Kind::ShortestPaths { .. })
        {
            self.mend_cycles(run)?;
        }
        if is_flow && !graph.has_gains() {
            self.empty_dust(run)?;
        }
        let posed = self.problem.posed_on(self.moved.as_ref())?;
        let network = posed.reduced();
        match &mut self.solution.outcome {
            Outcome::Optimal(best) => {
                circling::take_out_of_optimum(
                    network,
                    best,
                    |arc| network.cost.at(arc),
                    run.watch,
                )?;
                small_potentials::level(network, graph.arc_count(), best, run.watch)?;
            }
            // Its flow is rounded only if a number has moved.
            Outcome::Unbounded(found) if self.moved.is_some() => {
                circling::take_out_of_feasible(network, &mut found.flow, run.watch)?;
            }
            _ => {}
        }
        posed.undo(&mut self.solution);
        Ok(())
    }

    fn solve_anew(&mut self, run: &mut Run) -> Result<(), Error> {
        self.solution = run.solve(self.problem.posed_on(self.moved.as_ref())?.reduced())?;
        Ok(())
    }

    fn make_feasible(&mut self, run: &mut Run) -> Result<(), Error> {
        let Outcome::Infeasible(cut) = &self.solution.outcome else { return Ok(()) };
        let (graph, network) = (self.problem.graph, self.problem.reduced());
        // A node that need not ship or receive everything gains nothing by having less.
        let is_served = graph.node_set(&self.problem.served);
        let ways =
            &|node: NodeId| match (is_served[node.index()], graph.supply.at(node.index()) > 0) {
                (true, is_source) => [!is_source, is_source],
                (false, _) => [true; 2],
            };
        let multipliers = self.problem.with_hub_at_zero(&cut.multipliers);
        let movable = Movable { network, graph, leeway: run.leeway, ways };
        match movable.least_moves(Some(&multipliers), run.watch)? {
            Ok(moves) => {
                let moved = moves.applied_to(graph)?;
                if are_negligible(graph, &moved) {
                    self.moved = Some(moved);
                    self.solve_anew(run)?;
                }
            }
            Err(cut) => (self.moved, self.solution.outcome) = (None, Outcome::Infeasible(cut)),
        }
        Ok(())
    }

    fn mend_cycles(&mut self, run: &mut Run) -> Result<(), Error> {
        let (graph, leeway) = (self.problem.graph, run.leeway);
        if graph.cost.iter().all(|cost| leeway.of_cost(&cost) == 0.0) {
            return Ok(());
        }
        let mut costs = Costs::of(graph);
        for round in 0.. {
            let posed = self.problem.posed_on(self.moved.as_ref())?;
            let basis = match &mut self.solution.outcome {
                Outcome::Unbounded(found) => {
                    if let Some(ray) =
                        costs.mend_unlimited(posed.reduced(), &found.ray, &leeway, run.watch)?
                    {
                        found.ray = ray;
                        break;
                    }
                    None
                }
                Outcome::Optimal(best)
                    if round < MOST_ROUNDS
                        && costs.mend_filled(posed.reduced(), best, &leeway, run.watch)? =>
                {
                    Some(best.basis.clone())
                }
                _ => break,
            };
            graph.ensure_room_for_copy()?;
            self.moved.get_or_insert_with(|| graph.clone()).cost = costs.moved.clone();
            self.cycles.clone_from(&costs.cycles);
            match basis {
                Some(basis) => {
                    self.solution = run
                        .solve_again(self.problem.posed_on(self.moved.as_ref())?.reduced(), basis)?
                }
                None => self.solve_anew(run)?,
            }
        }
        Ok(())
    }

    fn empty_dust(&mut self, run: &Run) -> Result<(), Error> {
        let Outcome::Optimal(best) = &mut self.solution.outcome else { return Ok(()) };
        let (graph, posed) = (self.problem.graph, self.problem.posed_on(self.moved.as_ref())?);
        // A node that leaves something to the hub needs no move, and one that leaves all may have none.
        let mut is_spent = vec![true; graph.node_count()];
        for (node, left) in self.problem.served.iter().zip(best.flow.iter().skip(graph.arc_count()))
        {
            is_spent[node.index()] = left == 0;
        }
        let ways = &|node: NodeId| [is_spent[node.index()]; 2];
        let given = Movable { network: self.problem.reduced(), graph, leeway: run.leeway, ways };
        if let Some((mut moved, flow)) =
            dust::emptied(given, posed.reduced(), &best.flow, run.watch)?
        {
            moved.cost = posed.graph.cost.clone();
            (best.objective, best.flow) = (posed.reduced().cost_of(&flow), flow);
            self.moved = Some(moved);
        }
        Ok(())
    }
}
