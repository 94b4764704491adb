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

    let mut verdict = Ok(());
    let mut judge = |columns: &Cloud, row: usize, column: usize| {
        let cost = clouds.norm.cost(rows.point(row), columns.point(column));
        if !is_at_least(cost, rows.shares[row], columns.shares[column]) {
            let pair = [rows.lines[row], columns.lines[column]];
            let reduced = grid.floor_of_float(cost).0 - &shares[0][pair[0]] - &shares[1][pair[1]];
            if reduced < IBig::ZERO {
                let about = grid.float_above(&reduced);
                doubts(pair, about);
                if verdict.is_ok() {
                    verdict = refuse(pair, about);
                }
            }
        }
    };
    let go_on = || {
        require!(!costs.is_abandoned(), Abandoned, Place::Whole, "the check was given up");
        Ok(())
    };
    if clouds.dimensions <= MOST_FOR_BOXES {
        let boxes = Boxes::new(columns, clouds.norm);
        for row in 0..rows.len() {
            go_on()?;
            let unclear = &mut |column| judge(&boxes.cloud, row, column);
            boxes.sift(rows.point(row), rows.shares[row], unclear);
        }
    } else {
        let unclear = &mut |row, column| judge(&columns, row, column);
        products::sift([&rows, &columns], clouds.norm, &go_on, unclear)?;
    }
    verdict
}
