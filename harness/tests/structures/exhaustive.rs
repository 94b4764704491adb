//! Every tree shape of degree at most 3 on up to 10 nodes, with every swap and every order z.

use std::collections::BTreeMap;

use clusterflow::internals::{Dart, Role, Sizes};
use clusterflow_harness::{Op, Script, properties};

type Edges = Vec<[u32; 2]>;

/// The same text for two trees just if they have the same shape.
fn canonical(edges: &Edges) -> String {
    fn below(edges: &Edges, node: u32, parent: u32) -> String {
        let around = edges.iter().filter(|ends| ends.contains(&node)).map(|&[a, b]| a + b - node);
        let mut children: Vec<_> =
            around.filter(|&next| next != parent).map(|next| below(edges, next, node)).collect();
        children.sort();
        format!("({})", children.concat())
    }
    (0..=edges.len() as u32).map(|root| below(edges, root, u32::MAX)).min().unwrap()
}

fn with_one_more_leaf(shapes: &[Edges]) -> Vec<Edges> {
    let mut grown = BTreeMap::new();
    for edges in shapes {
        let leaf = edges.len() as u32 + 1;
        for node in
            (0..leaf).filter(|node| edges.iter().filter(|ends| ends.contains(node)).count() < 3)
        {
            let edges = [&edges[..], &[[node, leaf]]].concat();
            grown.insert(canonical(&edges), edges);
        }
    }
    grown.into_values().collect()
}

/// The number of edges between two nodes. Each node's parent has a smaller number.
fn distance(edges: &Edges, a: u32, b: u32) -> usize {
    if a == b { 0 } else { 1 + distance(edges, edges[a.max(b) as usize - 1][0], a.min(b)) }
}

#[test]
fn every_small_shape_with_every_swap_and_order() {
    let mut shapes = vec![Edges::new()];
    let (mut counts, mut swaps) = (Vec::new(), 0);
    for nodes in 1..=10 {
        counts.push(shapes.len());
        for tree in &shapes {
            for extra @ [a, b] in (0..nodes).flat_map(|a| (a..nodes).map(move |b| [a, b])) {
                let mut script = Script {
                    nodes: nodes as usize,
                    root: 0,
                    ends: [&tree[..], &[extra]].concat(),
                    // Distinct powers of two, so that no wrong path has the right length.
                    lengths: (0..nodes).map(|edge| 1 << edge).collect(),
                    roles: [
                        vec![Role::Tree; tree.len()],
                        vec![Role::Nonbasic(Dart::new(tree.len(), false))],
                    ]
                    .concat(),
                    residuals: vec![0; 2 * nodes as usize],
                    shape: Sizes { order: 0, widest_level: usize::MAX },
                    ops: Vec::new(),
                };
                // The expansion has two vertices for each edge, so these are all the orders there are.
                for order in 1..=2 * nodes as usize {
                    for leaving in 0..=distance(tree, a, b) {
                        script.shape.order = order;
                        script.ops =
                            vec![Op { path: [0, 0], amount: 0, entering: 0, leaving, role: 1 }];
                        properties::clustering_stays_valid(&script);
                        swaps += 1;
                    }
                }
            }
        }
        shapes = with_one_more_leaf(&shapes);
    }
    assert_eq!(counts, [1, 1, 1, 2, 2, 4, 6, 11, 18, 37], "the numbers of such trees are known");
    println!("{swaps} swaps");
}
