//! The rules beside their twins and each other.

use std::fmt::Write;
use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use clusterflow::Rule;
use clusterflow::generate::Family;

use crate::instances::{self, Instance};
use crate::plot::{self, Curve};
use crate::runs::{PATIENCE, in_turn, ours};
use crate::{Settings, table_head};

pub fn growth(settings: &Settings) -> Result<String> {
    let rules = [Rule::Dantzig, Rule::Dual, Rule::CandidateList, Rule::Multilevel, Rule::Block];
    per_pivot(settings, "growth.svg", &rules.map(|rule| (rule, Family::Netgen)), 15..=20, |_| 5000)
}

/// Over the first n/2 pivots.
pub fn greedy(settings: &Settings) -> Result<String> {
    per_pivot(settings, "greedy.svg", &[(Rule::Greedy, Family::Netgen)], 13..=17, |arcs| arcs / 16)
}

pub fn hulls(settings: &Settings) -> Result<String> {
    let with_gains =
        [Rule::Dantzig, Rule::DantzigPlanar, Rule::Greedy].map(|rule| (rule, Family::NetgenGains));
    per_pivot(settings, "hulls.svg", &with_gains, 14..=19, |_| 2000)
}

/// Time per pivot over the first `pivots`, for each rule and its twin on 2^`sizes` arcs.
fn per_pivot(
    settings: &Settings,
    picture: &str,
    rules: &[(Rule, Family)],
    sizes: RangeInclusive<u32>,
    pivots: fn(u64) -> u64,
) -> Result<String> {
    let heads: Vec<String> = sizes.clone().map(|log_arcs| format!("m = 2^{log_arcs}")).collect();
    let last = ["Exponent", "Steps at the largest"];
    let columns: Vec<&str> =
        ["µs per pivot"].into_iter().chain(heads.iter().map(String::as_str)).chain(last).collect();
    let (mut table, mut curves) = (table_head(&columns), Vec::new());
    for &(rule, family) in rules {
        let mut runs = Vec::new();
        for log_arcs in sizes.clone() {
            let path = instances::generated(settings, family, log_arcs - 3)?.path;
            let side = |twin| ours(&path, rule, twin, pivots(1 << log_arcs));
            let sides = in_turn(settings.runs, [side(false)?, side(true)?])?;
            runs.push((f64::from(1 << log_arcs), sides));
        }
        let name = format!("{rule}{}", if family == Family::Netgen { "" } else { " with gains" });
        for (side, suffix) in ["", ", twin"].into_iter().enumerate() {
            let points =
                runs.iter().map(|(arcs, runs)| (*arcs, runs[side].microseconds_per_pivot()));
            let curve = Curve { name: name.clone(), twin: side == 1, points: points.collect() };
            let cells: Vec<String> = curve
                .points
                .iter()
                .map(|(_, time)| format!("{time:.*}", usize::from(*time < 100.0)))
                .collect();
            let (cells, steps) =
                (cells.join(" | "), runs.last().map_or(0.0, |run| run.1[side].steps));
            writeln!(table, "| {name}{suffix} | {cells} | {:.2} | {steps} |", curve.exponent())?;
            curves.push(curve);
        }
    }
    plot::draw(&settings.out.join(picture), &curves)?;
    Ok(table)
}

pub fn totals(settings: &Settings) -> Result<String> {
    let rules: Vec<Rule> = Rule::ALL
        .iter()
        .copied()
        .filter(|&rule| ![Rule::Auto, Rule::DantzigPlanar].contains(&rule))
        .collect();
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
            // These are slower by far from a cold start, and would only show the time limit.
            if matches!(rule, Rule::Dual | Rule::DualScaling | Rule::Greedy) && log_nodes > 12 {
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

/// Whole solves by `block`, which makes the same pivots in all three ways.
pub fn partition(settings: &Settings) -> Result<String> {
    let mut table =
        table_head(&["Instance", "Never s", "Always s", "Ratio", "Where it pays s", "Ratio"]);
    for (family, size) in
        [(Family::Grid, 16), (Family::Grid, 18), (Family::GridWide, 16), (Family::Netgen, 16)]
    {
        let Instance { name, path } = instances::generated(settings, family, size)?;
        let side = |partitions: Option<bool>| -> Result<_> {
            let mut command = ours(&path, Rule::Block, false, u64::MAX)?;
            command.args(partitions.map(|partitions| partitions.to_string()));
            Ok(command)
        };
        let sides = [side(Some(false))?, side(Some(true))?, side(None)?];
        let [never, always, usual] = in_turn(settings.runs, sides)?.map(|run| run.solve_seconds);
        writeln!(
            table,
            "| {name} | {never:.2} | {always:.2} | {:.2} | {usual:.2} | {:.2} |",
            always / never,
            usual / never
        )?;
    }
    Ok(table)
}
