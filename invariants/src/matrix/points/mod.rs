//! The pass that finds no pair's reduced cost negative, where the costs are those of points. It asks what `screen` asks: each
//! pair must cost at least the sum of its two shares.
//!
//! Of equal points, only the one with the greatest share need be asked. In few dimensions, `boxes` clear whole groups of
//! columns. In many, rough `products` clear single pairs. Whatever is left is judged on its own cost, and at last in integers.

mod boxes;
mod cloud;
mod products;

use dashu_int::IBig;

use super::clouds::{Clouds, Norm};
use super::costs::{Costs, Doubts};
use super::fixed::Grid;
use super::screen::{self, is_at_least, refuse};
use crate::violation::require;
use crate::{Place, Violation};
use boxes::Boxes;
use cloud::Cloud;

/// Beyond this many dimensions, a box clears little.
const MOST_FOR_BOXES: usize = 5;

/// A cost below this share of its row's share is lost in the rounding. So many such pairs for each column are worth a new level.
const BLINDED: f64 = 1e-13;
const PATIENCE: usize = 8;

/// As `screen::every_pair`, to which it leaves any other matrix.
pub fn every_pair(
    costs: &dyn Costs,
    potentials: &[IBig],
    grid: Grid,
    doubts: Doubts,
) -> Result<(), Violation> {
    let is_helped = |clouds: &Clouds| {
        clouds.dimensions <= MOST_FOR_BOXES
            || (clouds.norm != Norm::Cityblock && clouds.dimensions <= products::MOST_DIMENSIONS)
    };
    let Some(clouds) = costs.clouds().filter(is_helped) else {
        return screen::every_pair(costs, potentials, grid, doubts);
    };
    require!(clouds.fit(costs.shape()), Shape, Place::Whole, "the points do not fit the matrix");
    let (of_rows, of_columns) = potentials.split_at(costs.shape()[0]);
    let shares = [&of_rows.iter().map(|potential| -potential).collect::<Vec<_>>(), of_columns];
    let [rows, columns] = [0, 1].map(|side| Cloud::of_distinct(clouds, side, shares[side], grid));

    let mut judge = Judge { norm: clouds.norm, shares, grid, doubts, blinded: 0, verdict: Ok(()) };
    let go_on = || {
        require!(!costs.is_abandoned(), Abandoned, Place::Whole, "the check was given up");
        Ok(())
    };
    if clouds.dimensions <= MOST_FOR_BOXES {
        by_boxes(rows, columns, &mut judge, &go_on)?;
    } else {
        let unclear = &mut |row, column| judge.pair([&rows, &columns], [row, column]);
        products::sift([&rows, &columns], clouds.norm, &go_on, unclear)?;
    }
    judge.verdict
}

/// Where clusters lie far apart, the shares are huge and floats lose their differences. One *level* is then taken from the share
/// of each row, and added to that of each column, which changes no sum of two.
fn by_boxes(
    mut rows: Cloud,
    columns: Cloud,
    judge: &mut Judge,
    go_on: &dyn Fn() -> Result<(), Violation>,
) -> Result<(), Violation> {
    let ([of_rows, of_columns], grid) = (judge.shares, judge.grid);
    let (mut boxes, mut level) = (Boxes::new(columns, judge.norm), IBig::ZERO);
    let mut waiting: Vec<usize> = (0..rows.len()).rev().collect();
    while let Some(row) = waiting.pop() {
        go_on()?;
        let share = &of_rows[rows.lines[row]];
        if judge.blinded > PATIENCE * boxes.cloud.len() {
            waiting.sort_by_key(|&row| &of_rows[rows.lines[row]]);
            (level, judge.blinded) = (share.clone(), 0);
            boxes.set_shares(|line| grid.float_above(&(&of_columns[line] + &level)));
        }
        rows.shares[row] = grid.float_above(&(share - &level));
        let unclear = &mut |column| judge.pair([&rows, &boxes.cloud], [row, column]);
        boxes.sift(rows.point(row), rows.shares[row], unclear);
    }
    Ok(())
}

/// Judges the pairs that are not cleared.
struct Judge<'a, 'd> {
    norm: Norm,
    /// Of the rows, and of the columns.
    shares: [&'a [IBig]; 2],
    grid: Grid,
    doubts: Doubts<'d>,
    /// How many of them cost little beside their shares.
    blinded: usize,
    verdict: Result<(), Violation>,
}

impl Judge<'_, '_> {
    fn pair(&mut self, [rows, columns]: [&Cloud; 2], [row, column]: [usize; 2]) {
        let cost = self.norm.cost(rows.point(row), columns.point(column));
        self.blinded += usize::from(cost < BLINDED * rows.shares[row].abs());
        if is_at_least(cost, rows.shares[row], columns.shares[column]) {
            return;
        }
        let pair @ [row, column] = [rows.lines[row], columns.lines[column]];
        let reduced =
            self.grid.floor_of_float(cost).0 - &self.shares[0][row] - &self.shares[1][column];
        if reduced < IBig::ZERO {
            let about = self.grid.float_above(&reduced);
            (self.doubts)(pair, about);
            if self.verdict.is_ok() {
                self.verdict = refuse(pair, about);
            }
        }
    }
}
