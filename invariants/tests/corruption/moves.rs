//! How far the numbers of a problem have moved.

use clusterflow_invariants::moves::{self, Entry, Step};
use clusterflow_invariants::{Exact, Network, Place, Property, Violation};
use dashu_int::IBig;

use super::{fails, network};

/// The first three arcs are a cycle of length −100. The last is from 0 to 2.
fn given() -> Network {
    let arcs = [
        (0, 1, 0, Some(1000), 200),
        (1, 2, -1000, Some(1000), -100),
        (2, 0, 0, None, -200),
        (0, 2, -1000, None, 700),
    ];
    network(3, &arcs, &[1000, 0, 0, 0])
}

const CYCLE: &[Step] = &[(0, false), (1, false), (2, false)];

/// Only `entry` may move, and by a hundredth. Node 1 has a capacity of 1000, and then of `capacity`.
fn measured(
    given: &Network,
    change: impl Fn(&mut Network),
    capacity: i64,
    cycle: &[Step],
    entry: Entry,
) -> Result<f64, Violation> {
    let mut moved = given.clone();
    change(&mut moved);
    let cycles: Vec<_> =
        Some(cycle.to_vec()).into_iter().filter(|cycle| !cycle.is_empty()).collect();
    let limit = |asked| if asked == entry { 0.01 } else { 0.0 };
    moves::largest((given, &[(1, 1000.into())]), (&moved, &[(1, capacity.into())]), &cycles, &limit)
}

#[test]
fn each_move_is_held_to_its_own_limit() {
    type Change = fn(&mut Network, i64);
    let changes: [(Change, Entry, Place); 4] = [
        (|graph, by| graph.supplies[1] = (by - 1000).into(), Entry::Supply(1), Place::Node(1)),
        (|graph, by| graph.arcs[1].lower = (by - 1000).into(), Entry::Lower(1), Place::Arc(1)),
        (
            |graph, by| graph.arcs[0].capacity = Some((1000 - by).into()),
            Entry::Capacity(0),
            Place::Arc(0),
        ),
        (|graph, by| graph.arcs[0].cost = (200 + by / 5).into(), Entry::Cost(0), Place::Arc(0)),
    ];
    for (change, entry, place) in changes {
        let by = |by, entry| measured(&given(), |graph| change(graph, by), 1000, CYCLE, entry);
        assert_eq!([by(0, entry), by(-5, entry), by(10, entry)], [Ok(0.0), Ok(0.005), Ok(0.01)]);
        fails(by(15, entry), Property::Shape, place);
        fails(by(5, Entry::Supply(0)), Property::Shape, place);
    }
    let of_node = |capacity| measured(&given(), |_| {}, capacity, &[], Entry::NodeCapacity(0));
    assert_eq!(of_node(1002), Ok(0.002));
    fails(of_node(1011), Property::Shape, Place::Node(1));
    let zero =
        measured(&given(), |graph| graph.supplies[2] = 1.into(), 1000, &[], Entry::Supply(2));
    fails(zero, Property::Shape, Place::Node(2));
}

#[test]
fn a_cost_moves_only_on_a_negative_cycle_that_flow_can_take() {
    let on = |graph: &Network, cycle| {
        measured(graph, |graph| graph.arcs[0].cost = 201.into(), 1000, cycle, Entry::Cost(0))
    };
    assert_eq!(on(&given(), &[(0, false), (1, false), (3, true)]), Ok(0.005));
    fails(on(&given(), &[]), Property::Shape, Place::Arc(0));
    fails(on(&given(), &CYCLE[..2]), Property::Shape, Place::Arc(1));
    fails(on(&given(), &[(2, false), (3, false)]), Property::Shape, Place::Whole);
    fails(on(&given(), &[(0, true), (3, false), (1, true)]), Property::Shape, Place::Arc(0));
    fails(on(&given(), &[(4, false)]), Property::Shape, Place::Arc(4));
    let (mut free, mut lossy) = (given(), given());
    (free.arcs[2].cost, lossy.arcs[3].gain) = ((-100).into(), 2.into());
    for graph in [free, lossy] {
        fails(on(&graph, CYCLE), Property::Shape, Place::Whole);
    }
}

#[test]
fn nothing_else_may_change() {
    type Change = fn(&mut Network);
    let changes: [(Change, Place); 6] = [
        (|graph| graph.supplies.push(0.into()), Place::Whole),
        (|graph| drop(graph.arcs.pop()), Place::Whole),
        (|graph| graph.free.push(2), Place::Node(2)),
        (|graph| graph.arcs[1].to = 0, Place::Arc(1)),
        (|graph| graph.arcs[1].gain = 2.into(), Place::Arc(1)),
        (|graph| graph.arcs[1].capacity = None, Place::Arc(1)),
    ];
    for (change, place) in changes {
        fails(measured(&given(), change, 1000, &[], Entry::Capacity(1)), Property::Shape, place);
    }
    let elsewhere =
        moves::largest((&given(), &[(1, 5.into())]), (&given(), &[(2, 5.into())]), &[], &|_| 1.0);
    fails(elsewhere, Property::Shape, Place::Whole);
}

#[test]
fn with_gains_the_moves_together_are_under_a_thousandth_of_any_amount() {
    let (mut lossy, mut free) = (given(), given());
    lossy.arcs[3].gain = 2.into();
    free.free.push(2);
    for graph in [lossy, free] {
        let by = |first: i64, second: i64| {
            let mut moved = graph.clone();
            moved.supplies[0] = Exact::decimal(10_000 + first, -1);
            moved.supplies[1] = Exact::decimal(-10_000 + second, -1);
            moves::largest((&graph, &[]), (&moved, &[]), &[], &|_| 1.0)
        };
        assert_eq!(by(5, -4), Ok(0.0005));
        fails(by(5, -5), Property::Shape, Place::Whole);
    }
}

#[test]
fn a_share_is_zero_only_if_nothing_has_moved() {
    let share = |count: IBig, unit: [IBig; 2]| {
        moves::share(&6.into(), &count, unit.each_ref(), || 0.5, Place::Whole)
    };
    assert_eq!(share(9.into(), [2.into(), 3.into()]), Ok(0.0));
    assert_eq!(share(9.into(), [1.into(), 2.into()]), Ok(0.25));
    let huge = Exact::binary(2_f64.powi(70)).unwrap();
    assert_eq!(
        moves::share(&huge, &(IBig::from(5) << 68), [&IBig::ONE; 2], || 0.5, Place::Whole),
        Ok(0.25)
    );
    let fine = IBig::ONE << 2000;
    assert_eq!(share(6 * &fine + 1, [1.into(), fine]), Ok(5e-324));
    assert!(share(0.into(), [1.into(), 0.into()]).is_err());
}
