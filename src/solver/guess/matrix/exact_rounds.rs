//! The last rounds of the restricted simplex, with exact potentials.
//!
//! Floats have left reduced costs that are negative by no more than their rounding. Those are worked out exactly, and
//! scaled to integers as in any round, so each round gains some thirty bits.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::candidate::Candidate;
use super::restricted::Restricted;
use super::view::{DUMMY, View};
use crate::cluster::Rooted;
use crate::model::Error;
use crate::model::unit::{in_places, places_of};
use crate::solver::block::Price;
use crate::solver::control::Monitor;
use crate::solver::guess::proposal::Prices;

/// A pair whose reduced cost in floats is this share of its prices is left for the proof to look at.
const CLEAR: f64 = 1e-9;

/// The greatest saving keeps this many bits on its way to a float.
const BITS: usize = 60;

/// Floats span under 2,100 bits.
const MOST_ROUNDS: usize = 100;

pub struct ExactRounds<'a, N> {
    pub restricted: Restricted<'a, N>,
    /// Per node of the view, in units of 2^−`places`.
    pub potentials: Vec<IBig>,
    pub places: usize,
}

impl<'a, N: Price> ExactRounds<'a, N> {
    pub fn new(restricted: Restricted<'a, N>) -> ExactRounds<'a, N> {
        ExactRounds { restricted, potentials: Vec::new(), places: 0 }
    }

    /// Takes over from the rounds in floats, whose basis ships all mass and seems optimal.
    pub fn begin(&mut self) {
        let restricted = &mut self.restricted;
        let Restricted { nonbasic, prices, view, .. } = restricted;
        nonbasic.retain(|pair| {
            let size =
                prices.rows[pair.row as usize].abs() + prices.columns[pair.column as usize].abs();
            pair.reduced_cost(prices) <= CLEAR * size
        });
        // The proof knows nothing of a dummy, and so would name none of its pairs.
        let [rows, columns] = view.shape();
        let of_row = (0..columns)
            .filter(|_| view.rows.last() == Some(&DUMMY))
            .map(|column| [rows - 1, column]);
        let of_column =
            (0..rows).filter(|_| view.columns.last() == Some(&DUMMY)).map(|row| [row, columns - 1]);
        let of_dummies = of_row.chain(of_column).map(|pair| Candidate::of(view, pair));
        nonbasic.extend(of_dummies.filter(|pair| pair.cost.is_finite()));

        let (view, prices) = (&restricted.view, &restricted.prices);
        let pairs = restricted.basic.iter().map(|(pair, _)| pair).chain(&restricted.nonbasic);
        let places = pairs.map(|pair| places_of(pair.given_cost(view))).max().unwrap_or(0);
        let mut potentials: Vec<IBig> =
            prices.potentials().map(|potential| in_places(potential, places)).collect();
        for (potential, base) in
            potentials.iter_mut().zip(view.base.iter().flat_map(Prices::potentials))
        {
            *potential += in_places(base, places);
        }
        (self.potentials, self.places) = (potentials, places);
    }

    /// Pivots until no pair at hand, and none of the `new` ones, has a negative reduced cost. Returns whether any had;
    /// `None` if it gave up.
    pub fn solve(
        &mut self,
        mut new: Vec<Candidate>,
        monitor: &mut Monitor,
    ) -> Result<Option<bool>, Error> {
        if let Some(finer) = new
            .iter()
            .map(|pair| places_of(pair.given_cost(&self.restricted.view)))
            .max()
            .and_then(|places| places.checked_sub(self.places))
        {
            self.potentials.iter_mut().for_each(|potential| *potential <<= finer);
            self.places += finer;
        }
        for round in 0..MOST_ROUNDS {
            monitor.watch.poll()?;
            let Some(()) = self.follow_basis() else { break };
            let (pairs, basic) = self.restricted.gather(std::mem::take(&mut new));
            let reduced: Option<Vec<IBig>> =
                pairs[basic..].iter().map(|pair| self.reduced_cost(pair)).collect();
            let Some(reduced) = reduced else { break };
            let Some(saving) = reduced.iter().min().filter(|least| **least < IBig::ZERO) else {
                self.restricted.nonbasic = pairs[basic..].to_vec();
                return Ok(Some(round > 0));
            };
            let dropped = saving.bit_len().saturating_sub(BITS);
            let rough = |reduced: &IBig| (reduced >> dropped).to_f64().value();
            let all = std::iter::repeat_n(0.0, basic).chain(reduced.iter().map(rough)).collect();
            // No path saves as much as an artificial arc then costs, so no mass is stranded.
            let reach = -rough(saving) * self.potentials.len() as f64;
            if !self.restricted.pivot_on(pairs, basic, all, reach, monitor)?
                || self.restricted.is_stranded()
            {
                break;
            }
        }
        Ok(None)
    }

    fn cost(&self, pair: &Candidate) -> Option<IBig> {
        let view @ View { matrix, rows, columns, .. } = &self.restricted.view;
        matrix.cost_on_grid(
            [rows[pair.row as usize], columns[pair.column as usize]],
            pair.given_cost(view),
            self.places,
        )
    }

    fn ends(&self, pair: &Candidate) -> [u32; 2] {
        [pair.row, self.restricted.view.rows.len() as u32 + pair.column]
    }

    fn reduced_cost(&self, pair: &Candidate) -> Option<IBig> {
        let [from, to] = self.ends(pair).map(|node| &self.potentials[node as usize]);
        Some(self.cost(pair)? + from - to)
    }

    /// Makes the basic pairs tight. The top of each tree keeps its potential.
    fn follow_basis(&mut self) -> Option<()> {
        let Restricted { basic, tops, .. } = &self.restricted;
        let ends: Vec<[u32; 2]> = basic.iter().map(|(pair, _)| self.ends(pair)).collect();
        let forest = Rooted::new(self.potentials.len(), &ends, 0..ends.len(), tops.iter().copied());
        for (node, up) in forest.descending() {
            let (cost, above) =
                (self.cost(&basic[up.edge()].0)?, &self.potentials[up.head(&ends) as usize]);
            self.potentials[node] = if up.is_backward() { above + cost } else { above - cost };
        }
        Some(())
    }
}
