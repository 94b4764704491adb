//! What a table asks, and where it keeps what: all that a caller can say before it is read.

use std::str::FromStr;

use super::fields::quoted;
use super::hints::Hints;
use super::table::Rename;
use crate::model::{Error, Supplies};

/// A kind of problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Asked {
    /// Minimum cost flow.
    MinCost,
    /// Maximum flow, which needs no costs.
    MaxFlow,
    /// Shortest paths, whose lengths may be titled `length`, `distance` or `time` too.
    ShortestPaths,
    /// Assignment, in which `from` and `to` are separate sets of names.
    Assignment,
}

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Role {
    From,
    To,
    Cost,
    /// That of the arcs, or else that of the nodes.
    Capacity,
    Lower,
    Gain,
    ReverseCost,
    ReverseCapacity,
    Node,
    Supply,
    Demand,
    NodeCapacity,
}

/// Each role by its name, which for all but the last is also its column's own title.
const ROLES: [(&str, Role); 12] = [
    ("from", Role::From),
    ("to", Role::To),
    ("cost", Role::Cost),
    ("capacity", Role::Capacity),
    ("lower", Role::Lower),
    ("gain", Role::Gain),
    ("reverse_cost", Role::ReverseCost),
    ("reverse_capacity", Role::ReverseCapacity),
    ("node", Role::Node),
    ("supply", Role::Supply),
    ("demand", Role::Demand),
    ("node_capacity", Role::NodeCapacity),
];

impl FromStr for Role {
    type Err = Error;

    /// Words are joined by `-`, `_` or a space. `length`, `distance` and `time` are the cost.
    fn from_str(text: &str) -> Result<Role, Error> {
        let name = text.trim().to_lowercase().replace(['-', ' '], "_");
        let name = ["length", "distance", "time"]
            .iter()
            .fold(name, |name, word| name.replace(word, "cost"));
        ROLES.iter().find(|(known, _)| *known == name).map(|&(_, role)| role).ok_or_else(|| {
            let names = ROLES.map(|(name, _)| name.replace('_', "-")).join(", ");
            Error::Invalid(format!("{} is not a role; these are: {names}", quoted(text)))
        })
    }
}

impl Role {
    fn is_of_nodes(self) -> bool {
        matches!(self, Role::Node | Role::Supply | Role::Demand | Role::NodeCapacity)
    }

    fn own_title(self) -> &'static str {
        let role = if self == Role::NodeCapacity { Role::Capacity } else { self };
        ROLES.iter().find(|(_, known)| *known == role).map_or("", |(name, _)| name)
    }
}

/// How to read a file. [`read_problem_as`](super::read_problem_as) has an example.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Posing {
    /// What to assume where the file does not tell.
    pub hints: Hints,
    /// What a table asks. A list of arcs asks for a minimum cost flow otherwise.
    pub problem: Option<Asked>,
    /// Titles of the user's own. Where tables are joined, each need only be in one of them.
    pub columns: Vec<(Role, String)>,
    /// Whether each row is an arc each way.
    pub undirected: bool,
    /// A workbook's sheet of arcs, or of the matrix.
    pub sheet: Option<String>,
    /// A workbook's sheet of nodes.
    pub nodes_sheet: Option<String>,
    /// Further sheets of arcs, which are joined to [`sheet`](Self::sheet).
    pub more_sheets: Vec<String>,
    /// Further sheets of nodes, likewise.
    pub more_nodes_sheets: Vec<String>,
    /// Whether [`read_supplies`](super::Document::read_supplies) will follow, so that no sheet is read for them.
    pub has_nodes_file: bool,
    /// What the supplies ask for. Unless they are exact, a node may have one and no arc.
    pub supplies: Supplies,
    /// Whether to keep every cell of a table, for an [annotated](super::Report::Annotated) answer.
    pub keeps_cells: bool,
}

impl Posing {
    pub(super) fn sheets(&self) -> Vec<&str> {
        self.sheet.iter().chain(&self.more_sheets).map(String::as_str).collect()
    }

    pub(super) fn nodes_sheets(&self) -> Vec<&str> {
        self.nodes_sheet.iter().chain(&self.more_nodes_sheets).map(String::as_str).collect()
    }

    /// For the table of arcs.
    pub(super) fn of_arcs(&self) -> Vec<Rename> {
        self.renames(|role| !role.is_of_nodes())
    }

    pub(super) fn of_nodes(&self) -> Vec<Rename> {
        self.renames(Role::is_of_nodes)
    }

    fn renames(&self, is_wanted: impl Fn(Role) -> bool) -> Vec<Rename> {
        let wanted = self.columns.iter().filter(|(role, _)| is_wanted(*role));
        wanted
            .map(|(role, title)| Rename { name: role.own_title(), title: title.clone() })
            .collect()
    }

    /// The first thing that it says which only a list of arcs can have.
    pub(super) fn only_for_lists(&self) -> Option<&'static str> {
        let names_arcs = self.columns.iter().any(|(role, _)| !role.is_of_nodes());
        [(self.undirected, "`--undirected`"), (names_arcs, "`--column`")]
            .into_iter()
            .find_map(|(is_given, option)| is_given.then_some(option))
    }
}
