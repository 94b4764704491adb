//! With no gains, an answer in floats is an exact optimum, rounded.

use std::collections::BTreeSet;

use clusterflow::{ArcId, Detail, NodeId, Number, Outcome, Supplies};

use super::Answer;
use crate::properties::floats::{
    Kind, Traffic, cost_of, is_rounded, number, reduced_cost, turnover,
};

impl Answer<'_> {
    pub fn is_an_exact_optimum_rounded(&self) {
        self.loses_no_flow(&self.rounding);
        self.leaves_no_cheaper_cycle();
        self.leaves_no_free_cycle();
        self.states_its_own_objective(&self.rounding);
        let is_max_flow = matches!(self.task.kind, Kind::MaxFlow { .. });
        if is_max_flow || !self.trial.has_moved() {
            self.has_the_exact_objective();
            self.has_the_exact_detail();
        }
        if matches!(self.task.kind, Kind::Flow(_)) && !self.trial.has_moved() {
            self.obeys_the_exact_potentials();
        }
    }

    /// What moves can add to a node's imbalance. A flow at a bound that moved is put back on the given one.
    pub fn moved_at(&self, node: NodeId, traffic: &Traffic) -> Number {
        let supply = self.task.graph.supply(node).unwrap_or_default();
        &self.moved * &(&supply.abs() + &traffic.at_bounds)
    }

    /// Each node balances and keeps its capacity, but for the moves and a relative `error` in its own flows.
    pub fn loses_no_flow(&self, error: &Number) {
        for ((node, _), traffic) in self.task.graph.nodes().zip(self.task.traffic(&self.flow)) {
            let margin = error * &traffic.through + self.moved_at(node, &traffic);
            let lost = self.task.imbalance(node, &traffic);
            assert!(lost <= margin, "{node:?} loses {:e}", lost.to_f64());
            if let Some(capacity) = self.task.capacity_of(node) {
                let excess = &traffic.arriving - capacity;
                assert!(excess <= margin + &self.moved * capacity, "{node:?} is overfull");
            }
        }
    }

    /// The objective is that of the flow, but for the moves and a relative `error` in each term.
    pub fn states_its_own_objective(&self, error: &Number) {
        let size = match self.task.kind {
            Kind::MaxFlow { terminals } => {
                let sinks = &self.task.traffic(&self.flow)[terminals..2 * terminals];
                sinks.iter().map(|sink| sink.through.clone()).sum()
            }
            _ => turnover(&self.task.graph, &self.flow),
        };
        let mut error = error + &self.rounding + &self.moved * &2.into();
        if self.may_round_its_input() {
            error = error + number(self.trial.tolerance());
        }
        let off = (self.task.objective(&self.flow) - self.best.objective.clone()).abs();
        assert!(off <= error * size, "the objective is {:e} from the flow's", off.to_f64());
    }

    fn may_round_its_input(&self) -> bool {
        matches!(self.task.kind, Kind::MaxFlow { .. } | Kind::ShortestPaths)
    }

    fn is_right(&self, found: &Number, exact: &Number) -> bool {
        match self.may_round_its_input() {
            true => (found - exact).abs() <= number(self.trial.tolerance()) * exact.abs(),
            false => is_rounded(found, exact, self.trial.tolerance()),
        }
    }

    fn has_the_exact_objective(&self) {
        let found = &self.best.objective;
        let exact = self.trial.exact.outcome.objective().expect("the status is the same");
        assert!(self.is_right(found, exact), "the objective is {exact}, not {found}");
    }

    /// Any optimal potentials hold for every optimal flow. So this sees a small cost beside a huge one, which
    /// the rounded objective cannot.
    fn obeys_the_exact_potentials(&self) {
        let Outcome::Optimal(exact) = &self.trial.exact.outcome else { return };
        let potentials = exact.potentials.to_vec();
        for ((id, arc), x) in self.arcs_into_open_nodes() {
            let reduced = reduced_cost(&arc, &potentials);
            assert!(reduced <= 0 || *x == arc.lower, "every optimum has {id:?} at its lower bound");
            assert!(reduced >= 0 || Some(x) == arc.capacity.as_ref(), "every optimum fills {id:?}");
        }
    }

    fn has_the_exact_detail(&self) {
        match (&self.trial.found.detail, &self.trial.exact.detail) {
            (Detail::Shipped(found), Detail::Shipped(exact)) => {
                // Where sources need not ship all that they can, optima may differ in it.
                let is_unique = self.task.kind == Kind::Flow(Supplies::MaxFlow);
                assert!(!is_unique || self.is_right(found, exact), "{exact} ships, not {found}");
            }
            (Detail::MinimumCut { source_side, arcs, .. }, Detail::MinimumCut { .. }) => {
                let capacity = self.capacity_of_cut(source_side, arcs);
                assert_eq!(capacity.as_ref(), self.trial.exact.outcome.objective(), "the cut");
            }
            (
                Detail::ShortestPaths { distances: found, .. },
                Detail::ShortestPaths { distances: exact, .. },
            ) => self.has_the_distances(found, exact),
            (Detail::Matching(found), Detail::Matching(exact)) => {
                self.matches_as_well(found, exact)
            }
            (found, exact) => assert_eq!(found, exact),
        }
    }

    /// An arc that crosses and is not listed leads to a node whose capacity is cut in its place.
    fn capacity_of_cut(&self, side: &[NodeId], listed: &[ArcId]) -> Option<Number> {
        let Kind::MaxFlow { terminals } = self.task.kind else { return None };
        for terminal in 0..2 * terminals {
            assert_eq!(side.contains(&NodeId::new(terminal)), terminal < terminals, "a terminal");
        }
        let (mut capacity, mut cut_nodes) = (Number::ZERO, BTreeSet::new());
        for (id, arc) in self.task.graph.arcs() {
            let crosses = side.contains(&arc.from) && !side.contains(&arc.to);
            if listed.contains(&id) {
                assert!(crosses, "{id:?} does not cross the cut");
                capacity = capacity + arc.capacity?;
            } else if crosses && cut_nodes.insert(arc.to) {
                capacity = &capacity + self.task.capacity_of(arc.to)?;
            }
        }
        Some(capacity)
    }

    fn has_the_distances(&self, found: &[Option<Number>], exact: &[Option<Number>]) {
        assert_eq!(found.len(), exact.len());
        for (node, distances) in found.iter().zip(exact).enumerate() {
            let is_near = match distances {
                (Some(found), Some(exact)) => self.is_right(found, exact),
                (found, exact) => found == exact,
            };
            assert!(is_near, "the distances of node {node}: {distances:?}");
        }
    }

    fn matches_as_well(&self, found: &[ArcId], exact: &[ArcId]) {
        let graph = &self.task.graph;
        let flow_of = |matching: &[ArcId]| -> Vec<Number> {
            graph.arcs().map(|(id, _)| u8::from(matching.contains(&id)).into()).collect()
        };
        assert_eq!(self.flow, flow_of(found), "the flow is the matching");
        assert!(self.task.traffic(&self.flow).iter().all(|node| node.through <= 1));
        assert_eq!(found.len(), exact.len(), "the size of the matching");
        assert_eq!(cost_of(graph, &self.flow), cost_of(graph, &flow_of(exact)), "the matching");
    }
}
