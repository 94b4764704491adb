//! The benchmark command. It makes the instances, builds the LEMON driver, runs each side in a
//! process of its own, checks that the objectives agree, and writes Markdown tables and SVG plots.

mod decimals;
mod instances;
mod peer;
mod plot;
mod python;
mod rules;
mod runs;

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Suite {
    /// `auto` beside LEMON on the eight standard instances
    Standard,
    /// The same on netgen_8_18 and grid_square_18
    Large,
    /// The same on netgen_8_20 and grid_square_20, once, with the memory
    Huge,
    /// The same on every `p min` file in --files
    Folder,
    /// Time per pivot against m, for each rule and its twin
    Growth,
    /// The same for `greedy`
    Greedy,
    /// The same for the rules with gains
    Hulls,
    /// `auto` beside HiGHS on the CALVIN files in --files; needs python3 with scipy
    Calvin,
    /// Pivots and total time for each rule
    Rules,
    /// `block` with the partition and without
    Partition,
    /// `dantzig` beside LEMON's best-eligible rule
    BestEligible,
    /// Peak memory against m
    Memory,
    /// A dense problem in long decimals, beside the same in integers
    Decimals,
    /// The Python package beside the library and networkx; needs python3 with both packages
    Python,
}

/// Benchmarks clusterflow. Needs Linux, g++ and LEMON (Debian: liblemon-dev)
#[derive(Parser)]
struct Settings {
    /// What to run [default: everything]
    suites: Vec<Suite>,
    /// A folder with gridgen_8_16.min and goto_8_14.min, plain or .xz, which no crate generates
    #[arg(long, value_name = "FOLDER")]
    prepared: Option<PathBuf>,
    /// A folder of DIMACS files, plain or .xz, for the `folder` and `calvin` suites
    #[arg(long, value_name = "FOLDER")]
    files: Option<PathBuf>,
    /// Runs of each side, taken in turn; the least time counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The generators' seed
    #[arg(long, default_value_t = 13502460)]
    seed: u64,
    /// Where instances, tables and plots go
    #[arg(long, value_name = "FOLDER", default_value = "target/bench")]
    out: PathBuf,
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [runs::WORKER, rest @ ..] = &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..]
    {
        return runs::work(rest);
    }
    let settings = &Settings::parse();
    fs::create_dir_all(&settings.out)?;
    let wanted = |suite: &&Suite| settings.suites.is_empty() || settings.suites.contains(suite);
    for suite in Suite::value_variants().iter().filter(wanted) {
        let table = match suite {
            Suite::Standard => peer::side_by_side(settings, &instances::standard(settings)?)?,
            Suite::Large => peer::side_by_side(settings, &instances::large(settings)?)?,
            Suite::Huge => peer::huge(settings)?,
            Suite::Folder => peer::side_by_side(settings, &instances::folder(settings)?)?,
            Suite::Growth => rules::growth(settings)?,
            Suite::Greedy => rules::greedy(settings)?,
            Suite::Hulls => rules::hulls(settings)?,
            Suite::Calvin => peer::highs(settings)?,
            Suite::Rules => rules::totals(settings)?,
            Suite::Partition => rules::partition(settings)?,
            Suite::BestEligible => peer::best_eligible(settings)?,
            Suite::Memory => peer::memory(settings)?,
            Suite::Decimals => decimals::beside_integers(settings)?,
            Suite::Python => python::overhead(settings)?,
        };
        let name =
            suite.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
        println!("\n## {name}\n\n{table}");
        fs::write(settings.out.join(name + ".md"), table)?;
    }
    Ok(())
}

/// The head of a Markdown table whose columns after the first are numbers.
fn table_head(columns: &[&str]) -> String {
    format!("| {} |\n|---|{}\n", columns.join(" | "), "--:|".repeat(columns.len() - 1))
}
