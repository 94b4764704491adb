//! Convex functions that are linear in pieces. Each is the list of its pieces in order of slope, as a treap.

use std::hash::{BuildHasher, RandomState};

use crate::cluster::{Dart, NONE};
use crate::hash::hashed;
use crate::model::Int;
use crate::solver::basis::Instance;

/// The piece at the top of a treap.
pub type List = u32;
pub const EMPTY: List = NONE;

/// A cost for each unit. Ties go to the way with less flow, so that none circles for nothing.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slope<N> {
    cost: N,
    arcs: i32,
}

impl<N: Int> Slope<N> {
    pub fn of(instance: &Instance<N>, dart: Dart) -> Slope<N> {
        Slope { cost: dart.length(&instance.cost), arcs: if dart.is_backward() { -1 } else { 1 } }
    }

    fn add(&mut self, other: &Slope<N>) {
        self.cost = self.cost.plus(&other.cost);
        self.arcs += other.arcs;
    }
}

struct Piece<N, A> {
    arc: u32,
    slope: Slope<N>,
    length: A,
    priority: u32,
    children: [List; 2],
    /// The length of its whole list, and what is yet to be added to the slopes below it.
    total: A,
    pending: Slope<N>,
}

pub struct Slopes<N, A> {
    pieces: Vec<Piece<N, A>>,
    /// It differs from run to run, so that no input can make a treap deep. The order of the pieces does not depend on it.
    salt: usize,
    /// The pieces that were visited.
    pub steps: u64,
}

impl<N: Int, A: Int> Slopes<N, A> {
    pub fn new() -> Self {
        Slopes { pieces: Vec::new(), salt: RandomState::new().hash_one(0) as usize, steps: 0 }
    }

    pub fn piece(&mut self, arc: usize, slope: Slope<N>, length: A) -> List {
        if length == A::ZERO {
            return EMPTY;
        }
        self.pieces.push(Piece {
            arc: arc as u32,
            slope,
            total: length.clone(),
            length,
            priority: hashed(self.pieces.len() ^ self.salt, u32::MAX as usize) as u32,
            children: [EMPTY; 2],
            pending: Slope::default(),
        });
        self.pieces.len() as u32 - 1
    }

    pub fn length(&self, list: List) -> A {
        self.pieces.get(list as usize).map_or(A::ZERO, |top| top.total.clone())
    }

    /// Adds to every slope.
    pub fn raise(&mut self, list: List, rise: &Slope<N>) {
        if let Some(top) = self.pieces.get_mut(list as usize) {
            top.slope.add(rise);
            top.pending.add(rise);
        }
    }

    /// Adds the length of each piece to its arc's entry.
    pub fn add_lengths(&self, list: List, lengths: &mut [A]) {
        if let Some(Piece { arc, length, children, .. }) = self.pieces.get(list as usize) {
            lengths[*arc as usize] = lengths[*arc as usize].plus(length);
            children.iter().for_each(|&child| self.add_lengths(child, lengths));
        }
    }

    /// The first `length` of a list, and the rest. A piece may be cut in two.
    pub fn split(&mut self, list: List, length: &A) -> [List; 2] {
        let [front, cut_off, back] = self.cut(list, length);
        [front, self.joined(cut_off, back)]
    }

    /// One list after another, whose slopes are no less.
    pub fn joined(&mut self, front: List, back: List) -> List {
        if front == EMPTY || back == EMPTY {
            front.min(back)
        } else if self.is_above(front, back) {
            let [left, right] = self.opened(front);
            let right = self.joined(right, back);
            self.closed(front, [left, right])
        } else {
            let [left, right] = self.opened(back);
            let left = self.joined(front, left);
            self.closed(back, [left, right])
        }
    }

    /// The pieces of both lists: the least cost of sharing an amount between two functions.
    pub fn merged(&mut self, first: List, second: List) -> List {
        if first == EMPTY || second == EMPTY {
            return first.min(second);
        }
        let [top, other] =
            if self.is_above(first, second) { [first, second] } else { [second, first] };
        let ([left, right], [less, greater]) = (self.opened(top), self.parted(other, top));
        let children = [self.merged(left, less), self.merged(right, greater)];
        self.closed(top, children)
    }

    /// As `split`, but the second part of a piece that is cut stands alone, between the two lists.
    fn cut(&mut self, list: List, length: &A) -> [List; 3] {
        if *length <= A::ZERO {
            return [EMPTY, EMPTY, list];
        } else if *length >= self.length(list) {
            return [list, EMPTY, EMPTY];
        }
        let [left, right] = self.opened(list);
        let inside = length.minus(&self.length(left));
        let top = &mut self.pieces[list as usize];
        if inside <= A::ZERO {
            let [front, cut_off, left] = self.cut(left, length);
            [front, cut_off, self.closed(list, [left, right])]
        } else if inside >= top.length {
            let beyond = inside.minus(&top.length);
            let [right, cut_off, back] = self.cut(right, &beyond);
            [self.closed(list, [left, right]), cut_off, back]
        } else {
            let (arc, slope, rest) =
                (top.arc as usize, top.slope.clone(), top.length.minus(&inside));
            top.length = inside;
            [self.closed(list, [left, EMPTY]), self.piece(arc, slope, rest), right]
        }
    }

    /// The pieces of a list that come before `bar`, and the others.
    fn parted(&mut self, list: List, bar: List) -> [List; 2] {
        if list == EMPTY {
            return [EMPTY; 2];
        }
        let [left, right] = self.opened(list);
        let [own, barring] = [list, bar].map(|top| &self.pieces[top as usize]);
        if (&own.slope, own.arc) < (&barring.slope, barring.arc) {
            let [right, greater] = self.parted(right, bar);
            [self.closed(list, [left, right]), greater]
        } else {
            let [less, left] = self.parted(left, bar);
            [less, self.closed(list, [left, right])]
        }
    }

    fn is_above(&self, first: List, second: List) -> bool {
        self.pieces[first as usize].priority > self.pieces[second as usize].priority
    }

    /// The lists below a top, with their slopes brought up to date.
    fn opened(&mut self, list: List) -> [List; 2] {
        self.steps += 1;
        let top = &mut self.pieces[list as usize];
        let (pending, children) = (std::mem::take(&mut top.pending), top.children);
        if pending != Slope::default() {
            children.iter().for_each(|&child| self.raise(child, &pending));
        }
        children
    }

    fn closed(&mut self, list: List, children: [List; 2]) -> List {
        let below = self.length(children[0]).plus(&self.length(children[1]));
        let top = &mut self.pieces[list as usize];
        (top.total, top.children) = (below.plus(&top.length), children);
        list
    }
}
