//! With gains: how far potentials can move, while they still prove the flow optimal.
//!
//! One potential is moved at a steady pace, and the others only as far as they are [pushed](super::pushes). Each push
//! is a dual pivot: the pushed node joins the moving tree, or changes its parent there. With no gains this is Dijkstra's
//! algorithm.
//!
//! The proofs form a lattice. So to widen the gap between two potentials as far as it goes, it is enough to raise the one
//! for as long as that helps, and then to lower the other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::anchors::Anchors;
use super::pushes::{Direction, Line, Motion};
use super::residual::Residual;
use crate::analysis::grouped::Grouped;
use crate::cluster::Dart;
use crate::model::{Error, Number, Real};
use crate::solver::Watch;

pub struct Swings<'a> {
    residual: &'a Residual<'a>,
    watch: &'a Watch<'a>,
    anchors: Anchors<'a>,
    /// Per direction and node.
    pushes: [Grouped<Dart>; 2],
    motion: Motion<'a>,
    /// The arc that does not count.
    without: Option<usize>,
    /// The pushes to come. Most never do, so they wait by a bound in floats, whose bits are in its order.
    bounded: BinaryHeap<Reverse<(u64, Dart)>>,
    /// Those that may be next, by their times and then by when those were worked out. First come, first served keeps the
    /// number of pivots at one time polynomial.
    timed: BinaryHeap<Reverse<(Number, usize, Dart)>>,
    clock: usize,
    /// Per node: the `clock` when it last got a line.
    changed_at: Vec<usize>,
}

/// A node, and the weight with which its movement counts.
type Weighted = (usize, Number);

impl<'a> Swings<'a> {
    pub fn new(residual: &'a Residual<'a>, watch: &'a Watch<'a>) -> Result<Swings<'a>, Error> {
        let pushes = [Direction::Up, Direction::Down].map(|direction| {
            let turned = residual.room.darts().map(|dart| direction.turn(dart));
            Grouped::new(residual.node_count(), turned.map(|push| (residual.tail(push), push)))
        });
        Ok(Swings {
            residual,
            watch,
            anchors: Anchors::of(residual, watch)?,
            pushes,
            motion: Motion::new(residual),
            without: None,
            bounded: BinaryHeap::new(),
            timed: BinaryHeap::new(),
            clock: 0,
            changed_at: vec![0; residual.node_count()],
        })
    }

    /// The most that a node's potential can move; `None` is no limit.
    pub fn of_node(&mut self, node: usize, direction: Direction) -> Result<Option<Number>, Error> {
        self.motion.reset();
        self.without = None;
        self.drive(direction, &(node, Number::ONE), None)
    }

    /// The most that a dart's length can fall, if its own arc need not be proved; `None` is no limit.
    pub fn of_dart(&mut self, dart: Dart) -> Result<Option<Number>, Error> {
        let end = |on: Dart| (self.residual.tail(on), self.motion.weight(on).clone());
        let (tail, head) = (end(dart), end(dart.reversed()));
        self.motion.reset();
        self.without = Some(dart.edge());
        let Some(raised) = self.drive(Direction::Up, &head, Some(&tail))? else { return Ok(None) };
        Ok(self.drive(Direction::Down, &tail, Some(&head))?.map(|lowered| raised + lowered))
    }

    /// Moves the `leader` for as long as it gains on the `follower`, and returns by how much.
    fn drive(
        &mut self,
        direction: Direction,
        (leader, weight): &Weighted,
        follower: Option<&Weighted>,
    ) -> Result<Option<Number>, Error> {
        if self.anchors.hold(*leader, self.without) {
            return Ok(Some(Number::ZERO));
        }
        self.bounded.clear();
        self.timed.clear();
        let first = Line { pace: Number::ONE.into(), since: Number::ZERO.into(), pushed_by: None };
        let (mut node, mut line, mut now) = (*leader, first, Number::ZERO);
        loop {
            let keeps_up =
                follower.is_some_and(|(it, its)| *it == node && its * &line.pace.exact >= *weight);
            self.set(direction, node, line);
            if keeps_up {
                break;
            }
            let Some((time, push)) = self.next(direction)? else { return Ok(None) };
            (now, node) = (time, self.residual.head(push));
            if self.is_stuck(direction, push) {
                break;
            }
            line = self.motion.pushed_line(direction, push, &now);
        }
        let lost =
            follower.and_then(|(it, its)| Some(its * &self.motion.line(direction, *it)?.at(&now)));
        let gained = weight * &now - lost.unwrap_or_default();
        self.motion.turned_at = now.into();
        Ok(Some(gained))
    }

    /// Gives a node its line, and notes what it may push. That is not its own pusher by the same arc.
    fn set(&mut self, direction: Direction, node: usize, line: Line) {
        let passed_over = [self.without, line.pushed_by.map(Dart::edge)];
        self.motion.set(direction, node, line);
        self.changed_at[node] = self.clock;
        for &push in self.pushes[direction as usize].of(node) {
            if !passed_over.contains(&Some(push.edge())) {
                let bound = self.motion.bound_of(direction, push);
                self.bounded.extend(bound.map(|bound| Reverse((bound.to_bits(), push))));
            }
        }
    }

    /// The next push, and its time.
    fn next(&mut self, direction: Direction) -> Result<Option<(Number, Dart)>, Error> {
        loop {
            self.clock += 1;
            self.watch.poll_at(self.clock)?;
            let earliest = self.timed.peek().map(|Reverse((time, ..))| time.rough());
            let may_be_sooner =
                |bound: u64| !earliest.is_some_and(|time| time < f64::from_bits(bound));
            if let Some(&Reverse((bound, push))) =
                self.bounded.peek().filter(|it| may_be_sooner(it.0.0))
            {
                self.bounded.pop();
                // The pushed node may have begun to move since.
                match self.motion.bound_of(direction, push).map(f64::to_bits) {
                    Some(later) if later > bound => self.bounded.push(Reverse((later, push))),
                    Some(_) => self.time(direction, push),
                    None => {}
                }
                continue;
            }
            let Some(Reverse((time, worked_out_at, push))) = self.timed.pop() else {
                return Ok(None);
            };
            let ends = [self.residual.tail(push), self.residual.head(push)];
            match ends.iter().all(|&node| self.changed_at[node] < worked_out_at) {
                true => return Ok(Some((time, push))),
                false => self.time(direction, push),
            }
        }
    }

    fn time(&mut self, direction: Direction, push: Dart) {
        let time = self.motion.time_of(direction, push);
        self.timed.extend(time.map(|time| Reverse((time, self.clock, push))));
    }

    /// Whether the pushed node cannot give way: it is fixed, or would push itself ever faster round a cycle.
    fn is_stuck(&self, direction: Direction, push: Dart) -> bool {
        let (residual, pushed) = (self.residual, self.residual.head(push));
        let mut pushers = std::iter::successors(Some(residual.tail(push)), |&node| {
            Some(residual.tail(self.motion.line(direction, node)?.pushed_by?))
        });
        self.anchors.hold(pushed, self.without)
            || (self.motion.line(direction, pushed).is_some() && pushers.any(|node| node == pushed))
    }
}
