//! The tree structures under long sequences of operations.

use clusterflow::internals::{Asking, ClusteredTree, Dart, Half, PlainTree, Role, Tree};
use clusterflow::invariants::clustering;

use crate::Script;
use crate::model::Model;

/// After every exchange the clustering passes the independent checks, is of the model's tree, and
/// shrinks by 5/6 a level. Returns the last tree.
pub fn clustering_stays_valid(script: &Script) -> ClusteredTree<i64> {
    let (mut tree, mut model) =
        (ClusteredTree::new(script.graph(), script.shape), Model::new(script));
    let check = |tree: &ClusteredTree<i64>, model: &Model| {
        let snapshot = tree.snapshot().expect("it is clustered");
        clustering::check(&snapshot).unwrap_or_else(|violation| panic!("{violation}"));
        assert_eq!(snapshot.order, script.shape.order);
        let arcs: Vec<_> = snapshot.edges.iter().filter(|edge| edge.arc.is_some()).collect();
        assert_eq!(arcs.len(), script.ends.len());
        for (index, edge) in arcs.into_iter().enumerate() {
            let (dart, role) = match model.roles[index] {
                Role::Tree => (Dart::new(index, false), clustering::Role::Tree),
                Role::Fixed => (Dart::new(index, false), clustering::Role::Closed),
                Role::Nonbasic(dart) => (dart, clustering::Role::Open),
            };
            let ends = [edge.from, edge.to].map(|vertex| snapshot.vertices[vertex].node as u32);
            assert_eq!(
                (ends, edge.role),
                ([dart.tail(&script.ends), dart.head(&script.ends)], role)
            );
            assert_eq!(edge.length, dart.length(&script.lengths).into());
        }
        let counts: Vec<usize> = snapshot.levels.iter().map(|level| level.clusters.len()).collect();
        assert!(
            counts.windows(2).all(|pair| pair[0] == 1 || 6 * pair[1] <= 5 * pair[0]),
            "{counts:?}"
        );
        // The top cluster is repeated only to reach the lowest level that has pairs.
        let below_top = snapshot.levels.iter().rev().nth(1);
        assert!(below_top.is_none_or(|level| level.clusters.len() > 1 || level.pairs.is_none()));
    };
    check(&tree, &model);
    let first = tree.snapshot().expect("it is clustered").levels;
    assert!(
        first
            .iter()
            .all(|level| level.pairs.is_some()
                == (level.clusters.len() <= script.shape.widest_level))
    );
    for op in &script.ops {
        let (entering, leaving, role) = model.exchange(op);
        tree.exchange(entering, leaving, role);
        check(&tree, &model);
    }
    tree
}

/// The clustered tree and its twin.
fn both(script: &Script) -> [Box<dyn Tree<i64>>; 2] {
    [
        Box::new(ClusteredTree::new(script.graph(), script.shape)),
        Box::new(PlainTree::new(script.graph())),
    ]
}

/// The cheapest cycle, and the cheapest across a cut, are the model's after every exchange.
/// Returns the clustered tree's steps.
pub fn pairs_match_the_model(script: &Script) -> u64 {
    let (mut trees, mut model) = (both(script), Model::new(script));
    for op in &script.ops {
        let cycles = model.cycles();
        let first = |keep: &dyn Fn(&[Dart]) -> bool| {
            cycles.iter().find(|cycle| keep(&cycle.2)).map(|cycle| (cycle.1, cycle.0))
        };
        // Only some cuts are asked for, since a query brings rows up to date, and stale ones matter.
        let cuts = model.tree_darts().skip(op.path[0] % 16).step_by(1 + op.path[1] % 16);
        for across in cuts {
            let expected = first(&|back| back.contains(&across.reversed()));
            trees.iter_mut().for_each(|tree| {
                assert_eq!(tree.cheapest_across(across), expected, "across {across:?}")
            });
        }
        trees.iter_mut().for_each(|tree| assert_eq!(tree.cheapest(), first(&|_| true)));
        let (entering, leaving, role) = model.exchange(op);
        trees.iter_mut().for_each(|tree| tree.exchange(entering, leaving, role));
    }
    trees[0].steps()
}

/// Bottlenecks, pushes and least residual capacities are the model's, through pushes and exchanges
/// in any mix. Returns the clustered tree's steps.
pub fn paths_match_the_model(script: &Script) -> u64 {
    let (mut trees, mut model) = (both(script), Model::new(script));
    for op in &script.ops {
        let [from, to] = op.path.map(|node| (node % script.nodes) as u32);
        let halves = model.halves(from, to);
        trees.iter_mut().for_each(|tree| tree.select(from, to));
        // A selection outlasts a push.
        for amount in [op.amount, (op.role % 2) as i64] {
            for (half, darts) in [Half::Up, Half::Down].into_iter().zip(&halves) {
                let residuals = darts.iter().map(|&dart| (dart, model.residuals[dart.index()]));
                let expected =
                    residuals.reduce(|least, next| if next.1 <= least.1 { next } else { least });
                trees
                    .iter_mut()
                    .for_each(|tree| assert_eq!(tree.bottleneck(half), expected, "{half:?}"));
            }
            halves.concat().into_iter().for_each(|dart| model.push(dart, amount));
            trees.iter_mut().for_each(|tree| tree.push(&amount));
        }
        let residuals: Vec<_> =
            model.tree_darts().map(|dart| (dart, model.residuals[dart.index()])).collect();
        for tree in &mut trees {
            assert_eq!(tree.residuals(), model.residuals);
            assert_eq!(
                tree.tightest(),
                residuals.iter().copied().min_by_key(|&(dart, residual)| (residual, dart))
            );
            assert_eq!(
                tree.first_overfull(),
                residuals.iter().copied().find(|&(_, residual)| residual < 0)
            );
        }
        if op.entering % 4 != 3 {
            let (entering, leaving, role) = model.exchange(op);
            model.push(Dart::new(leaving, false), op.amount);
            for tree in &mut trees {
                tree.exchange(entering, leaving, role);
                tree.push_outside(Dart::new(leaving, false), &op.amount);
            }
        }
    }
    trees[0].steps()
}

/// The greedy choice has the model's best value, through pushes that shift the spines. Returns the
/// clustered tree's steps.
pub fn greedy_matches_the_model(script: &Script) -> u64 {
    let (mut trees, mut model) = (Vec::from(both(script)), Model::new(script));
    let mut by_envelopes = ClusteredTree::new(script.graph(), script.shape);
    by_envelopes.asking = Asking::ByHull;
    trees.push(Box::new(by_envelopes));
    for op in &script.ops {
        let value = |(score, dart, back): &(i64, Dart, Vec<Dart>)| {
            back.iter()
                .chain([dart])
                .map(|dart| model.residuals[dart.index()])
                .min()
                .map(|residual| score * residual)
        };
        let values: Vec<_> = model
            .cycles()
            .iter()
            .filter(|cycle| cycle.0 < 0)
            .map(|cycle| ((cycle.1, cycle.0), value(cycle)))
            .collect();
        let best = values.iter().filter_map(|entry| entry.1).min().filter(|&best| best < 0);
        for tree in &mut trees {
            let found = tree.greediest();
            assert!(
                found.map_or(best.is_none(), |found| best.is_some()
                    && values.contains(&(found, best))),
                "{found:?} of {values:?}"
            );
        }
        let [from, to] = op.path.map(|node| (node % script.nodes) as u32);
        let path = model.halves(from, to).concat();
        let amount =
            path.iter().map(|dart| model.residuals[dart.index()]).fold(op.amount + 3, i64::min);
        path.into_iter().for_each(|dart| model.push(dart, amount));
        for tree in &mut trees {
            tree.select(from, to);
            tree.push(&amount);
        }
        if op.entering % 2 == 0 {
            let (entering, leaving, role) = model.exchange(op);
            trees.iter_mut().for_each(|tree| tree.exchange(entering, leaving, role));
        }
    }
    trees[0].steps()
}
