//! What a step's nodes, arcs and numbers are called, and why its pivot was chosen.

use clusterflow_invariants::Exact;
use clusterflow_invariants::pivot::Pivot;

use super::step::Step;
use crate::calls::Problem;
use crate::formats::Document;
use crate::formats::svg::canvas::short_name;
use crate::formats::svg::shapes::short;
use crate::model::{Number, Outcome};
use crate::solver::film::{Scene, Why};

const LONGEST_NAME: usize = 24;

pub struct Words<'a> {
    pub document: &'a Document,
    pub problem: &'a Problem<'a>,
}

impl Words<'_> {
    pub fn node(&self, node: usize) -> String {
        let (own, root) = (self.document.network.node_count(), self.problem.reduced().node_count());
        match node {
            _ if node < own => short_name(self.document, node, LONGEST_NAME),
            _ if node < root => format!("+{}", node - own + 1),
            _ if node == root => "root".to_owned(),
            _ => format!("m{}", node - root),
        }
    }

    pub fn is_artificial(&self, scene: &Scene, arc: usize) -> bool {
        scene.name(arc) >= self.problem.reduced().arc_count()
    }

    /// As in a trace.
    pub fn number(scene: &Scene, arc: usize) -> String {
        (scene.name(arc) + 1).to_string()
    }

    pub fn kind(&self, scene: &Scene, arc: usize) -> &'static str {
        match scene.name(arc) < self.document.network.arc_count() {
            true => "arc",
            false if self.is_artificial(scene, arc) => "artificial arc",
            false => "added arc",
        }
    }

    pub fn ends(&self, scene: &Scene, arc: usize) -> String {
        let arc = &scene.network.arcs[arc];
        format!("{} → {}", self.node(arc.from), self.node(arc.to))
    }

    fn arc(&self, scene: &Scene, arc: usize) -> String {
        format!(
            "{} {} ({})",
            self.kind(scene, arc),
            Self::number(scene, arc),
            self.ends(scene, arc)
        )
    }

    /// The pivots count each flow from its lower bound. Those of `dual-scaling` are shown so, since its arcs are halves.
    fn unshifted(&self, step: &Step, arc: usize, count: &Exact) -> Number {
        let is_own = step.scene.names.is_none() && !self.is_artificial(step.scene, arc);
        step.in_flow(count)
            + if is_own { self.problem.reduced().lower.at(arc) } else { Number::ZERO }
    }

    pub fn flow(&self, step: &Step, arc: usize) -> String {
        short(&self.unshifted(step, arc, &step.basis.flow[arc]))
    }

    pub fn bounds(&self, step: &Step, arc: usize) -> [String; 2] {
        let most = step.scene.network.arcs[arc].capacity.as_ref();
        let shown = |count| short(&self.unshifted(step, arc, count));
        [shown(&Exact::ZERO), most.map_or("∞".to_owned(), shown)]
    }

    pub fn objective(&self, step: &Step) -> String {
        let (own, arcs) = (&self.document.network, 0..step.basis.flow.len());
        let flow = (0..own.arc_count()).map(|name| {
            let arc = arcs.clone().find(|&arc| step.scene.name(arc) == name);
            own.lower.at(name) + arc.map_or(Number::ZERO, |arc| step.in_flow(&step.basis.flow[arc]))
        });
        let objective = self.problem.judge().objective_of(&flow.collect(), false);
        let artificial = arcs.clone().filter(|&arc| self.is_artificial(step.scene, arc));
        let unplaced: Number =
            artificial.map(|arc| step.in_flow(&step.basis.flow[arc]).abs()).sum();
        let mut words = format!("Objective {}", short(&objective.unwrap_or_default()));
        if unplaced != 0 {
            words += &format!(", with {} still on artificial arcs", short(&unplaced));
        }
        let real = &step.scene.network.arcs[..step.basis.first_artificial];
        let has_costs = self.problem.reduced().cost.iter().any(|cost| cost != 0);
        if has_costs && real.iter().all(|arc| arc.cost == Exact::ZERO) {
            words += ". This phase looks only for a feasible flow, so the arcs cost nothing";
        }
        words + "."
    }

    pub fn why(&self, step: &Step, (pivot, why): &(Pivot, Why)) -> String {
        let [entering, leaving] =
            [pivot.entering, pivot.leaving].map(|arc| self.arc(step.scene, arc));
        let (score, amount) = (step.in_cost(&pivot.score), step.in_flow(&pivot.amount));
        let (saving, total) = (short(&-&score), short(&-(&score * &amount)));
        let primal = |reason: &str| {
            let moves = match amount == 0 {
                true => "No flow can go round it".to_owned(),
                false => format!("A flow of {} goes round it", short(&amount)),
            };
            let blocks = match pivot.entering == pivot.leaving {
                true => "the arc only moves to its other bound".to_owned(),
                false => format!("{leaving} is then at a bound, and leaves"),
            };
            format!(
                "{entering} enters: its cycle saves {saving} a unit, {reason}. {moves}; {blocks}."
            )
        };
        let dual = |reason: &str| {
            format!(
                "{leaving} leaves: {reason}. Then {entering} enters, since no arc takes flow across the same cut for less than its {} a unit.",
                short(&score)
            )
        };
        let beyond = format!("its flow is out of bounds by {}", short(&amount));
        let mut sentences = match why {
            Why::Cheapest if step.candidates.is_some() => {
                primal("and that of no candidate saves more")
            }
            Why::Cheapest => primal("and no other saves more"),
            Why::CheapestAtReference => {
                primal("and none saves more for a unit at its cluster's reference point")
            }
            Why::BestOfBlock => primal("the most among the arcs that were priced"),
            Why::Greediest => primal(&format!("and no pivot saves more than its {total} in all")),
            Why::FirstImproving => {
                primal("and Bland's rule takes the first arc that saves anything")
            }
            Why::MostInfeasible => dual(&format!("{beyond}, and no other is further out")),
            Why::FirstInfeasible => {
                dual(&format!("{beyond}, and Bland's rule takes the first such arc"))
            }
            Why::BadArc => dual("it is empty, and blocks the way of the next step of flow"),
        };
        sentences[..1].make_ascii_uppercase();
        sentences
    }

    pub fn ending(outcome: &Outcome) -> String {
        match outcome {
            Outcome::Optimal(best) => {
                format!("No pivot is left. The optimum is {}.", short(&best.objective))
            }
            Outcome::Infeasible(_) => "No pivot can make the flow feasible, so the problem is infeasible.".to_owned(),
            Outcome::Unbounded(_) => "The flow is feasible, and a cycle that lowers the cost has no limit. So the problem is unbounded.".to_owned(),
            Outcome::Stopped(_) => "The page stops here, before the end of the solve.".to_owned(),
        }
    }
}
