//! Problems that come as arrays, not as files. Their nodes and arcs count from 0, in explanations too.

use super::document::{Document, Names, Origin};
use crate::model::{Arc, Error, Goal, Network, NodeId, Number, Question, memory};

impl Document {
    /// A minimum cost flow problem whose nodes and arcs go by their indices.
    ///
    /// ```
    /// use clusterflow::{Columns, formats::Document};
    ///
    /// let network = Columns::new([7, -7], [0], [1], [2]).capacities([Some(5)]).build()?;
    /// let document = Document::indexed(network);
    /// let words = document.explain(&document.network.solve()?).join("; ");
    /// assert!(words.contains("at most 5: arc 0 (0 -> 1)"));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    pub fn indexed(network: Network) -> Document {
        Document { names: Names::From(0), origin: Origin::Arrays, ..network.into() }
    }

    /// A transportation problem. Each of the `pairs` is a row, a column and the cost of a unit between them;
    /// all other pairs are forbidden. The rows are the first nodes, and the pairs are the arcs.
    ///
    /// ```
    /// use clusterflow::formats::Document;
    ///
    /// let document = Document::transportation([2, 1], [1, 2], [(0, 0, 4), (1, 1, 5)])?;
    /// let words = document.explain(&document.network.solve()?).join("; ");
    /// assert!(words.contains("row 0, column 0") || words.contains("row 1, column 1"));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a pair is outside the matrix, or the problem is beyond the [limits](crate::limits).
    pub fn transportation(
        supplies: impl IntoIterator<Item: Into<Number>>,
        demands: impl IntoIterator<Item: Into<Number>>,
        pairs: impl IntoIterator<Item = (usize, usize, impl Into<Number>)>,
    ) -> Result<Document, Error> {
        let mut network = Network::new();
        network.add_nodes(supplies.into_iter().map(Into::into))?;
        let rows = network.node_count();
        network.add_nodes(demands.into_iter().map(|demand| -demand.into()))?;
        let columns = network.node_count() - rows;
        add_pairs(&mut network, [rows, columns], pairs)?;
        Ok(Document { origin: Origin::Matrix { rows }, ..Document::indexed(network) })
    }

    /// An assignment of `rows` to `columns`, with pairs as in a [transportation](Self::transportation) problem.
    ///
    /// # Errors
    /// As for that.
    pub fn assignment(
        [rows, columns]: [usize; 2],
        pairs: impl IntoIterator<Item = (usize, usize, impl Into<Number>)>,
    ) -> Result<Document, Error> {
        let [supplies, demands] = [rows, columns].map(|count| std::iter::repeat_n(0, count));
        let document = Document::transportation(supplies, demands, pairs)?;
        let left = (0..rows).map(NodeId::new).collect();
        Ok(Document {
            question: Question::Assignment {
                left,
                goal: Goal::Least,
                partial: false,
                cost_limit: None,
            },
            ..document
        })
    }

    /// Asks for the maximum flow between two nodes, whatever was asked before.
    pub fn pose_max_flow(&mut self, source: NodeId, sink: NodeId) {
        self.question = Question::MaxFlow { sources: vec![source], sinks: vec![sink] };
    }

    /// Asks for the shortest paths from a node, whatever was asked before.
    pub fn pose_shortest_paths(&mut self, source: NodeId) {
        self.question = Question::ShortestPaths { sources: vec![source] };
    }
}

pub(super) fn add_pairs(
    network: &mut Network,
    [rows, columns]: [usize; 2],
    pairs: impl IntoIterator<Item = (usize, usize, impl Into<Number>)>,
) -> Result<(), Error> {
    let mut growth = memory::Growth::default();
    for (row, column, cost) in pairs {
        if row >= rows || column >= columns {
            bail!("row {row}, column {column} is outside a matrix of {rows} by {columns}");
        }
        network.add_arc(Arc::new(NodeId::new(row), NodeId::new(rows + column)).cost(cost))?;
        network.ensure_room_to_grow(&mut growth)?;
    }
    Ok(())
}
