//! Paths add up to their flow and its cost.

use clusterflow::{ArcId, Number, Options, Solution, Values};

use super::scenario::{Kind, Scenario};

pub fn add_up(scenario: &Scenario, solution: &Solution, flow: &Values<ArcId>) {
    let Scenario { network, kind, .. } = scenario;
    let paths =
        &scenario.pose().and_then(|it| it.paths(solution, &Options::new())).expect("it is optimal");
    let (mut sums, mut cost) = (vec![Number::ZERO; flow.len()], Number::ZERO);
    for path in paths {
        assert!(path.flow > 0 && path.nodes.len() == path.arcs.len() + 1, "{path:?}");
        let mut amount = path.flow.clone();
        for (&id, ends) in path.arcs.iter().zip(path.nodes.windows(2)) {
            let (arc, sum) = (network.arc(id).expect("it is an arc"), &mut sums[id.index()]);
            if flow.get(id).is_some_and(|x| x > 0) {
                assert_eq!(ends, [arc.from, arc.to]);
                (*sum, amount) = (&*sum + &amount, &amount * &arc.gain);
            } else {
                assert_eq!(ends, [arc.to, arc.from]);
                amount = amount.checked_div(&arc.gain).expect("it is positive");
                *sum = &*sum - &amount;
            }
        }
        assert_eq!(amount, path.arrives);
        cost = cost + &path.flow * &path.cost;
    }
    assert_eq!(sums, flow.to_vec());
    assert!(paths.len() <= network.node_count() + network.arc_count());
    assert!(matches!(kind, Kind::MaxFlow) || Some(&cost) == solution.outcome.objective());

    // No path stops at a node only for another to go on from there.
    let open = || paths.iter().filter(|path| path.nodes.first() != path.nodes.last());
    assert!(open().all(|one| open().all(|other| one.nodes.last() != other.nodes.first())));
}
