//! The last step of every solve. It shows the problem as it was posed, and a candidate that nothing vouches for, to
//! `clusterflow-invariants`. Only this module can make a [`Certified`] answer, and a [`Solution`] with an answer in it
//! is made only from one of those. Nothing follows the proof but rounding.

mod certified;
mod details;
mod graph;
mod matrix;
mod quick;
mod rounding;
mod shown;
mod solution;

pub use certified::{Certified, Provable, Refused, prove};
pub use details::check_detail;
pub use matrix::check_cut;
pub use quick::in_machine_integers;
pub use rounding::Notation;
pub use shown::{Shown, ShownGraph, ShownQuestion};
pub use solution::{Plan, Solution};
