//! Whole answers, with capacities on nodes and several terminals.

use clusterflow_invariants::answer::{self, Detail, Evidence, Posed};
use clusterflow_invariants::question::Question;
use clusterflow_invariants::split::Split;
use clusterflow_invariants::{Exact, Network, Place, Problem, Property, Violation};

use super::{fails, network, numbers};

type Lists<'a> = [&'a [i64]; 2];

fn optimal(flow: Lists, potentials: Lists, objective: i64) -> Evidence<Vec<Exact>> {
    let (flow, potentials) = (flow.map(numbers), potentials.map(numbers));
    Evidence::Optimal { flow, potentials, objective: objective.into(), tolerance: None }
}

fn judged(
    graph: &Network,
    capacities: &[(usize, i64)],
    terminals: Option<[Vec<usize>; 2]>,
    evidence: &Evidence<Vec<Exact>>,
    detail: &Detail,
) -> Result<(), Violation> {
    let node_capacities: &Vec<_> =
        &capacities.iter().map(|&(node, most)| (node, most.into())).collect();
    let posed = Posed {
        graph,
        question: Question::Balanced,
        node_capacities,
        terminals: terminals.as_ref(),
    };
    answer::check(posed, evidence, detail)
}

/// Ten units go through node 1 for 2 each, or round it for 5.
fn bypass() -> Network {
    network(3, &[(0, 1, 0, None, 1), (1, 2, 0, None, 1), (0, 2, 0, None, 5)], &[6, 6, 4])
}

#[test]
fn a_node_lets_in_no_more_than_its_capacity() {
    let check = |most, evidence| judged(&bypass(), &[(1, most)], None, &evidence, &Detail::None);
    let right = || optimal([&[6, 6, 4], &[6]], [&[0, 4, 5], &[1]], 32);
    assert_eq!(check(6, right()), Ok(()));
    fails(check(5, right()), Property::Bounds, Place::Arc(3));
    fails(check(7, right()), Property::Slackness, Place::Arc(3));
    // What is said to enter cannot hide what does.
    fails(
        check(6, optimal([&[10, 10, 0], &[6]], [&[0, 1, 2], &[1]], 20)),
        Property::Conservation,
        Place::Node(1),
    );
    fails(
        check(6, optimal([&[10, 10, 0], &[]], [&[0, 1, 2], &[]], 20)),
        Property::Shape,
        Place::Whole,
    );
    // The answer's own lists must be whole.
    fails(
        check(6, optimal([&[6, 6], &[4, 6]], [&[0, 4, 5], &[1]], 32)),
        Property::Shape,
        Place::Whole,
    );
    fails(
        check(6, optimal([&[6, 6, 4], &[6]], [&[0, 4, 5, 1], &[]], 32)),
        Property::Shape,
        Place::Whole,
    );
    for (wrong, node) in [([(1, 6), (1, 6)], 1), ([(1, 6), (3, 6)], 3)] {
        fails(
            judged(&bypass(), &wrong, None, &right(), &Detail::None),
            Property::Shape,
            Place::Node(node),
        );
    }
}

#[test]
fn flow_may_go_backward_through_a_node_as_far_as_its_arcs_allow() {
    let mut graph =
        network(2, &[(0, 1, -3, Some(1), 0), (0, 1, -2, Some(1), 0), (1, 0, 1, None, 0)], &[0; 3]);
    graph.arcs[1].gain = 2.into();
    // The graph is not asked about a node that it does not have.
    graph.free.extend([1, 2]);
    let split = Split::new(&graph, &[(1, 9.into()), (0, 9.into())]).unwrap();
    let added = [3, 4].map(|index| split.arc(index)).map(|arc| (arc.from, arc.to, arc.lower));
    assert_eq!(added, [(2, 1, (-7).into()), (3, 0, 0.into())]);
    assert_eq!([0, 1, 2, 3].map(|node| split.is_free(node)), [false, true, false, false]);
}

#[test]
fn a_capacity_can_make_a_problem_infeasible_or_bounded() {
    let mut graph = bypass();
    graph.arcs[2].capacity = Some(1.into());
    let cut = |shortfall: i64| Evidence::Infeasible {
        multipliers: [numbers(&[1, 0, 0]), numbers(&[1])],
        shortfall: shortfall.into(),
    };
    assert_eq!(judged(&graph, &[(1, 6)], None, &cut(3), &Detail::None), Ok(()));
    fails(judged(&graph, &[(1, 9)], None, &cut(0), &Detail::None), Property::Farkas, Place::Whole);
    fails(
        judged(&graph, &[(1, 6)], None, &cut(3), &Detail::Shipped(0.into())),
        Property::Application,
        Place::Whole,
    );

    let graph = network(2, &[(0, 0, 0, None, -1)], &[0]);
    let ray = |added| Evidence::Unbounded {
        flow: [numbers(&[0]), numbers(&[0])],
        ray: [numbers(&[1]), numbers(&[added])],
    };
    assert_eq!(judged(&graph, &[(1, 6)], None, &ray(0), &Detail::None), Ok(()));
    fails(judged(&graph, &[(0, 6)], None, &ray(1), &Detail::None), Property::Ray, Place::Arc(1));
    fails(
        judged(&graph, &[(1, 6)], None, &ray(0), &Detail::Matching(vec![])),
        Property::Application,
        Place::Whole,
    );
}

/// The sources 0 and 1 reach the sink 3 through node 2, and the one reaches the sink 4. Supplies and costs are beside
/// the point.
fn junction() -> Network {
    let arcs = [
        (0, 2, 0, Some(4), 7),
        (1, 2, 0, Some(4), 7),
        (2, 3, 0, Some(9), -7),
        (0, 4, 0, Some(2), 7),
        (3, 0, 0, None, 0),
    ];
    network(5, &arcs, &[1; 5])
}

#[test]
fn a_cut_between_several_terminals_has_the_value_of_the_flow() {
    let most = |value| {
        optimal([&[4, 1, 5, 2, 0], &[5, 6, 1, 5, 2]], [&[0, 0, 1, 1, 1], &[0, 0, 1]], value)
    };
    let check = |terminals: [&[usize]; 2], value, side: &[u8], arcs: &[usize]| {
        let cut = Detail::MinimumCut {
            source_side: side.iter().map(|&is| is == 1).collect(),
            arcs: arcs.to_vec(),
        };
        judged(&junction(), &[(2, 5)], Some(terminals.map(<[usize]>::to_vec)), &most(value), &cut)
    };
    let (terminals, side): ([&[usize]; 2], _) = ([&[0, 1], &[3, 4]], &[1, 1, 0, 0, 0]);
    assert_eq!(check(terminals, 7, side, &[3]), Ok(()));
    fails(check(terminals, 8, side, &[3]), Property::Objective, Place::Whole);
    fails(check(terminals, 7, side, &[]), Property::Application, Place::Arc(3));
    for arcs in [&[0, 1, 3][..], &[0, 3], &[3, 3], &[3, 4]] {
        fails(check(terminals, 7, side, arcs), Property::Application, Place::Whole);
    }
    for side in [&[1, 0, 0, 0, 0][..], &[1, 1, 0, 0, 1], &[1, 1, 0, 0], &[1, 1, 0, 0, 0, 0]] {
        let violation = check(terminals, 7, side, &[3]).unwrap_err();
        assert!(violation.detail.contains("does not part"), "{side:?}");
    }
    fails(check([&[0, 1], &[3, 1]], 7, side, &[3]), Property::Shape, Place::Node(1));
    fails(check([&[0, 5], &[3, 4]], 7, side, &[3]), Property::Shape, Place::Node(5));
}

#[test]
fn one_source_and_one_sink_need_nothing_added_unless_there_are_gains_or_capacities() {
    let (mut graph, ends) =
        (network(2, &[(0, 1, 0, Some(3), 9)], &[0]), || Some([vec![0], vec![1]]));
    let (plain, cut) = (
        optimal([&[3], &[]], [&[0, 1], &[]], 3),
        Detail::MinimumCut { source_side: vec![true, false], arcs: vec![0] },
    );
    assert_eq!(judged(&graph, &[], ends(), &plain, &cut), Ok(()));
    let empty = Detail::MinimumCut { source_side: vec![true, false], arcs: vec![] };
    fails(judged(&graph, &[], ends(), &plain, &empty), Property::Application, Place::Arc(0));
    fails(judged(&graph, &[(1, 2)], ends(), &plain, &cut), Property::Shape, Place::Whole);
    graph.arcs[0].gain = 2.into();
    fails(judged(&graph, &[], ends(), &plain, &cut), Property::Shape, Place::Arc(0));
    let arrives = |value| optimal([&[3], &[3, 6]], [&[0, 1], &[0, 0]], value);
    assert_eq!(judged(&graph, &[], ends(), &arrives(6), &Detail::None), Ok(()));
    fails(
        judged(&graph, &[], ends(), &arrives(-6), &Detail::None),
        Property::Objective,
        Place::Whole,
    );
    fails(judged(&graph, &[], ends(), &arrives(6), &cut), Property::Application, Place::Whole);
    let less = optimal([&[2], &[2, 4]], [&[0, 1], &[0, 0]], 4);
    fails(judged(&graph, &[], ends(), &less, &Detail::None), Property::Slackness, Place::Arc(0));
}

#[test]
fn each_detail_goes_to_its_own_check() {
    let (graph, flow) = (network(2, &[(0, 1, 0, Some(1), 3)], &[1]), numbers(&[1]));
    let (left, greatest) = (&[true, false], false);
    let paths = |distance: i64| Detail::ShortestPaths {
        distances: vec![Some(0.into()), Some(distance.into())],
        parents: vec![None, Some(0)],
    };
    let cut = |arcs| Detail::MinimumCut { source_side: vec![true, false], arcs };
    for (question, right, wrong) in [
        (Question::AtMost, Detail::Shipped(1.into()), Detail::Shipped(2.into())),
        (Question::MaxFlow([0, 1]), cut(vec![0]), cut(vec![])),
        (Question::ShortestPaths(0), paths(3), paths(2)),
        (
            Question::Assignment { left, greatest },
            Detail::Matching(vec![0]),
            Detail::Matching(vec![]),
        ),
    ] {
        let check = |detail| answer::detail(&graph, question, detail, Some((&flow, &Exact::ONE)));
        assert!(check(&right).is_ok() && check(&wrong).is_err(), "{question:?}");
        assert!(answer::detail(&graph, question, &right, None::<(&Vec<Exact>, _)>).is_err());
    }
    let (cycle, apart) = (network(1, &[(0, 0, 0, None, -1)], &[0]), network(2, &[], &[]));
    let crowded = |partner| Detail::TooFewPartners {
        nodes: vec![true, false],
        partners: vec![false, partner],
    };
    for (graph, question, right, wrong) in [
        (
            cycle,
            Question::ShortestPaths(0),
            Detail::NegativeCycle(vec![0]),
            Detail::NegativeCycle(vec![]),
        ),
        (apart, Question::Assignment { left, greatest }, crowded(false), crowded(true)),
    ] {
        let check = |detail| answer::detail(&graph, question, detail, None::<(&Vec<Exact>, _)>);
        assert!(check(&right).is_ok() && check(&wrong).is_err(), "{question:?}");
    }
}
