//! Fulkerson's out-of-kilter method, with each search made from both of its ends.
//!
//! An arc is *out of kilter* if it has room in a direction whose reduced cost is negative. Dijkstra's algorithm then looks for a way
//! back from its head to its tail that costs less than the arc saves. Flow goes round that cycle, or if there is none, the potentials
//! near both ends move until the arc saves nothing. No other arc gets farther out of kilter by either.
//!
//! The two sides of a search do equal work, so one that meets a hub leaves the rest to the other. A free node's potential cannot move,
//! and so no side goes past one. Last, each excess and each deficit is evened out along shortest paths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use clusterflow_invariants::live::Count;

use super::residual::{GaveUp, Residual, Way, minus, plus};
use crate::cluster::Dart;

/// A search for an excess also starts from the deficits, if there are no more than this.
const FEW: usize = 16;

const WAYS: [Way; 2] = [Way::Forward, Way::Backward];

pub struct Kilter<N> {
    sides: [Side<N>; 2],
    /// Counts the searches.
    round: u64,
    /// The length of the shortest path so far, and a node on it that both sides have reached.
    meeting: Option<(N, usize)>,
}

struct Side<N> {
    labels: Vec<Label<N>>,
    /// Of equal distances, the one that was offered first is next.
    heap: BinaryHeap<Reverse<(N, u64, usize)>>,
    settled: Vec<usize>,
    /// The arcs that it has looked at.
    work: u64,
    /// It has no seeds and never grows. Any node at which the other side's path may end counts as its seed.
    is_idle: bool,
}

#[derive(Clone)]
struct Label<N> {
    /// That of the search which has set it.
    round: u64,
    distance: N,
    via: Dart,
}

impl<N: Count> Kilter<N> {
    pub fn new(nodes: usize) -> Kilter<N> {
        let side = |_| Side {
            labels: vec![Label { round: 0, distance: N::zero(), via: Dart::NONE }; nodes],
            heap: BinaryHeap::new(),
            settled: Vec::new(),
            work: 0,
            is_idle: false,
        };
        Kilter { sides: WAYS.map(side), round: 0, meeting: None }
    }

    pub fn repair(&mut self, graph: &mut Residual<N>) -> Result<(), GaveUp> {
        let edited = graph.ledger().touched_arcs.len();
        for place in 0..edited {
            graph.clamp(graph.ledger().touched_arcs[place])?;
        }
        for place in 0..edited {
            while let Some(dart) = graph.out_of_kilter(graph.ledger().touched_arcs[place])? {
                self.bring_nearer_kilter(graph, dart)?;
            }
        }
        let mut waiting = [graph.starting(Way::Forward)?, graph.starting(Way::Backward)?];
        for side in 0..2 {
            while let Some(node) = waiting[side].pop() {
                while graph.starts(node, WAYS[side]) {
                    self.even_out(graph, node, side, &mut waiting[1 - side])?;
                }
            }
        }
        Ok(())
    }

    fn bring_nearer_kilter(&mut self, graph: &mut Residual<N>, dart: Dart) -> Result<(), GaveUp> {
        let ([tail, head], saving) = (graph.ends(dart), graph.reduced_cost(dart.reversed())?);
        if let Some(mut cycle) = self.search(graph, [&[head], &[tail]], Some(saving))? {
            cycle.darts.push(dart);
            graph.augment(&cycle.darts, &[])?;
        }
        Ok(())
    }

    /// `others` has the nodes that may be out of balance the other way.
    fn even_out(
        &mut self,
        graph: &mut Residual<N>,
        node: usize,
        side: usize,
        others: &mut Vec<usize>,
    ) -> Result<(), GaveUp> {
        let has_hub = graph.ledger().free.last() == Some(&true);
        let mut seeds: [&[usize]; 2] = [&[node], &[]];
        if others.len() <= FEW && !has_hub {
            others.retain(|&other| graph.starts(other, WAYS[1 - side]));
            seeds[1] = others;
        }
        seeds.rotate_left(side);
        let path = self.search(graph, seeds, None)?.ok_or(GaveUp::NoOptimum)?;
        graph.augment(&path.darts, &path.ends)
    }

    /// A shortest path from the first seeds to the second, if it is shorter than the `limit`. The potentials move by its length, or else
    /// by the limit.
    fn search(
        &mut self,
        graph: &mut Residual<N>,
        seeds: [&[usize]; 2],
        limit: Option<N>,
    ) -> Result<Option<Path>, GaveUp> {
        self.begin(graph, seeds)?;
        let (total, radii) = loop {
            let radii = [0, 1].map(|side| self.sides[side].radius());
            let found = self.meeting.iter().map(|(length, _)| length).chain(&limit).min();
            let is_done = match (&radii, found) {
                ([Some(one), Some(other)], Some(found)) => plus(one, other)? >= *found,
                ([Some(_), Some(_)], None) => false,
                _ => true,
            };
            if is_done {
                break (found.ok_or(GaveUp::NoOptimum)?.clone(), radii);
            }
            let work_after = |side: usize| {
                let node = self.sides[side].next().filter(|&node| !graph.is_free(node))?;
                Some((self.sides[side].work + graph.ledger().arcs_at[node].len() as u64, side))
            };
            let (_, side) = (0..2).filter_map(work_after).min().ok_or(GaveUp::NoOptimum)?;
            self.settle_next(graph, side)?;
        };
        // A side that has run out of nodes can take it all.
        let forward = match radii {
            [None, _] => total.clone(),
            [_, None] => N::zero(),
            [Some(radius), _] => radius.min(total.clone()),
        };
        for (side, radius) in [minus(&total, &forward)?, forward].iter().rev().enumerate() {
            let Side { settled, labels, .. } = &self.sides[side];
            for &node in settled.iter().filter(|&&node| labels[node].distance < *radius) {
                graph.shift(node, WAYS[side], &minus(radius, &labels[node].distance)?)?;
            }
        }
        let is_short = |(length, _): &(N, usize)| limit.is_none_or(|limit| *length < limit);
        Ok(self.meeting.take().filter(is_short).map(|(_, node)| self.path_through(graph, node)))
    }

    fn begin(&mut self, graph: &Residual<N>, seeds: [&[usize]; 2]) -> Result<(), GaveUp> {
        (self.round, self.meeting) = (self.round + 1, None);
        for (side, seeds) in self.sides.iter_mut().zip(seeds) {
            side.heap.clear();
            side.settled.clear();
            (side.work, side.is_idle) = (0, seeds.is_empty());
        }
        for (side, seeds) in seeds.into_iter().enumerate() {
            seeds
                .iter()
                .try_for_each(|&seed| self.offer(graph, side, seed, N::zero(), Dart::NONE))?;
        }
        Ok(())
    }

    fn settle_next(&mut self, graph: &mut Residual<N>, side: usize) -> Result<(), GaveUp> {
        let Some(Reverse((distance, _, node))) = self.sides[side].heap.pop() else { return Ok(()) };
        self.sides[side].settled.push(node);
        let arcs = &graph.ledger().arcs_at[node];
        for &arc in arcs {
            self.sides[side].work += 1;
            if let Some((dart, next)) = graph.onward(node, arc, WAYS[side]) {
                // Another arc that is out of kilter counts as free.
                let length = graph.reduced_cost(dart)?.max(N::zero());
                self.offer(graph, side, next, plus(&distance, &length)?, dart)?;
            }
        }
        graph.count(1 + arcs.len())
    }

    #[inline(always)]
    fn offer(
        &mut self,
        graph: &Residual<N>,
        side: usize,
        node: usize,
        distance: N,
        via: Dart,
    ) -> Result<(), GaveUp> {
        let (known, other) = (&self.sides[side].labels[node], &self.sides[1 - side]);
        if known.round == self.round && known.distance <= distance {
            return Ok(());
        }
        let length = match &other.labels[node] {
            rest if rest.round == self.round => Some(plus(&distance, &rest.distance)?),
            _ => (other.is_idle && graph.ends_at(node, WAYS[side])).then(|| distance.clone()),
        };
        let is_shorter = |length: &N| self.meeting.as_ref().is_none_or(|(least, _)| length < least);
        if let Some(length) = length.filter(is_shorter) {
            self.meeting = Some((length, node));
        }
        let own = &mut self.sides[side];
        own.heap.push(Reverse((distance.clone(), own.work, node)));
        own.labels[node] = Label { round: self.round, distance, via };
        Ok(())
    }

    fn path_through(&self, graph: &Residual<N>, node: usize) -> Path {
        let mut path = Path { darts: Vec::new(), ends: [node; 2] };
        for (side, Side { labels, .. }) in self.sides.iter().enumerate() {
            let end = &mut path.ends[side];
            while labels[*end].round == self.round && labels[*end].via != Dart::NONE {
                path.darts.push(labels[*end].via);
                *end = graph.ends(labels[*end].via)[side];
            }
        }
        path
    }
}

struct Path {
    /// In any order.
    darts: Vec<Dart>,
    ends: [usize; 2],
}

impl<N: Count> Side<N> {
    /// Every node that is nearer has been settled. `None` if no other can be reached.
    fn radius(&mut self) -> Option<N> {
        while let Some(Reverse((distance, _, node))) = self.heap.peek() {
            if *distance == self.labels[*node].distance {
                return Some(distance.clone());
            }
            self.heap.pop();
        }
        self.is_idle.then(N::zero)
    }

    fn next(&self) -> Option<usize> {
        self.heap.peek().map(|Reverse((_, _, node))| *node)
    }
}
