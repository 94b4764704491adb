//! Clears pairs by inner products in `f32`, under the squared norm or the Euclidean one.
//!
//! # Why it is sound
//!
//! The points are moved by one centre and scaled by one power of two, so that no coordinate is above 1. Half of a squared
//! distance is then (|x|² + |y|²)/2 − x·y. In d dimensions, the product in `f32` is off by less than (d + 3)·ε/2 times that
//! first term, in any order of its sum. Each half of the term is lowered by (d + 16)·ε of itself. The rest of that covers the
//! rounding of the cost and of the test, and `TINY` covers underflow. A share is raised by 4ε of itself and by the underflow of a cost.

use multiversion::multiversion;

use super::cloud::Cloud;
use crate::Violation;
use crate::matrix::clouds::Norm;

/// The error bound is of the first order, so d·ε must be small.
pub const MOST_DIMENSIONS: usize = 1 << 16;

const EPSILON: f64 = f32::EPSILON as f64;
const TINY: f64 = 1e-30;

/// A cost, or its square, is off by less than this where squares underflow.
const UNDERFLOW: f64 = 1e-140;

/// Products are made for so many rows and columns at once, and all columns are gone through for a band of rows.
const ROWS: usize = 3;
const COLUMNS: usize = 32;
const BAND: usize = 32;

/// So many points, side by side. A pair is clear if its product is below the sum of its `rooms`, less half the square of the
/// sum of its `reaches` where that is positive.
struct Group<const N: usize> {
    /// Per dimension.
    coordinates: Vec<[f32; N]>,
    rooms: [f32; N],
    reaches: [f32; N],
}

/// Names each pair that may cost less than the sum of its shares.
pub fn sift(
    clouds @ [rows, columns]: [&Cloud; 2],
    norm: Norm,
    go_on: &dyn Fn() -> Result<(), Violation>,
    unclear: &mut dyn FnMut(usize, usize),
) -> Result<(), Violation> {
    let mut centre = vec![0.0; columns.dimensions];
    for point in (0..columns.len()).map(|index| columns.point(index)) {
        centre.iter_mut().zip(point).for_each(|(mean, y)| *mean += y / columns.len() as f64);
    }
    let offsets = |cloud: &Cloud| {
        let all = (0..cloud.len()).flat_map(|index| cloud.point(index).iter().zip(&centre));
        all.map(|(x, centre)| (x - centre).abs()).fold(UNDERFLOW, f64::max)
    };
    let greatest = clouds.map(offsets).into_iter().fold(0.0, f64::max);
    let frame = &Frame { scale: 0.5_f64.powi(greatest.log2() as i32 + 2), centre, norm };
    let (of_rows, of_columns) = (frame.groups::<ROWS>(rows), frame.groups::<COLUMNS>(columns));
    for (first_row, band) in (0..).step_by(BAND * ROWS).zip(of_rows.chunks(BAND)) {
        for (first_column, group) in (0..).step_by(COLUMNS).zip(&of_columns) {
            go_on()?;
            sift_band(band, group, &mut |row, column| {
                if first_row + row < rows.len() && first_column + column < columns.len() {
                    unclear(first_row + row, first_column + column);
                }
            });
        }
    }
    Ok(())
}

struct Frame {
    centre: Vec<f64>,
    scale: f64,
    norm: Norm,
}

impl Frame {
    fn groups<const N: usize>(&self, cloud: &Cloud) -> Vec<Group<N>> {
        let (dimensions, scale) = (cloud.dimensions, self.scale);
        let group = |first: usize| {
            let coordinates = vec![[0.0; N]; dimensions];
            let mut group = Group { coordinates, rooms: [f32::MAX / 4.0; N], reaches: [0.0; N] };
            for (lane, index) in (first..cloud.len()).take(N).enumerate() {
                let mut square = 0.0;
                for (k, x) in cloud.point(index).iter().enumerate() {
                    let moved = (x - self.centre[k]) * scale;
                    (group.coordinates[k][lane], square) = (moved as f32, square + moved * moved);
                }
                let room = square / 2.0 * (1.0 - (dimensions + 16) as f64 * EPSILON) - TINY;
                let share = cloud.shares[index];
                let share = (share + 4.0 * EPSILON * share.abs() + UNDERFLOW) * scale;
                // A share that overflows `f32` must clear nothing, and one far below 0 must not hide it.
                let (room, reach) = match self.norm {
                    Norm::Squared => (room - (share * scale / 2.0).max(-1e15), 0.0),
                    _ => (room, share.max(-1e15)),
                };
                (group.rooms[lane], group.reaches[lane]) = (room as f32, reach as f32);
            }
            group
        };
        (0..cloud.len()).step_by(N).map(group).collect()
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn sift_band(
    band: &[Group<ROWS>],
    columns: &Group<COLUMNS>,
    unclear: &mut dyn FnMut(usize, usize),
) {
    for (first, rows) in (0..).step_by(ROWS).zip(band) {
        for (row, products) in products(rows, columns).iter().enumerate() {
            let is_clear = |column: usize| {
                let reach = rows.reaches[row] + columns.reaches[column];
                let reach = if reach < 0.0 { 0.0 } else { reach };
                products[column] < rows.rooms[row] + columns.rooms[column] - reach * reach / 2.0
            };
            let mut left =
                (0..COLUMNS).fold(0, |bits, column| bits | u32::from(!is_clear(column)) << column);
            while left != 0 {
                unclear(first + row, left.trailing_zeros() as usize);
                left &= left - 1;
            }
        }
    }
}

/// Each row's sums have a name of their own, since only so does the compiler keep them in registers.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
#[inline(never)]
fn products(rows: &Group<ROWS>, columns: &Group<COLUMNS>) -> [[f32; COLUMNS]; ROWS] {
    let [mut first, mut second, mut third] = [[0.0; COLUMNS]; ROWS];
    for (x, y) in rows.coordinates.iter().zip(&columns.coordinates) {
        add_multiple(&mut first, x[0], y);
        add_multiple(&mut second, x[1], y);
        add_multiple(&mut third, x[2], y);
    }
    [first, second, third]
}

#[inline(always)]
fn add_multiple(sums: &mut [f32; COLUMNS], factor: f32, terms: &[f32; COLUMNS]) {
    for column in 0..COLUMNS {
        sums[column] += factor * terms[column];
    }
}
