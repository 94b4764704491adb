//! The subcommands that need no file of their own.

use std::io::Write;
use std::time::{Duration, Instant};

use clap::CommandFactory;
use clusterflow::Options;
use clusterflow::compare::ORACLE_THREAD;
use clusterflow::formats;
use clusterflow::generate::Recipe;

use crate::arguments::{Command, Compare, Draw, Generate, Pivots};
use crate::ending::Ending;
use crate::failure::{Exit, Failure};
use crate::growth::growth;
use crate::output::{Output, print};
use crate::supervisor::{self, CtrlC, phase, writing};

/// What `compare` gives each solver, unless it is told otherwise.
const TIME_FOR_EACH: Duration = Duration::from_secs(30);

/// The growth is measured over so many, unless it is told otherwise.
const FIRST_PIVOTS: u64 = 400;

pub fn compare(
    Compare { input, growing, pivoting, time_limit }: &Compare,
) -> Result<Exit, Failure> {
    let options = pivoting.options().time_limit(time_limit.unwrap_or(TIME_FOR_EACH));
    let Some(input) = input else {
        let options = options.max_pivots(pivoting.max_pivots.unwrap_or(FIRST_PIVOTS));
        return growth(growing, &supervisor::attend(options));
    };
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
    let options = supervisor::attend(options);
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

pub fn draw(arguments: &Draw) -> Result<Exit, Failure> {
    let Draw { input, pivot, candidates, rule, cluster_size, output } = arguments;
    input.keep_from(output.as_deref())?;
    match pivot {
        Some(Pivots::All) => {
            Ending::among(output.as_deref(), &[Ending::Html], "`--pivot all` writes .html")?
        }
        // A browser shows a page that is only a picture.
        _ => Ending::among(output.as_deref(), &[Ending::Svg, Ending::Html], "`draw` writes .svg")?,
    };
    let document = input.read()?;
    let options =
        cluster_size.iter().copied().fold(Options::new().rule(*rule), Options::cluster_size);
    let options = candidates.iter().copied().fold(options, Options::candidates);
    let (mut picture, mut exit) = (Vec::new(), Exit::Success);
    match pivot {
        Some(Pivots::All) => formats::draw_steps(&mut picture, &document, &options)?,
        Some(Pivots::After(count)) => {
            formats::draw_basis(&mut picture, &document, &options.max_pivots(*count))?;
        }
        None => {
            document.fits_a_picture()?;
            let solution = document.problem()?.solve(&options)?;
            formats::draw_flow(&mut picture, &document, &solution)?;
            exit = Exit::of(&solution.outcome);
        }
    }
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
