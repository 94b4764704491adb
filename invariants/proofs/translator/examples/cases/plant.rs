//! Draws a certificate, and then a problem that it is right for, unless a number overflows or is rounded.

use clusterflow_invariants::kernel::Arc;
use fastrand::Rng;

use crate::case::{Case, KINDS, Kind};
use crate::numbers::{Dice, Drawn};

pub fn plant<N: Drawn>(rng: &mut Rng) -> Case<N> {
    let awkward = [0.0, 0.0, 0.1, 0.8][rng.usize(..4)];
    let dice = &mut Dice { rng, awkward };
    let is_long = dice.one_in(10);
    let nodes = dice.rng.usize(2..=if is_long { 12 } else { 5 });
    let arcs = if is_long { dice.rng.usize(9..45) } else { dice.rng.usize(0..6) };
    let mut case = blank(nodes, dice);
    // The dearest flow is planted as the cheapest, and its costs are then negated.
    let asked = case.kind;
    case.kind = match asked {
        Kind::BalancedProfit => Kind::Balanced,
        Kind::AtMostProfit => Kind::AtMost,
        Kind::MostShippedProfit => Kind::MostShipped,
        other => other,
    };
    match case.kind {
        Kind::MaxFlow => max_flow(&mut case, arcs, dice),
        Kind::ShortestPaths => paths(&mut case, arcs, dice),
        Kind::Assignment | Kind::MostMatched | Kind::Limited => matching(&mut case, arcs, dice),
        _ => shipment(&mut case, arcs, dice),
    }
    case.level = case.potentials.iter().min().cloned().unwrap_or(N::zero());
    if dice.one_in(6) {
        add_ray(&mut case, dice);
    }
    if matches!(case.kind, Kind::Balanced | Kind::AtMost) && dice.one_in(4) {
        add_shortfall(&mut case, dice);
    }
    if case.kind != asked {
        case.kind = asked;
        case.negate_costs();
    }
    case
}

fn blank<N: Drawn>(nodes: usize, dice: &mut Dice) -> Case<N> {
    let multipliers = match dice.one_in(2) {
        true => vec![dice.number(); nodes],
        false => (0..nodes).map(|_| dice.number()).collect(),
    };
    Case {
        kind: KINDS[dice.rng.usize(..KINDS.len())],
        source: 0,
        sink: nodes - 1,
        marked: vec![false; nodes],
        greatest: dice.one_in(2),
        partners: Vec::new(),
        limit: dice.number(),
        supplies: vec![N::zero(); nodes],
        free: vec![false; nodes],
        arcs: Vec::new(),
        is_abandoned: false,
        flow: Vec::new(),
        potentials: (0..nodes).map(|_| dice.number()).collect(),
        side: vec![false; nodes],
        level: N::zero(),
        objective: N::zero(),
        multipliers,
        ray: Vec::new(),
        distances: vec![None; nodes],
        parents: vec![None; nodes],
        ranks: (0..nodes).collect(),
    }
}

impl<N: Drawn> Case<N> {
    /// An unlimited arc whose reduced cost is 0.
    fn tight(&self, from: usize, to: usize, gain: N) -> Arc<N> {
        let cost = gain.product(&self.potentials[to]).difference(&self.potentials[from]);
        Arc { from, to, lower: N::zero(), capacity: N::zero(), is_limited: false, cost, gain }
    }

    fn add(&mut self, arc: Arc<N>, x: N) {
        self.supplies[arc.from] = self.supplies[arc.from].sum(&x);
        self.supplies[arc.to] = self.supplies[arc.to].difference(&arc.gain.product(&x));
        self.objective = self.objective.sum(&arc.cost.product(&x));
        self.arcs.push(arc);
        self.flow.push(x);
        self.ray.push(N::zero());
    }

    fn negate_costs(&mut self) {
        self.objective = self.objective.opposite();
        self.arcs.iter_mut().for_each(|arc| arc.cost = arc.cost.opposite());
    }

    /// An empty arc whose reduced cost is not negative.
    fn add_idle(&mut self, from: usize, to: usize, dice: &mut Dice) {
        let arc = self.tight(from, to, N::one());
        let cost =
            if dice.one_in(8) { arc.cost.near(dice.rng) } else { arc.cost.sum(&dice.size()) };
        self.add(Arc { cost, ..arc }, N::zero());
    }
}

fn shipment<N: Drawn>(case: &mut Case<N>, arcs: usize, dice: &mut Dice) {
    let nodes = case.supplies.len();
    for (y, is_free) in case.potentials.iter_mut().zip(&mut case.free) {
        *is_free = dice.one_in(6);
        *y = match case.kind {
            _ if *is_free => N::zero(),
            Kind::AtMost => y.size(),
            Kind::MostShipped => y.size().opposite(),
            _ => y.clone(),
        };
    }
    let has_gains = case.kind != Kind::MostShipped && dice.one_in(2);
    for _ in 0..arcs {
        let gain = if has_gains { dice.positive() } else { N::one() };
        let tight = case.tight(dice.rng.usize(..nodes), dice.rng.usize(..nodes), gain);
        let cost = if dice.one_in(3) { dice.number() } else { tight.cost.near(dice.rng) };
        let lower = if dice.one_in(3) { dice.number() } else { N::zero() };
        let capacity = lower.sum(&dice.positive());
        let is_full = cost < tight.cost || (cost == tight.cost && dice.one_in(2));
        let x = if is_full { capacity.clone() } else { lower.clone() };
        let is_limited = cost < tight.cost || dice.one_in(2);
        case.add(Arc { lower, capacity, is_limited, cost, ..tight }, x);
    }
}

/// Each path from the source to the sink has one node between, and crosses the cut once.
fn max_flow<N: Drawn>(case: &mut Case<N>, arcs: usize, dice: &mut Dice) {
    let (source, sink) = (case.source, case.sink);
    case.side = (0..=sink).map(|node| node == source || (node != sink && dice.one_in(2))).collect();
    case.potentials = case.side.iter().map(|&is_in| i64::from(!is_in).into()).collect();
    for _ in 0..arcs.div_ceil(2) {
        let (between, x) = (dice.rng.usize(..=sink), dice.size::<N>());
        for (from, to) in [(source, between), (between, sink)] {
            let is_limited = case.side[from] != case.side[to] || dice.one_in(2);
            let arc = case.tight(from, to, N::one());
            case.add(Arc { capacity: x.clone(), is_limited, ..arc }, x.clone());
        }
    }
    case.objective = case.supplies[source].clone();
}

/// The first nodes are reached, each from an earlier one.
fn paths<N: Drawn>(case: &mut Case<N>, arcs: usize, dice: &mut Dice) {
    let nodes = case.supplies.len();
    let reached = dice.rng.usize(1..=nodes);
    case.potentials[0] = N::zero();
    let mut below = vec![1; reached];
    for node in (1..reached).rev() {
        let parent = dice.rng.usize(..node);
        below[parent] += below[node];
        case.parents[node] = Some(case.arcs.len());
        case.add(case.tight(parent, node, N::one()), below[node].into());
    }
    for node in 0..reached {
        case.marked[node] = true;
        case.distances[node] = Some(case.potentials[node].clone());
    }
    for _ in 0..arcs {
        case.add_idle(dice.rng.usize(..nodes), dice.rng.usize(..reached), dice);
    }
}

/// The even nodes are on one side, and each is matched to the next, if there is one. At times that is done twice.
fn matching<N: Drawn>(case: &mut Case<N>, arcs: usize, dice: &mut Dice) {
    let nodes = case.supplies.len();
    let (pairs, left) = (nodes / 2, dice.rng.usize(..2));
    for node in 0..nodes {
        case.marked[node] = node % 2 == left;
        let y = &mut case.potentials[node];
        *y = if node < 2 * pairs { y.size().opposite() } else { N::zero() };
        if case.kind == Kind::Limited && case.marked[node] {
            *y = y.opposite();
        }
    }
    let ends = |tail: usize, head: usize| (2 * tail + left, 2 * head + 1 - left);
    case.partners = vec![N::one(); if dice.one_in(2) { nodes } else { 0 }];
    for pair in 0..pairs {
        let (from, to) = ends(pair, pair);
        let arc = case.tight(from, to, N::one());
        if !case.partners.is_empty() && dice.one_in(2) {
            [from, to].into_iter().for_each(|end| case.partners[end] = 2.into());
            case.add(Arc { cost: arc.cost.difference(&dice.size()), ..arc.clone() }, N::one());
        }
        case.add(arc, N::one());
    }
    for _ in 0..arcs {
        let (from, to) = ends(dice.rng.usize(..pairs), dice.rng.usize(..pairs));
        case.add_idle(from, to, dice);
    }
    if case.greatest {
        case.negate_costs();
    }
    if case.kind == Kind::Limited {
        for (arc, x) in case.arcs.iter_mut().zip(&case.flow) {
            arc.cost = arc.cost.sum(&case.limit);
            case.objective = case.objective.sum(&case.limit.product(x));
        }
    }
}

/// An unlimited way from the source to the sink, and mostly one back.
fn add_ray<N: Drawn>(case: &mut Case<N>, dice: &mut Dice) {
    let step: N = dice.positive();
    let ways = [(case.source, case.sink), (case.sink, case.source)];
    for &(from, to) in &ways[..if dice.one_in(3) { 1 } else { 2 }] {
        case.add(Arc { cost: dice.number(), ..case.tight(from, to, N::one()) }, N::zero());
        case.ray[case.arcs.len() - 1] = step.clone();
    }
}

/// More is wanted than is supplied. Where there are no gains, equal multipliers prove it.
fn add_shortfall<N: Drawn>(case: &mut Case<N>, dice: &mut Dice) {
    case.supplies[0] = case.supplies[0].difference(&dice.positive());
    case.free.fill(false);
    case.multipliers.fill(dice.positive::<N>().opposite());
}
