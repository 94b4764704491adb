//! Someone else's answer as the library's claim, and the verdict on it as the fields of a `clusterflow.Verdict`.

use std::fs::File;
use std::path::PathBuf;

use clusterflow::check::{Claim, Verdict};
use clusterflow::formats::{Document, Judgement};
use clusterflow::{ArcId, Number, Values};
use numpy::{PyReadonlyArray2, PyUntypedArray};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::answer::Answer;
use crate::array::Array;
use crate::errors::{raised, raised_by, raised_in};
use crate::reader::Reader;

const ANSWER: &str = "answer";

type Given<'py> = Option<Bound<'py, PyUntypedArray>>;

/// An answer, in any of its forms.
#[derive(FromPyObject)]
pub enum Offered<'py> {
    Frame(PyBackedBytes),
    File(PathBuf),
    Arrays(Stated<'py>),
}

/// The fields of `clusterflow._checking.Stated`.
#[derive(FromPyObject)]
pub struct Stated<'py> {
    flow: Given<'py>,
    pairs: Option<PyReadonlyArray2<'py, i64>>,
    objective: Given<'py>,
    potentials: Given<'py>,
    multipliers: Given<'py>,
    ray: Given<'py>,
}

/// The same with nothing of Python in it, so that another thread can judge it.
pub enum ToJudge {
    Frame(PyBackedBytes),
    File(PathBuf),
    Claim(Claim),
}

impl Offered<'_> {
    pub fn read(self, reader: &Reader, document: &Document) -> PyResult<ToJudge> {
        Ok(match self {
            Offered::Frame(text) => ToJudge::Frame(text),
            Offered::File(path) => ToJudge::File(path),
            Offered::Arrays(stated) => ToJudge::Claim(stated.claim(reader, document)?),
        })
    }
}

impl Stated<'_> {
    fn claim(&self, reader: &Reader, document: &Document) -> PyResult<Claim> {
        if let Some(multipliers) = exact_numbers("multipliers", &self.multipliers)? {
            return Ok(Claim::infeasible(multipliers));
        }
        let flow = match self.flow(reader, document)? {
            Ok(flow) => flow,
            Err(cause) => return Ok(Claim::Unusable(cause)),
        };
        if let Some(ray) = exact_numbers("ray", &self.ray)? {
            return Ok(Claim::unbounded(flow.iter(), document.flows_in(ray).iter()));
        }
        let objective = numbers(reader, "objective", &self.objective)?;
        let claim =
            objective.into_iter().flatten().fold(Claim::flow(flow.iter()), Claim::with_objective);
        let potentials = numbers(reader, "potentials", &self.potentials)?;
        Ok(potentials.into_iter().fold(claim, Claim::with_potentials))
    }

    /// Per arc; or why the answer gives no flow.
    fn flow(
        &self,
        reader: &Reader,
        document: &Document,
    ) -> PyResult<Result<Values<ArcId>, String>> {
        let Some(amounts) = &self.flow else {
            return Ok(Err("a stopped solve has no answer to check".to_owned()));
        };
        let amounts = Array::new(ANSWER, amounts)?;
        let Some(pairs) = &self.pairs else {
            return reader.finish(Ok(Ok(document.flows_in(reader.numbers(&amounts)))));
        };
        let pairs: Vec<[usize; 2]> = pairs
            .as_array()
            .outer_iter()
            .map(|pair| [pair[0] as usize, pair[1] as usize])
            .collect();
        let place = |index: usize| format!("{ANSWER}{:?}", pairs[index]);
        let flow =
            document.flow_of_plan(pairs.iter().copied().zip(reader.numbers_at(&amounts, place)));
        reader.finish(Ok(flow.map_err(|forbidden| forbidden.to_string())))
    }
}

fn numbers(reader: &Reader, name: &'static str, given: &Given) -> PyResult<Option<Vec<Number>>> {
    let Some(given) = given else { return Ok(None) };
    let array = Array::new(name, given)?;
    reader.finish(Ok(Some(reader.numbers(&array).collect())))
}

/// For a certificate that a result has in floats only if their binary values are exact.
fn exact_numbers(name: &'static str, given: &Given) -> PyResult<Option<Vec<Number>>> {
    given.as_ref().map_or(Ok(None), |array| numbers(&Reader::new(array.py(), false), name, given))
}

impl ToJudge {
    pub fn judge(&self, document: &Document, tolerance: f64) -> PyResult<Judgement> {
        match self {
            ToJudge::Frame(text) => document
                .judge_data_frame(ANSWER, &text[..], tolerance)
                .map_err(|error| raised_by(ANSWER, error)),
            ToJudge::File(path) => File::open(path)
                .map_err(Into::into)
                .and_then(|file| document.judge_file(file, tolerance))
                .map_err(|error| raised_in(path, error)),
            ToJudge::Claim(claim) => document.judge(claim, tolerance).map_err(raised),
        }
    }
}

impl<'py> Answer<'_, 'py> {
    pub fn verdict(self, document: &Document, found: &Judgement) -> PyResult<Bound<'py, PyDict>> {
        let explanation = match &found.verdict {
            Verdict::Refused(refusal) => document.explain_refusal(refusal),
            Verdict::Infeasible => "the problem is infeasible".to_owned(),
            Verdict::Unbounded => "the problem is unbounded".to_owned(),
            _ => "the flow is optimal".to_owned(),
        };
        let number =
            |number: &Option<Number>| number.as_ref().map(|it| self.number(it)).transpose();
        self.set("accepted", found.verdict.is_accepted())?;
        self.set("explanation", explanation)?;
        self.set("objective", number(&found.objective)?)?;
        self.set("gap", number(&found.gap)?)?;
        Ok(self.fields)
    }
}
