//! The first phase of the dual rules.
//!
//! An arc of finite capacity is dual feasible at one bound or the other, whatever the tree. An
//! unlimited arc is only if its reduced cost is not negative, and a forest of shortest paths over
//! the unlimited arcs sees to that. Block search finds one, or a negative cycle, by solving the
//! problem of those arcs alone with no supplies.

use super::forest::{FirstBasis, Forest};
use crate::cluster::Rooted;
use crate::model::{Error, State};
use crate::solver::basis::{End, Instance, cycle, tree_arcs};
use crate::solver::block::{Price, block};
use crate::solver::control::Monitor;

pub fn dual_feasible<N: Price>(
    instance: &Instance<N>,
    old: Option<Forest>,
    monitor: &Monitor,
) -> Result<FirstBasis, Error> {
    let given = old.unwrap_or_else(|| Forest::bare(instance));
    let unlimited = |arc: usize| instance.is_unlimited(&instance.capacity[arc]);
    if !given.improving(instance).any(|dart| unlimited(dart.edge())) {
        return Ok(FirstBasis::Dual(given));
    }

    // With no flow, a strongly feasible tree points to the root. So the real arcs are turned round.
    let arcs: Vec<usize> = (0..instance.arcs()).filter(|&arc| unlimited(arc)).collect();
    let turned = |arc: usize| {
        let [from, to] = instance.ends[arc];
        if arc < instance.real { [to, from] } else { [from, to] }
    };
    let mut paths = Instance {
        root: instance.root,
        supply: vec![N::ZERO; instance.nodes()],
        ends: arcs.iter().map(|&arc| turned(arc)).collect(),
        cost: arcs.iter().map(|&arc| instance.cost[arc].clone()).collect(),
        capacity: vec![N::from_u32(1); arcs.len()],
        real: arcs.partition_point(|&arc| arc < instance.real),
        names: None,
        most_flow: N::ZERO,
        longest_path: instance.longest_path.clone(),
    };
    let mut solution = Forest::bare(&paths).primal(&mut paths);
    Ok(match block(&paths, &mut solution, &mut monitor.aside())? {
        End::Stopped => FirstBasis::Stopped(given),
        End::Ray(dart) => FirstBasis::NegativeCycle(
            cycle(&paths, &solution.state, dart).iter().map(|&arc| arcs[arc]).collect(),
        ),
        End::Optimal => {
            let (real, artificial) = solution.state.split_at(paths.real);
            let mut state = vec![State::Lower; instance.real];
            tree_arcs(real).for_each(|arc| state[arcs[arc]] = State::Tree);
            let roots = tree_arcs(artificial).map(|node| node as u32);
            let rooted =
                Rooted::new(instance.root as usize, &instance.ends, tree_arcs(&state), roots);
            FirstBasis::Dual(Forest { rooted, state })
        }
    })
}
