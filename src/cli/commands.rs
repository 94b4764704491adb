//! The subcommands other than `solve`.

use std::io::Write;
use std::time::{Duration, Instant};

use clap::CommandFactory;
use clusterflow::Options;
use clusterflow::check::Verdict;
use clusterflow::compare::ORACLE_THREAD;
use clusterflow::formats;
use clusterflow::generate::Recipe;

use crate::arguments::{Check, Command, Compare, Draw, Generate};
use crate::ending::Ending;
use crate::failure::{Exit, Failure};
use crate::input::read;
use crate::output::Output;
use crate::supervisor::{self, CtrlC, phase, writing};

/// What `compare` gives each solver, unless it is told otherwise.
const TIME_FOR_EACH: Duration = Duration::from_secs(30);

pub fn check(Check { input, solution, tolerance }: &Check) -> Result<Exit, Failure> {
    input.share_standard_input(Some(solution))?;
    let document = input.read()?;
    let tolerance = tolerance.unwrap_or(0.0);
    let verdict = read(solution, |input| {
        formats::check_solution_with_tolerance(input, &document, tolerance)
    })?;
    let line = match &verdict {
        Verdict::Refused(refusal) => format!("refused: {}", document.explain_refusal(refusal)),
        Verdict::Optimal { objective, gap, .. } if tolerance > 0.0 => {
            let (objective, gap) = (objective.to_f64(), gap.to_f64());
            format!(
                "accepted: the flow is optimal within {tolerance:e}, with objective {objective:?}\ngap: {gap:.1e}"
            )
        }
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
    supervisor::on_ctrl_c(CtrlC::Stops);
    supervisor::limit(time_limit.and_then(|limit| Instant::now().checked_add(limit)), || ());
    let document = input.read()?;
    supervisor::lift_limit();
    let options =
        supervisor::attend(pivoting.options().time_limit(time_limit.unwrap_or(TIME_FOR_EACH)));
    let comparison = phase("comparing", || document.problem()?.compare(&options))?;
    print(&comparison)?;
    Ok(match (comparison.rules_agree(), comparison.finished().next()) {
        (false, _) => Exit::CheckFailed,
        (true, Some(_)) if !supervisor::was_interrupted() => Exit::Success,
        (true, _) => Exit::Stopped,
    })
}

pub fn generate(arguments: &Generate) -> Result<Exit, Failure> {
    let &Generate { family, nodes, arcs, seed, portable, ref output } = arguments;
    Ending::among(output.as_deref(), &[], "`generate` writes DIMACS, as in a .min file")?;
    let mut file = Output::open(output.as_deref())?;
    let recipe = Recipe::new(family).seed(seed).portable(portable);
    let recipe = arcs.into_iter().fold(nodes.into_iter().fold(recipe, Recipe::nodes), Recipe::arcs);
    let network = phase("generating", || recipe.build())?;
    let given = [("nodes", nodes), ("arcs", arcs)]
        .map(|(flag, count)| count.map(|count| format!(" --{flag} {count}")));
    let sizes: String = given.into_iter().flatten().collect();
    let portable = if portable { " --portable" } else { "" };
    writing(output.as_deref(), || {
        file.write(|out| {
            writeln!(out, "c clusterflow generate {family}{sizes}{portable} --seed {seed}")
        });
        file.write(|out| formats::write_problem(out, &network));
        file.finish()
    })?;
    Ok(Exit::Success)
}

pub fn draw(Draw { input, pivot, rule, cluster_size, output }: &Draw) -> Result<Exit, Failure> {
    input.keep_from(output.as_deref())?;
    Ending::among(output.as_deref(), &[Ending::Svg], "`draw` writes .svg")?;
    let document = input.read()?;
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
        Exit::of(&solution.outcome)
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

fn print(text: impl std::fmt::Display) -> Result<(), Failure> {
    let mut output = Output::open(None)?;
    output.write(|out| write!(out, "{text}"));
    output.finish()
}
