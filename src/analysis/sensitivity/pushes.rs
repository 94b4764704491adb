//! With gains: how potentials that move push others, and when.
//!
//! A dart with room must keep a length of 0 or more. So a potential that rises *pushes* up those at the tails of the
//! darts that reach it, and one that falls pushes down those at the heads of the darts that leave it. A push is the dart
//! turned to lead from the pusher to the pushed. Each node moves along a [`Line`], so the time of a push solves a
//! linear equation.

use super::residual::Residual;
use crate::cluster::Dart;
use crate::model::{Number, Real};

/// Far more than the error of the few operations on floats that go into a bound.
const MARGIN: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Up,
    Down,
}

impl Direction {
    /// From a dart to its push, or back.
    pub fn turn(self, dart: Dart) -> Dart {
        if self == Direction::Up { dart.reversed() } else { dart }
    }
}

/// An exact number with a float that is near it, or NaN. Products of three such floats cannot overflow.
#[derive(Clone)]
pub struct Both {
    pub exact: Number,
    pub rough: f64,
}

impl From<Number> for Both {
    fn from(exact: Number) -> Both {
        Both { rough: exact.rough(), exact }
    }
}

/// How a node moves: by `pace`·(time − `since`).
#[derive(Clone)]
pub struct Line {
    pub pace: Both,
    pub since: Both,
    pub pushed_by: Option<Dart>,
}

impl Line {
    pub fn at(&self, time: &Number) -> Number {
        &self.pace.exact * &(time - &self.since.exact)
    }
}

/// The potentials first move up, and then down.
pub struct Motion<'a> {
    residual: &'a Residual<'a>,
    /// Per dart: its length, and what the potential at its tail counts for in that.
    lengths: Vec<Both>,
    weights: Vec<Both>,
    /// Per direction and node.
    lines: [Vec<Option<Line>>; 2],
    moved: Vec<usize>,
    /// When the movement up ended.
    pub turned_at: Both,
}

impl<'a> Motion<'a> {
    pub fn new(residual: &'a Residual<'a>) -> Motion<'a> {
        let darts = (0..2 * residual.ends.len() as u32).map(Dart);
        // They will meet long fractions, so they are made fractions once.
        let fraction = |number: &Number| Both::from(Number::from_ratio(number.to_ratio()));
        let weight = |dart: Dart| match dart.is_backward() {
            true => fraction(residual.network.gain(dart.edge())),
            false => Number::ONE.into(),
        };
        Motion {
            residual,
            lengths: darts.clone().map(|dart| fraction(&residual.length(dart))).collect(),
            weights: darts.map(weight).collect(),
            lines: [(); 2].map(|()| vec![None; residual.node_count()]),
            moved: Vec::new(),
            turned_at: Number::ZERO.into(),
        }
    }

    /// Puts all potentials back.
    pub fn reset(&mut self) {
        for node in self.moved.drain(..) {
            self.lines.iter_mut().for_each(|lines| lines[node] = None);
        }
        self.turned_at = Number::ZERO.into();
    }

    pub fn weight(&self, dart: Dart) -> &Number {
        &self.weights[dart.index()].exact
    }

    pub fn line(&self, direction: Direction, node: usize) -> Option<&Line> {
        self.lines[direction as usize][node].as_ref()
    }

    pub fn set(&mut self, direction: Direction, node: usize, line: Line) {
        self.lines[direction as usize][node] = Some(line);
        self.moved.push(node);
    }

    /// When a push comes, if its ends keep their lines; `None` if it never does.
    pub fn time_of(&self, direction: Direction, push: Dart) -> Option<Number> {
        let line = |dart: Dart| self.line(direction, self.residual.tail(dart));
        let (pusher, length) = (line(push)?, self.length_at_start(direction, direction.turn(push)));
        // How fast each end takes length from the dart, or gives it.
        let taking = &pusher.pace.exact * self.weight(push);
        let Some(pushed) = line(push.reversed()) else {
            let wait = if length == 0 { length } else { length.over(&taking) };
            return Some(&pusher.since.exact + &wait);
        };
        let giving = &pushed.pace.exact * self.weight(push.reversed());
        (taking > giving).then(|| {
            let at_time_0 = length + &taking * &pusher.since.exact - &giving * &pushed.since.exact;
            at_time_0.over(&(taking - giving))
        })
    }

    fn length_at_start(&self, direction: Direction, dart: Dart) -> Number {
        let raised = |on: Dart| {
            let line = self.raised(direction, on);
            line.map(|line| line.at(&self.turned_at.exact) * self.weight(on).clone())
                .unwrap_or_default()
        };
        &self.lengths[dart.index()].exact + &raised(dart) - raised(dart.reversed())
    }

    /// On the way down: the line on which a dart's tail went up.
    fn raised(&self, direction: Direction, dart: Dart) -> Option<&Line> {
        let has_turned = direction == Direction::Down && self.turned_at.exact != 0;
        self.line(Direction::Up, self.residual.tail(dart)).filter(|_| has_turned)
    }

    /// No later than [`time_of`](Self::time_of), by the same sum in floats.
    pub fn bound_of(&self, direction: Direction, push: Dart) -> Option<f64> {
        let rates = |line: Option<&Line>, on: Dart| {
            let rate = line.map_or(0.0, |line| line.pace.rough * self.weights[on.index()].rough);
            (rate, line.map_or(0.0, |line| rate * line.since.rough))
        };
        let now = |on: Dart| rates(self.line(direction, self.residual.tail(on)), on);
        let ((taking, not_taken), (giving, not_given)) = (now(push), now(push.reversed()));
        let before = |on: Dart| rates(self.raised(direction, on), on);
        let ((at_tail, tail_late), (at_head, head_late)) = (before(push), before(push.reversed()));

        let (length, turned_at) =
            (self.lengths[direction.turn(push).index()].rough, self.turned_at.rough);
        let added = length + not_taken + at_tail * turned_at + head_late;
        let removed = not_given + at_head * turned_at + tail_late;
        let closing = taking * (1.0 + MARGIN) - giving * (1.0 - MARGIN);
        let bound = (added * (1.0 - MARGIN) - removed * (1.0 + MARGIN)) / closing;
        match bound {
            _ if closing <= 0.0 => None,
            bound if bound.is_normal() && bound > 0.0 => Some(bound),
            _ => Some(0.0),
        }
    }

    /// The line on which the pushed node keeps the dart's length at 0 from `now` on.
    pub fn pushed_line(&self, direction: Direction, push: Dart, now: &Number) -> Line {
        let line = |dart: Dart| self.line(direction, self.residual.tail(dart));
        let taking = line(push).map_or(Number::ONE, |line| &line.pace.exact * self.weight(push));
        let pace = taking.over(self.weight(push.reversed()));
        let lead = line(push.reversed()).map(|old| old.at(now).over(&pace)).unwrap_or_default();
        Line { since: (now - &lead).into(), pace: pace.into(), pushed_by: Some(push) }
    }
}
