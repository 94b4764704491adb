use clusterflow_invariants::Place::{Arc, Node, Whole};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::certificate::*;
use clusterflow_invariants::{Exact, Network};

use super::{Row, fails, network, numbers};

/// With potentials 0, 3, 5: arc 0 must be full, arc 2 at its lower bound, and arcs 1 and 3 are free.
const ROWS: [Row; 4] =
    [(0, 1, 0, Some(4), 2), (1, 2, 0, None, 2), (0, 2, 1, Some(9), 7), (0, 1, -1, Some(5), 3)];
const FLOW: [i64; 4] = [4, 6, 1, 2];

#[test]
fn optimal_answers() {
    let problem = network(3, &ROWS, &FLOW);
    let check = |flow: &[i64], potentials: &[i64], cost: i64| {
        optimal(&problem, &numbers(flow), &numbers(potentials), &cost.into())
    };
    assert_eq!(check(&FLOW, &[0, 3, 5], 33), Ok(()));
    assert_eq!(check(&FLOW, &[10, 13, 15], 33), Ok(()));
    assert_eq!(feasible(&problem, &numbers(&FLOW)), Ok(33.into()));
    fails(check(&FLOW, &[0, 3, 5], 32), Objective, Whole);
    fails(check(&FLOW[..3], &[0, 3, 5], 33), Shape, Whole);
    fails(check(&FLOW, &[0, 3, 5, 0], 33), Shape, Whole);
    fails(check(&[5, 6, 1, 1], &[0, 3, 5], 32), Bounds, Arc(0));
    fails(check(&[4, 7, 0, 3], &[0, 3, 5], 31), Bounds, Arc(2));
    fails(check(&[4, 7, 1, 2], &[0, 3, 5], 35), Conservation, Node(1));
    fails(check(&[3, 6, 1, 3], &[0, 3, 5], 34), Slackness, Arc(0));
    fails(check(&[4, 5, 2, 1], &[0, 3, 5], 35), Slackness, Arc(2));
    // An unlimited arc has no capacity to be at.
    fails(check(&FLOW, &[0, 3, 6], 33), Slackness, Arc(1));
}

#[test]
fn an_arc_must_end_at_nodes() {
    for end in [0, 1] {
        let mut problem = network(3, &ROWS, &FLOW);
        let arc = &mut problem.arcs[1];
        *[&mut arc.from, &mut arc.to][end] = 3;
        fails(feasible(&problem, &numbers(&FLOW)), Shape, Arc(1));
    }
}

#[test]
fn infeasible_answers() {
    // Node 0 can send 4 + 9 + 5 and is asked for 20. The last arc must bring it 1 more.
    let rows = [&ROWS[..], &[(2, 0, 1, None, 0)]].concat();
    let mut problem = network(3, &rows, &[]);
    problem.supplies = numbers(&[20, 0, -20]);
    assert_eq!(infeasible(&problem, &numbers(&[1, 0, 0])), Ok(3.into()));
    assert_eq!(short_by(&problem, &numbers(&[0, -2, -2]), &6.into()), Ok(()));
    fails(short_by(&problem, &numbers(&[1, 0, 0]), &4.into()), Objective, Whole);
    fails(infeasible(&problem, &numbers(&[1, 1, 0])), Farkas, Arc(1));
    fails(infeasible(&problem, &numbers(&[0, 0, 0])), Farkas, Whole);
    fails(infeasible(&problem, &numbers(&[1, 0])), Shape, Whole);
    for supply in [17, 16] {
        problem.supplies = numbers(&[supply, 0, -supply]);
        fails(infeasible(&problem, &numbers(&[1, 0, 0])), Farkas, Whole);
    }
}

#[test]
fn unbounded_answers() {
    let rows = [
        (0, 1, 0, None, 2),
        (1, 0, 0, None, -3),
        (1, 0, 0, Some(9), -5),
        (1, 0, 0, None, -2),
        (0, 1, 0, None, 9),
    ];
    let problem = network(2, &rows, &[1]);
    let check = |flow: &[i64], ray: &[i64]| unbounded(&problem, &numbers(flow), &numbers(ray));
    let flow = [1, 0, 0, 0, 0];
    assert_eq!(check(&flow, &[2, 2, 0, 0, 0]), Ok(()));
    fails(check(&[0; 5], &[1, 1, 0, 0, 0]), Conservation, Node(0));
    fails(check(&flow, &[1, 1]), Shape, Whole);
    fails(check(&flow, &[1, 0, 1, 0, 0]), Ray, Arc(2));
    fails(check(&flow, &[1, 0, 0, 0, -1]), Ray, Arc(4));
    fails(check(&flow, &[1, 2, 0, 0, 0]), Ray, Node(0));
    fails(check(&flow, &[1, 0, 0, 1, 0]), Ray, Whole);
    fails(check(&flow, &[0, 1, 0, 0, 1]), Ray, Whole);
}

#[test]
fn cheaper_cycles() {
    let problem = network(3, &ROWS, &FLOW);
    let check = |flow: &[i64], change: &[i64]| cheaper(&problem, &numbers(flow), &numbers(change));
    let round = [1, 1, -1, 0];
    assert_eq!(check(&[3, 5, 2, 2], &round), Ok((-3).into()));
    assert_eq!(check(&[3, 5, 2, -1], &round), Ok((-3).into()));
    assert_eq!(check(&[3, 5, 2, 5], &round), Ok((-3).into()));
    fails(check(&[4, 5, 2, 1], &round), CheaperCycle, Arc(0));
    fails(check(&[3, 6, 1, 3], &round), CheaperCycle, Arc(2));
    fails(check(&[3, 5, 2, 2], &[0, 1, -1, 0]), CheaperCycle, Node(0));
    fails(check(&[3, 5, 2, 2], &[-1, 0, 0, 1]), CheaperCycle, Whole);
    fails(check(&[3, 5, 2, 2], &[0; 4]), CheaperCycle, Whole);
    fails(check(&[3, 5, 2, 2], &[1]), Shape, Whole);
    fails(check(&[3], &round), Shape, Whole);
}

#[test]
fn a_flow_is_at_the_bounds_that_its_basis_names() {
    use clusterflow_invariants::certificate::at_bounds;
    let (problem, flow) =
        (network(2, &[(0, 1, 1, Some(3), 0), (0, 1, 0, None, 0)], &[]), numbers(&[3, 0]));
    let check = |bounds: [Option<bool>; 2]| at_bounds(&problem, &flow, |arc| bounds[arc]);
    assert_eq!(check([Some(true), Some(false)]), Ok(()));
    assert_eq!(check([None, None]), Ok(()));
    fails(check([Some(false), None]), AtBound, Arc(0));
    fails(check([None, Some(true)]), AtBound, Arc(1));
}

/// Floats pass only what is clear. These reduced costs are 0 in floats, or of the wrong sign.
#[test]
fn a_reduced_cost_in_the_last_digit_is_not_overlooked() {
    use clusterflow_invariants::{Arc as Link, Exact, Network};

    for (digits, exponent) in
        [(123_456_789_012_345_678, -19), (99_999_999_999_999_999, -63), (7, -300)]
    {
        for (offset, flow) in (-40..=40).flat_map(|offset| [(offset, 0), (offset, 1)]) {
            let cost = Exact::decimal(digits + offset, exponent);
            let objective = &cost * &flow.into();
            let arc = Link::new(0, 1, Exact::ZERO, Some(Exact::ONE), cost);
            let problem = Network::new(numbers(&[flow, -flow]), vec![arc]);
            let third = &Exact::decimal(digits, exponent) / &3.into();
            let potentials = vec![-&third, &third + &third];
            let verdict = optimal(&problem, &numbers(&[flow]), &potentials, &objective);
            assert_eq!(
                verdict.is_ok(),
                if flow == 0 { offset >= 0 } else { offset <= 0 },
                "{offset}"
            );
        }
    }
}

#[test]
fn many_fractions_add_up_to_the_cost() {
    for count in [8, 9, 21, 100] {
        let on_a_loop = |tenths| {
            clusterflow_invariants::Arc::new(0, 0, Exact::ZERO, None, Exact::decimal(tenths, -1))
        };
        let loops = Network::new(numbers(&[0]), (1..=count).map(on_a_loop).collect());
        let cost = feasible(&loops, &numbers(&vec![1; count as usize]));
        assert_eq!(cost, Ok(Exact::decimal(count * (count + 1) / 2, -1)));
    }
}
