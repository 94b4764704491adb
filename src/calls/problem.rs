//! A question about a graph.

use std::ops::ControlFlow;

use crate::claims::{Claim, Judge, Verdict};
use crate::driver::solve_on_graph;
use crate::model::{Error, Hints, Network, NodeId, Number, Posed, Question, Supplies, Unfit};
use crate::prove::Solution;
use crate::reduce::Reductions;
use crate::solver::{Options, Pivot, Run};

/// A problem on a graph: minimum cost flow, maximum flow, shortest paths or assignment.
///
/// Its [`Solution`] has the flow and the certificate in terms of that graph, and the natural answer
/// in [`Solution::detail`].
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    pub(super) graph: &'a Network,
    pub(super) question: Question,
    pub(super) node_capacities: Vec<(NodeId, Number)>,
    pub(super) own_demands: Vec<(NodeId, Number)>,
    /// Whether its bounds are the masses of a partial transport, and so may move as supplies do.
    pub(crate) bounds_are_masses: bool,
    pub(crate) hints: Hints,
    pub(crate) reductions: Reductions,
}

impl<'a> Problem<'a> {
    /// The minimum cost flow problem that this one is solved as. It has the graph's nodes and arcs
    /// first. Pivots and bases refer to it.
    pub fn reduced(&self) -> &Network {
        self.reductions.as_flow(self.posed()).network
    }

    /// Solves the problem. Each constructor has an example.
    ///
    /// # Errors
    /// As for [`Network::solve_with`].
    pub fn solve(&self, options: &Options) -> Result<Solution, Error> {
        self.solve_in(&mut Run::start(&options.for_network(self.graph, self.bounds_are_masses)))
    }

    /// Solves the problem as [`Network::solve_observed`] does.
    ///
    /// # Errors
    /// As for [`Network::solve_with`].
    pub fn solve_observed(
        &self,
        options: &Options,
        mut observer: impl FnMut(&Pivot) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        let options = options.for_network(self.graph, self.bounds_are_masses);
        self.solve_in(&mut Run { observer: Some(&mut observer), ..Run::start(&options) })
    }

    /// Says what, if anything, a solve would refuse of these options.
    ///
    /// ```
    /// use clusterflow::{Network, Options, Problem, Supplies, Unfit};
    ///
    /// let network = Network::new();
    /// let problem = Problem::min_cost_flow(&network, Supplies::Exact)?;
    /// assert_eq!(problem.validate(&Options::new().tolerance(2.0)), Err(Unfit::Tolerance(2.0)));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an option is out of range, or the rule or the warm start does not fit the problem.
    pub fn validate(&self, options: &Options) -> Result<(), Unfit> {
        options.validate_for(self.graph)?;
        match &options.warm_start {
            Some(basis) if self.graph.has_gains() => basis.fits(self.reduced()),
            Some(basis) => basis.spans(self.reduced()),
            None => Ok(()),
        }
    }

    /// Judges a claim about the graph, as [`Network::check`](crate::Network::check) does.
    ///
    /// # Errors
    /// As for that.
    pub fn check(&self, claim: &Claim) -> Result<Verdict, Error> {
        self.check_with_tolerance(claim, 0.0)
    }

    /// Judges a claim as [`check`](Self::check) does, but accepts a flow that is optimal within a
    /// [tolerance](crate::Options::tolerance). For that it solves the problem, and measures the claim against
    /// its own optimum. A cut or a ray must hold exactly.
    ///
    /// ```
    /// use clusterflow::check::Claim;
    /// use clusterflow::{Columns, Number, Problem, Supplies};
    ///
    /// let network = Columns::new([1, -1], [0; 3], [1; 3], [5; 3]).build()?;
    /// let problem = Problem::min_cost_flow(&network, Supplies::Exact)?;
    /// let thirds = Claim::flow(vec![Number::try_from(1.0 / 3.0).expect("it is finite"); 3]);
    /// assert!(!problem.check(&thirds)?.is_accepted());
    /// assert!(problem.check_with_tolerance(&thirds, 1e-12)?.is_accepted());
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`check`](Self::check), and if the tolerance is out of range.
    pub fn check_with_tolerance(&self, claim: &Claim, tolerance: f64) -> Result<Verdict, Error> {
        self.judge().check(claim, tolerance)
    }

    pub(crate) fn judge(&self) -> Judge<'_> {
        Judge::new(self.posed(), &self.reductions)
    }

    pub(crate) fn solve_in(&self, run: &mut Run) -> Result<Solution, Error> {
        self.graph.within_limits()?;
        run.watch.options.validate_for(self.graph)?;
        self.validate_unused_start(run.watch.options)?;
        solve_on_graph(self.posed(), &self.reductions, run)
    }

    /// Shortest paths and a maximum flow may never look at a warm start, but one of another problem is still an error.
    fn validate_unused_start(&self, options: &Options) -> Result<(), Unfit> {
        let return_arc = match &self.question {
            Question::MaxFlow { sources, sinks } => {
                Some([sinks[0], sources[0]].map(|node| node.index() as u32))
            }
            Question::ShortestPaths { .. } => None,
            _ => return Ok(()),
        };
        match &options.warm_start {
            Some(basis) if !basis.is_of(self.graph, return_arc) => self.validate(options),
            _ => Ok(()),
        }
    }

    pub(super) fn new(graph: &'a Network, question: Question) -> Result<Problem<'a>, Error> {
        let reductions = Reductions::of(Posed::new(graph, &question))?;
        Ok(Problem {
            graph,
            question,
            node_capacities: Vec::new(),
            own_demands: Vec::new(),
            bounds_are_masses: false,
            hints: Hints::default(),
            reductions,
        })
    }

    pub(crate) fn posed(&self) -> Posed<'_> {
        let Problem { graph, question, node_capacities, hints, .. } = self;
        let are_netted = matches!(question, Question::Flow(Supplies::Exact, _));
        let own_demands = if are_netted { &[] } else { &self.own_demands[..] };
        Posed { graph, question, node_capacities, own_demands, hints: *hints }
    }

    /// Makes its reductions anew, after a change.
    pub(super) fn posed_anew(mut self) -> Result<Problem<'a>, Error> {
        // The old ones hold a copy of the graph.
        self.reductions = Reductions::default();
        Ok(Problem { reductions: Reductions::of(self.posed())?, ..self })
    }
}

/// The `nodes` must be the graph's. One that is listed twice has this `fault`.
pub(super) fn ensure_distinct<'n>(
    graph: &Network,
    nodes: impl Iterator<Item = &'n NodeId>,
    fault: &str,
) -> Result<(), Error> {
    let mut is_seen = vec![false; graph.node_count()];
    for node in nodes {
        match is_seen.get_mut(node.index()).map(|seen| std::mem::replace(seen, true)) {
            None => bail!("the graph has no {node:?}"),
            Some(true) => bail!("{node:?} is {fault}"),
            Some(false) => {}
        }
    }
    Ok(())
}
