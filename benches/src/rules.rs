//! The rules beside their twins and each other.

use std::fmt::Write;

use anyhow::{Result, ensure};
use clusterflow::Rule;
use clusterflow::generate::Family;

use crate::instances::{self, Instance};
use crate::plot::{self, Curve};
use crate::runs::{PATIENCE, in_turn, ours};
use crate::{Settings, table_head};

/// Time per pivot is taken over this many first pivots, which a rule and its twin share.
const PIVOTS: u64 = 3000;

pub fn growth(settings: &Settings) -> Result<String> {
    let sizes = 15..=20;
    let heads: Vec<String> = sizes.clone().map(|log_arcs| format!("m = 2^{log_arcs}")).collect();
    let columns: Vec<&str> = ["µs per pivot"]
        .into_iter()
        .chain(heads.iter().map(String::as_str))
        .chain(["Exponent"])
        .collect();
    let (mut table, mut curves) = (table_head(&columns), Vec::new());
    for rule in [Rule::Dantzig, Rule::Dual, Rule::CandidateList, Rule::Multilevel, Rule::Block] {
        let mut pair = [false, true].map(|twin| Curve { rule, twin, points: Vec::new() });
        for log_arcs in sizes.clone() {
            let path = instances::generated(settings, Family::Netgen, log_arcs - 3)?.path;
            let runs = in_turn(
                settings.runs,
                [ours(&path, rule, false, PIVOTS)?, ours(&path, rule, true, PIVOTS)?],
            )?;
            for (curve, run) in pair.iter_mut().zip(runs) {
                curve.points.push((f64::from(1 << log_arcs), run.microseconds_per_pivot()));
            }
        }
        for curve in &pair {
            let cells: Vec<String> =
                curve.points.iter().map(|(_, time)| format!("{time:.1}")).collect();
            let twin = if curve.twin { " twin" } else { "" };
            writeln!(
                table,
                "| `{rule}`{twin} | {} | {:.2} |",
                cells.join(" | "),
                curve.exponent()
            )?;
        }
        curves.extend(pair);
    }
    plot::draw(&settings.out.join("growth.svg"), &curves)?;
    Ok(table)
}

pub fn totals(settings: &Settings) -> Result<String> {
    let rules: Vec<Rule> = Rule::ALL.iter().copied().filter(|&rule| rule != Rule::Auto).collect();
    let heads: Vec<String> = rules.iter().map(|rule| format!("`{rule}`")).collect();
    let columns: Vec<&str> =
        ["Thousand pivots, seconds"].into_iter().chain(heads.iter().map(String::as_str)).collect();
    let mut table = table_head(&columns);
    use Family::*;
    for (family, log_nodes) in
        [(Netgen, 12), (Netgen, 16), (NetgenDense, 14), (Grid, 16), (GridLong, 16), (Grid, 18)]
    {
        let Instance { name, path } = instances::generated(settings, family, log_nodes)?;
        let (mut cells, mut optimum) = (Vec::new(), None);
        for &rule in &rules {
            // The dual rules are slower by far from a cold start, and would only show the time limit.
            if matches!(rule, Rule::Dual | Rule::DualScaling) && log_nodes > 12 {
                cells.push("–".to_owned());
                continue;
            }
            let [run] = in_turn(1, [ours(&path, rule, false, u64::MAX)?])?;
            let Some(objective) = run.objective else {
                cells.push(format!("over {} s", PATIENCE.as_secs()));
                continue;
            };
            ensure!(
                *optimum.get_or_insert(objective.clone()) == objective,
                "{rule} differs on {name}"
            );
            cells.push(format!("{:.0}, {:.2}", run.pivots / 1e3, run.solve_seconds));
        }
        writeln!(table, "| {name} | {} |", cells.join(" | "))?;
    }
    Ok(table)
}
