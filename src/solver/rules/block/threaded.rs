//! The spanning tree of block search: parents and subtree sizes, and a *thread* that runs through
//! the nodes in preorder and closes into a ring, so that a subtree is one stretch of it.
//!
//! Nodes are numbered along the thread, with the root at 0. Pivots spoil that order, and following
//! the thread then jumps about in memory; once the jumps add up, the nodes are numbered afresh.

use super::pricing::Open;
use crate::cluster::{Dart, NONE, Rooted};
use crate::model::{Int, State};
use crate::solver::instance::{Instance, Point};

/// Everything that walking a cycle reads: half a cache line for 64-bit flows.
#[derive(Clone)]
#[repr(align(32))]
struct Node<N> {
    parent: u32,
    size: u32,
    /// The last node of its subtree on the thread.
    last: u32,
    /// To the parent.
    dart: Dart,
    /// Of `dart` and of its reverse.
    rooms: [N; 2],
}

/// The side of the cycle that leads up from the entering arc's head, and the rooms that it uses.
const UP: usize = 0;
/// The side that leads down to its tail.
const DOWN: usize = 1;

pub struct Threaded<N> {
    nodes: Vec<Node<N>>,
    next: Vec<u32>,
    previous: Vec<u32>,
    /// The two sides of the last cycle, each from the entering arc to just below the apex.
    sides: [Vec<u32>; 2],
    /// Scratch: the stretches of the thread that make up a subtree in its new order.
    stretches: Vec<[u32; 2]>,
    /// How often the thread has not led to the next number since the last renumbering.
    pub jumps: u64,
    pub steps: u64,
}

/// The leaving arc: the one above the node at this place on this side of the cycle.
#[derive(Clone, Copy)]
pub struct Blocking {
    side: usize,
    place: usize,
}

impl<N: Int> Threaded<N> {
    /// The tree, and each node's number in it.
    pub fn new(
        instance: &Instance<N>,
        point: &Point<N>,
        rooted: &Rooted,
    ) -> (Threaded<N>, Vec<u32>) {
        let mut position = vec![0; instance.nodes()];
        (0..).zip(&rooted.order).for_each(|(number, &node)| position[node as usize] = number);
        let root =
            Node { parent: NONE, size: 1, last: 0, dart: Dart::NONE, rooms: [N::ZERO, N::ZERO] };
        let others = rooted.descending().map(|(_, dart)| Node {
            parent: position[dart.head(&instance.ends) as usize],
            dart,
            rooms: [dart, dart.reversed()].map(|dart| instance.room(point, dart)),
            ..root.clone()
        });
        let mut nodes = Vec::with_capacity(position.len());
        nodes.push(root.clone());
        nodes.extend(others);
        for number in (1..nodes.len()).rev() {
            let Node { parent, size, .. } = nodes[number];
            nodes[parent as usize].size += size;
        }
        let (next, previous, sides, stretches) = Default::default();
        let mut tree = Threaded { nodes, next, previous, sides, stretches, jumps: 0, steps: 0 };
        tree.thread_in_order();
        (tree, position)
    }

    fn thread_in_order(&mut self) {
        let count = self.nodes.len() as u32;
        (0..).zip(&mut self.nodes).for_each(|(number, node)| node.last = number + node.size - 1);
        self.next.clear();
        self.next.extend((1..count).chain([0]));
        self.previous.clear();
        self.previous.extend([count - 1].into_iter().chain(0..count - 1));
        self.jumps = 0;
    }

    /// Numbers the nodes along the thread. Returns the new number of each.
    pub fn renumber(&mut self) -> Vec<u32> {
        let mut position = vec![0; self.nodes.len()];
        let mut nodes = Vec::with_capacity(self.nodes.len());
        nodes.push(self.nodes[0].clone());
        let mut at = self.next[0] as usize;
        while at != 0 {
            position[at] = nodes.len() as u32;
            let node = &self.nodes[at];
            nodes.push(Node { parent: position[node.parent as usize], ..node.clone() });
            at = self.next[at] as usize;
        }
        self.nodes = nodes;
        self.thread_in_order();
        self.steps += position.len() as u64;
        position
    }

    /// Walks the cycle of an entering arc with the given room. Returns the last blocking arc from the
    /// apex, or `None` if that is the entering arc, and its room.
    #[inline]
    pub fn ratio_test(&mut self, tail: u32, head: u32, own: &N) -> (Option<Blocking>, N) {
        let [up_side, down_side] = &mut self.sides;
        up_side.clear();
        down_side.clear();
        let (mut up, mut down) = (head, tail);
        let (mut up_least, mut up_place) = (own.clone(), usize::MAX);
        let (mut down_least, mut down_place) = (own.clone(), usize::MAX);
        // The end with the smaller subtree cannot be the apex.
        while up != down {
            let (above, below) = (&self.nodes[up as usize], &self.nodes[down as usize]);
            // Both walks go up. That is with the flow on one side, where a later arc wins a tie, and
            // against it on the other.
            if above.size < below.size {
                if above.rooms[UP] <= up_least {
                    (up_least, up_place) = (above.rooms[UP].clone(), up_side.len());
                }
                up_side.push(up);
                up = above.parent;
            } else {
                if below.rooms[DOWN] < down_least {
                    (down_least, down_place) = (below.rooms[DOWN].clone(), down_side.len());
                }
                down_side.push(down);
                down = below.parent;
            }
        }
        self.steps += (up_side.len() + down_side.len()) as u64;
        if down_least < up_least {
            (Some(Blocking { side: DOWN, place: down_place }), down_least)
        } else {
            ((up_place != usize::MAX).then_some(Blocking { side: UP, place: up_place }), up_least)
        }
    }

    /// Sends flow along the tree arcs of the last cycle.
    #[inline]
    pub fn push(&mut self, amount: &N) {
        if *amount == N::ZERO {
            return;
        }
        for side in [UP, DOWN] {
            for &node in &self.sides[side] {
                let rooms = &mut self.nodes[node as usize].rooms;
                rooms[side] = rooms[side].minus(amount);
                rooms[1 - side] = rooms[1 - side].plus(amount);
            }
        }
    }

    /// The blocking arc, once the push has filled it. Its cost is read off the potentials, which
    /// are in the cache when the instance is not.
    #[inline]
    pub fn leaving<C: Int>(
        &self,
        Blocking { side, place }: Blocking,
        potentials: &[C],
    ) -> Open<N, C> {
        let top = self.sides[side][place];
        let Node { parent, dart, ref rooms, .. } = self.nodes[top as usize];
        let (dart, tail, head) =
            if side == UP { (dart.reversed(), parent, top) } else { (dart, top, parent) };
        let cost = potentials[head as usize].wrapping_minus(&potentials[tail as usize]);
        Open { dart, tail, head, room: rooms[1 - side].clone(), cost }
    }

    /// Cuts the blocking arc, and hangs its subtree by `entering`, which has taken `amount`.
    #[inline]
    pub fn exchange<C>(
        &mut self,
        Blocking { side, place }: Blocking,
        entering: &Open<N, C>,
        amount: &N,
    ) {
        let size = self.nodes[self.sides[side][place] as usize].size;
        let (forth, back) = (entering.room.minus(amount), amount.clone());
        let (mut parent, mut up, mut rooms) = if side == UP {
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
            (node.size, outside) = (size - outside, node.size);
            node.last = last;
            std::mem::swap(&mut node.rooms, &mut rooms);
            rooms.reverse();
        }
        rest.iter().for_each(|&id| self.nodes[id as usize].size -= size);
        self.sides[1 - side].iter().for_each(|&id| self.nodes[id as usize].size += size);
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

    /// Restores the potentials after an exchange, by shifting the smaller side of the entering arc.
    #[inline]
    pub fn shift<C: Int>(&mut self, blocking: Blocking, score: &C, potentials: &mut [C]) {
        let top = self.sides[blocking.side][0];
        let Node { size, last, .. } = self.nodes[top as usize];
        let rest = self.nodes.len() as u32 - size;
        let (mut front, mut back, count) = if size <= rest {
            (top, last, size)
        } else {
            (self.next[last as usize], self.previous[top as usize], rest)
        };
        let shift = score.negated_if((blocking.side == DOWN) == (size <= rest));
        let mut bump =
            |node: u32| potentials[node as usize] = potentials[node as usize].wrapping_plus(&shift);
        // From both ends at once, so that two chains of loads overlap.
        let mut jumps = 0;
        for _ in 0..count / 2 {
            bump(front);
            bump(back);
            let onward = self.next[front as usize];
            jumps += u64::from(onward != front + 1);
            (front, back) = (onward, self.previous[back as usize]);
        }
        if count % 2 == 1 {
            bump(front);
        }
        self.jumps += 2 * jumps;
        self.steps += u64::from(count);
    }

    /// Sets the flow of `point`, whose states are current.
    pub fn write_flow(&self, instance: &Instance<N>, point: &mut Point<N>) {
        for ((flow, state), capacity) in
            point.flow.iter_mut().zip(&point.state).zip(&instance.capacity)
        {
            *flow = if *state == State::Upper { capacity.clone() } else { N::ZERO };
        }
        for node in &self.nodes[1..] {
            point.flow[node.dart.edge()] =
                node.rooms[usize::from(!node.dart.is_backward())].clone();
        }
    }
}
