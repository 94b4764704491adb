//! The guess for a matrix: a whole plan, with exact potentials. The matrix is only ever read a row at a
//! time, and all else takes O(rows + columns) memory.
//!
//! An assignment tries the `matching` guess first. A `small` transport is solved on all of its pairs. Otherwise `coarse` levels give
//! first prices, and the `simplex` runs on a `restricted` problem: the few pairs that `pricing` picks for each node,
//! round after round. Last come `exact_rounds`, which take in the `doubts` of the proof.
//!
//! Of points, `equal_points` count as one. In few dimensions the coarse levels are `merged` points, and `nearest` does the pricing.

mod bands;
mod candidate;
mod coarse;
mod doubts;
mod equal_points;
mod exact_rounds;
mod floors;
mod masses;
mod merged;
mod minima;
mod nearest;
mod plan;
mod pricing;
mod restricted;
mod simplex;
mod small;
mod small_start;
mod small_tree;
mod stale;
mod view;

use dashu_int::IBig;

use super::matching::{self, Rough, Seeking};
use super::proposal::{CountedPlan, Draft, PlanCandidate};
use crate::model::{Error, Int, Matrix, Unit};
use crate::solver::arithmetic::Counts;
use crate::solver::control::{Guess, Monitor};
use crate::solver::select;
use masses::Masses;
use plan::in_matrix;
use simplex::Rounds;
use small::SmallPlan;
use view::View;

pub use doubts::Doubts;
pub use masses::Wanted;
pub use stale::without_stale_parts;

/// Proposes one plan after another, each of which mends the last.
pub struct PlanGuess<'a> {
    matrix: Matrix<'a>,
    wanted: Wanted<'a>,
    stage: Stage<'a>,
}

enum Stage<'a> {
    /// With the draft to start from, if there is one.
    New(Option<Draft>),
    Matched(Seeking<'a>, Rough),
    /// A sparse matrix has had its one guess, or a small one its first.
    Spent,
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
    ) -> Result<Option<PlanCandidate>, Error> {
        let matching = self.as_matching(monitor)?;
        if matching.is_some() || self.matrix.is_sparse() {
            return Ok(matching);
        }
        let (transposes, stored_rows) =
            (self.matrix.is_by_columns(), self.matrix.as_stored().shape()[0]);
        let as_posed =
            |plan: CountedPlan| PlanCandidate::Plan(plan.transposed_if(transposes, stored_rows));
        if !matches!(self.stage, Stage::Pivoting(_)) {
            if let Stage::New(_) = self.stage {
                monitor.guess = Guess::CheapestPairs;
            }
            let masses = Masses::of(self.wanted, self.matrix.shape()).transposed_if(transposes);
            if let Some(plan) = self.on_all_pairs(&masses, monitor)? {
                return Ok(Some(as_posed(plan)));
            }
            self.begin_to_pivot(masses, monitor)?;
            doubted.clear();
        }
        let Stage::Pivoting(rounds) = &mut self.stage else { return Ok(None) };
        doubted.iter_mut().filter(|_| transposes).for_each(|pair| pair.reverse());
        Ok(rounds.next_plan(&doubted, monitor)?.map(as_posed))
    }

    /// Where it has got to.
    pub fn draft(&self) -> Option<Draft> {
        match &self.stage {
            Stage::New(warm) => warm.clone(),
            Stage::Matched(seeking, rough) => Some(seeking.draft(rough)),
            Stage::Spent => None,
            Stage::Pivoting(rounds) => {
                let mut draft = rounds.draft();
                draft.transpose_if(self.matrix.is_by_columns());
                Some(draft)
            }
        }
    }

    /// A matching, if that is what is wanted, and is quick to find.
    fn as_matching(&mut self, monitor: &mut Monitor) -> Result<Option<PlanCandidate>, Error> {
        let Stage::New(warm) = &self.stage else { return Ok(None) };
        if !select::tries_augmenting_paths(&self.matrix, monitor.options) {
            return Ok(None);
        }
        let Some(unit) = matched_amount(self.matrix.shape(), self.wanted) else { return Ok(None) };
        let (capacities, partial) = match self.wanted {
            Wanted::Assignment { capacities, partial } => (capacities, partial),
            _ => (&[][..], false),
        };
        let seeking = Seeking::new(self.matrix, capacities);
        if self.matrix.is_sparse() {
            self.stage = Stage::Spent;
            return matching::on_sparse(&seeking, partial, monitor);
        }
        let Some(rough) = matching::in_floats(&seeking, warm.as_ref(), monitor)? else {
            return Ok(None);
        };
        let found = matching::made_exact(&seeking, &rough, monitor);
        self.stage = Stage::Matched(seeking, rough);
        if let Wanted::Assignment { .. } = self.wanted {
            return Ok(found);
        }
        Ok(match found.map(PlanCandidate::in_general) {
            Some(PlanCandidate::Plan(plan)) => {
                Some(PlanCandidate::Plan(CountedPlan { unit, ..plan }))
            }
            _ => None,
        })
    }

    /// In terms of the matrix as it is stored, as the `masses` are.
    fn on_all_pairs(
        &mut self,
        masses: &Masses,
        monitor: &mut Monitor,
    ) -> Result<Option<CountedPlan>, Error> {
        let shape = masses.lines.each_ref().map(Vec::len);
        let Stage::New(warm) = &self.stage else { return Ok(None) };
        if !select::pivots_on_all_pairs(shape, monitor) {
            return Ok(None);
        }
        let mut warm = warm.clone();
        warm.iter_mut().for_each(|draft| draft.transpose_if(self.matrix.is_by_columns()));
        let view = &View::by_rows(self.matrix.as_stored(), masses.lines.clone());
        let Some(SmallPlan { used, potentials, places }) =
            small::on_all_pairs(view, masses, warm.as_ref(), monitor)
        else {
            return Ok(None);
        };
        self.stage = Stage::Spent;
        in_matrix(view, used.into_iter(), (&potentials, places), masses, None, monitor).map(Some)
    }

    fn begin_to_pivot(&mut self, masses: Masses, monitor: &mut Monitor) -> Result<(), Error> {
        let (stored, transposes) = (self.matrix.as_stored(), self.matrix.is_by_columns());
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
        Wanted::Assignment { .. } => return Some(Unit::ONE),
        Wanted::Transport(masses) => masses,
        Wanted::Part(_) => return None,
    };
    let first = counts.first().filter(|first| rows == columns && **first > IBig::ZERO)?;
    let (supplies, demands, demand) = (&counts[..rows], &counts[rows..], -first);
    let is_even =
        supplies.iter().all(|mass| mass == first) && demands.iter().all(|mass| *mass == demand);
    is_even.then(|| Unit { above: first * &unit.above, below: unit.below.clone() })
}
