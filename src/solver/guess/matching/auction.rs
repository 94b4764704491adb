//! Bertsekas's auction with ε-scaling, for a square problem in which every row can be matched.
//!
//! A row with no column *bids* for its best one: it lowers that price until the value is ε above that of its second best,
//! and takes the column from its owner. A *phase* ends when all rows are matched, and the next has a finer ε.

use std::borrow::Cow;

use super::lists::{Lists, Rows};
use crate::cluster::NONE;
use crate::model::Error;
use crate::prefetch::prefetch;
use crate::solver::control::Monitor;

/// The first ε is this share of the spread of a typical row's costs. Each is so many times finer than the last, down to a
/// share of the typical gap between a row's two least.
const FIRST: f64 = 0.25;
const FINER: f64 = 6.0;
const LAST: f64 = 1e-4;

/// Steps between polls.
const BEAT: usize = 1 << 15;

/// A bid fetches the pairs of the row that is this far along.
const AHEAD: usize = 6;

/// What is typical is the median of about so many rows.
const SAMPLE: usize = 256;

/// Where costs reach so many times a typical gap, the auction sees none that is more than the second number of gaps above the
/// least of its row. Its prices need only be nearly right, and each further scale would cost it phases.
const WIDE: f64 = 1e5;
const MOST_GAPS: f64 = 1e3;

/// What an auction ends with.
pub struct Sale {
    /// Per column.
    pub prices: Vec<f64>,
    /// Per row.
    pub partners: Vec<u32>,
    /// The rows, [by envy](by_envy).
    pub order: Vec<u32>,
}

struct Auction<'a> {
    lists: &'a Lists<'a, f64>,
    /// Per column.
    prices: Vec<f64>,
    owners: Vec<u32>,
    /// Per row.
    partners: Vec<u32>,
    /// A row with one pair takes its second best to be this much worse.
    reach: f64,
    /// The pairs that were looked at.
    steps: usize,
}

/// A row's best column, its value, and the next least value.
#[derive(Clone, Copy)]
struct Choice {
    column: u32,
    least: f64,
    second: f64,
}

#[inline(always)]
fn choice(lists: &Lists<f64>, prices: &[f64], row: u32) -> Choice {
    let mut best = Choice { column: NONE, least: f64::INFINITY, second: f64::INFINITY };
    for (column, cost) in lists.listed(row).pairs() {
        let value = cost - prices[column as usize];
        let loser = if value < best.least { best.least } else { value };
        best.second = if loser < best.second { loser } else { best.second };
        best.column = std::hint::select_unpredictable(value < best.least, column, best.column);
        best.least = if value < best.least { value } else { best.least };
    }
    best
}

/// From a row's least cost to its next greater one, and to its greatest.
fn typical_differences(lists: &Lists<f64>) -> [f64; 2] {
    let (rows, mut found) = (lists.shape()[0], [Vec::new(), Vec::new()]);
    for row in (0..rows as u32).step_by((rows / SAMPLE) | 1) {
        let costs = lists.listed(row).costs.iter().copied();
        let least = costs.clone().fold(f64::INFINITY, f64::min);
        let rises = costs.map(|cost| cost - least).filter(|&rise| rise > 0.0);
        found[0].extend(rises.clone().reduce(f64::min));
        found[1].extend(rises.reduce(f64::max));
    }
    found.map(|mut rises: Vec<f64>| {
        rises.sort_unstable_by(f64::total_cmp);
        rises.get(rises.len() / 2).copied().unwrap_or(1.0)
    })
}

/// The costs, with none more than `most` above the least of its row.
fn capped(lists: &Lists<f64>, most: f64) -> Vec<f64> {
    let mut capped = Vec::with_capacity(lists.costs.len());
    for row in 0..lists.shape()[0] as u32 {
        let costs = lists.listed(row).costs.iter().copied();
        let ceiling = most + costs.clone().fold(f64::INFINITY, f64::min);
        capped.extend(costs.map(|cost| cost.min(ceiling)));
    }
    capped
}

/// It is of the [doubled](Lists::doubled) problem if that is asked for. `None` if it would look at more than `budget` pairs.
pub fn auction(
    given: &Lists<f64>,
    mut exit: Option<f64>,
    is_doubled: bool,
    budget: usize,
    monitor: &mut Monitor,
) -> Result<Option<Sale>, Error> {
    let [gap, mut spread] = typical_differences(given);
    let least = given.costs.iter().copied().fold(f64::INFINITY, f64::min);
    let greatest = given.costs.iter().copied().chain(exit).fold(least, f64::max);
    let mut costs = Cow::Borrowed(&given.costs[..]);
    if greatest - least > WIDE * gap {
        let most = MOST_GAPS * gap;
        costs = capped(given, most).into();
        (spread, exit) = (spread.min(most), exit.map(|exit| exit.min(least + 2.0 * most)));
    }
    let single = given.with_costs(costs);
    let lists = &if is_doubled { single.doubled(exit) } else { single };

    let (count, reach) = (lists.shape()[0], spread.max(exit.map_or(0.0, |exit| exit - least)));
    let (prices, owners, partners) = (vec![0.0; count], vec![NONE; count], vec![NONE; count]);
    let mut auction = Auction { lists, prices, owners, partners, reach, steps: 0 };
    let (mut epsilon, mut is_sold) = (FIRST * reach, true);
    // Floats could not tell a finer one from nothing.
    let last = (LAST * gap).max(epsilon * 1e-13);
    while is_sold && epsilon > last {
        is_sold = auction.phase(epsilon, budget, monitor)?;
        epsilon /= FINER;
    }
    monitor.work.guess_steps += auction.steps as u64;
    let order =
        (is_sold && auction.steps > 0).then(|| by_envy(lists, &auction.prices, &auction.partners));
    Ok(order.map(|order| Sale { prices: auction.prices, partners: auction.partners, order }))
}

impl Auction<'_> {
    fn phase(&mut self, epsilon: f64, budget: usize, monitor: &mut Monitor) -> Result<bool, Error> {
        let lists = self.lists;
        self.owners.fill(NONE);
        let mut waiting: Vec<u32> = (0..self.partners.len() as u32).collect();
        let mut next_poll = 0;
        while !waiting.is_empty() {
            if self.steps >= next_poll {
                monitor.watch.poll()?;
                next_poll = self.steps + BEAT;
            }
            if self.steps > budget {
                return Ok(false);
            }
            let mut outbid = 0;
            for at in 0..waiting.len() {
                if let Some(&coming) = waiting.get(at + AHEAD) {
                    let start = lists.starts[coming as usize];
                    prefetch(lists.places.as_ptr().wrapping_add(start));
                    [0, 8]
                        .into_iter()
                        .for_each(|pair| prefetch(lists.costs.as_ptr().wrapping_add(start + pair)));
                }
                let row = waiting[at];
                self.steps += lists.listed(row).columns.len();
                let Choice { column, least, second } = choice(lists, &self.prices, row);
                let Some(price) = self.prices.get_mut(column as usize) else { return Ok(false) };
                *price -=
                    epsilon + if second < f64::INFINITY { second - least } else { self.reach };
                let owner = std::mem::replace(&mut self.owners[column as usize], row);
                prefetch(lists.starts.as_ptr().wrapping_add(owner as usize));
                waiting[outbid] = owner;
                outbid += usize::from(owner != NONE);
            }
            waiting.truncate(outbid);
        }
        (0..).zip(&self.owners).for_each(|(column, &row)| self.partners[row as usize] = column);
        Ok(true)
    }
}

/// The rows, each before the owner of the column that it likes best, as far as that can be. The `partners` fill every column.
pub fn by_envy(lists: &Lists<f64>, prices: &[f64], partners: &[u32]) -> Vec<u32> {
    let (rows, mut owners) = (0..partners.len() as u32, vec![NONE; partners.len()]);
    rows.clone().zip(partners).for_each(|(row, &column)| owners[column as usize] = row);
    let envied =
        |row| owners.get(choice(lists, prices, row).column as usize).copied().unwrap_or(row);
    let envied: Vec<u32> = rows.clone().map(envied).collect();
    // Each chain of envy is listed from its far end, and all of that is then turned round.
    let (mut is_listed, mut order) = (vec![false; envied.len()], Vec::with_capacity(envied.len()));
    for mut row in rows {
        let start = order.len();
        while !std::mem::replace(&mut is_listed[row as usize], true) {
            order.push(row);
            row = envied[row as usize];
        }
        order[start..].reverse();
    }
    order.reverse();
    order
}
