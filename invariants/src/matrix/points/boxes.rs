//! Clears whole boxes of columns for a row. The boxes are nested by halves.
//!
//! # Why it is sound
//!
//! A box has a centre c, and each of its points is y = c + e with |e_k| ≤ h_k. Let the *bend* q(e) be Σ e_k² under the squared
//! norm, and 0 under the others. The box has a *slope* g and a *height* a such that each share is at most a + g·e + q(e). Any
//! slope is sound, since the height is measured after it is chosen.
//!
//! From a row's point x, the cost has a *tangent* at the centre: cost(x, y) ≥ b + s·e + q(e). So no cost less its column's
//! share is below b − a − Σ h_k·|s_k − g_k|. `proofs/Flow/Boxes.lean` proves that, and the three tangents, in exact numbers.
//!
//! # Rounding
//!
//! In d dimensions, each sum here and in a cost is off by less than (d + 3)·ε/2 times the sum of its terms' magnitudes. Only
//! differences of coordinates are terms, so it does not matter how far the points are from 0. All of those errors together are
//! below (2d + 8)·ε times b + |a| + |share| + Σ h_k·|g_k| + the box's own *reach*, which is the cost of h. The bound gives away
//! twice that, and `TINY` for underflow. An overflow gives infinity or NaN, and clears nothing.

use std::ops::Range;

use super::cloud::Cloud;
use crate::matrix::clouds::Norm;

/// A box with no more points is not halved.
const LEAF: usize = 8;

/// Far above the root of any sum of squares that have underflowed.
const TINY: f64 = 1e-140;

/// A slope is improved so many times in each dimension, from that of the box around it.
const SWEEPS: usize = 2;

pub struct Boxes<'a> {
    /// The points of each box are side by side.
    pub cloud: Cloud<'a>,
    norm: Norm,
    /// The share of each magnitude that is given away.
    slack: f64,
    /// Each is followed by its first half.
    boxes: Vec<Cell>,
    /// Per box and dimension.
    axes: Vec<Axis>,
}

struct Cell {
    points: Range<usize>,
    /// With all that is given away for the box's own magnitudes.
    height: f64,
    /// The next box that is not inside it.
    after: usize,
}

#[derive(Clone, Copy, Default)]
struct Axis {
    centre: f64,
    half: f64,
    slope: f64,
}

impl<'a> Boxes<'a> {
    pub fn new(cloud: Cloud, norm: Norm) -> Boxes<'a> {
        let (mut order, dimensions): (Vec<usize>, _) =
            ((0..cloud.len()).collect(), cloud.dimensions);
        arrange(&cloud, &mut order);
        let slack = (4 * dimensions + 16) as f64 * f64::EPSILON;
        let mut boxes = Boxes {
            cloud: cloud.in_order(&order),
            norm,
            slack,
            boxes: Vec::new(),
            axes: Vec::new(),
        };
        boxes.measure();
        boxes
    }

    /// Gives each column a new share, by its line.
    pub fn set_shares(&mut self, share: impl Fn(usize) -> f64) {
        self.cloud.shares = self.cloud.lines.iter().map(|&line| share(line)).collect();
        self.measure();
    }

    fn measure(&mut self) {
        self.boxes.clear();
        self.axes.clear();
        if self.cloud.len() > 0 {
            self.add(0..self.cloud.len(), &vec![Axis::default(); self.cloud.dimensions]);
        }
    }

    /// Names each column that may cost less, from the point `x`, than its share and this one.
    pub fn sift(&self, x: &[f64], share: f64, unclear: &mut impl FnMut(usize)) {
        let (bar, mut next) = (share + self.slack * share.abs(), 0);
        while let Some(Cell { points, height, after }) = self.boxes.get(next) {
            if self.least_over(x, &self.axes[next * x.len()..][..x.len()]) - height > bar {
                next = *after;
                continue;
            }
            next += 1;
            if next == *after {
                points.clone().for_each(&mut *unclear);
            }
        }
    }

    /// b − Σ h_k·|s_k − g_k|, with b lowered.
    #[inline(always)]
    fn least_over(&self, x: &[f64], axes: &[Axis]) -> f64 {
        let offsets = || axes.iter().zip(x).map(|(axis, x)| (axis, axis.centre - x));
        let squares = || offsets().map(|(_, offset)| offset * offset).sum::<f64>();
        let least = |base: f64, tangent: &dyn Fn(f64) -> f64| {
            let falls =
                offsets().map(|(axis, offset)| axis.half * (tangent(offset) - axis.slope).abs());
            base * (1.0 - self.slack) - falls.sum::<f64>()
        };
        match self.norm {
            Norm::Squared => least(squares(), &|offset| 2.0 * offset),
            Norm::Cityblock => least(offsets().map(|(_, offset)| offset.abs()).sum(), &f64::signum),
            Norm::Euclidean => match squares().sqrt() {
                ..TINY => least(0.0, &|_| 0.0),
                distance => least(distance, &|offset| offset / distance),
            },
        }
    }

    /// Adds the box of these points, and those inside it.
    fn add(&mut self, points: Range<usize>, outer: &[Axis]) {
        let axis = |(k, outer): (usize, &Axis)| {
            let [low, high] = extent(points.clone().map(|index| self.cloud.point(index)[k]));
            let centre = (low + high) / 2.0;
            let bend = if self.norm == Norm::Squared { 2.0 * (centre - outer.centre) } else { 0.0 };
            let slope = if self.boxes.is_empty() { 0.0 } else { outer.slope + bend };
            Axis { centre, half: (high - centre).max(centre - low).next_up(), slope }
        };
        let mut axes: Vec<Axis> = outer.iter().enumerate().map(axis).collect();
        self.fit_slope(points.clone(), &mut axes);

        let (own, height) = (self.boxes.len(), self.height(points.clone(), &axes));
        self.boxes.push(Cell { points: points.clone(), height, after: 0 });
        self.axes.extend(&axes);
        if points.len() > LEAF {
            let middle = points.start + points.len() / 2;
            self.add(points.start..middle, &axes);
            self.add(middle..points.end, &axes);
        }
        self.boxes[own].after = self.boxes.len();
    }

    /// The share of a point, less g·e + q(e).
    #[inline(always)]
    fn rest(&self, index: usize, axes: &[Axis]) -> f64 {
        let terms = axes.iter().zip(self.cloud.point(index)).map(|(axis, y)| {
            let offset = y - axis.centre;
            axis.slope * offset + if self.norm == Norm::Squared { offset * offset } else { 0.0 }
        });
        self.cloud.shares[index] - terms.sum::<f64>()
    }

    fn height(&self, points: Range<usize>, axes: &[Axis]) -> f64 {
        let rests = points.map(|index| self.rest(index, axes));
        let height = rests
            .map(|rest| if rest.is_finite() { rest } else { f64::INFINITY })
            .fold(f64::MIN, f64::max);
        let reach = |half: f64| if self.norm == Norm::Squared { half * half } else { half };
        let sizes = axes.iter().map(|axis| reach(axis.half) + axis.half * axis.slope.abs());
        height + self.slack * (height.abs() + sizes.sum::<f64>()) + TINY
    }

    /// Least squares, one dimension at a time. No answer rests on it.
    fn fit_slope(&self, points: Range<usize>, axes: &mut [Axis]) {
        let mut rests: Vec<f64> = points.clone().map(|index| self.rest(index, axes)).collect();
        let level = rests[0];
        for k in (0..axes.len()).cycle().take(SWEEPS * axes.len()) {
            let centre = axes[k].centre;
            let offsets = || points.clone().map(|index| self.cloud.point(index)[k] - centre);
            let mean = offsets().sum::<f64>() / points.len() as f64;
            let [along, spread] =
                offsets().zip(&rests).fold([0.0; 2], |[along, spread], (offset, rest)| {
                    [along + (offset - mean) * (rest - level), spread + (offset - mean).powi(2)]
                });
            if (along / spread).is_finite() {
                axes[k].slope += along / spread;
                offsets()
                    .zip(&mut rests)
                    .for_each(|(offset, rest)| *rest -= along / spread * offset);
            }
        }
    }
}

fn extent(numbers: impl Iterator<Item = f64>) -> [f64; 2] {
    numbers.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}

/// Puts near points side by side, by halving at the median of the widest dimension. No answer rests on the order.
fn arrange(cloud: &Cloud, order: &mut [usize]) {
    if order.len() > LEAF {
        let width = |k: usize| {
            let [low, high] = extent(order.iter().map(|&index| cloud.point(index)[k]));
            (high - low).to_bits()
        };
        let (widest, middle) =
            ((0..cloud.dimensions).max_by_key(|&k| width(k)).unwrap_or(0), order.len() / 2);
        let along = |index: &usize| cloud.point(*index)[widest];
        order.select_nth_unstable_by(middle, |one, other| along(one).total_cmp(&along(other)));
        let (first, second) = order.split_at_mut(middle);
        arrange(cloud, first);
        arrange(cloud, second);
    }
}
