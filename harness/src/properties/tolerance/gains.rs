//! With gains, floats stand if they prove enough. An answer that went on exactly was rounded after its proof, so
//! each flow and potential is allowed one rounding.

use clusterflow::{Number, Outcome};

use super::Answer;
use crate::properties::floats::{Kind, number, reduced_cost, turnover};

impl Answer<'_> {
    pub fn is_proved_with_gains(&self) {
        self.loses_no_flow(&self.error_of_balances());
        self.loses_nothing_real();
        self.states_its_own_objective(&self.error_of_balances());
        self.potentials_close_the_gap();
        if !self.trial.has_moved() && self.task.node_capacities.is_empty() {
            self.is_near_the_exact_objective();
        }
    }

    /// Relative to a node's own flows. Its supply counts as flow through it too, and a node with a capacity is
    /// proved as two.
    fn error_of_balances(&self) -> Number {
        let shares = if self.task.node_capacities.is_empty() { 2.0 } else { 4.0 };
        &number(shares * self.trial.tolerance()) + &self.rounding
    }

    /// Σ |cost·flow|, where each unit of a maximum flow earns 1.
    fn turnover(&self) -> Number {
        match self.task.kind {
            Kind::MaxFlow { .. } => self.best.objective.abs(),
            _ => turnover(&self.task.graph, &self.flow),
        }
    }

    fn loses_nothing_real(&self) {
        let mut lost = Number::ZERO;
        for ((node, _), traffic) in self.task.graph.nodes().zip(self.task.traffic(&self.flow)) {
            let excused = &self.rounding * &traffic.through + self.moved_at(node, &traffic);
            lost = lost + (self.task.imbalance(node, &traffic) - excused).max(Number::ZERO);
        }
        assert!(&lost * &1000.into() <= self.task.least_amount(), "{:e} is lost", lost.to_f64());
    }

    fn potentials_close_the_gap(&self) {
        let potentials = self.best.potentials.to_vec();
        let mut gap = Number::ZERO;
        for ((id, arc), x) in self.arcs_into_open_nodes() {
            let reduced = reduced_cost(&arc, &potentials);
            let [tail, head] = [arc.from, arc.to].map(|node| potentials[node.index()].abs());
            let saving = reduced.abs() - &self.rounding * &(tail + &arc.gain * &head);
            if saving <= 0 {
                continue;
            }
            let bound = if reduced > 0 { Some(arc.lower) } else { arc.capacity };
            let bound = bound.unwrap_or_else(|| panic!("{id:?} is unlimited, and saves {saving}"));
            let room = (x - &bound).abs() - &self.rounding * &x.abs() - &self.moved * &bound.abs();
            gap = gap + saving * room.max(Number::ZERO);
        }
        let allowed = (&number(self.trial.tolerance()) + &self.rounding) * self.turnover();
        assert!(gap <= allowed, "the potentials leave a gap of {:e}", gap.to_f64());
    }

    /// It may be off by the gap, and by what the imbalances that it really has are worth at either's potentials.
    fn is_near_the_exact_objective(&self) {
        let Outcome::Optimal(exact) = &self.trial.exact.outcome else { return };
        let mut allowed = &self.error_of_balances() * &self.turnover();
        for ((node, _), traffic) in self.task.graph.nodes().zip(self.task.traffic(&self.flow)) {
            let prices = [self.best, exact].map(|best| best.potentials.get(node));
            let price = prices.iter().flatten().map(Number::abs).sum::<Number>();
            let error = self.task.imbalance(node, &traffic) + &self.rounding * &traffic.through;
            allowed = allowed + price * error;
        }
        let (found, exact) = (&self.best.objective, &exact.objective);
        assert!((found - exact).abs() <= allowed, "with gains it is {exact}, not {found}");
    }
}
