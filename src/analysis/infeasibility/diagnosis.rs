//! All that is said of an infeasible problem.

use super::limits::Limits;
use super::mending::{Change, least_change};
use super::shortages::{Shortage, shortages};
use crate::model::{Error, Posed, Question};
use crate::reduce::Reductions;
use crate::solver::Watch;

/// Why a problem is infeasible, from [`Problem::diagnose`](crate::Problem::diagnose). Both lists are empty if it is not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Each part of the network that falls short by itself, the greatest first.
    pub shortages: Vec<Shortage>,
    /// Changes that together make it feasible, and have the least sum that any such do. An assignment has none.
    pub changes: Vec<Change>,
}

pub fn diagnose(
    problem: Posed,
    reductions: &Reductions,
    watch: &Watch,
) -> Result<Diagnosis, Error> {
    // A maximum flow and shortest paths are always feasible.
    if !matches!(problem.question, Question::Flow(..) | Question::Assignment { .. }) {
        return Ok(Diagnosis::default());
    }
    let limits = Limits::of(problem, reductions.as_flow(problem))?;
    let shortages = shortages(&limits, watch)?;
    let can_be_mended = matches!(problem.question, Question::Flow(..)) && !shortages.is_empty();
    let changes = if can_be_mended { least_change(&limits, watch)? } else { Vec::new() };
    Ok(Diagnosis { shortages, changes })
}
