//! A capacitated problem as a transshipment problem, which has no capacities, and its bases.
//!
//! An arc (i, j) of capacity u becomes a node k of demand u, with an arc (i, k) at the old cost and
//! a free arc (j, k); j gets u more supply. The flow on (i, k) is the old flow, and that on (j, k)
//! its residual capacity. So the old arc is in T when both are in the tree, in U when only (i, k)
//! is, and in L when only (j, k) is. Arcs of capacity 0 are dropped.

use crate::model::{Int, State};
use crate::solver::basis::{BasicSolution, Instance};

/// What an arc of the transshipment problem stands for.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// An unlimited or artificial arc.
    Whole,
    /// (i, k).
    Flow,
    /// (j, k).
    Residual,
}

pub struct Transshipment<N> {
    /// Its `names` are the old arcs. The old nodes keep their ids, and artificial arcs point away
    /// from the root. Its capacities and `most_flow` are the caller's to set.
    pub instance: Instance<N>,
    parts: Vec<Part>,
}

impl<N: Int> Transshipment<N> {
    /// The problem, and the states that stand for `state`.
    pub fn new(old: &Instance<N>, state: &[State]) -> (Transshipment<N>, Vec<State>) {
        let mut supply = old.supply.clone();
        let mut arcs = Vec::new();
        for (arc, &[from, to]) in old.ends.iter().enumerate() {
            let (capacity, cost, state) = (&old.capacity[arc], old.cost[arc].clone(), state[arc]);
            if arc >= old.real {
                arcs.push((arc, Part::Whole, [to, from], cost, state));
            } else if old.is_unlimited(capacity) {
                arcs.push((arc, Part::Whole, [from, to], cost, state));
            } else if *capacity != N::ZERO {
                let middle = supply.len() as u32;
                supply.push(capacity.negated());
                supply[to as usize] = supply[to as usize].plus(capacity);
                let unless = |bound| if state == bound { State::Lower } else { State::Tree };
                arcs.push((arc, Part::Flow, [from, middle], cost, unless(State::Lower)));
                arcs.push((arc, Part::Residual, [to, middle], N::ZERO, unless(State::Upper)));
            }
        }
        let instance = Instance {
            root: old.root,
            supply,
            ends: arcs.iter().map(|arc| arc.2).collect(),
            cost: arcs.iter().map(|arc| arc.3.clone()).collect(),
            capacity: Vec::new(),
            real: arcs.partition_point(|arc| arc.0 < old.real),
            names: Some(arcs.iter().map(|arc| arc.0 as u32).collect()),
            most_flow: N::ZERO,
            longest_path: old.longest_path.clone(),
        };
        let parts = arcs.iter().map(|arc| arc.1).collect();
        (Transshipment { instance, parts }, arcs.iter().map(|arc| arc.4).collect())
    }

    /// Writes into `old` the basis that `solution` stands for.
    pub fn restore(&self, solution: &BasicSolution<N>, old: &mut BasicSolution<N>) {
        for (index, &part) in self.parts.iter().enumerate() {
            let arc = self.instance.name(index);
            if part != Part::Residual {
                (old.state[arc], old.flow[arc]) =
                    (solution.state[index], solution.flow[index].clone());
            } else if solution.state[index] == State::Lower {
                old.state[arc] = State::Upper;
            }
        }
    }
}
