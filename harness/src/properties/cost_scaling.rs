//! The guess by cost scaling, against the rules.

use clusterflow::{Guess, Options, Rule};

use super::answer;
use crate::{Case, Hooked};

/// On a network of any size, `auto` gets a named rule's answer, and a basis that is optimal. Returns the status
/// and the pivots of both, if it guessed by cost scaling.
pub fn a_scaled_guess_is_finished(case: &Case) -> Option<(&'static str, [u64; 2])> {
    let _replay = case.replay(Rule::Auto);
    let solve = |options| case.network.solve_with(&options).expect("it is valid");
    let [guessed, named] =
        [Options::new().as_if_large(), Options::new().rule(Rule::Block)].map(solve);
    assert_eq!(answer(&guessed.outcome), answer(&named.outcome));
    if let Some(basis) = guessed.outcome.basis() {
        let warm =
            Options::new().rule(Rule::Block).check_invariants(true).warm_start(basis.clone());
        assert_eq!(answer(&solve(warm).outcome), answer(&named.outcome));
    }
    let pivots = [guessed.pivots, named.pivots];
    (guessed.guess == Guess::CostScaling).then(|| (guessed.outcome.status(), pivots))
}
