//! Rough costs between points in many dimensions, by matrix products in `f32`. They are only for choosing pairs.

use clusterflow_invariants::matrix::Norm;
use multiversion::multiversion;

use crate::model::Points;

/// A block has so many rows.
const BLOCK: usize = 96;

#[derive(Clone)]
pub struct Products {
    dimensions: usize,
    has_root: bool,
    /// Per side: the points, measured from the columns' mean in a unit that keeps them within the range of `f32`; and the
    /// squares of their lengths.
    coordinates: [Vec<f32>; 2],
    squares: [Vec<f32>; 2],
    unit: f64,
}

/// The products of some rows with all columns.
#[derive(Default)]
pub struct Block {
    rows: std::ops::Range<usize>,
    products: Vec<f32>,
}

impl Products {
    /// Of these rows and columns. The norm is not `Cityblock`.
    pub fn new(points: &Points, lines: [&[usize]; 2]) -> Products {
        let (dimensions, of) = (points.dimensions(), |side: usize| {
            lines[side].iter().map(move |&line| points.point(side, line))
        });
        let mut mean = vec![0.0; dimensions];
        for point in of(1) {
            mean.iter_mut().zip(point).for_each(|(mean, y)| *mean += y / lines[1].len() as f64);
        }
        let offsets = |side: usize| {
            of(side).flat_map(|point| point.iter().zip(&mean).map(|(x, mean)| x - mean))
        };
        let unit = offsets(0)
            .chain(offsets(1))
            .fold(f64::MIN_POSITIVE, |most, offset| most.max(offset.abs()));
        let coordinates = [0, 1]
            .map(|side| offsets(side).map(|offset| (offset / unit) as f32).collect::<Vec<_>>());
        let square =
            |point: &[f32]| point.iter().map(|&x| f64::from(x).powi(2)).sum::<f64>() as f32;
        let squares =
            coordinates.each_ref().map(|side| side.chunks(dimensions).map(square).collect());
        Products {
            dimensions,
            has_root: points.norm() == Norm::Euclidean,
            coordinates,
            squares,
            unit,
        }
    }

    /// The costs of a row, times `sign` and no more than `ceiling`. Rows should be asked for in their order.
    pub fn row(
        &self,
        row: usize,
        block: &mut Block,
        [sign, ceiling]: [f64; 2],
        costs: &mut Vec<f64>,
    ) {
        let [rows, columns] = self.squares.each_ref().map(Vec::len);
        if !block.rows.contains(&row) {
            self.multiply(row..rows.min(row + BLOCK), block);
        }
        costs.resize(columns, 0.0);
        let products = &block.products[(row - block.rows.start) * columns..][..columns];
        let scale = sign * if self.has_root { self.unit } else { self.unit * self.unit };
        to_costs(
            self.squares[0][row],
            &self.squares[1],
            products,
            self.has_root,
            [scale, ceiling],
            costs,
        );
    }

    #[allow(unsafe_code)]
    fn multiply(&self, rows: std::ops::Range<usize>, block: &mut Block) {
        let (depth, columns) = (self.dimensions, self.squares[1].len());
        let (x, y) = (
            &self.coordinates[0][rows.start * depth..rows.end * depth],
            &self.coordinates[1][..columns * depth],
        );
        block.products.resize(rows.len() * columns, 0.0);
        let (products, [along, across]) =
            (block.products.as_mut_ptr(), [depth as isize, columns as isize]);
        // SAFETY: the three lists have just been cut to the shapes that are given, and the strides are those of their layout.
        unsafe {
            matrixmultiply::sgemm(
                rows.len(),
                depth,
                columns,
                -2.0,
                x.as_ptr(),
                along,
                1,
                y.as_ptr(),
                1,
                along,
                0.0,
                products,
                across,
                1,
            );
        }
        block.rows = rows;
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn to_costs(
    own: f32,
    squares: &[f32],
    products: &[f32],
    has_root: bool,
    [scale, ceiling]: [f64; 2],
    costs: &mut [f64],
) {
    let squares = squares.iter().zip(products).map(|(square, product)| own + square + product);
    let scaled = |rough: f32| {
        if f64::from(rough) * scale < ceiling { f64::from(rough) * scale } else { ceiling }
    };
    if has_root {
        costs
            .iter_mut()
            .zip(squares)
            .for_each(|(cost, square)| *cost = scaled(square.abs().sqrt()));
    } else {
        costs.iter_mut().zip(squares).for_each(|(cost, square)| *cost = scaled(square));
    }
}
