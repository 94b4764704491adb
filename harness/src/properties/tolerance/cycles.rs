//! The cycles that an answer in floats must not leave. The exact solver looks for them.

use clusterflow::{Arc, ArcId, Number, Outcome};

use super::Answer;
use crate::properties::assemble;
use crate::properties::floats::{Kind, reduced_cost};

impl Answer<'_> {
    /// Each with its flow. An arc into a node with a capacity has a bound and a price that it does not show.
    pub fn arcs_into_open_nodes(&self) -> impl Iterator<Item = ((ArcId, Arc), &Number)> {
        let arcs = self.task.graph.arcs().zip(&self.flow);
        arcs.filter(|((_, arc), _)| self.task.capacity_of(arc.to).is_none())
    }

    /// Whether a flow is off a bound, wherever that may have moved.
    fn is_clear_of(&self, bound: &Number, flow: &Number) -> bool {
        let error =
            if self.trial.has_moved() { &self.moved + &self.rounding } else { Number::ZERO };
        (flow - bound).abs() > error * bound.abs()
    }

    /// No cycle with room saves more than the moves of its own costs, so no huge cost elsewhere hides one.
    pub fn leaves_no_cheaper_cycle(&self) {
        if !matches!(self.task.kind, Kind::Flow(_)) {
            return;
        }
        // Only a negative cost, or a flow that may run backwards, makes a directed cycle negative.
        let costs_may_move = self.task.costs().any(|cost| cost < 0)
            || self.task.graph.arcs().any(|(_, arc)| arc.lower < 0);
        let mut steps = Vec::new();
        for ((_, arc), x) in self.arcs_into_open_nodes() {
            let moved = if costs_may_move { &self.moved * &arc.cost.abs() } else { Number::ZERO };
            if arc.capacity.as_ref().is_none_or(|capacity| self.is_clear_of(capacity, x)) {
                steps.push(Arc::new(arc.from, arc.to).cost(&moved + &arc.cost));
            }
            if self.is_clear_of(&arc.lower, x) {
                steps.push(Arc::new(arc.to, arc.from).cost(&moved - &arc.cost));
            }
        }
        assert!(potentials(self.task.graph.node_count(), &steps).is_some(), "a cheaper cycle");
    }

    /// No cycle of flow can be taken out for nothing. Negative flow runs against its arc.
    pub fn leaves_no_free_cycle(&self) {
        let mut undoing = Vec::new();
        // A cost that has moved for one way along its arc may leave a cycle the other way negative.
        let may_have_moved = |arc: &Arc| self.trial.has_moved() && arc.lower < 0 && arc.cost != 0;
        for ((_, arc), x) in self.task.graph.arcs().zip(&self.flow) {
            // Flow that makes up for what runs backwards into a node with a capacity is no cycle through it.
            let mut others = self.task.graph.arcs().zip(&self.flow);
            let makes_up = self.task.capacity_of(arc.to).is_some()
                && others.any(|((_, other), x)| other.to == arc.to && *x < 0);
            if may_have_moved(&arc) || makes_up {
                continue;
            }
            if *x > 0 && self.is_clear_of(&arc.lower, x) {
                undoing.push(Arc::new(arc.to, arc.from).cost(-&arc.cost));
            }
            // Undoing negative flow brings more into a node, which may have no room for it.
            let has_room = arc.capacity.as_ref().is_none_or(|most| self.is_clear_of(most, x));
            if *x < 0 && has_room && self.task.capacity_of(arc.to).is_none() {
                undoing.push(Arc::new(arc.from, arc.to).cost(&arc.cost));
            }
        }
        assert!(!has_free_cycle(self.task.graph.node_count(), &undoing), "flow circles for free");
    }
}

/// Those that leave no step a negative reduced cost; `None` if a cycle is negative.
fn potentials(nodes: usize, steps: &[Arc]) -> Option<Vec<Number>> {
    let network = assemble(vec![Number::ZERO; nodes], steps.iter().cloned());
    match network.solve().expect("it is valid").outcome {
        Outcome::Optimal(best) => Some(best.potentials.to_vec()),
        _ => None,
    }
}

/// Whether the cheapest cycle of the unlimited `steps` costs just 0.
pub fn has_free_cycle(nodes: usize, steps: &[Arc]) -> bool {
    let Some(prices) = potentials(nodes, steps) else { return false };
    let tight = steps.iter().filter(|step| reduced_cost(step, &prices) == 0);
    let earning: Vec<_> = tight.map(|step| step.clone().cost(-1)).collect();
    potentials(nodes, &earning).is_none()
}
