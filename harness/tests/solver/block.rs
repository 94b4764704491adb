//! The parts of block search that the small random cases seldom reach.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Arc, Network, NodeId, Number, Options, Rule};
use clusterflow_harness::Hooked;
use clusterflow_harness::properties::{answer, assemble};

fn agrees_with_plain_dantzig(network: &Network, checked: bool) {
    let block = Options::new().rule(Rule::Block).check_invariants(checked);
    let plain = Options::new().rule(Rule::Dantzig).reference(true);
    let [block, plain] = [block, plain].map(|options| network.solve_with(&options).unwrap());
    assert_eq!(answer(&block.outcome), answer(&plain.outcome));
}

pub fn assignment(side: usize, cost: impl Fn(usize, usize) -> usize) -> Network {
    let supplies = (0..2 * side).map(|node| Number::from(if node < side { 1 } else { -1 }));
    let arc = |arc| {
        let (left, right) = (arc / side, arc % side);
        Arc::new(NodeId::new(left), NodeId::new(side + right)).cost(cost(left, right))
    };
    assemble(supplies, (0..side * side).map(arc))
}

#[test]
fn the_reserve_changes_no_answer() {
    let families = Family::ALL.iter().filter(|family| family.is_awkward());
    for (&family, seed) in families.flat_map(|family| (0..6).map(move |seed| (family, seed))) {
        let nodes = 2 + 2 * seed;
        let recipe = Recipe::new(family).nodes(nodes).arcs((nodes + 1) * (25 + 10 * seed));
        let network = recipe.seed(seed as u64 + 1).build().unwrap();
        if !network.has_gains() {
            agrees_with_plain_dantzig(&network, seed < 2);
        }
    }
}

#[test]
fn the_reserve_is_called_up_when_the_cheapest_arcs_are_the_wrong_ones() {
    agrees_with_plain_dantzig(&assignment(100, |left, right| (left + 1) * (right + 1)), false);
    agrees_with_plain_dantzig(&assignment(100, |left, right| (left + 200 - right).pow(2)), false);
}

#[test]
fn a_dense_graph_is_priced_by_a_small_part_of_its_arcs() {
    let network = Recipe::new(Family::Netgen).nodes(2048).arcs(1 << 18).build().unwrap();
    let mut steps = Vec::new();
    let observer = |pivot: &clusterflow::Pivot| {
        steps.push(pivot.steps);
        ControlFlow::Continue(())
    };
    network.solve_observed(&Options::new(), observer).unwrap();
    // A block of all the arcs would be 512 steps by itself.
    steps.sort_unstable();
    assert!(steps[steps.len() / 2] < 256, "{}", steps[steps.len() / 2]);
}

/// Each node's dearest arc is on the one cycle, so the bound on a path has nothing to spare.
#[test]
fn costs_at_the_edge_of_32_bits_are_exact() {
    for total in (-12..12).flat_map(|off| [29, 30, 31].map(|bits| (1_i64 << bits) + off)) {
        for sign in [-1, 1] {
            let arc = |from: usize| {
                let arc = Arc::new(NodeId::new(from), NodeId::new((from + 1) % 4));
                arc.capacity(2).cost(sign * (total + from as i64) / 4)
            };
            let supplies = [1, 0, 0, -1, 0, 0, 0, 0].map(Number::from);
            agrees_with_plain_dantzig(&assemble(supplies, (0..4).map(arc)), true);
        }
    }
}

/// The pivots, and their mean steps.
fn traced(network: &Network, options: Options) -> (Vec<[usize; 2]>, u64) {
    let (mut pivots, mut steps) = (Vec::new(), 0);
    let observer = |pivot: &clusterflow::Pivot| {
        pivots.push([pivot.entering, pivot.leaving]);
        steps += pivot.steps;
        ControlFlow::Continue(())
    };
    network.solve_observed(&options.rule(Rule::Block), observer).unwrap();
    let mean = steps / pivots.len() as u64;
    (pivots, mean)
}

#[test]
fn the_partition_changes_no_pivot_whatever_its_order() {
    for (family, order) in [Family::Grid, Family::Netgen, Family::Path, Family::Star]
        .into_iter()
        .flat_map(|family| [1, 3, 20, 5000].map(|order| (family, order)))
    {
        let network = Recipe::new(family).nodes(900).build().unwrap();
        let [plain, partitioned] =
            [Options::new().reference(true), Options::new().cluster_size(order).partitions(true)]
                .map(|options| traced(&network, options).0);
        assert!(plain == partitioned, "{family}, {order}");
    }
}

#[test]
fn the_partition_comes_in_where_shifts_are_long_and_only_there() {
    let both = |recipe: Recipe| {
        let network = recipe.build().unwrap();
        let [(pivots, steps), (plain_pivots, plain_steps)] =
            [false, true].map(|twin| traced(&network, Options::new().reference(twin)));
        assert!(pivots == plain_pivots);
        [steps, plain_steps]
    };
    let [steps, plain_steps] = both(Recipe::new(Family::Grid).nodes(1 << 15));
    assert!(2 * steps < plain_steps, "{steps}, {plain_steps}");
    let [steps, plain_steps] = both(Recipe::new(Family::Netgen).nodes(1 << 11).arcs(1 << 14));
    assert_eq!(steps, plain_steps);
}
