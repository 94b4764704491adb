//! clusterflow beside LEMON.

use std::fmt::Write;

use anyhow::Result;
use clusterflow::Rule;
use clusterflow::generate::{Family, Recipe};

use crate::instances::{self, Instance};
use crate::runs::{Lemon, in_turn, ours};
use crate::{Settings, table_head};

/// Below this, a time says more about the process than about the solver.
const LEAST_SECONDS: f64 = 0.010;

pub fn side_by_side(settings: &Settings, instances: &[Instance]) -> Result<String> {
    let lemon = Lemon::build(&settings.out)?;
    let mut table = table_head(&[
        "Instance",
        "`auto` s",
        "LEMON simplex s",
        "LEMON scaling s",
        "Ratio to the faster",
        "Memory ratio",
        "Read MB/s",
        "Read speed-up",
    ]);
    let mut ratios = Vec::new();
    for Instance { name, path } in instances {
        let sides = [
            ours(path, Rule::Auto, false, u64::MAX)?,
            lemon.command("simplex", path),
            lemon.command("scaling", path),
        ];
        let [auto, simplex, scaling] = in_turn(settings.runs, sides)?;
        let faster = simplex.solve_seconds.min(scaling.solve_seconds);
        if faster < LEAST_SECONDS {
            continue;
        }
        ratios.push(auto.solve_seconds / faster);
        writeln!(
            table,
            "| {name} | {:.3} | {:.3} | {:.3} | {:.2} | {:.2} | {:.0} | {:.1} |",
            auto.solve_seconds,
            simplex.solve_seconds,
            scaling.solve_seconds,
            auto.solve_seconds / faster,
            auto.megabytes / simplex.megabytes,
            path.metadata()?.len() as f64 / 1e6 / auto.read_seconds,
            simplex.read_seconds.min(scaling.read_seconds) / auto.read_seconds,
        )?;
    }
    if let Some(worst) = ratios.iter().copied().reduce(f64::max) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        writeln!(
            table,
            "\nGeometric mean of the {} ratios: {mean:.2}. Worst: {worst:.2}.",
            ratios.len()
        )?;
    }
    Ok(table)
}

/// LEMON's simplex is left out, since at a quarter of the size it already takes twice as long as its scaling.
pub fn huge(settings: &Settings) -> Result<String> {
    let lemon = Lemon::build(&settings.out)?;
    let mut table =
        table_head(&["Instance", "`auto` s", "LEMON scaling s", "Ratio", "`auto` MB", "LEMON MB"]);
    for family in [Family::Netgen, Family::Grid] {
        let Instance { name, path } = instances::generated(settings, family, 20)?;
        let sides = [ours(&path, Rule::Auto, false, u64::MAX)?, lemon.command("scaling", &path)];
        let [auto, scaling] = in_turn(1, sides)?;
        let (ours, theirs) = (auto.solve_seconds, scaling.solve_seconds);
        let memory = format!("{:.0} | {:.0}", auto.megabytes, scaling.megabytes);
        writeln!(table, "| {name} | {ours:.1} | {theirs:.1} | {:.2} | {memory} |", ours / theirs)?;
    }
    Ok(table)
}

pub fn best_eligible(settings: &Settings) -> Result<String> {
    let recipe = Recipe::new(Family::Netgen).nodes(1 << 14).arcs(1 << 20);
    let Instance { name, path } = instances::made(settings, "netgen_64_14".to_owned(), recipe)?;
    let dantzig = || ours(&path, Rule::Dantzig, false, u64::MAX);
    let sides =
        [dantzig()?, Lemon::build(&settings.out)?.command("best-eligible", &path), dantzig()?];
    // LEMON takes minutes here, so it runs once, and our time is the mean of a run before and one after.
    let [before, lemon, after] = in_turn(1, sides)?.map(|run| run.solve_seconds);
    let dantzig = before.midpoint(after);
    let head = table_head(&["Instance", "`dantzig` s", "LEMON best eligible s", "Speed-up"]);
    Ok(format!("{head}| {name} | {dantzig:.1} | {lemon:.1} | {:.1} |\n", lemon / dantzig))
}

pub fn memory(settings: &Settings) -> Result<String> {
    let mut table =
        table_head(&["Instance", "`auto` MB", "Bytes per arc", "`dantzig` MB", "Bytes per arc"]);
    for log_nodes in [14, 16, 17, 18, 20] {
        let Instance { name, path } = instances::generated(settings, Family::Netgen, log_nodes)?;
        let sides =
            [ours(&path, Rule::Auto, false, u64::MAX)?, ours(&path, Rule::Dantzig, false, 5000)?];
        let cells = in_turn(1, sides)?.map(|run| {
            format!("{:.0} | {:.0}", run.megabytes, run.megabytes * 1e6 / f64::from(8 << log_nodes))
        });
        writeln!(table, "| {name} | {} |", cells.join(" | "))?;
    }
    Ok(table)
}

pub fn highs(settings: &Settings) -> Result<String> {
    let script = settings.out.join("highs.py");
    std::fs::write(&script, include_str!("../highs.py"))?;
    let mut table = table_head(&["Instance", "`auto` s", "HiGHS dual simplex s", "Ratio"]);
    for Instance { name, path } in
        instances::files_where(settings, |text| text.starts_with("i,j,k,cost,amplitude"))?
    {
        let mut python = std::process::Command::new("python3");
        python.arg(&script).arg(&path);
        let [auto, highs] =
            in_turn(settings.runs, [ours(&path, Rule::Auto, false, u64::MAX)?, python])?
                .map(|run| run.solve_seconds);
        writeln!(table, "| {name} | {auto:.4} | {highs:.4} | {:.2} |", auto / highs)?;
    }
    Ok(table)
}
