//! The rows of a dense matrix, each with only its few best pairs listed. A row is read again when those run out.

use multiversion::multiversion;
use pulp::{Arch, Simd, WithSimd};

use super::lists::{Listed, Rows};
use crate::model::Matrix;

/// A row lists the best of every so-manyth pair, from each start.
const LANES: usize = 32;

/// So many vectors of lanes are kept in registers, over a block of so many chunks.
const VECTORS: usize = 4;
const CHUNKS_PER_BLOCK: usize = 8;

type Chunk = [f64; LANES];

pub struct Shortlists<'a> {
    matrix: Matrix<'a>,
    lists: Vec<Shortlist>,
    buffer: Vec<f64>,
    /// The rows that have been read.
    pub reads: usize,
}

#[derive(Clone)]
struct Shortlist {
    floor: f64,
    count: usize,
    columns: [u32; LANES],
    costs: [f64; LANES],
}

impl<'a> Shortlists<'a> {
    pub fn new(matrix: Matrix<'a>) -> Shortlists<'a> {
        let unread = Shortlist {
            floor: f64::NEG_INFINITY,
            count: 0,
            columns: [0; LANES],
            costs: [0.0; LANES],
        };
        Shortlists { matrix, lists: vec![unread; matrix.shape()[0]], buffer: Vec::new(), reads: 0 }
    }
}

impl Rows<f64> for Shortlists<'_> {
    fn shape(&self) -> [usize; 2] {
        self.matrix.shape()
    }

    #[inline(always)]
    fn listed(&self, row: u32) -> Listed<'_, f64> {
        let Shortlist { count, columns, costs, .. } = &self.lists[row as usize];
        Listed { columns: &columns[..*count], costs: &costs[..*count] }
    }

    #[inline(always)]
    fn floor(&self, row: u32) -> Option<f64> {
        Some(self.lists[row as usize].floor)
    }

    fn read(
        &mut self,
        row: u32,
        prices: &[f64],
        mut bar: f64,
        mut offer: impl FnMut(u32, f64) -> f64,
    ) {
        self.reads += 1;
        let (costs, list) =
            (self.matrix.row(row as usize, &mut self.buffer), &mut self.lists[row as usize]);
        shortlist(costs, prices, list);
        let listed = list.columns.iter().zip(&list.costs).take(list.count);
        for (&column, &cost) in listed {
            if cost - prices[column as usize] < bar {
                bar = offer(column, cost);
            }
        }
        // Rows that are alike begin at different places, so that few of their ties are taken already.
        let chunks = costs.len().div_ceil(LANES);
        let first = (row as usize).wrapping_mul(0x9e37_79b9) % chunks.max(1);
        for chunk in (first..chunks).chain(0..first) {
            if list.floor >= bar {
                break;
            }
            let pairs = chunk * LANES..costs.len().min((chunk + 1) * LANES);
            let mut found = below(&costs[pairs.clone()], &prices[pairs.clone()], bar);
            while found != 0 && list.floor < bar {
                let column = pairs.start + found.trailing_zeros() as usize;
                bar = offer(column as u32, costs[column]);
                found &= found - 1;
            }
        }
    }
}

/// A bit for each pair whose value is below the bar.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn below(costs: &[f64], prices: &[f64], bar: f64) -> u32 {
    let pairs = costs.iter().zip(prices).enumerate();
    pairs.fold(0, |bits, (place, (cost, price))| bits | u32::from(cost - price < bar) << place)
}

/// Per lane: the least value, the chunk that has it, and the next least.
struct Lanes {
    least: [f64; LANES],
    chunk: [f64; LANES],
    second: [f64; LANES],
}

/// A row's costs and prices, to be read into `Lanes`.
struct Reading<'a> {
    costs: &'a [f64],
    prices: &'a [f64],
}

impl Lanes {
    /// Takes in some chunks, of which the `first` has this number. It goes over them once for each few vectors of lanes, since
    /// the registers hold no more.
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, first: usize, costs: &[Chunk], prices: &[Chunk]) {
        let (one, width) = (simd.splat_f64s(1.0), VECTORS * S::F64_LANES);
        for start in (0..LANES).step_by(width) {
            let mut least = *vectors::<S>(&self.least, start);
            let mut chunk = *vectors::<S>(&self.chunk, start);
            let mut second = *vectors::<S>(&self.second, start);
            let mut number = simd.splat_f64s(first as f64);
            for (costs, prices) in costs.iter().zip(prices) {
                let (costs, prices) = (vectors::<S>(costs, start), vectors::<S>(prices, start));
                for at in 0..VECTORS {
                    let value = simd.sub_f64s(costs[at], prices[at]);
                    second[at] = simd.min_f64s(simd.max_f64s(least[at], value), second[at]);
                    chunk[at] =
                        simd.select_f64s(simd.less_than_f64s(value, least[at]), number, chunk[at]);
                    least[at] = simd.min_f64s(value, least[at]);
                }
                number = simd.add_f64s(number, one);
            }
            for (kept, new) in
                [(&mut self.least, least), (&mut self.chunk, chunk), (&mut self.second, second)]
            {
                S::as_mut_simd_f64s(&mut kept[start..]).0[..VECTORS].copy_from_slice(&new);
            }
        }
    }
}

#[inline(always)]
fn vectors<S: Simd>(chunk: &Chunk, start: usize) -> &[S::f64s; VECTORS] {
    S::as_simd_f64s(&chunk[start..]).0.first_chunk().expect("the vectors divide a chunk")
}

impl WithSimd for Reading<'_> {
    type Output = Lanes;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Lanes {
        let none = [f64::INFINITY; LANES];
        let mut lanes = Lanes { least: none, chunk: [0.0; LANES], second: none };
        let ((whole, rest), (whole_prices, rest_prices)) =
            (self.costs.as_chunks(), self.prices.as_chunks());
        let blocks = whole.chunks(CHUNKS_PER_BLOCK).zip(whole_prices.chunks(CHUNKS_PER_BLOCK));
        for (first, (costs, prices)) in (0..).step_by(CHUNKS_PER_BLOCK).zip(blocks) {
            lanes.take(simd, first, costs, prices);
        }
        let (mut costs, mut prices) = (none, [0.0; LANES]);
        costs[..rest.len()].copy_from_slice(rest);
        prices[..rest.len()].copy_from_slice(rest_prices);
        lanes.take(simd, whole.len(), &[costs], &[prices]);
        lanes
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn shortlist(costs: &[f64], prices: &[f64], list: &mut Shortlist) {
    let lanes = Arch::new().dispatch(Reading { costs, prices });
    let mut seconds = lanes.second;
    for half in [16, 8, 4, 2, 1] {
        for lane in 0..half {
            seconds[lane] = if seconds[lane + half] < seconds[lane] {
                seconds[lane + half]
            } else {
                seconds[lane]
            };
        }
    }
    list.floor = seconds[0];
    let mut found =
        (0..LANES).fold(0, |bits, lane| bits | u32::from(lanes.least[lane] < list.floor) << lane);
    list.count = found.count_ones() as usize;
    for place in 0..list.count {
        let lane = found.trailing_zeros() as usize;
        let column = lanes.chunk[lane] as i32 as usize * LANES + lane;
        (list.columns[place], list.costs[place]) = (column as u32, costs[column]);
        found &= found - 1;
    }
}
