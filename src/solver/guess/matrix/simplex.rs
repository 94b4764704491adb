//! The guess by pivots: rounds in floats, then exact ones, until the proof names no more pairs.

use dashu_int::IBig;

use super::candidate::Candidate;
use super::equal_points::EqualPoints;
use super::exact_rounds::ExactRounds;
use super::masses::Masses;
use super::nearest::InTrees;
use super::restricted::Restricted;
use super::view::{DUMMY, Finder, View};
use super::{coarse, merged, minima};
use crate::model::unit::in_places;
use crate::model::{Error, Matrix, Unit};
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
                plan(&self.exact, &self.masses, self.equal.as_ref(), monitor).map(Some)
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

/// The basis in terms of the matrix, with any dummy at the potential 0.
fn plan<N: Price>(
    exact: &ExactRounds<N>,
    masses: &Masses,
    equal: Option<&EqualPoints>,
    monitor: &mut Monitor,
) -> Result<CountedPlan, Error> {
    let ExactRounds { restricted, potentials: seen, places } = exact;
    let (view, [rows, columns]) = (&restricted.view, restricted.view.matrix.shape());
    let used = restricted.basic.iter().filter(|(_, count)| *count != N::ZERO);
    let used = used.map(|(pair, count)| ([pair.row, pair.column], convert::<N, IBig>(count)));
    let (pairs, flow) = match equal {
        Some(equal) => {
            equal.shared_out(used).into_iter().filter(|(pair, _)| !pair.contains(&DUMMY)).unzip()
        }
        None => used.filter_map(|(pair, count)| Some((view.in_matrix(pair)?, count))).unzip(),
    };

    let lines = || view.rows.iter().chain(&view.columns);
    let level =
        lines().position(|&line| line == DUMMY).map_or(IBig::ZERO, |dummy| seen[dummy].clone());
    let mut potentials = vec![None; rows + columns];
    for (index, (&line, potential)) in
        lines().zip(seen).enumerate().filter(|(_, (line, _))| **line != DUMMY)
    {
        potentials[if index < view.rows.len() { line } else { rows + line }] =
            Some(potential - &level);
    }
    equal.iter().for_each(|equal| equal.spread(&mut potentials));
    let potentials = with_massless_lines(view.matrix, potentials, *places, monitor)?;
    Ok(CountedPlan { pairs, flow, unit: masses.unit.clone(), potentials, places: *places })
}

/// A row or column with no mass gets the greatest price that the others surely allow.
fn with_massless_lines(
    matrix: Matrix,
    known: Vec<Option<IBig>>,
    places: usize,
    monitor: &mut Monitor,
) -> Result<Vec<IBig>, Error> {
    if !known.contains(&None) {
        return Ok(known.into_iter().flatten().collect());
    }
    let (view, rows, unit) = (&View::whole(matrix), matrix.shape()[0], Unit::ONE.finer(places));
    let price = |(node, potential): (usize, &Option<IBig>)| {
        potential.as_ref().map_or(UNKNOWN, |potential| {
            unit.nearest(potential) * if node < rows { -1.0 } else { 1.0 }
        })
    };
    let mut of_rows: Vec<f64> = known.iter().enumerate().map(price).collect();
    let prices = Prices { columns: of_rows.split_off(rows), rows: of_rows };
    let mut allowed = minima::tightened(view, &prices, monitor)?;
    if allowed.rows.contains(&UNKNOWN) {
        allowed = minima::tightened(view, &allowed.or(0.0), monitor)?;
    }
    let Prices { rows: of_rows, columns } = allowed.or(0.0);
    let greatest = |prices: &[f64]| {
        prices
            .iter()
            .filter(|price| price.is_finite())
            .fold(0.0, |most: f64, price| most.max(price.abs()))
    };
    let size = greatest(&prices.rows).max(greatest(&prices.columns));
    let safe = |price: f64| {
        let noise = 8.0 * f64::EPSILON * size + 8.0 * f64::EPSILON * price.abs();
        // Small whole numbers have not been rounded.
        in_places(
            if places == 0 && noise < 1.0 { price } else { (price - noise).max(f64::MIN) },
            places,
        )
    };
    let allowed =
        of_rows.into_iter().map(|price| -safe(price)).chain(columns.into_iter().map(safe));
    Ok(known.into_iter().zip(allowed).map(|(known, allowed)| known.unwrap_or(allowed)).collect())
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
