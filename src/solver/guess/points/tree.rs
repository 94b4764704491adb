//! A k-d tree in which each cell has eight children, whose numbers lie side by side for vector instructions.

use clusterflow_invariants::matrix::Norm;

use crate::model::Points;

pub const FAN: usize = 8;

/// Each run of this many points in the order is a cell too.
pub const GROUP: usize = 4;

/// A number for each child of a cell.
pub type Lanes = [f64; FAN];

#[derive(Clone)]
pub struct Tree {
    pub dimensions: usize,
    pub norm: Norm,
    /// The points, by their places in the list that the tree was given.
    pub order: Vec<u32>,
    /// Per run of `FAN` points in that order, and then per dimension.
    pub coordinates: Vec<Lanes>,
    /// From the least cells up. One on level l has a run of FAN^(l + 1) points, and the last level has at most `FAN` cells.
    pub levels: Vec<Level>,
}

/// Per run of `FAN` cells, and then per dimension.
#[derive(Clone)]
pub struct Level {
    pub centres: Vec<Lanes>,
    pub half_widths: Vec<Lanes>,
}

impl Tree {
    /// Of these `lines` on one side.
    pub fn new(points: &Points, side: usize, lines: &[usize]) -> Tree {
        let (dimensions, count) = (points.dimensions(), lines.len());
        let point = |place: u32| points.point(side, lines[place as usize]);
        let mut keyed: Vec<(f64, u32)> = (0..count as u32).map(|place| (0.0, place)).collect();
        arrange(&mut keyed, &point);
        let order: Vec<u32> = keyed.into_iter().map(|(_, place)| place).collect();

        let mut coordinates = vec![[0.0; FAN]; count.div_ceil(FAN) * dimensions];
        let mut extents = Vec::with_capacity(count * dimensions);
        for (position, &place) in order.iter().enumerate() {
            for (k, &x) in point(place).iter().enumerate() {
                coordinates[position / FAN * dimensions + k][position % FAN] = x;
                extents.push([x, x]);
            }
        }
        let mut levels = Vec::new();
        while levels.is_empty() || extents.len() > FAN * dimensions {
            extents = joined(&extents, dimensions);
            levels.push(Level::of(&extents, dimensions));
        }
        Tree { dimensions, norm: points.norm(), order, coordinates, levels }
    }

    /// Of the point at a position in the order.
    #[inline(always)]
    pub fn coordinate(&self, position: usize, k: usize) -> f64 {
        self.coordinates[position / FAN * self.dimensions + k][position % FAN]
    }
}

impl Level {
    fn of(extents: &[[f64; 2]], dimensions: usize) -> Level {
        let blank = vec![[0.0; FAN]; (extents.len() / dimensions).div_ceil(FAN) * dimensions];
        let mut level = Level { centres: blank.clone(), half_widths: blank };
        for (cell, extents) in extents.chunks(dimensions).enumerate() {
            for (k, [low, high]) in extents.iter().enumerate() {
                let (at, centre) = (cell / FAN * dimensions + k, (low + high) / 2.0);
                level.centres[at][cell % FAN] = centre;
                level.half_widths[at][cell % FAN] = (high - centre).max(centre - low);
            }
        }
        level
    }
}

/// From the least and greatest coordinates of each cell, to those of each run of `FAN` cells.
fn joined(extents: &[[f64; 2]], dimensions: usize) -> Vec<[f64; 2]> {
    let join = |[low, high]: [f64; 2], [from, to]: [f64; 2]| [low.min(from), high.max(to)];
    let runs = extents.chunks(FAN * dimensions);
    runs.flat_map(|run| {
        (0..dimensions)
            .filter_map(move |k| run[k..].iter().step_by(dimensions).copied().reduce(join))
    })
    .collect()
}

/// Splits across the widest dimension, near the middle. Each has a scratch key before its place.
fn arrange<'a>(keyed: &mut [(f64, u32)], point: &impl Fn(u32) -> &'a [f64]) {
    const SAMPLE: usize = 32;
    if keyed.len() <= GROUP {
        return;
    }
    let width = |&k: &usize| {
        let sample =
            keyed.iter().step_by(1 + keyed.len() / SAMPLE).map(|&(_, place)| point(place)[k]);
        let [low, high] =
            sample.fold([f64::MAX, f64::MIN], |[low, high], x| [low.min(x), high.max(x)]);
        (high - low).to_bits()
    };
    let widest = (0..point(keyed[0].1).len()).max_by_key(width).unwrap_or(0);
    keyed.iter_mut().for_each(|(key, place)| *key = point(*place)[widest]);
    // A cell's children may be split anywhere between two of them.
    let child = FAN.pow((keyed.len() - 1).ilog(FAN)).max(GROUP);
    let middle = keyed.len().div_ceil(child) / 2 * child;
    keyed.select_nth_unstable_by(middle, |one, other| one.0.total_cmp(&other.0));
    let (first, second) = keyed.split_at_mut(middle);
    arrange(first, point);
    arrange(second, point);
}
