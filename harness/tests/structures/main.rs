//! The tree structures alone, with no flow problem around them.

mod cost;
mod exhaustive;
mod geometry;
mod graph;

use clusterflow::internals::{Case, Dart, Role, Sizes, Tree, dense_order, key_bits};
use clusterflow_harness::{Input, Op, Script, properties, with_quickcheck};

/// The growth tests rest on the step count, and would not notice a loop that drops out of it. So the
/// count is pinned here. When a change to the structures moves it on purpose, update the figures.
#[test]
fn a_few_scripts_pass_everything_in_a_known_number_of_steps() {
    let mut steps = 0;
    for seed in 0..16 {
        let mut script = Input::<Script>::seeded(seed).get();
        script.ops.truncate(60);
        steps += properties::greedy_matches_the_model(&script);
        script.ops.truncate(12);
        steps += properties::clustering_stays_valid(&script).steps();
        steps +=
            properties::pairs_match_the_model(&script) + properties::paths_match_the_model(&script);
    }
    assert_eq!(steps, 555769);
    let Sizes { order, widest_level } = Sizes::new(1 << 20, None);
    assert_eq!(
        (order, widest_level, key_bits(1 << 20), key_bits((1 << 20) + 1)),
        (5120, 3584, 25, 26)
    );
    assert_eq!(
        [1 << 15, (1 << 15) + 1].map(|nodes| dense_order(nodes, 1 << 20)),
        [Some(7168), None]
    );
}

#[test]
fn the_clustering_stays_valid() {
    with_quickcheck(120, |input: Input<Script>| {
        drop(properties::clustering_stays_valid(&input.get()))
    });
}

#[test]
fn pairs_match_the_model() {
    with_quickcheck(120, |input: Input<Script>| {
        _ = properties::pairs_match_the_model(&input.get())
    });
}

#[test]
fn paths_match_the_model() {
    with_quickcheck(200, |input: Input<Script>| {
        _ = properties::paths_match_the_model(&input.get())
    });
}

#[test]
fn greedy_matches_the_model() {
    with_quickcheck(120, |input: Input<Script>| {
        _ = properties::greedy_matches_the_model(&input.get())
    });
}

#[test]
fn scripts_reach_every_split_and_merge_case() {
    let mut counts = [0; Case::COUNT];
    let (mut exchanges, mut without_low_pairs) = (0, 0);
    for seed in 0..60 {
        let script = Input::<Script>::seeded(seed).get();
        let tree = properties::clustering_stays_valid(&script);
        counts.iter_mut().zip(tree.cases()).for_each(|(total, count)| *total += count);
        exchanges += script.ops.len() as u64;
        without_low_pairs += usize::from(tree.census()[0].0 > script.shape.widest_level);
    }
    println!("{exchanges} exchanges, cases {counts:?}");
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
    assert!(without_low_pairs >= 5);
    // Each swap is one cut and two links, and each split or merge is counted once.
    let sum = |cases: &[Case]| cases.iter().map(|&case| counts[case as usize]).sum::<u64>();
    let splits = sum(&[Case::SplitOnePart, Case::SplitTwoParts, Case::SplitThreeParts]);
    assert_eq!(
        2 * sum(&[Case::CutInside, Case::CutBoundary]),
        splits + sum(&[Case::LinkPlain, Case::LinkSingle])
    );
    assert!(2 * sum(&[Case::MergeBranch]) < sum(&[Case::MergeAlongPath, Case::MergeAlongEdge]));
}

/// Random scripts seldom shift a spine and leave its envelopes standing. These do little else.
#[test]
fn greedy_matches_the_model_when_most_envelopes_are_stale() {
    for seed in 0..48 {
        // Short chords have both ends in one cluster, and a push along a part shifts only one of two.
        let (short_chords, whole_path) = (seed % 2 == 0, seed % 4 < 2);
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (nodes, edges) = (24, 53);
        let end = |edge: usize, rng: &mut fastrand::Rng| {
            if edge < nodes - 1 {
                [edge, edge + 1]
            } else {
                let (from, reach) = (rng.usize(..nodes), if short_chords { 2 } else { nodes });
                [from, rng.usize(from.saturating_sub(reach)..nodes.min(from + reach + 1))]
            }
        };
        let push = |_| {
            let path = if rng.bool() { [0, nodes - 1] } else { [nodes - 1, 0] };
            let path = if whole_path {
                path
            } else {
                path.map(|end| end.abs_diff(rng.usize(..nodes / 2)))
            };
            Op { path, amount: rng.i64(-2..=12), entering: 1, leaving: 0, role: 0 }
        };
        let ops = (0..25).map(push).collect();
        properties::greedy_matches_the_model(&Script {
            nodes,
            root: 0,
            ends: (0..edges).map(|edge| end(edge, rng).map(|node| node as u32)).collect(),
            lengths: (0..edges)
                .map(|edge| if edge < nodes - 1 { 0 } else { rng.i64(-30..-20) })
                .collect(),
            roles: (0..edges)
                .map(|edge| {
                    if edge < nodes - 1 {
                        Role::Tree
                    } else {
                        Role::Nonbasic(Dart::new(edge, false))
                    }
                })
                .collect(),
            residuals: (0..2 * edges)
                .map(|dart| if dart / 2 < nodes - 1 { rng.i64(10..20) } else { 99 })
                .collect(),
            shape: Sizes { order: 12 + 2 * (seed as usize / 4), widest_level: usize::MAX },
            ops,
        });
    }
}
