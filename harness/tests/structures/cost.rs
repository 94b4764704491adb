//! What an update costs, measured from outside: in clusters changed, and in operations on numbers.
//! The second count needs no help from the structures, so it also holds their own count to account.

use std::cell::Cell;
use std::cmp::Ordering;

use clusterflow::Number;
use clusterflow::internals::{ClusteredTree, Dart, Graph, Half, Int, Role, Sizes, Tree};
use fastrand::Rng;

thread_local!(static OPERATIONS: Cell<u64> = const { Cell::new(0) });

/// An `i64` that counts each sum, comparison and copy.
#[derive(Debug, PartialEq, Eq, Default)]
struct Counted(i64);

fn counted(value: i64) -> Counted {
    OPERATIONS.set(OPERATIONS.get() + 1);
    Counted(value)
}

impl Clone for Counted {
    fn clone(&self) -> Self {
        counted(self.0)
    }
}

impl Ord for Counted {
    fn cmp(&self, other: &Self) -> Ordering {
        counted(self.0).0.cmp(&other.0)
    }
}

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Int for Counted {
    const ZERO: Self = Counted(0);
    fn from_number(number: &Number) -> Self {
        counted(i64::from_number(number))
    }
    fn to_number(&self) -> Number {
        self.0.into()
    }
    fn from_i128(value: i128) -> Self {
        Counted(Int::from_i128(value))
    }
    fn to_i128(&self) -> Option<i128> {
        self.0.to_i128()
    }
    fn from_u32(value: u32) -> Self {
        counted(value.into())
    }
    fn plus(&self, other: &Self) -> Self {
        counted(self.0 + other.0)
    }
    fn minus(&self, other: &Self) -> Self {
        counted(self.0 - other.0)
    }
    fn times(&self, other: &Self) -> Self {
        counted(self.0 * other.0)
    }
    fn wrapping_plus(&self, other: &Self) -> Self {
        self.plus(other)
    }
    fn wrapping_minus(&self, other: &Self) -> Self {
        self.minus(other)
    }
    fn shifted_up(&self, bits: u32) -> Self {
        counted(self.0.shifted_up(bits))
    }
    fn shifted_down(&self, bits: u32) -> Self {
        counted(self.0 >> bits)
    }
    fn low_bits(&self, bits: u32) -> u32 {
        self.0.low_bits(bits)
    }
}

#[derive(Debug, Default)]
struct Worst {
    operations: u64,
    steps: u64,
    changed_on_a_level: usize,
    clusters: usize,
}

/// Random swaps, each with every query, on a tree whose parents are at most `reach` back.
fn worst(nodes: u32, reach: u32, order: Option<usize>, swaps: usize) -> Worst {
    let rng = &mut Rng::with_seed(7);
    let mut ends: Vec<[u32; 2]> =
        (1..nodes).map(|node| [node, node - rng.u32(1..=reach.min(node))]).collect();
    let mut outside: Vec<usize> = (ends.len()..4 * nodes as usize).collect();
    ends.extend(outside.iter().map(|_| [rng.u32(..nodes / 2), rng.u32(nodes / 2..nodes)]));
    let open = |edge| Role::Nonbasic(Dart::new(edge, false));
    let graph = Graph {
        nodes: nodes as usize,
        root: 0,
        ends: &ends,
        lengths: &ends.iter().map(|_| Counted(rng.i64(-99..=99))).collect::<Vec<_>>(),
        span: Counted(99 * i64::from(nodes)),
        roles: (0..ends.len())
            .map(|edge| if edge < outside[0] { Role::Tree } else { open(edge) })
            .collect(),
        residuals: (0..2 * ends.len()).map(|_| Counted(rng.i64(..1 << 20) % 1000)).collect(),
    };
    let mut tree = ClusteredTree::new(graph, Sizes::new(ends.len(), order));
    tree.tightest();
    let mut worst = Worst::default();
    for _ in 0..swaps {
        let (operations, steps) = (OPERATIONS.get(), tree.steps());
        let place = rng.usize(..outside.len());
        let [from, to] = ends[outside[place]];
        tree.cheapest();
        tree.tightest();
        tree.select(from, to);
        let (leaving, _) =
            tree.bottleneck(Half::Up).or_else(|| tree.bottleneck(Half::Down)).unwrap();
        tree.cheapest_across(leaving);
        tree.push(&Counted(rng.i64(1..500)));
        tree.exchange(outside[place], leaving.edge(), open(leaving.edge()));
        outside[place] = leaving.edge();
        worst.operations = worst.operations.max(OPERATIONS.get() - operations);
        worst.steps = worst.steps.max(tree.steps() - steps);
        let census = tree.census();
        worst.changed_on_a_level =
            census.iter().map(|level| level.1).fold(worst.changed_on_a_level, usize::max);
        worst.clusters = worst.clusters.max(census[0].0);
    }
    worst
}

#[test]
fn the_worst_swap_costs_about_the_root_of_m() {
    for reach in [1, u32::MAX] {
        let [small, large] = [1 << 10, 1 << 16].map(|nodes| worst(nodes, reach, None, 200));
        println!("reach {reach}: {small:?} {large:?}");
        assert!((large.operations as f64 / small.operations as f64).log(64.0) <= 0.55);
        for worst in [small, large] {
            assert!((2 * worst.steps..20 * worst.steps).contains(&worst.operations), "{worst:?}");
        }
    }
}

#[test]
fn clusters_changed_on_a_level_do_not_grow_with_m() {
    for reach in [1, u32::MAX] {
        let [small, large] = [1 << 8, 1 << 14].map(|nodes| worst(nodes, reach, Some(16), 150));
        println!("reach {reach}: {small:?} {large:?}");
        assert!(
            large.changed_on_a_level <= small.changed_on_a_level + 4
                && large.changed_on_a_level <= 20
        );
        // Section 2: O(n/z) clusters. The expansion has 8 vertices per node here.
        assert!(large.clusters <= 4 * (8 << 14) / 16);
    }
}
