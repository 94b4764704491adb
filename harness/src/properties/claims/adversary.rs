//! Claims that are clearly wrong, and the padding that tries to hide it.

use clusterflow::{Arc, Goal, NodeId, Number, Options, Outcome, Supplies};
use fastrand::Rng;

use super::{Hearing, claim, judge, optimal_flow};
use crate::properties::floats::{Kind, Reached, Task, greatest, least, number, ratio, turnover};
use crate::properties::{assemble, parts};

/// A claim is clearly wrong if it is off by this many margins.
const CLEARLY: f64 = 1e3;

/// The indices of arcs that no optimum needs, and that are there for the adversary.
#[derive(Default)]
pub struct Props {
    /// Each is a cycle of two unlimited arcs, whose costs are 0 or cancel.
    cycles: Vec<[usize; 2]>,
    /// It has a huge cost, and is a loop or leads nowhere.
    dear: Option<usize>,
}

impl Props {
    pub fn add_to(task: &mut Task, rng: &mut Rng) -> Props {
        let mut props = Props::default();
        if let Kind::Assignment { .. } = task.kind {
            return props;
        }
        let has_costs = !matches!(task.kind, Kind::MaxFlow { .. });
        let (nodes, graph) = (task.graph.node_count(), &mut task.graph);
        for cost in [0, if has_costs { 7 } else { 0 }] {
            let (old, new) = (NodeId::new(rng.usize(..nodes)), graph.add_node(0));
            let arcs = [Arc::new(old, new).cost(cost), Arc::new(new, old).cost(-cost)];
            props.cycles.push(arcs.map(|arc| graph.add_arc(arc).expect("it is valid").index()));
        }
        if has_costs {
            let from = NodeId::new(rng.usize(..nodes));
            let may_end = task.kind != Kind::ShortestPaths && rng.bool();
            let to = if may_end { graph.add_node(0) } else { from };
            let arc = Arc::new(from, to).cost(number([1e18, 1e40, f64::MAX][rng.usize(..3)]));
            props.dear = Some(graph.add_arc(arc).expect("it is valid").index());
        }
        props
    }
}

/// A flow that is clearly no optimum.
struct Lie {
    name: &'static str,
    flow: Vec<Number>,
    /// What it costs above the optimum, if no small change of its flows could save that.
    loss: Option<Number>,
}

impl Hearing<'_> {
    pub fn refuses_wrong_claims(&self, props: &Props, rng: &mut Rng) -> Reached {
        let lies = match (optimal_flow(self.exact), optimal_flow(&self.ours)) {
            // Where numbers moved there are two optima, and a claim may be near either.
            (Some(best), Some(ours)) if self.ours.moved == 0.0 => {
                vec![self.too_little(&best, &ours, rng), self.too_dear(&best, &ours, rng)]
            }
            (None, None) => vec![self.no_optimum()],
            _ => Vec::new(),
        };
        let mut reached = Vec::new();
        for lie in lies.into_iter().flatten() {
            reached.push(lie.name);
            for _ in 0..2 {
                reached.extend(self.refuses_padded(&lie, props, rng));
            }
        }
        reached
    }

    /// Returns the paddings that it chose.
    fn refuses_padded(&self, lie: &Lie, props: &Props, rng: &mut Rng) -> Reached {
        let (mut flow, mut paddings) = (lie.flow.clone(), Vec::new());
        for (cycle, name) in props.cycles.iter().zip(["a free cycle", "a cancelling cycle"]) {
            if rng.bool() {
                let amount = number([1e9, 1e15, 1e30, 1e300][rng.usize(..4)]);
                cycle.iter().for_each(|&arc| flow[arc] = &flow[arc] + &amount);
                paddings.push(name);
            }
        }
        if let (Some(arc), Some(loss), true) = (props.dear, &lie.loss, rng.bool()) {
            let cost = self.task.costs().nth(arc).expect("it was added");
            flow[arc] = &flow[arc] - &ratio(loss, &cost);
            paddings.push("a hair on a dear arc");
        }
        let objective = match rng.u8(..3) {
            0 => None,
            1 => Some(self.task.objective(&flow)),
            _ => self.exact.outcome.objective().cloned(),
        };
        let potentials = rng.bool().then(|| self.huge_potentials(rng));
        paddings.extend(objective.is_some().then_some("a stated objective"));
        paddings.extend(potentials.is_some().then_some("huge potentials"));

        let (claim, tolerance) = (claim(&flow, objective, potentials), self.tolerance);
        let is_accepted = judge(self.task, &claim, tolerance).is_accepted();
        assert!(!is_accepted, "{} passes at {tolerance:e} with {paddings:?}\n{claim:?}", lie.name);
        paddings
    }

    /// The exact ones or zeros, all shifted alike or each by itself.
    fn huge_potentials(&self, rng: &mut Rng) -> Vec<Number> {
        let potentials = match &self.exact.outcome {
            Outcome::Optimal(best) if rng.bool() => best.potentials.to_vec(),
            _ => vec![Number::ZERO; self.task.graph.node_count()],
        };
        let (shift, spread) = (number([0.0, 1e18, 1e300][rng.usize(..3)]), rng.u8(..2));
        potentials.into_iter().map(|y| y + &shift * &rng.u8(1..=1 + spread).into()).collect()
    }

    /// Far more than all arcs together may be off. A helper arc carries at most all supplies and flows.
    fn clear_amount(&self, ours: &[Number]) -> Number {
        let graph = &self.task.graph;
        let supplies = graph.nodes().map(|(_, supply)| supply.abs());
        let largest = supplies.chain(ours.iter().map(Number::abs)).sum::<Number>();
        let gain = greatest(graph.arcs().map(|(_, arc)| arc.gain)) + Number::ONE;
        let arcs = (graph.arc_count() + graph.node_count()) as f64;
        number(CLEARLY * self.tolerance * arcs) * gain * (largest + self.task.least_amount())
    }

    /// None of the optimum, or only a part.
    fn too_little(&self, best: &[Number], ours: &[Number], rng: &mut Rng) -> Option<Lie> {
        let (task, share) = (self.task, number([0.0, 0.5, 0.99][rng.usize(..3)]));
        let flow: Vec<_> = best.iter().map(|x| x * &share).collect();
        let missing = match task.kind {
            Kind::Flow(Supplies::MaxFlow) => shipped(task, best) - shipped(task, &flow),
            Kind::Flow(_) => {
                let nodes = task.graph.nodes().zip(task.traffic(&flow));
                greatest(nodes.map(|((node, _), traffic)| task.imbalance(node, &traffic)))
            }
            Kind::MaxFlow { .. } => task.objective(best) - task.objective(&flow),
            Kind::ShortestPaths | Kind::Assignment { .. } => {
                let nodes = task.traffic(best).into_iter().zip(task.traffic(&flow));
                greatest(nodes.map(|(right, wrong)| right.net() - wrong.net()))
            }
        };
        (missing > self.clear_amount(ours)).then_some(Lie { name: "too little", flow, loss: None })
    }

    /// The optimum under other costs, which is feasible.
    fn too_dear(&self, best: &[Number], ours: &[Number], rng: &mut Rng) -> Option<Lie> {
        let task = self.task;
        if let Kind::MaxFlow { .. } = task.kind {
            return None;
        }
        let (supplies, arcs) = parts(&task.graph);
        let graph = assemble(supplies, arcs.into_iter().map(|arc| arc.cost(rng.u8(1..9))));
        let flow = optimal_flow(&Task { graph, ..task.clone() }.solve(&Options::new()))?;

        let maximizes = matches!(task.kind, Kind::Assignment { goal: Goal::Greatest, .. });
        let cost = |flow| if maximizes { -task.objective(flow) } else { task.objective(flow) };
        let loss = cost(&flow) - cost(best);
        let floor = least(task.costs()) * task.least_amount();
        let margin = number(CLEARLY * self.tolerance) * (turnover(&task.graph, ours) + floor);
        if loss <= margin || cost(&flow) - cost(ours) <= margin {
            return None;
        }
        let changed = task.costs().zip(flow.iter().zip(best)).filter(|(_, (x, best))| x != best);
        let dearest = greatest(changed.map(|(cost, _)| cost));
        let loss = Some(loss).filter(|loss| *loss > dearest * self.clear_amount(ours));
        Some(Lie { name: "too dear", flow, loss })
    }

    /// For a problem that has none even under a far wider tolerance.
    fn no_optimum(&self) -> Option<Lie> {
        let wider = self.task.solve(&Options::new().tolerance(CLEARLY * self.tolerance));
        let (name, flow) = match &self.exact.outcome {
            _ if wider.outcome.objective().is_some() => return None,
            Outcome::Unbounded(found) => ("an optimum where it is unbounded", found.flow.to_vec()),
            _ => ("an optimum where it is infeasible", self.best_effort()),
        };
        Some(Lie { name, flow, loss: None })
    }

    /// A flow within the bounds, which ships what it can where that is defined.
    fn best_effort(&self) -> Vec<Number> {
        let task = self.task;
        let kind = match task.kind {
            Kind::Flow(_) if !task.graph.has_gains() => Kind::Flow(Supplies::MaxFlow),
            Kind::Assignment { goal, .. } => Kind::Assignment { goal, partial: true },
            other => other,
        };
        let most = optimal_flow(&Task { kind, ..task.clone() }.solve(&Options::new()));
        most.unwrap_or_else(|| task.graph.arcs().map(|(_, arc)| arc.lower).collect())
    }
}

/// What the nodes with a supply send out.
fn shipped(task: &Task, flow: &[Number]) -> Number {
    let nodes = task.graph.nodes().zip(task.traffic(flow));
    nodes.filter(|((_, supply), _)| *supply > 0).map(|(_, traffic)| traffic.net()).sum()
}
