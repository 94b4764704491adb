//! Problems from the files that the command reads.

use std::fs::File;
use std::path::{Path, PathBuf};

use clusterflow::formats::{self, Asked, DecimalMark, Format, Posing};
use clusterflow::{Error, Goal, Options};
use pyo3::prelude::*;

use crate::errors::{one_of, raised_by, raised_in};
use crate::posing::BALANCES;
use crate::problem::Problem;
use crate::worker;

const FORMATS: &[(&str, Format)] = &[
    ("dimacs", Format::Dimacs),
    ("csv", Format::Csv),
    ("calvin", Format::Calvin),
    ("matrix", Format::Matrix),
];
const MARKS: &[(&str, DecimalMark)] =
    &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
const PROBLEMS: &[(&str, Asked)] = &[
    ("min-cost", Asked::MinCost),
    ("max-flow", Asked::MaxFlow),
    ("shortest-paths", Asked::ShortestPaths),
    ("assignment", Asked::Assignment),
];

/// The arguments of `clusterflow.read`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    nodes: Option<PathBuf>,
    problem: Option<String>,
    columns: Vec<(String, String)>,
    undirected: bool,
    balance: String,
    source: Vec<String>,
    sink: Vec<String>,
    maximize: bool,
    partial: bool,
    format: Option<String>,
    sheet: Option<String>,
    nodes_sheet: Option<String>,
    decimal: Option<String>,
}

impl Reading {
    fn posing(&self) -> PyResult<Posing> {
        let mut posing = Posing::default();
        posing.supplies = one_of("balance", &self.balance, BALANCES)?;
        posing.problem =
            self.problem.as_ref().map(|word| one_of("problem", word, PROBLEMS)).transpose()?;
        posing.hints.format =
            self.format.as_ref().map(|word| one_of("format", word, FORMATS)).transpose()?;
        posing.hints.decimal_mark =
            self.decimal.as_ref().map(|word| one_of("decimal", word, MARKS)).transpose()?;
        for (role, title) in &self.columns {
            posing
                .columns
                .push((role.parse().map_err(|error| raised_by("columns", error))?, title.clone()));
        }
        (posing.sheet, posing.nodes_sheet) = (self.sheet.clone(), self.nodes_sheet.clone());
        (posing.undirected, posing.has_nodes_file) = (self.undirected, self.nodes.is_some());
        Ok(posing)
    }
}

#[pyfunction]
pub fn read(py: Python, path: PathBuf, reading: Reading) -> PyResult<Problem> {
    let posing = reading.posing()?;
    let Reading { nodes, source, sink, maximize, partial, .. } = reading;
    let mut document = worker::run(py, Options::new(), false, move |options| {
        let mut document = in_file(&path, |file| formats::read_problem_as(file, &posing, options))?;
        match nodes {
            Some(nodes) => in_file(&nodes, |file| document.read_supplies_within(file, options))?,
            None if document.wants_supplies() => {
                document.warnings.push("there is no `nodes` file, so every supply is 0".to_owned());
            }
            None => {}
        }
        Ok(document)
    })?;
    let terminals = if sink.is_empty() { "source" } else { "source or sink" };
    document.set_terminals(&source, &sink).map_err(|error| raised_by(terminals, error))?;
    if maximize {
        document.set_goal(Goal::Greatest).map_err(|error| raised_by("maximize", error))?;
    }
    if partial {
        document.set_partial(true).map_err(|error| raised_by("partial", error))?;
    }
    Ok(Problem::new(document, false, None))
}

fn in_file<T>(path: &Path, read: impl FnOnce(File) -> Result<T, Error>) -> PyResult<T> {
    File::open(path).map_err(Error::from).and_then(read).map_err(|error| raised_in(path, error))
}
