//! The pass that finds no pair's reduced cost too low.
//!
//! Each node gets a float, its *share*, such that a pair is right if it costs at least the exact sum of its
//! two shares. That leaves the part of the allowance that depends on the pair's own cost unused.

use std::cell::LazyCell;

use super::costs::{Costs, Doubts, Lines, Pair, as_stored};
use crate::tolerance::arithmetic::Arithmetic;
use crate::tolerance::enclosure::{Enclosure, rounding_error};
use crate::violation::require;
use crate::{Exact, Network, Place, Values, Violation};

/// Pairs are cleared this many at once.
const CHUNK: usize = 64;

/// `flow` is that of the `listed` pairs, and has been found feasible.
pub fn every_pair(
    costs: &dyn Costs,
    listed: &Network,
    flow: &impl Values,
    potentials: &impl Values,
    tolerance: &Exact,
    doubts: Doubts,
) -> Result<(), Violation> {
    let [rows, columns] = costs.shape();
    let slack = match *tolerance == Exact::ZERO {
        true => Enclosure::ZERO,
        false => Enclosure::of(tolerance).times(&mean_cost(listed, flow)),
    };
    let potential = |node: usize| Enclosure::of(&potentials.at(node));
    let of_rows = (0..rows).map(|row| potential(row).plus(&slack).negated().at_most());
    let of_columns = (rows..rows + columns).map(|node| potential(node).at_most());
    let [of_lines, of_places]: [Vec<f64>; 2] =
        as_stored(costs, [of_rows.collect(), of_columns.collect()]);

    let exact_mean = LazyCell::new(|| mean_cost::<Exact>(listed, flow));
    let judge = |[row, column]: Pair| {
        let (cost, place) = (costs.cost([row, column]), Place::Node(row));
        require!(cost.is_some(), Shape, place, "its cost to column {} is no number", column + 1);
        let cost = cost.unwrap_or(Exact::ZERO);
        let r = &(&cost + &potentials.at(row)) - &potentials.at(rows + column);
        require!(
            r >= Exact::ZERO || -&r <= tolerance * &(&cost.magnitude() + &exact_mean),
            Slackness,
            place,
            "its pair with column {} has the reduced cost {:e}",
            column + 1,
            r.about()
        );
        Ok(())
    };

    let (mut lines, mut verdict) = (Lines::new(costs), Ok(()));
    for (line, &own) in of_lines.iter().enumerate() {
        let chunks = lines.read(line)?.chunks(CHUNK).zip(of_places.chunks(CHUNK));
        for (chunk, (floats, others)) in chunks.enumerate() {
            if all(floats, own, others, is_above) || all(floats, own, others, is_at_least) {
                continue;
            }
            for (place, (&float, &other)) in (chunk * CHUNK..).zip(floats.iter().zip(others)) {
                if float != f64::INFINITY && !is_at_least(float, own, other) {
                    let pair = as_stored(costs, [line, place]);
                    verdict = verdict.and_then(|()| judge(pair));
                    verdict.is_err().then(|| doubts(pair, float - own - other));
                }
            }
        }
    }
    verdict
}

/// It has no branch, and so is done in vectors.
#[inline(always)]
fn all(floats: &[f64], own: f64, others: &[f64], test: impl Fn(f64, f64, f64) -> bool) -> bool {
    floats.iter().zip(others).fold(true, |all, (&float, &other)| all & test(float, own, other))
}

/// A float above the rounded sum is above the exact one. NaN passes neither this test nor the next.
#[inline(always)]
fn is_above(float: f64, own: f64, other: f64) -> bool {
    float > own + other
}

#[inline(always)]
fn is_at_least(float: f64, own: f64, other: f64) -> bool {
    is_above(float, own, other) | ((float == own + other) & (rounding_error(own, other) <= 0.0))
}

/// The mean |cost| of a unit of flow; zero if there is no flow.
fn mean_cost<A: Arithmetic>(listed: &Network, flow: &impl Values) -> A {
    let (mut turnover, mut carried) = (A::ZERO, None);
    for (index, arc) in listed.arcs.iter().enumerate() {
        if flow.at(index) != Exact::ZERO {
            let x = A::of(&flow.at(index));
            turnover = turnover.plus(&A::of(&arc.cost).magnitude().times(&x));
            carried = Some(carried.unwrap_or(A::ZERO).plus(&x));
        }
    }
    carried.map_or(A::ZERO, |carried| turnover.over(&carried))
}
