//! Our own optimum, and the feasible flows that lie near a claim.

use clusterflow_invariants::{Place, Property, Violation};

use crate::driver::certified_on_graph;
use crate::model::{
    ArcId, Candidate, Error, Goal, Infeasible, Leeway, Network, NodeId, Number, Optimal, Outcome,
    Posed, Question, Supplies, Values,
};
use crate::prove::Certified;
use crate::reduce::AsFlow;
use crate::solver::{Moves, Options};

/// Under so small a tolerance, no floats that are off stand.
const NO_FLOATS: f64 = f64::MIN_POSITIVE;

/// Our own answer, proved and not rounded. Every margin is measured on it.
pub struct Ours<'a> {
    pub problem: AsFlow<'a>,
    certified: Certified<Posed<'a>>,
    tolerance: f64,
}

impl<'a> Ours<'a> {
    /// With no leeway it is exact, even with gains.
    pub fn solve(problem: AsFlow<'a>, tolerance: f64, leeway: Leeway) -> Result<Ours<'a>, Error> {
        let floats = if leeway == Leeway::default() { NO_FLOATS } else { tolerance };
        Ok(Ours { problem, certified: solved(problem.posed, floats, leeway)?, tolerance })
    }

    pub fn answer(&self) -> &Candidate {
        self.certified.answer()
    }

    pub fn has_moved(&self) -> bool {
        self.answer().moved.is_some()
    }

    /// The problem with the numbers that we solved it for.
    pub fn solved(&self) -> Posed<'_> {
        self.answer()
            .moved
            .as_ref()
            .map_or(self.problem.posed, |moved| moved.posed(self.problem.posed))
    }

    pub fn times_tolerance(&self, number: &Number) -> Number {
        number * &Number::try_from(self.tolerance).unwrap_or_default()
    }

    /// Σ |cost·flow|; of a maximum flow, its value.
    pub fn turnover(&self, best: &Optimal) -> Number {
        match self.problem.posed.question {
            Question::MaxFlow { .. } => best.objective.abs(),
            _ => best
                .flow
                .iter()
                .zip(self.problem.posed.graph.cost.iter())
                .map(|(x, cost)| (x * cost).abs())
                .sum(),
        }
    }

    /// How far an objective may be from the optimum.
    pub fn allowed_gap(&self, best: &Optimal) -> Number {
        let turnover = self.turnover(best);
        if turnover != 0 {
            return self.times_tolerance(&turnover);
        }
        let costs =
            self.problem.posed.graph.cost.iter().filter(|cost| *cost != 0).map(|cost| cost.abs());
        let least_cost = match self.problem.posed.question {
            Question::MaxFlow { .. } => Some(Number::ONE),
            _ => costs.min(),
        };
        self.times_tolerance(&(least_cost.unwrap_or_default() * self.least_amount()))
    }

    /// The least supply or bound that is not 0, as the question sees them.
    fn least_amount(&self) -> Number {
        match self.problem.posed.question {
            Question::Flow(..) => self.problem.posed.graph.least_amount(),
            _ => self.problem.network.least_amount(),
        }
    }
}

fn solved<'a>(
    problem: Posed<'a>,
    tolerance: f64,
    leeway: Leeway,
) -> Result<Certified<Posed<'a>>, Error> {
    let options = Options::new().tolerance(tolerance).binary_floats(true);
    certified_on_graph(problem, &Options { moves: Moves::Only(leeway), ..options })
}

/// The flows that differ from a claim by no more than a margin on each arc.
pub struct Near<'a> {
    pub ours: &'a Ours<'a>,
    pub our_flow: &'a Values<ArcId>,
    pub claim: &'a Values<ArcId>,
    /// Per arc whose flow was stated.
    margins: Vec<Number>,
}

impl<'a> Near<'a> {
    /// The claim has a flow for each arc, of which only the first are `stated`.
    pub fn new(
        ours: &'a Ours<'a>,
        our_flow: &'a Values<ArcId>,
        claim: &'a Values<ArcId>,
        stated: usize,
    ) -> Near<'a> {
        let (largest, least) = (our_flow.column.greatest_magnitude(), ours.least_amount());
        let margin = |x: Number| ours.times_tolerance(&(&x.abs().min(largest.clone()) + &least));
        Near { ours, our_flow, claim, margins: claim.iter().take(stated).map(margin).collect() }
    }

    pub fn is_all_stated(&self) -> bool {
        self.margins.len() == self.claim.len()
    }

    /// The best of those that are exactly feasible. If there is none, the error is a failed check.
    pub fn cheapest(&self) -> Result<Values<ArcId>, Error> {
        let mut arcs = self.our_flow.iter().zip(self.claim.iter()).zip(&self.margins);
        if arcs.all(|((ours, x), margin)| (ours - x).abs() <= *margin) {
            return Ok(self.our_flow.clone());
        }
        // A claim may have moved other supplies than we did. With gains, our own balances may be off too.
        let may_move = self.ours.has_moved() || self.ours.problem.posed.graph.has_gains();
        let supplies = if may_move { self.ours.tolerance } else { 0.0 };
        let leeway = Leeway { supplies, ..Leeway::default() };

        let (problem, boxed) = (self.ours.problem, self.boxed(may_move)?);
        let question = match problem.posed.question {
            flow @ Question::Flow(..) => flow,
            _ => &Question::Flow(Supplies::Exact, Goal::Least),
        };
        let found = solved(Posed::new(&boxed, question), NO_FLOATS, leeway)?;
        match &found.answer().outcome {
            Outcome::Optimal(best) => {
                Ok(best.flow.iter().take(problem.posed.graph.arc_count()).collect())
            }
            Outcome::Infeasible(cut) => Err(self.worst_node(&boxed, cut).into()),
            _ => Err(Error::Stopped),
        }
    }

    /// The problem as we solved it, as a flow, with each arc's bounds narrowed to its margin.
    fn boxed(&self, may_move: bool) -> Result<Network, Error> {
        let problem = self.ours.problem;
        let is_flow = matches!(problem.posed.question, Question::Flow(..));
        let network = if is_flow { problem.posed.graph } else { problem.network };
        network.ensure_room_for_copy()?;
        let mut boxed = if is_flow { self.ours.solved().graph } else { network }.clone();
        let give = |bound: &Number| {
            if may_move && is_flow { self.ours.times_tolerance(&bound.abs()) } else { Number::ZERO }
        };
        for (arc, (x, margin)) in self.claim.iter().zip(&self.margins).enumerate() {
            let (lower, capacity) = (network.lower.at(arc), network.capacity.at(arc));
            let (mut least, mut most) = ((&x - margin).max(&lower - &give(&lower)), &x + margin);
            if !network.unlimited[arc] {
                most = most.min(&capacity + &give(&capacity));
            }
            if let Question::Assignment { .. } = problem.posed.question {
                let whole = Number::from(u8::from(x.to_f64() > 0.5));
                (least, most) = (least.max(whole.clone()), most.min(whole));
            }
            if least > most {
                return Err(out_of_bounds(problem, network, arc, &x).into());
            }
            boxed.lower.set(arc, least);
            boxed.capacity.set(arc, most);
            boxed.unlimited[arc] = false;
        }
        Ok(boxed)
    }

    /// The node whose balance is farthest off, for the margins of its arcs.
    fn worst_node(&self, boxed: &Network, cut: &Infeasible) -> Violation {
        let (problem, graph) = (self.ours.problem, self.ours.problem.posed.graph);
        let mut errors: Vec<Number> = boxed.supply.iter().map(|supply| -supply).collect();
        let mut margins = vec![f64::MIN_POSITIVE; boxed.node_count()];
        for ((id, arc), x) in graph.arcs().zip(self.claim.iter()) {
            let margin = self.margins.get(id.index()).unwrap_or(&x);
            for (node, weight) in [(arc.from.index(), Number::ONE), (arc.to.index(), -arc.gain)] {
                margins[node] += (margin * &weight).to_f64().abs();
                errors[node] = &errors[node] + &(&x * &weight);
            }
        }
        // A node that the hub serves is off only beyond its supply.
        let is_served = graph.node_set(problem.served);
        let is_off = |&node: &usize| match is_served[node] {
            true => &errors[node] * &boxed.supply.at(node) > 0,
            false => errors[node] != 0 && !graph.is_free(NodeId::new(node)),
        };
        let terminal = |node: usize| matches!(problem.posed.question, Question::MaxFlow { sinks, .. } if sinks[0].index() == node);
        let badness = |node: usize| errors[node].to_f64().abs() / margins[node];
        let nodes = (0..graph.node_count()).filter(is_off).filter(|&node| !terminal(node));
        let no_flow = "no feasible flow lies within the tolerance of this one";
        match nodes.rev().max_by(|&a, &b| badness(a).total_cmp(&badness(b))) {
            Some(node) => {
                let cause = format!(
                    "its net outflow is off by {:.1e}, and {no_flow}",
                    errors[node].to_f64()
                );
                Violation::new(Property::Conservation, Place::Node(node), cause)
            }
            None => {
                let place =
                    cut.nodes().map(|node| node.index()).find(|&node| node < graph.node_count());
                Violation::new(
                    Property::Conservation,
                    place.map_or(Place::Whole, Place::Node),
                    no_flow.to_owned(),
                )
            }
        }
    }
}

fn out_of_bounds(problem: AsFlow, network: &Network, arc: usize, x: &Number) -> Violation {
    let (lower, capacity) = (network.lower.at(arc), network.capacity.at(arc));
    let fault = match problem.posed.question {
        Question::Assignment { .. } => "neither 0 nor 1".to_owned(),
        _ if *x < lower => format!("below the lower bound {}", lower.brief()),
        _ => format!("above the capacity {}", capacity.brief()),
    };
    let cause = format!("flow {} is {fault}, by more than the tolerance allows", x.brief());
    Violation::new(Property::Bounds, Place::Arc(arc), cause)
}
