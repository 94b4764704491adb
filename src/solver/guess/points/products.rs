//! Rough costs between points in many dimensions, by matrix products. They are only for choosing pairs.

use std::ops::Range;

use clusterflow_invariants::matrix::Norm;
use multiversion::multiversion;

use crate::model::Points;
use crate::solver::guess::lanes::lesser;

/// A block has so many rows.
const BLOCK: usize = 128;

/// Products are in `f32` while its rounding is at most this share of a typical squared distance between neighbours. That is the
/// median of about so many.
const MOST_ROUNDING: f64 = 0.001;
const SAMPLE: usize = 5;

#[derive(Clone)]
pub struct Products {
    dimensions: usize,
    has_root: bool,
    /// The points are measured from the columns' mean, in a unit that keeps them within the range of `f32`.
    coordinates: Coordinates,
    unit: f64,
    /// Per side and point: the square of its length.
    squares: [Vec<f64>; 2],
}

#[derive(Clone)]
enum Coordinates {
    Single([Vec<f32>; 2]),
    /// For clusters that lie far apart.
    Double([Vec<f64>; 2]),
}

/// The products of some rows with all columns, in one of its lists.
#[derive(Default)]
pub struct Block {
    rows: Range<usize>,
    single: Vec<f32>,
    double: Vec<f64>,
}

/// `sgemm` or `dgemm`.
type Gemm<F> = unsafe fn(
    usize,
    usize,
    usize,
    F,
    *const F,
    isize,
    isize,
    *const F,
    isize,
    isize,
    F,
    *mut F,
    isize,
    isize,
);

impl Products {
    /// Of these rows and columns. The norm is not `Cityblock`.
    pub fn new(points: &Points, lines: [&[usize]; 2]) -> Products {
        let dimensions = points.dimensions();
        let of = |side: usize| lines[side].iter().map(move |&line| points.point(side, line));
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
        let moved = |side: usize| offsets(side).map(move |offset| offset / unit);
        let square = |point: &[f64]| squared_distance(point, &mean, unit);
        let squares: [Vec<f64>; 2] = [0, 1].map(|side| of(side).map(square).collect());

        let means = squares.iter().map(|side| side.iter().sum::<f64>() / side.len() as f64);
        let rounding = f64::from(f32::EPSILON) * means.sum::<f64>();
        let coordinates = match rounding <= MOST_ROUNDING * square_to_neighbour(of(1), unit) {
            true => Coordinates::Single([0, 1].map(|side| {
                let mut floats = Vec::with_capacity(lines[side].len() * dimensions);
                floats.extend(moved(side).map(|x| x as f32));
                floats
            })),
            false => Coordinates::Double([0, 1].map(|side| moved(side).collect())),
        };
        Products {
            dimensions,
            has_root: points.norm() == Norm::Euclidean,
            coordinates,
            unit,
            squares,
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
        let ([of_rows, of_columns], Block { rows, single, double }) = (&self.squares, block);
        if !rows.contains(&row) {
            *rows = row..of_rows.len().min(row + BLOCK);
            match &self.coordinates {
                Coordinates::Single(sides) => {
                    self.multiply(matrixmultiply::sgemm, sides, rows, single)
                }
                Coordinates::Double(sides) => {
                    self.multiply(matrixmultiply::dgemm, sides, rows, double)
                }
            }
        }
        costs.resize(of_columns.len(), 0.0);
        let scale = sign * if self.has_root { self.unit } else { self.unit * self.unit };
        let (own, first) = (
            Row { square: of_rows[row], has_root: self.has_root, scale, ceiling },
            (row - rows.start) * costs.len(),
        );
        match self.coordinates {
            Coordinates::Single(_) => to_costs(own, of_columns, &single[first..], costs),
            Coordinates::Double(_) => to_costs(own, of_columns, &double[first..], costs),
        }
    }

    /// Gives −2·x·y for each of these rows and each column.
    #[allow(unsafe_code)]
    fn multiply<F: Copy + From<i8>>(
        &self,
        gemm: Gemm<F>,
        [x, y]: &[Vec<F>; 2],
        rows: &Range<usize>,
        products: &mut Vec<F>,
    ) {
        let (depth, columns, [zero, factor]) =
            (self.dimensions, self.squares[1].len(), [0, -2].map(F::from));
        let (x, y) =
            (x[rows.start * depth..rows.end * depth].as_ptr(), y[..columns * depth].as_ptr());
        products.resize(rows.len() * columns, zero);
        let (out, [along, across]) = (products.as_mut_ptr(), [depth as isize, columns as isize]);
        // SAFETY: the three lists have just been cut to the shapes that are given, and the strides are those of their layout.
        unsafe {
            gemm(rows.len(), depth, columns, factor, x, along, 1, y, 1, along, zero, out, across, 1)
        }
    }
}

fn squared_distance(point: &[f64], other: &[f64], unit: f64) -> f64 {
    point.iter().zip(other).map(|(x, y)| ((x - y) / unit).powi(2)).sum()
}

fn square_to_neighbour<'a>(
    points: impl ExactSizeIterator<Item = &'a [f64]> + Clone,
    unit: f64,
) -> f64 {
    let to_nearest = |point: &[f64]| {
        let squares = points.clone().map(|other| squared_distance(point, other, unit));
        squares.filter(|&square| square > 0.0).reduce(f64::min).unwrap_or(0.0)
    };
    let mut sample: Vec<f64> =
        points.clone().step_by(1 + points.len() / SAMPLE).map(to_nearest).collect();
    sample.sort_unstable_by(f64::total_cmp);
    sample.get(sample.len() / 2).copied().unwrap_or(0.0)
}

#[derive(Clone, Copy)]
struct Row {
    square: f64,
    has_root: bool,
    scale: f64,
    ceiling: f64,
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn to_costs<F: Copy + Into<f64>>(row: Row, squares: &[f64], products: &[F], costs: &mut [f64]) {
    let squares =
        squares.iter().zip(products).map(|(square, &product)| row.square + square + product.into());
    let scaled = |rough: f64| lesser(row.ceiling, rough * row.scale);
    if row.has_root {
        costs
            .iter_mut()
            .zip(squares)
            .for_each(|(cost, square)| *cost = scaled(square.abs().sqrt()));
    } else {
        costs.iter_mut().zip(squares).for_each(|(cost, square)| *cost = scaled(square));
    }
}
