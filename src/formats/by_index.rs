//! What is said of a problem's nodes and pairs by their indices, where it came as arrays.

use std::collections::HashMap;

use super::document::{Document, Origin};
use crate::model::{ArcId, Error, Network, NodeId, Number, Question, Values};

impl Document {
    /// Asks for the most that can flow from the `sources` to the `sinks`, whatever was asked before.
    ///
    /// ```
    /// use clusterflow::{Columns, NodeId, Options, formats::Document};
    ///
    /// let pipes = Columns::new([0; 4], [0, 1, 2], [2, 2, 3], [0; 3]).capacities([Some(5), Some(5), None]);
    /// let mut document = Document::indexed(pipes.build()?);
    /// let [well, spring, works, town] = [0, 1, 2, 3].map(NodeId::new);
    /// document.pose_max_flow_between(&[well, spring], &[town])?;
    /// document.set_node_capacities([(works, 8)])?;
    /// assert_eq!(document.problem()?.solve(&Options::new())?.outcome.objective(), Some(&8.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a node is among both.
    pub fn pose_max_flow_between(
        &mut self,
        sources: &[NodeId],
        sinks: &[NodeId],
    ) -> Result<(), Error> {
        let mut sinks = sinks.to_vec();
        sinks.sort_unstable();
        if let Some(&both) = sources.iter().find(|source| sinks.binary_search(source).is_ok()) {
            bail!("the source is also the sink: node {}", self.shown(both));
        }
        self.question = Question::MaxFlow { sources: sources.to_vec(), sinks };
        Ok(())
    }

    /// The same question about another network, which has the same nodes.
    #[must_use]
    pub fn with_network(&self, network: Network) -> Document {
        let Document { warnings, question, names, origin, capacities, own_demands, .. } = self;
        Document {
            network,
            warnings: warnings.clone(),
            question: question.clone(),
            names: names.clone(),
            origin: *origin,
            capacities: capacities.clone(),
            own_demands: own_demands.clone(),
        }
    }

    /// Asks for the shortest paths from the nearest of the `sources`, whatever was asked before.
    pub fn pose_shortest_paths_from(&mut self, sources: &[NodeId]) {
        self.question = Question::ShortestPaths { sources: sources.to_vec() };
    }

    /// Sets the capacities of some nodes, as [`Problem::with_node_capacities`](crate::Problem::with_node_capacities)
    /// takes them. The others then have none.
    ///
    /// # Errors
    /// If there is no such node, or its capacity is negative or below what the lower bounds bring in.
    pub fn set_node_capacities(
        &mut self,
        node_capacities: impl IntoIterator<Item = (NodeId, impl Into<Number>)>,
    ) -> Result<(), Error> {
        let (least_inflows, mut all) = (self.network.least_inflows(), Vec::new());
        for (node, capacity) in node_capacities {
            let (index, capacity): (usize, Number) = (node.index(), capacity.into());
            let Some(least) = least_inflows.get(index) else {
                bail!("node_capacities[{index}] is for no node: there are {}", least_inflows.len());
            };
            let stated = || format!("node_capacities[{index}] is {}", capacity.brief());
            ensure!(capacity >= 0, "{}, which is negative", stated());
            ensure!(
                capacity >= *least,
                "{}, but the lower bounds bring in {}",
                stated(),
                least.brief()
            );
            all.push((node, capacity));
        }
        self.capacities = all;
        Ok(())
    }

    /// The flow on the arcs of a [matrix](Self::transportation), from what some of its pairs carry. Each is a row and a
    /// column, and the amounts of one that is listed again add up.
    ///
    /// # Errors
    /// If the problem is no such matrix, or a pair that is forbidden carries anything.
    pub fn flow_of_plan(
        &self,
        plan: impl IntoIterator<Item = ([usize; 2], impl Into<Number>)>,
    ) -> Result<Values<ArcId>, Error> {
        let (Origin::Matrix { rows } | Origin::PartOfMatrix { rows }) = self.origin else {
            bail!("the problem is no matrix")
        };
        let [start, end] = [2, 1].map(|back| self.network.node_count().saturating_sub(back));
        let columns = self
            .shape_of_part()
            .map_or(self.network.node_count().saturating_sub(rows), |[_, all]| all);
        let mut carried: HashMap<[usize; 2], Number> = HashMap::new();
        for ([row, column], amount) in plan {
            ensure!(
                row < rows && column < columns,
                "row {row}, column {column} is outside a matrix of {rows} by {columns}"
            );
            let (head, amount) = (rows + column, amount.into());
            let to_and_from_ends = self.shape_of_part().map(|_| [[start, row], [head, end]]);
            for arc in to_and_from_ends.into_iter().flatten().chain([[row, head]]) {
                let sum = carried.entry(arc).or_default();
                *sum = &*sum + &amount;
            }
        }
        let ends = self.network.ends.iter().map(|ends| ends.map(|node| node as usize));
        let flow = ends.map(|ends| carried.remove(&ends).unwrap_or_default()).collect();
        match carried.into_iter().filter(|(_, amount)| *amount != 0).min() {
            None => Ok(flow),
            Some(([row, head], amount)) => {
                let (column, amount) = (head - rows, amount.brief());
                bail!("row {row}, column {column} is a forbidden pair, and carries {amount}")
            }
        }
    }
}
