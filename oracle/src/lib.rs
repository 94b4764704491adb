//! Minimum cost flow written as a linear program, and given to general LP solvers.
//!
//! This is a second opinion that knows nothing of trees or pivots. It works in floating point and
//! can be wrong: where it disagrees with a valid exact certificate, the certificate decides. microlp is a
//! fork of minilp, so the two are one opinion. The module [`exact`] is another, and takes any numbers.
//!
//! ```
//! use clusterflow_oracle::{Arc, Backend, Problem, Verdict, solve};
//!
//! let arcs = vec![Arc::new(0, 1, 0.0, 5.0, 3.0)];
//! let problem = Problem { supplies: vec![Some(2.0), Some(-2.0)], arcs };
//! assert_eq!(solve(&problem, Backend::Minilp), Verdict::Optimal(6.0));
//! ```
#![forbid(unsafe_code)]

pub mod exact;

use std::panic::catch_unwind;

use good_lp::{Expression, ProblemVariables, ResolutionError, Solution, SolverModel, variable};

/// An arc. Nodes count from 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Arc {
    /// The node that the flow leaves.
    pub from: usize,
    /// The node that the flow reaches.
    pub to: usize,
    /// The least flow.
    pub lower: f64,
    /// The greatest flow, which may be infinite.
    pub capacity: f64,
    /// The cost of one unit of flow.
    pub cost: f64,
    /// What arrives for each unit that leaves.
    pub gain: f64,
}

impl Arc {
    /// An arc with the given fields, and gain 1.
    pub fn new(from: usize, to: usize, lower: f64, capacity: f64, cost: f64) -> Arc {
        Arc { from, to, lower, capacity, cost, gain: 1.0 }
    }
}

/// Minimize Σ cost·flow within the bounds, with outflow − inflow = supply at each node.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// The supply of each node; `None` if it has no balance.
    pub supplies: Vec<Option<f64>>,
    /// The arcs.
    pub arcs: Vec<Arc>,
}

/// An LP solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// microlp, through the good_lp modelling layer.
    GoodLp,
    /// minilp.
    Minilp,
}

impl Backend {
    /// Every backend.
    pub const ALL: &[Backend] = &[Backend::GoodLp, Backend::Minilp];

    /// The crate's name.
    pub fn name(self) -> &'static str {
        match self {
            Backend::GoodLp => "good_lp",
            Backend::Minilp => "minilp",
        }
    }
}

/// What an LP solver says.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// The least cost.
    Optimal(f64),
    /// No flow is feasible.
    Infeasible,
    /// The cost has no lower limit.
    Unbounded,
    /// No answer, for the given reason. A panic in the LP solver ends here.
    Failed(String),
}

/// One balance: the arcs with their coefficients, and the supply.
type Row = (Vec<(usize, f64)>, f64);

/// Solves `problem` with `backend`.
pub fn solve(problem: &Problem, backend: Backend) -> Verdict {
    let rows = match rows(problem) {
        Ok(rows) => rows,
        Err(reason) => return Verdict::Failed(reason.to_owned()),
    };
    let verdict = catch_unwind(|| match backend {
        Backend::GoodLp => with_good_lp(&problem.arcs, &rows),
        Backend::Minilp => with_minilp(&problem.arcs, &rows),
    });
    match verdict {
        // minilp reports some unbounded problems as solved, at minus infinity or at NaN.
        Ok(Verdict::Optimal(f64::NEG_INFINITY)) => Verdict::Unbounded,
        Ok(Verdict::Optimal(cost)) if !cost.is_finite() => Verdict::Failed(format!("cost {cost}")),
        Ok(verdict) => verdict,
        Err(_) => Verdict::Failed("the LP solver panicked".to_owned()),
    }
}

fn rows(problem: &Problem) -> Result<Vec<Row>, &'static str> {
    let arc_numbers = problem.arcs.iter().flat_map(|arc| [arc.lower, arc.cost, arc.gain]);
    if !arc_numbers.chain(problem.supplies.iter().flatten().copied()).all(f64::is_finite) {
        return Err("a number is beyond floating point");
    }
    let mut terms = vec![Vec::new(); problem.supplies.len()];
    for (index, arc) in problem.arcs.iter().enumerate() {
        if arc.from.max(arc.to) >= terms.len() {
            return Err("an arc ends at a node that does not exist");
        }
        if arc.from != arc.to {
            terms[arc.from].push((index, 1.0));
            terms[arc.to].push((index, -arc.gain));
        } else if arc.gain != 1.0 {
            terms[arc.from].push((index, 1.0 - arc.gain));
        }
    }
    Ok(terms
        .into_iter()
        .zip(&problem.supplies)
        .filter_map(|(terms, supply)| Some((terms, (*supply)?)))
        .collect())
}

fn with_good_lp(arcs: &[Arc], rows: &[Row]) -> Verdict {
    let mut variables = ProblemVariables::new();
    let flow: Vec<_> =
        arcs.iter().map(|arc| variables.add(variable().min(arc.lower).max(arc.capacity))).collect();
    let cost: Expression = arcs.iter().zip(&flow).map(|(arc, &x)| arc.cost * x).sum();
    let mut model = variables.minimise(cost.clone()).using(good_lp::microlp);
    for (terms, supply) in rows {
        let net: Expression = terms.iter().map(|&(arc, sign)| sign * flow[arc]).sum();
        model = model.with(net.eq(*supply));
    }
    match model.solve() {
        Ok(solution) => Verdict::Optimal(solution.eval(&cost)),
        Err(ResolutionError::Infeasible) => Verdict::Infeasible,
        Err(ResolutionError::Unbounded) => Verdict::Unbounded,
        Err(other) => Verdict::Failed(other.to_string()),
    }
}

fn with_minilp(arcs: &[Arc], rows: &[Row]) -> Verdict {
    let mut model = minilp::Problem::new(minilp::OptimizationDirection::Minimize);
    let flow: Vec<_> =
        arcs.iter().map(|arc| model.add_var(arc.cost, (arc.lower, arc.capacity))).collect();
    for (terms, supply) in rows {
        let net: Vec<_> = terms.iter().map(|&(arc, sign)| (flow[arc], sign)).collect();
        model.add_constraint(net, minilp::ComparisonOp::Eq, *supply);
    }
    match model.solve() {
        Ok(solution) => Verdict::Optimal(solution.objective()),
        Err(minilp::Error::Infeasible) => Verdict::Infeasible,
        Err(minilp::Error::Unbounded) => Verdict::Unbounded,
    }
}
