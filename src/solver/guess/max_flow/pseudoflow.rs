//! Hochbaum's pseudoflow method, with the highest label first, gaps, and global relabelling.
//!
//! The free arcs are a forest, as in the simplex, and only roots have excess. A tree with excess *merges*
//! into another by a dart with room. The excess then goes to the new root, and the tree *splits* at each
//! arc that fills on the way. So every other arc is at a bound, and the flow is basic.
//!
//! The *targets* are the roots with a deficit, and have the label 1. A node's *label* is at most one more than its
//! distance to them in the residual graph, and at least its parent's.

use std::hint::select_unpredictable;

use super::branches::Branches;
use crate::cluster::NONE;
use crate::model::{Error, Int};
use crate::prefetch::{prefetch, prefetch_all};
use crate::solver::control::Watch;
use crate::solver::guess::residual::{Link, Residual};

/// The label of a node that has no path to a target.
const CUT_OFF: u32 = u32::MAX - 1;

/// The label of a node that takes no further part.
const RETIRED: u32 = u32::MAX - 2;

/// A search fetches the darts of the node that is this far along in its queue.
const AHEAD: usize = 8;

/// A visit to a node counts as this many steps besides its darts.
const NODE_STEPS: u64 = 4;

/// Between two searches for the labels lies this many times the work of one.
const PATIENCE: u64 = 8;

/// Excess that moves on and leaves no tree behind counts as this much work. Where it all does, as with unit
/// capacities, this is push-relabel, which wants fresh labels far more often.
const LONE_PUSH: u64 = 80;

pub struct Pseudoflow<'a, N> {
    pub residual: &'a mut Residual<N>,
    pub branches: Branches,
    nodes: Vec<Node<N>>,
    labels: Vec<u32>,
    /// Per label.
    levels: Vec<Level>,
    /// No root with excess has a greater label, unless it is cut off.
    highest: usize,
    /// The darts and nodes that were visited.
    pub steps: u64,
    lone_pushes: u64,
    bottomless: [u32; 2],
}

#[derive(Clone)]
struct Node<N> {
    excess: N,
    /// The place before which no dart leads down.
    current: u32,
    /// The next root of its level that has excess.
    next_active: u32,
}

/// The nodes of one label.
#[derive(Clone)]
struct Level {
    count: u32,
    /// The first root that has excess.
    active: u32,
}

impl<'a, N: Int> Pseudoflow<'a, N> {
    pub fn new(residual: &'a mut Residual<N>) -> Self {
        let nodes = residual.nodes();
        Pseudoflow {
            residual,
            branches: Branches::new(nodes),
            nodes: vec![Node { excess: N::ZERO, current: 0, next_active: NONE }; nodes],
            labels: vec![CUT_OFF; nodes],
            levels: Vec::new(),
            highest: 0,
            steps: 0,
            lone_pushes: 0,
            bottomless: [NONE; 2],
        }
    }

    /// Fills a dart. Its head is a root, and keeps the excess.
    pub fn saturate(&mut self, place: usize) -> N {
        let Link { head, residual: amount, .. } = self.residual.links[place].clone();
        self.residual.push(place, &amount);
        self.add_excess(head, &amount);
        amount
    }

    /// Lets two roots take all that comes.
    pub fn make_bottomless(&mut self, roots: [u32; 2]) {
        roots.into_iter().for_each(|root| self.add_excess(root, &N::from_i128(-1)));
        self.bottomless = roots;
    }

    #[inline]
    pub fn add_excess(&mut self, root: u32, amount: &N) {
        if !self.bottomless.contains(&root) {
            let excess = &mut self.nodes[root as usize].excess;
            *excess = excess.plus(amount);
        }
    }

    pub fn excess(&self, node: u32) -> &N {
        &self.nodes[node as usize].excess
    }

    /// Per node: whether it has no path to a deficit among `targets`.
    pub fn cut_off_from(&mut self, targets: &[u32]) -> Vec<bool> {
        self.label_by_distance(targets);
        self.labels.iter().map(|&label| label == CUT_OFF).collect()
    }

    /// Keeps nodes that no excess can reach out of all further work.
    pub fn retire(&mut self, nodes: &[u32]) {
        nodes.iter().for_each(|&node| self.labels[node as usize] = RETIRED);
    }

    /// Moves as much excess to `targets` as can get there, and as their deficits take.
    pub fn drain(&mut self, targets: &[u32], watch: &Watch) -> Result<(), Error> {
        let work = |flow: &Self| flow.steps + LONE_PUSH * flow.lone_pushes;
        loop {
            let before = self.steps;
            self.label_by_distance(targets);
            let due = work(self) + PATIENCE * (self.steps - before);
            let mut next_poll = 0;
            while work(self) <= due {
                if self.steps >= next_poll {
                    watch.poll()?;
                    next_poll = self.steps + (1 << 14);
                }
                let Some(root) = self.take_highest() else { return Ok(()) };
                self.process(root);
            }
        }
    }

    /// Breadth-first search, backward from the targets that still have a deficit. A node's ancestors join its level.
    fn label_by_distance(&mut self, targets: &[u32]) {
        for label in &mut self.labels {
            *label = if *label == RETIRED { RETIRED } else { CUT_OFF };
        }
        self.steps += self.labels.len() as u64 / 4;
        self.levels.clear();
        // Level 0 stands for a sink beyond the targets.
        self.levels.push(Level { count: 1, active: NONE });
        let (mut queue, mut end) = (vec![0; self.labels.len() + 1], 0);
        for &target in
            targets.iter().filter(|&&target| self.nodes[target as usize].excess < N::ZERO)
        {
            (self.labels[target as usize], queue[end]) = (1, target);
            end += 1;
        }
        let mut level = 0..end;
        while !level.is_empty() {
            let label = self.levels.len() as u32;
            self.levels.push(Level { count: level.len() as u32, active: NONE });
            for at in level.clone() {
                if at + AHEAD < end {
                    let links = &self.residual.links[self.residual.places(queue[at + AHEAD])];
                    prefetch_all(&links[..links.len().min(AHEAD)]);
                    prefetch(&self.nodes[queue[at + AHEAD] as usize]);
                }
                let (node, places) = (queue[at], self.residual.places(queue[at]));
                self.nodes[node as usize].current = places.start as u32;
                self.steps += places.len() as u64 + NODE_STEPS;
                if self.nodes[node as usize].excess > N::ZERO {
                    self.activate(node);
                }
                // Whether a neighbour is new is too hard to predict for a branch.
                for link in &self.residual.links[places] {
                    let known = &mut self.labels[link.head as usize];
                    let is_new = link.has_room_back() & (*known == CUT_OFF);
                    *known = select_unpredictable(is_new, label + 1, *known);
                    queue[end] = link.head;
                    end += usize::from(is_new);
                }
            }
            let found = level.end..end;
            for at in found {
                let mut above = self.branches.parent(queue[at]);
                while self.labels.get(above as usize) == Some(&CUT_OFF) {
                    (self.labels[above as usize], queue[end]) = (label + 1, above);
                    end += 1;
                    above = self.branches.parent(above);
                }
            }
            level = level.end..end;
        }
        self.highest = self.levels.len() - 1;
    }

    #[inline]
    fn activate(&mut self, root: u32) {
        let label = self.labels[root as usize] as usize;
        let first = &mut self.levels[label].active;
        self.nodes[root as usize].next_active = std::mem::replace(first, root);
        self.highest = self.highest.max(label);
    }

    #[inline]
    fn take_highest(&mut self) -> Option<u32> {
        while self.highest > 0 {
            let level = &mut self.levels[self.highest];
            if level.active != NONE {
                let root = level.active;
                level.active = self.nodes[root as usize].next_active;
                return Some(root);
            }
            self.highest -= 1;
        }
        None
    }

    /// Searches the nodes of the root's label in its tree for a merger, and raises those that have none.
    #[inline]
    fn process(&mut self, root: u32) {
        let label = self.labels[root as usize];
        if self.levels[label as usize - 1].count == 0 {
            return self.cut_off(root);
        }
        while let Some(place) = self.merger(root, label - 1) {
            if !self.fill(root, place) {
                return self.merge(root, root, place);
            }
            if self.nodes[root as usize].excess == N::ZERO {
                self.lone_pushes += 1;
                return;
            }
        }
        if self.branches.first_child(root) == NONE {
            return self.relabel(root, label);
        }
        let (mut node, mut child) = (root, self.branches.first_child(root));
        loop {
            self.steps += 1;
            if child == NONE {
                self.raise(node, label + 1);
                if node == root {
                    return self.activate(root);
                }
                (child, node) = (self.branches.next_sibling(node), self.branches.parent(node));
            } else if self.labels[child as usize] != label {
                child = self.branches.next_sibling(child);
            } else if let Some(place) = self.merger(child, label - 1) {
                return self.merge(root, child, place);
            } else {
                (node, child) = (child, self.branches.first_child(child));
            }
        }
    }

    /// The place of a dart with room that leads to the label `below`.
    #[inline]
    fn merger(&mut self, node: u32, below: u32) -> Option<usize> {
        let current = &mut self.nodes[node as usize].current;
        let start = *current as usize;
        let links = &self.residual.links[start..self.residual.places(node).end];
        let found = links
            .iter()
            .position(|link| link.has_room() & (self.labels[link.head as usize] == below));
        let scanned = found.unwrap_or(links.len());
        *current += scanned as u32;
        self.steps += scanned as u64 + NODE_STEPS;
        found.map(|offset| start + offset)
    }

    /// Fills a root's own dart, if its excess is enough for that. A merger there would split at once.
    #[inline]
    fn fill(&mut self, root: u32, place: usize) -> bool {
        let (link, excess) = (&self.residual.links[place], &mut self.nodes[root as usize].excess);
        if link.residual > *excess {
            return false;
        }
        let (head, amount) = (link.head, link.residual.clone());
        *excess = excess.minus(&amount);
        self.residual.push(place, &amount);
        self.send_up(head, amount);
        true
    }

    #[inline]
    fn merge(&mut self, root: u32, node: u32, place: usize) {
        self.branches.hang(node, place, self.residual);
        let amount = std::mem::replace(&mut self.nodes[root as usize].excess, N::ZERO);
        self.send_up(root, amount);
    }

    /// Sends a positive amount toward the root. What an arc cannot take stays below it.
    #[inline]
    fn send_up(&mut self, mut node: u32, mut amount: N) {
        while self.branches.parent(node) != NONE {
            let (parent, place) = (self.branches.parent(node), self.branches.up(node));
            let room = &self.residual.links[place].residual;
            if *room <= amount {
                let left = amount.minus(room);
                amount = room.clone();
                self.branches.split(node);
                if left > N::ZERO {
                    self.nodes[node as usize].excess = left;
                    self.activate(node);
                }
            }
            self.residual.push(place, &amount);
            self.steps += 1;
            node = parent;
        }
        let was_idle = *self.excess(node) <= N::ZERO;
        self.add_excess(node, &amount);
        if was_idle && *self.excess(node) > N::ZERO {
            self.activate(node);
        }
    }

    #[inline]
    fn raise(&mut self, node: u32, label: u32) {
        self.levels[self.labels[node as usize] as usize].count -= 1;
        if label as usize == self.levels.len() {
            self.levels.push(Level { count: 0, active: NONE });
        }
        self.levels[label as usize].count += 1;
        self.labels[node as usize] = label;
        self.nodes[node as usize].current = self.residual.places(node).start as u32;
    }

    /// A root with no children may rise by many levels at once.
    #[inline]
    fn relabel(&mut self, root: u32, label: u32) {
        let links = &self.residual.links[self.residual.places(root)];
        self.steps += links.len() as u64;
        let offered = |link: &Link<N>| {
            select_unpredictable(link.has_room(), self.labels[link.head as usize], CUT_OFF)
        };
        let leaves_gap = self.levels[label as usize].count == 1;
        match links.iter().map(offered).min().filter(|&least| least < RETIRED && !leaves_gap) {
            Some(least) => {
                self.raise(root, least + 1);
                self.activate(root);
            }
            None => self.cut_off(root),
        }
    }

    /// No path leads down over a level that is empty.
    fn cut_off(&mut self, root: u32) {
        for node in self.branches.subtree(root) {
            let label = std::mem::replace(&mut self.labels[node as usize], CUT_OFF);
            if let Some(level) = self.levels.get_mut(label as usize) {
                level.count -= 1;
            }
            self.steps += 1;
        }
    }
}
