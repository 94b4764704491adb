//! Finds the points of a tree that have the least *values* from some other point: their costs less their prices.
//!
//! Prices change steeply across a cell, and so do costs, but their difference hardly does. So each cell has a plane above its
//! prices, with a *height* at the centre and a *slope*, and the cost is bounded by its tangent there. Under the squared norm
//! the cost is exactly that tangent plus the squared distance from the centre, and so that is first taken from each price.
//!
//! Huge prices have a *base* apart from them. A cell's plane is then measured from the base of its first point.

use arrayvec::ArrayVec;
use clusterflow_invariants::matrix::Norm;
use multiversion::multiversion;

use super::tree::{FAN, Lanes, Tree};
use crate::model::less_both;
use crate::model::points::{finished, term};

/// A bound is lowered by this share of its terms, so that rounding hides nothing.
const NOISE: f64 = 16.0 * f64::EPSILON;

/// A slope is improved so many times in each dimension, from that of the cell above. So many points are enough for that.
const SWEEPS: usize = 2;
const SAMPLE: usize = 64;

/// No search is for more points.
const MOST_WANTED: usize = 16;

pub struct Bounds<'a> {
    tree: &'a Tree,
    /// In the tree's order. One that is minus infinity hides its point.
    prices: Vec<Lanes>,
    /// The same way, or empty.
    bases: Vec<Lanes>,
    planes: Vec<Planes>,
}

/// Laid out as a level is.
struct Planes {
    slopes: Vec<Lanes>,
    heights: Vec<Lanes>,
    bases: Vec<Lanes>,
}

#[derive(Clone, Copy)]
pub struct Near {
    pub value: f64,
    /// Less both bases.
    pub cost: f64,
    /// In the list that the tree was given.
    pub place: u32,
}

/// What a search has found, the least first; and its scratch.
#[derive(Default)]
pub struct Nearest {
    pub found: ArrayVec<Near, { MOST_WANTED + 1 }>,
    /// The cells that are still to be opened: the bound of each, the levels below it, and its number on its own level.
    waiting: Vec<(f64, u32, u32)>,
    /// The cells and points that all searches have looked at.
    pub steps: u64,
}

impl<'a> Bounds<'a> {
    /// The prices, and their bases if they have any, are in the order of the list that the tree was given.
    pub fn new(tree: &'a Tree, prices: &[f64], bases: &[f64]) -> Bounds<'a> {
        let in_order = |given: &[f64], filler: f64| {
            let mut runs = vec![[filler; FAN]; tree.order.len().min(given.len()).div_ceil(FAN)];
            for (number, &place) in runs.as_flattened_mut().iter_mut().zip(&tree.order) {
                *number = given[place as usize];
            }
            runs
        };
        let (prices, bases) = (in_order(prices, f64::NEG_INFINITY), in_order(bases, 0.0));
        let blank = |runs: usize| Planes {
            slopes: vec![[0.0; FAN]; runs * tree.dimensions],
            heights: vec![[f64::NEG_INFINITY; FAN]; runs],
            bases: vec![[0.0; FAN]; runs.min(bases.len())],
        };
        let planes = tree.levels.iter().map(|level| blank(level.centres.len() / tree.dimensions));
        let planes = planes.collect();
        let (mut bounds, mut fit) = (Bounds { tree, prices, bases, planes }, Fit::default());
        for level in (0..tree.levels.len()).rev() {
            for cell in 0..tree.order.len().div_ceil(FAN.pow(level as u32 + 1)) {
                bounds.lay_plane(level, cell, &mut fit);
            }
        }
        bounds
    }

    /// Finds up to `wanted` points whose values, less this `base`, are below the `bar`.
    pub fn search(&self, from: &[f64], base: f64, wanted: usize, bar: f64, nearest: &mut Nearest) {
        let asked = Asked { base, wanted, bar };
        // The commonest kinds are compiled apart, with their loops unrolled.
        match (self.tree.norm, from) {
            (Norm::Squared, &[x, y]) => search(self, Squared([x, y]), asked, nearest),
            (Norm::Squared, &[x, y, z]) => search(self, Squared([x, y, z]), asked, nearest),
            (norm, _) => search(self, (norm, from), asked, nearest),
        }
    }

    /// The prices of a run of points, measured from this base.
    #[inline(always)]
    fn prices_over(&self, run: usize, base: f64) -> Lanes {
        let prices = self.prices[run];
        let with = |own: &Lanes| std::array::from_fn(|lane| own[lane] - base + prices[lane]);
        self.bases.get(run).map_or(prices, with)
    }

    fn lay_plane(&mut self, level: usize, cell: usize, fit: &mut Fit) {
        let (tree, size) = (self.tree, FAN.pow(level as u32 + 1));
        let (dimensions, bend) =
            (tree.dimensions, if tree.norm == Norm::Squared { 1.0 } else { 0.0 });
        let of =
            |all: &[Lanes], cell: usize, k: usize| all[cell / FAN * dimensions + k][cell % FAN];
        let centre = |k: usize| of(&tree.levels[level].centres, cell, k);
        let inherited = |k: usize| {
            self.planes.get(level + 1).map_or(0.0, |above| {
                let shift = centre(k) - of(&tree.levels[level + 1].centres, cell / FAN, k);
                of(&above.slopes, cell / FAN, k) + 2.0 * bend * shift
            })
        };
        fit.slope.clear();
        fit.slope.extend((0..dimensions).map(inherited));

        let (prices, positions) =
            (self.prices.as_flattened(), cell * size..tree.order.len().min((cell + 1) * size));
        let sample = positions
            .clone()
            .step_by((size / SAMPLE) | 1)
            .filter(|&position| prices[position].is_finite());
        fit.rests.clear();
        let bases = self.bases.as_flattened();
        let base = bases.get(positions.start).copied().unwrap_or(0.0);
        let over_base = |position: usize| bases.get(position).map_or(0.0, |own| own - base);
        fit.rests.extend(sample.clone().map(|position| over_base(position) + prices[position]));
        fit.offsets.clear();
        for k in 0..dimensions {
            fit.offsets
                .extend(sample.clone().map(|position| tree.coordinate(position, k) - centre(k)));
        }
        fit.improve(bend);

        let mut heights = [f64::NEG_INFINITY; FAN];
        for run in positions.start / FAN..positions.end.div_ceil(FAN) {
            let mut rests = self.prices_over(run, base);
            for (k, coordinates) in
                tree.coordinates[run * dimensions..][..dimensions].iter().enumerate()
            {
                let offsets = coordinates.map(|y| y - centre(k));
                (0..FAN).for_each(|lane| {
                    rests[lane] -= offsets[lane] * (fit.slope[k] + bend * offsets[lane])
                });
            }
            (0..FAN).for_each(|lane| heights[lane] = heights[lane].max(rests[lane]));
        }
        let (Planes { slopes, heights: all, bases }, mut terms) = (&mut self.planes[level], 0.0);
        if let Some(run) = bases.get_mut(cell / FAN) {
            run[cell % FAN] = base;
        }
        for (k, &slope) in fit.slope.iter().enumerate() {
            let half_width = of(&tree.levels[level].half_widths, cell, k);
            slopes[cell / FAN * dimensions + k][cell % FAN] = slope;
            terms += half_width * slope.abs()
                + if bend > 0.0 { half_width * half_width } else { half_width };
        }
        let height = heights.into_iter().fold(f64::NEG_INFINITY, f64::max);
        all[cell / FAN][cell % FAN] = height * (1.0 + NOISE.copysign(height)) + NOISE * terms;
    }

    /// For a run of cells: no point of each has a lesser value.
    #[inline(always)]
    fn of_cells(&self, norm: Norm, from: &[f64], base: f64, level: usize, run: usize) -> Lanes {
        let start = run * from.len();
        let (cells, planes) = (&self.tree.levels[level], &self.planes[level]);
        let centres = &cells.centres[start..][..from.len()];
        let costs = costs(norm, from, centres);
        let lowered =
            less_bases(costs.map(|cost| cost * (1.0 - NOISE)), base, planes.bases.get(run));
        let mut bounds: Lanes =
            std::array::from_fn(|lane| lowered[lane] - planes.heights[run][lane]);
        let axes = centres
            .iter()
            .zip(&cells.half_widths[start..][..from.len()])
            .zip(&planes.slopes[start..][..from.len()]);
        for (x, ((centres, half_widths), slopes)) in from.iter().zip(axes) {
            let offsets = centres.map(|centre| centre - x);
            let tangents: Lanes = match norm {
                Norm::Squared => offsets.map(|offset| 2.0 * offset),
                Norm::Euclidean => {
                    std::array::from_fn(|lane| offsets[lane] / (costs[lane] + f64::MIN_POSITIVE))
                }
                Norm::Cityblock => offsets.map(|offset| 1_f64.copysign(offset)),
            };
            (0..FAN).for_each(|lane| {
                bounds[lane] -= half_widths[lane] * (tangents[lane] - slopes[lane]).abs()
            });
        }
        bounds
    }
}

#[derive(Clone, Copy)]
struct Asked {
    base: f64,
    wanted: usize,
    bar: f64,
}

/// The norm of a search, and the point that it is from.
trait Origin {
    fn get(&self) -> (Norm, &[f64]);
}

struct Squared<const DIMENSIONS: usize>([f64; DIMENSIONS]);

impl<const DIMENSIONS: usize> Origin for Squared<DIMENSIONS> {
    #[inline(always)]
    fn get(&self) -> (Norm, &[f64]) {
        (Norm::Squared, &self.0)
    }
}

impl Origin for (Norm, &[f64]) {
    #[inline(always)]
    fn get(&self) -> (Norm, &[f64]) {
        *self
    }
}

/// A plane by least squares, one dimension at a time.
#[derive(Default)]
struct Fit {
    slope: Vec<f64>,
    /// Per point: its price, and then what the plane leaves of that.
    rests: Vec<f64>,
    /// Per dimension, and then per point: from the centre, and then from their mean.
    offsets: Vec<f64>,
}

impl Fit {
    fn improve(&mut self, bend: f64) {
        let Fit { slope, rests, offsets } = self;
        let count = rests.len();
        if count < 2 {
            return;
        }
        for (offsets, slope) in offsets.chunks_mut(count).zip(&*slope) {
            let mean = offsets.iter().sum::<f64>() / count as f64;
            for (offset, rest) in offsets.iter_mut().zip(&mut *rests) {
                *rest -= *offset * (slope + bend * *offset);
                *offset -= mean;
            }
        }
        let level = rests[0];
        for _ in 0..SWEEPS {
            for (offsets, slope) in offsets.chunks(count).zip(&mut *slope) {
                let along: f64 =
                    offsets.iter().zip(&*rests).map(|(offset, rest)| offset * (rest - level)).sum();
                let change = along / offsets.iter().map(|offset| offset * offset).sum::<f64>();
                if change.is_finite() {
                    *slope += change;
                    offsets
                        .iter()
                        .zip(&mut *rests)
                        .for_each(|(offset, rest)| *rest -= change * offset);
                }
            }
        }
    }
}

#[inline(always)]
fn costs(norm: Norm, from: &[f64], coordinates: &[Lanes]) -> Lanes {
    let mut sums = [0.0; FAN];
    for (x, others) in from.iter().zip(coordinates) {
        (0..FAN).for_each(|lane| sums[lane] += term(norm, x - others[lane]));
    }
    if norm == Norm::Euclidean { sums.map(|sum| finished(Norm::Euclidean, sum)) } else { sums }
}

#[inline(always)]
fn less_bases(costs: Lanes, own: f64, others: Option<&Lanes>) -> Lanes {
    others.map_or(costs, |others| {
        std::array::from_fn(|lane| less_both(costs[lane], own, others[lane]))
    })
}

/// The lanes that are below the bar.
#[inline(always)]
fn below(values: &Lanes, bar: f64) -> impl Iterator<Item = usize> + use<> {
    let mut bits = (0..FAN).fold(0, |bits, lane| bits | u32::from(values[lane] < bar) << lane);
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn search<O: Origin>(bounds: &Bounds, origin: O, asked: Asked, nearest: &mut Nearest) {
    let Asked { base, wanted, mut bar } = asked;
    let (norm, from) = origin.get();
    let (tree, Nearest { found, waiting, steps }) = (bounds.tree, nearest);
    found.clear();
    waiting.extend((!tree.order.is_empty()).then_some((
        f64::NEG_INFINITY,
        tree.levels.len() as u32,
        0,
    )));
    while let Some((bound, depth, cell)) = waiting.pop() {
        let run = cell as usize;
        if bound >= bar {
            continue;
        }
        *steps += FAN as u64;
        if let Some(level) = depth.checked_sub(1) {
            let (children, first) =
                (bounds.of_cells(norm, from, base, level as usize, run), waiting.len());
            // The most promising child stays on top.
            for lane in below(&children, bar) {
                let top = waiting.len();
                waiting.push((children[lane], level, (run * FAN + lane) as u32));
                if top > first && waiting[top - 1].0 < children[lane] {
                    waiting.swap(top - 1, top);
                }
            }
            continue;
        }
        let costs = costs(norm, from, &tree.coordinates[run * from.len()..][..from.len()]);
        let costs = less_bases(costs, base, bounds.bases.get(run));
        let values: Lanes = std::array::from_fn(|lane| costs[lane] - bounds.prices[run][lane]);
        for lane in below(&values, bar) {
            let near = Near {
                value: values[lane],
                cost: costs[lane],
                place: tree.order[run * FAN + lane],
            };
            let mut rank = found.len();
            found.push(near);
            while rank > 0 && found[rank - 1].value > near.value {
                found[rank] = found[rank - 1];
                rank -= 1;
            }
            found[rank] = near;
            found.truncate(wanted);
        }
        if found.len() == wanted {
            bar = found[wanted - 1].value;
        }
    }
}
