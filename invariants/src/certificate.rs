//! Checks of an answer to a minimum cost flow problem, which see only the problem and the evidence.
//!
//! The three outcomes are judged by the kernel, and `src/kernel/mod.rs` says why that is sound.

use crate::faults::says;
use crate::kernel::{self, Duty, Fault, Most, Question::Balanced, Totals};
use crate::shown::{Shown, from_kernel, on_nodes};
use crate::violation::require;
use crate::{Arc, Exact, Place, Problem, Property, Values, Violation};

const ZERO: Exact = Exact::ZERO;

/// Checks that `flow` is feasible, and returns its cost.
pub fn feasible(problem: &impl Problem, flow: &impl Values) -> Result<Exact, Violation> {
    Ok(kernel::feasible(&Shown(problem), &Balanced, &Shown(flow)).map_err(in_words)?.cost)
}

/// Checks that `flow` is feasible, costs `objective`, and is proved optimal by `potentials`.
pub fn optimal(
    problem: &impl Problem,
    flow: &impl Values,
    potentials: &impl Values,
    objective: &Exact,
) -> Result<(), Violation> {
    let (potentials, most) = (&on_nodes(potentials), &Most { side: &[], level: ZERO });
    kernel::optimal(&Shown(problem), &Balanced, &Shown(flow), potentials, most, objective)
        .map_err(in_words)
}

/// Checks that `flow` is at the bounds that a basis names. `at_capacity` is `None` for a basic arc, and
/// otherwise says which bound it is.
pub fn at_bounds(
    problem: &impl Problem,
    flow: &impl Values,
    at_capacity: impl Fn(usize) -> Option<bool>,
) -> Result<(), Violation> {
    count(flow, problem.arc_count(), "flows")?;
    for index in 0..problem.arc_count() {
        let Some(at_capacity) = at_capacity(index) else { continue };
        let (arc, x) = (problem.arc(index), flow.at(index));
        let holds = if at_capacity { arc.capacity.as_ref() == Some(&x) } else { arc.lower == x };
        require!(
            holds,
            AtBound,
            Place::Arc(index),
            "flow {x} is not at the bound that the basis names"
        );
    }
    Ok(())
}

/// Checks that the Farkas vector `multipliers` proves that no flow is feasible. Returns the
/// shortfall: by how much Σ y·supply exceeds what the arcs can carry.
pub fn infeasible(problem: &impl Problem, multipliers: &impl Values) -> Result<Exact, Violation> {
    kernel::infeasible(&Shown(problem), &Balanced, &on_nodes(multipliers)).map_err(in_words)
}

/// Checks [`infeasible`], and that the shortfall is the stated one.
pub fn short_by(
    problem: &impl Problem,
    multipliers: &impl Values,
    shortfall: &Exact,
) -> Result<(), Violation> {
    is_short_by(&infeasible(problem, multipliers)?, shortfall)
}

pub(crate) fn is_short_by(found: &Exact, stated: &Exact) -> Result<(), Violation> {
    require!(found == stated, Objective, Place::Whole, "it is short by {found}, not {stated}");
    Ok(())
}

/// Checks that `flow` is feasible, and that `ray` lowers its cost without limit.
pub fn unbounded(
    problem: &impl Problem,
    flow: &impl Values,
    ray: &impl Values,
) -> Result<(), Violation> {
    kernel::unbounded(&Shown(problem), &Balanced, &Shown(flow), &Shown(ray)).map_err(in_words)
}

/// Here a node's range is its supply, unless it has none.
fn in_words(fault: Fault<Exact>) -> Violation {
    let free = |property, node, what| {
        let cause = format!("it has no balance, so the {what} must be 0 here");
        Violation::new(property, Place::Node(node), cause)
    };
    match fault {
        Fault::NetBelow(node, net, supply) | Fault::NetAbove(node, net, supply) => {
            says!(Conservation, Place::Node(node), "net outflow {net} is not its supply {supply}")
        }
        Fault::AsksForMore(node, _) | Fault::AsksForLess(node, _) => {
            free(Property::Slackness, node, "potentials")
        }
        Fault::UnlimitedNode(node) => free(Property::Farkas, node, "multipliers"),
        other => other.into(),
    }
}

/// Checks that `change` proves `flow` not optimal: a little of it can be added, and lowers the cost.
/// With no gains it is a cycle. Returns the change in cost.
pub fn cheaper(
    problem: &impl Problem,
    flow: &impl Values,
    change: &impl Values,
) -> Result<Exact, Violation> {
    count(flow, problem.arc_count(), "flows")?;
    count(change, problem.arc_count(), "changes")?;
    for index in 0..problem.arc_count() {
        let (arc, x, step) = (arc_of(problem, index)?, flow.at(index), change.at(index));
        let blocked = (step > ZERO && arc.capacity.is_some_and(|most| x >= most))
            || (step < ZERO && x <= arc.lower);
        require!(!blocked, CheaperCycle, Place::Arc(index), "it has no room in that direction");
    }
    let Totals { nets, cost } = totals(problem, change)?;
    for (node, net) in nets.iter().enumerate() {
        require!(
            *net == ZERO || problem.is_free(node),
            CheaperCycle,
            Place::Node(node),
            "its balance changes"
        );
    }
    require!(cost < ZERO, CheaperCycle, Place::Whole, "the change costs {cost}");
    Ok(cost)
}

/// Checks every balance, and no bound. Returns the cost.
pub(crate) fn balanced(problem: &impl Problem, flow: &impl Values) -> Result<Exact, Violation> {
    let Totals { nets, cost } = totals(problem, flow)?;
    kernel::in_ranges(&Shown(problem), &Balanced, &ZERO, &nets).map_err(in_words)?;
    Ok(cost)
}

pub(crate) fn totals(
    problem: &impl Problem,
    flow: &impl Values,
) -> Result<Totals<Exact>, Violation> {
    count(flow, problem.arc_count(), "flows")?;
    Ok(kernel::totals(&Shown(problem), &Balanced, &Shown(flow), &Duty::Any)?)
}

#[inline(always)]
pub(crate) fn reduced_cost(arc: &Arc, potentials: &impl Values) -> Exact {
    &(&arc.cost + &potentials.at(arc.from)) - &(&arc.gain * &potentials.at(arc.to))
}

/// An arc that exists and whose ends exist.
#[inline(always)]
pub(crate) fn arc_of(problem: &impl Problem, index: usize) -> Result<Arc, Violation> {
    require!(index < problem.arc_count(), Shape, Place::Arc(index), "there is no such arc");
    Ok(from_kernel(kernel::posed_arc(&Shown(problem), &Balanced, index)?))
}

pub(crate) fn count(values: &impl Values, expected: usize, what: &str) -> Result<(), Violation> {
    let found = values.count();
    require!(found == expected, Shape, Place::Whole, "{found} {what} where {expected} belong");
    Ok(())
}
