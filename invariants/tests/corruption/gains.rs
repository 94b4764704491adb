use clusterflow_invariants::Place::{Arc, Node, Whole};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::gains::{self, Checked};
use clusterflow_invariants::{Exact, Network, Violation, certificate};

use super::bases::{basis, pivot};
use super::{Row, fails, network, numbers};

/// Node 0 is free. Node 1 hangs from it, and nodes 2 and 3 are a cycle of gain 6. The potentials are 0,
/// 1, 2 and 2, so arc 3 scores −2, arc 4 scores −1, arc 5 scores 3 and arc 6 scores −2.
const ROWS: [(Row, i64); 7] = [
    ((0, 1, 0, Some(30), 2), 2),
    ((2, 3, 0, None, 4), 3),
    ((3, 2, 0, Some(12), 2), 2),
    ((1, 2, 0, Some(40), 7), 5),
    ((3, 0, 0, Some(5), -1), 9),
    ((1, 1, 0, None, 3), 1),
    ((1, 2, 0, Some(1), 7), 5),
];
const STATES: &str = "TTTLULL";
const FLOW: [i64; 7] = [3, 4, 9, 0, 5, 0, 0];

fn with_gains(rows: &[(Row, i64)], flow: &[i64]) -> Network {
    let mut network = network(4, &rows.iter().map(|row| row.0).collect::<Vec<_>>(), flow);
    for ((arc, (_, gain)), flow) in network.arcs.iter_mut().zip(rows).zip(flow) {
        *arc = arc.clone().with_gain((*gain).into());
        network.supplies[arc.to] = &network.supplies[arc.to] - &((gain - 1) * flow).into();
    }
    network.supplies[0] = 77.into();
    network.free = vec![0];
    network
}

fn checked(states: &str, flow: &[i64]) -> Result<Checked, Violation> {
    gains::basis(&with_gains(&ROWS, flow), basis(states, flow))
}

#[test]
fn certificates_with_gains_and_free_nodes() {
    let (rows, flow) = (&ROWS[..3], numbers(&FLOW[..3]));
    let mut problem = with_gains(rows, &FLOW);
    assert_eq!(certificate::optimal(&problem, &flow, &numbers(&[0, 1, 2, 2]), &40.into()), Ok(()));
    fails(
        certificate::optimal(&problem, &flow, &numbers(&[2, 2, 2, 2]), &40.into()),
        Slackness,
        Node(0),
    );
    fails(certificate::feasible(&problem, &numbers(&[4, 4, 9])), Conservation, Node(1));
    // Node 1 can get 60 at most.
    problem.supplies[1] = (-61).into();
    assert_eq!(certificate::infeasible(&problem, &numbers(&[0, -1, 0, 0])), Ok(1.into()));
    fails(certificate::infeasible(&problem, &numbers(&[1, 0, 0, 0])), Farkas, Node(0));
    problem.arcs[1].gain = Exact::ZERO;
    fails(certificate::feasible(&problem, &flow), Shape, Arc(1));

    let round_trip = with_gains(&[((0, 1, 0, None, 1), 2), ((1, 0, 0, None, -1), 4)], &[0, 0]);
    let zero = numbers(&[0, 0]);
    assert_eq!(certificate::unbounded(&round_trip, &zero, &numbers(&[1, 2])), Ok(()));
    assert_eq!(certificate::cheaper(&round_trip, &zero, &numbers(&[1, 2])), Ok((-1).into()));
    fails(certificate::unbounded(&round_trip, &zero, &numbers(&[1, 3])), Ray, Node(1));
}

#[test]
fn pseudoforests() {
    assert!(checked(STATES, &FLOW).is_ok());
    fails(checked("TTLLULL", &[3, 4, 0, 0, 5, 0, 0]), Pseudoforest, Node(2));
    fails(checked("TTTLUTL", &FLOW), Pseudoforest, Arc(5));
    fails(checked("LTTLUTL", &[0, 4, 9, 0, 5, 0, 0]), Pseudoforest, Arc(5));
    fails(checked("LTTTULT", &[0, 4, 9, 0, 5, 0, 0]), Pseudoforest, Arc(2));
    fails(checked(STATES, &[3, 4, 9, 1, 5, 0, 0]), AtBound, Arc(3));
    fails(checked(STATES, &[3, 4, 13, 0, 5, 0, 0]), Bounds, Arc(2));
    fails(
        gains::basis(&with_gains(&ROWS, &FLOW), basis(STATES, &[3, 5, 9, 0, 5, 0, 0])),
        Conservation,
        Node(2),
    );
    for (root, free) in [(0, vec![]), (0, vec![0, 1]), (4, vec![4])] {
        let (mut network, mut basis) = (with_gains(&ROWS, &FLOW), basis(STATES, &FLOW));
        (basis.root, network.free) = (root, free);
        fails(gains::basis(&network, basis), Shape, Node(root));
    }
}

#[test]
fn pivots_with_gains() {
    let before = &checked(STATES, &FLOW).unwrap();
    // A unit on arc 3 takes 1/2 more on arc 0, 1 less on arc 1 and 3 less on arc 2, which blocks at 3.
    let mut flow = basis("TTLTULL", &[0, 1, 0, 3, 5, 0, 0]);
    flow.flow[0] = &Exact::from(9) / &2.into();
    let after = &gains::basis(&with_gains(&ROWS, &FLOW), flow).unwrap();
    let made = &pivot(3, 2, -2, 3);
    assert_eq!(gains::primal(before, after, made), Ok(()));
    fails(gains::primal(before, after, &pivot(3, 2, -1, 3)), Score, Arc(3));
    assert_eq!(gains::greediest(before, made), Ok(()));
    fails(gains::greediest(before, &pivot(4, 4, -1, 5)), BestEntering, Arc(3));
    assert_eq!(gains::bland(before, made), Ok(()));
    fails(gains::bland(before, &pivot(6, 6, -2, 1)), BestEntering, Arc(6));
    fails(gains::bland(before, &pivot(3, 1, -2, 3)), BestLeaving, Arc(1));

    // With arc 3 out of the way, arc 4 comes first. A unit less on it takes 2/5 from arc 1, and 1/5 from arc 2.
    let mut rows = ROWS;
    (rows[3].0.4, rows[6].0.4) = (9, 9);
    for (flow, leaving) in
        [([3, 2, 9, 0, 5, 0, 0], 1), ([3, 3, 1, 0, 5, 0, 0], 2), ([3, 3, 2, 0, 5, 0, 0], 4)]
    {
        let before = &gains::basis(&with_gains(&rows, &flow), basis(STATES, &flow)).unwrap();
        assert_eq!(gains::bland(before, &pivot(4, leaving, -1, 5)), Ok(()));
    }
    // The way to the ground blocks too.
    let flow = [29, 4, 9, 0, 5, 0, 0];
    assert_eq!(gains::bland(&checked(STATES, &flow).unwrap(), &pivot(3, 0, -2, 2)), Ok(()));
}

#[test]
fn choices_and_hulls() {
    let basis = &checked(STATES, &FLOW).unwrap();
    let units = |fifth: i64| numbers(&[1, 1, 1, 4, fifth, 1, 4]);
    assert_eq!(gains::least(basis, 6, 0..7, None), Ok(()));
    fails(gains::least(basis, 4, 0..7, None), BestEntering, Arc(3));
    fails(gains::least(basis, 0, 0..7, None), Score, Arc(0));
    assert_eq!(gains::least(basis, 4, 0..7, Some(&units(2))), Ok(()));
    fails(gains::least(basis, 3, 0..7, Some(&units(1))), BestEntering, Arc(4));
    fails(gains::least(basis, 3, 0..7, Some(&units(0))), Shape, Arc(4));
    fails(gains::least(basis, 3, 0..7, Some(&units(1)[1..])), Shape, Whole);

    assert_eq!(gains::hulls(basis, &[(6, vec![3, 6]), (4, vec![5, 4])], None), Ok(()));
    fails(gains::hulls(basis, &[(6, vec![3, 6]), (5, vec![5, 4])], None), BestEntering, Arc(4));
    fails(gains::hulls(basis, &[(6, vec![3, 6]), (3, vec![5, 4])], None), Pair, Arc(3));
    fails(gains::hulls(basis, &[(6, vec![3, 6]), (4, vec![4])], None), Pair, Whole);
}

#[test]
fn potentials_along_arcs_that_point_back() {
    // The loop puts node 3 at 5, and so nodes 2 and 1 at 3 and 2. Then the last four arcs all score −1.
    let basic = [((2, 1, 0, None, 1), 2), ((3, 2, 0, None, 4), 3), ((3, 3, 0, None, 5), 2)];
    let open =
        [(1, -3), (2, -4), (3, -6), (0, -1)].map(|(from, cost)| ((from, 0, 0, None, cost), 1));
    let network = with_gains(&[&basic[..], &open].concat(), &[0; 7]);
    let checked = gains::basis(&network, basis("TTTLLLL", &[0; 7])).unwrap();
    (3..7).for_each(|arc| assert_eq!(gains::least(&checked, arc, 0..7, None), Ok(())));
}

#[test]
fn nodes_have_a_balance_unless_a_problem_says_otherwise() {
    struct Lone;
    impl clusterflow_invariants::Problem for Lone {
        fn node_count(&self) -> usize {
            1
        }
        fn arc_count(&self) -> usize {
            0
        }
        fn supply(&self, _: usize) -> Exact {
            Exact::ONE
        }
        fn arc(&self, _: usize) -> clusterflow_invariants::Arc {
            unreachable!("it has no arcs")
        }
    }
    fails(certificate::feasible(&Lone, &numbers(&[])), Conservation, Node(0));
}
