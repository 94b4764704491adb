//! The rules against their twins, each other, the oracle, and themselves in wider integers.

use clusterflow::generate::Family;
use clusterflow::internals::Asking;
use clusterflow::{Number, Options, Rule, Vectors};

use super::answer;
use crate::{Case, Hooked};

/// One way to run a rule.
#[derive(Clone, Copy)]
enum Variant {
    Plain(Rule),
    NarrowVectors,
    Partitioned,
    Bland,
    GreedyByEnvelopes,
    HullsInFloatingPoint,
    /// With all gains 1, the generalized method has the ordinary answer, exactly and from floating point.
    AsIfWithGains {
        checked: bool,
    },
}

type Answer = (&'static str, Option<Number>);

fn variants(case: &Case) -> Vec<Variant> {
    let mut variants: Vec<_> = case.rules().into_iter().map(Variant::Plain).collect();
    variants.extend([Variant::NarrowVectors, Variant::Bland, Variant::HullsInFloatingPoint]);
    if !case.network.has_gains() {
        variants.extend([Variant::GreedyByEnvelopes, Variant::Partitioned]);
        variants.extend([false, true].map(|checked| Variant::AsIfWithGains { checked }));
    }
    variants
}

/// Every rule passes every check at every pivot, and makes the very pivots of its twin. Where a rule
/// leaves ties open, the two may part at one.
pub fn twins_agree(case: &Case) {
    let expected = answer(&case.solve(&case.options(Rule::Auto)).outcome);
    variants(case).into_iter().for_each(|variant| try_variant(case, variant, &expected));
}

/// The same for the one variant that the case chooses.
pub fn one_twin_agrees(case: &Case) {
    let (variants, expected) =
        (variants(case), answer(&case.solve(&case.options(Rule::Auto)).outcome));
    try_variant(case, variants[case.seed as usize / 4 % variants.len()], &expected);
}

fn try_variant(case: &Case, variant: Variant, expected: &Answer) {
    match variant {
        Variant::Plain(rule) => matches_twin(case, rule, case.options(rule), expected),
        Variant::NarrowVectors => {
            matches_twin(
                case,
                Rule::Block,
                case.options(Rule::Block).vectors(Vectors::Avx2),
                expected,
            );
        }
        Variant::Partitioned => {
            matches_twin(case, Rule::Block, case.options(Rule::Block).partitions(true), expected);
        }
        Variant::Bland => {
            let rule = if case.network.has_gains() { Rule::Block } else { Rule::Dual };
            matches_twin(case, rule, case.options(rule).always_bland(), expected);
        }
        Variant::GreedyByEnvelopes => {
            let options = case.options(Rule::Greedy).asking(Asking::ByHull);
            matches_twin(case, Rule::Greedy, options, expected);
        }
        Variant::HullsInFloatingPoint => {
            let rule = [Rule::Dantzig, Rule::DantzigPlanar][case.seed as usize % 2];
            let rounded = case.solve(&case.options(rule).as_if_gains().asking(Asking::ByHull));
            assert_eq!(answer(&rounded.outcome), *expected, "{rule} by hulls");
        }
        Variant::AsIfWithGains { checked } => {
            let rule = [Rule::Block, Rule::Dantzig, Rule::DantzigPlanar, Rule::Greedy]
                [case.seed as usize % 4];
            let general = case.solve(&case.options(rule).as_if_gains().check_invariants(checked));
            assert_eq!(answer(&general.outcome), *expected, "{rule} as if with gains");
        }
    }
}

fn matches_twin(case: &Case, rule: Rule, options: Options, expected: &Answer) {
    let gains = case.network.has_gains();
    let _replay = case.replay(rule);
    let (solution, trace) = case.trace(&options.clone().check_invariants(true));
    let (twin, twin_trace) = case.trace(&options.reference(true));
    assert_eq!(solution.pivots as usize, trace.lines().count());
    assert_eq!(
        [answer(&solution.outcome), answer(&twin.outcome)],
        [expected.clone(), expected.clone()],
        "{rule}"
    );
    let value: fn([Number; 2]) -> Number = match rule {
        Rule::Greedy => |[score, amount]| score * amount,
        Rule::Dantzig if gains => |[score, _]| score,
        // Its scores are compared in a measure that the trace does not show. The checks know it.
        Rule::DantzigPlanar if gains => return,
        _ => {
            assert_eq!(
                (trace, solution.outcome.basis()),
                (twin_trace, twin.outcome.basis()),
                "{rule} and its twin"
            );
            return;
        }
    };
    // Without an optimum, one of the two may have met a ray there, and gone on to other costs.
    if let Some((a, b)) =
        trace.lines().zip(twin_trace.lines()).find(|(a, b)| a != b).filter(|_| expected.1.is_some())
    {
        assert_eq!(value(score_and_amount(a)), value(score_and_amount(b)), "{rule}: {a} and {b}");
    }
}

fn score_and_amount(line: &str) -> [Number; 2] {
    [9, 13].map(|field| {
        line.split('"').nth(field).and_then(|text| text.parse().ok()).expect("a trace line")
    })
}

/// All rules give one answer, and where floating point can hold the numbers, so do the LP solvers.
pub fn rules_and_oracle_agree(case: &Case) {
    let _replay = case.replay(Rule::Auto);
    let comparison = case.network.compare(&case.options(Rule::Auto)).expect("the input is valid");
    assert!(comparison.rules_agree(), "{comparison}");
    assert_eq!(comparison.finished().count(), case.rules().len());
    let status = comparison.finished().next().map(|outcome| outcome.status());
    match case.family {
        Family::Infeasible => assert_eq!(status, Some("infeasible")),
        Family::Unbounded => assert_eq!(status, Some("unbounded")),
        Family::Gains | Family::GainChains => {}
        _ => assert_ne!(status, Some("infeasible"), "it is feasible by construction"),
    }
    if ![Family::Wide, Family::GainChains].contains(&case.family) {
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
    Rule::ALL.iter().for_each(|&rule| widths_agree_under(case, rule));
}

/// The same for the one rule that the case chooses.
pub fn widths_agree_under_one_rule(case: &Case) {
    widths_agree_under(case, Rule::ALL[case.seed as usize % Rule::ALL.len()]);
}

fn widths_agree_under(case: &Case, rule: Rule) {
    let _replay = case.replay(rule);
    let [chosen, middle, big] = [64, 128, u32::MAX].map(|bits| {
        let (solution, trace) = case.trace(&case.options(rule).least_bits(bits));
        (answer(&solution.outcome), trace)
    });
    assert_eq!(chosen, big, "{rule}");
    assert_eq!(middle, big, "{rule}");
}
