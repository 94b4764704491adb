//! Dijkstra's algorithm, for lengths that are not negative.
//!
//! Distances are cut into *levels*, far narrower than a typical arc is long. The nodes of a level are scanned in any
//! order, and only those that another of the level then improves go through a heap. So none is scanned more than twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::labels::Labels;
use super::links::Links;
use crate::model::{Error, binary};
use crate::solver::control::Monitor;
use crate::solver::guess::buckets::Buckets;

/// A typical arc spans this many levels. It is the median of about so many.
const LEVELS: f64 = 32.0;
const SAMPLE: usize = 64;

/// The last level has all that is farther.
const LAST_LEVEL: f64 = binary::WHOLE;

/// A level fetches the links of the node that is this far along.
const AHEAD: usize = 4;

/// The clock is read once in so many scans.
const SCANS_PER_POLL: u64 = 1 << 10;

struct Search<'a> {
    links: &'a Links,
    labels: &'a mut Labels,
    levels_per_unit: f64,
    later: Buckets,
    /// The nodes that have been improved within the current level, by their labels.
    improved: BinaryHeap<Reverse<([i64; 2], u32)>>,
    scans: u64,
}

pub fn search(
    links: &Links,
    labels: &mut Labels,
    source: u32,
    monitor: &mut Monitor,
) -> Result<(), Error> {
    let lengths = links.all.iter().step_by((links.all.len() / SAMPLE) | 1).map(|link| link.2);
    let mut sample: Vec<f64> = lengths.filter(|length| length.is_normal()).collect();
    sample.sort_unstable_by(f64::total_cmp);
    let median = sample.get(sample.len() / 2);
    let levels_per_unit = median.map_or(1.0, |median| (LEVELS / median).min(f64::MAX));
    let (later, improved) = (Buckets::new(), BinaryHeap::new());
    Search { links, labels, levels_per_unit, later, improved, scans: 0 }.run(source, monitor)
}

impl Search<'_> {
    fn run(mut self, source: u32, monitor: &mut Monitor) -> Result<(), Error> {
        self.later.push(0, source);
        let mut nodes = Vec::new();
        while let Some(level) = self.later.nearest() {
            self.later.take(level, &mut nodes);
            let (nearest, levels_per_unit) = (&self.labels.nearest, self.levels_per_unit);
            nodes.retain(|&node| level_of(nearest[node as usize], levels_per_unit) == level);
            if nodes.len() == 1 && self.later.nearest().is_none() {
                self.follow(&mut nodes, monitor)?;
                continue;
            }
            for (at, &node) in nodes.iter().enumerate() {
                if let Some(&coming) = nodes.get(at + AHEAD) {
                    self.links.fetch(coming);
                }
                self.scan(node, monitor)?;
            }
            while let Some(Reverse((key, node))) = self.improved.pop() {
                if key == key_of(self.labels.of(node)) {
                    self.scan(node, monitor)?;
                }
            }
        }
        Ok(())
    }

    /// While just one node is `waiting`, it is the nearest, and so its scan need not wait for its label or its level.
    fn follow(&mut self, waiting: &mut Vec<u32>, monitor: &mut Monitor) -> Result<(), Error> {
        while let [node] = waiting[..] {
            waiting.clear();
            self.labels.scan(node, self.links.leaving(node), |head, _, _| waiting.push(head));
            self.count(node, monitor)?;
        }
        waiting.sort_unstable();
        waiting.dedup();
        for &node in waiting.iter() {
            self.later.push(level_of(self.labels.of(node).0, self.levels_per_unit), node);
        }
        Ok(())
    }

    #[inline(always)]
    fn scan(&mut self, node: u32, monitor: &mut Monitor) -> Result<(), Error> {
        let Search { links, labels, levels_per_unit, later, improved, .. } = self;
        labels.scan(node, links.leaving(node), |head, before, label| {
            let level = level_of(label.0, *levels_per_unit);
            if level == later.reached {
                improved.push(Reverse((key_of(label), head)));
            } else if (before == f64::INFINITY) | (level != level_of(before, *levels_per_unit)) {
                later.push(level, head);
            }
        });
        self.count(node, monitor)
    }

    #[inline(always)]
    fn count(&mut self, scanned: u32, monitor: &mut Monitor) -> Result<(), Error> {
        monitor.work.guess_steps += self.links.leaving(scanned).len() as u64;
        self.scans += 1;
        if self.scans.is_multiple_of(SCANS_PER_POLL) { monitor.watch.poll() } else { Ok(()) }
    }
}

#[inline(always)]
fn level_of(distance: f64, levels_per_unit: f64) -> u64 {
    (distance * levels_per_unit).min(LAST_LEVEL) as i64 as u64
}

#[inline(always)]
fn key_of((nearest, rest): (f64, f64)) -> [i64; 2] {
    [nearest, rest].map(binary::rank)
}
