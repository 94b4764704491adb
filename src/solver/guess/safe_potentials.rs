//! With gains: potentials in floats under which no unlimited arc has a negative reduced cost, exactly. Weak duality
//! then needs no allowance.
//!
//! The basis is priced with each unlimited arc a few roundings cheaper than it is, so that its true reduced cost is
//! just above zero. Any arc that is still at fault then moves the potential at one of its ends.

use crate::cluster::NONE;
use crate::model::{Network, Number, State};
use crate::solver::basis::BasicSolution;
use crate::solver::control::Watch;
use crate::solver::gains::{self, GainInstance};

/// An arc's reduced cost in floats is off by less than this share of its terms. Twice as much is aimed for.
const NOISE: f64 = 6.0 * f64::EPSILON;

/// For each node. Beyond that, a cycle is moving its own potentials for ever.
const MOST_MOVES: usize = 8;

/// What the real arcs of the instance cost.
#[derive(Clone, Copy, PartialEq)]
pub enum Costs {
    Given,
    /// As in the first phase.
    None,
}

/// `plain` are the potentials of the basis. If none can be made safe, the proof will say so.
pub fn safe_potentials(
    network: &Network,
    costs: Costs,
    instance: &mut GainInstance<f64>,
    solution: &mut BasicSolution<f64>,
    plain: Vec<f64>,
    watch: &Watch,
) -> Vec<f64> {
    let unlimited: Vec<usize> = (0..instance.real).filter(|&arc| network.unlimited[arc]).collect();
    if unlimited.iter().all(|&arc| is_safe(network, costs, instance, arc, &plain)) {
        return plain;
    }
    let unshaded = instance.cost.clone();
    for &arc in &unlimited {
        // A free arc with no gain copies a potential, which rounds nothing.
        let is_copy = instance.cost[arc] == 0.0 && instance.gain[arc] == 1.0;
        if solution.state[arc] == State::Tree && !is_copy {
            instance.cost[arc] -= 2.0 * NOISE * size(instance, arc, &plain);
        }
    }
    let shaded = gains::potentials(instance, solution, watch);
    instance.cost = unshaded;
    let mended = |end| mend(network, costs, instance, &unlimited, end, shaded.clone());
    mended(End::Head).or_else(|| mended(End::Tail)).unwrap_or(shaded)
}

/// Which potential of an arc moves: its tail's rises, or its head's falls.
#[derive(Clone, Copy)]
enum End {
    Tail,
    Head,
}

/// `None` if the ground would have to move, or there is no end to it.
fn mend(
    network: &Network,
    costs: Costs,
    instance: &GainInstance<f64>,
    unlimited: &[usize],
    end: End,
    mut potentials: Vec<f64>,
) -> Option<Vec<f64>> {
    // Per node, as a linked list: the arcs that its move may put at fault.
    let (mut first, mut next) = (vec![NONE; instance.nodes()], vec![NONE; instance.real]);
    for &arc in unlimited {
        next[arc] = std::mem::replace(
            &mut first[instance.ends[arc][1 - end as usize] as usize],
            arc as u32,
        );
    }
    let mut waiting: std::collections::VecDeque<usize> = unlimited.iter().copied().collect();
    let mut moves = vec![0; instance.nodes()];
    while let Some(arc) = waiting.pop_front() {
        if is_safe(network, costs, instance, arc, &potentials) {
            continue;
        }
        let ([from, to], cost, gain) =
            (instance.ends[arc].map(|node| node as usize), instance.cost[arc], instance.gain[arc]);
        let margin = if cost == 0.0 && gain == 1.0 {
            0.0
        } else {
            2.0 * NOISE * size(instance, arc, &potentials)
        };
        let (node, potential) = match end {
            // Only at zero does a free loop with a gain have no reduced cost.
            _ if from == to && cost == 0.0 => (from, 0.0),
            End::Tail => (from, gain * potentials[to] - cost + margin),
            End::Head => (to, (cost + potentials[from] - margin) / gain),
        };
        moves[node] += 1;
        (node != instance.ground as usize && moves[node] <= MOST_MOVES).then_some(())?;
        potentials[node] = potential;
        let link = |arc: u32| (arc != NONE).then_some(arc as usize);
        waiting.extend(std::iter::successors(link(first[node]), |&arc| link(next[arc])));
    }
    Some(potentials)
}

/// The sum of the magnitudes of the terms of an arc's reduced cost.
fn size(instance: &GainInstance<f64>, arc: usize, potentials: &[f64]) -> f64 {
    let [from, to] = instance.ends[arc].map(|node| potentials[node as usize]);
    instance.cost[arc].abs() + from.abs() + (instance.gain[arc] * to).abs()
}

fn is_safe(
    network: &Network,
    costs: Costs,
    instance: &GainInstance<f64>,
    arc: usize,
    potentials: &[f64],
) -> bool {
    let [from, to] = instance.ends[arc].map(|node| potentials[node as usize]);
    let reduced = instance.cost[arc] + from - instance.gain[arc] * to;
    if reduced.abs() > NOISE * size(instance, arc, potentials) {
        return reduced > 0.0;
    }
    let exact = Number::from_binary(from).zip(Number::from_binary(to));
    let cost = if costs == Costs::Given { network.cost.at(arc) } else { Number::ZERO };
    exact.is_some_and(|(from, to)| cost + from >= network.gain(arc) * &to)
}
