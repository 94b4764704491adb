use clusterflow_invariants::Place::{Arc, Node, Whole};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::applications::*;

use super::{fails, graph, network, numbers};

#[test]
fn maximum_flows() {
    let graph = network(
        4,
        &[
            (0, 1, 0, Some(5), 0),
            (1, 3, 0, Some(3), 0),
            (3, 1, 0, None, 0),
            (1, 0, 0, None, 0),
            (2, 2, 0, Some(1), 0),
        ],
        &[],
    );
    let side = [true, true, false, false];
    let check = |flow: &[i64], side: &[bool], value: i64| {
        max_flow(&graph, [0, 3], &numbers(flow), side, &value.into())
    };
    assert_eq!(check(&[3, 3, 0, 0, 0], &side, 3), Ok(()));
    assert_eq!(check(&[5, 3, 0, 2, 1], &side, 3), Ok(()));
    fails(check(&[3, 3], &side, 3), Shape, Whole);
    fails(check(&[3, 3, 0, 0, 0], &[true; 4], 3), Application, Whole);
    fails(check(&[0; 5], &[false, false, false, true], 0), Application, Whole);
    for ends in [[4, 3], [0, 4]] {
        fails(max_flow(&graph, ends, &numbers(&[0; 5]), &side, &0.into()), Application, Whole);
    }
    fails(check(&[3, 3, 0, 0, 0], &[true, true, false, false, true], 3), Application, Whole);
    fails(check(&[2, 2, 0, 0, 0], &side, 2), Application, Arc(1));
    fails(check(&[2, 3, 1, 0, 0], &side, 2), Application, Arc(2));
    fails(check(&[6, 3, 0, 3, 0], &side, 3), Application, Arc(0));
    fails(check(&[2, 3, 0, -1, 0], &side, 3), Application, Arc(3));
    fails(check(&[3, 3, 0, 0, 0], &side, 4), Conservation, Node(0));
    fails(check(&[4, 3, 0, 0, 0], &side, 4), Conservation, Node(1));
    assert_eq!(check(&[3, 3, 0, 0, 0], &side, 4).unwrap_err().detail, "net outflow 3 is not 4");
}

#[test]
fn shortest_path_trees() {
    let graph = network(
        4,
        &[
            (0, 1, 0, None, 4),
            (1, 2, 0, None, -1),
            (2, 1, 0, None, 1),
            (0, 2, 0, None, 9),
            (3, 0, 0, None, -9),
            (1, 0, 0, None, -4),
        ],
        &[],
    );
    let check = |distances: &[Option<i64>], parents: &[Option<usize>]| {
        shortest_paths(
            &graph,
            0,
            &distances.iter().map(|distance| distance.map(Into::into)).collect::<Vec<_>>(),
            parents,
        )
    };
    let (distances, parents) = ([Some(0), Some(4), Some(3), None], [None, Some(0), Some(1), None]);
    assert_eq!(check(&distances, &parents), Ok(()));
    fails(check(&distances[..3], &parents), Shape, Whole);
    fails(check(&[Some(1), Some(5), Some(4), None], &parents), Application, Node(0));
    fails(
        check(&[Some(0), Some(4), Some(9), None], &[None, Some(0), Some(3), None]),
        Application,
        Arc(1),
    );
    fails(
        check(&[Some(0), Some(4), None, None], &[None, Some(0), None, None]),
        Application,
        Arc(1),
    );
    fails(check(&distances, &[None, Some(0), Some(3), None]), Application, Node(2));
    fails(check(&distances, &[None, Some(2), Some(1), None]), Application, Node(1));
    fails(check(&distances, &[None, Some(6), Some(1), None]), Application, Node(1));
    let astray = network(2, &[(2, 1, 0, None, 0)], &[]);
    fails(shortest_paths(&astray, 0, &[Some(0.into()), None], &[None, Some(0)]), Shape, Arc(0));
    fails(check(&distances, &[Some(5), Some(0), Some(1), None]), Application, Node(0));
    fails(check(&[Some(0), Some(4), Some(3), Some(9)], &parents), Application, Node(3));
}

#[test]
fn crowded_sets() {
    let graph = network(5, &[(0, 3, 0, None, 0), (1, 3, 0, None, 0), (2, 4, 0, None, 0)], &[]);
    let set = |members: &[usize]| (0..5).map(|node| members.contains(&node)).collect::<Vec<_>>();
    assert_eq!(too_few_partners(&graph, &set(&[0, 1]), &set(&[3])), Ok(()));
    fails(too_few_partners(&graph, &set(&[0, 1, 2]), &set(&[3])), Application, Arc(2));
    fails(too_few_partners(&graph, &set(&[3, 4]), &set(&[0])), Application, Arc(1));
    fails(too_few_partners(&graph, &set(&[0]), &set(&[3])), Application, Whole);
    fails(too_few_partners(&graph, &set(&[0])[1..], &set(&[3])), Shape, Whole);
}

#[test]
fn a_crowded_set_is_on_the_smaller_side_and_has_only_its_neighbours() {
    let graph = network(7, &[(0, 3, 0, None, 0), (1, 3, 0, None, 0), (2, 3, 0, None, 0)], &[]);
    let set = |members: &[usize]| (0..7).map(|node| members.contains(&node)).collect::<Vec<_>>();
    let check =
        |crowded, partners| crowded_side(&graph, &set(&[0, 1, 2]), &set(crowded), &set(partners));
    assert_eq!(check(&[0, 1], &[3]), Ok(()));
    fails(check(&[0, 1, 2], &[3, 4]), Application, Node(4));
    fails(check(&[5], &[]), Application, Node(5));
}

#[test]
fn lists_of_arcs() {
    let rows = [(0, 1, 0, None, 1), (1, 0, 0, None, -2), (1, 2, 0, None, 0), (2, 2, 0, None, 0)];
    let graph = network(3, &rows, &[4, 0, 1]);
    let side = [true, true, false];
    assert_eq!(cut_arcs(&graph, &side, &[2]), Ok(()));
    fails(cut_arcs(&graph, &side, &[]), Application, Arc(2));
    fails(cut_arcs(&graph, &side, &[2, 2]), Application, Arc(2));
    fails(cut_arcs(&graph, &side, &[0, 2]), Application, Arc(0));
    fails(cut_arcs(&graph, &side, &[4]), Shape, Arc(4));
    let flow = numbers(&[4, 0, 1, 0]);
    assert_eq!(matching(&graph, &flow, &[2, 0]), Ok(()));
    fails(matching(&graph, &flow, &[2]), Application, Arc(0));
    assert_eq!(shipped(&graph, &flow, &4.into()), Ok(()));
    fails(shipped(&graph, &flow, &5.into()), Application, Whole);

    assert_eq!(negative_cycle(&graph, 0, &[1, 0]), Ok(()));
    fails(negative_cycle(&graph, 2, &[1, 0]), Application, Arc(1));
    fails(negative_cycle(&graph, 0, &[1]), Application, Arc(1));
    fails(negative_cycle(&graph, 0, &[1, 0, 1, 0]), Application, Arc(1));
    fails(negative_cycle(&graph, 0, &[3]), Application, Whole);
    fails(negative_cycle(&graph, 3, &[1, 0]), Shape, Whole);
}

#[test]
fn a_crowded_set_may_be_on_the_right() {
    let graph = network(5, &[(0, 3, 0, None, 0), (0, 4, 0, None, 0)], &[]);
    let set = |members: &[usize]| (0..5).map(|node| members.contains(&node)).collect::<Vec<_>>();
    let check = |left| crowded_side(&graph, &set(left), &set(&[3, 4]), &set(&[0]));
    assert_eq!(check(&[0, 1, 2]), Ok(()));
    fails(check(&[0, 1]), Application, Node(3));
}

#[test]
fn only_nodes_with_a_supply_ship() {
    let chain = graph(&[4, 0, -4], &[(0, 1, 0, None, 0), (1, 2, 0, None, 0)]);
    let check = |total: i64| shipped(&chain, &numbers(&[3, 4]), &total.into());
    assert_eq!(check(3), Ok(()));
    fails(check(4), Application, Whole);
}
