//! Reads an outcome, in the network's own numbers, off the last basis.

use super::instance::{BasicSolution, Instance, tree_arcs};
use crate::cluster::{Dart, Rooted};
use crate::model::{
    ArcId, Basis, Column, Error, Infeasible, Int, Network, Number, Optimal, Outcome, Stopped,
    Unbounded, Values,
};
use crate::solver::arithmetic::Scaled;
use crate::solver::control::Watch;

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

/// The outcome of a basis from which no pivot is left. If there is an unlimited `negative_cycle`,
/// the real arcs were made free for that.
pub fn finished<N: Int>(
    scaled: &Scaled,
    instance: &Instance<N>,
    solution: &BasicSolution<N>,
    negative_cycle: Option<&[usize]>,
    watch: &Watch,
) -> Result<Outcome, Error> {
    match (stranded(scaled, instance, solution), negative_cycle) {
        (Some(infeasible), _) => Ok(infeasible),
        (None, Some(cycle)) => {
            let mut ray = vec![0; scaled.network.arc_count()];
            cycle.iter().for_each(|&arc| ray[arc] = 1);
            let ray = ray.into_iter().collect();
            let found = flow(scaled, solution, watch).map(|flow| Unbounded { flow, ray });
            or_stopped(found.map(Outcome::Unbounded), scaled, solution)
        }
        (None, None) => with_potentials(scaled, solution, &potentials(instance, solution), watch),
    }
}

fn or_stopped<N: Int>(
    outcome: Result<Outcome, Error>,
    scaled: &Scaled,
    solution: &BasicSolution<N>,
) -> Result<Outcome, Error> {
    match outcome {
        Err(Error::Stopped) => Ok(stopped(scaled, solution)),
        outcome => outcome,
    }
}

/// The artificial arcs left in the tree are empty, so they all shift their subtrees alike.
fn potentials<N: Int>(instance: &Instance<N>, solution: &BasicSolution<N>) -> Vec<N> {
    let (real, artificial) = solution.state.split_at(instance.real);
    let tops = tree_arcs(artificial).map(|node| node as u32);
    let forest = Rooted::new(instance.root as usize, &instance.ends, tree_arcs(real), tops);
    forest.distances(&instance.ends, &instance.cost)
}

/// The outcome of an optimal basis whose potentials are known.
pub fn with_potentials<N: Int>(
    scaled: &Scaled,
    solution: &BasicSolution<N>,
    potentials: &[N],
    watch: &Watch,
) -> Result<Outcome, Error> {
    let Scaled { network, units, .. } = scaled;
    let optimal = unscaled(potentials, &units.cost, watch).and_then(|potentials| {
        let (flow, basis) = (flow(scaled, solution, watch)?, Basis::new(network, &solution.state));
        let objective = network.cost.dot(&flow.column, || watch.poll())?;
        Ok(Outcome::Optimal(Optimal { objective, flow, potentials, basis }))
    });
    or_stopped(optimal, scaled, solution)
}

pub fn stopped<N: Int>(scaled: &Scaled, solution: &BasicSolution<N>) -> Outcome {
    Outcome::Stopped(Stopped { basis: Basis::new(scaled.network, &solution.state) })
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
fn stranded<N: Int>(
    scaled: &Scaled,
    instance: &Instance<N>,
    solution: &BasicSolution<N>,
) -> Option<Outcome> {
    let used = (instance.real..instance.arcs()).filter(|&arc| solution.flow[arc] != N::ZERO);
    let mut waiting: Vec<u32> =
        used.map(|arc| instance.ends[arc][0]).filter(|&from| from != instance.root).collect();
    if waiting.is_empty() {
        return None;
    }
    let mut darts: Vec<Dart> = (0..2 * instance.real as u32).map(Dart).collect();
    darts.retain(|&dart| instance.residual(solution, dart) > N::ZERO);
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
    let multipliers = (0..members.len()).map(y).collect();
    Outcome::Infeasible(Infeasible { shortfall: network.shortfall(&multipliers), multipliers })
}

fn flow<N: Int>(
    scaled: &Scaled,
    solution: &BasicSolution<N>,
    watch: &Watch,
) -> Result<Values<ArcId>, Error> {
    let Scaled { network, units, .. } = scaled;
    let above_lower = unscaled(&solution.flow[..network.arc_count()], &units.flow, watch)?;
    if matches!(network.lower, Column::Zeros(_)) {
        return Ok(above_lower);
    }
    let terms = above_lower.iter().zip(network.lower.iter()).enumerate();
    terms.map(|(arc, (flow, lower))| watch.poll_at(arc).map(|()| flow + lower)).collect()
}

fn unscaled<N: Int, Id>(values: &[N], unit: &Number, watch: &Watch) -> Result<Values<Id>, Error> {
    if *unit == 1 {
        return Ok(Values::from_column(Column::of_integers(values)));
    }
    let is_float = unit.as_float().is_some();
    let count =
        |value: &N| if is_float { value.to_number().shortened() } else { value.to_number() };
    let product = |(index, value): (usize, &N)| match *value == N::ZERO {
        true => Ok(Number::ZERO),
        false => watch.poll_at(index).map(|()| &count(value) * unit),
    };
    values.iter().enumerate().map(product).collect()
}
