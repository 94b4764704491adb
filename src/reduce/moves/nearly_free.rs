//! The flows of an optimum that may be on a cycle which only rounding has made negative.
//!
//! A cycle's length is the sum of its reduced costs, none of which is positive. So no arc of it has one beyond the cycle's
//! *reach*: the most that its costs may move in all. That is bounded first by the reach of all arcs, and then by that of each block.

use super::blocks::blocks;
use super::cycles::{Carried, length, unforced};
use crate::model::{Leeway, Network, Number, Optimal, Real};

/// Each round settles about one scale of the costs, and floats have fewer scales.
const MOST_ROUNDS: usize = 64;

struct Suspect {
    carried: Carried,
    /// The magnitude of its reduced cost, and the most that its cost may move.
    saving: f64,
    reach: f64,
}

/// `network` has the arcs of the `graph` first, with their costs as they have moved.
pub fn nearly_free(
    graph: &Network,
    network: &Network,
    best: &Optimal,
    leeway: &Leeway,
) -> Vec<Carried> {
    let mut carried: Vec<Carried> =
        (0..graph.arc_count()).filter_map(|arc| unforced(network, &best.flow, arc)).collect();
    let lengths = || carried.iter().map(|carried| length(&graph.cost, carried.dart));
    let by = |length: Number| (leeway.of_cost(&length) * length.to_f64_roughly().abs()).max(0.0);
    let reach: f64 = lengths().map(by).sum();
    if reach == 0.0 || lengths().all(|length| length >= 0) {
        return Vec::new();
    }
    let potentials: Vec<f64> = best.potentials.iter().map(|y| y.to_f64_roughly()).collect();
    carried.retain(|Carried { dart, .. }| {
        let [from, to] = network.ends[dart.edge()].map(|node| potentials[node as usize]);
        let reduced = network.cost.at(dart.edge()).to_f64_roughly() + from - to;
        let is_far = reduced.abs() > 2.0 * reach + 16.0 * f64::EPSILON * (from.abs() + to.abs());
        !is_far
    });
    // The basic arcs alone have no cycle.
    if carried.iter().all(|carried| best.basis.at_capacity(carried.dart.edge()).is_none()) {
        return Vec::new();
    }
    let suspect = |carried: Carried| {
        let arc = carried.dart.edge();
        let [from, to] = network.ends[arc].map(|node| best.potentials.column.at(node as usize));
        let reduced = (network.cost.at(arc) + from - to).negated_if(carried.dart.is_backward());
        let saving = if reduced < 0 { (-reduced.to_f64()).max(0.0_f64.next_up()) } else { 0.0 };
        Suspect { saving, reach: by(graph.cost.at(arc)), carried }
    };
    let mut suspects: Vec<Suspect> = carried.into_iter().map(suspect).collect();
    for _ in 0..MOST_ROUNDS {
        if !clear_some(network, &mut suspects) {
            break;
        }
    }
    suspects.into_iter().map(|suspect| suspect.carried).collect()
}

/// Drops those beyond the reach of their block, and each block that saves nothing. Returns whether there were any.
fn clear_some(network: &Network, suspects: &mut Vec<Suspect>) -> bool {
    let ends: Vec<[u32; 2]> =
        suspects.iter().map(|suspect| network.ends[suspect.carried.dart.edge()]).collect();
    let blocks = blocks(network.node_count(), &ends);
    let (mut reaches, mut saves) = (vec![0.0; ends.len()], vec![false; ends.len()]);
    for (suspect, &block) in suspects.iter().zip(&blocks) {
        reaches[block as usize] += suspect.reach;
        saves[block as usize] |= suspect.saving > 0.0;
    }
    let is_cleared =
        |suspect: &Suspect, block: usize| !saves[block] || suspect.saving > 2.0 * reaches[block];
    let mut blocks = blocks.iter();
    suspects
        .retain(|suspect| blocks.next().is_some_and(|&block| !is_cleared(suspect, block as usize)));
    suspects.len() < ends.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Columns, Outcome};
    use crate::solver::{self, Options, Stage, Watch};

    /// Those of an isotonic regression on these values, whose hub also has a triangle of arcs with these costs.
    fn suspects(values: &[f64], triangle: [f64; 3]) -> Vec<usize> {
        let hub = values.len();
        let mut arcs = vec![(hub, hub + 1, triangle[0], 1), (hub + 1, hub + 2, triangle[1], 1)];
        arcs.push((hub + 2, hub, triangle[2], 1));
        arcs.extend((1..hub).map(|point| (point - 1, point, 0.0, hub)));
        for (point, &value) in values.iter().enumerate() {
            arcs.extend([(hub, point, -value, 1), (point, hub, value, 1)]);
        }
        let (tails, heads) = (arcs.iter().map(|arc| arc.0), arcs.iter().map(|arc| arc.1));
        let costs = arcs.iter().map(|arc| Number::from_binary(arc.2).unwrap());
        let columns = Columns::new(vec![0; hub + 3], tails, heads, costs);
        let network = &columns.capacities(arcs.iter().map(|arc| Some(arc.3))).build().unwrap();
        let options = Options::new();
        let outcome = solver::aside(network, &Watch::start(&options, Stage::Preparing));
        let Ok(Outcome::Optimal(best)) = outcome else { panic!() };
        let found = nearly_free(network, network, &best, &Leeway::given(1e-12));
        found.iter().map(|carried| carried.dart.edge()).collect()
    }

    #[test]
    fn huge_costs_elsewhere_bring_no_cycle_under_suspicion_and_hide_none() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let spread: Vec<f64> = (0..500).map(|_| 10_f64.powf(100.0 * rng.f64() - 50.0)).collect();
        let gated = (0..500).map(|_| if rng.u8(..3) == 0 { 1e18 } else { rng.f64() }).collect();
        for values in [spread, gated] {
            assert_eq!(suspects(&values, [0.3, -0.1, -0.2]), [0, 1, 2]);
            assert_eq!(suspects(&values, [0.3, -0.1, -0.21]), [0; 0]);
        }
    }
}
