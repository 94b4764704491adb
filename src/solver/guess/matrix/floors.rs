//! Pricing by rough products, which spares the rows that cannot have changed.
//!
//! A pass leaves each row's few best pairs, and a *floor* under the values of all its others. While the columns' prices have
//! risen by less than that floor is above the row's price, only those few can be below the bar. The last rounds move prices very
//! little, and so read hardly any row.

use super::candidate::Candidate;
use super::pricing::{PICKS, picks};
use super::view::{Finder, View};
use crate::model::Error;
use crate::solver::control::Monitor;
use crate::solver::guess::proposal::Prices;

/// What the last whole pass has left.
#[derive(Default)]
pub struct Floors {
    of_columns: Vec<f64>,
    /// Per row: no pair that it did not pick has a lesser cost less its column's price.
    floors: Vec<f64>,
    picked: Vec<Candidate>,
}

impl Floors {
    /// As `pricing::picks`, to which it leaves any view with exact costs.
    pub fn picks(
        &mut self,
        view: &View,
        prices: &Prices,
        bar: f64,
        round: usize,
        monitor: &mut Monitor,
    ) -> Result<Vec<Candidate>, Error> {
        let Finder::Products(_) = view.finder else {
            return picks(view, prices, bar, round, monitor);
        };
        let [rows, columns] = view.shape();
        let rise = prices
            .columns
            .iter()
            .zip(&self.of_columns)
            .map(|(now, then)| now - then)
            .fold(f64::MIN, f64::max);
        let is_spared = |row: usize| {
            self.floors.get(row).is_some_and(|floor| floor - rise - prices.rows[row] >= bar)
        };
        let open: Vec<usize> = (0..rows).filter(|&row| !is_spared(row)).collect();

        // Rough costs cannot tell which pairs are just below the bar, so each row that is read picks.
        let mut picked = Vec::new();
        if 3 * open.len() > 2 * rows {
            *self = Floors::after(picks(view, prices, f64::INFINITY, round, monitor)?, prices);
        } else if !open.is_empty() {
            let part = view.part([&open, &(0..columns).collect::<Vec<_>>()]);
            let of_rows = open.iter().map(|&row| prices.rows[row]).collect();
            let its_prices = &Prices { rows: of_rows, columns: prices.columns.clone() };
            picked = picks(&part, its_prices, f64::INFINITY, round, monitor)?;
            picked.iter_mut().for_each(|pair| pair.row = open[pair.row as usize] as u32);
        }
        picked.extend(&self.picked);
        let mut is_wanting = vec![false; rows];
        for pair in picked.iter().filter(|pair| pair.reduced_cost(prices) < bar) {
            is_wanting[pair.row as usize] = true;
        }
        picked.retain(|pair| is_wanting[pair.row as usize]);
        Ok(picked)
    }

    fn after(mut picked: Vec<Candidate>, prices: &Prices) -> Floors {
        let value = |pair: &Candidate| pair.cost - prices.columns[pair.column as usize];
        picked.sort_unstable_by_key(|pair| (pair.row, pair.column));
        picked.dedup_by_key(|pair| (pair.row, pair.column));
        let mut floors = vec![f64::INFINITY; prices.rows.len()];
        for own in
            picked.chunk_by_mut(|one, other| one.row == other.row).filter(|own| own.len() >= PICKS)
        {
            let (_, last, _) = own.select_nth_unstable_by(PICKS - 1, |one, other| {
                value(one).total_cmp(&value(other))
            });
            floors[last.row as usize] = value(last);
        }
        Floors { of_columns: prices.columns.clone(), floors, picked }
    }
}
