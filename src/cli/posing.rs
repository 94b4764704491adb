//! The options that say what the problem is.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clusterflow::formats::{Asked, DecimalMark, Format, Role};
use clusterflow::{Number, Supplies};

/// A problem, and how to read it.
#[derive(Args)]
pub struct Input {
    /// The problem, as DIMACS or CSV, plain or .gz, or as .xlsx or .ods; `-` is standard input
    pub file: PathBuf,
    /// A further list of arcs, which is joined to the first; may be repeated
    #[arg(long, value_name = "FILE")]
    pub arcs: Vec<PathBuf>,
    /// A table of the nodes, with the column `node` and any of `supply`, `demand` and `capacity`; may be repeated
    #[arg(long, value_name = "FILE")]
    pub nodes: Vec<PathBuf>,
    /// What a table with the columns `from` and `to` asks [default: min-cost]
    #[arg(long, value_parser = kinds())]
    pub problem: Option<Asked>,
    /// A title of your own; may be repeated. The roles are from, to, cost, capacity, lower, gain, reverse-cost, reverse-capacity, node, supply, demand and node-capacity. Supply and demand also name the margins of a matrix
    #[arg(long, value_name = "ROLE=TITLE", value_parser = column)]
    pub column: Vec<(Role, String)>,
    /// Each row is an arc each way
    #[arg(long)]
    pub undirected: bool,
    /// Balance every node; let sources ship less; or ship as much as possible, at least cost
    #[arg(long, default_value = "exact", value_parser = one_of(&[("exact", Supplies::Exact), ("at-most", Supplies::AtMost), ("max-flow", Supplies::MaxFlow)]))]
    pub supplies: Supplies,
    /// The source of shortest paths [in DIMACS: 1], or of a maximum flow; may be repeated
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    pub source: Vec<String>,
    /// The sink of a maximum flow; may be repeated
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    pub sink: Vec<String>,
    /// Find the flow or the assignment of greatest total, such as a profit
    #[arg(long)]
    pub maximize: bool,
    /// In an assignment, match as many pairs as can be matched, and of those ways the best
    #[arg(long)]
    pub partial: bool,
    /// In an assignment, match any number of pairs: those that make the sum of each cost less C the best
    #[arg(long, value_name = "C", allow_hyphen_values = true, value_parser = number)]
    pub cost_limit: Option<Number>,
    /// The format, where the content does not tell. A `matrix` has a cost for each row and column: an assignment, or with a `Supply` column and a `Demand` row, or with supplies in --nodes, a transportation problem
    #[arg(long, value_parser = one_of(&[("dimacs", Format::Dimacs), ("csv", Format::Csv), ("calvin", Format::Calvin), ("matrix", Format::Matrix)]))]
    pub format: Option<Format>,
    /// The workbook's sheet of arcs, where the titles do not tell; several are joined
    #[arg(long, value_name = "NAME")]
    pub sheet: Vec<String>,
    /// The workbook's sheet of nodes, likewise
    #[arg(long, value_name = "NAME")]
    pub nodes_sheet: Vec<String>,
    /// The decimal mark of a CSV, where its numbers do not tell
    #[arg(long, value_name = "MARK", value_parser = one_of(&[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)]))]
    pub decimal: Option<DecimalMark>,
}

fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let find = |name: String| {
        choices
            .iter()
            .find(|choice| choice.0 == name)
            .map(|choice| choice.1)
            .ok_or("no such choice")
    };
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(find)
}

fn column(text: &str) -> Result<(Role, String), String> {
    let (role, title) = text.split_once('=').ok_or("expected ROLE=TITLE, such as cost=Rate")?;
    Ok((role.parse().map_err(|error: clusterflow::Error| error.to_string())?, title.to_owned()))
}

pub fn number(text: &str) -> Result<Number, String> {
    text.parse().map_err(|_| "expected a number, such as 2.5 or -1".to_owned())
}

pub fn kinds() -> impl TypedValueParser<Value = Asked> {
    one_of(&[
        ("min-cost", Asked::MinCost),
        ("max-flow", Asked::MaxFlow),
        ("shortest-paths", Asked::ShortestPaths),
        ("assignment", Asked::Assignment),
    ])
}
