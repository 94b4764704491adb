//! `solve`: from the files to the answer, within the time limit.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use clusterflow::formats::{self, Answer, Report};
use clusterflow::{Error, Options, Outcome, Problem, Solution};

use crate::arguments::Solve;
use crate::delivery::{deliver, deliver_or_stop, stand_in};
use crate::ending::Ending;
use crate::failure::{Exit, Failure, tell};
use crate::form::Form;
use crate::input::read;
use crate::output::{Output, keep_apart};
use crate::supervisor::{self, CtrlC, phase, writing};

pub fn solve(arguments: &Solve) -> Result<Exit, Failure> {
    let Solve { input, rule, pivoting, tolerance, time_limit, .. } = arguments;
    let (output, form) = (arguments.output.as_deref(), &Form::of_answer(arguments)?);
    let reports = reports(arguments, form)?;
    keep_files_apart(arguments, &reports)?;

    let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let mut options = pivoting.options().rule(*rule).tolerance(tolerance.unwrap_or(0.0));
    supervisor::on_ctrl_c(CtrlC::Stops);
    if let Some(path) = &arguments.warm_start {
        // The answer may be meant to replace this file, so none is written until its basis is in hand.
        supervisor::limit(deadline, || ());
        options = options.warm_start(read(path, |input| formats::read_basis(input))?);
    }
    supervisor::limit(deadline, stand_in(output, form, &options));
    let mut posing = input.posing();
    posing.keeps_cells = arguments.annotate;
    let document = &input.read_as(posing)?;
    let problem = document.problem()?;

    // All are opened first, so that a bad path is not found out after a long solve.
    let main = Output::open(output)?;
    let trace = arguments.trace.as_deref().map(|path| Output::open(Some(path))).transpose()?;
    let opened = reports.iter().map(|(path, _)| Output::open(Some(path)));
    let others = opened.collect::<Result<Vec<_>, _>>()?;
    let options = &supervisor::attend(options);
    let solution =
        phase("solving", || solve_and_trace(&problem, &until(deadline, options), trace))?;
    supervisor::lift_limit();

    let mut answer = Answer::new(document, &solution);
    let is_whole = analyse(arguments, &mut answer, deadline, options)?;
    supervisor::on_ctrl_c(CtrlC::Stops);
    // A plan is not given up because what was asked of it took the rest of the time.
    let deadline =
        deadline.filter(|_| is_whole && !matches!(solution.outcome, Outcome::Stopped(_)));
    let stopped = writing(output, || deliver_or_stop(main, form, &answer, options, deadline))?;
    let solution = stopped.as_ref().unwrap_or(&solution);
    let answer = if stopped.is_some() { Answer::new(document, solution) } else { answer };
    for (file, (path, form)) in others.into_iter().zip(&reports) {
        writing(Some(path), || deliver(file, form, &answer))?;
    }
    // A table has no room for a summary, and JSON none for words.
    let needs_words = matches!(solution.outcome, Outcome::Infeasible(_));
    if form.is_table(document) || (matches!(form, Form::Json) && needs_words) {
        answer.summary().iter().for_each(|line| tell("note", line));
    }
    let is_cut_short = !is_whole && solution.outcome.objective().is_some();
    Ok(if is_cut_short { Exit::Stopped } else { Exit::of(&solution.outcome) })
}

/// The reports that have files of their own. A workbook has them as sheets anyway, and may be named again.
pub fn reports<'a>(arguments: &'a Solve, form: &Form) -> Result<Vec<(&'a Path, Form)>, Failure> {
    let asked = [(&arguments.nodes_output, Report::Nodes), (&arguments.paths, Report::Paths)];
    let is_apart =
        |path: &&_| !matches!(form, Form::Workbook(_)) || arguments.output.as_ref() != Some(path);
    let named = asked
        .into_iter()
        .filter_map(|(path, report)| Some((path.as_ref().filter(is_apart)?, report)));
    named.map(|(path, report)| Ok((path.as_path(), Form::of_report(path, report)?))).collect()
}

/// No output may replace an input or another output, but for an answer its own warm start.
pub fn keep_files_apart(arguments: &Solve, reports: &[(&Path, Form)]) -> Result<(), Failure> {
    let Solve { input, output, trace, warm_start, .. } = arguments;
    let [output, trace, warm_start] = [output, trace, warm_start].map(Option::as_deref);
    Ending::among(
        trace,
        &[Ending::Json],
        "a trace has a line of JSON for each pivot, as in a .jsonl file",
    )?;
    input.share_standard_input(warm_start)?;
    input.keep_from(output)?;
    let mut taken = vec![(output, "the answer"), (warm_start, "the warm start")];
    let reports = reports.iter().map(|(path, _)| (Some(*path), "another table of the answer"));
    for (path, what) in [(trace, "the trace")].into_iter().chain(reports) {
        input.keep_from(path)?;
        taken.iter().try_for_each(|&(other, what)| keep_apart(path, other, what))?;
        taken.push((path, what));
    }
    Ok(())
}

/// The options, with the time that is left.
pub fn until(deadline: Option<Instant>, options: &Options) -> Options {
    let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
    left.into_iter().fold(options.clone(), Options::time_limit)
}

/// Adds what was asked for, and returns whether that is all there. The solution is written in any case.
fn analyse<'a>(
    arguments: &Solve,
    answer: &mut Answer<'a>,
    deadline: Option<Instant>,
    options: &Options,
) -> Result<bool, Failure> {
    type Step<'a> = fn(&mut Answer<'a>, &Options) -> Result<(), Error>;
    let steps: [(bool, &str, Step); 3] = [
        (answer.document.is_table(), "the shortages", Answer::add_diagnosis),
        (arguments.paths.is_some(), "the paths", Answer::add_paths),
        (arguments.sensitivity, "the sensitivity", Answer::add_sensitivity),
    ];
    let mut is_whole = true;
    for (_, what, step) in steps.into_iter().filter(|&(is_asked, ..)| is_asked) {
        match phase(format!("working out {what}"), || step(answer, &until(deadline, options))) {
            Ok(()) => {}
            Err(error @ Error::Check(_)) => return Err(error.into()),
            Err(error) => {
                tell("warning", &format!("the answer is without {what}: {error}"));
                is_whole = false;
            }
        }
    }
    Ok(is_whole)
}

fn solve_and_trace(
    problem: &Problem,
    options: &Options,
    trace: Option<Output>,
) -> Result<Solution, Failure> {
    let Some(mut trace) = trace else { return Ok(problem.solve(options)?) };
    let solution = problem.solve_observed(options, |pivot| {
        let well = trace.write(|out| formats::write_pivot(out, pivot));
        if well { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    // The trace that leads up to a failed check is worth keeping.
    if matches!(solution, Ok(_) | Err(Error::Check(_))) {
        trace.finish()?;
    }
    Ok(solution?)
}
