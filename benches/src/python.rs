//! The Python package beside the library, and beside networkx.

use std::fmt::Write;
use std::process::Command;

use anyhow::Result;
use clusterflow::Rule;
use clusterflow::generate::{Family, Recipe};

use crate::instances::{self, Instance};
use crate::runs::{in_turn, ours};
use crate::{Settings, table_head};

pub fn overhead(settings: &Settings) -> Result<String> {
    let script = settings.out.join("from_python.py");
    std::fs::write(&script, include_str!("../from_python.py"))?;
    let python = |way: &str, instance: &Instance| {
        let mut python = Command::new("python3");
        python.arg(&script).arg(way).arg(&instance.path);
        python
    };

    let mut table = table_head(&["Instance", "From arrays s", "In Rust s", "Ratio"]);
    for family in [Family::Netgen, Family::Grid, Family::GridLong] {
        let instance = &instances::generated(settings, family, 16)?;
        let sides =
            [python("arrays", instance), ours(&instance.path, Rule::Auto, false, u64::MAX)?];
        let [arrays, rust] = in_turn(settings.runs, sides)?.map(|run| run.solve_seconds);
        writeln!(table, "| {} | {arrays:.3} | {rust:.3} | {:.2} |", instance.name, arrays / rust)?;
    }

    let recipe = Recipe::new(Family::Netgen).nodes(12_500).arcs(100_000);
    let instance = &instances::made(settings, "netgen_100000".to_owned(), recipe)?;
    let sides = [python("clusterflow", instance), python("networkx", instance)];
    let [backend, own] = in_turn(1, sides)?.map(|run| run.solve_seconds);
    let head = table_head(&["Instance", "Our backend s", "networkx s", "Speed-up"]);
    Ok(format!(
        "{table}\n{head}| {} | {backend:.2} | {own:.1} | {:.0} |\n",
        instance.name,
        own / backend
    ))
}
