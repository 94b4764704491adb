//! The subcommands.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

use clap::CommandFactory;
use clusterflow::check::Verdict;
use clusterflow::compare::ORACLE_THREAD;
use clusterflow::formats::{self, Document, Hints};
use clusterflow::generate::Recipe;
use clusterflow::{Error, Goal, Options, Outcome};

use crate::arguments::{Check, Command, Compare, Draw, Generate, Input, Solve};
use crate::failure::{Exit, Failure};
use crate::files::{self, Output};
use crate::{progress, tell};

pub fn solve(arguments: &Solve) -> Result<Exit, Failure> {
    let Solve { input, rule, pivoting, time_limit, warm_start, trace, json, output } = arguments;
    let (output, trace) = (output.as_deref(), trace.as_deref());
    keep_inputs(output, input)?;
    keep_inputs(trace, input)?;
    files::keep_apart(trace, output, "the answer")?;
    files::keep_apart(trace, warm_start.as_deref(), "the warm start")?;
    let document = read_problem(input)?;
    let problem = document.problem()?;
    let mut options =
        time_limit.iter().copied().fold(pivoting.options().rule(*rule), Options::time_limit);
    if let Some(path) = warm_start {
        options = options.warm_start(files::read(path, |input| formats::read_basis(input))?);
    }
    let (options, line) = progress::show(options.interrupt(progress::stop_on_ctrl_c()));

    // Both are opened first, so that a bad path is not found out after a long solve.
    let mut answer = Output::open(output)?;
    let solution = match trace.map(|path| Output::open(Some(path))).transpose()? {
        None => problem.solve(&options)?,
        Some(mut trace) => {
            let solution = problem.solve_observed(&options, |pivot| {
                let well = trace.write(|out| formats::write_pivot(out, pivot));
                if well { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            // The trace that leads up to a failed check is worth keeping.
            if matches!(solution, Ok(_) | Err(Error::Check(_))) {
                trace.finish()?;
            }
            solution?
        }
    };
    drop(line);
    answer.write(|out| match json {
        true => formats::write_json(out, &document, &solution),
        false => formats::write_text(out, &document, &solution),
    });
    answer.finish()?;
    // A table has no room for a summary, and JSON none for words.
    if (document.is_table() && !json)
        || (*json && matches!(solution.outcome, Outcome::Infeasible(_)))
    {
        let objective = solution.outcome.objective().map(|objective| match objective.to_string() {
            long if long.len() > 60 => format!("objective: about {:?}", objective.to_f64()),
            exact => format!("objective: {exact}"),
        });
        document.summary(&solution).iter().chain(&objective).for_each(|line| tell("note", line));
    }
    Ok(exit(&solution.outcome))
}

fn exit(outcome: &Outcome) -> Exit {
    match outcome {
        Outcome::Optimal(_) => Exit::Success,
        Outcome::Infeasible(_) => Exit::Infeasible,
        Outcome::Unbounded(_) => Exit::Unbounded,
        _ => Exit::Stopped,
    }
}

pub fn check(Check { input, solution }: &Check) -> Result<Exit, Failure> {
    if input.file == *solution && solution == Path::new("-") {
        return Err(Failure::usage(
            "only one of the problem and the solution can be standard input",
        ));
    }
    let document = read_problem(input)?;
    let verdict = files::read(solution, |input| formats::check_solution(input, &document))?;
    let line = match &verdict {
        Verdict::Refused(refusal) => format!("refused: {}", document.explain_refusal(refusal)),
        Verdict::Optimal { objective, .. } => {
            format!("accepted: the flow is optimal, with objective {objective}")
        }
        Verdict::Infeasible => "accepted: the problem is infeasible".to_owned(),
        _ => "accepted: the problem is unbounded".to_owned(),
    };
    print(format_args!("{line}\n"))?;
    Ok(if verdict.is_accepted() { Exit::Success } else { Exit::CheckFailed })
}

pub fn compare(Compare { input, pivoting, time_limit }: &Compare) -> Result<Exit, Failure> {
    // An LP solver's panic goes into the table, and would look like ours on standard error.
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().name() != Some(ORACLE_THREAD) {
            usual(panic);
        }
    }));
    let comparison =
        read_problem(input)?.problem()?.compare(&pivoting.options().time_limit(*time_limit))?;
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

pub fn draw(Draw { input, pivot, rule, cluster_size, output }: &Draw) -> Result<Exit, Failure> {
    keep_inputs(output.as_deref(), input)?;
    let document = read_problem(input)?;
    let options =
        cluster_size.iter().copied().fold(Options::new().rule(*rule), Options::cluster_size);
    let mut picture = Vec::new();
    let exit = if let Some(pivot) = pivot {
        formats::draw_basis(&mut picture, &document, &options.max_pivots(*pivot))?;
        Exit::Success
    } else {
        document.fits_a_picture()?;
        let solution = document.problem()?.solve(&options)?;
        formats::draw_flow(&mut picture, &document, &solution)?;
        exit(&solution.outcome)
    };
    let mut file = Output::open(output.as_deref())?;
    file.write(|out| out.write_all(&picture));
    file.finish()?;
    Ok(exit)
}

pub fn completions(shell: clap_complete::Shell) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "clusterflow", &mut script);
    print(String::from_utf8_lossy(&script))?;
    Ok(Exit::Success)
}

fn keep_inputs(output: Option<&Path>, input: &Input) -> Result<(), Failure> {
    files::keep_apart(output, Some(&input.file), "the problem")?;
    files::keep_apart(output, input.nodes.as_deref(), "the supplies")
}

fn read_problem(
    Input { file, nodes, supplies, source, maximize, format, decimal }: &Input,
) -> Result<Document, Failure> {
    let mut hints = Hints::default();
    (hints.format, hints.decimal_mark) = (*format, *decimal);
    let mut document = files::read(file, |input| formats::read_problem_with(input, hints))?;
    match nodes {
        Some(path) => files::read(path, |input| document.read_supplies(input))?,
        None if document.is_table()
            && !document.network.nodes().any(|(node, _)| document.network.is_free(node)) =>
        {
            document.warnings.push("there is no `--nodes` file, so every supply is 0".to_owned());
        }
        None => {}
    }
    document.set_supplies(*supplies)?;
    source.iter().try_for_each(|id| document.set_source(id))?;
    if *maximize {
        document.set_goal(Goal::Greatest)?;
    }
    document.warnings.iter().for_each(|warning| tell("warning", warning));
    Ok(document)
}

fn print(text: impl std::fmt::Display) -> Result<(), Failure> {
    let mut output = Output::open(None)?;
    output.write(|out| write!(out, "{text}"));
    output.finish()
}
