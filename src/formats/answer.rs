//! A solution, with whatever else has been asked of it.

use std::borrow::Cow;

use super::document::Document;
use super::explain::as_decimal;
use crate::analysis::{Diagnosis, Path, Sensitivity};
use crate::calls::options_after;
use crate::model::{ArcId, Error, Number, Outcome, Question, Real, Values};
use crate::prove::Solution;
use crate::solver::Options;

/// An objective with more characters than this is given in the summary as a float.
const LONG_OBJECTIVE: usize = 60;

/// A solution of a document's problem, to be written with its sensitivity, its paths or its shortages.
///
/// ```
/// use clusterflow::Options;
/// use clusterflow::formats::{self, Answer, Report};
///
/// let mut document = formats::read_problem("from,to,cost,capacity\nA,B,1,5\nA,B,4,\n".as_bytes())?;
/// document.read_supplies("node,supply\nA,5\nB,-5\n".as_bytes())?;
/// let solution = document.problem()?.solve(&Options::new())?;
/// let (mut answer, mut table) = (Answer::new(&document, &solution), Vec::new());
/// answer.add_sensitivity(&Options::new())?;
/// answer.write_table(&mut table, Report::Nodes)?;
/// assert!(table.starts_with(b"node,supply,shipped,price,price_up,price_down\n"));
/// assert!(table.ends_with(b",4,1\n"), "a unit more at B costs 4, and a unit less saves 1");
/// # Ok::<(), clusterflow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Answer<'a> {
    /// The problem.
    pub document: &'a Document,
    /// Its solution.
    pub solution: &'a Solution,
    /// As the file measures it.
    pub(super) sensitivity: Option<Sensitivity>,
    pub(super) paths: Option<Vec<Path>>,
    diagnosis: Option<Diagnosis>,
}

impl<'a> Answer<'a> {
    /// The solution alone.
    pub fn new(document: &'a Document, solution: &'a Solution) -> Answer<'a> {
        Answer { document, solution, sensitivity: None, paths: None, diagnosis: None }
    }

    /// Adds the [sensitivity](crate::Problem::sensitivity), if there is an optimum.
    ///
    /// # Errors
    /// As for that. The answer is then as it was.
    pub fn add_sensitivity(&mut self, options: &Options) -> Result<(), Error> {
        if let Outcome::Optimal(_) = self.solution.outcome {
            let found = self.document.problem()?.sensitivity(self.solution, options)?;
            self.sensitivity = Some(self.document.sensitivity_out(found));
        }
        Ok(())
    }

    /// Adds the [paths](crate::Problem::paths) of the flow as it is written, if there is an optimum.
    ///
    /// # Errors
    /// As for those. The answer is then as it was.
    pub fn add_paths(&mut self, options: &Options) -> Result<(), Error> {
        if let Outcome::Optimal(best) = &self.solution.outcome {
            let flow = self.document.without_opposites(&best.flow);
            let options = options_after(options, self.solution);
            self.paths = Some(self.document.problem()?.paths_of(&flow, &options)?);
        }
        Ok(())
    }

    /// Adds the [diagnosis](crate::Problem::diagnose), if the problem is infeasible. The summary then gives that, in place
    /// of the one cut that proves it.
    ///
    /// # Errors
    /// As for that. The answer is then as it was.
    pub fn add_diagnosis(&mut self, options: &Options) -> Result<(), Error> {
        if let Outcome::Infeasible(_) = self.solution.outcome {
            self.diagnosis = Some(self.document.problem()?.diagnose(options)?);
        }
        Ok(())
    }

    /// The [summary of the solution](Document::summary), what has been added to it, and the objective.
    pub fn summary(&self) -> Vec<String> {
        let mut lines = self.remarks();
        if let Some(objective) = self.solution.outcome.objective() {
            match objective.to_string() {
                long if long.len() > LONG_OBJECTIVE && objective.to_f64().is_normal() => {
                    lines.push(format!("objective: about {:?}", objective.to_f64()));
                }
                exact => lines.extend(
                    [format!("objective: {exact}")].into_iter().chain(as_decimal(objective)),
                ),
            }
        }
        lines
    }

    /// As [`Document::explain`], with any diagnosis.
    pub fn explain(&self) -> Vec<String> {
        let (Some(diagnosis), Outcome::Infeasible(cut)) = (&self.diagnosis, &self.solution.outcome)
        else {
            return self.document.explain(self.solution);
        };
        let rounding = self.document.if_it_is_rounding(cut);
        self.document.describe(diagnosis).into_iter().chain(rounding).collect()
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let unique = self.sensitivity.as_ref().map(|values| match values.unique {
            true => "unique: yes, no other plan is as good".to_owned(),
            false => "unique: no, another plan is just as good".to_owned(),
        });
        let lines = self.document.of_the_solve(self.solution).into_iter();
        lines.chain(self.explain()).chain(unique).collect()
    }
}

impl Document {
    /// A sensitivity as the file measures costs and capacities, as [`flows_out`](Self::flows_out) does for flows.
    /// That of a [partial transport](Self::partial_transportation) has only the rows, the columns and the pairs.
    pub fn sensitivity_out(&self, mut values: Sensitivity) -> Sensitivity {
        if self.is_calvin() {
            let convert =
                |(arc, value): (usize, &mut Number)| *value = value.over(self.network.gain(arc));
            values.capacity_value.iter_mut().enumerate().for_each(convert);
            for ends in [&mut values.cost_min, &mut values.cost_max] {
                let limited = ends.iter_mut().enumerate();
                limited.filter_map(|(arc, end)| Some((arc, end.as_mut()?))).for_each(convert);
            }
        }
        self.leave_ends_out_of_sensitivity(&mut values);
        values
    }

    /// The flows that a table shows.
    pub(super) fn flows_to_show<'a>(&self, flow: &'a Values<ArcId>) -> Cow<'a, Values<ArcId>> {
        if self.is_calvin() { self.flows_out(flow) } else { self.without_opposites(flow) }
    }

    /// A maximum flow may go both ways over one row, and then only the difference is of interest.
    fn without_opposites<'a>(&self, flow: &'a Values<ArcId>) -> Cow<'a, Values<ArcId>> {
        let is_max_flow = matches!(self.question, Question::MaxFlow { .. });
        let is_whole = flow.len() == self.network.arc_count();
        if !is_max_flow || !is_whole || !self.is_table() || self.network.has_gains() {
            return Cow::Borrowed(flow);
        }
        let mut flow = flow.to_vec();
        for (arc, pair) in self.network.ends.windows(2).enumerate() {
            if pair[0] == [pair[1][1], pair[1][0]] {
                let both = flow[arc].clone().min(flow[arc + 1].clone());
                (flow[arc], flow[arc + 1]) = (&flow[arc] - &both, &flow[arc + 1] - &both);
            }
        }
        Cow::Owned(flow.into_iter().collect())
    }

    /// Whether its arcs can have capacities.
    pub(super) fn has_capacities(&self) -> bool {
        matches!(self.question, Question::Flow(..) | Question::MaxFlow { .. }) && !self.is_matrix()
    }
}
