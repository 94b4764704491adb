//! The same dense problem in small integers and in decimals of 17 digits.

use std::fmt::Write;
use std::time::Instant;

use anyhow::Result;
use clusterflow::{Options, formats};

use crate::{Settings, table_head};

const SIDE: usize = 1000;

pub fn beside_integers(settings: &Settings) -> Result<String> {
    let rng = &mut fastrand::Rng::with_seed(settings.seed);
    let floats: Vec<f64> = (0..SIDE * SIDE).map(|_| rng.f64()).collect();
    let mut table = table_head(&["File", "Integers s", "Decimals s", "Ratio"]);
    for kind in ["p asn", "p min", "table"] {
        let integers = file(kind, floats.iter().map(|float| (1e6 * float).floor()))?;
        let decimals = file(kind, floats.iter().copied())?;
        let (mut in_integers, mut in_decimals) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..settings.runs {
            in_integers = in_integers.min(seconds(&integers)?);
            in_decimals = in_decimals.min(seconds(&decimals)?);
        }
        let ratio = in_decimals / in_integers;
        writeln!(table, "| {kind} | {in_integers:.3} | {in_decimals:.3} | {ratio:.2} |")?;
    }
    Ok(table)
}

/// An assignment, and for a table its supplies.
fn file(kind: &str, costs: impl Iterator<Item = f64>) -> Result<[String; 2]> {
    let (mut arcs, mut nodes) = (String::new(), String::new());
    match kind {
        "table" => (arcs, nodes) = ("from,to,cost\n".to_owned(), "node,supply\n".to_owned()),
        _ => writeln!(arcs, "{kind} {} {}", 2 * SIDE, SIDE * SIDE)?,
    }
    for node in 1..=2 * SIDE {
        let supply = if node <= SIDE { 1 } else { -1 };
        match kind {
            "table" => writeln!(nodes, "{node},{supply}")?,
            "p min" => writeln!(arcs, "n {node} {supply}")?,
            _ if supply > 0 => writeln!(arcs, "n {node}")?,
            _ => {}
        }
    }
    for (index, cost) in costs.enumerate() {
        let (from, to) = (1 + index / SIDE, 1 + SIDE + index % SIDE);
        match kind {
            "table" => writeln!(arcs, "{from},{to},{cost}")?,
            "p min" => writeln!(arcs, "a {from} {to} 0 1 {cost}")?,
            _ => writeln!(arcs, "a {from} {to} {cost}")?,
        }
    }
    Ok([arcs, nodes])
}

/// From the text to the checked answer.
fn seconds([arcs, nodes]: &[String; 2]) -> Result<f64> {
    let started = Instant::now();
    let mut document = formats::read_problem(arcs.as_bytes())?;
    if !nodes.is_empty() {
        document.read_supplies(nodes.as_bytes())?;
    }
    let solution = document.problem()?.solve(&Options::new())?;
    anyhow::ensure!(solution.outcome.objective().is_some(), "it has no optimum");
    Ok(started.elapsed().as_secs_f64())
}
