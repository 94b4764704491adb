//! Minimum cost flow, transshipment and transportation, with supplies that need not balance. What a
//! node does not ship or receive goes over a helper arc to or from the hub.

use super::kind::{Kind, Supplies};
use super::problem::Problem;
use super::reduction::Reduction;
use crate::model::{Arc, ArcId, Error, Network, Number, Values};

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
        let kind = Kind::Flow(supplies);
        let penalty = match supplies {
            Supplies::Exact => return Ok(Problem::unreduced(network, kind)),
            Supplies::AtMost => Number::ZERO,
            Supplies::MaxFlow if network.has_gains() => {
                return Err(Error::Invalid("with gains, what is shipped is not what arrives, so `max-flow` supplies do not apply; `at-most` does".to_owned()));
            }
            // One more unit shipped always wins.
            Supplies::MaxFlow => network.above_any_path(),
        };
        let mut reduction = Reduction::of(network)?;
        let hub = if network.has_gains() {
            reduction.network.add_free_node()
        } else {
            reduction.network.add_node(-network.supply.sum())
        };
        for (node, supply) in network.nodes() {
            if supply > 0 {
                reduction.add_helper(Arc::new(node, hub).capacity(supply).cost(&penalty), node)?;
            } else if supply < 0 && supplies == Supplies::MaxFlow {
                reduction.add_helper(Arc::new(hub, node).capacity(-supply), node)?;
            }
        }
        Ok(Problem::new(network, reduction, kind))
    }

    pub(crate) fn shipped(&self, flow: &Values<ArcId>) -> Number {
        let unshipped = self.with_helpers(flow);
        let helpers = self.served.iter().zip(unshipped.iter().skip(self.graph.arc_count()));
        let sources =
            helpers.map(|(node, unshipped)| (self.graph.supply.at(node.index()), unshipped));
        sources
            .filter(|(supply, _)| *supply > 0)
            .map(|(supply, unshipped)| supply - unshipped)
            .sum()
    }
}

impl Network {
    /// The transportation problem of a dense cost matrix, with a row for each source. The sources are
    /// the first nodes, and the arcs follow the matrix row by row. [`Problem::min_cost_flow`] has an
    /// example.
    ///
    /// # Errors
    /// If the matrix does not have a row for each supply and a column for each demand.
    pub fn transportation(
        supplies: impl IntoIterator<Item = impl Into<Number>>,
        demands: impl IntoIterator<Item = impl Into<Number>>,
        costs: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Number>>>,
    ) -> Result<Network, Error> {
        let mut network = Network::new();
        let sources: Vec<_> = supplies.into_iter().map(|supply| network.add_node(supply)).collect();
        let sinks: Vec<_> =
            demands.into_iter().map(|demand| network.add_node(-demand.into())).collect();
        let misshapen = |row: usize| {
            Error::Invalid(format!(
                "the costs are not {} rows of {}: see row {row}, counted from 0",
                sources.len(),
                sinks.len()
            ))
        };
        let mut rows = costs.into_iter();
        for (index, &source) in sources.iter().enumerate() {
            let row: Vec<_> = rows
                .next()
                .ok_or_else(|| misshapen(index))?
                .into_iter()
                .take(sinks.len() + 1)
                .collect();
            if row.len() != sinks.len() {
                return Err(misshapen(index));
            }
            sinks.iter().zip(row).try_for_each(|(&sink, cost)| {
                network.add_arc(Arc::new(source, sink).cost(cost)).map(drop)
            })?;
        }
        if rows.next().is_some() { Err(misshapen(sources.len())) } else { Ok(network) }
    }
}
