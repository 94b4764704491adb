//! A solver that is kept between edits, and its answers.

use std::sync::{Arc as Counted, Mutex, MutexGuard, TryLockError};

use clusterflow::formats::Document;
use clusterflow::{Arc, ArcId, Guess, NodeId, Number, Options, Outcome, Rule, Solved};
use numpy::{IntoPyArray, PyArray1, PyUntypedArray};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Answer;
use crate::array::Array;
use crate::basis::Basis;
use crate::errors::raised;
use crate::options::Given;
use crate::problem::Problem;
use crate::reader::Reader;
use crate::worker;

type Untyped<'py> = Bound<'py, PyUntypedArray>;

/// Per arc, or `None`: costs, capacities, lower bounds and gains.
type ArcNumbers<'py> = [Option<Untyped<'py>>; 4];

#[pyclass(frozen, module = "clusterflow._native")]
pub struct Solver {
    state: Mutex<State>,
    /// The problem's document, with no network.
    template: Counted<Document>,
    decimals: bool,
}

struct State {
    solver: clusterflow::Solver,
    has_floats: bool,
}

/// An answer that makes its lists only when they are asked for.
#[pyclass(frozen, module = "clusterflow._native")]
pub struct Repaired {
    solved: Solved,
    template: Counted<Document>,
    has_floats: bool,
    in_floats: bool,
}

#[pymethods]
impl Solver {
    #[new]
    fn new(problem: &Problem, decimals: bool) -> PyResult<Solver> {
        let posed = problem.document.problem().map_err(raised)?.with_cut_nearest_sink();
        let solver = clusterflow::Solver::new(&posed).map_err(raised)?;
        let template = problem.document.with_network(Default::default()).into();
        Ok(Solver {
            state: Mutex::new(State { solver, has_floats: problem.has_floats }),
            template,
            decimals,
        })
    }

    /// How many nodes it has, and how many arcs.
    fn size(&self) -> PyResult<(usize, usize)> {
        let solver = &self.state()?.solver;
        Ok((solver.node_count(), solver.arc_count()))
    }

    fn update_arcs(&self, arcs: Untyped, numbers: ArcNumbers) -> PyResult<()> {
        let (reader, mut state) = (Reader::new(arcs.py(), self.decimals), self.state()?);
        let count = state.solver.arc_count();
        let ids: Vec<_> =
            indices(&arcs, "arcs", count, "arcs")?.into_iter().map(ArcId::new).collect();
        let mut edited: Vec<Arc> = ids.iter().filter_map(|&id| state.solver.arc(id)).collect();
        set_numbers(&reader, &mut edited, &numbers)?;
        state.solver.update_arcs(ids.into_iter().zip(edited)).map_err(raised)?;
        state.has_floats |= reader.has_floats.get();
        Ok(())
    }

    fn add_arcs(&self, tails: Untyped, heads: Untyped, numbers: ArcNumbers) -> PyResult<()> {
        let (reader, mut state) = (Reader::new(tails.py(), self.decimals), self.state()?);
        let count = state.solver.node_count();
        let ends = indices(&tails, "tails", count, "nodes")?
            .into_iter()
            .zip(indices(&heads, "heads", count, "nodes")?);
        let mut arcs: Vec<Arc> =
            ends.map(|(from, to)| Arc::new(NodeId::new(from), NodeId::new(to))).collect();
        set_numbers(&reader, &mut arcs, &numbers)?;
        state.solver.add_arcs(arcs).map_err(raised)?;
        state.has_floats |= reader.has_floats.get();
        Ok(())
    }

    fn update_nodes(&self, nodes: Untyped, supplies: Untyped) -> PyResult<()> {
        let (reader, mut state) = (Reader::new(nodes.py(), self.decimals), self.state()?);
        let nodes = indices(&nodes, "nodes", state.solver.node_count(), "nodes")?;
        let supplies = Array::new("supplies", &supplies)?;
        let supplies: Vec<Number> = reader.finish(Ok(reader.numbers(&supplies).collect()))?;
        state
            .solver
            .update_nodes(nodes.into_iter().map(NodeId::new).zip(supplies))
            .map_err(raised)?;
        state.has_floats |= reader.has_floats.get();
        Ok(())
    }

    /// The fields of a `Result`, with no list if the answer was repaired; and the rest.
    fn solve<'py>(
        &self,
        py: Python<'py>,
        given: Given<'py>,
    ) -> PyResult<(Bound<'py, PyDict>, Repaired)> {
        let State { solver, has_floats } = &mut *self.state()?;
        let (options, has_floats) = (given.options(*has_floats)?, *has_floats);
        let solve = |options: &Options| solver.solve(options).map_err(raised);
        // A repair is over sooner than a thread is started.
        let solved = match given.progress {
            true => worker::run_borrowing(py, options, true, solve)?,
            false => worker::run_here(py, options, solve)?,
        };
        let (template, in_floats) = (Counted::clone(&self.template), given.in_floats(has_floats));
        let rest = Repaired { solved, template, has_floats, in_floats };
        Ok((rest.first_fields(py)?, rest))
    }
}

impl Solver {
    /// To wait for another thread's solve, with Python's lock in hand, could be to wait for ever.
    fn state(&self) -> PyResult<MutexGuard<'_, State>> {
        self.state.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => {
                PyRuntimeError::new_err("the solver is in use by another call")
            }
            TryLockError::Poisoned(_) => PyRuntimeError::new_err(
                "an earlier call has failed; this is a defect in clusterflow",
            ),
        })
    }
}

/// Each must be below the `count` of the `things`.
fn indices(
    given: &Untyped,
    name: &'static str,
    count: usize,
    things: &str,
) -> PyResult<Vec<usize>> {
    let (reader, array) = (Reader::new(given.py(), false), Array::new(name, given)?);
    let index = |(place, number): (usize, Number)| {
        let index = number.to_i64().and_then(|index| usize::try_from(index).ok());
        index.filter(|&index| index < count).ok_or_else(|| {
            let shown = number
                .to_i128()
                .map_or_else(|| format!("{:?}", number.to_f64()), |id| id.to_string());
            let place = array.place(place);
            PyValueError::new_err(format!(
                "{place} is {shown}, and there are {count} {things}, which count from 0"
            ))
        })
    };
    let all = reader.numbers(&array).enumerate().map(index).collect();
    reader.finish(Ok(all))?
}

fn set_numbers(
    reader: &Reader,
    arcs: &mut [Arc],
    [costs, capacities, lower, gains]: &ArcNumbers,
) -> PyResult<()> {
    type Field = fn(&mut Arc) -> &mut Number;
    let fields: [(_, _, Field); 3] = [
        ("costs", costs, |arc| &mut arc.cost),
        ("lower", lower, |arc| &mut arc.lower),
        ("gains", gains, |arc| &mut arc.gain),
    ];
    for (name, given, field) in fields {
        let Some(array) = given.as_ref().map(|given| Array::new(name, given)).transpose()? else {
            continue;
        };
        arcs.iter_mut().zip(reader.numbers(&array)).for_each(|(arc, number)| *field(arc) = number);
    }
    if let Some(given) = capacities {
        let array = Array::new("capacities", given)?;
        arcs.iter_mut().zip(reader.capacities(&array)).for_each(|(arc, most)| arc.capacity = most);
    }
    reader.finish(Ok(()))?;
    match arcs.iter().position(|arc| arc.capacity.as_ref().is_some_and(|most| *most < arc.lower)) {
        Some(place) if capacities.is_some() => Err(PyValueError::new_err(format!(
            "capacities[{place}] is below the lower bound of its arc"
        ))),
        Some(place) => {
            Err(PyValueError::new_err(format!("lower[{place}] is above the capacity of its arc")))
        }
        None => Ok(()),
    }
}

impl Repaired {
    fn answer<'py>(&self, py: Python<'py>) -> Answer<'_, 'py> {
        Answer::new(py, &self.template, None, self.in_floats)
    }

    fn document(&self) -> PyResult<Document> {
        let network = self.solved.network().map_err(raised)?;
        Ok(self.template.with_network(Counted::unwrap_or_clone(network)))
    }

    fn first_fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (answer, solved) = (self.answer(py), &self.solved);
        if let Some(solution) = solved.solution() {
            let is_optimal = solution.outcome.objective().is_some();
            let explanation =
                if is_optimal { Vec::new() } else { self.document()?.explain(solution) };
            return answer.fields(solution.clone(), explanation.join("\n"));
        }
        answer.set("status", solved.status())?;
        answer.set("explanation", "")?;
        answer.set("rule", Rule::Block.name())?;
        answer.set("guess", Guess::Repair.name())?;
        answer.set("pivots", 0)?;
        answer.set("degenerate_pivots", 0)?;
        answer.set("solve_seconds", solved.solve_time().as_secs_f64())?;
        answer.set("tolerance", solved.tolerance())?;
        answer.set("moved", solved.tolerance().map(|_| solved.moved()))?;
        answer
            .set("objective", solved.objective().map(|cost| answer.number(&cost)).transpose()?)?;
        Ok(answer.fields)
    }
}

#[pymethods]
impl Repaired {
    fn flow(&self, py: Python) -> PyResult<Option<Py<PyAny>>> {
        let flow = self.solved.flow().map_err(raised)?;
        flow.map(|flow| self.answer(py).array(flow)).transpose()
    }

    fn cut<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray1<i64>>> {
        let nodes = self.solved.source_side()?;
        Some(nodes.iter().map(|node| node.index() as i64).collect::<Vec<_>>().into_pyarray(py))
    }

    /// The potentials and the basis, as fields.
    fn certificate<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let answer = self.answer(py);
        if let Outcome::Optimal(best) = self.solved.outcome().map_err(raised)? {
            answer.set("potentials", answer.array(best.potentials)?)?;
            answer.set("_basis", Basis(best.basis))?;
        }
        Ok(answer.fields)
    }

    /// Its fields.
    fn detail<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let answer = self.answer(py);
        answer.detail(&self.solved.detail().map_err(raised)?)?;
        Ok(answer.fields)
    }

    /// As it stood.
    fn problem(&self) -> PyResult<Problem> {
        Ok(Problem::new(self.document()?, self.has_floats, None))
    }
}
