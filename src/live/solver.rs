//! The solver that is kept between edits.

use std::fmt;
use std::sync::Arc as Counted;

use super::edited::Edited;
use super::kept::{Kept, keep};
use super::solved::{Repaired, Solved};
use crate::calls::{Posing, Problem};
use crate::driver::live::Unrepaired;
use crate::driver::solve_on_graph_and;
use crate::model::limits::MAX_ARCS;
use crate::model::{Arc, ArcId, Basis, Error, Leeway, NodeId, Number, Question, Supplies};
use crate::solver::{GaveUp, Options, Run, select};

/// A minimum cost flow or a maximum flow that is edited and solved again.
///
/// After a few edits it repairs its last optimum, in time that follows the flows and potentials that change, and their arcs. That
/// includes the proof. Otherwise it makes a whole solve, from its last basis. *Many solves* in the manual says when.
///
/// ```
/// use clusterflow::{ArcId, Columns, Options, Problem, Solver, Supplies};
///
/// let network = Columns::new([7, -7], [0, 0], [1, 1], [2, 3]).build()?;
/// let mut solver = Solver::new(&Problem::min_cost_flow(&network, Supplies::Exact)?)?;
/// let first = solver.solve(&Options::new())?;
///
/// let rail = ArcId::new(0);
/// solver.update_arcs([(rail, solver.arc(rail).expect("it is there").capacity(5))])?;
/// assert_eq!(solver.solve(&Options::new())?.objective(), Some(16.into()));
/// assert_eq!(first.objective(), Some(14.into()));
/// # Ok::<(), clusterflow::Error>(())
/// ```
pub struct Solver {
    problem: Edited,
    posing: Posing,
    kept: Option<Box<dyn Kept>>,
    /// Since the last optimum.
    edits: usize,
    /// Of the last whole solve that had one.
    basis: Counted<Basis>,
    /// If the checker has supplies that have moved: how far, and under which leeway.
    moved: Option<(f64, Leeway)>,
}

impl Solver {
    /// It has a copy of the problem.
    ///
    /// # Errors
    /// If that is one of shortest paths or an assignment, or there is not enough memory.
    pub fn new(problem: &Problem) -> Result<Solver, Error> {
        let (posing, graph) = (problem.posing(), problem.posed().graph);
        let is_flow = matches!(posing.question, Question::Flow(..) | Question::MaxFlow { .. });
        ensure!(is_flow, "a live solver takes a minimum cost flow or a maximum flow");
        let (problem, basis) = (Edited::new(graph.try_clone()?.into()), Basis::blank().into());
        Ok(Solver { problem, posing, kept: None, edits: 0, basis, moved: None })
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.problem.base().node_count()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.problem.arc_count()
    }

    /// An arc as it stands; `None` if there is no such arc.
    pub fn arc(&self, arc: ArcId) -> Option<Arc> {
        (arc.index() < self.arc_count()).then(|| self.problem.arc(arc.index()))
    }

    /// A node's supply as it stands; `None` if there is no such node.
    pub fn supply(&self, node: NodeId) -> Option<Number> {
        (node.index() < self.node_count()).then(|| self.problem.supply(node.index()))
    }

    /// Replaces some arcs, which keep their ends. Of two edits of one arc, the later counts.
    ///
    /// # Errors
    /// If there is no such arc, its ends differ, or [`add_arcs`](Self::add_arcs) would refuse it. Nothing is changed then.
    pub fn update_arcs(
        &mut self,
        arcs: impl IntoIterator<Item = (ArcId, Arc)>,
    ) -> Result<(), Error> {
        let arcs: Vec<_> = arcs.into_iter().collect();
        for (id, arc) in &arcs {
            let Some(old) = self.arc(*id) else { bail!("the network has no {id:?}") };
            ensure!([old.from, old.to] == [arc.from, arc.to], "{id:?} cannot change its ends");
        }
        self.set_arcs(arcs)
    }

    /// Adds arcs between the nodes that there are, and returns their ids.
    ///
    /// # Errors
    /// As for [`Network::add_arc`](crate::Network::add_arc), and if the problem cannot have such an arc. Nothing is changed then.
    pub fn add_arcs(&mut self, arcs: impl IntoIterator<Item = Arc>) -> Result<Vec<ArcId>, Error> {
        let (first, mut arcs) = (self.arc_count(), arcs.into_iter());
        let new: Vec<_> = (first..MAX_ARCS).map(ArcId::new).zip(&mut arcs).collect();
        ensure!(arcs.next().is_none(), "a network holds at most {MAX_ARCS} arcs");
        self.set_arcs(new)?;
        Ok((first..self.arc_count()).map(ArcId::new).collect())
    }

    /// Changes the supplies of some nodes.
    ///
    /// # Errors
    /// If there is no such node, it has no balance, or the problem is a maximum flow. Nothing is changed then.
    pub fn update_nodes(
        &mut self,
        supplies: impl IntoIterator<Item = (NodeId, impl Into<Number>)>,
    ) -> Result<(), Error> {
        ensure!(!self.is_max_flow(), "a maximum flow has no supplies");
        let supplies: Vec<(NodeId, Number)> =
            supplies.into_iter().map(|(node, supply)| (node, supply.into())).collect();
        supplies.iter().try_for_each(|(node, _)| self.problem.base().validate_supply(*node))?;
        self.edit(|problem| {
            supplies
                .iter()
                .for_each(|(node, supply)| problem.set_supply(node.index(), supply.clone()));
        })?;
        // Moves were made to fit the old supplies.
        let may_keep = self.moved.is_none() || supplies.is_empty();
        self.hand_over(supplies.len(), |kept| {
            may_keep && supplies.iter().all(|(node, supply)| kept.set_supply(node.index(), supply))
        });
        Ok(())
    }

    /// Solves the problem as it stands. If it is stopped or has no optimum, more edits and solves may follow.
    ///
    /// # Errors
    /// As for [`Problem::solve`].
    pub fn solve(&mut self, options: &Options) -> Result<Solved, Error> {
        options.validate()?;
        let may_repair = select::may_repair(options);
        self.kept.take_if(|_| self.moved.is_some_and(|(_, leeway)| leeway != options.leeway()));
        let run = &mut Run::start(options);
        match self.kept.as_mut().filter(|_| may_repair).map(|kept| kept.solve(run)) {
            Some(Ok(optimum)) => {
                self.edits = 0;
                let repaired = Repaired {
                    optimum,
                    has_cut: self.is_max_flow(),
                    basis: Counted::clone(&self.basis),
                    moved: self.moved.map_or(0.0, |(share, _)| share),
                    tolerance: Some(options.tolerance).filter(|&tolerance| tolerance > 0.0),
                    notation: options.notation(),
                    solve_time: run.watch.started.elapsed(),
                };
                return Ok(Solved::repaired(self.problem.clone(), repaired, run));
            }
            // The repair can go on after these, so what it has touched counts as edited.
            Some(Err(Unrepaired::GaveUp(GaveUp::NoOptimum | GaveUp::Stopped))) => {
                self.edits += run.tally.work.guess_steps as usize / select::STEPS_PER_EDIT;
            }
            Some(Err(_)) => self.kept = None,
            None => {}
        }
        self.solve_whole(run)
    }

    fn solve_whole(&mut self, before: &Run) -> Result<Solved, Error> {
        let (network, given) = (self.problem.network()?, before.watch.options);
        self.problem = Edited::new(Counted::clone(&network));
        let problem = self.posing.on(&network)?;
        let mut options = given.for_network(&network, problem.bounds_are_masses).into_owned();
        let is_of_use = !self.is_max_flow() || !options.is_free_to_guess() || network.has_gains();
        if options.warm_start.is_none() && is_of_use {
            options = options.warm_start(Basis::clone(&self.basis));
            // An edit may have given the problem gains, or changed its reductions.
            let fits = problem.validate(&options).is_ok();
            options.warm_start.take_if(|_| !fits);
        }
        problem.validate(&options)?;

        let will_repair = select::may_repair(&given.clone().warm_start(Basis::blank()))
            && select::are_few_edits(self.edits, self.arc_count());
        let (run, mut kept) = (&mut before.followed_by(&options), None);
        let solution =
            solve_on_graph_and(problem.posed(), &problem.reductions, run, |found, run| {
                if found.outcome.objective().is_some() {
                    self.kept = None;
                    kept = Some(will_repair.then(|| keep(problem.posed(), found, run)).flatten());
                }
            })?;
        if let Some(kept) = kept {
            let moved = (solution.moved > 0.0).then(|| (solution.moved, options.leeway()));
            (self.kept, self.edits, self.moved) = (kept, 0, moved);
        }
        self.forget_if_overgrown();
        if let Some(basis) = solution.outcome.basis() {
            self.basis = basis.clone().into();
        }
        Ok(Solved::whole(self.problem.clone(), solution, run))
    }

    fn is_max_flow(&self) -> bool {
        matches!(self.posing.question, Question::MaxFlow { .. })
    }

    /// Each is an arc that is there, or the next one.
    fn set_arcs(&mut self, arcs: Vec<(ArcId, Arc)>) -> Result<(), Error> {
        let takes_gains = !matches!(self.posing.question, Question::Flow(Supplies::MaxFlow, _));
        for (id, arc) in &arcs {
            self.problem.base().validate(*id, arc)?;
            ensure!(arc.gain == 1 || takes_gains, "{id:?}: `max-flow` supplies allow no gain");
            ensure!(
                arc.lower == 0 || !self.is_max_flow(),
                "{id:?} has a lower bound, which a maximum flow problem cannot have"
            );
        }
        let old = self.arc_count();
        self.edit(|problem| {
            arcs.iter().for_each(|(id, arc)| problem.set_arc(id.index(), arc.clone()))
        })?;
        self.hand_over(arcs.len(), |kept| {
            arcs.iter().all(|(id, arc)| kept.set_arc(id.index(), arc, id.index() >= old))
        });
        Ok(())
    }

    /// Whether an edit suits the limits on nodes is seen only by posing the whole problem.
    fn edit(&mut self, change: impl FnOnce(&mut Edited)) -> Result<(), Error> {
        if !self.posing.has_conditions_on_nodes() {
            change(&mut self.problem);
            return Ok(());
        }
        let mut changed = self.problem.clone();
        change(&mut changed);
        let network = changed.network()?;
        self.posing.on(&network)?;
        self.problem = Edited::new(network);
        Ok(())
    }

    /// A checker that could not take an edit is let go.
    fn hand_over(&mut self, edits: usize, takes: impl FnOnce(&mut dyn Kept) -> bool) {
        self.edits = self.edits.saturating_add(edits);
        self.forget_if_overgrown();
        self.kept.take_if(|kept| !takes(kept.as_mut()));
    }

    fn forget_if_overgrown(&mut self) {
        let is_overgrown = !select::are_few_edits(self.edits, self.arc_count());
        self.kept.take_if(|_| is_overgrown);
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Solver of {} nodes and {} arcs", self.node_count(), self.arc_count())
    }
}
