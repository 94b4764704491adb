//! Checks of an answer, which see only the problem and the evidence.
//!
//! # Why they are sound
//!
//! For any numbers y on the nodes that are 0 on the free ones, and any flow x that keeps every balance,
//!
//! ```text
//! Σ y[v]·supply[v] = Σ (y[from] − gain·y[to])·x[arc]                       (*)
//! ```
//!
//! - **Optimal.** Let r = cost + y\[from\] − gain·y\[to\]. By (*), the cost of every feasible flow is
//!   Σ r·x less one constant. A flow at its lower bound wherever r > 0, and at its capacity
//!   wherever r < 0, makes each term as small as it can be.
//! - **Infeasible.** If the left side of (*) exceeds the most that the right side can be within
//!   the bounds, no flow satisfies it.
//! - **Unbounded.** A feasible flow plus any multiple of the ray is feasible, and cheaper.

use crate::exact::ROUGHNESS;
use crate::violation::require;
use crate::{Arc, Exact, Place, Problem, Property, Values, Violation};

const ZERO: Exact = Exact::ZERO;

/// Checks that `flow` is feasible, and returns its cost.
pub fn feasible(problem: &impl Problem, flow: &impl Values) -> Result<Exact, Violation> {
    feasible_and(problem, flow, |_, _, _| Ok(()))
}

/// Checks that `flow` is feasible, costs `objective`, and is proved optimal by `potentials`.
pub fn optimal(
    problem: &impl Problem,
    flow: &impl Values,
    potentials: &impl Values,
    objective: &Exact,
) -> Result<(), Violation> {
    on_nodes(problem, potentials, "potentials", Property::Slackness)?;
    let slackness = Slackness::new(potentials);
    let cost = feasible_and(problem, flow, |index, arc, x| slackness.holds(index, arc, x))?;
    require!(cost == *objective, Objective, Place::Whole, "the flow costs {cost}, not {objective}");
    Ok(())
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
    on_nodes(problem, multipliers, "multipliers", Property::Farkas)?;
    let mut wanted = ZERO;
    for node in 0..problem.node_count() {
        still_wanted(problem)?;
        wanted = &wanted + &(&multipliers.at(node) * &problem.supply(node));
    }
    let shortfall = &wanted - &most_carried(problem, multipliers)?;
    require!(shortfall > ZERO, Farkas, Place::Whole, "the shortfall {shortfall} is not positive");
    Ok(shortfall)
}

/// The most that the right side of (*) can be within the bounds.
pub(crate) fn most_carried(problem: &impl Problem, y: &impl Values) -> Result<Exact, Violation> {
    let mut most = ZERO;
    for index in 0..problem.arc_count() {
        let arc = arc_of(problem, index)?;
        let weight = &y.at(arc.from) - &(&arc.gain * &y.at(arc.to));
        let bound = if weight > ZERO { arc.capacity } else { Some(arc.lower) };
        require!(bound.is_some(), Farkas, Place::Arc(index), "an unlimited arc crosses the cut");
        most = &most + &(&weight * &bound.unwrap_or(ZERO));
    }
    Ok(most)
}

/// Checks [`infeasible`], and that the shortfall is the stated one.
pub fn short_by(
    problem: &impl Problem,
    multipliers: &impl Values,
    shortfall: &Exact,
) -> Result<(), Violation> {
    let found = infeasible(problem, multipliers)?;
    require!(
        found == *shortfall,
        Objective,
        Place::Whole,
        "it is short by {found}, not {shortfall}"
    );
    Ok(())
}

/// Checks that `flow` is feasible, and that `ray` lowers its cost without limit.
pub fn unbounded(
    problem: &impl Problem,
    flow: &impl Values,
    ray: &impl Values,
) -> Result<(), Violation> {
    feasible(problem, flow)?;
    is_ray(problem, ray)
}

/// Checks that any multiple of `ray` stays within the bounds. Returns its [`totals`].
pub(crate) fn without_limit(
    problem: &impl Problem,
    ray: &impl Values,
) -> Result<(Vec<Exact>, Exact), Violation> {
    count(ray, problem.arc_count(), "ray entries")?;
    totals(problem, ray, |index, arc, x| {
        let open = *x == ZERO || (*x > ZERO && arc.capacity.is_none());
        require!(open, Ray, Place::Arc(index), "its flow cannot change by {x} without limit");
        Ok(())
    })
}

/// Checks that any multiple of `ray` can be added to a feasible flow, and lowers its cost.
pub(crate) fn is_ray(problem: &impl Problem, ray: &impl Values) -> Result<(), Violation> {
    let (net, cost) = without_limit(problem, ray)?;
    for (node, net) in net.iter().enumerate() {
        require!(
            *net == ZERO || problem.is_free(node),
            Ray,
            Place::Node(node),
            "the ray changes its balance by {net}"
        );
    }
    require!(cost < ZERO, Ray, Place::Whole, "the ray costs {cost}, which is not negative");
    Ok(())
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
    let (net, cost) = totals(problem, change, |index, arc, step| {
        let x = flow.at(index);
        let blocked = (*step > ZERO && arc.capacity.as_ref().is_some_and(|most| x >= *most))
            || (*step < ZERO && x <= arc.lower);
        require!(!blocked, CheaperCycle, Place::Arc(index), "it has no room in that direction");
        Ok(())
    })?;
    for (node, net) in net.iter().enumerate() {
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

fn feasible_and(
    problem: &impl Problem,
    flow: &impl Values,
    also: impl Fn(usize, &Arc, &Exact) -> Result<(), Violation>,
) -> Result<Exact, Violation> {
    balanced(problem, flow, |index, arc, x| {
        bounded(index, arc, x)?;
        also(index, arc, x)
    })
}

#[inline(always)]
pub(crate) fn bounded(index: usize, arc: &Arc, x: &Exact) -> Result<(), Violation> {
    let (Arc { lower, capacity, .. }, place) = (arc, Place::Arc(index));
    require!(x >= lower, Bounds, place, "flow {x} is below the lower bound {lower}");
    if let Some(capacity) = capacity {
        require!(x <= capacity, Bounds, place, "flow {x} is above the capacity {capacity}");
    }
    Ok(())
}

/// Checks every balance, and `each` on every arc. Returns the cost.
pub(crate) fn balanced(
    problem: &impl Problem,
    flow: &impl Values,
    each: impl Fn(usize, &Arc, &Exact) -> Result<(), Violation>,
) -> Result<Exact, Violation> {
    count(flow, problem.arc_count(), "flows")?;
    let (net, cost) = totals(problem, flow, each)?;
    for (node, net) in net.iter().enumerate() {
        let (supply, place) = (problem.supply(node), Place::Node(node));
        require!(
            *net == supply || problem.is_free(node),
            Conservation,
            place,
            "net outflow {net} is not its supply {supply}"
        );
    }
    Ok(cost)
}

/// Each node's outflow minus inflow, and the cost.
pub(crate) fn totals(
    problem: &impl Problem,
    flow: &impl Values,
    each: impl Fn(usize, &Arc, &Exact) -> Result<(), Violation>,
) -> Result<(Vec<Exact>, Exact), Violation> {
    let mut net = vec![ZERO; problem.node_count()];
    let mut costs = Vec::new();
    for index in 0..problem.arc_count() {
        let (arc, x) = (problem.arc(index), flow.at(index));
        well_formed(problem, index, &arc)?;
        each(index, &arc, &x)?;
        if x != ZERO {
            net[arc.from] = &net[arc.from] + &x;
            net[arc.to] = &net[arc.to] - &(&arc.gain * &x);
            costs.push(&arc.cost * &x);
        }
    }
    Ok((net, sum(problem, &costs)?))
}

/// The terms are added in halves, so that few sums have the denominator of all.
fn sum(problem: &impl Problem, terms: &[Exact]) -> Result<Exact, Violation> {
    match terms {
        [] => Ok(ZERO),
        [term] => Ok(term.clone()),
        _ => {
            let (first, second) = terms.split_at(terms.len() / 2);
            let (first, second) = (sum(problem, first)?, sum(problem, second)?);
            still_wanted(problem)?;
            Ok(&first + &second)
        }
    }
}

#[inline(always)]
fn still_wanted(problem: &impl Problem) -> Result<(), Violation> {
    require!(!problem.is_abandoned(), Abandoned, Place::Whole, "the check was given up");
    Ok(())
}

/// Checks [`slack`] on many arcs. Floats pass those that are clearly right, where exact numbers are slow.
pub(crate) struct Slackness<'a, Y> {
    potentials: &'a Y,
    are_small: bool,
    /// The nearest float to each potential, or NaN if that is far from it.
    rough: Vec<f64>,
}

impl<'a, Y: Values> Slackness<'a, Y> {
    pub fn new(potentials: &'a Y) -> Slackness<'a, Y> {
        let all = || (0..potentials.count()).map(|node| potentials.at(node));
        let rough = |y: Exact| match y.nearest_float() {
            float if float.is_normal() || y == ZERO => float,
            _ => f64::NAN,
        };
        Slackness {
            potentials,
            are_small: all().all(|y| y.is_small()),
            rough: all().map(rough).collect(),
        }
    }

    #[inline(always)]
    pub fn holds(&self, index: usize, arc: &Arc, x: &Exact) -> Result<(), Violation> {
        let is_quick = self.are_small && arc.cost.is_small() && arc.gain.is_small();
        if !is_quick && self.clearly_holds(arc, x) {
            return Ok(());
        }
        slack(index, arc, x, self.potentials)
    }

    /// Each term is off by less than twice the roughness, with its share of the sum's rounding, or by an
    /// underflow. NaN and overflow make both comparisons false.
    #[inline]
    fn clearly_holds(&self, arc: &Arc, x: &Exact) -> bool {
        let terms =
            [arc.cost.roughly(), self.rough[arc.from], -arc.gain.roughly() * self.rough[arc.to]];
        let (r, size) =
            (terms.iter().sum::<f64>(), terms.iter().map(|term| term.abs()).sum::<f64>());
        let error = 2.0 * ROUGHNESS * size + f64::MIN_POSITIVE;
        (r > error && *x == arc.lower) || (r < -error && Some(x) == arc.capacity.as_ref())
    }
}

/// Complementary slackness on one arc.
#[inline(always)]
pub(crate) fn slack(
    index: usize,
    arc: &Arc,
    x: &Exact,
    potentials: &impl Values,
) -> Result<(), Violation> {
    let r = reduced_cost(arc, potentials);
    let place = Place::Arc(index);
    let (low, full) = (*x == arc.lower, Some(x) == arc.capacity.as_ref());
    require!(r <= ZERO || low, Slackness, place, "reduced cost {r} asks for the lower bound");
    require!(r >= ZERO || full, Slackness, place, "reduced cost {r} asks for the capacity");
    Ok(())
}

#[inline(always)]
pub(crate) fn reduced_cost(arc: &Arc, potentials: &impl Values) -> Exact {
    &(&arc.cost + &potentials.at(arc.from)) - &(&arc.gain * &potentials.at(arc.to))
}

/// An arc that exists and whose ends exist.
#[inline(always)]
pub(crate) fn arc_of(problem: &impl Problem, index: usize) -> Result<Arc, Violation> {
    require!(index < problem.arc_count(), Shape, Place::Arc(index), "there is no such arc");
    let arc = problem.arc(index);
    well_formed(problem, index, &arc)?;
    Ok(arc)
}

#[inline(always)]
fn well_formed(problem: &impl Problem, index: usize, arc: &Arc) -> Result<(), Violation> {
    still_wanted(problem)?;
    let inside = arc.from.max(arc.to) < problem.node_count();
    require!(inside, Shape, Place::Arc(index), "one of its ends is not a node");
    require!(arc.gain > ZERO, Shape, Place::Arc(index), "its gain is not positive");
    Ok(())
}

/// Checks that there is a number for each node, and 0 for each free one.
fn on_nodes(
    problem: &impl Problem,
    values: &impl Values,
    what: &str,
    property: Property,
) -> Result<(), Violation> {
    count(values, problem.node_count(), what)?;
    let wrong =
        (0..problem.node_count()).find(|&node| problem.is_free(node) && values.at(node) != ZERO);
    wrong.map_or(Ok(()), |node| {
        Err(Violation::new(
            property,
            Place::Node(node),
            format!("it has no balance, so the {what} must be 0 here"),
        ))
    })
}

pub(crate) fn count(values: &impl Values, expected: usize, what: &str) -> Result<(), Violation> {
    let found = values.count();
    require!(found == expected, Shape, Place::Whole, "{found} {what} where {expected} belong");
    Ok(())
}
