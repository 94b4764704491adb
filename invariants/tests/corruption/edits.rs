//! The checker of a problem that is edited takes nobody's word on what has changed.

use clusterflow_invariants::kernel::Fault;
use clusterflow_invariants::live::{Asked, Checker, Scales, Shared};
use clusterflow_invariants::{Arc, Exact};

fn arc(from: usize, to: usize, capacity: i64, cost: i64) -> Arc {
    Arc::new(from, to, Exact::ZERO, Some(capacity.into()), cost.into())
}

fn opened(asked: Asked, arcs: &[Arc]) -> Checker<i64> {
    let scales = Scales { amounts: 1_u8.into(), costs: 1_u8.into() };
    let mut checker = Checker::new(asked, 3, scales).unwrap();
    arcs.iter().for_each(|arc| checker.add_arc(arc).unwrap());
    checker
}

/// Two units go from 0 through 1 to 2, and not by the dear arc.
fn proved() -> Checker<i64> {
    let asked = Asked::Flow { is_at_most: false, greatest: false };
    let mut checker = opened(asked, &[arc(0, 1, 5, 1), arc(1, 2, 5, 1), arc(0, 2, 5, 9)]);
    checker.set_supply(0, &2.into()).unwrap();
    checker.set_supply(2, &(-2).into()).unwrap();
    for index in 0..2 {
        checker.draft().set_flow(index, 2).unwrap();
        checker.draft().set_potential(index + 1, index as i64 + 1).unwrap();
    }
    assert_eq!(checker.prove().unwrap().optimum().objective, 4);
    checker
}

#[test]
fn each_change_that_is_not_followed_up_is_refused() {
    type Change = fn(&mut Checker<i64>) -> Result<(), Fault<i64>>;
    let changes: [(Change, Fault<i64>); 7] = [
        (|checker| checker.set_arc(2, &arc(0, 2, 5, 1)), Fault::ArcNotSlack(2, -1)),
        (|checker| checker.set_arc(0, &arc(0, 1, 1, 1)), Fault::AboveCapacity(0, 2, 1)),
        (|checker| checker.add_arc(&arc(0, 2, 5, 0)), Fault::ArcNotSlack(3, -2)),
        (|checker| checker.set_supply(1, &1.into()), Fault::NetBelow(1, 0, 1)),
        (|checker| checker.draft().set_flow(0, 3), Fault::NetAbove(0, 3, 2)),
        (|checker| checker.draft().set_potential(0, 1), Fault::ArcNotSlack(0, 1)),
        (|checker| checker.draft().set_potential(2, 1), Fault::ArcNotSlack(1, 1)),
    ];
    for (change, fault) in changes {
        let mut checker = proved();
        change(&mut checker).unwrap();
        assert_eq!(checker.prove().unwrap_err(), fault);
        assert_eq!(checker.prove().unwrap_err(), Fault::Abandoned);
    }
}

#[test]
fn after_an_edit_that_it_could_not_take_it_proves_nothing() {
    let half = &Exact::ONE / &Exact::from(2);
    for edit in [
        Arc::new(0, 2, Exact::ZERO, None, half),
        arc(1, 2, 5, 9),
        arc(0, 2, 5, 9).with_gain(2.into()),
    ] {
        let mut checker = proved();
        assert!(checker.set_arc(2, &edit).is_err() && checker.prove().is_err());
    }
}

#[test]
fn a_maximum_flow_needs_a_full_cut() {
    let asked = || Asked::MaxFlow {
        is_source: vec![true, false, false],
        is_sink: vec![false, false, true],
    };
    let value = |flow: i64, side: i64| {
        let mut checker = opened(asked(), &[arc(0, 1, 3, 7), arc(1, 2, 5, 7), arc(2, 0, 5, -99)]);
        (0..2).try_for_each(|index| checker.draft().set_flow(index, flow)).ok()?;
        checker.draft().set_potential(1, side).ok()?;
        Some(checker.prove().ok()?.optimum().objective)
    };
    assert_eq!([value(3, 1), value(2, 1), value(3, 0), value(3, 2)], [Some(3), None, None, None]);
}

#[test]
fn a_copy_of_a_shared_list_stays_as_it_was() {
    let (mut list, mut model, mut copies) = (Shared::<usize>::new(4090), vec![0; 4090], Vec::new());
    for round in 1..40 {
        copies.push((list.clone(), model.clone()));
        list.grow();
        model.push(0);
        for index in [round * 97, model.len() - 1] {
            list.set(index, round);
            model[index] = round;
        }
    }
    for (list, model) in copies {
        assert!(list.runs().flatten().eq(&model) && *list.at(97) == model[97]);
    }
}
