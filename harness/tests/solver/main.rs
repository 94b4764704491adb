//! The rules on whole problems.

mod allocation;
mod analysis;
mod arguments;
mod asking;
mod batches;
mod block;
mod cliffs;
mod cost_scaling;
mod cuts;
mod dijkstra;
mod exhaustive;
mod floating_point;
mod floats;
mod greedy;
mod growth;
mod hub_forest;
mod live;
mod matching;
mod matrices;
mod max_flow;
mod memory;
mod moves;
mod petgraph;
mod pinned;
mod points;
mod proof;
mod questions;
mod scaling;
mod stopping;
mod tables;
mod warm;
mod whole_solves;
mod widening;

use std::collections::BTreeMap;
use std::path::Path;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Options, Rule};
use clusterflow_harness::{Case, Decode, Input, TARGETS, properties, with_proptest};

#[test]
fn every_rule_passes_every_check_and_matches_its_twin() {
    with_proptest(400, properties::twins_agree);
}

#[test]
fn rules_agree_with_each_other_and_the_oracle() {
    with_proptest(1500, properties::rules_and_oracle_agree);
}

#[test]
fn rules_agree_with_the_exact_oracle_on_every_case() {
    with_proptest(1500, properties::exact_oracle_agrees);
}

#[test]
fn the_answer_follows_transformations() {
    with_proptest(800, properties::transformations_keep_the_answer);
}

#[test]
fn the_chosen_width_never_overflows() {
    with_proptest(300, |case: &Case| properties::widths_agree(&case.clone().widened()));
}

#[test]
fn warm_starts_give_the_cold_answer() {
    with_proptest(500, properties::warm_starts_agree);
}

#[test]
fn check_refuses_spoiled_answers() {
    with_proptest(2000, properties::spoiled_answers_are_refused);
}

#[test]
fn applications_match_textbook_algorithms() {
    with_proptest(600, properties::applications_match_textbooks);
}

#[test]
fn traces_do_not_depend_on_the_cluster_size() {
    for family in [
        Family::Random,
        Family::Ties,
        Family::Degenerate,
        Family::Path,
        Family::Star,
        Family::Netgen,
    ] {
        let case = Case::from_bytes(&[])
            .with(Recipe::new(family).nodes(120).arcs(600).seed(5).build().unwrap());
        for rule in [Rule::Dantzig, Rule::CandidateList, Rule::Multilevel, Rule::Dual] {
            let (_, expected) = case.trace(&Options::new().rule(rule).reference(true));
            assert!(expected.lines().count() > 50, "{family} is too easy for {rule}");
            for order in [1, 2, 3, 7, 25, 100, 600, 1441, usize::MAX] {
                let (_, trace) = case.trace(&Options::new().rule(rule).cluster_size(order));
                assert!(trace == expected, "{family}, {rule}, z = {order}");
            }
        }
    }
}

#[test]
fn generated_cases_reach_every_family_outcome_and_kind_of_pivot() {
    let mut counts = BTreeMap::<String, usize>::new();
    for seed in 0..1000 {
        let case = Input::<Case>::seeded(seed).get();
        let (solution, trace) = case.trace(&case.options(Rule::Dantzig));
        let flips = trace.lines().filter(|line| {
            let fields: Vec<_> = line.split([':', ',']).collect();
            fields[3] == fields[5]
        });
        let bits =
            solution.outcome.objective().map_or(0.0, |objective| objective.to_f64().abs().log2());
        let traits = [
            (case.family.name(), true),
            (solution.outcome.status(), true),
            ("a degenerate pivot", solution.degenerate_pivots > 0),
            ("a move between bounds", flips.count() > 0),
            ("over 20 pivots", solution.pivots > 20),
            ("an objective beyond 64 bits", bits > 64.0),
            ("an objective beyond 128 bits", bits > 128.0),
        ];
        traits.iter().for_each(|&(name, seen)| {
            *counts.entry(format!("{name} ")).or_default() += usize::from(seen)
        });
    }
    println!("{counts:#?}");
    // `infeasible` and `unbounded` each name a family and a status.
    let families = Family::ALL.iter().filter(|family| family.is_awkward()).count();
    assert_eq!(counts.len(), families + 6);
    assert!(counts.values().all(|&count| count >= 10), "{counts:#?}");
}

#[test]
fn a_failing_case_prints_a_file_that_reads_back() {
    for seed in 0..50 {
        let case = Input::<Case>::seeded(seed).get();
        let printed = case.replay(Rule::Dual).to_string();
        assert!(printed.contains("clusterflow solve --rule dual case.min --check-invariants"));
        assert_eq!(
            clusterflow::formats::read_problem(printed.as_bytes()).unwrap().network,
            case.network
        );
    }
}

/// Whatever a fuzzer finds goes into `fuzz/seeds`, and so becomes part of this test.
#[test]
fn every_fuzz_target_passes_on_its_seeds() {
    let fuzz = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fuzz");
    assert_eq!(fuzz.join("fuzz_targets").read_dir().unwrap().count(), TARGETS.len());
    let packs = fuzz.join("seeds").read_dir().unwrap().count();
    assert_eq!(packs, TARGETS.len(), "fuzz/seeds holds one file a target; see scripts/seeds.py");
    for (name, target) in TARGETS {
        assert!(fuzz.join(format!("fuzz_targets/{name}.rs")).exists());
        let seeds = clusterflow_harness::seeds_of(name);
        assert!(!seeds.is_empty(), "{name} has no seeds");
        for (seed, bytes) in seeds {
            println!("{seed} in fuzz/seeds/{name}.zip");
            target(&bytes);
        }
    }
}

#[test]
fn fast_and_general_reading_agree_on_every_kind_of_file() {
    let (rng, mut valid) = (&mut fastrand::Rng::with_seed(1), BTreeMap::new());
    for _ in 0..5000 {
        let kinds = [
            ("min", 3, "n 2 4\nn 3 -4"),
            ("max", 1, "n 2 s\nn 3 t"),
            ("asn", 1, "n 1\nn 2"),
            ("sp", 1, ""),
        ];
        let (kind, numbers, nodes) = kinds[rng.usize(..4)];
        let mut file = format!("p {kind} 4 5\n{nodes}\n");
        for _ in 0..[5, 5, 5, 5, 6][rng.usize(..5)] {
            let mut id = |usual| if rng.u8(..20) == 0 { rng.i8(-1..=5) } else { rng.i8(usual) };
            file += &format!("a {} {}", id(1..=2), id(3..=4));
            for place in 0..numbers {
                let any = [-1, 0, 7, 12_345_678_901][rng.usize(..4)];
                let no_lower_bound = numbers - place == 3 && rng.u8(..8) > 0;
                file += &format!(" {}", if no_lower_bound { 0_i64 } else { any });
            }
            file += ["", "", "", "", ".25", ".12345678901234567", "e-7", "."][rng.usize(..8)];
            file += match rng.u8(..40) {
                0 => "\nn 3 0\n",
                1..5 => "\nc\n",
                5..10 => " \r\n",
                _ => "\n",
            };
        }
        *valid.entry(kind).or_insert(0) +=
            usize::from(properties::fast_lines_change_nothing(file.as_bytes()));
    }
    assert!(valid.values().all(|count| (200..1000).contains(count)), "{valid:?}");
}
