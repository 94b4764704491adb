//! What a user means to pose, before any of it is rounded.

use clusterflow::{Arc, NodeId, Number};
use fastrand::Rng;

use super::task::{Kind, Task};
use super::{Reached, number, ratio};
use crate::Case;
use crate::properties::{assemble, parts};

/// The capacity that stands for "no limit".
pub const NO_LIMIT: f64 = 1e18;

/// A case in units in which its numbers are no floats, with some hazards added.
pub struct Draft {
    supplies: Vec<Number>,
    arcs: Vec<Arc>,
    /// The unit of supplies and bounds.
    amount: Number,
    /// The unit of costs.
    price: Number,
    /// The huge cost that stands for "not this way".
    pub gate: Number,
    /// The hazards that it has.
    pub hazards: Reached,
}

type Hazard = (&'static str, fn(&mut Draft, &mut Rng));

const HAZARDS: &[Hazard] = &[
    ("gates on new arcs", Draft::add_gates),
    ("gates out of a node", Draft::gate_a_node),
    ("markets joined by gates", Draft::add_markets),
    ("a penalty or a reward", Draft::add_penalty),
    ("negative lower bounds", Draft::lower_the_bounds),
    ("a forced cycle", Draft::add_forced_cycle),
    ("a free cycle", Draft::add_free_cycle),
    ("a cycle of tenths", Draft::add_cycle_of_tenths),
    ("capacities of 1e18", Draft::limit_all),
];

impl Draft {
    pub fn new(case: &Case, rng: &mut Rng) -> Draft {
        let (amount, price) = (unit(rng), unit(rng));
        let (mut supplies, mut arcs) = parts(&case.network);
        supplies.iter_mut().for_each(|supply| *supply = &*supply * &amount);
        supplies.resize(supplies.len().max(2), Number::ZERO);
        for arc in &mut arcs {
            arc.cost = &arc.cost * &price;
            arc.lower = &arc.lower * &amount;
            arc.capacity = arc.capacity.as_ref().map(|capacity| capacity * &amount);
        }
        let gate = number([1e12, 1e18, 1e18, f64::MAX][rng.usize(..4)]);
        let mut draft = Draft { supplies, arcs, amount, price, gate, hazards: Vec::new() };
        if draft.amount.to_f64().min(draft.price.to_f64()) < f64::MIN_POSITIVE {
            draft.hazards.push("subnormals");
        }
        for (name, add) in HAZARDS {
            if rng.u8(..4) == 0 {
                add(&mut draft, rng);
                draft.hazards.push(name);
            }
        }
        draft
    }

    /// Any kind of problem on it, with at times a capacity on some nodes.
    pub fn task(&self, rng: &mut Rng) -> Task {
        let network = assemble(self.supplies.clone(), self.arcs.clone());
        let kind = Kind::any(&network, rng);
        let mut task = Task::new(&network, kind, rng);
        if task.kind.has_capacities() && rng.u8(..4) == 0 {
            for node in (0..self.supplies.len()).map(NodeId::new) {
                let capacity = &self.amount * &rng.u8(..40).into();
                task.node_capacities.extend((rng.u8(..4) == 0).then_some((node, capacity)));
            }
        }
        task
    }

    fn any_node(&self, rng: &mut Rng) -> NodeId {
        NodeId::new(rng.usize(..self.supplies.len()))
    }

    fn add_node(&mut self, supply: Number) -> NodeId {
        self.supplies.push(supply);
        NodeId::new(self.supplies.len() - 1)
    }

    /// A feasible problem needs none of them, unless rounding leaves it a hair short.
    fn add_gates(&mut self, rng: &mut Rng) {
        for _ in 0..self.supplies.len() {
            self.arcs.push(Arc::new(self.any_node(rng), self.any_node(rng)).cost(&self.gate));
        }
    }

    /// Whatever must leave the node pays one.
    fn gate_a_node(&mut self, rng: &mut Rng) {
        let node = self.any_node(rng);
        for arc in self.arcs.iter_mut().filter(|arc| arc.from == node) {
            arc.cost = self.gate.clone();
        }
    }

    /// In one, two sources serve a sink, and in the other a source serves two sinks. Each balances until it is
    /// rounded, and then only a gate can make up the difference.
    fn add_markets(&mut self, rng: &mut Rng) {
        let tenth = ratio(&self.amount, &10.into());
        let parts = [(); 2].map(|()| &tenth * &rng.u8(1..9).into());
        let whole = &parts[0] + &parts[1];
        let (sink, source) = (self.add_node(-&whole), self.add_node(whole));
        for part in parts {
            let (small_sink, small_source) = (self.add_node(-&part), self.add_node(part));
            self.arcs.extend([
                Arc::new(small_source, sink).cost(&self.price),
                Arc::new(source, small_sink).cost(&self.price),
                Arc::new(small_source, small_sink).cost(&self.gate),
            ]);
        }
        self.arcs.push(Arc::new(source, sink).cost(&self.gate));
    }

    /// A new source, whose only way out has a huge cost of either sign.
    fn add_penalty(&mut self, rng: &mut Rng) {
        let sink = self.any_node(rng);
        self.supplies[sink.index()] = &self.supplies[sink.index()] - &self.amount;
        let source = self.add_node(self.amount.clone());
        let cost = if rng.u8(..4) == 0 { -&self.gate } else { self.gate.clone() };
        self.arcs.push(Arc::new(source, sink).cost(cost));
    }

    fn lower_the_bounds(&mut self, rng: &mut Rng) {
        for arc in self.arcs.iter_mut().filter(|arc| arc.cost != self.gate) {
            arc.lower = &arc.lower - &(&self.amount * &[0, 0, 1, 5][rng.usize(..4)].into());
        }
    }

    /// Three arcs of no cost and no limit, through one or two old nodes.
    fn add_cycle(&mut self, rng: &mut Rng) -> &mut [Arc] {
        let first = self.any_node(rng);
        let second = if rng.bool() { self.any_node(rng) } else { self.add_node(Number::ZERO) };
        let third = self.add_node(Number::ZERO);
        let start = self.arcs.len();
        self.arcs.extend([
            Arc::new(first, second),
            Arc::new(second, third),
            Arc::new(third, first),
        ]);
        &mut self.arcs[start..]
    }

    fn add_forced_cycle(&mut self, rng: &mut Rng) {
        let lower = if rng.bool() { number(1e15) } else { &self.amount * &number(1e15) };
        self.add_cycle(rng).iter_mut().for_each(|arc| arc.lower = lower.clone());
    }

    /// Its costs are 0, or they cancel. At times flow may circle backwards too.
    fn add_free_cycle(&mut self, rng: &mut Rng) {
        let cost = &self.price * &rng.u8(..3).into();
        let lower = number(if rng.u8(..4) == 0 { -NO_LIMIT } else { 0.0 });
        for (arc, sign) in self.add_cycle(rng).iter_mut().zip([1, 0, -1]) {
            *arc = arc.clone().cost(&cost * &sign.into()).lower(&lower).capacity(number(NO_LIMIT));
        }
    }

    /// 0.3 − 0.1 − 0.2 and its like, which rounding often makes negative.
    fn add_cycle_of_tenths(&mut self, rng: &mut Rng) {
        let tenth = ratio(&self.price, &10.into());
        let (one, other) = (rng.i64(1..9), rng.i64(1..9));
        for (arc, tenths) in self.add_cycle(rng).iter_mut().zip([one + other, -one, -other]) {
            arc.cost = &tenth * &tenths.into();
        }
    }

    fn limit_all(&mut self, _: &mut Rng) {
        for arc in self.arcs.iter_mut().filter(|arc| arc.lower < number(NO_LIMIT)) {
            arc.capacity.get_or_insert(number(NO_LIMIT));
        }
    }
}

fn unit(rng: &mut Rng) -> Number {
    let sizes = [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1e-20, 1e20, 1e-150, 1e-310, 5e-323];
    ratio(&number(sizes[rng.usize(..sizes.len())]), &[1, 3, 7, 10][rng.usize(..4)].into())
}
