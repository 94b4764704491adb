//! The tree structures alone, with no flow problem around them.

mod cost;
mod exhaustive;

use clusterflow::internals::Case;
use clusterflow_harness::{Input, Script, properties, with_quickcheck};

#[test]
fn the_clustering_stays_valid() {
    with_quickcheck(120, |input: Input<Script>| {
        drop(properties::clustering_stays_valid(&input.get()))
    });
}

#[test]
fn pairs_match_the_model() {
    with_quickcheck(120, |input: Input<Script>| properties::pairs_match_the_model(&input.get()));
}

#[test]
fn paths_match_the_model() {
    with_quickcheck(200, |input: Input<Script>| properties::paths_match_the_model(&input.get()));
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
