//! First prices, from a smaller problem of the same kind: a sample of the rows and columns. It needs no
//! geometry, only that nodes with like costs have like prices.

use super::minima::from_columns;
use super::restricted::Restricted;
use super::view::View;
use crate::hash::hashed;
use crate::model::Error;
use crate::solver::control::Monitor;
use crate::solver::guess::proposal::{Prices, UNKNOWN};

/// Each level has this many times fewer rows and columns than the next.
const SHRINK: usize = 3;

/// A view with no more rows or columns than this gets no coarser level.
const COARSEST: usize = 64;

/// A sample's prices are only so good, so its solve need not end.
const MOST_ROUNDS: usize = 3;

/// `shares` are the masses of the rows, and of the columns. Each side's sum to 1.
pub fn first_prices(
    view: &View,
    shares: &[Vec<f64>; 2],
    monitor: &mut Monitor,
) -> Result<Prices, Error> {
    let [rows, columns] = view.shape();
    if rows.max(columns) <= COARSEST {
        return from_columns(view, vec![0.0; columns], monitor);
    }
    let draws = rows.max(columns) / SHRINK;
    let [some_rows, some_columns] = [0, 1].map(|side| Sample::new(&shares[side], draws, side));
    let coarse = view.part([&some_rows.lines, &some_columns.lines]);
    let counts = [some_rows.counts, some_columns.counts];
    let as_shares =
        |counts: &Vec<i64>| counts.iter().map(|&count| count as f64 / draws as f64).collect();
    let start = first_prices(&coarse, &counts.each_ref().map(as_shares), monitor)?;
    let mut restricted = Restricted::new(coarse, counts, start, []);
    restricted.solve(MOST_ROUNDS, monitor)?;

    let prices = restricted.view.with_base(restricted.prices);
    let mut known = vec![UNKNOWN; columns];
    for (column, price) in some_columns.lines.into_iter().zip(prices.columns) {
        known[column] = price;
    }
    let extended = from_columns(view, known, monitor)?;
    if view.matrix.points().is_some() {
        return Ok(extended);
    }
    // A sample misleads where costs have no structure, or where it lacks the few pairs that are cheap.
    let plain = from_columns(view, vec![0.0; columns], monitor)?;
    Ok(if extended.lower_bound(shares) > plain.lower_bound(shares) { extended } else { plain })
}

/// The lines that were drawn, and how often each was.
struct Sample {
    lines: Vec<usize>,
    counts: Vec<i64>,
}

impl Sample {
    /// One draw from each equal stretch of the mass, so that a heavy line gets just about its share.
    fn new(shares: &[f64], draws: usize, side: usize) -> Sample {
        const STEPS: usize = 1 << 20;
        let mut sample = Sample { lines: Vec::new(), counts: Vec::new() };
        let (mut line, mut through) = (0, shares[0]);
        for draw in 0..draws {
            let within = hashed(2 * draw + side, STEPS) as f64 / STEPS as f64;
            while through <= (draw as f64 + within) / draws as f64 && line + 1 < shares.len() {
                line += 1;
                through += shares[line];
            }
            match sample.counts.last_mut().filter(|_| sample.lines.last() == Some(&line)) {
                Some(count) => *count += 1,
                None => {
                    sample.lines.push(line);
                    sample.counts.push(1);
                }
            }
        }
        sample
    }
}
