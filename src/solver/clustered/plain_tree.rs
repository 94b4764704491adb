//! The plain twin of the clustered tree: parents, depths and potentials in arrays, and a scan for
//! every question. A pivot takes O(m) time. It shares no logic with `cluster`, on purpose.

use clusterflow_invariants::clustering::Clustering;

use crate::cluster::{Dart, Graph, Half, NONE, Role, Tree};
use crate::model::Int;

/// A spanning tree in plain arrays.
pub struct PlainTree<N> {
    ends: Vec<[u32; 2]>,
    lengths: Vec<N>,
    residuals: Vec<N>,
    /// Per node: the tree darts that leave it.
    around: Vec<Vec<Dart>>,
    up: Vec<Dart>,
    depth: Vec<u32>,
    potential: Vec<N>,
    /// The nonbasic darts, laid out for scanning.
    nonbasic: Vec<Nonbasic<N>>,
    /// Per edge: its place in `nonbasic`.
    position: Vec<u32>,
    /// The selected path's darts, in order.
    halves: [Vec<Dart>; 2],
    steps: u64,
}

struct Nonbasic<N> {
    dart: Dart,
    tail: u32,
    head: u32,
    length: N,
}

impl<N: Int> PlainTree<N> {
    /// The tree of `graph`.
    pub fn new(graph: Graph<N>) -> PlainTree<N> {
        let mut tree = PlainTree {
            ends: graph.ends.to_vec(),
            lengths: graph.lengths.to_vec(),
            residuals: graph.residuals,
            around: vec![Vec::new(); graph.nodes],
            up: vec![Dart::NONE; graph.nodes],
            depth: vec![0; graph.nodes],
            potential: vec![N::ZERO; graph.nodes],
            nonbasic: Vec::new(),
            position: vec![NONE; graph.ends.len()],
            halves: Default::default(),
            steps: 0,
        };
        for (edge, &role) in graph.roles.iter().enumerate() {
            tree.add(edge, role);
        }
        for dart in tree.around[graph.root as usize].clone() {
            tree.hang(dart);
        }
        tree
    }

    fn add(&mut self, edge: usize, role: Role) {
        match role {
            Role::Tree => {
                for dart in [false, true].map(|backward| Dart::new(edge, backward)) {
                    self.around[dart.tail(&self.ends) as usize].push(dart);
                }
            }
            Role::Nonbasic(dart) => {
                self.position[edge] = self.nonbasic.len() as u32;
                let (tail, head) = (dart.tail(&self.ends), dart.head(&self.ends));
                self.nonbasic.push(Nonbasic {
                    dart,
                    tail,
                    head,
                    length: dart.length(&self.lengths),
                });
            }
            Role::Fixed => {}
        }
    }

    /// Calls `visit` with `top` and each dart below it, all pointing down.
    fn descend(around: &[Vec<Dart>], ends: &[[u32; 2]], top: Dart, mut visit: impl FnMut(Dart)) {
        let mut waiting = vec![top];
        while let Some(dart) = waiting.pop() {
            visit(dart);
            let onward = around[dart.head(ends) as usize].iter();
            waiting.extend(onward.filter(|next| next.edge() != dart.edge()));
        }
    }

    /// Roots everything beyond a tree dart at its tail.
    fn hang(&mut self, top: Dart) {
        Self::descend(&self.around, &self.ends, top, |dart| {
            let (parent, child) = (dart.tail(&self.ends) as usize, dart.head(&self.ends) as usize);
            self.up[child] = dart.reversed();
            self.depth[child] = self.depth[parent] + 1;
            self.potential[child] = self.potential[parent].plus(&dart.length(&self.lengths));
            self.steps += 1;
        });
    }

    fn scan(&mut self, admits: impl Fn(&Nonbasic<N>) -> bool) -> Option<(Dart, N)> {
        self.steps += self.nonbasic.len() as u64;
        let mut best: Option<(Dart, N)> = None;
        for nonbasic in self.nonbasic.iter().filter(|nonbasic| admits(nonbasic)) {
            let rise = self.potential[nonbasic.tail as usize]
                .minus(&self.potential[nonbasic.head as usize]);
            let reduced_cost = nonbasic.length.plus(&rise);
            if best.as_ref().is_none_or(|(dart, least)| {
                reduced_cost <= *least && (reduced_cost < *least || nonbasic.dart < *dart)
            }) {
                best = Some((nonbasic.dart, reduced_cost));
            }
        }
        best
    }

    fn tree_darts(&mut self) -> impl Iterator<Item = (Dart, N)> + '_ {
        self.steps += self.up.len() as u64;
        let darts =
            self.up.iter().filter(|&&up| up != Dart::NONE).flat_map(|&up| [up, up.reversed()]);
        darts.map(|dart| (dart, self.residuals[dart.index()].clone()))
    }
}

impl<N: Int> Tree<N> for PlainTree<N> {
    fn cheapest(&mut self) -> Option<(Dart, N)> {
        self.scan(|_| true)
    }

    fn cheapest_across(&mut self, across: Dart) -> Option<(Dart, N)> {
        // Only the side away from the root is marked, since it tends to be the smaller.
        let rises = self.up[across.tail(&self.ends) as usize] == across;
        let mut below = vec![false; self.up.len()];
        let down = if rises { across.reversed() } else { across };
        Self::descend(&self.around, &self.ends, down, |dart| {
            below[dart.head(&self.ends) as usize] = true
        });
        self.steps += below.len() as u64;
        self.scan(|nonbasic| {
            below[nonbasic.tail as usize] == rises && below[nonbasic.head as usize] != rises
        })
    }

    fn greediest(&mut self) -> Option<(Dart, N)> {
        let mut best = (N::ZERO, None);
        for index in 0..self.nonbasic.len() {
            let Nonbasic { dart, tail, head, ref length } = self.nonbasic[index];
            let reduced_cost =
                length.plus(&self.potential[tail as usize].minus(&self.potential[head as usize]));
            self.steps += 1;
            if reduced_cost < N::ZERO {
                self.select(head, tail);
                let residual = self
                    .halves
                    .iter()
                    .flatten()
                    .chain([&dart])
                    .map(|dart| &self.residuals[dart.index()])
                    .min()?;
                best = best.min((reduced_cost.times(residual), Some((dart, reduced_cost))));
            }
        }
        best.1
    }

    fn tightest(&mut self) -> Option<(Dart, N)> {
        self.tree_darts().min_by(|a, b| (&a.1, a.0).cmp(&(&b.1, b.0)))
    }

    fn first_overfull(&mut self) -> Option<(Dart, N)> {
        self.tree_darts().filter(|(_, residual)| *residual < N::ZERO).min()
    }

    fn select(&mut self, from: u32, to: u32) {
        self.halves.iter_mut().for_each(Vec::clear);
        let mut at = [from as usize, to as usize];
        while at[0] != at[1] {
            let side = usize::from(self.depth[at[0]] < self.depth[at[1]]);
            let up = self.up[at[side]];
            self.halves[side].push(if side == 0 { up } else { up.reversed() });
            at[side] = up.head(&self.ends) as usize;
            self.steps += 1;
        }
        self.halves[1].reverse();
    }

    fn bottleneck(&mut self, half: Half) -> Option<(Dart, N)> {
        let darts = self.halves[usize::from(half == Half::Down)].iter().rev();
        let last = darts.min_by_key(|dart| &self.residuals[dart.index()])?;
        Some((*last, self.residuals[last.index()].clone()))
    }

    fn push(&mut self, amount: &N) {
        for dart in self.halves.concat() {
            self.push_outside(dart, amount);
        }
    }

    fn push_outside(&mut self, dart: Dart, amount: &N) {
        let [forth, back] = [dart.index(), dart.reversed().index()];
        self.residuals[forth] = self.residuals[forth].minus(amount);
        self.residuals[back] = self.residuals[back].plus(amount);
    }

    fn exchange(&mut self, entering: usize, leaving: usize, role: Role) {
        let place = std::mem::replace(&mut self.position[entering], NONE);
        if place != NONE {
            self.nonbasic.swap_remove(place as usize);
            if let Some(moved) = self.nonbasic.get(place as usize) {
                self.position[moved.dart.edge()] = place;
            }
        }
        self.add(leaving, role);
        if entering == leaving {
            return;
        }
        // The end whose way to the apex takes the leaving edge is in the subtree that moves.
        let [first, second] = self.ends[entering];
        self.select(first, second);
        let first_moves = self.halves[0].iter().any(|dart| dart.edge() == leaving);
        for node in self.ends[leaving] {
            self.steps += self.around[node as usize].len() as u64;
            self.around[node as usize].retain(|dart| dart.edge() != leaving);
        }
        self.add(entering, Role::Tree);
        self.hang(Dart::new(entering, first_moves));
    }

    fn residuals(&self) -> Vec<N> {
        self.residuals.clone()
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn snapshot(&self) -> Option<Clustering> {
        None
    }
}
