//! An assignment on a sparse matrix. Most are easy, and a search from each row ends soon. Where it does not, an auction finds
//! prices that are nearly right, and the search only mends those.

use std::borrow::Cow;
use std::num::Wrapping;

use multiversion::multiversion;

use super::auction::{auction, by_envy};
use super::exact_prices::made_exact;
use super::largest::{Largest, largest};
use super::lists::{Lists, Rows};
use super::search::{Budget, Search};
use super::seeking::{Rough, Seeking};
use super::value::{Long, Steps};
use crate::cluster::NONE;
use crate::model::unit::places_of;
use crate::model::{Error, Infeasible, Matrix, binary, memory};
use crate::solver::control::{Guess, Monitor};
use crate::solver::guess::proposal::PlanCandidate;

/// A little above the peak, for each pair and for each row and column.
const BYTES_PER_PAIR: usize = 112;
const BYTES_PER_NODE: usize = 320;

/// The same in `Long` numbers, for each of either.
const LONG_BYTES_PER_PAIR: usize = 512;

/// The steps that any method may take, however small the matrix is.
const FREE_STEPS: usize = 1 << 16;

/// For each pair: the steps of a search that has an auction to fall back on, and those of any method that has none.
const HASTY_STEPS: usize = 16;
const PATIENT_STEPS: usize = 256;

/// If it is `partial`, rows exit only where they must. `None` if it gives up.
pub fn on_sparse(
    seeking: &Seeking,
    partial: bool,
    monitor: &mut Monitor,
) -> Result<Option<PlanCandidate>, Error> {
    let (matrix, [rows, columns]) = (&seeking.matrix, seeking.matrix.shape());
    let (pairs, nodes) = (matrix.entry_count(), rows + columns);
    let bytes = BYTES_PER_PAIR * pairs + BYTES_PER_NODE * nodes;
    memory::ensure(bytes as u64, || format!("an assignment of {pairs} pairs"))?;

    let mut lists = Lists::of(&matrix.as_stored());
    let (bar, mut range) = (seeking.exit.unwrap_or(f64::INFINITY), Range::of(&lists.costs));
    if range.least == f64::NEG_INFINITY {
        return Ok(None);
    }
    if range.greatest >= bar {
        lists = lists.below(bar);
        range = Range::of(&lists.costs);
    }
    if matrix.is_by_columns() {
        lists = lists.transposed();
    }
    let places = range.places().max(seeking.exit.map_or(0, places_of));
    // No price is beyond the cost of a path through every node, or twice that with an exit.
    let size = range.least.abs().max(range.greatest.abs()).max(seeking.exit.map_or(0.0, f64::abs));
    let bits = (16.0 * size.max(f64::MIN_POSITIVE) * (nodes + 1) as f64).log2() + places as f64;
    // An auction would need phases for each scale.
    let has_many_scales = lists.has_many_scales();
    let may_auction = seeking.rooms.is_empty() && !has_many_scales;
    let reduces_columns =
        (has_many_scales || bits >= 124.0) && seeking.fills_every_column() && !partial;
    let job = Job { seeking, lists, range, places, partial, may_auction, reduces_columns };
    let found = match bits {
        ..62.0 => job.in_steps::<Wrapping<i64>>(monitor)?,
        ..124.0 => job.in_steps::<Wrapping<i128>>(monitor)?,
        _ => job.in_floats(bits < 508.0, monitor)?,
    };
    if found.is_none() {
        monitor.guess = Guess::None;
    }
    Ok(found)
}

/// What is known of some costs. With NaN among them, the least is minus infinity.
#[derive(Clone, Copy)]
struct Range {
    least: f64,
    greatest: f64,
    /// The least magnitude of one that is not whole.
    finest: f64,
}

impl Range {
    fn of(costs: &[f64]) -> Range {
        if costs.is_empty() {
            Range { least: 0.0, greatest: 0.0, finest: f64::INFINITY }
        } else {
            range_of(costs)
        }
    }

    /// At least the binary places that any has.
    fn places(&self) -> usize {
        if self.finest.is_finite() {
            places_of(f64::from_bits(self.finest.to_bits() | 1))
        } else {
            0
        }
    }
}

/// Floats are ordered as their ranks are, and those are compared in vectors.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2+sse4.1"))]
fn range_of(costs: &[f64]) -> Range {
    let (mut least, mut greatest, mut finest) = (i64::MAX, i64::MIN, binary::rank(f64::INFINITY));
    for &cost in costs {
        let rank = binary::rank(if cost.is_nan() { f64::NEG_INFINITY } else { cost });
        (least, greatest) = (least.min(rank), greatest.max(rank));
        finest = finest.min(if cost.trunc() == cost { i64::MAX } else { rank.abs() });
    }
    let float = |rank: i64| f64::from_bits(rank.unsigned_abs()).copysign(rank as f64);
    Range { least: float(least), greatest: float(greatest), finest: float(finest) }
}

struct Job<'a> {
    seeking: &'a Seeking<'a>,
    /// The pairs that are allowed, and cheaper than any exit.
    lists: Lists<'a, f64>,
    range: Range,
    places: usize,
    partial: bool,
    may_auction: bool,
    /// Whether each column's first price is its least cost. A search for a column that is dear to all would otherwise visit all
    /// that is cheaper.
    reduces_columns: bool,
}

impl Job<'_> {
    fn budget(&self, steps_per_pair: usize) -> usize {
        FREE_STEPS + steps_per_pair * (self.lists.places.len() + self.lists.shape()[0])
    }

    fn patient_budget(&self) -> Budget {
        let most = self.budget(PATIENT_STEPS);
        Budget { at_first: most, in_all: most, in_long_searches: most }
    }

    fn first_prices(&self) -> Vec<f64> {
        if self.reduces_columns {
            self.lists.column_minima()
        } else {
            vec![0.0; self.lists.columns]
        }
    }

    fn first_budget(&self, monitor: &Monitor) -> Budget {
        if !self.may_auction {
            return self.patient_budget();
        }
        let most = if monitor.options.hooks.as_if_large { 0 } else { self.budget(HASTY_STEPS) };
        let in_long_searches = FREE_STEPS + self.lists.places.len() / 4;
        Budget { at_first: most, in_all: most, in_long_searches }
    }

    fn in_steps<N: Steps>(&self, monitor: &mut Monitor) -> Result<Option<PlanCandidate>, Error> {
        let Job { seeking, lists, range, places, partial, .. } = self;
        let (rows, is_plain) = (lists.shape()[0], seeking.rooms.is_empty());
        let [least, greatest] =
            [range.least, range.greatest].map(|cost| N::of_float(cost, *places));
        // In a partial assignment, an exit costs more than any way of making room.
        let last_resort = partial.then(|| (greatest + (greatest - least).times(rows)).next_up());
        let mut exit = seeking.exit.map(|exit| N::of_float(exit, *places)).or(last_resort);
        monitor.guess = Guess::AugmentingPaths;
        if least == greatest && is_plain {
            let found = largest(lists, self.budget(PATIENT_STEPS), monitor)?;
            return Ok(found.and_then(|found| self.at_one_cost(&found, least, exit)));
        }

        let steps = &mut lists.in_steps::<N>(*places);
        let prices = self.first_prices().into_iter().map(|price| N::of_float(price, *places));
        let mut search = Search::new(rows, seeking.room_of_each(), prices.collect(), exit);
        if search.match_all(steps, self.first_budget(monitor), monitor)? {
            return Ok(self.found_by(&search, search.prices.iter().copied(), exit));
        }
        if !self.may_auction {
            return Ok(None);
        }
        drop(search);
        if seeking.exit.is_none() {
            let Some(found) = largest(lists, self.budget(PATIENT_STEPS), monitor)? else {
                return Ok(None);
            };
            match (found.unmatched.is_empty(), partial) {
                (true, _) => exit = None,
                (false, true) => {}
                (false, false) => return Ok(Some(self.crowded(&found))),
            }
        }
        self.by_auction(steps, exit, monitor)
    }

    /// `steps` are the lists in those.
    fn by_auction<N: Steps>(
        &self,
        steps: &mut Lists<N>,
        exit: Option<N>,
        monitor: &mut Monitor,
    ) -> Result<Option<PlanCandidate>, Error> {
        let ([rows, columns], Range { least, greatest, .. }) = (self.lists.shape(), self.range);
        let last_resort = greatest + (greatest - least) * rows as f64;
        let rough_exit = exit.map(|_| self.seeking.exit.unwrap_or(last_resort));
        let is_doubled = exit.is_some() || rows < columns;
        let most = self.budget(PATIENT_STEPS);
        let Some(sale) = auction(&self.lists, rough_exit, is_doubled, most, monitor)? else {
            return Ok(None);
        };
        let mut doubled = is_doubled.then(|| steps.doubled(exit));
        let prices = sale.prices.iter().map(|&price| N::of_float(price, self.places)).collect();
        let mut search = Search::new(sale.order.len(), sale.order.iter().map(|_| 1), prices, None);
        let is_mended = match &mut doubled {
            Some(doubled) => search.mend(doubled, &sale.partners, &sale.order, most, monitor)?,
            None => search.mend(steps, &sale.partners, &sale.order, most, monitor)?,
        };
        if !is_mended {
            return Ok(None);
        }
        monitor.guess = Guess::Auction;
        // Each column of a doubled problem is there twice, and the mean of its two prices is right. Whole costs stay right if
        // that is rounded down.
        let price = |column: usize| match is_doubled {
            true => (search.prices[column] + search.value(rows + column)).halved(),
            false => search.prices[column],
        };
        Ok(self.found_by(&search, (0..columns).map(price), exit))
    }

    /// The search may have more rows and columns than the problem.
    fn found_by<N: Steps>(
        &self,
        search: &Search<N>,
        prices: impl Iterator<Item = N>,
        exit: Option<N>,
    ) -> Option<PlanCandidate> {
        let [rows, columns] = self.lists.shape();
        let (partners, paid): (Vec<u32>, Vec<N>) = (search.rows[..rows].iter())
            .map(|row| match (row.partner as usize) < columns {
                true => (row.partner, row.paid),
                false => (NONE, exit.unwrap_or(N::ZERO)),
            })
            .unzip();
        self.candidate(&partners, paid.into_iter(), prices)
    }

    /// `None` if the prices have run away.
    fn candidate<N: Steps>(
        &self,
        partners: &[u32],
        paid: impl Iterator<Item = N>,
        prices: impl Iterator<Item = N>,
    ) -> Option<PlanCandidate> {
        let paid: Vec<N::Whole> = paid.map(N::whole).collect::<Option<_>>()?;
        let prices: Vec<N::Whole> = prices.map(N::whole).collect::<Option<_>>()?;
        Some(N::candidate(self.seeking.matched(partners, &paid, &prices, self.places)))
    }

    /// Where all pairs cost the same, a largest matching is the cheapest. The columns that are fought over make an exit as good.
    fn at_one_cost<N: Steps>(
        &self,
        found: &Largest,
        cost: N,
        exit: Option<N>,
    ) -> Option<PlanCandidate> {
        let Some(exit) = exit.or(found.unmatched.is_empty().then_some(cost)) else {
            return Some(self.crowded(found));
        };
        let mut partners = vec![NONE; self.lists.shape()[0]];
        for (column, &row) in (0..).zip(&found.owners).filter(|(_, row)| **row != NONE) {
            partners[row as usize] = column;
        }
        let paid = partners.iter().map(|&column| if column == NONE { exit } else { cost });
        let prices = found.is_reached.iter().map(|&is| if is { cost - exit } else { N::ZERO });
        self.candidate(&partners, paid, prices)
    }

    /// Hall's set: the rows that alternating paths reach have too few columns.
    fn crowded(&self, Largest { owners, unmatched, is_reached }: &Largest) -> PlanCandidate {
        let mut is_crowded = vec![false; self.lists.shape()[0]];
        let rivals = owners.iter().zip(is_reached).filter_map(|(row, &is)| is.then_some(row));
        rivals.chain(unmatched).for_each(|&row| is_crowded[row as usize] = true);
        let (sides, sign) = match self.seeking.is_transposed {
            true => ([is_reached, &is_crowded], -1),
            false => ([&is_crowded, is_reached], 1),
        };
        let multipliers = sides.into_iter().flatten().map(|&is| sign * i64::from(is)).collect();
        PlanCandidate::Cut(Infeasible { multipliers, shortfall: unmatched.len().into() })
    }

    /// For costs that no machine integer holds. Often only those of one scale compete, and floats will do. Otherwise it goes on
    /// in `Long` numbers, if the costs `fit` those.
    fn in_floats(&self, fit: bool, monitor: &mut Monitor) -> Result<Option<PlanCandidate>, Error> {
        let (Job { seeking, lists, .. }, shape @ [rows, columns]) = (self, self.lists.shape());
        monitor.guess = Guess::AugmentingPaths;
        if seeking.exit.is_none() && seeking.rooms.is_empty() && !self.partial {
            let found = largest(lists, self.budget(HASTY_STEPS), monitor)?;
            if let Some(found) = found.filter(|found| !found.unmatched.is_empty()) {
                return Ok(Some(self.crowded(&found)));
            }
        }
        let mut search =
            Search::new(rows, seeking.room_of_each(), self.first_prices(), seeking.exit);
        let view = &mut lists.with_costs(Cow::Borrowed(&lists.costs[..]));
        let is_matched = search.match_all(view, self.first_budget(monitor), monitor)?;
        let rough = is_matched.then(|| search.into_rough());
        if let Some(rough) = &rough {
            let matrix = Matrix::sparse(&lists.costs, &lists.places, &lists.starts, shape)?;
            let found = made_exact(&Seeking { matrix, ..**seeking }, rough, monitor);
            if found.is_some() {
                return Ok(found);
            }
        } else if !self.may_auction && !self.partial {
            return Ok(None);
        }
        let bytes = LONG_BYTES_PER_PAIR * (lists.places.len() + rows + columns);
        if !fit || memory::ensure(bytes as u64, String::new).is_err() {
            return Ok(None);
        }
        match rough.filter(|_| seeking.fills_every_column()) {
            Some(rough) => self.mended(&rough, monitor),
            None => self.in_steps::<Long>(monitor),
        }
    }

    /// Floats have settled the dearest scales, so the searches that mend the others stay short.
    fn mended(&self, rough: &Rough, monitor: &mut Monitor) -> Result<Option<PlanCandidate>, Error> {
        let Rough { partners, prices, .. } = rough;
        let steps = &mut self.lists.in_steps::<Long>(self.places);
        let order = by_envy(&self.lists, prices, partners);
        let prices = prices.iter().map(|&price| Long::of_float(price, self.places)).collect();
        let mut search = Search::new(partners.len(), self.seeking.room_of_each(), prices, None);
        match search.mend(steps, partners, &order, self.budget(PATIENT_STEPS), monitor)? {
            true => Ok(self.found_by(&search, search.prices.iter().copied(), None)),
            false => self.in_steps::<Long>(monitor),
        }
    }
}
