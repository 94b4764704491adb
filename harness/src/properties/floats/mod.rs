//! Problems in floats that are made to fool a solver, and exact measures of a flow in the user's terms.

mod hazards;
mod task;

use clusterflow::{Arc, Network, Number};

pub use hazards::{Draft, NO_LIMIT};
pub use task::{Kind, Task, Traffic};

/// The cases that one run of a property came upon, by name.
pub type Reached = Vec<&'static str>;

/// Bounds the relative error of taking the nearest float, and then the decimal that it prints as.
pub const ROUNDING: f64 = 2.0 * f64::EPSILON;

/// Prints what a replay's file does not say, if the thread panics while this is alive.
pub struct Note(pub String);

impl Drop for Note {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("c {}", self.0);
        }
    }
}

/// The binary value of a finite float.
pub fn number(float: f64) -> Number {
    Number::from_binary(float).expect("it is finite")
}

pub fn ratio(above: &Number, below: &Number) -> Number {
    above.checked_div(below).expect("it is not zero")
}

/// The nearest float, as its binary value or as the decimal that it prints as; `None` if it is too large.
pub fn nearest(exact: &Number, binary: bool) -> Option<Number> {
    match binary {
        true => Number::from_binary(exact.to_f64()),
        false => Number::try_from(exact.to_f64()).ok(),
    }
}

/// Whether an answer under a tolerance may give `found` for `exact`. What floats cannot hold stays exact.
pub fn is_rounded(found: &Number, exact: &Number, tolerance: f64) -> bool {
    let may_round = tolerance >= 4.0 * f64::EPSILON && exact.to_f64().is_normal();
    found == exact || may_round && found.to_f64() == exact.to_f64()
}

/// Σ cost·flow.
pub fn cost_of(graph: &Network, flow: &[Number]) -> Number {
    graph.arcs().zip(flow).map(|((_, arc), x)| &arc.cost * x).sum()
}

/// Σ |cost·flow|.
pub fn turnover(graph: &Network, flow: &[Number]) -> Number {
    graph.arcs().zip(flow).map(|((_, arc), x)| (&arc.cost * x).abs()).sum()
}

pub fn reduced_cost(arc: &Arc, potentials: &[Number]) -> Number {
    &arc.cost + &potentials[arc.from.index()] - &arc.gain * &potentials[arc.to.index()]
}

/// The least magnitude that is not 0, or else 1.
pub fn least(numbers: impl IntoIterator<Item = Number>) -> Number {
    numbers.into_iter().filter(|x| *x != 0).map(|x| x.abs()).min().unwrap_or(Number::ONE)
}

/// The greatest magnitude, or else 0.
pub fn greatest(numbers: impl IntoIterator<Item = Number>) -> Number {
    numbers.into_iter().map(|x| x.abs()).max().unwrap_or_default()
}
