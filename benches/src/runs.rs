//! One measured run, of either side. Each is a fresh process, so that its peak memory is its own.

use std::fs::{self, File};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use clusterflow::{Number, Options, Rule, formats};

/// The first argument by which this program runs itself as our side.
pub const WORKER: &str = "--worker";

/// A whole solve by a slow rule is given up after this long.
pub const PATIENCE: Duration = Duration::from_secs(45);

#[derive(Clone)]
pub struct Timing {
    /// `None` if it was stopped.
    pub objective: Option<String>,
    pub solve_seconds: f64,
    pub read_seconds: f64,
    pub megabytes: f64,
    /// This and the rest are 0 for a peer.
    pub pivots: f64,
    pub pivot_seconds: f64,
    /// Where the number of pivots is limited: the mean steps of one.
    pub steps: f64,
}

impl Timing {
    pub fn microseconds_per_pivot(&self) -> f64 {
        1e6 * self.pivot_seconds / self.pivots
    }

    /// The lesser of each time.
    pub fn best(self, other: Timing) -> Timing {
        Timing {
            solve_seconds: self.solve_seconds.min(other.solve_seconds),
            read_seconds: self.read_seconds.min(other.read_seconds),
            pivot_seconds: self.pivot_seconds.min(other.pivot_seconds),
            ..self
        }
    }
}

/// Runs each side in turn, `runs` times over, and keeps each one's best. All objectives must agree.
pub fn in_turn<const SIDES: usize>(
    runs: u32,
    mut sides: [Command; SIDES],
) -> Result<[Timing; SIDES]> {
    let mut best = sides.iter_mut().map(measure).collect::<Result<Vec<_>>>()?;
    for _ in 1..runs {
        for (best, side) in best.iter_mut().zip(&mut sides) {
            *best = measure(side)?.best(best.clone());
        }
    }
    let objectives: Vec<_> = best.iter().flat_map(|run| &run.objective).collect();
    ensure!(
        objectives.windows(2).all(|pair| agree(pair[0], pair[1])),
        "objectives differ: {objectives:?} from {sides:?}"
    );
    Ok(std::array::from_fn(|side| best[side].clone()))
}

/// Integers must be equal. Anything else comes from floating point on one side.
fn agree(a: &str, b: &str) -> bool {
    let value = |text: &str| text.parse::<Number>().map_or(f64::NAN, |number| number.to_f64());
    a == b
        || ([a, b].iter().any(|text| text.contains(['.', '/']))
            && (value(a) / value(b) - 1.0).abs() < 1e-8)
}

fn measure(command: &mut Command) -> Result<Timing> {
    let output = command.output()?;
    ensure!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    let line = String::from_utf8(output.stdout)?;
    let fields: Vec<&str> = line.split_whitespace().collect();
    let number = |index: usize| fields.get(index).map_or(Ok(0.0), |field| field.parse::<f64>());
    Ok(Timing {
        objective: fields
            .first()
            .filter(|&&objective| objective != "-")
            .map(|&objective| objective.to_owned()),
        solve_seconds: number(1)?,
        read_seconds: number(2)?,
        megabytes: number(3)? * 1024.0 / 1e6,
        pivots: number(4)?,
        pivot_seconds: number(5)?,
        steps: number(6)?,
    })
}

pub fn ours(path: &Path, rule: Rule, twin: bool, max_pivots: u64) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(WORKER).arg(path).args([
        rule.to_string(),
        twin.to_string(),
        max_pivots.to_string(),
    ]);
    Ok(command)
}

/// The other end of [`ours`]. It prints what the LEMON driver does, and the pivots with their time.
/// A fifth argument says whether block search partitions its tree.
pub fn work(arguments: &[&str]) -> Result<()> {
    let [path, rule, twin, max_pivots, partitions @ ..] = arguments else {
        bail!("a worker takes four arguments or five")
    };
    let reading = Instant::now();
    let network = formats::read_problem(File::open(path)?)?.network;
    let read_seconds = reading.elapsed().as_secs_f64();
    let options =
        Options::new().rule(rule.parse()?).reference(twin.parse()?).max_pivots(max_pivots.parse()?);
    let partitions = partitions.first().map(|partitions| partitions.parse()).transpose()?;
    let options = partitions.into_iter().fold(options.twin_in_floats(), Options::partitions);
    let options = if *rule == "auto" { options } else { options.time_limit(PATIENCE) };
    let mut steps = 0;
    let solution = if max_pivots.parse() == Ok(u64::MAX) {
        network.solve_with(&options)?
    } else {
        network.solve_observed(&options, |pivot| {
            steps += pivot.steps;
            ControlFlow::Continue(())
        })?
    };
    // A long fraction is of no use to the comparison.
    let shown = |exact: &Number| {
        exact.to_i128().map_or(format!("{:?}", exact.to_f64()), |whole| whole.to_string())
    };
    let status = fs::read_to_string("/proc/self/status")?;
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!(
        "{} {} {read_seconds} {} {} {} {}",
        solution.outcome.objective().map_or("-".to_owned(), shown),
        solution.solve_time.as_secs_f64(),
        peak.context("the kernel reports no peak memory")?,
        solution.pivots,
        solution.pivot_time.as_secs_f64(),
        steps / solution.pivots.max(1),
    );
    Ok(())
}

/// The LEMON driver.
pub struct Lemon(PathBuf);

impl Lemon {
    pub fn build(folder: &Path) -> Result<Lemon> {
        let (source, driver) = (folder.join("driver.cpp"), folder.join("lemon-driver"));
        fs::write(&source, include_str!("../lemon/driver.cpp"))?;
        let mut compiler = Command::new("g++");
        compiler
            .args(["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-w"])
            .arg(source)
            .arg("-o")
            .arg(&driver);
        let status = compiler.arg("-llemon").status().context("g++ is needed")?;
        ensure!(status.success(), "the LEMON driver did not build; is liblemon-dev installed?");
        Ok(Lemon(driver))
    }

    pub fn command(&self, method: &str, path: &Path) -> Command {
        let mut command = Command::new(&self.0);
        command.arg(method).arg(path);
        command
    }
}
