//! The pass of the deprecated [`optimal`](super::optimal), which gives each pair an allowance.

use std::cell::LazyCell;

use super::costs::{Costs, Doubts, Lines, Pair, as_stored};
use crate::tolerance::arithmetic::Arithmetic;
use crate::tolerance::enclosure::Enclosure;
use crate::violation::require;
use crate::{Exact, Network, Place, Values, Violation};

/// `flow` is that of the `listed` pairs, and has been found feasible.
pub fn every_pair(
    costs: &dyn Costs,
    listed: &Network,
    flow: &impl Values,
    potentials: &impl Values,
    tolerance: &Exact,
    doubts: Doubts,
) -> Result<(), Violation> {
    let [rows, columns] = costs.shape();
    let potential = |node: usize| Enclosure::of(&potentials.at(node));
    let of_rows = (0..rows).map(|row| potential(row).negated().at_most());
    let of_columns = (rows..rows + columns).map(|node| potential(node).at_most());
    let [of_lines, of_places]: [Vec<f64>; 2] =
        as_stored(costs, [of_rows.collect(), of_columns.collect()]);

    let mean = LazyCell::new(|| mean_cost(listed, flow));
    let judge = |[row, column]: Pair| {
        let (cost, place) = (costs.cost([row, column]), Place::Node(row));
        require!(cost.is_some(), Shape, place, "its cost to column {} is no number", column + 1);
        let cost = cost.unwrap_or(Exact::ZERO);
        let r = &(&cost + &potentials.at(row)) - &potentials.at(rows + column);
        require!(
            r >= Exact::ZERO || -&r <= tolerance * &(&cost.magnitude() + &mean),
            Slackness,
            place,
            "its pair with column {} has the reduced cost {:e}",
            column + 1,
            r.about()
        );
        Ok(())
    };

    let (mut lines, mut verdict) = (Lines::new(costs), Ok(()));
    for (line, &own) in of_lines.iter().enumerate() {
        for (place, (&float, &other)) in lines.read(line)?.iter().zip(&of_places).enumerate() {
            // A float above the rounded sum is above the exact one.
            let is_clear = float > own + other || float == f64::INFINITY;
            let pair = as_stored(costs, [line, place]);
            if !is_clear && let Err(violation) = judge(pair) {
                doubts(pair, float - own - other);
                verdict = verdict.and(Err(violation));
            }
        }
    }
    verdict
}

/// The mean |cost| of a unit of flow; zero if there is no flow.
fn mean_cost(listed: &Network, flow: &impl Values) -> Exact {
    let (mut turnover, mut carried) = (Exact::ZERO, Exact::ZERO);
    for (index, arc) in listed.arcs.iter().enumerate() {
        turnover = &turnover + &(&arc.cost.magnitude() * &flow.at(index));
        carried = &carried + &flow.at(index);
    }
    if carried == Exact::ZERO { Exact::ZERO } else { &turnover / &carried }
}
