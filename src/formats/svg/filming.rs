//! Solves a small problem with every pivot checked, and keeps each basis.

use super::canvas::refuse_if_larger;
use crate::formats::Document;
use crate::model::Error;
use crate::prove::Solution;
use crate::solver::film::{Film, Still};
use crate::solver::{Options, Rule, Run};

/// `Auto` stands for `Dantzig`, which has clusters to show.
pub fn rule_to_show(options: &Options) -> Rule {
    if options.rule == Rule::Auto { Rule::Dantzig } else { options.rule }
}

/// There is at least one still.
pub fn filmed(document: &Document, options: &Options) -> Result<(Solution, Vec<Still>), Error> {
    refuse_if_larger(document, 30, 60)?;
    let options = options.clone().rule(rule_to_show(options));
    let (options, film) =
        (options.reference(false).check_invariants(true).tolerance(0.0), Film::default());
    let run = &mut Run { film: Some(film.clone()), ..Run::start(&options) };
    let (solution, stills) = (document.problem()?.solve_in(run)?, film.take());
    ensure!(
        !stills.is_empty(),
        "the problem is {} before any basis is built",
        solution.outcome.status()
    );
    Ok((solution, stills))
}
