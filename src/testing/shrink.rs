//! The problems that are one step smaller than a given one, with the boldest steps first.
//!
//! Taking an arc out of a minimum cost flow mostly makes it infeasible. So the arc's optimal flow goes with it, out of the supplies
//! at its ends.

use dashu_ratio::RBig;

use super::case::Case;
use super::sketch::Sketch;
use crate::formats::Asked;
use crate::model::{Arc, NodeId, Number, Outcome};

/// Up to this size a number is lowered one by one.
const SMALL: i64 = 8;

pub fn smaller(case: &Case, is_portable: bool) -> Vec<Sketch> {
    let sketch = &case.sketch;
    let flow = match (&case.outcome, sketch.asked) {
        (Outcome::Optimal(best), Asked::MinCost) => best.flow.to_vec(),
        (Outcome::Unbounded(found), Asked::MinCost) => found.flow.to_vec(),
        _ => sketch.arcs.iter().map(|arc| arc.lower.clone()).collect(),
    };
    let mut all = with_fewer_arcs(sketch, &flow);
    all.extend(with_fewer_nodes(sketch, is_portable));
    all.extend(with_smaller_numbers(sketch, &flow));
    let fits = |number: &Number| !is_portable || number.abs() <= i64::from(i32::MAX);
    all.retain(|other| size(other) < size(sketch) && other.numbers().all(fits));
    all.retain(|other| !is_portable || !other.arcs.is_empty());
    all
}

/// Each step lowers it, so the shrinking ends.
fn size(sketch: &Sketch) -> (usize, usize, Number) {
    (sketch.arcs.len(), sketch.supplies.len(), sketch.numbers().map(Number::abs).sum())
}

fn with_fewer_arcs(sketch: &Sketch, flow: &[Number]) -> Vec<Sketch> {
    let count = sketch.arcs.len();
    let lengths = std::iter::successors(Some(count / 2), |length| Some(length / 2));
    let lengths = lengths.take_while(|&length| length > 1).chain([1]);
    let stretches = lengths.flat_map(|length| {
        (0..count).step_by(length).map(move |first| first..count.min(first + length))
    });
    let without = |stretch: std::ops::Range<usize>| {
        let mut rest = sketch.clone();
        stretch.clone().for_each(|arc| take_off(&mut rest, arc, &flow[arc]));
        rest.arcs.drain(stretch);
        rest
    };
    stretches.map(without).collect()
}

/// Changes the supplies so that an arc has to carry so much less.
fn take_off(sketch: &mut Sketch, arc: usize, amount: &Number) {
    let Sketch { supplies, arcs, .. } = sketch;
    let Arc { from, to, gain, .. } = &arcs[arc];
    supplies[from.index()] = &supplies[from.index()] - amount;
    supplies[to.index()] = &supplies[to.index()] + &(amount * gain);
}

fn with_fewer_nodes(sketch: &Sketch, is_portable: bool) -> Vec<Sketch> {
    let nodes = sketch.supplies.len();
    let pairs = (0..nodes).rev().flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
    let is_left = |node: usize| sketch.supplies[node] == 1;
    let fewer = |[earlier, later]: [usize; 2]| match sketch.asked {
        // Both sides stay equally large.
        Asked::Assignment => (is_left(earlier) && !is_left(later))
            .then(|| without_node(without_node(sketch.clone(), later), earlier)),
        Asked::MaxFlow if sketch.supplies[earlier] != 0 && sketch.supplies[later] != 0 => None,
        _ => Some(merged(sketch.clone(), [earlier, later], is_portable)),
    };
    pairs.filter_map(fewer).filter(|rest| rest.supplies.len() >= 2).collect()
}

fn merged(mut sketch: Sketch, [earlier, later]: [usize; 2], is_portable: bool) -> Sketch {
    sketch.supplies[earlier] = &sketch.supplies[earlier] + &sketch.supplies[later];
    ends(&mut sketch)
        .filter(|end| end.index() == later)
        .for_each(|end| *end = NodeId::new(earlier));
    sketch.arcs.retain(|arc| arc.from != arc.to || !is_portable);
    without_node(sketch, later)
}

fn without_node(mut sketch: Sketch, node: usize) -> Sketch {
    sketch.supplies.remove(node);
    sketch.arcs.retain(|arc| arc.from.index() != node && arc.to.index() != node);
    let later = ends(&mut sketch).filter(|end| end.index() > node);
    later.for_each(|end| *end = NodeId::new(end.index() - 1));
    sketch
}

fn ends(sketch: &mut Sketch) -> impl Iterator<Item = &mut NodeId> {
    sketch.arcs.iter_mut().flat_map(|arc| [&mut arc.from, &mut arc.to])
}

fn with_smaller_numbers(sketch: &Sketch, flow: &[Number]) -> Vec<Sketch> {
    let mut all = Vec::new();
    for (index, (arc, flow)) in sketch.arcs.iter().zip(flow).enumerate() {
        let mut add = |changed: Arc, less_flow: &Number| {
            if changed.capacity.as_ref().is_none_or(|capacity| *capacity >= changed.lower) {
                let mut other = sketch.clone();
                take_off(&mut other, index, less_flow);
                other.arcs[index] = changed;
                all.push(other);
            }
        };
        let same = || arc.clone();
        for less in nearer_zero(flow).map(|smaller| flow - &smaller) {
            let capacity = arc.capacity.as_ref().map(|capacity| capacity - &less);
            let lower = arc.lower.clone().min(flow - &less);
            add(Arc { capacity, lower, ..same() }, &less);
        }
        nearer_zero(&arc.cost).for_each(|cost| add(same().cost(cost), &Number::ZERO));
        nearer_zero(&arc.lower).for_each(|lower| add(same().lower(lower), &Number::ZERO));
        let capacities = arc.capacity.iter().flat_map(nearer_zero);
        capacities.for_each(|capacity| add(same().capacity(capacity), &Number::ZERO));
    }
    all
}

fn nearer_zero(number: &Number) -> impl Iterator<Item = Number> + use<> {
    let share = |quarters: i32| {
        let ratio = number.to_ratio() * RBig::from(quarters) / RBig::from(4);
        Number::from_ratio(ratio.trunc().into())
    };
    let unit = number.checked_div(&number.abs()).unwrap_or_default();
    let last = if number.abs() <= SMALL { number - &unit } else { share(3) };
    let mut all = vec![Number::ZERO, unit, share(2), last];
    all.retain(|other| other.abs() < number.abs() && other.to_ratio().denominator().is_one());
    all.dedup();
    all.into_iter()
}
