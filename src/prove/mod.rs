//! The last step of every solve. It shows the problem as it was posed, and a candidate that nothing vouches for, to
//! `clusterflow-invariants`. Only this module can make a [`Certified`] answer, and a [`Solution`] with an answer in it
//! is made only from one of those. Nothing follows the proof but rounding.

mod certified;
mod graph;
mod live;
mod matrix;
mod quick;
mod rounding;
mod shown;
mod solution;

pub use certified::{Certified, Provable, Refused, prove};
pub use quick::in_machine_integers;
pub use rounding::round;
pub use shown::{Shown, ShownGraph, ShownQuestion, shown_detail};
pub use solution::{Plan, Solution};
