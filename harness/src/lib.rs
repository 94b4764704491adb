//! The generators and properties that both `cargo test` and the fuzz targets run.
//!
//! Every input is decoded from plain bytes, and all bytes decode to a valid input. So proptest,
//! quickcheck and libFuzzer drive the same generators, and shrink an input by shrinking its bytes.
//! A property is a function that panics. Rules take part through [`clusterflow::Rule::ALL`].

mod case;
mod drive;
mod hooks;
mod model;
pub mod properties;
mod script;
mod seeds;

use std::sync::Once;
use std::{panic, thread};

use clusterflow::compare::ORACLE_THREAD;

pub use case::{Case, Replay};
pub use drive::{Decode, Input, with_proptest, with_quickcheck};
pub use hooks::Hooked;
pub use script::{Op, Script};
pub use seeds::{Seeds, seeds_of, unpack_seeds};

/// A fuzz target's name, and what it does with its bytes.
pub type Target = (&'static str, fn(&[u8]));

/// Every fuzz target. Each is a file of the same name in `fuzz/fuzz_targets`.
pub const TARGETS: &[Target] = &[
    ("pivots", |bytes| properties::one_twin_agrees(&Case::from_bytes(bytes).modest())),
    ("costs", |bytes| {
        let case = Case::from_bytes(bytes).modest();
        match case.seed % 16 {
            0 => properties::rules_and_oracle_agree(&case),
            1..8 => properties::one_transformation_keeps_the_answer(&case),
            _ => properties::exact_oracle_agrees(&case),
        }
    }),
    ("extremes", |bytes| {
        let case = Case::from_bytes(bytes).extreme();
        match case.seed % 3 {
            0 => properties::one_twin_agrees(&case),
            1 => properties::one_transformation_keeps_the_answer(&case),
            _ => properties::exact_oracle_agrees(&case),
        }
    }),
    ("warm_starts", |bytes| properties::one_warm_start_agrees(&Case::from_bytes(bytes))),
    ("edits", |bytes| _ = properties::edits_match_new_solves(&Case::from_bytes(bytes), 40)),
    ("widths", |bytes| properties::widths_agree_under_one_rule(&Case::from_bytes(bytes).widened())),
    ("checker", |bytes| properties::spoiled_answers_are_refused(&Case::from_bytes(bytes))),
    ("tolerance", |bytes| {
        drop(properties::answers_in_floats_keep_the_promise(&Case::from_bytes(bytes)))
    }),
    ("claims", |bytes| {
        drop(properties::claims_in_floats_are_judged_fairly(&Case::from_bytes(bytes)))
    }),
    ("matrices", |bytes| {
        let grid = properties::Grid::from_bytes(bytes);
        [grid.gated(), grid]
            .iter()
            .for_each(|grid| drop(properties::matrices_match_their_networks(grid)));
    }),
    ("points", |bytes| _ = properties::points_match_their_matrix(&Decode::from_bytes(bytes))),
    ("max_flow", |bytes| {
        let case = Case::from_bytes(bytes);
        properties::a_guessed_maximum_flow_is_optimal(&case);
        properties::a_costless_guess_is_optimal(&case);
    }),
    ("dijkstra", |bytes| _ = properties::guessed_paths_are_shortest(&Case::from_bytes(bytes))),
    ("cost_scaling", |bytes| _ = properties::a_scaled_guess_is_finished(&Case::from_bytes(bytes))),
    ("tables", |bytes| _ = properties::posed_tables_survive(bytes)),
    ("partition", |bytes| drop(properties::clustering_stays_valid(&Script::from_bytes(bytes)))),
    ("pairs", |bytes| _ = properties::pairs_match_the_model(&Script::from_bytes(bytes))),
    ("dynamic_trees", |bytes| _ = properties::paths_match_the_model(&Script::from_bytes(bytes))),
    ("hulls", |bytes| properties::hulls_match_brute_force(&Decode::from_bytes(bytes))),
    ("envelopes", |bytes| {
        properties::envelopes_match_brute_force(&Decode::from_bytes(bytes));
        properties::greedy_matches_the_model(&Script::from_bytes(bytes));
    }),
    ("applications", |bytes| {
        properties::applications_match_textbooks_under_one_rule(&Decode::from_bytes(bytes))
    }),
    ("questions", |bytes| properties::one_question_is_answered(&Case::from_bytes(bytes))),
    ("analysis", |bytes| {
        _ = properties::analyses_agree_with_solving_again(&Decode::from_bytes(bytes))
    }),
    ("readers", properties::readers_survive),
];

/// Runs the target of the given name.
pub fn fuzz(name: &str, bytes: &[u8]) {
    // libFuzzer aborts at any panic. That of an LP solver is caught, and the property judges its report.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let abort = panic::take_hook();
        panic::set_hook(Box::new(move |info| match thread::current().name() {
            Some(ORACLE_THREAD) => {}
            _ => abort(info),
        }));
    });
    let (_, target) = TARGETS.iter().find(|(known, _)| *known == name).expect("a listed target");
    target(bytes);
}
