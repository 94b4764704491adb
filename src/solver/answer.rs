//! Reads an outcome, in the network's own numbers, off the last basis.

use super::instance::{Instance, Point, tree_arcs};
use super::scale::Scaled;
use crate::cluster::{Dart, Rooted};
use crate::model::{
    ArcId, Basis, Column, Infeasible, Int, Network, Number, Optimal, Outcome, State, Stopped,
    Unbounded, Values,
};

/// The outcome of a network that has no nodes, or whose supplies do not sum to zero.
pub fn at_a_glance(network: &Network) -> Option<Outcome> {
    if network.node_count() == 0 {
        let basis = Basis::new(network, &[]);
        let (flow, potentials) = ([0; 0].into_iter().collect(), [0; 0].into_iter().collect());
        return Some(Outcome::Optimal(Optimal {
            objective: Number::ZERO,
            flow,
            potentials,
            basis,
        }));
    }
    let total = network.supply.sum();
    (total != 0).then(|| cut_outcome(network, &vec![true; network.node_count()], total < 0))
}

/// The outcome of a basis from which no pivot is left.
pub fn finished<N: Int>(scaled: &Scaled, instance: &Instance<N>, point: &Point<N>) -> Outcome {
    if let Some(outcome) = stranded(scaled, instance, point) {
        return outcome;
    }
    let Scaled { network, units, .. } = scaled;
    let basis = Basis::new(network, &point.state);
    // The artificial arcs left in the tree are empty, so they all shift their subtrees alike.
    let forest = Rooted::new(
        basis.nodes,
        &instance.ends,
        tree_arcs(&basis.states),
        basis.roots.iter().copied(),
    );
    let potentials = forest.distances(&instance.ends, &instance.cost);
    let potentials =
        potentials.iter().map(|potential| &potential.to_number() * &units.cost).collect();
    let flow = flow(scaled, point);
    let carried = flow.iter().enumerate().filter(|(_, flow)| *flow != 0);
    let objective = carried.map(|(arc, flow)| flow * network.cost.at(arc)).sum();
    Outcome::Optimal(Optimal { objective, flow, potentials, basis })
}

/// The outcome of a problem with the unlimited negative `cycle`, given a basis that is optimal
/// when real arcs cost nothing.
pub fn unbounded<N: Int>(
    scaled: &Scaled,
    instance: &Instance<N>,
    point: &Point<N>,
    cycle: &[usize],
) -> Outcome {
    stranded(scaled, instance, point).unwrap_or_else(|| {
        let mut ray = vec![0; instance.real];
        cycle.iter().for_each(|&arc| ray[arc] = 1);
        Outcome::Unbounded(Unbounded { flow: flow(scaled, point), ray: ray.into_iter().collect() })
    })
}

pub fn stopped<N: Int>(scaled: &Scaled, point: &Point<N>) -> Outcome {
    Outcome::Stopped(Stopped { basis: Basis::new(scaled.network, &point.state) })
}

/// The arcs of the cycle that a dart closes.
pub fn cycle<N: Int>(instance: &Instance<N>, state: &[State], entering: Dart) -> Vec<usize> {
    let tree = Rooted::new(
        instance.nodes(),
        &instance.ends,
        tree_arcs(state),
        [entering.tail(&instance.ends)],
    );
    let next = |dart: &Dart| {
        Some(tree.up[dart.head(&instance.ends) as usize]).filter(|&up| up != Dart::NONE)
    };
    std::iter::successors(Some(entering), next).map(Dart::edge).collect()
}

/// Per node: whether it is on the side of a tree dart's tail.
pub fn tail_side<N: Int>(instance: &Instance<N>, state: &[State], dart: Dart) -> Vec<bool> {
    let others = tree_arcs(state).filter(|&arc| arc != dart.edge());
    let side = Rooted::new(instance.nodes(), &instance.ends, others, [dart.tail(&instance.ends)]);
    let mut inside = vec![false; instance.nodes()];
    side.order.iter().for_each(|&node| inside[node as usize] = true);
    inside
}

/// The outcome for a set of nodes that cannot ship its supply. Supplies sum to zero, so the other
/// nodes cannot receive their demand; the smaller set makes the better explanation.
pub fn overfull(network: &Network, inside: &[bool]) -> Outcome {
    let inside = &inside[..network.node_count()];
    let starved = 2 * inside.iter().filter(|&&inside| inside).count() > inside.len();
    cut_outcome(
        network,
        &inside.iter().map(|&inside| inside != starved).collect::<Vec<_>>(),
        starved,
    )
}

/// If an optimal primal basis still uses artificial arcs, the problem is infeasible. The nodes that
/// unshipped supply can reach include none with unmet demand, or a pivot would be left.
fn stranded<N: Int>(scaled: &Scaled, instance: &Instance<N>, point: &Point<N>) -> Option<Outcome> {
    let used = (instance.real..instance.arcs()).filter(|&arc| point.flow[arc] != N::ZERO);
    let mut waiting: Vec<u32> =
        used.map(|arc| instance.ends[arc][0]).filter(|&from| from != instance.root).collect();
    if waiting.is_empty() {
        return None;
    }
    let mut darts: Vec<Dart> = (0..2 * instance.real as u32).map(Dart).collect();
    darts.retain(|&dart| instance.room(point, dart) > N::ZERO);
    darts.sort_unstable_by_key(|dart| dart.tail(&instance.ends));
    let mut inside = vec![false; instance.nodes()];
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut inside[node as usize], true) {
            let first = darts.partition_point(|dart| dart.tail(&instance.ends) < node);
            let onward = darts[first..].iter().take_while(|dart| dart.tail(&instance.ends) == node);
            waiting.extend(onward.map(|dart| dart.head(&instance.ends)));
        }
    }
    Some(overfull(scaled.network, &inside))
}

fn cut_outcome(network: &Network, members: &[bool], starved: bool) -> Outcome {
    let y = |node: usize| i64::from(members[node]) * if starved { -1 } else { 1 };
    let wanted: Number =
        network.supply.iter().enumerate().map(|(node, supply)| supply * y(node).into()).sum();
    let carried = network.ends.iter().enumerate().map(|(arc, &[from, to])| {
        match y(from as usize) - y(to as usize) {
            0 => Number::ZERO,
            1 => network.capacity.at(arc),
            _ => -network.lower.at(arc),
        }
    });
    let shortfall = wanted - carried.sum();
    Outcome::Infeasible(Infeasible { multipliers: (0..members.len()).map(y).collect(), shortfall })
}

fn flow<N: Int>(scaled: &Scaled, point: &Point<N>) -> Values<ArcId> {
    let Scaled { network, units, .. } = scaled;
    let flows = point.flow[..network.arc_count()].iter().map(N::to_number);
    if units.flow == 1 && matches!(network.lower, Column::Zeros(_)) {
        return flows.collect();
    }
    flows.zip(network.lower.iter()).map(|(flow, lower)| &flow * &units.flow + lower).collect()
}
