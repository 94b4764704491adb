//! Shortest augmenting paths on a small matrix, each by Dijkstra's algorithm over whole rows, in vectors (Jonker and
//! Volgenant; Crouse).
//!
//! The matrix is copied, with each row padded to whole vectors.

use std::cell::RefCell;
use std::hint::select_unpredictable;

use pulp::{Arch, Simd, WithSimd};

use super::seeking::{Rough, Seeking};
use crate::cluster::NONE;
use crate::model::{Matrix, turn};
use crate::solver::control::Monitor;
use crate::solver::guess::vectors::{
    WIDEST, copy, key_of, key_of_value, least_value, lower_to, relax,
};

/// It may read this many entries, and besides this many rows for each that it has matched.
const FREE_ENTRIES: usize = 1 << 21;
const READS_PER_ROW: usize = 2;

/// Above every index.
const MATCHED: u32 = 1 << 30;

/// The price of a column that is settled, so that no row offers it a distance.
const SETTLED: f64 = f64::NEG_INFINITY;

thread_local! {
    static WORKSPACE: RefCell<Workspace> = RefCell::default();
}

/// The lists of this thread's last search, for the next to use.
#[derive(Default)]
struct Workspace {
    /// The costs, the distances and the ranks.
    floats: Vec<f64>,
    buffer: Vec<f64>,
    owners: Vec<u32>,
    left: Vec<usize>,
    reached: Vec<Reached>,
}

/// `None` if it gave up, or a row cannot be matched. `warm` has prices to start from.
pub fn augmenting_paths(
    seeking: &Seeking,
    warm: Option<&[f64]>,
    monitor: &mut Monitor,
) -> Option<Rough> {
    let search =
        |workspace: &mut Workspace| Arch::new().dispatch(Task { seeking, warm, workspace });
    // A thread that is ending may have none left.
    let (rough, reads) = WORKSPACE
        .try_with(|own| search(&mut own.borrow_mut()))
        .unwrap_or_else(|_| search(&mut Workspace::default()));
    monitor.work.entries += (reads * seeking.matrix.shape()[1]) as u64;
    rough
}

struct Task<'a> {
    seeking: &'a Seeking<'a>,
    warm: Option<&'a [f64]>,
    workspace: &'a mut Workspace,
}

impl WithSimd for Task<'_> {
    /// With the rows that were read.
    type Output = (Option<Rough>, usize);

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Task { seeking, warm, workspace } = self;
        let Workspace { floats, buffer, owners, left, reached } = workspace;
        let (matrix, [rows, columns]) = (&seeking.matrix, seeking.matrix.shape());
        let width = columns.max(1).next_multiple_of(S::F64_LANES);
        let (costs, distances, ranks) = parts_of(floats, rows, width);
        copy_rows(simd, matrix, buffer, costs, width);
        (0..).zip(&mut *ranks).for_each(|(column, rank)| *rank = f64::from(column));

        let mut prices = vec![0.0; width];
        match warm {
            Some(warm) => prices[..columns].copy_from_slice(warm),
            None if seeking.fills_every_column() => take_minima(simd, costs, &mut prices),
            None => {}
        }
        let (partners, is_searched) = (vec![NONE; rows], vec![false; rows]);
        let rough = Rough { partners, paid: Vec::new(), is_searched, prices };
        owners.clear();
        owners.resize(columns, NONE);
        let exit = seeking.exit.unwrap_or(f64::INFINITY);
        let mut search =
            Search { simd, costs, exit, rough, owners, ranks, distances, reached, reads: 0 };
        let mut is_done = true;
        search.take_best_pairs(left);
        for &row in &*left {
            let budget = FREE_ENTRIES / width + READS_PER_ROW * row;
            is_done = is_done && search.augment(row, budget).is_some();
        }
        let Search { mut rough, reads, .. } = search;
        is_done &= exit.is_finite() || !rough.partners.contains(&NONE);
        let paid = |(row, &column): (usize, &u32)| match column {
            NONE => exit,
            _ => costs[row * width + column as usize],
        };
        rough.paid = rough.partners.iter().enumerate().map(paid).collect();
        rough.prices.truncate(columns);
        (is_done.then_some(rough), reads)
    }
}

/// Room for the costs, the distances and the ranks. No vector of those lies across two lines of the cache.
#[inline(always)]
fn parts_of(
    floats: &mut Vec<f64>,
    rows: usize,
    width: usize,
) -> (&mut [f64], &mut [f64], &mut [f64]) {
    floats.resize(floats.len().max((rows + 2) * width + WIDEST), 0.0);
    let start = floats.as_ptr().align_offset(WIDEST * size_of::<f64>()).min(WIDEST);
    let (costs, rest) = floats[start..].split_at_mut(rows * width);
    let (distances, rest) = rest.split_at_mut(width);
    (costs, distances, &mut rest[..width])
}

/// Each row is filled up to the `width` with infinity.
#[inline(always)]
fn copy_rows<S: Simd>(
    simd: S,
    matrix: &Matrix,
    buffer: &mut Vec<f64>,
    costs: &mut [f64],
    width: usize,
) {
    let [rows, columns] = matrix.shape();
    match matrix.all_lines(buffer) {
        Some(all) if matrix.is_by_columns() && !all.is_empty() => {
            costs
                .chunks_exact_mut(width)
                .for_each(|row| row[width - S::F64_LANES..].fill(f64::INFINITY));
            turn(all, rows, costs, width);
        }
        Some(all) => {
            for (row, padded) in costs.chunks_exact_mut(width).enumerate() {
                copy(simd, &all[row * columns..][..columns], padded);
            }
        }
        None => {
            for (row, padded) in costs.chunks_exact_mut(width).enumerate() {
                copy(simd, matrix.row(row, buffer), padded);
            }
        }
    }
}

/// The columns' minima shorten the searches.
#[inline(always)]
fn take_minima<S: Simd>(simd: S, costs: &[f64], prices: &mut [f64]) {
    prices.fill(f64::INFINITY);
    for row in costs.chunks_exact(prices.len()) {
        lower_to(simd, prices, row);
    }
    prices.iter_mut().for_each(|price| *price = if price.is_finite() { *price } else { 0.0 });
}

/// Each matched pair has the least value of its row. The floats of the columns are padded.
struct Search<'a, S> {
    simd: S,
    costs: &'a [f64],
    exit: f64,
    rough: Rough,
    /// Per column: its row.
    owners: &'a mut [u32],
    /// Per column: its index, and `MATCHED` more if it is. Of the nearest columns, that of least rank is
    /// taken, since an unmatched one ends the search.
    ranks: &'a mut [f64],
    /// Per column; infinity once it is settled.
    distances: &'a mut [f64],
    /// The rows that this search has read.
    reached: &'a mut Vec<Reached>,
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

impl<S: Simd> Search<'_, S> {
    /// Gives each row its best pair, unless an earlier row has that column. No row waits for another, and there is hardly a branch.
    /// Lists the rows that are `left`.
    #[inline(always)]
    fn take_best_pairs(&mut self, left: &mut Vec<usize>) {
        let (Rough { partners, prices, .. }, width) = (&mut self.rough, self.distances.len());
        for (costs, best) in self.costs.chunks_exact(width).zip(&mut *partners) {
            let least = least_value(self.simd, costs, prices);
            let column = key_of_value(self.simd, [costs, prices], least, self.ranks) as u32;
            *best = if least < self.exit { column } else { NONE };
        }
        self.reads += partners.len();
        left.resize(partners.len(), 0);
        let mut count = 0;
        for (row, partner) in (0..).zip(partners) {
            let Some(owner) = self.owners.get_mut(*partner as usize) else { continue };
            let is_taken = *owner != NONE;
            *owner = select_unpredictable(is_taken, *owner, row);
            self.ranks[*partner as usize] = f64::from(*partner + MATCHED);
            *partner = select_unpredictable(is_taken, NONE, *partner);
            (left[count], count) = (row as usize, count + usize::from(is_taken));
        }
        left.truncate(count);
    }

    /// Matches the next row or lets one exit, unless the reads so far would pass `budget`.
    #[inline(always)]
    fn augment(&mut self, mut row: usize, budget: usize) -> Option<()> {
        let (width, mut offset) = (self.distances.len(), 0.0);
        let (mut way_out, mut leaving) = (f64::INFINITY, 0);
        self.reached.clear();
        self.distances.fill(f64::INFINITY);
        let end = loop {
            self.reads += 1;
            if self.exit + offset < way_out {
                (way_out, leaving) = (self.exit + offset, self.reached.len());
            }
            let costs = &self.costs[row * width..][..width];
            let distance = relax(self.simd, [costs, &self.rough.prices], offset, self.distances);
            if distance >= way_out {
                way_out.is_finite().then_some(())?;
                self.rough.partners[self.reached.get(leaving).map_or(row, |step| step.row)] = NONE;
                self.rematch(leaving);
                break way_out;
            }
            distance.is_finite().then_some(())?;
            let column =
                (key_of(self.simd, self.distances, distance, self.ranks) as u32 % MATCHED) as usize;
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
        for &Reached { then: Nearest { column, price, distance }, .. } in &*self.reached {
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
