//! Boykov and Kolmogorov's method, for a graph in which most nodes have an arc from the source or to the sink.
//!
//! Those arcs are folded into each node's *pull*: what it can still get from the source, or if negative, give to the sink.
//! Each node with a pull is a root. The source's trees and the sink's *grow* over darts with room until they touch, and the
//! path through both is *augmented*. Each node that this parts from its root is an *orphan*, which is *adopted* by a neighbour
//! or set free. The trees are kept from one path to the next, which pays where paths are short.

use std::cmp::Ordering;
use std::collections::VecDeque;

use crate::model::{Error, Int};
use crate::solver::control::Watch;
use crate::solver::guess::residual::{Link, Residual};

/// In the place of a parent.
const ROOT: u32 = u32::MAX;
const ORPHAN: u32 = u32::MAX - 1;

const STEPS_PER_POLL: u64 = 1 << 14;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Free,
    Source,
    Sink,
}

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// The place of the dart between it and its parent that leads toward the sink.
    link: u32,
    /// Its depth, as it was found at that time. Each augmentation takes one unit of time.
    depth: u32,
    time: u32,
}

pub struct Trees<'a, N> {
    residual: &'a mut Residual<N>,
    /// Per node.
    pulls: &'a mut [N],
    pub sides: Vec<Side>,
    nodes: Vec<Node>,
    is_active: Vec<bool>,
    /// The nodes from which a tree may grow.
    active: VecDeque<u32>,
    orphans: Vec<u32>,
    time: u32,
    /// The darts and nodes that were visited.
    pub steps: u64,
}

impl<'a, N: Int + Copy> Trees<'a, N> {
    pub fn new(residual: &'a mut Residual<N>, pulls: &'a mut [N]) -> Self {
        fill_single_darts(residual, pulls);
        let side = |pull: &N| match pull.cmp(&N::ZERO) {
            Ordering::Less => Side::Sink,
            Ordering::Equal => Side::Free,
            Ordering::Greater => Side::Source,
        };
        let sides: Vec<Side> = pulls.iter().map(side).collect();
        let is_active: Vec<bool> = sides.iter().map(|&side| side != Side::Free).collect();
        Trees {
            nodes: vec![Node { parent: ROOT, link: 0, depth: 1, time: 0 }; pulls.len()],
            active: (0..pulls.len() as u32).filter(|&node| is_active[node as usize]).collect(),
            residual,
            pulls,
            sides,
            is_active,
            orphans: Vec::new(),
            time: 0,
            steps: 0,
        }
    }

    /// Returns false if the steps pass `budget`. Otherwise the sink's trees have just the nodes that can still send to it.
    pub fn run(&mut self, budget: u64, watch: &Watch) -> Result<bool, Error> {
        let mut next_poll = 0;
        while let Some(node) = self.active.pop_front() {
            loop {
                if self.steps >= next_poll {
                    watch.poll()?;
                    next_poll = self.steps + STEPS_PER_POLL;
                    if self.steps > budget || self.time > u32::MAX / 2 {
                        return Ok(false);
                    }
                }
                let bridge = match self.sides[node as usize] {
                    Side::Source => self.grow::<true>(node),
                    Side::Sink => self.grow::<false>(node),
                    Side::Free => None,
                };
                let Some((place, ends)) = bridge else { break };
                self.augment(place, ends);
            }
            self.is_active[node as usize] = false;
        }
        Ok(true)
    }

    /// Takes in the node's free neighbours. Returns a dart with room from the source's side to the sink's, and its ends.
    #[inline(always)]
    fn grow<const OF_SOURCE: bool>(&mut self, node: u32) -> Option<(usize, [u32; 2])> {
        let (own, places) = (self.nodes[node as usize], self.residual.places(node));
        self.steps += places.len() as u64;
        for (place, link) in places.clone().zip(&self.residual.links[places]) {
            let (other, side) = (link.head, self.sides[link.head as usize]);
            if !(has_room::<N, OF_SOURCE>(link) & (side != side_of(OF_SOURCE))) {
                continue;
            }
            let onward = if OF_SOURCE { place } else { link.reverse() };
            if side != Side::Free {
                return Some((onward, if OF_SOURCE { [node, other] } else { [other, node] }));
            }
            self.sides[other as usize] = side_of(OF_SOURCE);
            self.nodes[other as usize] =
                Node { parent: node, link: onward as u32, depth: own.depth + 1, ..own };
            if !std::mem::replace(&mut self.is_active[other as usize], true) {
                self.active.push_back(other);
            }
        }
        None
    }

    fn augment(&mut self, bridge: usize, ends: [u32; 2]) {
        let mut amount = self.residual.links[bridge].residual;
        for (mut node, is_of_sink) in ends.into_iter().zip([false, true]) {
            while self.nodes[node as usize].parent != ROOT {
                let Node { parent, link, .. } = self.nodes[node as usize];
                (amount, node) = (amount.min(self.residual.links[link as usize].residual), parent);
                self.steps += 2;
            }
            amount = amount.min(self.pulls[node as usize].negated_if(is_of_sink));
        }
        self.residual.push(bridge, &amount);
        self.time += 1;
        self.send::<true>(ends[0], amount);
        self.send::<false>(ends[1], amount);
    }

    /// Sends an amount between a node and its root, and mends the trees.
    #[inline(always)]
    fn send<const OF_SOURCE: bool>(&mut self, mut node: u32, amount: N) {
        while self.nodes[node as usize].parent != ROOT {
            let Node { parent, link, .. } = self.nodes[node as usize];
            self.residual.push(link as usize, &amount);
            if !self.residual.links[link as usize].has_room() {
                self.orphan(node);
            }
            node = parent;
        }
        let pull = &mut self.pulls[node as usize];
        *pull = pull.plus(&amount.negated_if(OF_SOURCE));
        if *pull == N::ZERO {
            self.orphan(node);
        }
        // Those nearest the root come first.
        self.orphans.reverse();
        let mut done = 0;
        while let Some(&orphan) = self.orphans.get(done) {
            self.adopt::<OF_SOURCE>(orphan);
            done += 1;
        }
        self.orphans.clear();
    }

    #[inline(always)]
    fn orphan(&mut self, node: u32) {
        self.nodes[node as usize].parent = ORPHAN;
        self.orphans.push(node);
    }

    /// Hangs an orphan from its neighbour that is nearest a root, or else sets it free.
    #[inline(always)]
    fn adopt<const OF_SOURCE: bool>(&mut self, node: u32) {
        let places = self.residual.places(node);
        self.steps += places.len() as u64;
        let mut best = Node { parent: ORPHAN, link: 0, depth: u32::MAX, time: self.time };
        for place in places.clone() {
            let link = &self.residual.links[place];
            let (other, onward) = (link.head, if OF_SOURCE { link.reverse() } else { place });
            let may_adopt =
                can_come::<N, OF_SOURCE>(link) & (self.sides[other as usize] == side_of(OF_SOURCE));
            if may_adopt
                && let Some(depth) = self.depth(other).filter(|depth| depth + 1 < best.depth)
            {
                best = Node { parent: other, link: onward as u32, depth: depth + 1, ..best };
                if depth == 1 {
                    break;
                }
            }
        }
        self.nodes[node as usize] = best;
        if best.parent != ORPHAN {
            return;
        }
        self.sides[node as usize] = Side::Free;
        for place in places {
            let link = &self.residual.links[place];
            let other = link.head;
            if self.sides[other as usize] == side_of(OF_SOURCE) {
                if can_come::<N, OF_SOURCE>(link)
                    && !std::mem::replace(&mut self.is_active[other as usize], true)
                {
                    self.active.push_back(other);
                }
                if self.nodes[other as usize].parent == node {
                    self.orphan(other);
                }
            }
        }
    }

    /// `None` if the node is below an orphan. Otherwise the nodes on its way get their depths at this time.
    #[inline(always)]
    fn depth(&mut self, start: u32) -> Option<u32> {
        let (mut node, mut climbed) = (start, 0);
        let depth = loop {
            self.steps += 1;
            match self.nodes[node as usize] {
                Node { parent: ORPHAN, .. } => return None,
                Node { parent: ROOT, .. } => break climbed + 1,
                Node { time, depth, .. } if time == self.time => break climbed + depth,
                Node { parent, .. } => (node, climbed) = (parent, climbed + 1),
            }
        };
        node = start;
        for below in 0..climbed {
            let own = &mut self.nodes[node as usize];
            (own.time, own.depth, node) = (self.time, depth - below, own.parent);
        }
        Some(depth)
    }
}

fn side_of(is_of_source: bool) -> Side {
    if is_of_source { Side::Source } else { Side::Sink }
}

/// Whether a tree could grow along the link.
#[inline(always)]
fn has_room<N: Int, const OF_SOURCE: bool>(link: &Link<N>) -> bool {
    if OF_SOURCE { link.has_room() } else { link.has_room_back() }
}

/// Whether it could grow against it.
#[inline(always)]
fn can_come<N: Int, const OF_SOURCE: bool>(link: &Link<N>) -> bool {
    if OF_SOURCE { link.has_room_back() } else { link.has_room() }
}

/// Most flow has only one dart to go, and needs no trees for that.
fn fill_single_darts<N: Int + Copy>(residual: &mut Residual<N>, pulls: &mut [N]) {
    for node in 0..pulls.len() {
        let mut pull = pulls[node];
        if pull <= N::ZERO {
            continue;
        }
        for place in residual.places(node as u32) {
            let Link { head, residual: room, .. } = residual.links[place];
            let amount = pull.min(room).min(pulls[head as usize].negated());
            if amount > N::ZERO {
                residual.push(place, &amount);
                (pull, pulls[head as usize]) =
                    (pull.minus(&amount), pulls[head as usize].plus(&amount));
            }
        }
        pulls[node] = pull;
    }
}
