//! The rules against their twins, each other, the oracle, and themselves in wider integers.

use clusterflow::generate::Family;
use clusterflow::internals::Width;
use clusterflow::{Rule, Vectors};

use super::answer;
use crate::Case;

/// Every rule passes every check at every pivot, and makes the very pivots of its twin.
pub fn twins_agree(case: &Case) {
    let mut variants: Vec<_> = Rule::ALL.iter().map(|&rule| (rule, case.options(rule))).collect();
    variants.push((Rule::Block, case.options(Rule::Block).vectors(Vectors::Avx2)));
    variants.push((Rule::Dual, case.options(Rule::Dual).always_bland()));
    let expected = answer(&case.solve(&case.options(Rule::Auto)).outcome);
    for (rule, options) in variants {
        let _replay = case.replay(rule);
        let (solution, trace) = case.trace(&options.clone().check_invariants(true), Width::Bits64);
        let (twin, twin_trace) = case.trace(&options.reference(true), Width::Bits64);
        assert_eq!(trace, twin_trace, "{rule} and its twin");
        assert_eq!(solution.outcome.basis(), twin.outcome.basis(), "{rule} and its twin");
        assert_eq!(solution.pivots as usize, trace.lines().count());
        assert_eq!(answer(&solution.outcome), expected, "{rule}");
    }
}

/// All rules give one answer, and where floating point can hold the numbers, so do the LP solvers.
pub fn rules_and_oracle_agree(case: &Case) {
    let _replay = case.replay(Rule::Auto);
    let comparison = case.network.compare(&case.options(Rule::Auto)).expect("the input is valid");
    assert!(comparison.rules_agree(), "{comparison}");
    assert_eq!(comparison.finished().count(), Rule::ALL.len());
    let status = comparison.finished().next().map(|outcome| outcome.status());
    match case.family {
        Family::Infeasible => assert_eq!(status, Some("infeasible")),
        Family::Unbounded => assert_eq!(status, Some("unbounded")),
        _ => assert_ne!(status, Some("infeasible"), "it is feasible by construction"),
    }
    if case.family != Family::Wide {
        for opinion in &comparison.oracles {
            // minilp's objective is NaN where a free arc is part of its infinite flow.
            let known_fault = opinion.solver == "minilp"
                && opinion.note.ends_with("NaN")
                && status == Some("unbounded");
            assert!(opinion.agrees == Some(true) || known_fault, "{comparison}");
        }
    }
}

/// The width that the solver picks gives the same pivots as any wider one. Overflow checks are on
/// wherever this runs, so too narrow a choice panics.
pub fn widths_agree(case: &Case) {
    for &rule in Rule::ALL {
        let _replay = case.replay(rule);
        let [chosen, middle, big] = [Width::Bits64, Width::Bits128, Width::Big].map(|width| {
            let (solution, trace) = case.trace(&case.options(rule), width);
            (answer(&solution.outcome), trace)
        });
        assert_eq!(chosen, big, "{rule}");
        assert_eq!(middle, big, "{rule}");
    }
}
