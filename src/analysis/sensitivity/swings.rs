//! With gains: how far potentials can move, while they still prove the flow optimal.
//!
//! A dart with room must keep a length of 0 or more, so a potential that rises *pushes* up those at the tails of the
//! darts that reach it, and one that falls pushes down those at the heads of the darts that leave it. One potential is
//! moved at a steady pace, and the others only as far as they are pushed. Each dart that runs out of length is a dual
//! pivot: the pushed node joins the moving tree, or changes its parent there. With no gains this is Dijkstra's algorithm.
//!
//! The proofs form a lattice. So to widen the gap between two potentials as far as it goes, it is enough to raise the one
//! for as long as that helps, and then to lower the other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::anchors::Anchors;
use super::residual::Residual;
use crate::analysis::grouped::Grouped;
use crate::cluster::Dart;
use crate::model::{Error, Number, Real};
use crate::solver::Watch;

/// Far more than the error of the few operations on floats that go into a bound.
const MARGIN: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Up,
    Down,
}

pub struct Swings<'a> {
    residual: &'a Residual<'a>,
    watch: &'a Watch<'a>,
    anchors: Anchors<'a>,
    /// Per direction and node.
    pushes: [Grouped<Push>; 2],
    /// Per direction: the last movement.
    movements: [Movement; 2],
    /// The arc that does not count.
    without: Option<usize>,
}

/// A dart with room, by which one of its ends can push the other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Push {
    /// The dart, turned to lead from the pusher to the pushed.
    along: Dart,
    /// The bits of a float: about how far the pusher can move alone.
    play: u64,
}

/// How a node moves: by `pace`·(time − `since`).
#[derive(Clone)]
struct Line {
    pace: Number,
    since: Number,
    pusher: Option<usize>,
}

struct Movement {
    lines: Vec<Option<Line>>,
    moved: Vec<usize>,
    ended: Number,
}

/// The pushes to come. Most never do, so a time is worked out exactly only once a bound in floats says that it may be next.
#[derive(Default)]
struct Events {
    /// By the bits of a float that is not negative, which are in its order.
    rough: BinaryHeap<Reverse<(u64, Push)>>,
    /// Of equal times, the first come is first served, which keeps the pivots at one time polynomial.
    exact: BinaryHeap<Reverse<(Number, u64, Push)>>,
    count: u64,
}

impl<'a> Swings<'a> {
    pub fn new(residual: &'a Residual<'a>, watch: &'a Watch<'a>) -> Result<Swings<'a>, Error> {
        let nodes = residual.node_count();
        let pushes = [Direction::Up, Direction::Down].map(|direction| {
            let pushes = residual.room.darts().map(|dart| {
                let along = direction.turn(dart);
                let play = residual.length(dart).rough() / weight(residual, along).rough();
                let play = if play.is_normal() { play } else { 0.0 };
                (residual.tail(along), Push { along, play: play.to_bits() })
            });
            Grouped::new(nodes, pushes)
        });
        let still =
            |()| Movement { lines: vec![None; nodes], moved: Vec::new(), ended: Number::ZERO };
        let anchors = Anchors::of(residual, watch)?;
        Ok(Swings {
            residual,
            watch,
            anchors,
            pushes,
            movements: [(); 2].map(still),
            without: None,
        })
    }

    /// The most that a node's potential can move; `None` is no limit.
    pub fn of_node(&mut self, node: usize, direction: Direction) -> Result<Option<Number>, Error> {
        self.begin(None);
        self.drive(direction, (node, &Number::ONE), None)
    }

    /// The most that a dart's length can fall, if its own arc need not be proved; `None` is no limit.
    pub fn of_dart(&mut self, dart: Dart) -> Result<Option<Number>, Error> {
        let residual = self.residual;
        let [tail, head] =
            [dart, dart.reversed()].map(|on| (residual.tail(on), weight(residual, on)));
        self.begin(Some(dart.edge()));
        let Some(raised) = self.drive(Direction::Up, head, Some(tail))? else { return Ok(None) };
        Ok(self.drive(Direction::Down, tail, Some(head))?.map(|lowered| raised + lowered))
    }

    fn begin(&mut self, without: Option<usize>) {
        self.without = without;
        for Movement { lines, moved, .. } in &mut self.movements {
            moved.drain(..).for_each(|node| lines[node] = None);
        }
    }

    /// Moves the `leader` for as long as it gains on the `follower`, and returns by how much. Each is a node, and the
    /// weight with which its movement counts.
    fn drive(
        &mut self,
        direction: Direction,
        (leader, weight): (usize, &Number),
        follower: Option<(usize, &Number)>,
    ) -> Result<Option<Number>, Error> {
        if self.anchors.hold(leader, self.without) {
            return Ok(Some(Number::ZERO));
        }
        let (mut events, mut now) = (Events::default(), Number::ZERO);
        let first = Line { pace: Number::ONE, since: Number::ZERO, pusher: None };
        let (mut node, mut line) = (leader, first);
        for round in 1.. {
            self.watch.poll_at(round)?;
            let keeps_up =
                follower.is_some_and(|(it, its)| it == node && its * &line.pace >= *weight);
            self.set(direction, node, line, &mut events);
            if keeps_up {
                break;
            }
            let Some((time, push)) = self.next(direction, &mut events)? else { return Ok(None) };
            (now, node) = (time, self.residual.head(push.along));
            if self.is_stuck(direction, push) {
                break;
            }
            line = self.pushed_line(direction, push, &now);
        }
        let movement = &mut self.movements[direction as usize];
        movement.ended = now;
        let lost = follower.map(|(it, its)| its * &movement.at_end(it)).unwrap_or_default();
        Ok(Some(weight * &movement.ended - lost))
    }

    /// Gives a node its line, and notes what it may push.
    fn set(&mut self, direction: Direction, node: usize, line: Line, events: &mut Events) {
        let (pace, since) = (line.pace.rough(), line.since.rough());
        for &push in self.pushes[direction as usize].of(node) {
            let other = self.residual.head(push.along);
            // A head that was raised before has left less length.
            let is_nearer = direction == Direction::Down && self.was_raised(other);
            let bound = (since + f64::from_bits(push.play) / pace) * (1.0 - MARGIN);
            let bound = if bound.is_normal() && !is_nearer { bound } else { 0.0 };
            let is_counted = Some(push.along.edge()) != self.without;
            events.rough.extend(is_counted.then_some(Reverse((bound.to_bits(), push))));
        }
        let movement = &mut self.movements[direction as usize];
        if movement.lines[node].replace(line).is_none() {
            movement.moved.push(node);
        }
    }

    /// The next dart to run out of length, and when.
    fn next(
        &self,
        direction: Direction,
        events: &mut Events,
    ) -> Result<Option<(Number, Push)>, Error> {
        loop {
            let earliest = events.exact.peek().map(|Reverse((time, ..))| time);
            let is_sure =
                |bound: u64| earliest.is_some_and(|time| time.rough() < f64::from_bits(bound));
            let (due, push) = match events.rough.peek() {
                Some(&Reverse((bound, push))) if !is_sure(bound) => {
                    events.rough.pop();
                    (None, push)
                }
                _ => match events.exact.pop() {
                    Some(Reverse((due, _, push))) => (Some(due), push),
                    None => return Ok(None),
                },
            };
            // Either end may have changed its line since.
            let Some(time) = self.time_of(direction, push) else { continue };
            if due.as_ref() == Some(&time) {
                return Ok(Some((time, push)));
            }
            events.count += 1;
            self.watch.poll_at(events.count as usize)?;
            events.exact.push(Reverse((time, events.count, push)));
        }
    }

    /// When a dart runs out of length, if its ends keep their lines.
    fn time_of(&self, direction: Direction, Push { along, .. }: Push) -> Option<Number> {
        // How fast an end takes length from the dart, and how much less it has taken than if it had begun at time 0.
        let of_end = |on: Dart| {
            let line = self.line(direction, self.residual.tail(on))?;
            let pace = weight(self.residual, on) * &line.pace;
            Some((&pace * &line.since, pace))
        };
        let length = self.length_at_start(direction, direction.turn(along));
        let Some((spared_back, pace_back)) = of_end(along.reversed()) else {
            let Line { pace, since, .. } = self.line(direction, self.residual.tail(along))?;
            return match length == 0 {
                true => Some(since.clone()),
                false => Some(since + &length.over(&(weight(self.residual, along) * pace))),
            };
        };
        let (spared, pace) = of_end(along)?;
        (pace > pace_back).then(|| (length + spared - spared_back).over(&(pace - pace_back)))
    }

    fn length_at_start(&self, direction: Direction, dart: Dart) -> Number {
        let raised = |on: Dart| {
            let distance = self.movements[Direction::Up as usize].at_end(self.residual.tail(on));
            weight(self.residual, on) * &distance
        };
        match direction {
            Direction::Up => self.residual.length(dart),
            Direction::Down => self.residual.length(dart) + raised(dart) - raised(dart.reversed()),
        }
    }

    /// Whether the pushed node cannot give way: it is fixed, or would push itself ever faster round a cycle.
    fn is_stuck(&self, direction: Direction, Push { along, .. }: Push) -> bool {
        let pushed = self.residual.head(along);
        let mut pushers = std::iter::successors(Some(self.residual.tail(along)), |&node| {
            self.line(direction, node)?.pusher
        });
        self.anchors.hold(pushed, self.without)
            || (self.line(direction, pushed).is_some() && pushers.any(|node| node == pushed))
    }

    /// The line that keeps a dart's length at 0 from `now` on.
    fn pushed_line(&self, direction: Direction, Push { along, .. }: Push, now: &Number) -> Line {
        let (residual, pusher) = (self.residual, self.residual.tail(along));
        let pushing = self.line(direction, pusher).map(|line| weight(residual, along) * &line.pace);
        let pace = pushing.unwrap_or(Number::ONE).over(weight(residual, along.reversed()));
        let so_far = self.line(direction, residual.head(along)).map(|old| old.at(now));
        let lead = so_far.map(|distance| distance.over(&pace));
        Line { since: now - &lead.unwrap_or_default(), pace, pusher: Some(pusher) }
    }

    fn was_raised(&self, node: usize) -> bool {
        let Movement { lines, ended, .. } = &self.movements[Direction::Up as usize];
        *ended != 0 && lines[node].is_some()
    }

    fn line(&self, direction: Direction, node: usize) -> Option<&Line> {
        self.movements[direction as usize].lines[node].as_ref()
    }
}

impl Direction {
    /// From a dart to the way in which it pushes, or back.
    fn turn(self, dart: Dart) -> Dart {
        if self == Direction::Up { dart.reversed() } else { dart }
    }
}

impl Line {
    fn at(&self, time: &Number) -> Number {
        &self.pace * &(time - &self.since)
    }
}

impl Movement {
    fn at_end(&self, node: usize) -> Number {
        self.lines[node].as_ref().map(|line| line.at(&self.ended)).unwrap_or_default()
    }
}

/// What the potential at a dart's tail counts for in the reduced cost of its arc.
fn weight<'r>(residual: &'r Residual, dart: Dart) -> &'r Number {
    static ONE: Number = Number::ONE;
    if dart.is_backward() { residual.network.gain(dart.edge()) } else { &ONE }
}
