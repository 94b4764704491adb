//! Every network on three nodes with a few arcs and tiny values, against trying every flow.

use clusterflow::{Arc, NodeId, Number, Options, Rule};
use clusterflow_harness::properties::{answer, assemble};

/// From, to, lower bound, capacity and cost.
type Tiny = (usize, usize, i64, Option<i64>, i64);

/// No basic flow here is greater.
const MOST: i64 = 4;

fn kinds(loops: bool, bounds: &[(i64, Option<i64>)]) -> Vec<Tiny> {
    let ends = (0..9).map(|pair| (pair / 3, pair % 3)).filter(|(from, to)| loops || from != to);
    let with_bounds = ends.flat_map(|(from, to)| {
        bounds.iter().map(move |&(lower, capacity)| (from, to, lower, capacity))
    });
    with_bounds
        .flat_map(|(from, to, lower, capacity)| {
            (-1..=1).map(move |cost| (from, to, lower, capacity, cost))
        })
        .collect()
}

/// The least cost, with unlimited arcs cut off at `most`.
fn cheapest(arcs: &[Tiny], unmet: [i64; 3], most: i64) -> Option<i64> {
    let Some((&(from, to, lower, capacity, cost), rest)) = arcs.split_first() else {
        return (unmet == [0; 3]).then_some(0);
    };
    let with = |flow: i64| {
        let mut unmet = unmet;
        unmet[from] -= flow;
        unmet[to] += flow;
        Some(cost * flow + cheapest(rest, unmet, most)?)
    };
    (lower..=capacity.unwrap_or(most)).filter_map(with).min()
}

fn solve_all(arcs: &[Tiny], supplies: &[[i64; 3]]) {
    for &supply in supplies {
        let expected = match [MOST, MOST + 1].map(|most| cheapest(arcs, supply, most)) {
            [None, _] => ("infeasible", None),
            [Some(cost), Some(further)] if cost == further => ("optimal", Some(Number::from(cost))),
            _ => ("unbounded", None),
        };
        let built = arcs.iter().map(|&(from, to, lower, capacity, cost)| {
            let arc = Arc::new(NodeId::new(from), NodeId::new(to)).lower(lower).cost(cost);
            capacity.into_iter().fold(arc, Arc::capacity)
        });
        let network = assemble(supply.map(Number::from), built);
        for &rule in Rule::ALL {
            let solution = network.solve_with(&Options::new().rule(rule).cluster_size(2));
            let found = solution
                .map(|solution| answer(&solution.outcome))
                .map_err(|error| error.to_string());
            assert_eq!(found, Ok(expected.clone()), "{rule}: {supply:?}, {arcs:?}");
        }
    }
}

/// Up to the naming of the nodes, these are all balanced supplies with demands and supplies of at
/// most 2 in total.
const SUPPLIES: [[i64; 3]; 5] = [[0, 0, 0], [1, -1, 0], [2, -2, 0], [1, 1, -2], [2, -1, -1]];

#[test]
fn up_to_two_arcs_of_any_kind() {
    let kinds = kinds(true, &[(0, Some(0)), (0, Some(1)), (-1, Some(1)), (0, None), (1, None)]);
    solve_all(&[], &SUPPLIES);
    for (index, &first) in kinds.iter().enumerate() {
        solve_all(&[first], &SUPPLIES);
        kinds[index..].iter().for_each(|&second| solve_all(&[first, second], &SUPPLIES));
    }
}

#[test]
fn three_arcs_between_distinct_nodes() {
    let kinds = kinds(false, &[(0, Some(1)), (0, None)]);
    for (i, &first) in kinds.iter().enumerate() {
        for (j, &second) in kinds.iter().enumerate().skip(i) {
            kinds[j..].iter().for_each(|&third| solve_all(&[first, second, third], &SUPPLIES));
        }
    }
}
