//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, Parser};
use clusterflow::formats::Asked;
use clusterflow::generate::Family;
use clusterflow::{Metric, Number, Options, Rule};

use crate::posing::{Input, kinds, number};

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
  clusterflow test --solver './my-solver {}' -o failure.min
  clusterflow generate ties --seed 7 | clusterflow compare -
  clusterflow draw roads.min --pivot all -o steps.html
  clusterflow compare --family netgen,netgen-gains --sizes 256,1024,4096 -o growth.svg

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
    /// Run another solver on small awkward problems, and shrink the first that it gets wrong
    Test(Test),
    /// Run every rule and the LP oracle, and print one table; or measure how the pivots grow
    Compare(Compare),
    /// Write a seeded instance
    Generate(Generate),
    /// Picture the flow, or the basis with its clusters after a chosen pivot, as SVG; or every pivot, as a page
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
    /// Draw the basis after this many pivots, in place of the flow; `all` writes a page of HTML that steps through the solve
    #[arg(long, value_name = "N|all", value_parser = pivots)]
    pub pivot: Option<Pivots>,
    /// The length of the candidate list [default: about arcs^(2/3)]
    #[arg(long, value_name = "K", value_parser = positive())]
    pub candidates: Option<usize>,
    /// The pivot rule; for a basis, `auto` means `dantzig`
    #[arg(long, default_value = "auto", value_parser = rules())]
    pub rule: Rule,
    /// The order of the partition [default: 4, or for `all` more in a larger network]
    #[arg(long, value_name = "Z", value_parser = positive())]
    pub cluster_size: Option<usize>,
    /// Write to a file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pivots {
    After(u64),
    All,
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
    pub max_pivots: Option<u64>,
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
    /// Write the verdict as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Test {
    /// The command, which is split into words and run with no shell. `{}` stands for the problem's file; with none, that is standard input
    #[arg(long, value_name = "COMMAND")]
    pub solver: String,
    /// The kind of problem
    #[arg(long, default_value = "min-cost", value_parser = kinds())]
    pub problem: Asked,
    /// The number of problems
    #[arg(long, value_name = "N", default_value_t = 300, value_parser = positive())]
    pub cases: usize,
    /// Equal seeds give equal problems
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    /// Accept an answer that is optimal within this relative tolerance, such as 1e-9 [default: exact]
    #[arg(long, value_name = "T", value_parser = tolerance, allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
    /// The time that the solver has for each problem
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    pub time_limit: Duration,
    /// Try what not every solver reads too: self-loops, unlimited arcs, negative bounds and lengths, fractions, huge numbers and gains
    #[arg(long)]
    pub unportable: bool,
    /// Write the problem that fails to a file
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
#[command(mut_arg("file", |file| file.required(false).required_unless_present("family")))]
pub struct Compare {
    #[command(flatten)]
    pub input: Option<Input>,
    #[command(flatten)]
    pub growing: Growing,
    #[command(flatten)]
    pub pivoting: Pivoting,
    /// Stop the reading, and each solver, after this much time [default: 30 for each solver]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
}

#[derive(Args)]
pub struct Growing {
    /// In place of a file: count the steps of the first 400 pivots on these families, with clusters and without
    #[arg(long, value_name = "F", value_delimiter = ',', value_parser = families(), hide_possible_values = true, conflicts_with_all = ["Input", "reference"])]
    pub family: Vec<Family>,
    /// Their numbers of nodes
    #[arg(long, value_name = "N", num_args = 1.., value_delimiter = ',', default_value = "256,1024,4096", conflicts_with = "file")]
    pub sizes: Vec<usize>,
    /// Their seed
    #[arg(long, default_value_t = 1, conflicts_with = "file")]
    pub seed: u64,
    /// Plot their steps as SVG
    #[arg(short, long, value_name = "FILE", conflicts_with = "file")]
    pub output: Option<PathBuf>,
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

fn pivots(text: &str) -> Result<Pivots, &'static str> {
    match text {
        "all" => Ok(Pivots::All),
        _ => text.parse().map(Pivots::After).or(Err("expected a number of pivots, or `all`")),
    }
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
