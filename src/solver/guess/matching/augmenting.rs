//! Shortest augmenting paths on a small matrix, each by Dijkstra's algorithm over whole rows, in vectors (Jonker and
//! Volgenant; Crouse).
//!
//! The matrix is copied, with each row padded to whole vectors.

use multiversion::multiversion;

use super::seeking::{Rough, Seeking};
use crate::cluster::NONE;
use crate::solver::control::Monitor;
use crate::solver::guess::lanes::{LANES, least_key_at, least_lane, lesser};

/// It may read this many entries, and besides this many rows for each that it has matched.
const FREE_ENTRIES: usize = 1 << 21;
const READS_PER_ROW: usize = 2;

/// Above every index.
const MATCHED: u32 = 1 << 30;

/// The price of a column that is settled, so that no row offers it a distance.
const SETTLED: f64 = f64::NEG_INFINITY;

type Lanes = [f64; LANES];

/// `None` if it gave up, or a row cannot be matched. `warm` has prices to start from.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn augmenting_paths(
    seeking: &Seeking,
    warm: Option<&[f64]>,
    monitor: &mut Monitor,
) -> Option<Rough> {
    let [rows, columns] = seeking.matrix.shape();
    let width = columns.next_multiple_of(LANES).max(LANES);
    let mut floats = vec![f64::INFINITY; (rows + 2) * width];
    let (costs, rest) = floats.split_at_mut(rows * width);
    let (distances, ranks) = rest.split_at_mut(width);
    seeking.matrix.copy_to(costs, width);
    (0..).zip(&mut *ranks).for_each(|(column, rank)| *rank = f64::from(column));

    let mut prices = vec![0.0; width];
    match warm {
        Some(warm) => prices[..columns].copy_from_slice(warm),
        None if seeking.fills_every_column() => take_minima(costs, &mut prices),
        None => {}
    }
    let rough = Rough {
        partners: vec![NONE; rows],
        paid: Vec::new(),
        is_searched: vec![false; rows],
        prices,
    };
    let (owners, reached) = (vec![NONE; columns], Vec::with_capacity(rows));
    let exit = seeking.exit.unwrap_or(f64::INFINITY);
    let mut search = Search { costs, exit, rough, owners, ranks, distances, reached, reads: 0 };
    let mut is_done = true;
    for row in 0..rows {
        is_done =
            is_done && search.augment(row, FREE_ENTRIES / width + READS_PER_ROW * row).is_some();
    }
    let Search { mut rough, reads, .. } = search;
    monitor.work.entries += (reads * columns) as u64;
    let paid = |(row, &column): (&[f64], &u32)| row.get(column as usize).copied().unwrap_or(exit);
    rough.paid = costs.chunks_exact(width).zip(&rough.partners).map(paid).collect();
    rough.prices.truncate(columns);
    is_done.then_some(rough)
}

/// The columns' minima shorten the searches.
#[inline(always)]
fn take_minima(costs: &[f64], prices: &mut [f64]) {
    let width = prices.len();
    for (chunk, prices) in prices.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let mut minima = [f64::INFINITY; LANES];
        for row in costs.chunks_exact(width) {
            let costs = &row.as_chunks::<LANES>().0[chunk];
            (0..LANES).for_each(|lane| minima[lane] = lesser(minima[lane], costs[lane]));
        }
        *prices = minima.map(|least| if least.is_finite() { least } else { 0.0 });
    }
}

/// Each matched pair has the least value of its row. The floats of the columns are padded.
struct Search<'a> {
    costs: &'a [f64],
    exit: f64,
    rough: Rough,
    /// Per column: its row.
    owners: Vec<u32>,
    /// Per column: its index, and `MATCHED` more if it is. Of the nearest columns, that of least rank is
    /// taken, since an unmatched one ends the search.
    ranks: &'a mut [f64],
    /// Per column; infinity once it is settled.
    distances: &'a mut [f64],
    /// The rows that this search has read.
    reached: Vec<Reached>,
    reads: usize,
}

/// A row offers each column the distance cost − price + offset.
#[derive(Clone, Copy)]
struct Reached {
    row: usize,
    offset: f64,
    /// The column that was nearest after it.
    then: Nearest,
}

#[derive(Clone, Copy)]
struct Nearest {
    column: usize,
    price: f64,
    distance: f64,
}

impl Search<'_> {
    /// Matches the next row or lets one exit, unless the reads so far would pass `budget`.
    #[inline(always)]
    fn augment(&mut self, mut row: usize, budget: usize) -> Option<()> {
        let (width, mut offset) = (self.distances.len(), 0.0);
        let (mut way_out, mut leaving) = (f64::INFINITY, 0);
        self.reached.clear();
        let end = loop {
            self.reads += 1;
            if self.exit + offset < way_out {
                (way_out, leaving) = (self.exit + offset, self.reached.len());
            }
            let (costs, is_first) = (&self.costs[row * width..][..width], self.reached.is_empty());
            let distance = relax(costs, &self.rough.prices, offset, is_first, self.distances);
            if distance >= way_out {
                way_out.is_finite().then_some(())?;
                self.rough.partners[self.reached.get(leaving).map_or(row, |step| step.row)] = NONE;
                self.rematch(leaving);
                break way_out;
            }
            distance.is_finite().then_some(())?;
            let column =
                (least_key_at(self.distances, distance, self.ranks) as u32 % MATCHED) as usize;
            let (price, owner) = (self.rough.prices[column], self.owners[column] as usize);
            self.reached.push(Reached { row, offset, then: Nearest { column, price, distance } });
            if owner == NONE as usize {
                self.ranks[column] += f64::from(MATCHED);
                self.rematch(self.reached.len());
                break distance;
            }
            (self.reads < budget).then_some(())?;
            (self.rough.prices[column], self.distances[column]) = (SETTLED, f64::INFINITY);
            (self.rough.is_searched[row], self.rough.is_searched[owner]) = (true, true);
            (row, offset) = (owner, distance - (self.costs[owner * width + column] - price));
        };
        for &Reached { then: Nearest { column, price, distance }, .. } in &self.reached {
            self.rough.prices[column] = price - if end > distance { end - distance } else { 0.0 };
        }
        Some(())
    }

    /// Gives the column that was nearest after so many `steps` to the row whose offer it took, and so on back. To find that
    /// row again takes less time than to keep it for every column.
    #[inline(always)]
    fn rematch(&mut self, mut steps: usize) {
        let width = self.distances.len();
        while let Some(mut step) = steps.checked_sub(1) {
            let Nearest { column, price, distance } = self.reached[step].then;
            let offer =
                |Reached { row, offset, .. }| self.costs[row * width + column] - price + offset;
            while step > 0 && offer(self.reached[step]) != distance {
                step -= 1;
            }
            let row = self.reached[step].row;
            (self.owners[column], self.rough.partners[row], steps) =
                (row as u32, column as u32, step);
        }
    }
}

/// Takes a row's offers where they are shorter, or all of the first row's. Returns the least distance.
#[inline(always)]
fn relax(costs: &[f64], prices: &[f64], offset: f64, is_first: bool, distances: &mut [f64]) -> f64 {
    let (mut minima, unknown): (Lanes, Lanes) = ([f64::INFINITY; LANES], [f64::INFINITY; LANES]);
    let columns =
        distances.as_chunks_mut::<LANES>().0.iter_mut().zip(prices.as_chunks::<LANES>().0);
    for (costs, (distances, prices)) in costs.as_chunks::<LANES>().0.iter().zip(columns) {
        let known = if is_first { unknown } else { *distances };
        for lane in 0..LANES {
            distances[lane] = lesser(known[lane], costs[lane] - prices[lane] + offset);
            minima[lane] = lesser(minima[lane], distances[lane]);
        }
    }
    least_lane(minima)
}
