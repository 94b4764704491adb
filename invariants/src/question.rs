//! Checks of an answer to any question, on the graph as it was given.
//! However the answer was found, no reduction has to be trusted.
//!
//! The kernel judges it, and `src/kernel/mod.rs` says why that is sound.

pub use crate::asked::{Pairing, Question, Size};
use crate::certificate::is_short_by;
use crate::faults::says;
use crate::kernel::{self, Fault, Most};
use crate::posed::Posed;
use crate::shown::{Shown, on_nodes};
use crate::{Exact, Place, Problem, Property, Values, Violation};

/// Checks that `flow` is one of those that the question is about.
pub fn feasible(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
) -> Result<(), Violation> {
    kernel::feasible(&Shown(graph), &Posed::new(graph, question)?.asked(), &Shown(flow))?;
    Ok(())
}

/// Checks that `flow` is feasible, has this `objective`, and is proved the best by `potentials`.
pub fn optimal(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
    potentials: &impl Values,
    objective: &Exact,
) -> Result<(), Violation> {
    let posed = Posed::new(graph, question)?;
    let (side, level) = match posed.asks_for_most() {
        true => posed.hints_of_most(flow, potentials)?,
        false => (Vec::new(), Exact::ZERO),
    };
    let (potentials, most) = (&on_nodes(potentials), &Most { side: &side, level });
    let verdict =
        kernel::optimal(&Shown(graph), &posed.asked(), &Shown(flow), potentials, most, objective);
    verdict.map_err(|fault| in_words(question, fault))
}

/// Checks that the Farkas vector `multipliers` proves that no flow is feasible, and that it fails by
/// `shortfall` if that is given.
pub fn infeasible(
    graph: &impl Problem,
    question: Question,
    multipliers: &impl Values,
    shortfall: Option<&Exact>,
) -> Result<(), Violation> {
    let posed = Posed::new(graph, question)?;
    let found = kernel::infeasible(&Shown(graph), &posed.asked(), &on_nodes(multipliers))?;
    shortfall.map_or(Ok(()), |stated| is_short_by(&found, stated))
}

/// Checks that `flow` is feasible, and that `ray` improves it without limit.
pub fn unbounded(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
    ray: &impl Values,
) -> Result<(), Violation> {
    let posed = Posed::new(graph, question)?;
    kernel::unbounded(&Shown(graph), &posed.asked(), &Shown(flow), &Shown(ray))
        .map_err(|fault| in_words(question, fault))
}

/// A maximum flow has a value, and its ray changes a net.
fn in_words(question: Question, fault: Fault<Exact>) -> Violation {
    match (question, fault) {
        (Question::MaxFlow(_), Fault::Objective(found, stated)) => {
            says!(Objective, Place::Whole, "the flow has the value {found}, not {stated}")
        }
        (Question::MaxFlow(_), Fault::RayUnbalanced(node, net)) => {
            says!(Ray, Place::Node(node), "the ray changes its net outflow by {net}")
        }
        (_, Fault::RaySavesNothing(loss)) if question.is_for_profit() => {
            says!(Ray, Place::Whole, "the ray earns {}, which is not positive", -&loss)
        }
        (_, other) => other.into(),
    }
}
