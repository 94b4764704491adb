use clusterflow_invariants::Place::{Arc, Node, Whole};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::basis::{self, Basis, Checked, State};
use clusterflow_invariants::pivot::{self, Pivot};
use clusterflow_invariants::{Violation, scaling};

use super::{Row, fails, network, numbers};

/// The tree 1 → 0 → 2 → 3. Arcs 3 and 6 score −2 and arc 4 scores −1. Arc 5 is fixed and arc 7
/// artificial, so however cheap they are, they may not enter.
pub const ROWS: [Row; 8] = [
    (1, 0, 0, Some(5), 1),
    (0, 2, 0, Some(5), 2),
    (2, 3, 0, None, 1),
    (1, 2, 0, Some(4), 1),
    (1, 3, 0, Some(2), 5),
    (3, 0, 1, Some(1), -9),
    (1, 2, 0, Some(4), 1),
    (3, 0, 0, None, -20),
];
pub const STATES: &str = "TTTLULLL";
pub const FLOW: [i64; 8] = [2, 3, 1, 0, 2, 1, 0, 0];

pub fn basis(states: &str, flow: &[i64]) -> Basis {
    let state = |letter| match letter {
        'T' => State::Tree,
        'L' => State::Lower,
        _ => State::Upper,
    };
    Basis {
        root: 0,
        first_artificial: 7,
        states: states.chars().map(state).collect(),
        flow: numbers(flow),
    }
}

/// Checks a basis of the network whose supplies its own flow meets.
pub fn primal(rows: &[Row], states: &str, flow: &[i64]) -> Result<Checked, Violation> {
    basis::primal(&network(4, rows, flow), basis(states, flow))
}

fn dual(rows: &[Row], states: &str, flow: &[i64]) -> Result<Checked, Violation> {
    basis::dual(&network(4, rows, flow), basis(states, flow))
}

pub fn pivot(entering: usize, leaving: usize, score: i64, amount: i64) -> Pivot {
    Pivot { entering, leaving, score: score.into(), amount: amount.into() }
}

fn changed(index: usize, value: i64) -> [i64; 8] {
    let mut flow = FLOW;
    flow[index] = value;
    flow
}

#[test]
fn primal_bases() {
    let checked = primal(&ROWS, STATES, &FLOW).unwrap();
    assert_eq!(checked.cost(), &10.into());
    let scores = [None, None, None, Some(-2), Some(-1), None, Some(-2), None, None];
    assert!(
        (0..9)
            .map(|arc| checked.score(arc))
            .eq(scores.map(|score: Option<i64>| score.map(Into::into)))
    );

    fails(primal(&ROWS, "TTTLULL", &FLOW), Shape, Whole);
    fails(
        basis::primal(&network(4, &ROWS, &FLOW), Basis { root: 4, ..basis(STATES, &FLOW) }),
        Shape,
        Node(4),
    );
    fails(primal(&ROWS, "TTTTULLL", &FLOW), Spanning, Whole);
    fails(primal(&ROWS, "TTLTULLL", &changed(2, 0)), Spanning, Node(3));
    fails(primal(&ROWS, STATES, &changed(3, 1)), AtBound, Arc(3));
    fails(primal(&ROWS, STATES, &changed(4, 1)), AtBound, Arc(4));
    fails(primal(&ROWS, "TTTLULLU", &FLOW), AtBound, Arc(7));
    fails(
        basis::primal(&network(4, &ROWS, &FLOW), basis(STATES, &changed(2, 2))),
        Conservation,
        Node(2),
    );
    fails(primal(&ROWS, STATES, &changed(1, 6)), Bounds, Arc(1));
    // Toward the root, an arc may be empty but not full; away from it, full but not empty.
    assert!(
        primal(&ROWS, STATES, &changed(0, 0)).is_ok()
            && primal(&ROWS, STATES, &changed(1, 5)).is_ok()
    );
    fails(primal(&ROWS, STATES, &changed(0, 5)), StronglyFeasible, Arc(0));
    fails(primal(&ROWS, STATES, &changed(1, 0)), StronglyFeasible, Arc(1));
}

#[test]
fn primal_pivots() {
    let before = &primal(&ROWS, STATES, &FLOW).unwrap();
    let swapped = &primal(&ROWS, "LTTTULLL", &[0, 1, 1, 2, 2, 1, 0, 0]).unwrap();
    let flipped = &primal(&ROWS, "TTTLLLLL", &[4, 5, 3, 0, 0, 1, 0, 0]).unwrap();
    assert_eq!(pivot::primal(before, swapped, &pivot(3, 0, -2, 2)), Ok(()));
    assert_eq!(pivot::primal(before, flipped, &pivot(4, 4, -1, 2)), Ok(()));
    fails(pivot::primal(before, swapped, &pivot(3, 0, -3, 2)), Score, Arc(3));
    fails(pivot::primal(before, swapped, &pivot(7, 0, -17, 2)), Score, Arc(7));
    fails(pivot::primal(before, swapped, &pivot(3, 0, -2, 1)), Exchange, Arc(3));
    fails(pivot::primal(before, swapped, &pivot(3, 1, -2, 2)), Exchange, Arc(0));
    fails(pivot::primal(before, swapped, &pivot(3, 8, -2, 2)), Shape, Whole);
    fails(pivot::primal(before, before, &pivot(3, 0, -2, 0)), Exchange, Arc(0));
    fails(pivot::primal(before, before, &pivot(3, 6, -2, 0)), Exchange, Arc(3));
    fails(pivot::primal(before, before, &pivot(4, 4, -1, 0)), Exchange, Arc(4));
    fails(
        pivot::primal(
            before,
            &primal(&ROWS[..7], &STATES[..7], &FLOW[..7]).unwrap(),
            &pivot(4, 4, -1, 0),
        ),
        Shape,
        Whole,
    );
    // A basis of other supplies: the exchange looks right, but the cost does not follow it.
    let other = &primal(&ROWS, "LTTTULLL", &[0, 2, 1, 2, 2, 1, 0, 0]).unwrap();
    fails(pivot::primal(before, other, &pivot(3, 0, -2, 2)), Progress, Whole);
    // The way back is a valid exchange that raises the cost, and with a free arc one that keeps it.
    fails(pivot::primal(swapped, before, &pivot(0, 3, 2, 2)), Progress, Arc(0));
    let mut level = ROWS;
    level[3].4 = 3;
    let [from, to] = [(STATES, FLOW), ("LTTTULLL", [0, 1, 1, 2, 2, 1, 0, 0])]
        .map(|(states, flow)| primal(&level, states, &flow).unwrap());
    fails(pivot::primal(&from, &to, &pivot(3, 0, 0, 2)), Progress, Arc(3));
}

#[test]
fn entering_choices() {
    let before = &primal(&ROWS, STATES, &FLOW).unwrap();
    assert_eq!(pivot::unbeaten(before, &pivot(3, 0, -2, 2), 0..8), Ok(()));
    fails(pivot::unbeaten(before, &pivot(4, 4, -1, 2), 0..8), BestEntering, Arc(3));
    fails(pivot::unbeaten(before, &pivot(6, 0, -2, 2), 0..8), BestEntering, Arc(3));
    // Arcs 3 and 6 can each save 4, and arc 4 can save 2.
    assert_eq!(pivot::greediest(before, &pivot(6, 0, -2, 2)), Ok(()));
    fails(pivot::greediest(before, &pivot(4, 4, -1, 2)), BestEntering, Arc(3));
    for (flow, total) in [
        ([1, 1, 1, 0, 2, 1, 0, 0], 2),
        ([3, 1, 1, 0, 2, 1, 0, 0], 2),
        ([0, 4, 1, 0, 2, 1, 0, 0], 1),
    ] {
        let narrow = &primal(&ROWS, STATES, &flow).unwrap();
        assert_eq!(pivot::greediest(narrow, &pivot(4, 4, -1, total)), Ok(()));
        assert!(pivot::greediest(narrow, &pivot(4, 4, -1, total - 1)).is_err());
    }
    assert_eq!(pivot::cost_change(before, before, &0.into()), Ok(()));
    fails(pivot::cost_change(before, before, &1.into()), Progress, Whole);
    assert_eq!(pivot::least_score(before, &pivot(6, 0, -2, 2), 0..8), Ok(()));
    fails(pivot::least_score(before, &pivot(4, 4, -1, 2), [4, 6]), BestEntering, Arc(6));
}

/// The same tree, dual feasible: arc 3 scores 2, and arcs 4 and 6 score 1.
fn dual_rows() -> [Row; 8] {
    let mut rows = ROWS;
    (rows[3].4, rows[4].4, rows[6].4) = (5, 3, 4);
    rows
}

#[test]
fn dual_bases() {
    assert!(dual(&dual_rows(), STATES, &changed(0, 7)).is_ok());
    fails(dual(&ROWS, STATES, &FLOW), Slackness, Arc(3));
    fails(dual(&dual_rows(), "TTTLLLLL", &changed(4, 0)), Slackness, Arc(4));
}

#[test]
fn dual_pivots() {
    let rows = dual_rows();
    // Arc 0 is over its capacity by 2, arc 1 by 3, and arc 2 is 3 below zero.
    let before = &dual(&rows, STATES, &[7, 8, -3, 0, 2, 1, 0, 0]).unwrap();
    let after = &dual(&rows, "UTTLULTL", &[5, 6, -3, 0, 2, 1, 2, 0]).unwrap();
    assert_eq!(pivot::dual(before, after, &pivot(6, 0, 1, 2)), Ok(()));
    fails(pivot::dual(before, after, &pivot(6, 0, 1, 3)), Exchange, Arc(6));
    // The cut of arc 1 has two nodes below it, and arc 4 crosses it the wrong way.
    let after = &dual(&rows, "TUTLULTL", &[4, 5, -3, 0, 2, 1, 3, 0]).unwrap();
    assert_eq!(pivot::dual(before, after, &pivot(6, 1, 1, 3)), Ok(()));
    // Any other entering arc spoils dual feasibility unless it ties, so the loser here is a tie.
    let mut tied = rows;
    tied[3].4 = 4;
    let from = &dual(&tied, STATES, &[7, 8, -3, 0, 2, 1, 0, 0]).unwrap();
    let to = &dual(&tied, "UTTLULTL", &[5, 6, -3, 0, 2, 1, 2, 0]).unwrap();
    fails(pivot::dual(from, to, &pivot(6, 0, 1, 2)), BestEntering, Arc(3));

    assert_eq!(pivot::most_infeasible(before, &pivot(6, 1, 1, 3)), Ok(()));
    fails(pivot::most_infeasible(before, &pivot(6, 0, 1, 2)), BestLeaving, Arc(0));
    fails(pivot::most_infeasible(before, &pivot(4, 2, 1, 3)), BestLeaving, Arc(2));
    fails(pivot::most_infeasible(before, &pivot(6, 1, 1, 4)), BestLeaving, Arc(1));
    assert_eq!(pivot::first_infeasible(before, &pivot(6, 0, 1, 2)), Ok(()));
    fails(pivot::first_infeasible(before, &pivot(6, 1, 1, 3)), BestLeaving, Arc(1));
    let only_below = &dual(&rows, STATES, &[5, 0, -3, 0, 2, 1, 0, 0]).unwrap();
    assert_eq!(pivot::first_infeasible(only_below, &pivot(4, 2, 1, 3)), Ok(()));
}

#[test]
fn guide_flows() {
    // Arcs 0 and 1 point away from the root with no flow, so they are bad. Arc 2 points toward it.
    let rows = [
        (0, 1, 0, None, 0),
        (1, 2, 0, None, 0),
        (3, 1, 0, None, 0),
        (0, 4, 0, None, 0),
        (2, 4, 0, None, 1),
    ];
    let excess = [0, 1, 2, 0, 4];
    let guide = |flow: &[i64], stated: &[i64]| {
        let mut problem = network(5, &rows, flow);
        let whole = [-7, 1, 2, 0, 4];
        problem
            .supplies
            .iter_mut()
            .zip(whole)
            .for_each(|(supply, extra)| *supply = &*supply + &extra.into());
        scaling::guide(&problem, basis("TTTTL", flow), &numbers(stated))
    };
    let broken = &guide(&[0, 0, 0, 8, 0], &excess).unwrap();
    fails(guide(&[0, 0, 0, 8, 0], &excess[..4]), Shape, Whole);
    fails(
        scaling::guide(
            &network(5, &rows, &[]),
            Basis { root: 5, ..basis("TTTTL", &[0; 5]) },
            &numbers(&excess),
        ),
        Shape,
        Whole,
    );
    fails(guide(&[0, 0, 0, 8, 0], &[0, 1, 2, -1, 5]), Excess, Node(3));
    fails(guide(&[0, 0, 0, 8, 0], &[0, 2, 1, 0, 4]), Conservation, Node(1));
    fails(guide(&[0, -4, 0, 8, 0], &excess), Bounds, Arc(1));

    assert_eq!(scaling::highest_bad_arc(broken, &pivot(4, 0, 1, 0)), Ok(()));
    fails(scaling::highest_bad_arc(broken, &pivot(4, 1, 1, 0)), BestLeaving, Arc(0));
    fails(scaling::highest_bad_arc(broken, &pivot(4, 2, 1, 0)), BestLeaving, Arc(2));
    fails(scaling::highest_bad_arc(broken, &pivot(4, 3, 1, 0)), BestLeaving, Arc(3));

    // Seen from node 3, arc 0 points the right way, and arcs 1 and 2 do not.
    let from_three = |leaving| scaling::nearest_bad_arc(broken, &pivot(4, leaving, 1, 0), 3);
    assert_eq!(from_three(2), Ok(()));
    fails(from_three(0), BestLeaving, Arc(0));
    fails(from_three(1), BestLeaving, Arc(2));
    fails(scaling::nearest_bad_arc(broken, &pivot(4, 0, 1, 0), 5), Shape, Node(5));

    let end = |basis, step: i64, contracted: &[usize]| {
        scaling::phase_end(basis, &numbers(&excess), &step.into(), contracted)
    };
    let repaired = &guide(&[7, 4, 0, 8, 0], &excess).unwrap();
    assert_eq!(end(repaired, 4, &[3]), Ok(()));
    fails(end(broken, 4, &[]), BadArc, Arc(0));
    fails(end(repaired, 3, &[]), Excess, Node(4));
    fails(end(repaired, 4, &[0]), BadArc, Arc(0));
    fails(end(repaired, 4, &[1]), BadArc, Arc(1));
    let signed = |excess: &[i64]| scaling::phase_end(repaired, &numbers(excess), &4.into(), &[3]);
    assert_eq!(signed(&[0, -4, 3, 0, 0]), Ok(()));
    fails(signed(&[0, -5, 0, 0, 0]), Excess, Node(1));
    fails(signed(&[0, -4, 4, 0, 0]), BadArc, Arc(3));
}

#[test]
fn a_candidate_list_is_the_best_improving_arcs() {
    use clusterflow_invariants::basis::{Basis, State, primal};
    use clusterflow_invariants::pivot::best_candidates;
    use clusterflow_invariants::{Place, Property};

    let loops = [-1, -3, 0, -3, -2].map(|cost| (0, 0, 0, Some(1), cost));
    let basis = Basis {
        root: 0,
        first_artificial: 5,
        states: vec![State::Lower; 5],
        flow: numbers(&[0; 5]),
    };
    let checked = primal(&network(1, &loops, &[]), basis).unwrap();
    assert_eq!(best_candidates(&checked, &[4, 3, 1], 3), Ok(()));
    assert_eq!(best_candidates(&checked, &[0, 1, 3, 4], 9), Ok(()));
    fails(best_candidates(&checked, &[0, 1, 3], 3), Property::BestEntering, Place::Arc(4));
    fails(best_candidates(&checked, &[3], 1), Property::BestEntering, Place::Arc(1));
    fails(best_candidates(&checked, &[0, 1, 2, 3, 4], 9), Property::BestEntering, Place::Whole);
}
