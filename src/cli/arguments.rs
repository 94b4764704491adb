//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, Parser};
use clusterflow::generate::Family;
use clusterflow::{Metric, Number, Options, Rule};

use crate::posing::{Input, number};

const EXAMPLES: &str = "\
Examples:
  clusterflow solve roads.min
  clusterflow solve routes.csv --nodes stock.csv --supplies at-most -o plan.csv
  clusterflow solve lanes.xlsx --column from=Plant --column to=Customer --annotate -o plan.xlsx
  clusterflow solve lanes.xlsx --sensitivity --paths routes.csv -o plan.xlsx
  clusterflow solve pipes.csv --problem max-flow --source Dam --sink Town --undirected
  clusterflow solve crews.csv --format matrix --partial
  clusterflow solve before.csv --points after.csv --metric euclidean -o plan.csv
  clusterflow solve roads.min --rule dantzig --check-invariants --trace pivots.jsonl
  clusterflow solve roads.min --json -o today.json
  clusterflow solve roads-changed.min --warm-start today.json
  clusterflow check roads.min theirs.sol
  clusterflow generate ties --seed 7 | clusterflow compare -
  clusterflow draw roads.min --pivot 3 -o basis.svg

Exit status:
  0 optimal, accepted or agreed   1 a check failed   2 bad input or usage
  3 infeasible                    4 unbounded        5 stopped";

/// Exact, certified minimum cost flow by the network simplex method
#[derive(Parser)]
#[command(name = "clusterflow", version, after_help = EXAMPLES)]
pub enum Command {
    /// Solve a problem, check the answer's certificate, and print the answer
    #[command(after_help = EXAMPLES)]
    Solve(Solve),
    /// Judge anyone's solution
    Check(Check),
    /// Run every rule and the LP oracle, and print one table
    Compare(Compare),
    /// Write a seeded instance
    Generate(Generate),
    /// Picture the flow, or the basis with its clusters after a chosen pivot, as SVG
    Draw(Draw),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    pub input: Input,
    /// Draw the basis after this many pivots, in place of the flow
    #[arg(long, value_name = "N")]
    pub pivot: Option<u64>,
    /// The pivot rule; for a basis, `auto` means `dantzig`
    #[arg(long, default_value = "auto", value_parser = rules())]
    pub rule: Rule,
    /// The order of the partition [default: 4]
    #[arg(long, value_name = "Z", value_parser = positive())]
    pub cluster_size: Option<usize>,
    /// Write to a file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub input: Input,
    /// The pivot rule
    #[arg(long, default_value = "auto", value_parser = rules())]
    pub rule: Rule,
    #[command(flatten)]
    pub pivoting: Pivoting,
    /// Answer in floats, proved within this relative tolerance, such as 1e-12 [default: exact]
    #[arg(long, value_name = "T", value_parser = tolerance, allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
    /// Stop after this much time, reading included
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Start from the basis in an earlier JSON answer
    #[arg(long, value_name = "SOLUTION")]
    pub warm_start: Option<PathBuf>,
    /// Write a JSON line for each pivot
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Write JSON in place of text
    #[arg(long)]
    pub json: bool,
    /// Give back every column of the input, and add `flow`, `flow_cost` and `reduced_cost`
    #[arg(long, conflicts_with = "json")]
    pub annotate: bool,
    /// Write a row for each node: its supply, what it shipped, and its price, distance or side of the cut
    #[arg(long, value_name = "FILE")]
    pub nodes_output: Option<PathBuf>,
    /// Add what more or less demand costs, what more capacity saves, the range of each cost over which the plan stands, and whether it is the only best one
    #[arg(long)]
    pub sensitivity: bool,
    /// Write a row for each path and cycle of the flow: which source serves which demand, by what route, at what cost
    #[arg(long, value_name = "FILE")]
    pub paths: Option<PathBuf>,
    /// Write the answer to a file, whole or not at all. A name that ends in .csv, .tsv, .xlsx or .json gets that format
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub between: Between,
}

/// What a solve between points takes no notice of.
const NOT_FOR_POINTS: [&str; 14] = [
    "arcs",
    "nodes",
    "column",
    "undirected",
    "supplies",
    "source",
    "sink",
    "format",
    "sheet",
    "nodes_sheet",
    "trace",
    "annotate",
    "sensitivity",
    "paths",
];

#[derive(Args)]
pub struct Between {
    /// Move the points of the first file to those of this one. Each is a table of coordinates, with an optional `mass` and `name`
    #[arg(long, value_name = "FILE", conflicts_with_all = NOT_FOR_POINTS)]
    pub points: Option<PathBuf>,
    /// The cost between two points [default: sqeuclidean]
    #[arg(long, requires = "points", value_parser = metrics())]
    pub metric: Option<Metric>,
    /// Between points, move only this much
    #[arg(long, value_name = "M", requires = "points", value_parser = number)]
    pub mass: Option<Number>,
}

#[derive(Args)]
pub struct Pivoting {
    /// Use the rule's plain twin: the same choices by scanning
    #[arg(long)]
    reference: bool,
    /// After every pivot, check every invariant and that no choice was better
    #[arg(long)]
    check_invariants: bool,
    /// The order of the partition [default: tuned]
    #[arg(long, value_name = "Z", value_parser = positive())]
    cluster_size: Option<usize>,
    /// The length of the candidate list [default: about arcs^(2/3)]
    #[arg(long, value_name = "K", value_parser = positive())]
    candidates: Option<usize>,
    /// Stop after this many pivots
    #[arg(long, value_name = "N")]
    max_pivots: Option<u64>,
    /// The most threads; only a large matrix or many points use more than one [default: one for each core]
    #[arg(long, value_name = "N", value_parser = positive())]
    threads: Option<usize>,
}

impl Pivoting {
    pub fn options(&self) -> Options {
        let options =
            Options::new().reference(self.reference).check_invariants(self.check_invariants);
        let options = self.cluster_size.into_iter().fold(options, Options::cluster_size);
        let options = self.candidates.into_iter().fold(options, Options::candidates);
        let options = self.threads.into_iter().fold(options, Options::threads);
        self.max_pivots.into_iter().fold(options, Options::max_pivots)
    }
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub input: Input,
    /// A JSON answer, DIMACS `s` and `f` lines, or a table with a `flow` column; `-` is standard input
    pub solution: PathBuf,
    /// Accept a flow that is optimal within this relative tolerance, such as 1e-9 [default: exact]
    #[arg(long, value_name = "T", value_parser = tolerance, allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub pivoting: Pivoting,
    /// Stop the reading, and each solver, after this much time [default: 30 for each solver]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
}

#[derive(Args)]
pub struct Generate {
    /// The kind of instance
    #[arg(value_parser = families())]
    pub family: Family,
    /// The number of nodes [default: 1024 for NETGEN and grids, otherwise 12]
    #[arg(long, value_name = "N")]
    pub nodes: Option<usize>,
    /// About this many arcs [default: by family]
    #[arg(long, value_name = "M")]
    pub arcs: Option<usize>,
    /// Equal seeds give equal files
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    /// Only what every DIMACS solver reads: 32-bit integers, finite capacities, no negative lower bound, no self-loop
    #[arg(long)]
    pub portable: bool,
    /// Write to a file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

fn rules() -> impl TypedValueParser<Value = Rule> {
    PossibleValuesParser::new(Rule::ALL.iter().map(|rule| rule.name()))
        .try_map(|name| name.parse::<Rule>())
}

fn metrics() -> impl TypedValueParser<Value = Metric> {
    PossibleValuesParser::new(Metric::ALL.iter().map(|metric| metric.name()))
        .try_map(|name| name.parse::<Metric>())
}

fn families() -> impl TypedValueParser<Value = Family> {
    let values = Family::ALL
        .iter()
        .map(|family| PossibleValue::new(family.name()).help(family.description()));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Family>())
}

fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds from 0 up"),
    }
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let tolerance = text.parse().ok().filter(|tolerance| (0.0..1.0).contains(tolerance));
    tolerance.ok_or("expected a number from 0 to below 1")
}
