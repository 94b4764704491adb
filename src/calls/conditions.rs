//! What can be added to a question about a graph.

use super::problem::{Problem, ensure_distinct};
use crate::model::{Error, Goal, NodeId, Number, Question};

impl<'a> Problem<'a> {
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
    /// In an assignment, a capacity is the most partners that the node may have, and is otherwise 1. Each arc is chosen at
    /// most once, and the side with the smaller total is filled.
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
    /// ```
    /// use clusterflow::{Columns, Goal, NodeId, Options, Problem};
    ///
    /// let graph = Columns::new([0; 4], [0, 0, 1, 1], [2, 3, 2, 3], [1, 6, 2, 9]).build()?;
    /// let [paint, sweep, ann] = [0, 1, 2].map(NodeId::new);
    /// let problem = Problem::assignment(&graph, &[paint, sweep], Goal::Least)?.with_node_capacities([(ann, 2)])?;
    /// assert_eq!(problem.solve(&Options::new())?.outcome.objective(), Some(&3.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the problem is one of shortest paths, a node is not in the graph or has two capacities, or a capacity is negative
    /// or below what the lower bounds bring in. In an assignment, if a capacity is no whole number, or two arcs join the same
    /// two nodes and both of those may have several partners.
    pub fn with_node_capacities(
        mut self,
        capacities: impl IntoIterator<Item = (NodeId, impl Into<Number>)>,
    ) -> Result<Problem<'a>, Error> {
        if let Question::ShortestPaths { .. } = self.question {
            bail!("this kind of problem has no capacities");
        }
        let all = &mut self.node_capacities;
        all.extend(capacities.into_iter().map(|(node, capacity)| (node, capacity.into())));
        ensure_distinct(self.graph, all.iter().map(|(node, _)| node), "given two capacities")?;
        if let Question::Assignment { .. } = self.question {
            if let Some((node, _)) =
                all.iter().find(|(_, most)| *most < 0 || !most.to_ratio().is_int())
            {
                bail!(
                    "the capacity of {node:?} counts its partners, and so must be a whole number from 0 up"
                );
            }
            return self.posed_anew();
        }
        let least = self.graph.least_inflows();
        if let Some((node, _)) =
            all.iter().find(|(node, most)| *most < least[node.index()] || *most < 0)
        {
            bail!("the capacity of {node:?} is below what must enter it");
        }
        self.hints.is_widened = true;
        self.posed_anew()
    }

    /// The same flow or assignment, with another goal. Under [`Goal::Greatest`] each cost is a profit, and the objective
    /// is still Σ cost·flow. Where the most is to be shipped or matched, that comes first.
    ///
    /// ```
    /// use clusterflow::{Columns, Goal, Options, Problem, Supplies};
    ///
    /// let network = Columns::new([10, -10], [0, 0], [1, 1], [1, 5]).build()?;
    /// let problem = Problem::min_cost_flow(&network, Supplies::Exact)?.with_goal(Goal::Greatest)?;
    /// assert_eq!(problem.solve(&Options::new())?.outcome.objective(), Some(&50.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the problem is a maximum flow, or one of shortest paths.
    pub fn with_goal(mut self, goal: Goal) -> Result<Problem<'a>, Error> {
        let (Question::Flow(_, old) | Question::Assignment { goal: old, .. }) = &mut self.question
        else {
            bail!("only a flow with costs, or an assignment, has a goal");
        };
        if std::mem::replace(old, goal) == goal { Ok(self) } else { self.posed_anew() }
    }

    /// The same assignment with any number of pairs: those that minimize Σ (cost − `limit`), or under [`Goal::Greatest`]
    /// maximize it. The potentials are those of these differences, and the objective is Σ cost.
    ///
    /// ```
    /// use clusterflow::{Columns, Goal, NodeId, Options, Problem};
    ///
    /// let graph = Columns::new([0; 4], [0, 1], [2, 3], [2, 9]).build()?;
    /// let problem = Problem::assignment(&graph, &[0, 1].map(NodeId::new), Goal::Least)?.with_cost_limit(5)?;
    /// assert_eq!(problem.solve(&Options::new())?.outcome.objective(), Some(&2.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the problem is no assignment, or a partial one.
    pub fn with_cost_limit(mut self, limit: impl Into<Number>) -> Result<Problem<'a>, Error> {
        self.question.set_cost_limit(limit.into())?;
        self.posed_anew()
    }

    /// The same flow problem, in which some nodes have both a supply and a demand. The list gives their demands, and the
    /// network has each supply less its demand. Under exact supplies nothing changes. Otherwise such a node need not make
    /// all of its supply. What it makes for itself counts as shipped, and not against its capacity.
    ///
    /// ```
    /// use clusterflow::{Columns, NodeId, Options, Problem, Supplies};
    ///
    /// // The town can make 20 and needs 10, and has to take 3 from the works.
    /// let network = Columns::new([50, 20 - 10], [0], [1], [1]).lower([3]).build()?;
    /// let problem = Problem::min_cost_flow(&network, Supplies::AtMost)?.with_own_demands([(NodeId::new(1), 10)])?;
    /// assert_eq!(problem.solve(&Options::new())?.outcome.objective(), Some(&3.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the problem has no supplies; if a node is not in the graph, has no balance or is listed twice; or if its demand or
    /// its supply is not positive.
    pub fn with_own_demands(
        mut self,
        demands: impl IntoIterator<Item = (NodeId, impl Into<Number>)>,
    ) -> Result<Problem<'a>, Error> {
        ensure!(matches!(self.question, Question::Flow(..)), "this kind of problem has no demands");
        let (graph, all) = (self.graph, &mut self.own_demands);
        all.extend(demands.into_iter().map(|(node, demand)| (node, demand.into())));
        ensure_distinct(graph, all.iter().map(|(node, _)| node), "given two demands")?;
        for (node, demand) in all {
            ensure!(!graph.is_free(*node), "{node:?} has no balance, and so no demand");
            ensure!(*demand > 0, "the own demand of {node:?} is not positive");
            let supply = &graph.supply.at(node.index()) + demand;
            ensure!(supply > 0, "{node:?} has no supply beside its own demand");
        }
        self.posed_anew()
    }
}
