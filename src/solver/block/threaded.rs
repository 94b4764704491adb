//! The spanning tree of block search: parents and subtree sizes, and a *thread* that runs through
//! the nodes in preorder and closes into a ring, so that a subtree is one stretch of it.
//!
//! Nodes are numbered along the thread, with the root at 0. Pivots spoil that order, and following
//! the thread then jumps about in memory; once the jumps add up, the nodes are numbered afresh.
//!
//! The sizes are exact only then. They steer the work, and no result depends on them.

use super::nonbasic::Nonbasic;
use crate::cluster::{Dart, NONE, Rooted};
use crate::model::{Int, State};
use crate::solver::basis::{BasicSolution, Instance};

/// Everything that walking a cycle reads: half a cache line for 64-bit flows.
#[derive(Clone)]
#[repr(align(32))]
pub struct Node<N> {
    pub parent: u32,
    /// About the size of its subtree, from 1 to the number of nodes; `u32::MAX` at the root.
    pub size: u32,
    /// The last node of its subtree on the thread.
    pub last: u32,
    /// To the parent.
    pub dart: Dart,
    /// Of `dart` and of its reverse.
    pub residuals: [N; 2],
}

/// The side of the cycle that leads up from the entering arc's head, and the residual capacities
/// that it uses.
pub const UP: usize = 0;
/// The side that leads down to its tail.
pub const DOWN: usize = 1;

pub struct Threaded<N> {
    pub nodes: Vec<Node<N>>,
    next: Vec<u32>,
    previous: Vec<u32>,
    /// The two sides of the last cycle, each from the entering arc to just below the apex. If the pivot
    /// moves no flow, they may end anywhere beyond the leaving arc.
    pub sides: [Vec<u32>; 2],
    /// Scratch: the stretches of the thread that make up a subtree in its new order.
    stretches: Vec<[u32; 2]>,
    /// Scratch for renumbering. Aligned memory that is freed and taken again fragments the heap.
    spare: Vec<Node<N>>,
    /// How often the thread has not led to the next number since the last renumbering.
    pub jumps: u64,
    pub steps: u64,
}

/// The leaving arc: the one above the node at this place on this side of the cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blocking {
    pub side: usize,
    pub place: usize,
}

impl<N> Threaded<N> {
    /// The next node on the thread.
    #[inline]
    pub fn after(&self, node: u32) -> u32 {
        self.next[node as usize]
    }
}

impl<N: Int> Threaded<N> {
    /// The tree, and each node's number in it.
    pub fn new(
        instance: &Instance<N>,
        solution: &BasicSolution<N>,
        rooted: &Rooted,
    ) -> (Threaded<N>, Vec<u32>) {
        let mut position = vec![0; instance.nodes()];
        (0..).zip(&rooted.order).for_each(|(number, &node)| position[node as usize] = number);
        let root = Node {
            parent: NONE,
            size: 1,
            last: 0,
            dart: Dart::NONE,
            residuals: [N::ZERO, N::ZERO],
        };
        let others = rooted.descending().map(|(_, dart)| Node {
            parent: position[dart.head(&instance.ends) as usize],
            dart,
            residuals: [dart, dart.reversed()].map(|dart| instance.residual(solution, dart)),
            ..root.clone()
        });
        let mut nodes = Vec::with_capacity(position.len());
        nodes.push(root.clone());
        nodes.extend(others);
        (Threaded::in_preorder(nodes), position)
    }

    pub fn in_preorder(nodes: Vec<Node<N>>) -> Threaded<N> {
        let (next, previous, sides, stretches, spare) = Default::default();
        let mut tree =
            Threaded { nodes, next, previous, sides, stretches, spare, jumps: 0, steps: 0 };
        tree.thread_in_order();
        tree
    }

    /// Sets the thread and the sizes of nodes that are in preorder, and have size 1.
    fn thread_in_order(&mut self) {
        let count = self.nodes.len() as u32;
        for number in (1..count).rev() {
            let node = &mut self.nodes[number as usize];
            node.last = number + node.size - 1;
            let (parent, size) = (node.parent, node.size);
            self.nodes[parent as usize].size += size;
        }
        (self.nodes[0].size, self.nodes[0].last) = (u32::MAX, count - 1);
        self.next.clear();
        self.next.extend((1..count).chain([0]));
        self.previous.clear();
        self.previous.extend([count - 1].into_iter().chain(0..count - 1));
        self.jumps = 0;
    }

    /// Numbers the nodes along the thread. Returns the new number of each.
    pub fn renumber(&mut self) -> Vec<u32> {
        let mut position = vec![0; self.nodes.len()];
        let mut nodes = std::mem::take(&mut self.spare);
        nodes.clear();
        nodes.reserve_exact(self.nodes.len());
        nodes.push(Node { size: 1, ..self.nodes[0].clone() });
        let mut at = self.next[0] as usize;
        while at != 0 {
            position[at] = nodes.len() as u32;
            let node = &self.nodes[at];
            nodes.push(Node { parent: position[node.parent as usize], size: 1, ..node.clone() });
            at = self.next[at] as usize;
        }
        self.spare = std::mem::replace(&mut self.nodes, nodes);
        self.thread_in_order();
        self.steps += position.len() as u64;
        position
    }

    /// Cuts the blocking arc, and hangs its subtree of `size` nodes by `entering`, which has taken
    /// `amount`.
    #[inline]
    pub fn exchange<C>(
        &mut self,
        Blocking { side, place }: Blocking,
        entering: &Nonbasic<N, C>,
        amount: &N,
        size: u32,
    ) {
        let (forth, back) = (entering.residual.minus(amount), amount.clone());
        let (mut parent, mut up, mut residuals) = if side == UP {
            (entering.tail, entering.dart.reversed(), [back, forth])
        } else {
            (entering.head, entering.dart, [forth, back])
        };
        let last = self.rethread(side, place, parent);

        // The *stem*, from the entering arc up to the leaving one, turns upside down.
        let (stem, rest) = self.sides[side].split_at(place + 1);
        let mut outside = 0;
        for &id in stem {
            let node = &mut self.nodes[id as usize];
            (node.parent, parent) = (parent, id);
            (node.dart, up) = (up, node.dart.reversed());
            (node.size, outside) = (size.saturating_sub(outside).max(1), node.size);
            node.last = last;
            std::mem::swap(&mut node.residuals, &mut residuals);
            residuals.reverse();
        }
        for &id in rest {
            let old = &mut self.nodes[id as usize].size;
            *old = old.saturating_sub(size).max(1);
        }
        let most = self.nodes.len() as u32;
        for &id in &self.sides[1 - side] {
            let old = &mut self.nodes[id as usize].size;
            *old = (*old + size).min(most);
        }
    }

    /// Moves the subtree's stretch of the thread to just after `parent`, in the preorder that it has
    /// when rooted at the stem's first node. Returns its new last node.
    #[inline]
    fn rethread(&mut self, side: usize, place: usize, parent: u32) -> u32 {
        let Threaded { nodes, next, previous, sides, stretches, .. } = self;
        let stem = &sides[side][..=place];
        // First comes the old subtree of the first node. Then, for each node up the stem, what its
        // old subtree has before that of the node below it, and what it has after.
        stretches.clear();
        stretches.push([stem[0], nodes[stem[0] as usize].last]);
        for pair in stem.windows(2) {
            let [inner, outer] = [0, 1].map(|at| nodes[pair[at] as usize].last);
            stretches.push([pair[1], previous[pair[0] as usize]]);
            if inner != outer {
                stretches.push([next[inner as usize], outer]);
            }
        }

        let top = &nodes[stem[place] as usize];
        let (old_parent, old_last) = (top.parent, top.last);
        let (before, after) = (previous[stem[place] as usize], next[old_last as usize]);
        (next[before as usize], previous[after as usize]) = (after, before);
        let (mut last, after) = (parent, next[parent as usize]);
        for &[first, end] in stretches.iter() {
            (next[last as usize], previous[first as usize]) = (first, last);
            last = end;
        }
        (next[last as usize], previous[after as usize]) = (after, last);

        for (mut id, old, new) in [(old_parent, old_last, before), (parent, parent, last)] {
            while let Some(node) = nodes.get_mut(id as usize).filter(|node| node.last == old) {
                (node.last, id) = (new, node.parent);
                self.steps += 1;
            }
        }
        last
    }

    /// Adds `shift` to the potentials of the subtree of `top`, or takes it from all others if they are fewer.
    /// Returns the size of the subtree.
    #[inline]
    pub fn shift<C: Int>(&mut self, top: u32, shift: &C, potentials: &mut [C]) -> u32 {
        let Node { size, last, .. } = self.nodes[top as usize];
        let all = self.nodes.len() as u32;
        let small = size <= all / 2;
        let (mut front, mut back) = if small {
            (top, last)
        } else {
            (self.next[last as usize], self.previous[top as usize])
        };
        let shift = shift.negated_if(!small);
        let mut bump =
            |node: u32| potentials[node as usize] = potentials[node as usize].wrapping_plus(&shift);
        // From both ends at once, so that two chains of loads overlap.
        let (mut count, mut jumps) = (0, 0);
        loop {
            bump(front);
            if front == back {
                count += 1;
                break;
            }
            bump(back);
            count += 2;
            let onward = self.next[front as usize];
            if onward == back {
                break;
            }
            jumps += u64::from(onward != front + 1);
            (front, back) = (onward, self.previous[back as usize]);
        }
        self.jumps += 2 * jumps;
        self.steps += u64::from(count);

        if small { count } else { all - count }
    }

    /// Sets the flow of `solution`, whose states are current.
    pub fn write_flow(&self, instance: &Instance<N>, solution: &mut BasicSolution<N>) {
        for ((flow, state), capacity) in
            solution.flow.iter_mut().zip(&solution.state).zip(&instance.capacity)
        {
            *flow = if *state == State::Upper { capacity.clone() } else { N::ZERO };
        }
        for node in &self.nodes[1..] {
            solution.flow[node.dart.edge()] =
                node.residuals[usize::from(!node.dart.is_backward())].clone();
        }
    }
}
