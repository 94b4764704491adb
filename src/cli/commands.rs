//! The subcommands.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clusterflow::check::Verdict;
use clusterflow::compare::ORACLE_THREAD;
use clusterflow::formats::{self, Document};
use clusterflow::generate::Recipe;
use clusterflow::{Options, Outcome};

use crate::arguments::{Check, Compare, Generate, Solve};
use crate::failure::{Exit, Failure};
use crate::files::{self, Output};

pub fn solve(arguments: &Solve) -> Result<Exit, Failure> {
    let Solve { file, rule, pivoting, time_limit, warm_start, trace, json, output } = arguments;
    let (output, trace) = (output.as_deref(), trace.as_deref());
    files::keep_apart(output, Some(file), "the problem")?;
    files::keep_apart(trace, Some(file), "the problem")?;
    files::keep_apart(trace, output, "the answer")?;
    files::keep_apart(trace, warm_start.as_deref(), "the warm start")?;
    let document = read_problem(file)?;
    let mut options =
        time_limit.iter().copied().fold(pivoting.options().rule(*rule), Options::time_limit);
    if let Some(path) = warm_start {
        options = options.warm_start(files::read(path, |input| formats::read_basis(input))?);
    }
    let options = options.interrupt(stop_on_ctrl_c());

    // Both are opened first, so that a bad path is not found out after a long solve.
    let mut answer = Output::open(output)?;
    let solution = match trace.map(|path| Output::open(Some(path))).transpose()? {
        None => document.network.solve_with(&options)?,
        Some(mut trace) => {
            let solution = document.network.solve_observed(&options, |pivot| {
                let well = trace.write(|out| formats::write_pivot(out, pivot));
                if well { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            // The trace that leads up to a failed check is worth keeping.
            if matches!(solution, Ok(_) | Err(clusterflow::Error::Check(_))) {
                trace.finish()?;
            }
            solution?
        }
    };
    answer.write(|out| match json {
        true => formats::write_json(out, &document, &solution),
        false => formats::write_text(out, &document, &solution),
    });
    answer.finish()?;
    Ok(match solution.outcome {
        Outcome::Optimal(_) => Exit::Success,
        Outcome::Infeasible(_) => Exit::Infeasible,
        Outcome::Unbounded(_) => Exit::Unbounded,
        _ => Exit::Stopped,
    })
}

pub fn check(Check { file, solution }: &Check) -> Result<Exit, Failure> {
    if file == solution && file == Path::new("-") {
        return Err(Failure::usage(
            "only one of the problem and the solution can be standard input",
        ));
    }
    let document = read_problem(file)?;
    let claim = files::read(solution, |input| formats::read_solution(input, &document))?;
    let verdict = document.network.check(&claim)?;
    let line = match &verdict {
        Verdict::Refused(refusal) => format!("refused: {}", document.explain_refusal(refusal)),
        Verdict::Optimal { objective, .. } => {
            format!("accepted: the flow is optimal, at cost {objective}")
        }
        Verdict::Infeasible => "accepted: the problem is infeasible".to_owned(),
        _ => "accepted: the problem is unbounded".to_owned(),
    };
    print(format_args!("{line}\n"))?;
    Ok(if verdict.is_accepted() { Exit::Success } else { Exit::CheckFailed })
}

pub fn compare(Compare { file, pivoting, time_limit }: &Compare) -> Result<Exit, Failure> {
    // An LP solver's panic goes into the table, and would look like ours on standard error.
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().name() != Some(ORACLE_THREAD) {
            usual(panic);
        }
    }));
    let comparison =
        read_problem(file)?.network.compare(&pivoting.options().time_limit(*time_limit))?;
    print(&comparison)?;
    Ok(match (comparison.rules_agree(), comparison.finished().next()) {
        (false, _) => Exit::CheckFailed,
        (true, None) => Exit::Stopped,
        (true, Some(_)) => Exit::Success,
    })
}

pub fn generate(
    &Generate { family, nodes, arcs, seed, ref output }: &Generate,
) -> Result<Exit, Failure> {
    let recipe = nodes.into_iter().fold(Recipe::new(family).seed(seed), Recipe::nodes);
    let network = arcs.into_iter().fold(recipe, Recipe::arcs).build()?;
    let given = [("nodes", nodes), ("arcs", arcs)]
        .map(|(flag, count)| count.map(|count| format!(" --{flag} {count}")));
    let sizes: String = given.into_iter().flatten().collect();
    let mut file = Output::open(output.as_deref())?;
    file.write(|out| writeln!(out, "c clusterflow generate {family}{sizes} --seed {seed}"));
    file.write(|out| formats::write_problem(out, &network));
    file.finish()?;
    Ok(Exit::Success)
}

fn read_problem(path: &Path) -> Result<Document, Failure> {
    let document = files::read(path, |input| formats::read_problem(input))?;
    document.warnings.iter().for_each(|warning| crate::tell("warning", warning));
    Ok(document)
}

fn print(text: impl std::fmt::Display) -> Result<(), Failure> {
    let mut output = Output::open(None)?;
    output.write(|out| write!(out, "{text}"));
    output.finish()
}

/// A flag that the first Ctrl-C sets. The second ends the process at once.
fn stop_on_ctrl_c() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let shared = Arc::clone(&flag);
    // If no handler can be set, Ctrl-C keeps its usual effect.
    let _ = ctrlc::set_handler(move || {
        if shared.swap(true, Ordering::Relaxed) {
            std::process::exit(Exit::Stopped as i32);
        }
    });
    flag
}
