//! What must hold for every input. Each property panics if it does not.

mod analysis;
mod applications;
mod checker;
mod claims;
mod cost_scaling;
mod dijkstra;
mod edits;
mod exact_oracle;
mod floats;
mod geometry;
mod matrices;
mod max_flow;
mod points;
mod posed_tables;
mod questions;
mod readers;
mod rules;
mod structures;
mod tolerance;
mod transformations;
mod twin;
mod warm_starts;
mod widening;

pub use analysis::{Scenario, analyses_agree_with_solving_again};
pub use applications::{
    Sketch, applications_match_textbooks, applications_match_textbooks_under_one_rule,
};
pub use checker::spoiled_answers_are_refused;
pub use claims::claims_in_floats_are_judged_fairly;
pub use cost_scaling::a_scaled_guess_is_finished;
pub use dijkstra::guessed_paths_are_shortest;
pub use edits::{Seen, edits_match_new_solves};
pub use exact_oracle::exact_oracle_agrees;
pub use geometry::{Cloud, envelopes_match_brute_force, hulls_match_brute_force};
pub use matrices::{Grid, matrices_match_their_networks};
pub use max_flow::{a_costless_guess_is_optimal, a_guessed_maximum_flow_is_optimal};
pub use points::{Scatter, points_match_their_matrix};
pub use posed_tables::posed_tables_survive;
pub use questions::{
    floats_match_what_is_spelled_out, flows_match_their_programs, one_question_is_answered,
    pairs_match_brute_force, paths_from_several_match_bellman_ford,
};
pub use readers::{fast_lines_change_nothing, readers_survive};
pub use rules::{
    one_twin_agrees, rules_and_oracle_agree, twins_agree, widths_agree, widths_agree_under_one_rule,
};
pub use structures::{
    clustering_stays_valid, greedy_matches_the_model, pairs_match_the_model, paths_match_the_model,
};
pub use tolerance::answers_in_floats_keep_the_promise;
pub use transformations::{one_transformation_keeps_the_answer, transformations_keep_the_answer};
pub use warm_starts::{one_warm_start_agrees, warm_starts_agree};
pub use widening::node_capacities_are_split_nodes;

use clusterflow::{Arc, Network, Number, Outcome};

/// The part of an outcome that does not depend on how it was found.
pub fn answer(outcome: &Outcome) -> (&'static str, Option<Number>) {
    (outcome.status(), outcome.objective().cloned())
}

/// A network of the given supplies and arcs.
pub fn assemble(
    supplies: impl IntoIterator<Item = Number>,
    arcs: impl IntoIterator<Item = Arc>,
) -> Network {
    let mut network = Network::new();
    for supply in supplies {
        network.add_node(supply);
    }
    for arc in arcs {
        network.add_arc(arc).expect("the arc is valid");
    }
    network
}

/// The supplies and arcs of a network.
pub fn parts(network: &Network) -> (Vec<Number>, Vec<Arc>) {
    (
        network.nodes().map(|(_, supply)| supply).collect(),
        network.arcs().map(|(_, arc)| arc).collect(),
    )
}
