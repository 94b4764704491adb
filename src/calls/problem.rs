//! A question about a graph.

use std::ops::ControlFlow;

use crate::claims::{Claim, Judge, Verdict};
use crate::driver::solve_on_graph;
use crate::model::{
    ArcId, Error, Goal, Hints, Network, NodeId, Number, Posed, Question, Supplies, Unfit,
};
use crate::prove::Solution;
use crate::reduce::Reductions;
use crate::solver::{Options, Pivot, Run};

/// A problem on a graph: minimum cost flow, maximum flow, shortest paths or assignment.
///
/// Its [`Solution`] has the flow and the certificate in terms of that graph, and the natural answer
/// in [`Solution::detail`].
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    graph: &'a Network,
    question: Question,
    node_capacities: Vec<(NodeId, Number)>,
    pub(crate) hints: Hints,
    reductions: Reductions,
}

impl<'a> Problem<'a> {
    /// The minimum cost flow in a network. Unless supplies are exact, the detail is the total
    /// [shipped](crate::Detail::Shipped).
    ///
    /// ```
    /// use clusterflow::{Detail, Network, Options, Problem, Supplies};
    ///
    /// let network = Network::transportation([9, 9], [4, 6], [[1, 5], [3, 2]])?;
    /// let solution = Problem::min_cost_flow(&network, Supplies::AtMost)?.solve(&Options::new())?;
    /// assert_eq!(solution.outcome.objective(), Some(&16.into()));
    /// assert_eq!(solution.detail, Detail::Shipped(10.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If [`Supplies::MaxFlow`] is asked of a network with gains, where it has no one meaning.
    pub fn min_cost_flow(network: &'a Network, supplies: Supplies) -> Result<Problem<'a>, Error> {
        if supplies == Supplies::MaxFlow && network.has_gains() {
            bail!(
                "with gains, what is shipped is not what arrives, so `max-flow` supplies do not apply; `at-most` does"
            );
        }
        Problem::new(network, Question::Flow(supplies, Goal::Least))
    }

    /// The greatest flow from `source` to `sink`. The objective is its value, and the detail a
    /// [minimum cut](crate::Detail::MinimumCut). Supplies and costs are ignored.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [s, v, t] = [0; 3].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(s, v).capacity(5))?;
    /// let narrow = graph.add_arc(Arc::new(v, t).capacity(3))?;
    /// let solution = Problem::max_flow(&graph, s, t)?.solve(&Options::new())?;
    /// assert_eq!(solution.outcome.objective(), Some(&3.into()));
    /// assert!(matches!(solution.detail, Detail::MinimumCut { arcs, .. } if arcs == [narrow]));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the two are not distinct nodes of the graph, or it has lower bounds or gains.
    pub fn max_flow(
        graph: &'a Network,
        source: NodeId,
        sink: NodeId,
    ) -> Result<Problem<'a>, Error> {
        ensure!(source != sink, "the source is also the sink");
        if let Some(id) = graph.lower.first_not_zero().map(ArcId::new) {
            bail!("{id:?} has a lower bound, which a maximum flow problem cannot have");
        }
        ensure_plain(graph, &[source, sink])?;
        Problem::new(graph, Question::MaxFlow { sources: vec![source], sinks: vec![sink] })
    }

    /// The most that can arrive at the `sinks` from the `sources`. The arcs may have gains; if they have none, the
    /// detail is a [minimum cut](crate::Detail::MinimumCut). Supplies and costs are ignored.
    ///
    /// ```
    /// use clusterflow::{Columns, NodeId, Options, Problem};
    ///
    /// let graph = Columns::new([0; 3], [0, 1], [2, 2], [0; 2]).capacities([Some(4); 2]).gains([1, 2]).build()?;
    /// let [a, b, town] = [0, 1, 2].map(NodeId::new);
    /// let solution = Problem::max_flow_between(&graph, &[a, b], &[town])?.solve(&Options::new())?;
    /// assert_eq!(solution.outcome.objective(), Some(&12.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either list is empty, a node is in both or not in the graph, or the graph has lower bounds or free nodes.
    pub fn max_flow_between(
        graph: &'a Network,
        sources: &[NodeId],
        sinks: &[NodeId],
    ) -> Result<Problem<'a>, Error> {
        let terminals = [sources, sinks].map(|nodes| {
            let mut nodes = nodes.to_vec();
            nodes.sort_unstable();
            nodes.dedup();
            nodes
        });
        let (Some(&source), Some(&sink)) = (sources.first(), sinks.first()) else {
            bail!("a maximum flow needs a source and a sink");
        };
        if terminals.iter().all(|nodes| nodes.len() == 1) && !graph.has_gains() {
            return Problem::max_flow(graph, source, sink);
        }
        ensure_distinct(graph, terminals.iter().flatten(), "both a source and a sink")?;
        if graph.lower.first_not_zero().is_some() || graph.nodes().any(|(v, _)| graph.is_free(v)) {
            bail!("a maximum flow problem cannot have lower bounds, or nodes with no balance");
        }
        let [sources, sinks] = terminals;
        Problem::new(graph, Question::MaxFlow { sources, sinks })
    }

    /// The shortest paths from `source`, with costs as lengths. The objective is the sum of the
    /// distances to the nodes that can be reached, and the detail is [the paths](crate::Detail::ShortestPaths).
    /// If a [negative cycle](crate::Detail::NegativeCycle) can be reached, the problem is unbounded.
    /// Supplies and bounds are ignored.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [s, v, _far] = [0; 3].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(s, v).cost(-4))?;
    /// let solution = Problem::shortest_paths(&graph, s)?.solve(&Options::new())?;
    /// let Detail::ShortestPaths { distances, .. } = solution.detail else { panic!("it has no cycle") };
    /// assert_eq!(distances, [Some(0.into()), Some((-4).into()), None]);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the source is not a node of the graph, or it has gains.
    pub fn shortest_paths(graph: &'a Network, source: NodeId) -> Result<Problem<'a>, Error> {
        ensure_plain(graph, &[source])?;
        Problem::new(graph, Question::ShortestPaths { sources: vec![source] })
    }

    /// The best [matching](crate::Detail::Matching) that covers the smaller of two sides: `left`, and all
    /// other nodes. If there is none, the detail is a set with [too few
    /// partners](crate::Detail::TooFewPartners). Supplies and bounds are ignored.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Goal, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [worker, easy, hard] = [0; 3].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(worker, easy).cost(2))?;
    /// let best = graph.add_arc(Arc::new(worker, hard).cost(9))?;
    /// let solution = Problem::assignment(&graph, &[worker], Goal::Greatest)?.solve(&Options::new())?;
    /// assert_eq!(solution.detail, Detail::Matching(vec![best]));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an arc does not lead from left to right, a left node is not in the graph, or it has gains.
    pub fn assignment(
        graph: &'a Network,
        left: &[NodeId],
        goal: Goal,
    ) -> Result<Problem<'a>, Error> {
        ensure_plain(graph, left)?;
        Problem::new(
            graph,
            Question::Assignment { left: left.to_vec(), goal, partial: false, cost_limit: None },
        )
    }

    /// The best of the [matchings](crate::Detail::Matching) with the most pairs. There always is one.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Goal, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [ann, ben, job, _idle] = [0; 4].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(ann, job).cost(5))?;
    /// let best = graph.add_arc(Arc::new(ben, job).cost(4))?;
    /// let problem = Problem::partial_assignment(&graph, &[ann, ben], Goal::Least)?;
    /// assert_eq!(problem.solve(&Options::new())?.detail, Detail::Matching(vec![best]));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`assignment`](Self::assignment).
    pub fn partial_assignment(
        graph: &'a Network,
        left: &[NodeId],
        goal: Goal,
    ) -> Result<Problem<'a>, Error> {
        ensure_plain(graph, left)?;
        Problem::new(
            graph,
            Question::Assignment { left: left.to_vec(), goal, partial: true, cost_limit: None },
        )
    }

    /// Asks a maximum flow problem for the one minimum cut that has the fewest nodes on the sink's side.
    /// Otherwise the cut depends on the pivots. A problem of another kind stays as it is.
    ///
    /// ```
    /// use clusterflow::{Columns, Detail, NodeId, Options, Problem};
    ///
    /// let path = Columns::new([0; 3], [0, 1], [1, 2], [0; 2]).capacities([Some(4); 2]).build()?;
    /// let problem = Problem::max_flow(&path, NodeId::new(0), NodeId::new(2))?.with_cut_nearest_sink();
    /// let detail = problem.solve(&Options::new())?.detail;
    /// assert!(matches!(detail, Detail::MinimumCut { source_side, .. } if source_side.len() == 2));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    #[must_use]
    pub fn with_cut_nearest_sink(mut self) -> Problem<'a> {
        self.hints.cut_nearest_sink = true;
        self
    }

    /// The same problem, with the most that may enter each of some nodes. A minimum cut then lists only the arcs
    /// that limit the flow themselves: any other that crosses it leads to a node whose capacity does.
    ///
    /// ```
    /// use clusterflow::{Columns, NodeId, Options, Problem, Supplies};
    ///
    /// let network = Columns::new([10, 0, -10], [0, 1, 0], [1, 2, 2], [1, 1, 5]).build()?;
    /// let problem = Problem::min_cost_flow(&network, Supplies::Exact)?;
    /// let solution = problem.with_node_capacities([(NodeId::new(1), 6)])?.solve(&Options::new())?;
    /// assert_eq!(solution.outcome.objective(), Some(&32.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the problem is one of shortest paths or assignment, a node is not in the graph or has two capacities, or a
    /// capacity is negative or below what the lower bounds bring in.
    pub fn with_node_capacities(
        self,
        capacities: impl IntoIterator<Item = (NodeId, impl Into<Number>)>,
    ) -> Result<Problem<'a>, Error> {
        if !matches!(self.question, Question::Flow(..) | Question::MaxFlow { .. }) {
            bail!("this kind of problem has no capacities");
        }
        let mut all = self.node_capacities;
        all.extend(capacities.into_iter().map(|(node, capacity)| (node, capacity.into())));
        ensure_distinct(self.graph, all.iter().map(|(node, _)| node), "given two capacities")?;
        let least = self.graph.least_inflows();
        if let Some((node, _)) =
            all.iter().find(|(node, most)| *most < least[node.index()] || *most < 0)
        {
            bail!("the capacity of {node:?} is below what must enter it");
        }
        let hints = Hints { is_widened: true, ..self.hints };
        let problem = Problem { node_capacities: all, hints, ..self };
        Ok(Problem { reductions: Reductions::of(problem.posed())?, ..problem })
    }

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
        self.solve_in(&mut Run::start(&options.for_network(self.graph)))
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
        let options = options.for_network(self.graph);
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
        solve_on_graph(self.posed(), &self.reductions, run)
    }

    fn new(graph: &'a Network, question: Question) -> Result<Problem<'a>, Error> {
        let reductions = Reductions::of(Posed::new(graph, &question))?;
        Ok(Problem {
            graph,
            question,
            node_capacities: Vec::new(),
            hints: Hints::default(),
            reductions,
        })
    }

    pub(crate) fn posed(&self) -> Posed<'_> {
        let Problem { graph, question, node_capacities, hints, .. } = self;
        Posed { graph, question, node_capacities, hints: *hints }
    }
}

/// The graph must have the given nodes, and no gains.
fn ensure_plain(graph: &Network, nodes: &[NodeId]) -> Result<(), Error> {
    if let Some(node) = nodes.iter().find(|node| node.index() >= graph.node_count()) {
        bail!("the graph has no {node:?}");
    }
    ensure!(!graph.has_gains(), "this kind of problem is not defined on a graph with gains");
    graph.within_limits()
}

fn ensure_distinct<'n>(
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
