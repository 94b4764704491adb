//! The pass that picks a few pairs of low reduced cost for each row and each column.

use multiversion::multiversion;

use super::candidate::Candidate;
use super::nearest::InTrees;
use super::view::{Finder, View};
use crate::hash::hashed;
use crate::model::Error;
use crate::solver::control::Monitor;
use crate::solver::guess::lanes::{LANES, first_at_most, least_lane, lesser, minima};
use crate::solver::guess::proposal::Prices;

/// How many pairs a row or a column picks.
pub const PICKS: usize = 8;

/// Where many nodes are alike, all pick the same partners. So a row also takes this many of its pairs below
/// the bar, wherever they are.
const STRAYS: usize = 2;

/// The picks of each row and column that has a reduced cost below `bar`. Some are listed twice. Ties fall
/// differently in each `round`.
pub fn picks(
    view: &View,
    prices: &Prices,
    bar: f64,
    round: usize,
    monitor: &mut Monitor,
) -> Result<Vec<Candidate>, Error> {
    if let Some(trees) = InTrees::of(view) {
        return trees.picks(prices, bar, round, monitor);
    }
    let [rows, columns] = view.shape();
    let start = || Band {
        picked: Vec::new(),
        least: vec![f64::INFINITY; PICKS * columns],
        reduced: vec![0.0; columns],
        places: Vec::new(),
    };
    let visit = |band: &mut Band, row: usize, costs: &[f64]| {
        let key = (STRAYS + 2) * (round * rows + row);
        price_row(band, &Row { index: row as u32, costs, prices, bar, key });
    };
    let mut bands = view.pass(monitor, start, visit)?.into_iter();
    let mut all = bands.next().unwrap_or_else(start);
    bands.for_each(|band| all.absorb(band));

    for column in 0..columns {
        let classes = (column..all.least.len()).step_by(columns);
        if classes.clone().any(|class| all.least[class] < bar) {
            for class in classes.filter(|&class| all.least[class] < f64::INFINITY) {
                let row = (all.least[class].to_bits() & row_bits(rows)) as u32;
                let cost = view.cost(row as usize, column);
                all.picked.push(Candidate { row, column: column as u32, cost });
            }
        }
    }
    if let Finder::Products(_) = view.finder {
        all.picked
            .iter_mut()
            .for_each(|pair| pair.cost = view.cost(pair.row as usize, pair.column as usize));
    }
    Ok(all.picked)
}

/// What some rows have picked. Columns cannot sort their pairs without branches. So the rows are scattered
/// over `PICKS` classes, and a column picks its best pair in each.
struct Band {
    picked: Vec<Candidate>,
    /// Per class, and then per column: the least reduced cost, with its row in place of its last bits.
    least: Vec<f64>,
    /// Scratch for a row: its reduced costs, and the columns that it may pick.
    reduced: Vec<f64>,
    places: Vec<usize>,
}

impl Band {
    fn absorb(&mut self, later: Band) {
        self.picked.extend(later.picked);
        self.least
            .iter_mut()
            .zip(later.least)
            .for_each(|(least, other)| *least = lesser(*least, other));
    }
}

/// The last bits of a float, enough for any of this many rows.
fn row_bits(rows: usize) -> u64 {
    rows.next_power_of_two() as u64 - 1
}

struct Row<'a> {
    index: u32,
    costs: &'a [f64],
    prices: &'a Prices,
    bar: f64,
    /// The first of its own keys to scatter by.
    key: usize,
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn price_row(band: &mut Band, row: &Row) {
    let Band { picked, least, reduced, places } = band;
    let (columns, price) = (reduced.len(), row.prices.rows[row.index as usize]);
    let (class, index) = (hashed(row.key, PICKS), u64::from(row.index));
    let value_bits = !row_bits(row.prices.rows.len());
    let places_of_class = reduced.iter_mut().zip(&mut least[class * columns..]);
    for ((reduced, least), (cost, other)) in
        places_of_class.zip(row.costs.iter().zip(&row.prices.columns))
    {
        // Adding zero turns −0 into 0. With a row's bits, infinity becomes NaN, which is passed over.
        *reduced = cost - other - price + 0.0;
        *least = lesser(*least, f64::from_bits(reduced.to_bits() & value_bits | index));
    }

    let minima = minima(reduced);
    if least_lane(minima) >= row.bar {
        return;
    }
    choose_least(reduced, minima, hashed(row.key + 1, columns), places);
    for stray in 0..STRAYS {
        let start = hashed(row.key + 2 + stray, columns);
        places.extend(first_at_most(reduced, start, row.bar.next_down()));
    }
    picked.extend(places.iter().map(|&place| Candidate {
        row: row.index,
        column: place as u32,
        cost: row.costs[place],
    }));
}

/// The places of the `PICKS` least finite floats. Ties go to those that come first from `start` on, round
/// the end.
#[inline(always)]
fn choose_least(floats: &[f64], mut minima: [f64; LANES], start: usize, places: &mut Vec<usize>) {
    // At least `PICKS` floats are within this bar, and seldom many more.
    let mut bar = minima.select_nth_unstable_by(PICKS - 1, f64::total_cmp).1.min(f64::MAX);
    let keep_least = |places: &mut Vec<usize>| {
        let order = |&a: &usize, &b: &usize| floats[a].total_cmp(&floats[b]);
        let last = *places.select_nth_unstable_by(PICKS - 1, order).1;
        places.truncate(PICKS);
        floats[last]
    };
    places.clear();
    for (mut next, end) in [(start, floats.len()), (0, start)] {
        while let Some(place) = first_at_most(&floats[..end], next, bar) {
            places.push(place);
            next = place + 1;
            if places.len() == 3 * PICKS {
                bar = keep_least(places).next_down();
            }
        }
    }
    if places.len() > PICKS {
        keep_least(places);
    }
}
