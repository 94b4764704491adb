//! One problem for the solver under test.

use super::sketch::Sketch;
use crate::formats::{Asked, Document, read_problem};
use crate::model::{Error, Network, NodeId, Outcome};
use crate::solver::Options;

/// A problem, as a network and as a DIMACS file.
#[derive(Clone, Debug)]
pub struct Case {
    pub(super) sketch: Sketch,
    text: String,
    pub(super) document: Document,
    /// Our own answer.
    pub(super) outcome: Outcome,
}

impl Case {
    /// It is read back from its text, so that the solver and its judge have the same problem.
    pub(super) fn of(sketch: Sketch) -> Result<Case, Error> {
        let text = sketch.text()?;
        let document = read_problem(text.as_bytes())?;
        let outcome = document.problem()?.solve(&Options::new())?.outcome;
        Ok(Case { sketch, text, document, outcome })
    }

    /// The nodes and arcs, in the order of the file.
    pub fn network(&self) -> &Network {
        &self.document.network
    }

    /// The DIMACS file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// That of a maximum flow or of shortest paths.
    pub fn source(&self) -> Option<NodeId> {
        let has_one = matches!(self.sketch.asked, Asked::MaxFlow | Asked::ShortestPaths);
        self.sketch.marked(1).next().filter(|_| has_one)
    }

    /// That of a maximum flow.
    pub fn sink(&self) -> Option<NodeId> {
        self.sketch.marked(-1).next().filter(|_| self.sketch.asked == Asked::MaxFlow)
    }

    /// The left nodes of an assignment.
    pub fn left(&self) -> Vec<NodeId> {
        self.sketch.marked(1).filter(|_| self.sketch.asked == Asked::Assignment).collect()
    }
}
