//! The answer against the problem that the user meant, of which the given one is only a rounding.

use clusterflow::{Arc, Number, Optimal, Options, Outcome, Solution};

use super::Trial;
use super::cycles::has_free_cycle;
use crate::properties::floats::{
    Kind, NO_LIMIT, Reached, Task, greatest, number, ratio, reduced_cost,
};

impl Trial<'_> {
    /// Rounding alone takes no optimum away, pays no gate, and fills no cycle that was meant to be free.
    pub fn rounding_spoils_nothing(&self, meant: &Task, gate: &Number) -> Reached {
        let is_plain_flow = matches!(meant.kind, Kind::Flow(_)) && !meant.graph.has_gains();
        if !is_plain_flow || meant.problem().is_none() || !self.may_move_back_to(meant) {
            return Vec::new();
        }
        let intended = meant.solve(&Options::new());
        let Outcome::Optimal(best) = &intended.outcome else { return Vec::new() };
        let Outcome::Optimal(found) = &self.found.outcome else {
            panic!("rounding alone made it {}", self.found.outcome.status())
        };

        let mut reached = vec!["only rounded"];
        if gates_paid(meant, &intended, gate) == 0 && self.may_empty_gates(meant, found, gate) {
            assert_eq!(gates_paid(self.task, &self.found, gate), 0, "rounding pays a gate");
            if gates_paid(self.task, &self.exact, gate) > 0 {
                reached.push("dust on a gate");
            }
        }
        if needs_no_limit(meant, best) {
            let is_flooded = |x: &Number| *x > number(NO_LIMIT / 2.0);
            let flooded = meant.graph.arcs().zip(found.flow.iter()).filter(|(_, x)| is_flooded(x));
            let steps: Vec<_> =
                flooded.map(|((_, arc), _)| Arc::new(arc.from, arc.to).cost(arc.cost)).collect();
            assert!(!has_free_cycle(meant.graph.node_count(), &steps), "rounding floods a cycle");
        }
        reached
    }

    /// Each number that rounding changed: as it was meant, and as it was given.
    fn changes(&self, meant: &Task) -> impl Iterator<Item = (Number, Number)> {
        meant.numbers().zip(self.task.numbers()).filter(|(meant, given)| meant != given)
    }

    /// Not if a number lost its digits as a subnormal, or became a whole one that may not move.
    fn may_move_back_to(&self, meant: &Task) -> bool {
        let supply_limit = number(self.request.most_moved() / 4.0);
        let other_limit = number(self.tolerance() / 4.0);
        let mut pairs = meant.numbers().zip(self.task.numbers()).enumerate();
        pairs.all(|(index, (was, is))| {
            let limit = if index < meant.graph.node_count() { &supply_limit } else { &other_limit };
            let is_small_whole = is.to_i64().is_some_and(|whole| whole.unsigned_abs() < 1 << 53);
            let is_fixed = is_small_whole && self.request.tolerance.is_none();
            was == is || !is_fixed && (&was - &is).abs() <= limit * &is.abs()
        })
    }

    /// Dust leaves only arcs that are far dearer than most that are paid, by small moves of no whole number.
    /// The rounding of a subnormal can be far more than dust.
    fn may_empty_gates(&self, meant: &Task, found: &Optimal, gate: &Number) -> bool {
        let is_gate = |cost: &Number| cost.to_f64() == gate.to_f64();
        let dearest_other = greatest(self.task.costs().filter(|cost| !is_gate(cost)));
        let paid =
            self.task.costs().zip(found.flow.iter()).filter(|(cost, x)| *cost != 0 && *x != 0);
        let (gates, others): (Vec<_>, Vec<_>) = paid.partition(|(cost, _)| is_gate(cost));
        let is_whole = |(_, given): (Number, Number)| given.to_f64().fract() == 0.0;
        !self.request.single
            && dearest_other < ratio(gate, &number(1e6))
            && others.len() > gates.len() + 1
            && !self.changes(meant).any(is_whole)
            && self.changes(meant).all(|(_, given)| given.to_f64().is_normal())
    }
}

/// The number of arcs with the gate's cost that carry flow.
pub fn gates_paid(task: &Task, solution: &Solution, gate: &Number) -> usize {
    let Outcome::Optimal(best) = &solution.outcome else { return 0 };
    let is_paid = |(cost, x): &(Number, Number)| *x != 0 && cost.to_f64() == gate.to_f64();
    task.costs().zip(best.flow.iter()).filter(is_paid).count()
}

/// Whether its huge capacities only stand for "no limit": all else is far smaller, and none of them is worth anything.
fn needs_no_limit(task: &Task, best: &Optimal) -> bool {
    let (no_limit, potentials) = (number(NO_LIMIT), best.potentials.to_vec());
    let mut huge = task.graph.arcs().filter(|(_, arc)| arc.capacity.as_ref() == Some(&no_limit));
    task.node_capacities.is_empty()
        && greatest(task.amounts().filter(|amount| *amount != no_limit)) < number(1e6)
        && huge.all(|(_, arc)| reduced_cost(&arc, &potentials) >= 0)
}
