//! The plain twin of the clustered tree: parents, depths and potentials in arrays, and a scan for
//! every question. A pivot takes O(m) time. It shares no logic with `cluster`, on purpose.

use clusterflow_invariants::clustering::Clustering;

use crate::cluster::{Dart, Graph, Leg, NONE, Role, Tree};
use crate::model::Int;

/// A spanning tree in plain arrays.
pub struct PlainTree<N> {
    ends: Vec<[u32; 2]>,
    lengths: Vec<N>,
    rooms: Vec<N>,
    /// Per node: the tree darts that leave it.
    around: Vec<Vec<Dart>>,
    up: Vec<Dart>,
    depth: Vec<u32>,
    potential: Vec<N>,
    /// The open darts, laid out for scanning.
    open: Vec<Open<N>>,
    /// Per edge: its place in `open`.
    position: Vec<u32>,
    /// The selected path's darts, in order.
    legs: [Vec<Dart>; 2],
    steps: u64,
}

struct Open<N> {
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
            rooms: graph.rooms,
            around: vec![Vec::new(); graph.nodes],
            up: vec![Dart::NONE; graph.nodes],
            depth: vec![0; graph.nodes],
            potential: vec![N::ZERO; graph.nodes],
            open: Vec::new(),
            position: vec![NONE; graph.ends.len()],
            legs: Default::default(),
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
            Role::Open(dart) => {
                self.position[edge] = self.open.len() as u32;
                let (tail, head) = (dart.tail(&self.ends), dart.head(&self.ends));
                self.open.push(Open { dart, tail, head, length: dart.length(&self.lengths) });
            }
            Role::Closed => {}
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

    fn scan(&mut self, admits: impl Fn(&Open<N>) -> bool) -> Option<(Dart, N)> {
        self.steps += self.open.len() as u64;
        let mut best: Option<(Dart, N)> = None;
        for open in self.open.iter().filter(|open| admits(open)) {
            let rise =
                self.potential[open.tail as usize].minus(&self.potential[open.head as usize]);
            let score = open.length.plus(&rise);
            if best.as_ref().is_none_or(|(dart, least)| {
                score <= *least && (score < *least || open.dart < *dart)
            }) {
                best = Some((open.dart, score));
            }
        }
        best
    }

    fn tree_darts(&mut self) -> impl Iterator<Item = (Dart, N)> + '_ {
        self.steps += self.up.len() as u64;
        let darts =
            self.up.iter().filter(|&&up| up != Dart::NONE).flat_map(|&up| [up, up.reversed()]);
        darts.map(|dart| (dart, self.rooms[dart.index()].clone()))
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
        self.scan(|open| below[open.tail as usize] == rises && below[open.head as usize] != rises)
    }

    fn greediest(&mut self) -> Option<(Dart, N)> {
        let mut best = (N::ZERO, None);
        for index in 0..self.open.len() {
            let Open { dart, tail, head, ref length } = self.open[index];
            let score =
                length.plus(&self.potential[tail as usize].minus(&self.potential[head as usize]));
            self.steps += 1;
            if score < N::ZERO {
                self.select(head, tail);
                let room = self
                    .legs
                    .iter()
                    .flatten()
                    .chain([&dart])
                    .map(|dart| &self.rooms[dart.index()])
                    .min()?;
                best = best.min((score.times(room), Some((dart, score))));
            }
        }
        best.1
    }

    fn tightest(&mut self) -> Option<(Dart, N)> {
        self.tree_darts().min_by(|a, b| (&a.1, a.0).cmp(&(&b.1, b.0)))
    }

    fn first_overfull(&mut self) -> Option<(Dart, N)> {
        self.tree_darts().filter(|(_, room)| *room < N::ZERO).min()
    }

    fn select(&mut self, from: u32, to: u32) {
        self.legs.iter_mut().for_each(Vec::clear);
        let mut at = [from as usize, to as usize];
        while at[0] != at[1] {
            let side = usize::from(self.depth[at[0]] < self.depth[at[1]]);
            let up = self.up[at[side]];
            self.legs[side].push(if side == 0 { up } else { up.reversed() });
            at[side] = up.head(&self.ends) as usize;
            self.steps += 1;
        }
        self.legs[1].reverse();
    }

    fn bottleneck(&mut self, leg: Leg) -> Option<(Dart, N)> {
        let darts = self.legs[usize::from(leg == Leg::Down)].iter().rev();
        let last = darts.min_by_key(|dart| &self.rooms[dart.index()])?;
        Some((*last, self.rooms[last.index()].clone()))
    }

    fn push(&mut self, amount: &N) {
        for dart in self.legs.concat() {
            self.push_outside(dart, amount);
        }
    }

    fn push_outside(&mut self, dart: Dart, amount: &N) {
        let [forth, back] = [dart.index(), dart.reversed().index()];
        self.rooms[forth] = self.rooms[forth].minus(amount);
        self.rooms[back] = self.rooms[back].plus(amount);
    }

    fn exchange(&mut self, entering: usize, leaving: usize, role: Role) {
        let place = std::mem::replace(&mut self.position[entering], NONE);
        if place != NONE {
            self.open.swap_remove(place as usize);
            if let Some(moved) = self.open.get(place as usize) {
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
        let first_moves = self.legs[0].iter().any(|dart| dart.edge() == leaving);
        for node in self.ends[leaving] {
            self.steps += self.around[node as usize].len() as u64;
            self.around[node as usize].retain(|dart| dart.edge() != leaving);
        }
        self.add(entering, Role::Tree);
        self.hang(Dart::new(entering, first_moves));
    }

    fn rooms(&self) -> Vec<N> {
        self.rooms.clone()
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn snapshot(&self) -> Option<Clustering> {
        None
    }
}
