//! A verdict on anyone's answer, with how far its objective is from the optimum even where it is refused.

use std::io::Read;
use std::path::Path;

use super::data_frame::DataFrame;
use super::solution::judge_file;
use super::table::{Marks, Page};
use super::{Document, arc_list};
use crate::calls::Problem;
use crate::check::{Claim, Verdict};
use crate::model::{Error, Number};
use crate::solver::{Options, Stage, Watch};

/// What [`Document::judge`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// Whether the claim holds, and if not, why.
    pub verdict: Verdict,
    /// That of the flow, if one is claimed to be optimal. The flow need not be feasible.
    pub objective: Option<Number>,
    /// How far that is from the optimum, if there is one.
    pub gap: Option<Number>,
    /// That of the problem itself: `optimal`, `infeasible` or `unbounded`.
    pub status: &'static str,
    /// The problem's own, if it has one. Of an accepted flow it is the objective.
    pub optimum: Option<Number>,
}

impl Document {
    /// Judges a claim as [`Problem::check_with_tolerance`] does. If it is refused, this solves the problem to
    /// find the optimum and the gap.
    ///
    /// ```
    /// use clusterflow::{Columns, check::Claim, formats::Document};
    ///
    /// let document = Document::indexed(Columns::new([7, -7], [0, 0], [1, 1], [2, 3]).build()?);
    /// let found = document.judge(&Claim::flow([5, 2]).with_objective(16), 0.0)?;
    /// assert!(!found.verdict.is_accepted());
    /// assert_eq!(found.gap, Some(2.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for that.
    pub fn judge(&self, claim: &Claim, tolerance: f64) -> Result<Judgement, Error> {
        let problem = self.problem()?;
        let with_ends = self.with_ends(claim);
        let claim = with_ends.as_ref().unwrap_or(claim);
        let verdict = problem.check_with_tolerance(claim, tolerance)?;
        Judgement::of(&problem, claim, verdict, tolerance)
    }

    /// The same for a file, as [`check_solution`](super::check_solution) reads it.
    ///
    /// # Errors
    /// As for that, and if the tolerance is out of range.
    pub fn judge_file(&self, input: impl Read, tolerance: f64) -> Result<Judgement, Error> {
        let problem = self.problem()?;
        let (claim, verdict) = judge_file(input, self, &problem, tolerance)?;
        Judgement::of(&problem, &claim, verdict, tolerance)
    }

    /// The same for a [data frame](super::Request::data_frames) with a `flow` column. Messages call it `name`.
    ///
    /// # Errors
    /// As for that, and if the problem is no table.
    pub fn judge_data_frame(
        &self,
        name: &str,
        input: impl Read,
        tolerance: f64,
    ) -> Result<Judgement, Error> {
        let Some(arcs) = self.table() else {
            bail!("a table of flows can answer only a problem that is a table");
        };
        let options = Options::new();
        let watch = Watch::start(&options, Stage::Reading);
        let frame = DataFrame::read(Path::new(name), input, &watch)?;
        let source = frame.source.clone();
        let lines = frame.into_lines(&watch);
        let page = Page { lines, marks: &Marks::default(), source: source.clone() };
        match arc_list::read_flows(page, self, arcs).map_err(|error| source.blame(error))? {
            Claim::Unusable(cause) => self.judge(&Claim::Unusable(source.locate(cause)), tolerance),
            claim => self.judge(&claim, tolerance),
        }
    }
}

impl Judgement {
    fn of(
        problem: &Problem,
        claim: &Claim,
        verdict: Verdict,
        tolerance: f64,
    ) -> Result<Judgement, Error> {
        let objective = match claim {
            Claim::Optimal { flow, .. } => problem.judge().objective_of(flow, tolerance > 0.0),
            _ => None,
        };
        let (status, optimum, gap) = match &verdict {
            Verdict::Optimal { objective, gap, .. } => {
                ("optimal", Some(objective.clone()), Some(gap.clone()))
            }
            Verdict::Infeasible => ("infeasible", None, None),
            Verdict::Unbounded => ("unbounded", None, None),
            Verdict::Refused(_) => {
                let ours = problem.solve(&Options::new().tolerance(tolerance))?.outcome;
                let both = objective.as_ref().zip(ours.objective());
                let gap = both.map(|(theirs, optimum)| (theirs - optimum).abs());
                (ours.status(), ours.objective().cloned(), gap)
            }
        };
        Ok(Judgement { verdict, objective, gap, status, optimum })
    }
}
