//! Section 4: the graph of O(k) arcs on which the minor cycles of one major cycle run.
//!
//! The ends of the k candidates and the root span a subtree of T. Its branch vertices cut it into
//! at most 4k − 1 paths. Every cycle takes such a path whole or not at all, so its arcs all see the
//! same change of flow, and only one can block in each direction: the *last* of least residual
//! capacity, since that is how the ratio test settles ties. All other tree arcs stay in T, and are
//! contracted.
//!
//! Costs become reduced costs, under which the contracted arcs are free. Arcs keep their order, so
//! ties between entering arcs fall as they would in the whole graph.
//!
//! Contracting and expanding take O(n + k) time, and one sort of the arcs that are kept.

use crate::cluster::{Dart, Rooted};
use crate::model::Int;
use crate::solver::basis::{BasicSolution, Instance};

/// A part of a problem, with the way back.
pub struct Contraction<N> {
    pub instance: Instance<N>,
    pub solution: BasicSolution<N>,
    /// Per arc of the part: its index in the whole.
    arcs: Vec<usize>,
    /// Per node of the whole: whether the arc to its parent is in the part.
    kept: Vec<bool>,
}

impl<N: Int> Contraction<N> {
    /// The candidates, and the tree arcs from each `kept` node to its parent.
    pub fn new(
        whole: &Instance<N>,
        solution: &BasicSolution<N>,
        tree: &Rooted,
        potentials: &[N],
        candidates: Vec<usize>,
        kept: Vec<bool>,
    ) -> Contraction<N> {
        let mut arcs = candidates;
        let (mut image, mut nodes) = (vec![0; whole.nodes()], 1);
        for (node, up) in tree.descending() {
            if kept[node] {
                arcs.push(up.edge());
                image[node] = nodes;
                nodes += 1;
            } else {
                image[node] = image[up.head(&whole.ends) as usize];
            }
        }
        arcs.sort_unstable();

        let ends: Vec<_> =
            arcs.iter().map(|&arc| whole.ends[arc].map(|node| image[node as usize])).collect();
        let flow: Vec<N> = arcs.iter().map(|&arc| solution.flow[arc].clone()).collect();
        let mut supply = vec![N::ZERO; nodes as usize];
        for (&ends, flow) in ends.iter().zip(&flow) {
            send(&mut supply, ends, flow);
        }
        let instance = Instance {
            root: 0,
            supply,
            ends,
            cost: arcs
                .iter()
                .map(|&arc| whole.reduced_cost(Dart::new(arc, false), potentials))
                .collect(),
            capacity: arcs.iter().map(|&arc| whole.capacity[arc].clone()).collect(),
            real: arcs.partition_point(|&arc| arc < whole.real),
            names: Some(arcs.iter().map(|&arc| whole.name(arc) as u32).collect()),
            most_flow: whole.most_flow.clone(),
            longest_path: whole.longest_path.clone(),
        };
        let solution =
            BasicSolution { state: arcs.iter().map(|&arc| solution.state[arc]).collect(), flow };
        Contraction { instance, solution, arcs, kept }
    }

    /// A dart of the part, in the whole.
    pub fn original(&self, dart: Dart) -> Dart {
        Dart::new(self.arcs[dart.edge()], dart.is_backward())
    }

    /// Carries the part's pivots over to the whole, whose `tree` is as it was at the contraction.
    pub fn expand(&self, whole: &Instance<N>, solution: &mut BasicSolution<N>, tree: &Rooted) {
        let mut outflow = vec![N::ZERO; whole.nodes()];
        for (index, &arc) in self.arcs.iter().enumerate() {
            let flow = &self.solution.flow[index];
            send(&mut outflow, whole.ends[arc], &flow.minus(&solution.flow[arc]));
            (solution.state[arc], solution.flow[arc]) = (self.solution.state[index], flow.clone());
        }
        // Each contracted subtree is balanced as a whole, so its own arcs can even it out.
        for (node, up) in tree.descending().rev().filter(|&(node, _)| !self.kept[node]) {
            let (short, parent) = (outflow[node].clone(), up.head(&whole.ends) as usize);
            let flow = &mut solution.flow[up.edge()];
            *flow = flow.minus(&short.negated_if(up.is_backward()));
            outflow[parent] = outflow[parent].wrapping_plus(&short);
        }
    }
}

/// Per node: whether the arc to its parent can leave the tree while only `candidates` enter.
pub fn may_block<N: Int>(
    whole: &Instance<N>,
    solution: &BasicSolution<N>,
    tree: &Rooted,
    candidates: &[usize],
) -> Vec<bool> {
    // A node ends paths if it is the root or a candidate's end, or has two such below it.
    let mut below = vec![0_u8; whole.nodes()];
    let terminals = candidates.iter().flat_map(|&arc| whole.ends[arc]).chain([whole.root]);
    terminals.for_each(|node| below[node as usize] = 2);
    for (node, up) in tree.descending().rev() {
        let parent = up.head(&whole.ends) as usize;
        below[parent] = (below[parent] + below[node].min(1)).min(2);
    }

    let mut kept = vec![false; whole.nodes()];
    for (bottom, _) in tree.descending().filter(|&(node, _)| below[node] == 2) {
        let residuals = |node: usize| {
            [tree.up[node], tree.up[node].reversed()].map(|dart| whole.residual(solution, dart))
        };
        let [mut least_up, mut least_down] = residuals(bottom).map(|residual| (residual, bottom));
        let mut node = tree.up[bottom].head(&whole.ends) as usize;
        while below[node] < 2 {
            // The walk goes up, so the last on the way up wins a tie, and the first on the way down.
            let [up, down] = residuals(node);
            if up <= least_up.0 {
                least_up = (up, node);
            }
            if down < least_down.0 {
                least_down = (down, node);
            }
            node = tree.up[node].head(&whole.ends) as usize;
        }
        kept[least_up.1] = true;
        kept[least_down.1] = true;
    }
    kept
}

/// Adds a flow to the net outflow of its ends. A total is at most the flow on a cut, which fits the
/// width; a partial sum over many tree arcs need not, so it is kept modulo the width.
fn send<N: Int>(outflow: &mut [N], [from, to]: [u32; 2], flow: &N) {
    outflow[from as usize] = outflow[from as usize].wrapping_plus(flow);
    outflow[to as usize] = outflow[to as usize].wrapping_minus(flow);
}
