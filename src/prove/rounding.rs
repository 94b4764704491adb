//! From exact numbers to the nearest floats.

use crate::model::{
    ArcId, Candidate, Column, Detail, Digits, Network, Notation, Number, Outcome, Values, binary,
};

/// Rounds an answer into the bounds of the `given` graph.
pub fn round(answer: &mut Candidate, given: &Network, notation: Notation) {
    let graphs = [given, answer.moved.as_ref().map_or(given, |moved| &moved.graph)];
    match &mut answer.outcome {
        Outcome::Optimal(best) => {
            round_flow(&mut best.flow, graphs, notation);
            best.objective = notation.nearest(&best.objective);
            if !best.potentials.column.is_rounded(notation) {
                best.potentials = best.potentials.iter().map(|y| notation.nearest(&y)).collect();
            }
        }
        Outcome::Unbounded(found) => round_flow(&mut found.flow, graphs, notation),
        _ => {}
    }
    let are_floats = matches!((&answer.digits, notation), (Digits::Rests(_), Notation::Binary));
    match &mut answer.detail {
        Detail::Shipped(total) => *total = notation.nearest(total),
        Detail::ShortestPaths { distances, .. } if !are_floats => {
            distances.iter_mut().flatten().for_each(|x| *x = notation.nearest(x))
        }
        _ => {}
    }
}

/// A bound need not be a float, and a flow that is at one stays there.
fn round_flow(flow: &mut Values<ArcId>, [given, solved]: [&Network; 2], notation: Notation) {
    let rounded = |(arc, x): (usize, Number)| match (given.lower.at(arc), given.capacity.at(arc)) {
        (lower, _) if x == solved.lower.at(arc) => lower,
        (lower, _) if given.unlimited[arc] => notation.nearest(&x).max(lower),
        (_, capacity) if x == solved.capacity.at(arc) => capacity,
        (lower, capacity) => notation.nearest(&x).max(lower).min(capacity),
    };
    if !std::ptr::eq(given, solved) || !flow.column.is_rounded(notation) {
        *flow = flow.iter().enumerate().map(rounded).collect();
    }
}

/// A flow in steps becomes the nearest floats, which keep its bounds. Its value is the capacity of the `cut`.
pub fn leave_steps(answer: &mut Candidate, cut: f64) {
    let Outcome::Optimal(best) = &mut answer.outcome else { return };
    let Digits::Steps(exponent) = answer.digits else { return };
    let step = binary::power_of_two(exponent).unwrap_or_default();
    best.flow.column = Column::Floats(match std::mem::take(&mut best.flow.column) {
        Column::Small(counts) => counts.into_iter().map(|count| count as f64 * step).collect(),
        wide => wide.iter().map(|count| count.to_f64() * step).collect(),
    });
    best.objective = Number::from_binary(cut).unwrap_or_default();
}
