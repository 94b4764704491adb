//! The columns of a table of arcs, for each kind of problem, and how such a table is recognized.

use crate::formats::Format;
use crate::formats::posing::{Asked, Posing};
use crate::formats::table::{Column, header};

pub const FROM: usize = 0;
pub const TO: usize = 1;
pub const COST: usize = 2;
pub const CAPACITY: usize = 3;
pub const LOWER: usize = 4;
pub const GAIN: usize = 5;
pub const REVERSE_COST: usize = 6;
pub const REVERSE_CAPACITY: usize = 7;

const CAPACITIES: &[&str] =
    &["capacity", "cap", "upper", "upper_bound", "max", "max_capacity", "capacity_max"];

pub const ARCS: [Column; 8] = [
    Column::required(&["from", "source", "src", "origin", "tail", "from_node", "start"]),
    Column::required(&["to", "target", "destination", "dest", "dst", "head", "to_node", "end"]),
    Column::required(&["cost", "weight", "unit_cost", "cost_per_unit", "price"]),
    Column::optional(CAPACITIES),
    Column::optional(&["lower", "lower_bound", "low", "min", "min_capacity"]),
    Column::optional(&["gain", "multiplier"]),
    Column::optional(&["reverse_cost", "cost_reverse", "rev_cost", "reverse_weight"]),
    Column::optional(&["reverse_capacity", "capacity_reverse", "rev_capacity", "reverse_cap"]),
];

const LENGTH: Column =
    Column::required(&["cost", "length", "distance", "time", "weight", "unit_cost", "price"]);
const REVERSE_LENGTH: Column = Column::optional(&[
    "reverse_cost",
    "reverse_length",
    "reverse_distance",
    "reverse_time",
    "reverse_weight",
    "cost_reverse",
    "rev_cost",
]);

/// In the order of `ARCS`, and then the number that tells parallel links apart.
pub const CALVIN: [Column; 9] = [
    Column::required(&["i"]),
    Column::required(&["j"]),
    Column::required(&["cost"]),
    Column::required(&["upper_bound"]),
    Column::required(&["lower_bound"]),
    Column::required(&["amplitude"]),
    Column::UNUSED,
    Column::UNUSED,
    Column::optional(&["k"]),
];

/// Those that a problem has a use for.
pub fn columns_for(asked: Asked) -> [Column; 8] {
    let mut columns = ARCS;
    let unused: &[usize] = match asked {
        Asked::MinCost => &[],
        Asked::MaxFlow => {
            columns[CAPACITY] = Column::required(CAPACITIES);
            &[COST, REVERSE_COST]
        }
        Asked::ShortestPaths => {
            (columns[COST], columns[REVERSE_COST]) = (LENGTH, REVERSE_LENGTH);
            &[CAPACITY, LOWER, GAIN, REVERSE_CAPACITY]
        }
        Asked::Assignment => &[CAPACITY, LOWER, GAIN, REVERSE_COST, REVERSE_CAPACITY],
    };
    unused.iter().for_each(|&column| columns[column] = Column::UNUSED);
    columns
}

/// Whether a file starts with the header of a list of arcs.
pub fn has_arcs(start: &[u8], posing: &Posing) -> bool {
    table_format(start) == Format::Calvin
        || header::has_header(start, &ARCS[..=TO], &posing.of_arcs())
}

pub fn table_format(start: &[u8]) -> Format {
    if header::has_header(start, &CALVIN, &[]) { Format::Calvin } else { Format::Csv }
}

/// The format of a file that is not plainly DIMACS, from its start.
pub fn guess_format(start: &[u8], posing: &Posing) -> Format {
    let is_table = has_arcs(start, posing)
        || posing.only_for_lists().is_some()
        || header::is_tabular(start, &ARCS[..=TO]);
    if is_table { table_format(start) } else { Format::Dimacs }
}
