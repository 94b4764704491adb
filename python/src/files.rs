//! Problems from the files that the command reads, and from data frames.

use std::cell::RefCell;
use std::io::ErrorKind;

use clusterflow::formats::{Asked, Culprit, DecimalMark, Format, Posing, ReadError, Request};
use clusterflow::{Number, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::{one_of, raised, raised_by, raised_in};
use crate::inputs::Input;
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
    problem: Option<String>,
    columns: Vec<(String, String)>,
    undirected: bool,
    balance: String,
    source: Vec<String>,
    sink: Vec<String>,
    maximize: bool,
    partial: bool,
    /// As text, so that it stays exact.
    cost_limit: Option<String>,
    format: Option<String>,
    sheet: Vec<String>,
    nodes_sheet: Vec<String>,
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
        (posing.more_sheets, posing.more_nodes_sheets) =
            (self.sheet.clone(), self.nodes_sheet.clone());
        posing.undirected = self.undirected;
        Ok(posing)
    }

    fn request(self, files: &[Input], nodes: &[Input]) -> PyResult<Request> {
        let mut request = Request::default();
        request.posing = self.posing()?;
        let limit = self.cost_limit.map(|text| text.parse::<Number>()).transpose();
        request.cost_limit =
            limit.map_err(|_| PyValueError::new_err("cost_limit is not a finite number"))?;
        let name = |input: &Input| input.name.clone();
        request.files = files.iter().map(name).collect();
        request.nodes = nodes.iter().map(name).collect();
        request.data_frames =
            files.iter().chain(nodes).filter(|it| it.is_frame).map(name).collect();
        (request.sources, request.sinks) = (self.source, self.sink);
        (request.maximize, request.partial) = (self.maximize, self.partial);
        Ok(request)
    }
}

/// Also returns, for each of the `files` and then of the `nodes`, what it read from the disk.
#[pyfunction]
pub fn read(
    py: Python,
    files: Vec<Input>,
    nodes: Vec<Input>,
    reading: Reading,
) -> PyResult<(Problem, Vec<Vec<u8>>)> {
    let request = reading.request(&files, &nodes)?;
    let inputs: Vec<Input> = files.into_iter().chain(nodes).collect();
    worker::run(py, Options::new(), false, move |options| {
        let copies = vec![RefCell::default(); inputs.len()];
        // They are opened in this order, each once.
        let mut opened = inputs.iter().zip(&copies).map(|(input, copy)| input.open(copy));
        let open = |_: &_| opened.next().unwrap_or_else(|| Err(ErrorKind::NotFound.into()));
        let document = request.read(options, open).map_err(raised_for)?;
        let contents = copies.iter().map(RefCell::take).collect();
        Ok((Problem::new(document, false, None), contents))
    })
}

fn raised_for(ReadError { culprit, error, .. }: ReadError) -> PyErr {
    match culprit {
        Culprit::File(path) => raised_in(&path, error),
        Culprit::Field("files") => raised_by("path", error),
        Culprit::Field("sources") => raised_by("source", error),
        Culprit::Field("sources or sinks") => raised_by("source or sink", error),
        Culprit::Field(field) => raised_by(field, error),
        _ => raised(error),
    }
}
