//! The guess by pivots: rounds in floats, then exact ones, until the proof names no more pairs.

use dashu_int::IBig;

use super::candidate::Candidate;
use super::equal_points::EqualPoints;
use super::exact_rounds::ExactRounds;
use super::masses::Masses;
use super::nearest::InTrees;
use super::plan::in_matrix;
use super::restricted::Restricted;
use super::view::{DUMMY, Finder, View};
use super::{coarse, merged, minima};
use crate::model::{Error, Matrix};
use crate::solver::block::{Price, convert};
use crate::solver::control::Monitor;
use crate::solver::guess::proposal::{CountedPlan, Draft, Prices, UNKNOWN};

/// After this many rounds the guess is given up, since rounding can keep it from ending.
const MOST_ROUNDS: usize = 100;

/// A [`Simplex`], in whichever integers hold its masses.
pub trait Rounds {
    /// The next plan, which takes in the pairs that the proof has `doubted`; `None` if no better one is found.
    fn next_plan(
        &mut self,
        doubted: &[[usize; 2]],
        monitor: &mut Monitor,
    ) -> Result<Option<CountedPlan>, Error>;

    fn draft(&self) -> Draft;
}

struct Simplex<'a, N> {
    exact: ExactRounds<'a, N>,
    masses: Masses,
    equal: Option<EqualPoints>,
    /// Since the last rounds in floats.
    plans: usize,
    is_in_finer_floats: bool,
}

/// The matrix is stored by rows.
pub fn begin<'a, N: Price + 'a>(
    matrix: Matrix<'a>,
    mut masses: Masses,
    warm: Option<&Draft>,
    monitor: &mut Monitor,
) -> Result<Box<dyn Rounds + 'a>, Error> {
    let equal = matrix.points().and_then(|points| EqualPoints::merge(points, &mut masses));
    let (mut view, mut promising) = (View::new(matrix, masses.lines.clone()), Vec::new());
    let mut start = warm.map(|draft| within(&view, draft, equal.as_ref(), monitor)).transpose()?;
    if InTrees::of(&view).is_some() {
        let shares = &masses.shares();
        let cold;
        (cold, promising) = monitor
            .on_the_side(|aside| merged::first_prices_and_pairs(&mut view, shares, aside))?;
        // Points that have moved far are better off with no warm start, and so are those whose prices need a base.
        let is_better = |(warm, _): &(Prices, _)| {
            view.base.is_none() && warm.lower_bound(shares) >= cold.lower_bound(shares)
        };
        start = start.filter(is_better).or(Some((cold, Vec::new())));
    }
    let (prices, pairs) = match start {
        Some(start) => start,
        None => (
            monitor.on_the_side(|aside| coarse::first_prices(&view, &masses.shares(), aside))?,
            Vec::new(),
        ),
    };
    let mut restricted = Restricted::<N>::new(view, counts(&masses), prices, pairs);
    restricted.nonbasic = promising;
    let exact = ExactRounds::new(restricted);
    Ok(Box::new(Simplex { exact, masses, equal, plans: 0, is_in_finer_floats: false }))
}

fn counts<N: Price>(masses: &Masses) -> [Vec<N>; 2] {
    masses.counts.each_ref().map(|side| side.iter().map(convert).collect())
}

impl<N: Price> Rounds for Simplex<'_, N> {
    fn next_plan(
        &mut self,
        doubted: &[[usize; 2]],
        monitor: &mut Monitor,
    ) -> Result<Option<CountedPlan>, Error> {
        let view = &self.exact.restricted.view;
        let first = |&pair| self.equal.as_ref().map_or(pair, |equal| equal.first(pair));
        let seen = doubted.iter().filter_map(|pair| view.place_of(first(pair)));
        let mut new: Vec<Candidate> = seen.map(|pair| Candidate::of(view, pair)).collect();
        // Most pairs are listed twice, so the proof then doubts more pairs than there are nodes.
        if !self.is_in_finer_floats && new.len() > 2 * self.exact.potentials.len() {
            self.go_on_in_finer_floats(monitor)?;
            new.clear();
        }
        if self.plans == 0 {
            if !self.exact.restricted.solve(MOST_ROUNDS, monitor)? {
                return Ok(None);
            }
            self.exact.begin();
        }
        self.plans += 1;
        match self.exact.solve(new, monitor)? {
            Some(has_changed) if (has_changed || self.plans == 1) && self.plans <= MOST_ROUNDS => {
                let ExactRounds { restricted, potentials, places } = &self.exact;
                let used = restricted.basic.iter().filter(|(_, count)| *count != N::ZERO);
                let used =
                    used.map(|(pair, count)| ([pair.row, pair.column], convert::<N, IBig>(count)));
                let (view, equal) = (&restricted.view, self.equal.as_ref());
                in_matrix(view, used, (potentials, *places), &self.masses, equal, monitor).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn draft(&self) -> Draft {
        let Restricted { view, basic, prices, .. } = &self.exact.restricted;
        let pairs = basic.iter().filter_map(|(pair, _)| view.in_matrix([pair.row, pair.column]));
        let prices = spread(view, &view.with_base(prices.clone())).or(0.0);
        Draft { pairs: pairs.collect(), prices }
    }
}

impl<N: Price> Simplex<'_, N> {
    /// What is left to decide lies beyond the digits of the prices, and is a problem of its own.
    fn go_on_in_finer_floats(&mut self, monitor: &mut Monitor) -> Result<(), Error> {
        let Restricted { view, basic, prices, .. } = &self.exact.restricted;
        // So many pairs then tie that no tree would spare any.
        let mut view = View { finder: Finder::Rows, ..view.clone() };
        view.take_into_base(0, &mut prices.rows.clone());
        view.take_into_base(1, &mut prices.columns.clone());
        let prices = minima::from_columns(&view, vec![0.0; view.columns.len()], monitor)?;
        let pairs = basic.iter().map(|(pair, _)| [pair.row as usize, pair.column as usize]);
        let restricted = Restricted::new(view, counts(&self.masses), prices, pairs);
        (self.exact, self.plans, self.is_in_finer_floats) = (ExactRounds::new(restricted), 0, true);
        Ok(())
    }
}

/// The prices and pairs of a warm start, in terms of a view.
fn within(
    view: &View,
    warm: &Draft,
    equal: Option<&EqualPoints>,
    monitor: &mut Monitor,
) -> Result<(Prices, Vec<[usize; 2]>), Error> {
    let price = |&column: &usize| warm.prices.columns.get(column).copied().unwrap_or(0.0);
    let prices = minima::from_columns(view, view.columns.iter().map(price).collect(), monitor)?;
    let first = |&pair| equal.map_or(pair, |equal| equal.first(pair));
    Ok((prices, warm.pairs.iter().filter_map(|pair| view.place_of(first(pair))).collect()))
}

/// The prices of a view, in terms of its matrix.
fn spread(view: &View, prices: &Prices) -> Prices {
    let [rows, columns] = view.matrix.shape();
    let side = |count: usize, lines: &[usize], prices: &[f64]| {
        let mut all = vec![UNKNOWN; count];
        let real = lines.iter().zip(prices).filter(|(line, _)| **line != DUMMY);
        real.for_each(|(&line, &price)| all[line] = price);
        all
    };
    Prices {
        rows: side(rows, &view.rows, &prices.rows),
        columns: side(columns, &view.columns, &prices.columns),
    }
}
