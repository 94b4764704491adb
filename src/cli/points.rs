//! `solve --points`: from two tables of points to the plan between them.

use std::path::Path;
use std::time::Instant;

use clusterflow::Options;
use clusterflow::formats::{Answer, PointTables};

use crate::arguments::Solve;
use crate::delivery::{deliver, stand_in};
use crate::failure::{Exit, Failure, tell};
use crate::form::Form;
use crate::input::{open, read};
use crate::output::{Output, keep_apart};
use crate::solve::{keep_files_apart, reports, until};
use crate::supervisor::{self, CtrlC, phase, writing};

pub fn solve(arguments: &Solve, targets: &Path) -> Result<Exit, Failure> {
    let Solve { input, rule, pivoting, tolerance, time_limit, between, .. } = arguments;
    let form = &Form::of_answer(arguments)?;
    let reports = reports(arguments, form)?;
    keep_files_apart(arguments, &reports)?;
    input.share_standard_input(Some(targets))?;
    let output = arguments.output.as_deref();
    let others = reports.iter().map(|(path, form)| (Some(*path), form));
    let outputs: Vec<_> = [(output, form)].into_iter().chain(others).collect();
    outputs.iter().try_for_each(|&(path, _)| keep_apart(path, Some(targets), "the points"))?;

    let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let options = pivoting.options().rule(*rule).tolerance(tolerance.unwrap_or(0.0));
    supervisor::on_ctrl_c(CtrlC::Stops);
    // The answer may be meant to replace the warm start, which a stop with no plan must not.
    match arguments.warm_start {
        Some(_) => supervisor::limit(deadline, || ()),
        None => supervisor::limit(deadline, stand_in(output, form, &options)),
    }
    let (mut request, metric) = (input.request(input.posing()), between.metric.unwrap_or_default());
    request.files.push(targets.to_owned());
    let tables =
        phase("reading the points", || PointTables::read(&request, metric, &Options::new(), open))?;
    tables.warnings.iter().for_each(|warning| tell("warning", warning));
    let mut problem = tables.problem(between.mass.as_ref())?;
    if let Some(path) = &arguments.warm_start {
        problem = read(path, |answer| tables.warm_start(problem, answer))?;
    }

    let files =
        outputs.iter().map(|&(path, _)| Output::open(path)).collect::<Result<Vec<_>, _>>()?;
    let options = &supervisor::attend(options);
    let plan = phase("solving", || problem.solve(&until(deadline, options)))?;
    supervisor::lift_limit();

    let (document, exit) = (tables.document(&plan)?, Exit::of(&plan.solution.outcome));
    let answer = Answer::new(&document, &plan.solution);
    if !matches!(exit, Exit::Stopped) || arguments.warm_start.is_none() {
        for (file, (path, form)) in files.into_iter().zip(outputs) {
            writing(path, || deliver(file, form, &answer))?;
        }
    }
    if form.is_table(&document) || !matches!(exit, Exit::Success) {
        answer.summary().iter().for_each(|line| tell("note", line));
    }
    Ok(exit)
}
