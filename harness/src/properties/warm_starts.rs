//! Starting from an old basis changes the work, never the answer.

use clusterflow::{Arc, NodeId, Number, Rule, formats};
use fastrand::Rng;

use super::{answer, assemble, parts};
use crate::Case;

/// A basis from any rule, finished or stopped, and passed through JSON, leads every rule to the right
/// answer, both to the same problem and to a changed one.
pub fn warm_starts_agree(case: &Case) {
    start_warm(case, |later, _| later.rules());
}

/// The same for one rule on each of the two problems.
pub fn one_warm_start_agrees(case: &Case) {
    start_warm(case, |later, rng| vec![later.any_rule(rng)]);
}

fn start_warm(case: &Case, rules: fn(&Case, &mut Rng) -> Vec<Rule>) {
    let rng = &mut Rng::with_seed(case.seed);
    let first = case.any_rule(rng);
    let limit = if rng.bool() { rng.u64(..8) } else { u64::MAX };
    let earlier = case.solve(&case.options(first).max_pivots(limit));
    assert!(earlier.pivots <= limit);
    let Some(basis) = earlier.outcome.basis() else { return };
    let mut file = Vec::new();
    formats::write_json(&mut file, &case.network.clone().into(), &earlier)
        .expect("memory takes every write");
    assert_eq!(&formats::read_basis(&file[..]).expect("it was just written"), basis);

    for later in [case.clone(), change(case, rng)] {
        let expected = answer(&later.solve(&later.options(Rule::Auto)).outcome);
        for rule in rules(&later, rng) {
            let _replay = later.replay(rule);
            let warm = later.solve(
                &later.options(rule).warm_start(basis.clone()).check_invariants(rng.u8(..4) > 0),
            );
            assert_eq!(answer(&warm.outcome), expected, "warm from {basis:?}");
            let settled = later.network == case.network && earlier.outcome.objective().is_some();
            // With gains, floating point may wander off from it first.
            if settled && rule == Rule::Auto && !case.network.has_gains() {
                assert_eq!(warm.pivots, 0, "an optimal basis of {first} needs no pivot");
            }
        }
    }
}

fn change(case: &Case, rng: &mut Rng) -> Case {
    let (mut supplies, mut arcs) = parts(&case.network);
    for _ in 0..rng.usize(1..4) {
        let [from, to] = [(); 2].map(|()| rng.usize(..supplies.len()));
        let (step, kind) = (Number::from(rng.i64(-6..=6)), rng.u8(..6));
        match (kind, rng.choice(0..arcs.len()).map(|index| &mut arcs[index])) {
            (0, Some(arc)) => arc.cost = &arc.cost + &step,
            (1, Some(arc)) => arc.capacity = Some(&arc.lower + &step.abs()),
            (2, Some(arc)) => arc.capacity = None,
            (3, Some(arc)) => arc.lower = arc.capacity.iter().cloned().fold(step, Number::min),
            (4, _) => {
                supplies[from] = &supplies[from] + &step;
                supplies[to] = &supplies[to] - &step;
            }
            _ => {
                let mut arc = Arc::new(NodeId::new(from), NodeId::new(to)).cost(step);
                arc.capacity = rng.bool().then(|| rng.u8(..9).into());
                arcs.push(arc);
            }
        }
    }
    case.with(assemble(supplies, arcs))
}
