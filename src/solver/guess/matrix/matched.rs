//! Exact potentials for a matching that was found in floats.
//!
//! A row's price follows from its partner's. Rounding may leave another of its pairs with a reduced cost just below
//! zero, and that pair's column then gets a lower price, as in Bellman and Ford's method. Only pairs that are nearly
//! tight can come to that.

use std::collections::VecDeque;
use std::ops::Range;

use dashu_int::IBig;
use multiversion::multiversion;

use super::augmenting::Matching;
use super::draft::{CountedPlan, exact_cost};
use crate::model::unit::{in_places, places_of};
use crate::model::{Matrix, Unit, binary};
use crate::solver::control::Monitor;

/// A price may have the error of this many roundings.
const NOISE: f64 = 256.0 * f64::EPSILON;

/// A row with more pairs that are nearly tight is read again each time, since ties could fill the memory.
const MOST_KEPT: usize = 16;

/// With more visits than this for each row, the simplex is the better way.
const MOST_VISITS: usize = 32;

/// The matrix has no more rows than columns. `None` if the matching seems not to be optimal.
pub fn plan(matrix: &Matrix, matching: &Matching, monitor: &mut Monitor) -> Option<CountedPlan> {
    let ([rows, columns], Matching { partners, prices, is_searched }) = (matrix.shape(), matching);
    let pairs: Vec<[usize; 2]> =
        partners.iter().enumerate().map(|(row, &column)| [row, column]).collect();
    let paid: Vec<f64> = pairs.iter().map(|&pair| matrix.float(pair)).collect();
    let floats = || paid.iter().chain(prices).copied();
    let size = floats()
        .try_fold(0.0_f64, |size, float| float.is_finite().then(|| size.max(float.abs())))?;

    // Where floats hold every sum of these, the search has hardly rounded anything.
    let places = floats().map(places_of).max().unwrap_or(0);
    let is_exact = binary::power_of_two(52 - places as i32).is_some_and(|most| size < most);
    let noise = if is_exact { 0.0 } else { NOISE * size };
    // A column that may stay unmatched has the price 0 and keeps it, so its rivals start as high as they could be.
    let start = |&price: &f64| if rows < columns { (price + noise).min(0.0) } else { price };
    let mut potentials = Vec::with_capacity(rows + columns);
    potentials.resize(rows, IBig::ZERO);
    potentials.extend(prices.iter().map(|price| in_places(start(price), places)));
    let mut plan =
        CountedPlan { pairs, flow: vec![IBig::ONE; rows], unit: Unit::ONE, potentials, places };

    // A row that no search went through has had no price rounded.
    let waiting: VecDeque<usize> = (0..rows).filter(|&row| is_searched[row] && !is_exact).collect();
    if !waiting.is_empty() {
        let tight = Tight {
            matrix,
            matching,
            noise,
            known: vec![None; rows],
            pairs: Vec::new(),
            kept: 0,
            buffer: Vec::new(),
        };
        lower_prices(&mut plan, tight, waiting, monitor)?;
    }
    for (row, &cost) in paid.iter().enumerate() {
        let cost = exact_cost(matrix, plan.pairs[row], cost, plan.places)?;
        plan.potentials[row] = &plan.potentials[rows + partners[row]] - cost;
    }
    Some(plan)
}

/// Only the columns' potentials are kept current.
fn lower_prices(
    plan: &mut CountedPlan,
    mut tight: Tight,
    mut waiting: VecDeque<usize>,
    monitor: &mut Monitor,
) -> Option<()> {
    let (matrix, [rows, columns]) = (tight.matrix, tight.matrix.shape());
    let (mut owners, mut is_waiting) = (vec![None; columns], vec![false; rows]);
    plan.pairs.iter().for_each(|&[row, column]| owners[column] = Some(row));
    waiting.iter().for_each(|&row| is_waiting[row] = true);
    for visit in 1..=MOST_VISITS * rows {
        let Some(row) = waiting.pop_front() else { return Some(()) };
        monitor.watch.poll_at(visit).ok()?;
        is_waiting[row] = false;
        let matched @ [_, partner] = plan.pairs[row];
        // Ties share one cost, and so one bound on their columns' potentials.
        let (paid, mut last_cost, mut most) = (matrix.float(matched), f64::NAN, IBig::ZERO);
        for &(column, cost) in tight.of(row, monitor) {
            if cost != last_cost {
                cost.is_finite().then_some(())?;
                plan.make_room_for(places_of(cost));
                let [own, other] = [(matched, paid), ([row, column], cost)]
                    .map(|(pair, cost)| exact_cost(matrix, pair, cost, plan.places));
                (last_cost, most) = (cost, other? - own? + &plan.potentials[rows + partner]);
            }
            if most < plan.potentials[rows + column] {
                plan.potentials[rows + column] = most.clone();
                let owner = owners[column]?;
                waiting.extend((!std::mem::replace(&mut is_waiting[owner], true)).then_some(owner));
            }
        }
    }
    None
}

/// Finds a row's unmatched pairs that are nearly tight, each as a column and a cost.
struct Tight<'a> {
    matrix: &'a Matrix<'a>,
    matching: &'a Matching,
    noise: f64,
    /// Per row, if its pairs are kept: where they are.
    known: Vec<Option<Range<usize>>>,
    /// So many are kept, and any others are those of the last row.
    pairs: Vec<(usize, f64)>,
    kept: usize,
    buffer: Vec<f64>,
}

impl Tight<'_> {
    fn of(&mut self, row: usize, monitor: &mut Monitor) -> &[(usize, f64)] {
        if let Some(range) = self.known[row].clone() {
            return &self.pairs[range];
        }
        let Matching { partners, prices, .. } = self.matching;
        let (costs, partner) = (self.matrix.row(row, &mut self.buffer), partners[row]);
        monitor.work.entries += costs.len() as u64;
        self.pairs.truncate(self.kept);
        let bar = costs[partner] - prices[partner] + 2.0 * self.noise;
        list_at_most(costs, prices, bar, partner, &mut self.pairs);
        let range = self.kept..self.pairs.len();
        if range.len() <= MOST_KEPT {
            (self.known[row], self.kept) = (Some(range.clone()), range.end);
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
        while found != 0 {
            let place = found.trailing_zeros() as usize;
            list.extend((start + place != partner).then_some((start + place, costs[place])));
            found &= found - 1;
        }
    }
}
