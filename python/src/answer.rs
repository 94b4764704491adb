//! A solution as the fields of a `clusterflow.Result`.

use std::borrow::Cow;

use clusterflow::formats::Document;
use clusterflow::{ArcId, Detail, NodeId, Number, Outcome, Solution, Values};
use numpy::{IntoPyArray, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::basis::Basis;
use crate::numbers::exactly;

pub struct Answer<'a, 'py> {
    pub fields: Bound<'py, PyDict>,
    document: &'a Document,
    /// If the problem is a matrix.
    rows: Option<usize>,
    form: Form,
}

/// How numbers are given back.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    Exact,
    /// For a certificate that must stay exact, where floats were asked for.
    FloatsIfExact,
    Floats,
}

impl<'a, 'py> Answer<'a, 'py> {
    pub fn new(
        py: Python<'py>,
        document: &'a Document,
        rows: Option<usize>,
        in_floats: bool,
    ) -> Answer<'a, 'py> {
        Answer {
            fields: PyDict::new(py),
            document,
            rows,
            form: if in_floats { Form::Floats } else { Form::Exact },
        }
    }

    pub fn fields(
        mut self,
        mut solution: Solution,
        explanation: String,
    ) -> PyResult<Bound<'py, PyDict>> {
        self.document.leave_out_ends(&mut solution.outcome);
        self.set("explanation", explanation)?;
        self.set("status", solution.outcome.status())?;
        self.set("rule", solution.rule.name())?;
        self.set("guess", solution.guess.name())?;
        self.set("pivots", solution.pivots)?;
        self.set("degenerate_pivots", solution.degenerate_pivots)?;
        self.set("refusals", solution.refusals)?;
        self.set("solve_seconds", solution.solve_time.as_secs_f64())?;
        self.set("tolerance", solution.tolerance)?;
        self.set("moved", solution.tolerance.map(|_| solution.moved))?;
        self.detail(&solution.detail)?;
        if let Outcome::Infeasible(cut) = &solution.outcome {
            self.set("shortfall", self.number(&cut.shortfall)?)?;
        }
        if self.form == Form::Floats && solution.tolerance.is_none() {
            self.form = Form::FloatsIfExact;
        }
        match solution.outcome {
            Outcome::Optimal(best) => {
                self.set("objective", self.number(&best.objective)?)?;
                self.flow(best.flow)?;
                self.set("potentials", self.array(best.potentials)?)?;
                self.set("_basis", Basis(best.basis))?;
            }
            Outcome::Infeasible(cut) => self.set("multipliers", self.array(cut.multipliers)?)?,
            Outcome::Unbounded(found) => {
                self.flow(found.flow)?;
                self.form = self.form.min(Form::FloatsIfExact);
                self.set("ray", self.array(self.as_filed(found.ray))?)?;
            }
            Outcome::Stopped(stopped) => self.set("_basis", Basis(stopped.basis))?,
            _ => {}
        }
        Ok(self.fields)
    }

    /// The fields of an optimum on a matrix, whose arcs are the `pairs`. They need nothing of the document.
    pub fn fields_of_plan(
        mut self,
        pairs: &[[usize; 2]],
        mut solution: Solution,
    ) -> PyResult<Bound<'py, PyDict>> {
        let ends: Vec<i64> = pairs.as_flattened().iter().map(|&index| index as i64).collect();
        let listed = ends.into_pyarray(self.fields.py()).reshape([pairs.len(), 2])?;
        if let Detail::Matching(_) = std::mem::replace(&mut solution.detail, Detail::None) {
            self.set("matching", listed.call_method0("copy")?)?;
        }
        self.set("_pairs", listed)?;
        self.rows = None;
        self.fields(solution, String::new())
    }

    /// Of a matrix, only the pairs that carry something are listed.
    fn flow(&self, flow: Values<ArcId>) -> PyResult<()> {
        if self.rows.is_none() {
            return self.set("_amounts", self.array(self.as_filed(flow))?);
        }
        let first_pair = self.document.shape_of_part().map_or(0, |[rows, columns]| rows + columns);
        let used = flow.iter().enumerate().skip(first_pair).filter(|(_, amount)| *amount != 0);
        let (arcs, amounts): (Vec<_>, Vec<_>) =
            used.map(|(arc, amount)| (ArcId::new(arc), amount)).unzip();
        self.set("_amounts", self.array(Values::<ArcId>::from_iter(amounts))?)?;
        self.pairs("_pairs", &arcs)
    }

    fn as_filed(&self, flow: Values<ArcId>) -> Values<ArcId> {
        match self.document.flows_out(&flow) {
            Cow::Owned(converted) => converted,
            Cow::Borrowed(_) => flow,
        }
    }

    pub fn detail(&self, detail: &Detail) -> PyResult<()> {
        let nodes = |field, nodes: &[NodeId]| {
            self.indices(field, nodes.iter().map(|node| Some(node.index())))
        };
        let arcs =
            |field, arcs: &[ArcId]| self.indices(field, arcs.iter().map(|arc| Some(arc.index())));
        match detail {
            Detail::Shipped(total) => self.set("shipped", self.number(total)?),
            Detail::MinimumCut { source_side, arcs: cut, .. } => {
                nodes("cut", source_side).and(arcs("cut_arcs", cut))
            }
            Detail::ShortestPaths { distances, parents, .. } => {
                let tail =
                    |arc: &Option<ArcId>| Some(self.document.network.ends((*arc)?)?[0].index());
                self.set("distances", self.with_gaps(distances, f64::INFINITY)?)?;
                self.indices("parents", parents.iter().map(tail))?;
                self.indices("parent_arcs", parents.iter().map(|arc| arc.map(ArcId::index)))
            }
            Detail::NegativeCycle(cycle) => arcs("negative_cycle", cycle),
            Detail::Matching(matching) => self.pairs("matching", matching),
            Detail::TooFewPartners { nodes: crowded, partners, .. } => {
                nodes("crowded", crowded).and(nodes("partners", partners))
            }
            _ => Ok(()),
        }
    }

    pub fn set(&self, field: &str, value: impl IntoPyObject<'py>) -> PyResult<()> {
        self.fields.set_item(field, value)
    }

    /// −1 stands for none.
    fn indices(&self, field: &str, indices: impl Iterator<Item = Option<usize>>) -> PyResult<()> {
        let indices: Vec<i64> =
            indices.map(|index| index.map_or(-1, |index| index as i64)).collect();
        self.set(field, indices.into_pyarray(self.fields.py()))
    }

    /// The two ends of each arc; of a matrix, its row and its column.
    fn pairs(&self, field: &str, arcs: &[ArcId]) -> PyResult<()> {
        let found = arcs.iter().filter_map(|&arc| self.document.network.arc(arc));
        let ends =
            found.flat_map(|arc| [arc.from.index(), arc.to.index() - self.rows.unwrap_or(0)]);
        let ends: Vec<i64> = ends.map(|end| end as i64).collect();
        self.set(field, ends.into_pyarray(self.fields.py()).reshape([arcs.len(), 2])?)
    }

    /// `None` if it is to stay exact, as one beyond the range of floats always is.
    #[inline]
    fn float(&self, number: &Number) -> Option<f64> {
        let nearest = || Some(number.to_f64()).filter(|float| float.is_finite());
        match self.form {
            Form::Exact => None,
            Form::FloatsIfExact => {
                nearest().filter(|&float| Number::from_binary(float).as_ref() == Some(number))
            }
            Form::Floats => nearest(),
        }
    }

    pub fn number(&self, number: &Number) -> PyResult<Py<PyAny>> {
        let py = self.fields.py();
        self.float(number).map_or_else(|| exactly(py, number), |float| float.into_py_any(py))
    }

    pub fn array<Id>(&self, values: Values<Id>) -> PyResult<Py<PyAny>> {
        let py = self.fields.py();
        let floats = match self.form {
            Form::Exact => Err(values),
            Form::FloatsIfExact => {
                let floats: Option<Vec<f64>> =
                    values.iter().map(|number| self.float(&number)).collect();
                floats.ok_or(values)
            }
            Form::Floats => values.into_f64s(),
        };
        let values = match floats.map_err(Values::into_i64s) {
            Ok(floats) => return floats.into_pyarray(py).into_py_any(py),
            Err(Ok(integers)) => return integers.into_pyarray(py).into_py_any(py),
            Err(Err(values)) => values,
        };
        let objects: PyResult<Vec<_>> = values.iter().map(|number| exactly(py, &number)).collect();
        objects?.into_pyarray(py).into_py_any(py)
    }

    /// The `gap` stands where there is no number.
    pub fn with_gaps(&self, numbers: &[Option<Number>], gap: f64) -> PyResult<Py<PyAny>> {
        let py = self.fields.py();
        let floats = numbers
            .iter()
            .map(|number| number.as_ref().map_or(Some(gap), |known| self.float(known)));
        if self.form != Form::Exact
            && let Some(floats) = floats.collect::<Option<Vec<_>>>()
        {
            return floats.into_pyarray(py).into_py_any(py);
        }
        if let Some(all) = numbers.iter().map(Option::as_ref).collect::<Option<Values<NodeId>>>() {
            return self.array(all);
        }
        let objects = numbers.iter().map(|number| {
            number.as_ref().map_or_else(|| gap.into_py_any(py), |known| exactly(py, known))
        });
        objects.collect::<PyResult<Vec<_>>>()?.into_pyarray(py).into_py_any(py)
    }
}
