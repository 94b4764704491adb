//! The guess for a matrix: a whole plan, with exact potentials. The matrix is only ever read a row at a
//! time, and all else takes O(rows + columns) memory.
//!
//! An assignment tries `augmenting` paths first, whose prices `matched` makes exact. Otherwise `coarse` levels give
//! first prices, and the `simplex` runs on a `restricted` problem: the few pairs that `pricing` picks for each node,
//! round after round. Last come `exact_rounds`, which take in the `doubts` of the proof.

mod augmenting;
mod coarse;
mod doubts;
mod draft;
mod exact_rounds;
mod lanes;
mod masses;
mod matched;
mod minima;
mod pricing;
mod restricted;
mod simplex;
mod view;

use dashu_int::IBig;

use crate::model::{Error, Int, Matrix, Unit};
use crate::solver::arithmetic::Counts;
use crate::solver::control::{Guess, Monitor};
use augmenting::{Matching, augmenting_paths};
use masses::Masses;
use simplex::Rounds;
use view::View;

pub use doubts::Doubts;
pub use draft::{CountedPlan, Draft, PlanCandidate, Prices};
pub use masses::Wanted;

/// Proposes one plan after another, each of which mends the last.
pub struct PlanGuess<'a> {
    matrix: Matrix<'a>,
    wanted: Wanted<'a>,
    stage: Stage<'a>,
}

enum Stage<'a> {
    /// With the draft to start from, if there is one.
    New(Option<Draft>),
    Matched(Matching),
    /// They see the matrix as it is stored.
    Pivoting(Box<dyn Rounds + 'a>),
}

impl<'a> PlanGuess<'a> {
    pub fn new(matrix: Matrix<'a>, wanted: Wanted<'a>, warm: Option<Draft>) -> PlanGuess<'a> {
        PlanGuess { matrix, wanted, stage: Stage::New(warm) }
    }

    /// The next plan, which takes in the pairs that the proof has `doubted`; `None` if no better one is found.
    pub fn next_plan(
        &mut self,
        mut doubted: Vec<[usize; 2]>,
        monitor: &mut Monitor,
    ) -> Result<Option<CountedPlan>, Error> {
        if let Some(plan) = self.by_augmenting_paths(monitor)? {
            return Ok(Some(plan));
        }
        if !matches!(self.stage, Stage::Pivoting(_)) {
            self.begin_to_pivot(monitor)?;
            doubted.clear();
        }
        let (Stage::Pivoting(rounds), transposes) = (&mut self.stage, self.matrix.is_by_columns())
        else {
            return Ok(None);
        };
        doubted.iter_mut().filter(|_| transposes).for_each(|pair| pair.reverse());
        let stored_rows = self.matrix.as_stored().shape()[0];
        Ok(rounds
            .next_plan(&doubted, monitor)?
            .map(|plan| plan.transposed_if(transposes, stored_rows)))
    }

    /// Where it has got to.
    pub fn draft(&self) -> Option<Draft> {
        let (mut draft, transposes) = match &self.stage {
            Stage::New(warm) => return warm.clone(),
            Stage::Matched(matching) => {
                let (matrix, transposes) = self.with_fewer_rows();
                (matching.draft(&matrix), transposes)
            }
            Stage::Pivoting(rounds) => (rounds.draft(), self.matrix.is_by_columns()),
        };
        draft.transpose_if(transposes);
        Some(draft)
    }

    /// The matrix or its transpose, and whether it is that.
    fn with_fewer_rows(&self) -> (Matrix<'a>, bool) {
        let [rows, columns] = self.matrix.shape();
        let transposes = if rows == columns { self.matrix.is_by_columns() } else { rows > columns };
        (if transposes { self.matrix.transposed() } else { self.matrix }, transposes)
    }

    /// A matching of the smaller side, if that is quick to find and seems optimal.
    fn by_augmenting_paths(&mut self, monitor: &mut Monitor) -> Result<Option<CountedPlan>, Error> {
        let Stage::New(warm) = &self.stage else { return Ok(None) };
        let Some(unit) = matched_amount(self.matrix.shape(), self.wanted) else { return Ok(None) };
        let (matrix, transposes) = &self.with_fewer_rows();
        let [rows, columns] = matrix.shape();
        let prices = match warm {
            // A column that may stay unmatched must start at 0.
            _ if rows != columns => vec![0.0; columns],
            Some(Draft { prices, .. }) if *transposes => prices.rows.clone(),
            Some(Draft { prices, .. }) => prices.columns.clone(),
            None => augmenting::first_prices(matrix),
        };
        let Some(mut matching) = augmenting_paths(matrix, prices, monitor)? else {
            return Ok(None);
        };
        // An earlier solve's searches have rounded its prices.
        if warm.is_some() && rows == columns {
            matching.is_searched.fill(true);
        }
        let plan = matched::plan(matrix, &matching, monitor);
        (self.stage, monitor.guess) = (Stage::Matched(matching), Guess::AugmentingPaths);
        Ok(plan.map(|plan| CountedPlan { unit, ..plan.transposed_if(*transposes, rows) }))
    }

    fn begin_to_pivot(&mut self, monitor: &mut Monitor) -> Result<(), Error> {
        if let Stage::New(_) = self.stage {
            monitor.guess = Guess::CheapestPairs;
        }
        let (stored, transposes) = (self.matrix.as_stored(), self.matrix.is_by_columns());
        let masses = Masses::of(self.wanted, self.matrix.shape()).transposed_if(transposes);
        // A residual capacity is at most six times the total, and two are added at most.
        let begin = match masses.total().bits() + 5 {
            _ if masses.total().is_zero() => return Ok(()),
            ..64 => simplex::begin::<i64>,
            64..128 => simplex::begin::<i128>,
            128.. => simplex::begin::<IBig>,
        };
        let mut warm = self.draft();
        warm.iter_mut().for_each(|draft| draft.transpose_if(transposes));
        self.stage = Stage::Pivoting(begin(stored, masses, warm.as_ref(), monitor)?);
        Ok(())
    }
}

/// The pairs that an exact solve should begin with: those of the draft, and the picks under its prices.
pub fn promising_pairs(
    matrix: &Matrix,
    mut draft: Draft,
    monitor: &mut Monitor,
) -> Result<Vec<[usize; 2]>, Error> {
    let (view, transposes) = (&View::whole(matrix.as_stored()), matrix.is_by_columns());
    draft.transpose_if(transposes);
    let prices = minima::from_columns(view, draft.prices.columns.clone(), monitor)?;
    let picked = pricing::picks(view, &prices, f64::INFINITY, 0, monitor)?;
    draft.pairs.extend(picked.iter().map(|pair| [pair.row as usize, pair.column as usize]));
    draft.transpose_if(transposes);
    Ok(draft.pairs)
}

/// What each pair carries, if some optimum is a matching.
fn matched_amount([rows, columns]: [usize; 2], wanted: Wanted) -> Option<Unit> {
    let Counts { counts, unit } = match wanted {
        Wanted::Assignment(rooms) => {
            return rooms.iter().all(|&room| room == 1).then_some(Unit::ONE);
        }
        Wanted::Transport(masses) => masses,
        Wanted::Part(_) => return None,
    };
    let first = counts.first().filter(|first| rows == columns && **first > IBig::ZERO)?;
    let (supplies, demands, demand) = (&counts[..rows], &counts[rows..], -first);
    let is_even =
        supplies.iter().all(|mass| mass == first) && demands.iter().all(|mass| *mass == demand);
    is_even.then(|| Unit { above: first * &unit.above, below: unit.below.clone() })
}
