//! Goldberg and Tarjan's push-relabel method, with the highest label first, global relabelling and gaps, as
//! Cherkassky and Goldberg describe them. It takes O(n²√m) time at worst.
//!
//! A node's *label* is at most its distance to the target in the residual graph. One that is cut off from the
//! target has the label n, and keeps its excess.

use super::residual::Residual;
use crate::cluster::NONE;
use crate::model::{Error, Int};
use crate::solver::control::Watch;

/// A relabelling counts as this many steps besides its darts.
const RELABEL_STEPS: usize = 12;

/// Moves as much `excess` to `target` as can get there, by no path through `barred`. Returns its steps.
pub fn drain<N: Int>(
    residual: &mut Residual<N>,
    excess: &mut [N],
    [target, barred]: [u32; 2],
    watch: &Watch,
) -> Result<u64, Error> {
    let nodes = residual.nodes();
    let between_searches = 6 * nodes + residual.links.len() / 2;
    let mut preflow = Preflow {
        residual,
        excess,
        labels: vec![0; nodes],
        current: vec![0; nodes],
        next_active: vec![NONE; nodes],
        beside: vec![Beside { before: NONE, after: NONE }; nodes],
        levels: Vec::new(),
        highest: 0,
        cut_off: nodes as u32,
        steps: 0,
    };
    loop {
        watch.poll()?;
        preflow.label_by_distance(target, barred);
        let due = preflow.steps + between_searches as u64;
        while preflow.steps < due {
            let Some(node) = preflow.take_highest() else { return Ok(preflow.steps) };
            preflow.discharge(node);
        }
    }
}

/// The nodes of one label.
#[derive(Clone)]
struct Level {
    /// The first that has excess.
    active: u32,
    /// The first of all.
    first: u32,
}

/// A node's neighbours in the list of its level.
#[derive(Clone, Copy)]
struct Beside {
    before: u32,
    after: u32,
}

struct Preflow<'a, N> {
    residual: &'a mut Residual<N>,
    /// Per node.
    excess: &'a mut [N],
    labels: Vec<u32>,
    /// Per node: the place before which no dart leads down.
    current: Vec<u32>,
    next_active: Vec<u32>,
    beside: Vec<Beside>,
    /// Per label.
    levels: Vec<Level>,
    /// No node with excess has a greater label, unless it is cut off.
    highest: usize,
    cut_off: u32,
    steps: u64,
}

impl<N: Int> Preflow<'_, N> {
    /// Breadth-first search, backward from the target.
    fn label_by_distance(&mut self, target: u32, barred: u32) {
        self.labels.fill(self.cut_off);
        self.labels[target as usize] = 0;
        self.levels.clear();
        let (mut reached, mut done) = (vec![target], 0);
        while let Some(&node) = reached.get(done) {
            done += 1;
            let (label, places) = (self.labels[node as usize], self.residual.places(node));
            self.current[node as usize] = places.start as u32;
            self.steps += places.len() as u64;
            self.enter(node, label);
            if self.excess[node as usize] > N::ZERO {
                self.activate(node, label);
            }
            for link in &self.residual.links[places] {
                let is_new = self.labels[link.head as usize] == self.cut_off && link.head != barred;
                if is_new && self.residual.has_room(link.reverse as usize) {
                    self.labels[link.head as usize] = label + 1;
                    reached.push(link.head);
                }
            }
        }
        self.highest = self.levels.len() - 1;
    }

    #[inline]
    fn enter(&mut self, node: u32, label: u32) {
        if label as usize == self.levels.len() {
            self.levels.push(Level { active: NONE, first: NONE });
        }
        let after = std::mem::replace(&mut self.levels[label as usize].first, node);
        self.beside[node as usize] = Beside { before: NONE, after };
        self.beside.get_mut(after as usize).into_iter().for_each(|next| next.before = node);
    }

    #[inline]
    fn leave(&mut self, node: u32, label: usize) {
        let Beside { before, after } = self.beside[node as usize];
        self.beside.get_mut(after as usize).into_iter().for_each(|next| next.before = before);
        match self.beside.get_mut(before as usize) {
            Some(previous) => previous.after = after,
            None => self.levels[label].first = after,
        }
    }

    /// No path leads down over a level that is empty.
    fn cut_off_from(&mut self, gap: usize) {
        for Level { mut first, .. } in self.levels.drain(gap..) {
            while let Some(beside) = self.beside.get(first as usize) {
                self.labels[first as usize] = self.cut_off;
                first = beside.after;
            }
        }
        self.highest = gap - 1;
    }

    #[inline]
    fn activate(&mut self, node: u32, label: u32) {
        let first = &mut self.levels[label as usize].active;
        self.next_active[node as usize] = std::mem::replace(first, node);
        self.highest = self.highest.max(label as usize);
    }

    /// The target, whose label is 0, is never taken.
    #[inline]
    fn take_highest(&mut self) -> Option<u32> {
        while self.highest > 0 {
            let level = &mut self.levels[self.highest];
            if level.active != NONE {
                let node = level.active;
                level.active = self.next_active[node as usize];
                return Some(node);
            }
            self.highest -= 1;
        }
        None
    }

    /// Pushes and relabels until the node has no excess, or is cut off.
    #[inline]
    fn discharge(&mut self, node: u32) {
        let (id, end) = (node as usize, self.residual.places(node).end);
        while self.labels[id] != self.cut_off {
            let (below, start) = (self.labels[id] - 1, self.current[id] as usize);
            for place in start..end {
                let link = &self.residual.links[place];
                if link.residual > N::ZERO && self.labels[link.head as usize] == below {
                    self.push(id, place, below);
                    if self.excess[id] == N::ZERO {
                        self.current[id] = place as u32;
                        self.steps += (place - start) as u64 / 4 + 1;
                        return;
                    }
                }
            }
            self.relabel(node);
        }
    }

    #[inline]
    fn push(&mut self, from: usize, place: usize, label_of_head: u32) {
        let link = &self.residual.links[place];
        let (head, amount) = (link.head, (&link.residual).min(&self.excess[from]).clone());
        if self.excess[head as usize] == N::ZERO {
            self.activate(head, label_of_head);
        }
        self.residual.push(place, &amount);
        self.excess[from] = self.excess[from].minus(&amount);
        self.excess[head as usize] = self.excess[head as usize].plus(&amount);
    }

    #[inline]
    fn relabel(&mut self, node: u32) {
        let (id, places) = (node as usize, self.residual.places(node));
        self.steps += (RELABEL_STEPS + places.len()) as u64;
        let (label, mut least) = (self.labels[id] as usize, self.cut_off);
        if self.levels[label].first == node && self.beside[id].after == NONE {
            return self.cut_off_from(label);
        }
        self.leave(node, label);
        for place in places.filter(|&place| self.residual.has_room(place)) {
            let above = self.labels[self.residual.links[place].head as usize] + 1;
            if above < least {
                (least, self.current[id]) = (above, place as u32);
            }
        }
        self.labels[id] = least;
        if least != self.cut_off {
            self.enter(node, least);
        }
    }
}
