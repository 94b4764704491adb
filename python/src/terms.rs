//! What is asked of a matrix, besides its costs.

use clusterflow::formats::Document;
use clusterflow::{Error, Goal, Matrix, MatrixProblem, NodeId, Number};
use numpy::PyUntypedArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::array::Array;
use crate::reader::Reader;

type Untyped<'py> = Bound<'py, PyUntypedArray>;

pub type Pairs<'a> = &'a mut dyn Iterator<Item = (usize, usize, Number)>;

/// The arguments of `clusterflow.transport`.
#[derive(FromPyObject)]
pub struct GivenMasses<'py> {
    pub a: Untyped<'py>,
    pub b: Untyped<'py>,
    pub mass: Option<Untyped<'py>>,
}

#[derive(Clone)]
pub struct Masses {
    pub supplies: Vec<Number>,
    pub demands: Vec<Number>,
    /// If only so much moves.
    pub mass: Option<Number>,
}

impl GivenMasses<'_> {
    pub fn read(&self, reader: &Reader) -> PyResult<Masses> {
        let list = |name, given| -> PyResult<Vec<Number>> {
            let array = Array::new(name, given)?;
            reader.finish(Ok(reader.masses(&array).collect()))
        };
        let (supplies, demands) = (list("a", &self.a)?, list("b", &self.b)?);
        let mass = self.mass.as_ref().map(|mass| list("mass", mass)).transpose()?;
        Ok(Masses { supplies, demands, mass: mass.and_then(|mut single| single.pop()) })
    }
}

impl Masses {
    pub fn pose<'a>(&self, costs: Matrix<'a>) -> Result<MatrixProblem<'a>, Error> {
        let Masses { supplies, demands, mass } = self;
        match mass {
            Some(mass) => MatrixProblem::partial_transport(costs, supplies, demands, mass),
            None => MatrixProblem::transport(costs, supplies, demands),
        }
    }

    pub fn document(&self, pairs: Pairs) -> Result<Document, Error> {
        let Masses { supplies, demands, mass } = self;
        match mass {
            Some(mass) => Document::partial_transportation(supplies, demands, mass, pairs),
            None => Document::transportation(supplies, demands, pairs),
        }
    }
}

/// The arguments of `clusterflow.assignment`.
#[derive(FromPyObject)]
pub struct GivenTerms<'py> {
    maximize: bool,
    partial: bool,
    cost_limit: Option<Untyped<'py>>,
    capacities: Option<Untyped<'py>>,
}

#[derive(Clone)]
pub struct Terms {
    pub goal: Goal,
    pub partial: bool,
    pub cost_limit: Option<Number>,
    pub capacities: Option<Vec<usize>>,
}

pub fn goal(maximize: bool) -> Goal {
    if maximize { Goal::Greatest } else { Goal::Least }
}

impl GivenTerms<'_> {
    pub fn read(&self, reader: &Reader, rows: usize) -> PyResult<Terms> {
        let limit =
            self.cost_limit.as_ref().map(|limit| Array::new("cost_limit", limit)).transpose()?;
        let cost_limit =
            reader.finish(Ok(limit.as_ref().and_then(|limit| reader.numbers(limit).next())))?;
        let capacities = self.capacities.as_ref().map(|given| counts(given, rows)).transpose()?;
        Ok(Terms { goal: goal(self.maximize), partial: self.partial, cost_limit, capacities })
    }
}

/// Room for more partners than there are `rows` is the same as no limit. Counts that come as floats are still exact.
fn counts(given: &Untyped, rows: usize) -> PyResult<Vec<usize>> {
    let (reader, array) = (Reader::new(given.py(), false), Array::new("capacities", given)?);
    let capacities: Vec<_> = reader.finish(Ok(reader.capacities(&array).collect()))?;
    let count = |(index, capacity): (usize, Option<Number>)| match capacity {
        Some(most) if most < 0 || (most < i64::MAX && most.to_i64().is_none()) => {
            Err(PyValueError::new_err(format!(
                "{} counts partners, and so must be a whole number from 0 up",
                array.place(index)
            )))
        }
        _ => {
            let most = capacity.and_then(|most| usize::try_from(most.to_i64()?).ok());
            Ok(most.unwrap_or(usize::MAX).min(rows + 1))
        }
    };
    capacities.into_iter().enumerate().map(count).collect()
}

impl Terms {
    /// Otherwise the pairs have to become a network.
    pub fn has_limit_in_floats(&self) -> bool {
        self.cost_limit
            .iter()
            .all(|limit| Number::from_binary(limit.to_f64()).as_ref() == Some(limit))
    }

    #[inline]
    pub fn pose<'a>(&self, costs: Matrix<'a>) -> Result<MatrixProblem<'a>, Error> {
        let mut problem = match self.partial {
            true => MatrixProblem::partial_assignment(costs, self.goal),
            false => MatrixProblem::assignment(costs, self.goal),
        };
        if let Some(limit) = &self.cost_limit {
            problem = problem.with_cost_limit(limit.to_f64())?;
        }
        if let Some(capacities) = &self.capacities {
            problem = problem.with_capacities(capacities.iter().copied())?;
        }
        Ok(problem)
    }

    pub fn document(&self, shape: [usize; 2], pairs: Pairs) -> Result<Document, Error> {
        let mut document = Document::assignment(shape, pairs)?;
        document.set_goal(self.goal)?;
        document.set_partial(self.partial)?;
        self.cost_limit.iter().try_for_each(|limit| document.set_cost_limit(limit))?;
        if let Some(capacities) = &self.capacities {
            let columns = (shape[0]..).map(NodeId::new);
            document.set_node_capacities(columns.zip(capacities.iter().copied()))?;
        }
        Ok(document)
    }
}
