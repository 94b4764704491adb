//! From exact numbers to the nearest floats.

use crate::model::{
    ArcId, Candidate, Column, Detail, Network, Notation, Number, Outcome, Values, finite_sum,
};

/// Rounds an answer into the bounds of the `given` graph.
pub fn round(answer: &mut Candidate, given: &Network, notation: Notation) {
    let moved = answer.moved.as_ref().map(|moved| &moved.graph);
    match &mut answer.outcome {
        Outcome::Optimal(best) => {
            round_flow(&mut best.flow, given, moved, notation);
            best.objective = notation.nearest(&best.objective);
            if !best.potentials.column.is_rounded(notation) {
                best.potentials = best.potentials.iter().map(|y| notation.nearest(&y)).collect();
            }
        }
        Outcome::Unbounded(found) => round_flow(&mut found.flow, given, moved, notation),
        _ => {}
    }
    match &mut answer.detail {
        Detail::Shipped(total) => *total = notation.nearest(total),
        Detail::ShortestPaths { distances, .. } => {
            distances.iter_mut().flatten().for_each(|x| *x = notation.nearest(x))
        }
        _ => {}
    }
}

/// A bound need not be a float, and a flow that is at one stays there.
fn round_flow(
    flow: &mut Values<ArcId>,
    given: &Network,
    moved: Option<&Network>,
    notation: Notation,
) {
    let solved = moved.unwrap_or(given);
    let rounded = |(arc, x): (usize, Number)| match (given.lower.at(arc), given.capacity.at(arc)) {
        (lower, _) if x == solved.lower.at(arc) => lower,
        (lower, _) if given.unlimited[arc] => notation.nearest(&x).max(lower),
        (_, capacity) if x == solved.capacity.at(arc) => capacity,
        (lower, capacity) => notation.nearest(&x).max(lower).min(capacity),
    };
    if moved.is_some() || !flow.column.is_rounded(notation) {
        *flow = flow.iter().enumerate().map(rounded).collect();
    }
}

/// Distances that were rounded down become the floats nearest to the lengths of their paths, as the check found those.
pub fn add_slips(answer: &mut Candidate, mut slips: Vec<f64>) {
    let Outcome::Optimal(best) = &mut answer.outcome else { return };
    let Detail::ShortestPaths { distances, .. } = &mut answer.detail else { return };
    for (distance, length) in distances.iter_mut().zip(&mut slips) {
        let Some(label) = distance else { continue };
        *length = (label.to_f64() + *length).min(f64::MAX);
        *distance = Number::from_binary(*length);
    }
    best.objective = finite_sum(&slips).unwrap_or_else(|| best.objective.clone());
    best.potentials.column = Column::Floats(slips);
}
