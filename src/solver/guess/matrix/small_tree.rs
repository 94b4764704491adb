//! The basis of a small transport. Its nodes are the rows and then the columns, and each hangs from its parent by one pair.
//!
//! The nodes are kept in preorder in one list. So a subtree is a slice, whose potentials change with no branch, and is moved as a block.

use std::ops::{Add, Neg};

pub struct SmallTree {
    rows: usize,
    nodes: Vec<Node>,
    /// Per node: that of the pair to its parent.
    flows: Vec<i128>,
    order: Vec<u32>,
    /// Scratch for a subtree in its new order.
    moved: Vec<u32>,
    pub pivots: usize,
}

#[derive(Clone, Copy, Default)]
struct Node {
    parent: u32,
    /// Where its subtree starts in the order, and how many nodes that has.
    place: u32,
    size: u32,
}

impl SmallTree {
    /// Each pair is the last of its row or of its column, and the last pair is that of both.
    pub fn new(rows: usize, pairs: &[([usize; 2], i128)]) -> SmallTree {
        let count = pairs.len() + 1;
        let (mut nodes, mut flows) =
            (vec![Node { size: 1, ..Node::default() }; count], vec![0; count]);
        // From the last pair back, each adds one node to the tree.
        let (mut added, mut is_added) = (Vec::with_capacity(count), vec![false; count]);
        let root = pairs.last().map_or(0, |&([row, _], _)| row);
        is_added[root] = true;
        for &([row, column], flow) in pairs.iter().rev() {
            let [node, parent] =
                if is_added[row] { [rows + column, row] } else { [row, rows + column] };
            (is_added[node], nodes[node].parent, flows[node]) = (true, parent as u32, flow);
            added.push(node);
        }
        for &node in added.iter().rev() {
            let Node { parent, size, .. } = nodes[node];
            nodes[parent as usize].size += size;
        }
        let (mut order, mut next_place) = (vec![root as u32; count], vec![1; count]);
        for &node in &added {
            let Node { parent, size, .. } = nodes[node];
            let place = next_place[parent as usize];
            (next_place[parent as usize], next_place[node]) = (place + size, place + 1);
            (nodes[node].place, order[place as usize]) = (place, node as u32);
        }
        SmallTree { rows, nodes, flows, order, moved: Vec::with_capacity(count), pivots: 0 }
    }

    /// Each row and column of the basis, with its flow, from the root down.
    pub fn pairs(&self) -> impl Iterator<Item = ([usize; 2], i128)> {
        self.order[1..]
            .iter()
            .map(|&node| (self.pair_above(node as usize), self.flows[node as usize]))
    }

    /// Makes every pair of the basis tight. The root keeps its potential.
    pub fn set_potentials<T>(&self, potentials: &mut [T], cost: impl Fn([usize; 2]) -> T)
    where
        T: Copy + Add<Output = T> + Neg<Output = T>,
    {
        for node in self.order[1..].iter().map(|&node| node as usize) {
            let (cost, above) = (cost(self.pair_above(node)), potentials[self.parent(node)]);
            potentials[node] = above + if node < self.rows { -cost } else { cost };
        }
    }

    /// Takes in a pair that has this negative reduced cost.
    #[inline(always)]
    pub fn pivot<T>(&mut self, [row, column]: [usize; 2], reduced: T, potentials: &mut [T])
    where
        T: Copy + Add<Output = T> + Neg<Output = T>,
    {
        let ends = [row, self.rows + column];
        // On the way up from either end, the pairs above the nodes of its own kind lose flow.
        let (mut amount, mut leaving, mut side, mut apex) = (i128::MAX, row, 0, row);
        for (own, end) in ends.into_iter().enumerate() {
            let (mut node, mut loses) = (end, true);
            while !self.is_above(node, ends[1 - own]) {
                if loses && self.flows[node] < amount {
                    (amount, leaving, side) = (self.flows[node], node, own);
                }
                (node, loses) = (self.parent(node), !loses);
            }
            apex = node;
        }
        let size = self.nodes[leaving].size;
        for (own, end) in ends.into_iter().enumerate() {
            // The nodes above the subtree lose it, and those above the other end gain it.
            let (mut node, mut change) = (end, -amount);
            let mut growth = if own == side { 0 } else { size };
            while node != apex {
                self.flows[node] += change;
                self.nodes[node].size = self.nodes[node].size.wrapping_add(growth);
                growth = if node == leaving { size.wrapping_neg() } else { growth };
                (node, change) = (self.parent(node), -change);
            }
        }
        self.rehang(leaving, [ends[side], ends[1 - side]], amount);
        let shift = if side == 0 { -reduced } else { reduced };
        for &node in &self.moved {
            potentials[node as usize] = potentials[node as usize] + shift;
        }
        self.pivots += 1;
    }

    /// Turns the subtree of `top` so that the node `inside` is its root, and hangs it from the one `outside` by a pair with this `flow`.
    #[inline(always)]
    fn rehang(&mut self, top: usize, [inside, outside]: [usize; 2], mut flow: i128) {
        let Node { place: first, size, .. } = self.nodes[top];
        self.moved.clear();
        let (mut node, mut parent) = (inside, outside);
        // The part of the order that is done: the old subtree of the node before.
        let mut done = self.nodes[inside].place as usize..self.nodes[inside].place as usize;
        loop {
            let old = self.nodes[node];
            let own = old.place as usize..(old.place + old.size) as usize;
            self.moved.extend_from_slice(&self.order[own.start..done.start]);
            self.moved.extend_from_slice(&self.order[done.end..own.end]);
            self.nodes[node] =
                Node { parent: parent as u32, size: size - done.len() as u32, ..old };
            flow = std::mem::replace(&mut self.flows[node], flow);
            if node == top {
                break;
            }
            (parent, node, done) = (node, old.parent as usize, own);
        }
        let [first, size, after] = [first, size, self.nodes[outside].place + 1].map(|n| n as usize);
        let (start, changed) = if after <= first {
            self.order.copy_within(after..first, after + size);
            (after, after..first + size)
        } else {
            self.order.copy_within(first + size..after, first);
            (after - size, first..after)
        };
        self.order[start..start + size].copy_from_slice(&self.moved);
        for place in changed {
            self.nodes[self.order[place] as usize].place = place as u32;
        }
    }

    #[inline(always)]
    fn is_above(&self, node: usize, other: usize) -> bool {
        let Node { place, size, .. } = self.nodes[node];
        self.nodes[other].place.wrapping_sub(place) < size
    }

    #[inline(always)]
    fn parent(&self, node: usize) -> usize {
        self.nodes[node].parent as usize
    }

    fn pair_above(&self, node: usize) -> [usize; 2] {
        let parent = self.parent(node);
        [node.min(parent), node.max(parent) - self.rows]
    }
}
