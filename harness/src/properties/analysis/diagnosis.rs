//! Shortages add up, and the change that is proposed mends the problem and is no larger than it must be.

use clusterflow::{Change, Diagnosis, Limit, Number, Options, Outcome, Shortage};

use super::scenario::{Kind, Scenario};

pub fn is_true(scenario: &Scenario) {
    let found = scenario.pose().and_then(|it| it.diagnose(&Options::new()));
    let Diagnosis { shortages, changes, .. } = &found.expect("it is valid");
    assert!(!shortages.is_empty());
    shortages.iter().for_each(|shortage| adds_up(scenario, shortage));
    for is_surplus in [false, true] {
        let side = shortages.iter().filter(|shortage| shortage.is_surplus == is_surplus);
        let mut needs: Vec<_> = side.flat_map(|it| &it.needs).map(|(limit, _)| limit).collect();
        needs.sort();
        assert!(needs.windows(2).all(|pair| pair[0] != pair[1]), "two shortages share a need");
    }
    if let Kind::Assignment { .. } = scenario.kind {
        return assert!(changes.is_empty());
    }
    let mends = |changes: &[Change]| {
        let changed =
            changes.iter().fold(scenario.clone(), |before, change| after(&before, change));
        changed.pose().is_ok() && !matches!(changed.outcome(), Outcome::Infeasible(_))
    };
    assert!(changes.iter().all(|change| change.amount > 0) && mends(changes), "{changes:?}");
    let hair: Number = "1e-15".parse().expect("it is a number");
    for index in 0..changes.len() {
        let mut lesser = changes.clone();
        lesser[index].amount = &lesser[index].amount - &hair;
        assert!(!mends(&lesser), "{changes:?}");
    }
    // No one change of a smaller sum does it.
    let mut other = changes[0].clone();
    other.amount = changes.iter().map(|change| change.amount.clone()).sum::<Number>() - hair;
    for (id, _) in scenario.network.arcs() {
        for (limit, is_rise) in [(Limit::Capacity(id), true), (Limit::Lower(id), false)] {
            (other.limit, other.is_rise) = (limit, is_rise);
            let stays_a_bound =
                scenario.network.arc(id).is_some_and(|arc| arc.lower >= other.amount);
            assert!(
                !((is_rise || stays_a_bound) && mends(&[other.clone()])),
                "{other:?}, {changes:?}"
            );
        }
    }
}

fn adds_up(scenario: &Scenario, shortage: &Shortage) {
    let Shortage { amount, needs, means, .. } = shortage;
    let total =
        |list: &[(Limit, Number)]| list.iter().map(|(_, size)| size.clone()).sum::<Number>();
    assert!(*amount > 0 && !needs.is_empty(), "{shortage:?}");
    assert!(scenario.network.has_gains() || total(needs) - total(means) == *amount, "{shortage:?}");
    for (limit, size) in needs.iter().chain(means) {
        let arc = |id| scenario.network.arc(id).expect("it is an arc");
        let given = match *limit {
            _ if !matches!(scenario.kind, Kind::Flow(_)) => continue,
            Limit::Supply(node) => scenario.network.supply(node),
            Limit::Demand(node) => scenario.network.supply(node).map(|supply| -supply),
            Limit::Capacity(id) => arc(id).capacity.map(|most| most.abs()),
            Limit::Lower(id) => Some(arc(id).lower.abs()),
            _ => scenario
                .capacities
                .iter()
                .find(|(v, _)| Limit::NodeCapacity(*v) == *limit)
                .map(|it| it.1.clone()),
        };
        assert_eq!(Some(size), given.as_ref(), "{shortage:?}");
    }
}

fn after(scenario: &Scenario, Change { limit, is_rise, amount, .. }: &Change) -> Scenario {
    let step = &if *is_rise { amount.clone() } else { -amount };
    match *limit {
        Limit::Supply(node) => scenario.with_more_supply(node, step),
        Limit::Demand(node) => scenario.with_more_supply(node, &-step),
        Limit::NodeCapacity(node) => scenario.with_more_capacity(node, step),
        Limit::Capacity(id) => scenario
            .with_arc(id, |arc| arc.capacity = arc.capacity.as_ref().map(|most| most + step)),
        Limit::Lower(id) => scenario.with_arc(id, |arc| arc.lower = &arc.lower + step),
        _ => unreachable!("there is no other limit"),
    }
}
