//! Dijkstra's algorithm in floats, for a shortest path problem with no negative length. Its tree is the
//! optimal basis, or nearly so. Each sum is rounded down, so that no distance is above the true one.
//!
//! Distances are cut into *levels*, far narrower than a typical arc is long. The nodes of a level are scanned in any
//! order, and only those that another of the level then improves go through a heap. So none is scanned more than twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::buckets::Buckets;
use crate::cluster::NONE;
use crate::model::accurate_sum;
use crate::model::{
    ArcId, Basis, Column, Detail, Error, Network, Number, Optimal, State, Values, memory,
};
use crate::prefetch::prefetch;
use crate::solver::control::Monitor;

/// Floats hold every integer below this.
const WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// A typical arc spans this many levels. It is the median of about so many.
const LEVELS: f64 = 32.0;
const SAMPLE: usize = 64;

/// The last level has all that is farther.
const LAST_LEVEL: f64 = WHOLE;

/// A level fetches the links of the node that is this far along.
const AHEAD: usize = 4;

/// An arc's head, its number and its length. Zeros of such a type need not be written.
type Link = (u32, u32, f64);

#[derive(Clone, Copy)]
struct Label {
    /// Infinity if there is no path.
    distance: f64,
    /// From its parent.
    arc: u32,
    parent: u32,
}

struct Search<'a> {
    /// Per node: where its links start.
    first: &'a [u32],
    links: &'a [Link],
    labels: Vec<Label>,
    levels_per_unit: f64,
    later: Buckets,
    /// The nodes that have been improved within the current level. Floats that are not negative are ordered as their bits are.
    improved: BinaryHeap<Reverse<(u64, u32)>>,
    steps: u64,
}

/// `None` if a length is negative or no float, or a distance is too great for the answer that is asked for.
pub fn paths_from(
    graph: &Network,
    source: usize,
    monitor: &mut Monitor,
) -> Result<Option<(Optimal, Detail)>, Error> {
    let is_whole = graph.cost.listed().is_some();
    if !is_whole && monitor.options.tolerance_of_paths() == 0.0 {
        return Ok(None);
    }
    let (nodes, arcs) = (graph.node_count(), graph.arc_count());
    let bytes = 2 * size_of::<Link>() * arcs + 128 * nodes;
    memory::ensure(bytes as u64, || format!("the shortest paths over {arcs} arcs"))?;
    let Some((first, links)) = by_tail(graph) else { return Ok(None) };
    let labels = Search::new(&first, &links).run(source as u32, monitor)?;
    drop((first, links));
    let limit = if is_whole { WHOLE } else { f64::MAX / nodes as f64 };
    let fits = labels.iter().all(|label| label.distance < limit || label.arc == NONE);
    Ok(fits.then(|| answer(graph, &labels, is_whole)))
}

/// The links of each node, side by side, and where they start.
fn by_tail(graph: &Network) -> Option<(Vec<u32>, Vec<Link>)> {
    let mut first = vec![0_u32; graph.node_count() + 2];
    graph.ends.iter().for_each(|&[from, _]| first[from as usize + 2] += 1);
    (2..first.len()).for_each(|node| first[node] += first[node - 1]);
    let mut links = vec![(0, 0, 0.0); graph.arc_count()];
    for (arc, &[from, head]) in (0..).zip(&graph.ends) {
        let length = graph.cost.float(arc as usize).filter(|&length| length >= 0.0)?;
        let next = &mut first[from as usize + 1];
        links[*next as usize] = (head, arc, length);
        *next += 1;
    }
    first.pop();
    Some((first, links))
}

impl<'a> Search<'a> {
    fn new(first: &'a [u32], links: &'a [Link]) -> Search<'a> {
        let lengths =
            links.iter().step_by((links.len() / SAMPLE) | 1).map(|&(_, _, length)| length);
        let mut sample: Vec<f64> = lengths.filter(|length| length.is_normal()).collect();
        sample.sort_unstable_by(f64::total_cmp);
        Search {
            first,
            links,
            labels: vec![
                Label { distance: f64::INFINITY, arc: NONE, parent: NONE };
                first.len() - 1
            ],
            levels_per_unit: sample
                .get(sample.len() / 2)
                .map_or(1.0, |median| (LEVELS / median).min(f64::MAX)),
            later: Buckets::new(),
            improved: BinaryHeap::new(),
            steps: 0,
        }
    }

    #[inline]
    fn level(&self, distance: f64) -> u64 {
        (distance * self.levels_per_unit).min(LAST_LEVEL) as u64
    }

    fn run(mut self, source: u32, monitor: &mut Monitor) -> Result<Vec<Label>, Error> {
        self.labels[source as usize].distance = 0.0;
        self.later.push(0, source);
        let (mut nodes, mut scans) = (Vec::new(), 0..);
        while let Some(level) = self.later.nearest() {
            self.later.take(level, &mut nodes);
            nodes.retain(|&node| self.level(self.labels[node as usize].distance) == level);
            for ((at, &node), count) in nodes.iter().enumerate().zip(&mut scans) {
                monitor.watch.poll_at(count)?;
                if let Some(&coming) = nodes.get(at + AHEAD) {
                    let links =
                        self.links.as_ptr().wrapping_add(self.first[coming as usize] as usize);
                    [0, 3].into_iter().for_each(|link| prefetch(links.wrapping_add(link)));
                }
                self.scan(node);
            }
            while let Some(Reverse((bits, node))) = self.improved.pop() {
                monitor.watch.poll_at(scans.next().unwrap_or(0))?;
                if bits == self.labels[node as usize].distance.to_bits() {
                    self.scan(node);
                }
            }
        }
        monitor.work.guess_steps += self.steps;
        Ok(self.labels)
    }

    #[inline(always)]
    fn scan(&mut self, node: u32) {
        let links =
            &self.links[self.first[node as usize] as usize..self.first[node as usize + 1] as usize];
        let reached = self.labels[node as usize].distance;
        self.steps += links.len() as u64;
        for &(head, arc, length) in links {
            let (nearest, known) = (reached + length, self.labels[head as usize].distance);
            if nearest > known {
                continue;
            }
            // Taking the greater term from the sum is exact. The floats are positive, so one less bit is the next below.
            let is_above = nearest - reached.max(length) > reached.min(length);
            let distance = f64::from_bits(nearest.to_bits() - u64::from(is_above));
            if distance >= known {
                continue;
            }
            self.labels[head as usize] = Label { distance, arc, parent: node };
            let level = self.level(distance);
            if level == self.later.reached {
                self.improved.push(Reverse((distance.to_bits(), head)));
            } else if (known == f64::INFINITY) | (level != self.level(known)) {
                self.later.push(level, head);
            }
        }
    }
}

/// Per node: how many have their paths through it, itself included.
fn subtree_sizes(labels: &[Label]) -> Vec<u32> {
    // Besides its size, a node has a count of its children that are not yet in that, and of itself until it is visited.
    let mut counts = vec![[1_u32; 2]; labels.len()];
    for label in labels.iter().filter(|label| label.parent != NONE) {
        counts[label.parent as usize][1] += 1;
    }
    for start in 0..labels.len() as u32 {
        let (mut node, mut joining) = (start, 0);
        while let Some([size, awaited]) = counts.get_mut(node as usize) {
            (*size, *awaited) = (*size + joining, *awaited - 1);
            if *awaited > 0 {
                break;
            }
            (node, joining) = (labels[node as usize].parent, *size);
        }
    }
    counts.into_iter().map(|[size, _]| size).collect()
}

/// Each arc of the tree carries a unit for each node below it.
fn answer(graph: &Network, labels: &[Label], is_whole: bool) -> (Optimal, Detail) {
    let mut flow = vec![0; graph.arc_count()];
    let mut states = vec![State::Lower; graph.arc_count() + graph.node_count()];
    for (node, (label, size)) in labels.iter().zip(subtree_sizes(labels)).enumerate() {
        match label.arc {
            NONE => states[graph.arc_count() + node] = State::Tree,
            arc => (states[arc as usize], flow[arc as usize]) = (State::Tree, size.into()),
        }
    }
    let finite = labels.iter().map(|label| if label.arc == NONE { 0.0 } else { label.distance });
    let (objective, potentials) = match is_whole {
        true => {
            let potentials = Column::Small(finite.map(|distance| distance as i64).collect());
            (potentials.sum(), potentials)
        }
        false => (
            Number::from_binary(accurate_sum(finite.clone())).unwrap_or_default(),
            Column::Floats(finite.collect()),
        ),
    };
    let (flow, potentials) =
        (Values::from_column(Column::Small(flow)), Values::from_column(potentials));
    let parent = |label: &Label| (label.arc != NONE).then(|| ArcId::new(label.arc as usize));
    let detail = Detail::ShortestPaths {
        distances: labels.iter().map(|label| Number::from_binary(label.distance)).collect(),
        parents: labels.iter().map(parent).collect(),
    };
    (Optimal { objective, flow, potentials, basis: Basis::new(graph, &states) }, detail)
}
