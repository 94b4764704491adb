//! Exact prices for a matching that was found in floats.
//!
//! A row's value follows from its partner's price. Rounding may leave another of its pairs with a value just below
//! that, and that pair's column then gets a lower price, as in Bellman and Ford's method. Only pairs that are nearly
//! tight can come to that.

use std::collections::VecDeque;
use std::ops::Range;

use dashu_int::IBig;
use multiversion::multiversion;

use super::seeking::{Rough, Seeking};
use crate::cluster::NONE;
use crate::model::binary;
use crate::model::unit::{Grid, places_of};
use crate::solver::control::Monitor;
use crate::solver::guess::proposal::{Matched, PlanCandidate};

/// A price may have the error of this many roundings.
const NOISE: f64 = 256.0 * f64::EPSILON;

/// A row with more pairs that are nearly tight is read again each time, since ties could fill the memory.
const MOST_KEPT: usize = 16;

/// With more visits than this for each row, another method is the better way. Big integers get a quarter of that.
const MOST_VISITS: usize = 32;

/// A sum of a few numbers of so many bits for each row fits in 128.
const MACHINE_BITS: i32 = 90;

enum Failure {
    NotCheapest,
    /// The numbers are too long for a machine integer.
    TooLong,
}

/// `None` if the matching seems not to be the cheapest.
pub fn made_exact(
    seeking: &Seeking,
    rough: &Rough,
    monitor: &mut Monitor,
) -> Option<PlanCandidate> {
    let used = Extent::default().with(&rough.paid)?.with(&rough.prices)?;
    // The way back from a ceiling takes that off the potentials.
    let ceiling = seeking.exit.or(Some(seeking.matrix.ceiling()).filter(|most| most.is_finite()));
    let all = used.with(ceiling.as_slice())?;
    match in_width::<i128>(seeking, rough, [used, all], monitor) {
        Ok(matched) => Some(PlanCandidate::Matching(matched)),
        Err(Failure::TooLong) => {
            let matched = in_width::<IBig>(seeking, rough, [used, all], monitor).ok()?;
            Some(PlanCandidate::Plan(matched.into()))
        }
        Err(Failure::NotCheapest) => None,
    }
}

/// The greatest magnitude of some floats, and the most places.
#[derive(Clone, Copy, Default)]
struct Extent {
    size: f64,
    places: usize,
}

impl Extent {
    /// `None` if one is not finite.
    fn with(self, floats: &[f64]) -> Option<Extent> {
        let Extent { mut size, mut places } = self;
        for &float in floats.iter().filter(|&&float| float != 0.0) {
            float.is_finite().then_some(())?;
            size = if float.abs() > size { float.abs() } else { size };
            places = places.max(places_of(float));
        }
        Some(Extent { size, places })
    }
}

/// The matching has `used` some numbers, and the grid must hold `all`.
fn in_width<N: Grid>(
    seeking: &Seeking,
    rough: &Rough,
    [used, all]: [Extent; 2],
    monitor: &mut Monitor,
) -> Result<Matched<N>, Failure> {
    let Extent { size, places } = all;
    let mut exact = Exact::<N> { seeking, rough, size, places: 0, prices: Vec::new() };
    exact.make_room_for(places)?;
    // Where floats hold every sum of these, the search has hardly rounded anything.
    let is_exact =
        binary::power_of_two(52 - used.places as i32).is_some_and(|most| used.size < most);
    let noise = if is_exact { 0.0 } else { NOISE * used.size };
    // A column that may keep some room has the price 0 and keeps it, so its rivals start as high as they could be.
    let lift = if seeking.fills_every_column() { 0.0 } else { noise };
    exact.prices = vec![N::ZERO; rough.prices.len()];
    for (exact, &price) in
        exact.prices.iter_mut().zip(&rough.prices).filter(|&(_, &price)| price != 0.0)
    {
        *exact = N::of_float(if lift > 0.0 { (price + lift).min(0.0) } else { price }, places);
    }
    // A row that no search went through has had no price rounded.
    if !is_exact && rough.is_searched.contains(&true) {
        exact.lower_prices(noise, monitor)?;
    }
    let mut paid = Vec::with_capacity(rough.paid.len());
    for row in 0..rough.paid.len() {
        paid.push(exact.paid(row)?);
    }
    Ok(seeking.matched(&rough.partners, &paid, &exact.prices, exact.places))
}

struct Exact<'a, N> {
    seeking: &'a Seeking<'a>,
    rough: &'a Rough,
    size: f64,
    /// Per column, in steps of 2^−`places`.
    prices: Vec<N>,
    places: usize,
}

impl<N: Grid> Exact<'_, N> {
    #[inline]
    fn make_room_for(&mut self, places: usize) -> Result<(), Failure> {
        if places > self.places || self.prices.is_empty() {
            let fits = binary::power_of_two(MACHINE_BITS - places as i32)
                .is_some_and(|most| self.size < most);
            if N::IS_MACHINE && !(fits && places < i128::BITS as usize - 1) {
                return Err(Failure::TooLong);
            }
            let more = (places - self.places) as u32;
            self.prices.iter_mut().for_each(|price| *price = price.shifted_up(more));
            self.places = places;
        }
        Ok(())
    }

    /// A pair's cost, given the float that the matrix has for it.
    #[inline(always)]
    fn cost(&self, pair: [usize; 2], float: f64) -> Result<N, Failure> {
        self.seeking.matrix.cost_on_grid(pair, float, self.places).ok_or(Failure::NotCheapest)
    }

    #[inline(always)]
    fn paid(&self, row: usize) -> Result<N, Failure> {
        match (self.rough.partners[row], self.rough.paid[row]) {
            (NONE, exit) => Ok(N::of_float(exit, self.places)),
            (partner, paid) => self.cost([row, partner as usize], paid),
        }
    }

    fn lower_prices(&mut self, noise: f64, monitor: &mut Monitor) -> Result<(), Failure> {
        let (Rough { partners, is_searched, .. }, rows) = (self.rough, self.rough.partners.len());
        let mut tight = Tight::new(self.seeking, self.rough, noise);
        let unread = |&is_waiting| Row { next_owner: NONE, is_waiting, known: None };
        let (mut owners, mut all): (_, Vec<Row>) =
            (vec![NONE; self.prices.len()], is_searched.iter().map(unread).collect());
        for (row, &column) in partners.iter().enumerate().filter(|&(_, &column)| column != NONE) {
            all[row].next_owner = std::mem::replace(&mut owners[column as usize], row as u32);
        }
        let mut waiting = VecDeque::with_capacity(rows);
        (0..rows).filter(|&row| is_searched[row]).for_each(|row| waiting.push_back(row));
        let most_visits = if N::IS_MACHINE { MOST_VISITS } else { MOST_VISITS / 4 };
        for visit in 1..=most_visits * rows {
            let Some(row) = waiting.pop_front() else { return Ok(()) };
            monitor.watch.poll_at(visit).map_err(|_| Failure::NotCheapest)?;
            all[row].is_waiting = false;
            // Ties share one cost, and so one bound on their columns' prices.
            let (mut last_cost, mut most) = (f64::NAN, N::ZERO);
            for &(column, cost) in tight.of(row, &mut all[row].known, monitor) {
                if cost != last_cost {
                    // A pair that is nearly tight costs no more than a value and a price.
                    (cost.abs() <= 4.0 * self.size).then_some(()).ok_or(Failure::NotCheapest)?;
                    self.make_room_for(places_of(cost))?;
                    let price = self.prices.get(partners[row] as usize).unwrap_or(&N::ZERO).clone();
                    (last_cost, most) = (
                        cost,
                        self.cost([row, column], cost)?.minus(&self.paid(row)?).plus(&price),
                    );
                }
                if most < self.prices[column] {
                    self.prices[column] = most.clone();
                    let mut owner = owners[column];
                    (owner != NONE || self.seeking.rooms.get(column) == Some(&0))
                        .then_some(())
                        .ok_or(Failure::NotCheapest)?;
                    while let Some(other) = all.get_mut(owner as usize) {
                        if !std::mem::replace(&mut other.is_waiting, true) {
                            waiting.push_back(owner as usize);
                        }
                        owner = other.next_owner;
                    }
                }
            }
        }
        Err(Failure::NotCheapest)
    }
}

struct Row {
    /// The next row of the same column.
    next_owner: u32,
    is_waiting: bool,
    /// If its tight pairs are kept: where they are.
    known: Option<Range<usize>>,
}

/// Finds a row's unmatched pairs that are nearly tight, each as a column and a cost.
struct Tight<'a> {
    seeking: &'a Seeking<'a>,
    rough: &'a Rough,
    noise: f64,
    /// So many are kept, and any others are those of the last row.
    pairs: Vec<(usize, f64)>,
    kept: usize,
    buffer: Vec<f64>,
}

impl<'a> Tight<'a> {
    fn new(seeking: &'a Seeking, rough: &'a Rough, noise: f64) -> Tight<'a> {
        Tight {
            seeking,
            rough,
            noise,
            pairs: Vec::with_capacity(rough.paid.len()),
            kept: 0,
            buffer: Vec::new(),
        }
    }

    fn of(
        &mut self,
        row: usize,
        known: &mut Option<Range<usize>>,
        monitor: &mut Monitor,
    ) -> &[(usize, f64)] {
        if let Some(range) = known.clone() {
            return &self.pairs[range];
        }
        let (Rough { partners, paid, prices, .. }, matrix) = (self.rough, &self.seeking.matrix);
        let (costs, partner) = (matrix.row(row, &mut self.buffer), partners[row] as usize);
        monitor.work.entries += costs.len() as u64;
        self.pairs.truncate(self.kept);
        let bar = paid[row] - prices.get(partner).unwrap_or(&0.0) + 2.0 * self.noise;
        match matrix.places(row) {
            Some(columns) => {
                let pairs =
                    columns.iter().map(|&column| column as usize).zip(costs.iter().copied());
                self.pairs.extend(
                    pairs.filter(|&(column, cost)| {
                        column != partner && cost - prices[column] <= bar
                    }),
                );
            }
            None => list_at_most(costs, prices, bar, partner, &mut self.pairs),
        }
        let range = self.kept..self.pairs.len();
        if range.len() <= MOST_KEPT {
            (*known, self.kept) = (Some(range.clone()), range.end);
        }
        &self.pairs[range]
    }
}

/// Lists the columns, but for `partner`, whose cost less price is at most `bar`.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn list_at_most(
    costs: &[f64],
    prices: &[f64],
    bar: f64,
    partner: usize,
    list: &mut Vec<(usize, f64)>,
) {
    const CHUNK: usize = u32::BITS as usize;
    for (start, (costs, prices)) in
        (0..).step_by(CHUNK).zip(costs.chunks(CHUNK).zip(prices.chunks(CHUNK)))
    {
        let places = costs.iter().zip(prices).enumerate();
        let mut found = places
            .fold(0, |bits, (place, (cost, price))| bits | u32::from(cost - price <= bar) << place);
        found &=
            !1_u32.unbounded_shl(u32::try_from(partner.wrapping_sub(start)).unwrap_or(u32::MAX));
        while found != 0 {
            let place = found.trailing_zeros() as usize;
            list.push((start + place, costs[place]));
            found &= found - 1;
        }
    }
}
