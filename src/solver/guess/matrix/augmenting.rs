//! Shortest augmenting paths, for an assignment with no more rows than columns.
//!
//! The rows are matched one by one, each by Dijkstra's algorithm on the reduced costs (Jonker and
//! Volgenant; Crouse). Where the matrix is tiny, wide, full of ties or nearly solved, that reads little more
//! than each row once. Elsewhere it reads rows very many times, so it gives up once they pass a budget.

use multiversion::multiversion;

use super::draft::{Draft, Prices, UNKNOWN};
use super::lanes::{LANES, least_key_at, least_lane, lesser};
use crate::model::{Error, Matrix};
use crate::solver::control::Monitor;

/// It may read this many entries, and besides this many rows for each that it has matched.
const FREE_ENTRIES: usize = 1 << 21;
const READS_PER_ROW: usize = 2;

/// Above every index.
const MATCHED: usize = 1 << 30;

/// A matrix of up to this many entries stays in the cache, so that one more pass costs little.
const CACHED: usize = 1 << 14;

/// For the columns of a square matrix. Their minima shorten the searches.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
pub fn first_prices(matrix: &Matrix) -> Vec<f64> {
    let [rows, columns] = matrix.shape();
    let (mut minima, mut buffer) = (vec![f64::INFINITY; columns], Vec::new());
    for row in (0..rows).filter(|_| rows * columns <= CACHED) {
        let costs = matrix.row(row, &mut buffer);
        minima.iter_mut().zip(costs).for_each(|(least, &cost)| *least = lesser(*least, cost));
    }
    minima.into_iter().map(|least| if least.is_finite() { least } else { 0.0 }).collect()
}

/// A matching of all rows.
pub struct Matching {
    /// Per row: its column.
    pub partners: Vec<usize>,
    /// Per column.
    pub prices: Vec<f64>,
    /// Per row: whether it was in a search that went beyond its first row.
    pub is_searched: Vec<bool>,
}

impl Matching {
    pub fn draft(&self, matrix: &Matrix) -> Draft {
        let pairs: Vec<_> =
            self.partners.iter().copied().enumerate().map(<[usize; 2]>::from).collect();
        let rows = pairs.iter().map(|&pair| matrix.float(pair) - self.prices[pair[1]]).collect();
        Draft { pairs, prices: Prices { rows, columns: self.prices.clone() }.or(0.0) }
    }
}

/// An unmatched column keeps its first price, and the others only
/// fall. `None` if it gave up, or a row cannot be matched.
pub fn augmenting_paths(
    matrix: &Matrix,
    prices: Vec<f64>,
    monitor: &mut Monitor,
) -> Result<Option<Matching>, Error> {
    let [rows, columns] = matrix.shape();
    let mut search = Search::new(matrix, prices);
    for row in 0..rows {
        monitor.watch.poll_at(row + 1)?;
        let budget = FREE_ENTRIES / columns + READS_PER_ROW * row;
        if augment(&mut search, row, budget).is_none() {
            break;
        }
    }
    let Search { partners, mut prices, is_searched, reads, .. } = search;
    prices.truncate(columns);
    monitor.work.entries += (reads * columns) as u64;
    Ok((partners.len() == rows).then_some(Matching { partners, prices, is_searched }))
}

/// Each matched pair has the least reduced cost of its row. The floats of the columns are padded to whole vectors.
struct Search<'a> {
    matrix: &'a Matrix<'a>,
    /// Per row that is matched: its column.
    partners: Vec<usize>,
    /// Per column: its row.
    owners: Vec<Option<u32>>,
    /// Per column: its index, and `MATCHED` more if it is. Of the nearest columns, that of least rank is
    /// taken, since an unmatched one ends the search.
    ranks: Vec<f64>,
    /// Per column. One that is settled has no price and no distance here, so that no row offers it one.
    prices: Vec<f64>,
    distances: Vec<f64>,
    /// The rows that this search has read, and the column that was nearest after each but the last.
    reached: Vec<Reached>,
    settled: Vec<Settled>,
    is_searched: Vec<bool>,
    buffer: Vec<f64>,
    reads: usize,
}

/// A row offers each column the distance cost − price + offset.
struct Reached {
    row: usize,
    offset: f64,
}

#[derive(Clone, Copy)]
struct Settled {
    column: usize,
    price: f64,
    distance: f64,
}

impl<'a> Search<'a> {
    fn new(matrix: &'a Matrix, mut prices: Vec<f64>) -> Search<'a> {
        let [rows, columns] = matrix.shape();
        let padded = columns.next_multiple_of(LANES);
        prices.resize(padded, 0.0);
        Search {
            matrix,
            partners: Vec::with_capacity(rows),
            owners: vec![None; columns],
            prices,
            ranks: (0..padded).map(|column| column as f64).collect(),
            distances: vec![0.0; padded],
            reached: Vec::with_capacity(rows),
            settled: Vec::with_capacity(rows),
            is_searched: vec![false; rows],
            buffer: Vec::new(),
            reads: 0,
        }
    }

    /// Matches the next row, unless the reads so far would pass `budget`.
    #[inline(always)]
    fn augment(&mut self, mut row: usize, budget: usize) -> Option<()> {
        self.distances.fill(f64::INFINITY);
        let end = loop {
            self.reads += 1;
            let costs = self.matrix.row(row, &mut self.buffer);
            let offset = self
                .settled
                .last()
                .map_or(0.0, |via| via.distance - (costs[via.column] - via.price));
            self.reached.push(Reached { row, offset });
            let (column, distance) =
                relax(costs, &self.prices, offset, &mut self.distances, &self.ranks)?;
            let nearest = Settled { column, price: self.prices[column], distance };
            let Some(owner) = self.owners[column] else { break nearest };
            if self.reads >= budget {
                return None;
            }
            (self.prices[column], self.distances[column]) = (UNKNOWN, f64::INFINITY);
            self.settled.push(nearest);
            (self.is_searched[row], self.is_searched[owner as usize]) = (true, true);
            row = owner as usize;
        };
        self.ranks[end.column] += MATCHED as f64;
        self.partners.push(end.column);
        self.rematch(end);
        for Settled { column, price, distance } in self.settled.drain(..) {
            self.prices[column] = price - (end.distance - distance).max(0.0);
        }
        Some(())
    }

    /// Gives each column of the path to the row whose offer it took. To find that row again takes less time
    /// than to keep it for every column.
    #[inline(always)]
    fn rematch(&mut self, mut last: Settled) {
        loop {
            let offer = |&Reached { row, offset }: &Reached| {
                self.matrix.float([row, last.column]) - last.price + offset
            };
            let mut step = self.reached.len() - 1;
            while step > 0 && offer(&self.reached[step]) != last.distance {
                step -= 1;
            }
            let row = self.reached[step].row;
            (self.owners[last.column], self.partners[row]) = (Some(row as u32), last.column);
            self.reached.truncate(step);
            let Some(before) = step.checked_sub(1) else { return };
            last = self.settled[before];
        }
    }
}

/// The widest instructions are chosen once for a whole search.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn augment(search: &mut Search, row: usize, budget: usize) -> Option<()> {
    search.augment(row, budget)
}

/// Takes a row's offers where they are shorter. Returns a nearest column, if any is in reach, and its distance.
#[inline(always)]
fn relax(
    costs: &[f64],
    prices: &[f64],
    offset: f64,
    distances: &mut [f64],
    ranks: &[f64],
) -> Option<(usize, f64)> {
    let (mut minima, (chunks, rest)) = ([f64::INFINITY; LANES], costs.as_chunks::<LANES>());
    let mut columns =
        distances.as_chunks_mut::<LANES>().0.iter_mut().zip(prices.as_chunks::<LANES>().0);
    for (costs, (distances, prices)) in chunks.iter().zip(columns.by_ref()) {
        offer(costs, prices, offset, distances, &mut minima);
    }
    if let Some((distances, prices)) = columns.next() {
        let mut padded = [f64::INFINITY; LANES];
        padded[..rest.len()].copy_from_slice(rest);
        offer(&padded, prices, offset, distances, &mut minima);
    }
    let nearest = Some(least_lane(minima)).filter(|nearest| nearest.is_finite())?;
    Some((least_key_at(distances, nearest, ranks) as u32 as usize % MATCHED, nearest))
}

type Lanes = [f64; LANES];

#[inline(always)]
fn offer(costs: &Lanes, prices: &Lanes, offset: f64, distances: &mut Lanes, minima: &mut Lanes) {
    for lane in 0..LANES {
        distances[lane] = lesser(distances[lane], costs[lane] - prices[lane] + offset);
        minima[lane] = lesser(minima[lane], distances[lane]);
    }
}
