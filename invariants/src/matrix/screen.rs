//! The pass that finds no pair's reduced cost negative.
//!
//! Each node has a *share*, such that a pair is right if it costs at least the sum of its two shares. Rounded up to
//! floats, the shares clear nearly all pairs. Integers judge the rest.
//!
//! Where a huge cost is paid, the shares are huge and floats lose their differences. The shares are then measured
//! from that of the line at hand, and what is still huge is taken from the costs first.

use dashu_int::IBig;

use super::costs::{Costs, Doubts, Lines, as_stored};
use super::fixed::Grid;
use crate::tolerance::enclosure::rounding_error;
use crate::violation::require;
use crate::{Place, Violation};

/// Pairs are cleared this many at once.
const CHUNK: usize = 64;

/// A chunk with a tight pair is looked at again, and on a line of up to this many pairs that would be much of the work.
const SHORT_LINE: usize = 256;
const SHORT_CHUNK: usize = 16;

/// A line that floats leave more than this many pairs of is worth a new base. The number doubles whenever that
/// does not help, as it does not with ties.
const FIRST_PATIENCE: usize = 12;

pub fn every_pair(
    costs: &dyn Costs,
    potentials: &[IBig],
    grid: Grid,
    doubts: Doubts,
) -> Result<(), Violation> {
    let (of_rows, of_columns) = potentials.split_at(costs.shape()[0]);
    let of_rows: Vec<IBig> = of_rows.iter().map(|potential| -potential).collect();
    let [of_lines, of_places] = as_stored(costs, [&of_rows[..], of_columns]);
    let mut screen = Screen::at_zero(of_places, grid);
    let mut patience = FIRST_PATIENCE + of_places.len() / 64;
    let (mut lines, mut unclear, mut verdict) = (Lines::new(costs), Vec::new(), Ok(()));
    let mut order: Vec<usize> = (0..of_lines.len()).rev().collect();
    while let Some(line) = order.pop() {
        let own = &of_lines[line];
        if costs.places(line).is_some() {
            screen.sift_some(lines.allowed(line)?, own, &mut unclear);
        } else {
            let floats = lines.read(line)?;
            screen.sift(floats, own, &mut unclear);
            if unclear.len() > patience {
                if screen.heads.is_empty() {
                    order.sort_unstable_by_key(|&line| &of_lines[line]);
                }
                let before = unclear.len();
                screen = Screen::at(own, of_places, grid);
                screen.sift(floats, own, &mut unclear);
                patience = patience.saturating_mul(if 2 * unclear.len() > before { 2 } else { 1 });
            }
        }
        // A pair with the same shares as one that has passed, and a higher cost, passes too.
        let mut passed: Option<(usize, f64)> = None;
        for &(place, float) in &unclear {
            let other = &of_places[place];
            if passed.is_some_and(|(known, cost)| float >= cost && of_places[known] == *other) {
                continue;
            }
            let pair @ [row, column] = as_stored(costs, [line, place]);
            let cost = costs.cost(pair);
            require!(
                cost.is_some(),
                Shape,
                Place::Node(row),
                "its cost to column {} is no number",
                column + 1
            );
            let Some(cost) = cost else { continue };
            let reduced = grid.floor(&cost).0 - own - other;
            if reduced >= IBig::ZERO {
                passed = cost.as_float().map(|cost| (place, cost));
                continue;
            }
            let about = grid.float_above(&reduced);
            doubts(pair, about);
            verdict = verdict.and_then(|()| refuse(pair, about));
        }
    }
    verdict
}

pub fn refuse([row, column]: [usize; 2], reduced: f64) -> Result<(), Violation> {
    let cause = format!("its pair with column {} has the reduced cost {reduced:e}", column + 1);
    Err(Violation::new(crate::Property::Slackness, Place::Node(row), cause))
}

/// Per place: floats whose sum is at least its share plus the base.
struct Screen {
    grid: Grid,
    base: IBig,
    /// Empty while the base is zero.
    heads: Vec<f64>,
    tails: Vec<f64>,
}

impl Screen {
    fn at_zero(shares: &[IBig], grid: Grid) -> Screen {
        let tails = shares.iter().map(|share| grid.float_above(share)).collect();
        Screen { grid, base: IBig::ZERO, heads: Vec::new(), tails }
    }

    fn at(base: &IBig, shares: &[IBig], grid: Grid) -> Screen {
        let split = |share: &IBig| {
            let sum = share + base;
            // Any head is sound. The nearest float leaves the least tail.
            let above = grid.float_above(&sum).min(f64::MAX);
            let tail = |head: f64| grid.float_above(&(&sum - grid.floor_of_float(head).0));
            let (below, under_above) = (above.next_down().max(f64::MIN), tail(above));
            match -under_above <= (above - below) / 2.0 {
                true => (above, under_above),
                false => (below, tail(below)),
            }
        };
        let (heads, tails) = shares.iter().map(split).unzip();
        Screen { grid, base: base.clone(), heads, tails }
    }

    /// Lists the places of a sparse line that floats do not clear, with their floats. `share` is the line's.
    fn sift_some(
        &self,
        allowed: impl Iterator<Item = (usize, f64)>,
        share: &IBig,
        unclear: &mut Vec<(usize, f64)>,
    ) {
        let (own, has_no_base) = (self.grid.float_above(share), self.heads.is_empty());
        unclear.clear();
        unclear.extend(
            allowed.filter(|&(place, cost)| {
                !(has_no_base && is_at_least(cost, own, self.tails[place]))
            }),
        );
    }

    /// The same for a whole line.
    fn sift(&self, floats: &[f64], share: &IBig, unclear: &mut Vec<(usize, f64)>) {
        let own = self.grid.float_above(&(share - &self.base));
        unclear.clear();
        match floats.len() {
            ..=SHORT_LINE => self.sift_by::<SHORT_CHUNK>(floats, own, unclear),
            _ => self.sift_by::<CHUNK>(floats, own, unclear),
        }
    }

    fn sift_by<const STEP: usize>(
        &self,
        floats: &[f64],
        own: f64,
        unclear: &mut Vec<(usize, f64)>,
    ) {
        let chunks = floats.chunks(STEP).zip(self.tails.chunks(STEP));
        for (start, (floats, tails)) in (0..).step_by(STEP).zip(chunks) {
            let pairs = floats.iter().copied().zip(tails.iter().copied());
            if self.heads.is_empty() {
                if !all(pairs.clone(), |(cost, tail)| is_above(cost, own, tail)) {
                    list(pairs, floats, start, unclear, |(cost, tail)| {
                        is_at_least(cost, own, tail)
                    });
                }
            } else {
                let triples = pairs.zip(&self.heads[start..]);
                // The pairs at a huge cost are often all tight. A sum of floats is rounded to 0 only if it is 0.
                let is_plain = |((cost, tail), &head): ((f64, f64), &f64)| {
                    is_above(cost - head, own, tail) | ((cost == head) & (own + tail <= 0.0))
                };
                if !all(triples.clone(), is_plain) {
                    list(triples, floats, start, unclear, |((cost, tail), &head)| {
                        let is_exact = rounding_error(cost, -head) == 0.0;
                        is_above(cost - head, own, tail)
                            | (is_exact & is_at_least(cost - head, own, tail))
                    });
                }
            }
        }
    }
}

/// It has no branch, and so is done in vectors.
#[inline(always)]
fn all<T>(items: impl Iterator<Item = T>, test: impl Fn(T) -> bool) -> bool {
    items.fold(true, |all, item| all & test(item))
}

/// Adds the places of the items that fail, counted from `start`, with their `floats`. A forbidden pair is right.
#[inline(always)]
fn list<T>(
    items: impl Iterator<Item = T> + Clone,
    floats: &[f64],
    start: usize,
    places: &mut Vec<(usize, f64)>,
    test: impl Fn(T) -> bool,
) {
    if !all(items.clone(), &test) {
        for ((place, item), &float) in (start..).zip(items).zip(floats) {
            if !test(item) && float != f64::INFINITY {
                places.push((place, float));
            }
        }
    }
}

/// Rounding keeps order, so a rounded number above the rounded sum is above the exact one. NaN passes neither this
/// test nor the next.
#[inline(always)]
pub fn is_above(cost: f64, own: f64, other: f64) -> bool {
    cost > own + other
}

#[inline(always)]
pub fn is_at_least(cost: f64, own: f64, other: f64) -> bool {
    is_above(cost, own, other) | ((cost == own + other) & (rounding_error(own, other) <= 0.0))
}
