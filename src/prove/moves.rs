//! Measures how far a problem was moved, and refuses any move that the leeway does not allow.

use clusterflow_invariants::{Place, Property, Violation};

use crate::cluster::Dart;
use crate::model::{Column, Leeway, Network, Number};

/// A graph whose supplies, bounds and costs may have moved.
pub struct Moved {
    pub graph: Network,
    /// Cycles that are negative in the given graph. No cost has moved but on these.
    pub cycles: Vec<Vec<Dart>>,
}

/// With gains, the moves must together be this many times less than any supply or bound that is not 0.
const NEGLIGIBLE: i64 = 1000;

/// The largest move, as a share of the given number.
pub fn measure(given: &Network, moved: &Moved, leeway: &Leeway) -> Result<f64, Violation> {
    let Moved { graph, cycles } = moved;
    if !given.has_shape_of(graph) || !are_negligible(given, graph) {
        return Err(refusal(Place::Whole, "the moved problem is another one"));
    }
    let mut is_on_cycle = vec![false; given.arc_count()];
    for cycle in cycles {
        if given.has_gains() || !is_negative_cycle(given, cycle) {
            return Err(refusal(Place::Whole, "costs have moved on what is no negative cycle"));
        }
        cycle.iter().for_each(|dart| is_on_cycle[dart.edge()] = true);
    }
    let of_bound = |_, bound: &Number| leeway.of_bound(bound);
    let of_cost =
        |arc: usize, cost: &Number| if is_on_cycle[arc] { leeway.of_cost(cost) } else { 0.0 };
    let shares = [
        largest([&given.supply, &graph.supply], Place::Node, |_, supply| leeway.of_supply(supply))?,
        largest([&given.lower, &graph.lower], Place::Arc, of_bound)?,
        largest([&given.capacity, &graph.capacity], Place::Arc, of_bound)?,
        largest([&given.cost, &graph.cost], Place::Arc, of_cost)?,
    ];
    Ok(shares.into_iter().fold(0.0, f64::max))
}

/// Whether the moves are too small to hide anything. With gains a cycle can make flow, so one huge bound that moves
/// could meet a real demand.
pub fn are_negligible(given: &Network, moved: &Network) -> bool {
    if !given.has_gains() {
        return true;
    }
    let lists = [
        [&given.supply, &moved.supply],
        [&given.lower, &moved.lower],
        [&given.capacity, &moved.capacity],
    ];
    let changes = lists.iter().flat_map(|[given, moved]| given.iter().zip(moved.iter()));
    let total: Number = changes.map(|(given, moved)| (given - moved).abs()).sum();
    total * NEGLIGIBLE.into() < given.least_amount()
}

fn largest(
    [given, moved]: [&Column; 2],
    place: fn(usize) -> Place,
    limit: impl Fn(usize, &Number) -> f64,
) -> Result<f64, Violation> {
    let mut largest = 0.0_f64;
    for (index, (given, moved)) in given.iter().zip(moved.iter()).enumerate() {
        if given != moved {
            let share =
                (&moved - &given).checked_div(&given).map_or(f64::INFINITY, |share| share.to_f64());
            largest = largest.max(within(share.abs(), limit(index, &given), place(index))?);
        }
    }
    Ok(largest)
}

/// The share of a number that has moved, if it is within its limit. It is never zero, even where it underflows.
pub fn within(share: f64, limit: f64, place: Place) -> Result<f64, Violation> {
    let share = share.max(0.0_f64.next_up());
    if share <= limit {
        return Ok(share);
    }
    Err(refusal(place, &format!("a number has moved by {share:e} of itself, and may by {limit:e}")))
}

fn is_negative_cycle(graph: &Network, cycle: &[Dart]) -> bool {
    let mut steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
    let length =
        |dart: &Dart| graph.cost.at(dart.edge()) * if dart.is_backward() { -1 } else { 1 }.into();
    cycle.iter().all(|dart| dart.edge() < graph.arc_count())
        && cycle.iter().all(|dart| !dart.is_backward() || graph.lower.at(dart.edge()) < 0)
        && steps.all(|(dart, next)| dart.head(&graph.ends) == next.tail(&graph.ends))
        && cycle.iter().map(length).sum::<Number>() < 0
}

fn refusal(place: Place, cause: &str) -> Violation {
    Violation::new(Property::Shape, place, cause.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Columns, Precision};

    fn float(float: f64) -> Number {
        Number::from_binary(float).unwrap()
    }

    #[test]
    fn each_move_is_held_to_its_own_limit() {
        let costs = [0.3, -0.1, -0.2, 0.7].map(float);
        let supplies = [1.0, -0.5, -0.5].map(float);
        let columns = Columns::new(supplies, [0, 1, 2, 0], [1, 2, 0, 2], costs);
        let given = columns.capacities([1.5; 4].map(Number::from_binary)).build().unwrap();
        let cycle: Vec<Dart> = (0..3).map(|arc| Dart::new(arc, false)).collect();
        let measured =
            |list: fn(&mut Network) -> &mut Column, index, share: f64, cycle: &[Dart]| {
                let mut graph = given.clone();
                let old = list(&mut graph).at(index);
                list(&mut graph).set(index, &old + &(&old * &float(share)));
                let cycles =
                    Some(cycle.to_vec()).filter(|cycle| !cycle.is_empty()).into_iter().collect();
                measure(&given, &Moved { graph, cycles }, &Leeway::usual(1e-12, Precision::Double))
                    .ok()
            };
        assert_eq!(measured(|graph| &mut graph.supply, 1, 1e-10, &[]), Some(1e-10));
        assert_eq!(measured(|graph| &mut graph.supply, 1, -2e-9, &[]), None);
        assert_eq!(measured(|graph| &mut graph.supply, 0, 1e-20, &[]), None, "it is whole");
        assert_eq!(measured(|graph| &mut graph.capacity, 3, 1e-13, &[]), Some(1e-13));
        assert_eq!(measured(|graph| &mut graph.capacity, 3, 1e-10, &[]), None);
        assert_eq!(measured(|graph| &mut graph.cost, 0, 1e-13, &cycle), Some(1e-13));
        assert_eq!(measured(|graph| &mut graph.cost, 0, 1e-11, &cycle), None);
        assert_eq!(measured(|graph| &mut graph.cost, 3, 1e-13, &cycle), None, "it is on no cycle");
        assert_eq!(measured(|graph| &mut graph.cost, 1, 1e-13, &cycle[1..]), None, "it is a path");
        let positive = [Dart::new(3, false), Dart::new(2, false)];
        assert_eq!(measured(|graph| &mut graph.cost, 3, 1e-13, &positive), None);
        let backward = [Dart::new(0, false), Dart::new(1, false), Dart::new(3, true)];
        assert_eq!(measured(|graph| &mut graph.cost, 3, 1e-13, &backward), None);
    }
}
