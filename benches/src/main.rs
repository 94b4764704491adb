//! Our side of the benchmarks on files. `benches/run` starts it afresh for each solve, so that
//! its peak memory is that solve's own.

use std::fs::{self, File};
use std::io::{BufWriter, Write, stdout};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::{Args, Parser};
use clusterflow::generate::{Family, Recipe};
use clusterflow::{Number, Options, Rule, formats};

#[derive(Parser)]
enum Job {
    /// Print an instance in DIMACS format
    Generate { family: Family, nodes: usize, seed: u64 },
    /// Print the objective, the seconds to solve and to read, the peak kilobytes, the pivots and
    /// their seconds
    Solve(Solve),
}

#[derive(Args)]
struct Solve {
    file: PathBuf,
    #[arg(long, default_value = "auto")]
    rule: Rule,
    /// Use the rule's twin, which with gains pivots in floating point as the rule does
    #[arg(long)]
    twin: bool,
    #[arg(long, default_value_t = u64::MAX)]
    max_pivots: u64,
    /// Whether block search partitions its tree [default: where it pays]
    #[arg(long)]
    partitions: Option<bool>,
}

fn main() -> Result<()> {
    match Job::parse() {
        Job::Generate { family, nodes, seed } => {
            let network = Recipe::new(family).nodes(nodes).seed(seed).build()?;
            let mut out = BufWriter::new(stdout());
            formats::write_problem(&mut out, &network)?;
            Ok(out.flush()?)
        }
        Job::Solve(job) => solve(&job),
    }
}

fn solve(job: &Solve) -> Result<()> {
    let reading = Instant::now();
    let network = formats::read_problem(File::open(&job.file)?)?.network;
    let read_seconds = reading.elapsed().as_secs_f64();

    let mut options = Options::new().rule(job.rule).max_pivots(job.max_pivots);
    if job.twin {
        options = options.reference(true).with_hooks(|hooks| hooks.twin_in_floats = true);
    }
    options = options.with_hooks(|hooks| hooks.partitions = job.partitions);
    let solution = network.solve_with(&options)?;
    println!(
        "{} {} {read_seconds} {} {} {}",
        solution.outcome.objective().map_or(f64::NAN, Number::to_f64),
        solution.solve_time.as_secs_f64(),
        peak_kilobytes()?,
        solution.pivots,
        solution.pivot_time.as_secs_f64(),
    );
    Ok(())
}

fn peak_kilobytes() -> Result<u64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    Ok(peak.context("the kernel reports no peak memory")?.parse()?)
}
