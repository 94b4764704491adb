use clusterflow_invariants::Place::{Arc, Node, Whole};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::question::{Question, feasible, infeasible, optimal, unbounded};
use clusterflow_invariants::{Network, Violation};

use super::{fails, graph, numbers};

fn best(
    graph: &Network,
    question: Question,
    flow: &[i64],
    y: &[i64],
    objective: i64,
) -> Result<(), Violation> {
    optimal(graph, question, &numbers(flow), &numbers(y), &objective.into())
}

#[test]
fn sources_that_need_not_ship_everything() {
    let mut shops = graph(&[3, 5, -4], &[(0, 2, 0, None, 1), (1, 2, 0, Some(4), 2)]);
    let check = |flow: &[i64], y: &[i64], cost| best(&shops, Question::AtMost, flow, y, cost);
    assert_eq!(check(&[3, 1], &[1, 0, 2], 5), Ok(()));
    fails(check(&[3, 1], &[1, 0, 2], 4), Objective, Whole);
    fails(check(&[3, 1], &[1, 0], 5), Shape, Whole);
    fails(check(&[4, 0], &[0, 0, 1], 4), Conservation, Node(0));
    fails(check(&[3, 0], &[0, 0, 1], 3), Conservation, Node(2));
    fails(check(&[2, 2], &[1, 0, 2], 6), Slackness, Node(0));
    fails(check(&[2, 2], &[0, -1, 1], 6), Slackness, Node(1));
    fails(check(&[2, 2], &[0, 0, 2], 6), Slackness, Arc(0));
    fails(feasible(&shops, Question::AtMost, &numbers(&[-1, 5])), Bounds, Arc(0));

    let cut = |shops: &Network, y: &[i64], shortfall: i64| {
        infeasible(shops, Question::AtMost, &numbers(y), Some(&shortfall.into()))
    };
    fails(cut(&shops, &[1, 1, 1], 4), Farkas, Whole);
    fails(cut(&shops, &[0, 0, 0], 0), Farkas, Whole);
    shops.supplies[2] = (-9).into();
    assert_eq!(cut(&shops, &[-1, 0, -1], 2), Ok(()));
    fails(cut(&shops, &[-1, 0, -1], 3), Objective, Whole);
    shops.free.push(0);
    fails(cut(&shops, &[-1, 0, -1], 2), Farkas, Node(0));
}

#[test]
fn the_most_that_can_be_shipped() {
    let rows = [(0, 2, 0, Some(1), 1), (0, 3, 0, Some(1), 5), (1, 2, 0, Some(1), 5)];
    let shops = graph(&[1, 1, -1, -1], &rows);
    let check = |flow: &[i64], y: &[i64], cost| best(&shops, Question::MostShipped, flow, y, cost);
    assert_eq!(check(&[0, 1, 1], &[-5, -9, -4, 0], 10), Ok(()));
    // The cheapest way to ship one unit, where turning it aside would let two through.
    fails(check(&[1, 0, 0], &[-1, -1, 0, 0], 1), Application, Node(3));
    fails(check(&[0, 1, 1], &[-4, -8, -3, 1], 10), Slackness, Node(3));
    let two = graph(&[1, 1, -1], &[(0, 2, 0, None, 1), (1, 2, 0, None, 5)]);
    assert_eq!(best(&two, Question::MostShipped, &[1, 0], &[-1, -5, 0], 1), Ok(()));
    fails(best(&two, Question::MostShipped, &[0, 1], &[-1, -5, 0], 5), Slackness, Node(1));
}

#[test]
fn maximum_flow_ignores_costs_and_supplies() {
    let pipes =
        graph(&[7, 0, 0], &[(0, 1, 0, None, 9), (1, 2, 0, Some(3), -9), (2, 0, 0, None, 0)]);
    let question = Question::MaxFlow([0, 2]);
    assert_eq!(best(&pipes, question, &[3, 3, 0], &[0, 0, 1], 3), Ok(()));
    fails(best(&pipes, question, &[2, 2, 0], &[0, 0, 1], 2), Slackness, Arc(1));
    fails(best(&pipes, question, &[2, 2, 0], &[0, 0, 0], 2), Slackness, Node(2));
    fails(best(&pipes, question, &[4, 3, 0], &[0, 0, 1], 4), Conservation, Node(1));
    fails(feasible(&pipes, question, &numbers(&[0, 0, 1])), Conservation, Node(0));
    fails(feasible(&pipes, Question::MaxFlow([0, 0]), &numbers(&[0; 3])), Shape, Whole);
    fails(feasible(&pipes, Question::MaxFlow([0, 3]), &numbers(&[0; 3])), Shape, Whole);
    let ray = |sink, ray: &[i64]| {
        unbounded(&pipes, Question::MaxFlow([2, sink]), &numbers(&[0; 3]), &numbers(ray))
    };
    assert_eq!(ray(1, &[1, 0, 1]), Ok(()));
    fails(ray(1, &[0, 0, 1]), Ray, Node(0));
    fails(ray(1, &[0, 0, 0]), Ray, Node(2));
    fails(ray(0, &[1, 1, 2]), Ray, Arc(1));
}

#[test]
fn shortest_paths_count_only_what_the_source_reaches() {
    let roads = graph(&[0; 4], &[(0, 1, 0, Some(0), 2), (1, 2, 0, None, 3), (3, 3, 0, None, -1)]);
    assert_eq!(best(&roads, Question::ShortestPaths(0), &[2, 1, 0], &[0, 2, 5, 0], 7), Ok(()));
    fails(
        best(&roads, Question::ShortestPaths(0), &[1, 0, 0], &[0, 2, 5, 0], 2),
        Conservation,
        Node(0),
    );
    let ray = |source, flow: &[i64]| {
        unbounded(&roads, Question::ShortestPaths(source), &numbers(flow), &numbers(&[0, 0, 1]))
    };
    assert_eq!(ray(3, &[0, 0, 0]), Ok(()));
    fails(ray(0, &[2, 1, 0]), Ray, Arc(2));
    fails(ray(4, &[0, 0, 0]), Shape, Whole);
}

#[test]
fn an_assignment_covers_the_smaller_side_in_whole_units() {
    let left = &[true, false, false];
    let mut jobs = graph(&[0; 3], &[(0, 1, 0, None, 2), (0, 2, 0, None, 9)]);
    let [least, greatest] = [false, true].map(|greatest| Question::Assignment { left, greatest });
    assert_eq!(best(&jobs, least, &[1, 0], &[-2, 0, 0], 2), Ok(()));
    assert_eq!(best(&jobs, greatest, &[0, 1], &[9, 0, 0], 9), Ok(()));
    fails(best(&jobs, least, &[0, 1], &[-9, -7, 0], 9), Slackness, Node(1));
    fails(best(&jobs, least, &[0, 0], &[0, 0, 0], 0), Conservation, Node(0));
    fails(feasible(&jobs, least, &numbers(&[1, 1])), Conservation, Node(0));
    let half = &clusterflow_invariants::Exact::ONE / &2.into();
    fails(feasible(&jobs, least, &vec![half; 2]), Application, Arc(0));
    fails(infeasible(&jobs, least, &numbers(&[1, 1, 1]), None), Farkas, Whole);
    fails(infeasible(&jobs, least, &numbers(&[0, -1, 0]), None), Farkas, Node(1));
    let backward = Question::Assignment { left: &[false, true, true], greatest: false };
    fails(feasible(&jobs, backward, &numbers(&[1, 0])), Shape, Arc(0));
    jobs.arcs[1].gain = 2.into();
    for question in [least, Question::MostShipped] {
        fails(feasible(&jobs, question, &numbers(&[1, 0])), Shape, Arc(1));
    }
}

#[test]
fn a_partial_assignment_has_the_most_pairs_before_the_least_cost() {
    let left = &[true, true, false, false];
    let [least, greatest] = [false, true].map(|greatest| Question::MostMatched { left, greatest });
    let chain = graph(&[0; 4], &[(0, 2, 0, None, 1), (0, 3, 0, None, 5), (1, 2, 0, None, 5)]);
    assert_eq!(best(&chain, least, &[0, 1, 1], &[-5, -9, -4, 0], 10), Ok(()));
    fails(best(&chain, least, &[1, 0, 0], &[-1, -1, 0, 0], 1), Application, Node(3));
    fails(feasible(&chain, least, &numbers(&[1, 0, 1])), Conservation, Node(2));
    let rivals = graph(&[0; 4], &[(0, 2, 0, None, 1), (1, 2, 0, None, 5)]);
    assert_eq!(best(&rivals, least, &[1, 0], &[-1, -5, 0, 0], 1), Ok(()));
    assert_eq!(best(&rivals, greatest, &[0, 1], &[1, 5, 0, 0], 5), Ok(()));
    fails(best(&rivals, least, &[0, 1], &[-1, -5, 0, 0], 5), Slackness, Node(1));
}

#[test]
fn bounds_that_a_question_has_no_use_for_do_not_count() {
    let forced = graph(&[0; 2], &[(0, 1, 5, Some(9), 3)]);
    assert_eq!(feasible(&forced, Question::MaxFlow([0, 1]), &numbers(&[2])), Ok(()));
    assert_eq!(best(&forced, Question::ShortestPaths(0), &[1], &[0, 3], 3), Ok(()));

    let least = Question::Assignment { left: &[true, false], greatest: false };
    assert_eq!(best(&forced, least, &[1], &[0, 3], 3), Ok(()));
    let shut = graph(&[0; 2], &[(0, 1, 0, Some(0), 3)]);
    assert_eq!(best(&shut, least, &[1], &[0, 3], 3), Ok(()));
    fails(infeasible(&shut, least, &numbers(&[1, 0]), None), Farkas, Arc(0));
}

#[test]
fn a_question_must_be_about_the_graph() {
    let pair = graph(&[0, 0], &[(0, 1, 0, None, 1)]);
    let (left, greatest) = (&[true, false, false][..], false);
    for asked in [
        Question::MaxFlow([2, 1]),
        Question::MaxFlow([0, 2]),
        Question::ShortestPaths(2),
        Question::Assignment { left, greatest },
        Question::MostMatched { left: &left[..1], greatest },
    ] {
        fails(feasible(&pair, asked, &numbers(&[0])), Shape, Whole);
    }
    let mut lossy = pair.clone();
    lossy.arcs[0].gain = 2.into();
    let asked = Question::MostMatched { left: &left[..2], greatest };
    assert_eq!(feasible(&pair, asked, &numbers(&[0])), Ok(()));
    for asked in [asked, Question::ShortestPaths(0)] {
        fails(feasible(&lossy, asked, &numbers(&[0])), Shape, Arc(0));
    }
}
