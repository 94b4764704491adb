//! A capacitated problem as a transshipment problem, which has no capacities, and its bases.
//!
//! An arc (i, j) of capacity u becomes a node k of demand u, with an arc (i, k) at the old cost and
//! a free arc (j, k); j gets u more supply. The flow on (i, k) is the old flow, and that on (j, k)
//! its residual capacity. So the old arc is in T when both are in the tree, in U when only (i, k)
//! is, and in L when only (j, k) is. Arcs of capacity 0 are dropped.
//!
//! A node with no guide flow can hang only by an arc that leaves it. So for a centred window each node
//! gets a *return* arc to the root, which costs 2M and so more than any path, and any arc may enter.

use crate::model::{Int, State};
use crate::solver::basis::{BasicSolution, Instance, tree_arcs};

/// What an arc of the transshipment problem stands for.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// An unlimited or artificial arc.
    Whole,
    /// (i, k).
    Flow,
    /// (j, k).
    Residual,
    /// It has the name of the artificial arc of its node, or of j.
    Return,
}

pub struct Transshipment<N> {
    /// Its `names` are the old arcs. The old nodes keep their ids, and artificial arcs point away
    /// from the root. Its capacities and `most_flow` are the caller's to set.
    pub instance: Instance<N>,
    parts: Vec<Part>,
    /// The old problem's first artificial arc.
    old_real: usize,
}

impl<N: Int> Transshipment<N> {
    /// The problem, and the states that stand for `state`.
    pub fn new(
        old: &Instance<N>,
        state: &[State],
        with_return_arcs: bool,
    ) -> (Transshipment<N>, Vec<State>) {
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
        let mut real = arcs.partition_point(|arc| arc.0 < old.real);
        if with_return_arcs {
            let middles = arcs.iter().filter(|arc| arc.1 == Part::Residual).map(|arc| arc.2);
            let nodes: Vec<[u32; 2]> = (0..old.root).map(|node| [node; 2]).chain(middles).collect();
            for [namesake, node] in nodes {
                let (name, cost) = (old.real + namesake as usize, old.longest_path.shifted_down(1));
                arcs.push((name, Part::Return, [node, old.root], cost, State::Lower));
            }
            real = arcs.len();
        }
        let instance = Instance {
            root: old.root,
            supply,
            ends: arcs.iter().map(|arc| arc.2).collect(),
            cost: arcs.iter().map(|arc| arc.3.clone()).collect(),
            capacity: Vec::new(),
            real,
            names: Some(arcs.iter().map(|arc| arc.0 as u32).collect()),
            most_flow: N::ZERO,
            // Through return arcs a path can take in two more old arcs, and so cost up to 2M + 3P.
            longest_path: old.longest_path.shifted_up(with_return_arcs.into()),
        };
        let parts = arcs.iter().map(|arc| arc.1).collect();
        (
            Transshipment { instance, parts, old_real: old.real },
            arcs.iter().map(|arc| arc.4).collect(),
        )
    }

    pub fn is_artificial(&self, arc: usize) -> bool {
        self.instance.name(arc) >= self.old_real
    }

    /// Per node: whether it hangs from a return arc, if any does. In a dual feasible tree no arc leads
    /// from such a node to another kind, since its cycle would cost less than P − 2M.
    pub fn below_return_arcs(&self, state: &[State]) -> Option<Vec<bool>> {
        let mut below = vec![false; self.instance.nodes()];
        for (node, up) in self.instance.tree(state).descending() {
            let parent = up.head(&self.instance.ends) as usize;
            below[node] = below[parent] || self.parts[up.edge()] == Part::Return;
        }
        below.contains(&true).then_some(below)
    }

    /// Writes into `old` the basis that `solution` stands for.
    pub fn restore(&self, solution: &BasicSolution<N>, old: &mut BasicSolution<N>) {
        let Instance { root, ends, .. } = &self.instance;
        // Per node: an old node that the tree joins it to, or the node itself.
        let mut old_node: Vec<u32> = (0..self.instance.nodes() as u32).collect();
        for [from, to] in tree_arcs(&solution.state).map(|arc| ends[arc]) {
            if to > *root {
                old_node[to as usize] = from;
            }
        }
        for (index, &part) in self.parts.iter().enumerate() {
            let (arc, state) = (self.instance.name(index), solution.state[index]);
            let tail = old_node[ends[index][0] as usize];
            match (part, state) {
                (Part::Whole | Part::Flow, _) => {
                    (old.state[arc], old.flow[arc]) = (state, solution.flow[index].clone());
                }
                (Part::Residual, State::Lower) => old.state[arc] = State::Upper,
                (Part::Return, State::Tree) if tail < *root => {
                    old.state[self.old_real + tail as usize] = State::Tree;
                }
                _ => {}
            }
        }
    }
}
