//! A flow on the real arcs, as the residual capacities of each node's darts, side by side.
//!
//! Where costs do not matter, two opposite arcs may share their darts. Each is then the forward dart of one of them, and
//! only one of the two arcs has flow.

use std::cmp::Ordering;
use std::ops::Range;

use crate::cluster::{Dart, NONE};
use crate::model::Int;
use crate::solver::basis::Instance;

/// A dart, at its *place* among those of its tail.
#[derive(Clone)]
pub struct Link<N> {
    pub head: u32,
    /// Twice the place of the reverse dart, and one more if that has room. A backward search reads only this.
    reverse: u32,
    pub residual: N,
}

impl<N: Int> Link<N> {
    #[inline]
    pub fn reverse(&self) -> usize {
        self.reverse as usize / 2
    }

    #[inline]
    pub fn has_room(&self) -> bool {
        self.residual > N::ZERO
    }

    #[inline]
    pub fn has_room_back(&self) -> bool {
        self.reverse % 2 == 1
    }

    /// Whether its arc is at neither bound.
    #[inline]
    pub fn is_free(&self) -> bool {
        self.has_room() & self.has_room_back()
    }
}

/// Arcs with no lower bounds.
#[derive(Clone, Copy)]
pub struct Capacitated<'a, N> {
    pub nodes: usize,
    pub ends: &'a [[u32; 2]],
    pub capacity: &'a [N],
}

impl<'a, N: Int> Capacitated<'a, N> {
    /// Its real arcs.
    pub fn of(Instance { root, ends, capacity, real, .. }: &'a Instance<N>) -> Self {
        Capacitated { nodes: *root as usize, ends: &ends[..*real], capacity: &capacity[..*real] }
    }

    #[inline]
    pub fn can_carry(&self, arc: usize) -> bool {
        self.ends[arc][0] != self.ends[arc][1] && self.capacity[arc] != N::ZERO
    }

    /// About what its [`Residual`] takes.
    pub fn residual_bytes(&self) -> usize {
        2 * (size_of::<Link<N>>() + size_of::<Dart>()) * self.ends.len()
    }
}

pub struct Residual<N> {
    /// Per node, and one more: its first place.
    first: Vec<u32>,
    /// Per place.
    pub links: Vec<Link<N>>,
    pub darts: Vec<Dart>,
}

impl<N: Int> Residual<N> {
    /// No flow, on the arcs that are usable. `opposites` is empty, or has for each arc the one that shares its darts.
    pub fn new(
        arcs: Capacitated<N>,
        is_usable: impl Fn(usize) -> bool,
        opposites: &[u32],
    ) -> Residual<N> {
        let Capacitated { nodes, ends, capacity } = arcs;
        let opposite = |arc: usize| opposites.get(arc).copied().unwrap_or(NONE) as usize;
        let is_usable = |&arc: &usize| arc < opposite(arc) && is_usable(arc);
        let mut first = vec![0_u32; nodes + 2];
        for arc in (0..ends.len()).filter(is_usable) {
            ends[arc].into_iter().for_each(|node| first[node as usize + 2] += 1);
        }
        (2..first.len()).for_each(|node| first[node] += first[node - 1]);
        let places = first[first.len() - 1] as usize;
        let mut links = vec![Link { head: 0, reverse: 0, residual: N::ZERO }; places];
        let mut darts = vec![Dart::NONE; places];
        for arc in (0..ends.len()).filter(is_usable) {
            let [from, to] = ends[arc];
            let (forth, back) = (first[from as usize + 1], first[to as usize + 1]);
            (first[from as usize + 1], first[to as usize + 1]) = (forth + 1, back + 1);
            let (room_back, dart_back) = match capacity.get(opposite(arc)) {
                Some(room) => (room.clone(), Dart::new(opposite(arc), false)),
                None => (N::ZERO, Dart::new(arc, true)),
            };
            let reverse = 2 * back + u32::from(room_back > N::ZERO);
            links[forth as usize] = Link { head: to, reverse, residual: capacity[arc].clone() };
            let reverse = 2 * forth + u32::from(capacity[arc] > N::ZERO);
            links[back as usize] = Link { head: from, reverse, residual: room_back };
            (darts[forth as usize], darts[back as usize]) = (Dart::new(arc, false), dart_back);
        }
        first.pop();
        Residual { first, links, darts }
    }

    pub fn nodes(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub fn places(&self, node: u32) -> Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    #[inline]
    pub fn reverse(&self, place: usize) -> usize {
        self.links[place].reverse()
    }

    #[inline]
    pub fn tail(&self, place: usize) -> u32 {
        self.links[self.reverse(place)].head
    }

    /// The dart at a place, of the arc that has the flow there if any does.
    #[inline]
    pub fn carrying(&self, place: usize, capacity: &[N]) -> Dart {
        let dart = self.darts[place];
        match !dart.is_backward() && self.links[place].residual > capacity[dart.edge()] {
            true => self.darts[self.reverse(place)].reversed(),
            false => dart,
        }
    }

    /// Per arc.
    pub fn flow(&self, capacity: &[N]) -> Vec<N> {
        // One more place takes what backward darts would write.
        let mut flow = vec![N::ZERO; capacity.len() + 1];
        for (link, dart) in self.links.iter().zip(&self.darts) {
            let arc = if dart.is_backward() { capacity.len() } else { dart.edge() };
            flow[arc] = capacity[dart.edge()].minus(&link.residual).max(N::ZERO);
        }
        flow.pop();
        flow
    }

    pub fn full_arcs(&self) -> impl Iterator<Item = usize> + '_ {
        let darts = self.links.iter().zip(&self.darts);
        darts
            .filter(|(link, dart)| !dart.is_backward() & !link.has_room())
            .map(|(_, dart)| dart.edge())
    }

    /// The residual capacity of each forward dart. No arcs share their darts.
    pub fn rooms(&self) -> Vec<N> {
        let mut rooms = Vec::with_capacity(self.links.len() / 2);
        let forward = self.links.iter().zip(&self.darts).filter(|(_, dart)| !dart.is_backward());
        rooms.extend(forward.map(|(link, _)| link.residual.clone()));
        rooms
    }

    /// Goes back to the flow that had these [`rooms`](Self::rooms).
    pub fn restore(&mut self, rooms: &[N]) {
        let mut rooms = rooms.iter();
        for place in 0..self.links.len() {
            if !self.darts[place].is_backward() {
                let pushed = rooms.next().expect("one for each").minus(&self.links[place].residual);
                match pushed.cmp(&N::ZERO) {
                    Ordering::Greater => self.push(self.reverse(place), &pushed),
                    Ordering::Less => self.push(place, &pushed.negated()),
                    Ordering::Equal => {}
                }
            }
        }
    }

    /// The amount is positive.
    #[inline]
    pub fn push(&mut self, place: usize, amount: &N) {
        let link = &mut self.links[place];
        link.residual = link.residual.minus(amount);
        link.reverse |= 1;
        let (reverse, has_room) = (link.reverse(), link.has_room());
        let link = &mut self.links[reverse];
        link.residual = link.residual.plus(amount);
        link.reverse = 2 * place as u32 + u32::from(has_room);
    }
}
