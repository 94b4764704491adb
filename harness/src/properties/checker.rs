//! `check` accepts right answers and refuses wrong ones.

use clusterflow::check::{Claim, Refusal, Verdict};
use clusterflow::formats::{self, Document};
use clusterflow::{Infeasible, Network, NodeId, Number, Outcome, Rule, Values};
use fastrand::Rng;

use super::{assemble, parts};
use crate::Case;

/// A solver's answer is accepted in both file forms. Each way of spoiling it is refused, unless a
/// direct calculation here shows that the spoiled answer is still right.
pub fn spoiled_answers_are_refused(case: &Case) {
    let _replay = case.replay(Rule::Auto);
    let rng = &mut Rng::with_seed(case.seed);
    let (network, document) = (&case.network, Document::from(case.network.clone()));
    let solution = case.solve(&case.options(Rule::Auto));
    let (mut json, mut text) = (Vec::new(), Vec::new());
    formats::write_json(&mut json, &document, &solution).expect("memory takes every write");
    formats::write_text(&mut text, &document, &solution).expect("memory takes every write");
    let file_passes = |file: &[u8]| {
        formats::check_solution(file, &document).expect("it was just written").is_accepted()
    };
    assert!(file_passes(&json));

    let claim = Claim::of(&solution.outcome);
    let mut spoiled = claim.clone();
    match (&solution.outcome, &mut spoiled) {
        (Outcome::Optimal(best), Claim::Optimal { objective, .. }) => {
            assert!(file_passes(&text));
            *objective = Some(&best.objective + &step(rng));
            assert!(!accepts(network, &spoiled), "a wrong objective");
            spoil_potentials(network, claim, rng);
            spoil_flow(case, best.flow.iter().collect(), &best.objective, rng);
        }
        (Outcome::Infeasible(cut), Claim::Infeasible { multipliers, shortfall, .. }) => {
            *shortfall = None;
            *multipliers = multipliers.iter().map(|y| y * rng.i64(-1..=2).into()).collect();
            let still_right = shortfall_of(network, multipliers).is_some_and(|short| short > 0);
            assert_eq!(accepts(network, &spoiled), still_right, "changed multipliers");
            spoil_supply(network, cut, claim, rng);
        }
        (Outcome::Unbounded(_), Claim::Unbounded { ray, flow, .. }) => {
            assert!(!accepts(network, &Claim::flow(flow.iter())), "no flow is optimal");
            let on_ray: Vec<usize> =
                (0..ray.len()).filter(|&arc| ray.iter().nth(arc) != Some(Number::ZERO)).collect();
            let dropped = on_ray[rng.usize(..on_ray.len())];
            *ray = ray
                .iter()
                .enumerate()
                .map(|(arc, x)| if arc == dropped { Number::ZERO } else { x })
                .collect();
            assert!(!accepts(network, &spoiled), "a ray with an arc missing");
        }
        other => panic!("the claim is not the outcome: {other:?}"),
    }
}

fn accepts(network: &Network, claim: &Claim) -> bool {
    network.check(claim).expect("the input is valid").is_accepted()
}

fn step(rng: &mut Rng) -> Number {
    ["1", "-1", "1e-30", "-1/3", "1e30"][rng.usize(..5)].parse().expect("a number")
}

/// By how much Σ y·supply exceeds what the arcs can carry; `None` if they can carry any amount.
fn shortfall_of(network: &Network, y: &Values<NodeId>) -> Option<Number> {
    let wanted: Number = network.nodes().zip(y.iter()).map(|((_, supply), y)| supply * y).sum();
    let carried = network.arcs().map(|(_, arc)| {
        let weight = y.get(arc.from)? - arc.gain * y.get(arc.to)?;
        Some(if weight > 0 { weight * arc.capacity? } else { weight * arc.lower })
    });
    Some(wanted - carried.sum::<Option<Number>>()?)
}

/// The cut holds for as long as any of its shortfall is left, and not once a supply has made up for it all.
fn spoil_supply(network: &Network, cut: &Infeasible, mut claim: Claim, rng: &mut Rng) {
    let node = rng.choice(cut.nodes().collect::<Vec<_>>()).expect("a cut has nodes");
    let (y, supply) =
        (cut.multipliers.get(node).unwrap_or_default(), network.supply(node).unwrap_or_default());
    let relieved = |left: &Number| {
        let relief = (&cut.shortfall - left).checked_div(&y).expect("its multiplier is not 0");
        let mut changed = network.clone();
        changed.set_supply(node, &supply - &relief).expect("the node is there");
        changed
    };
    let left = step(rng);
    assert!(!accepts(&relieved(&left), &claim) || left == cut.shortfall, "a wrong shortfall");
    if let Claim::Infeasible { shortfall, .. } = &mut claim {
        *shortfall = None;
    }
    assert_eq!(accepts(&relieved(&left), &claim), left > 0, "a shortfall of {left}");
    assert!(!accepts(&relieved(&Number::ZERO), &claim), "a cut that is just wide enough");
}

fn spoil_potentials(network: &Network, mut claim: Claim, rng: &mut Rng) {
    let Claim::Optimal { flow, potentials: Some(potentials), .. } = &mut claim else {
        panic!("it has potentials")
    };
    let mut y: Vec<Number> = potentials.iter().collect();
    let node = rng.usize(..y.len());
    y[node] = &y[node] + &step(rng);
    let still_right = network.arcs().zip(flow.iter()).all(|((_, arc), x)| {
        let r = &(&arc.cost + &y[arc.from.index()]) - &(&arc.gain * &y[arc.to.index()]);
        (r <= 0 || x == arc.lower) && (r >= 0 || Some(x) == arc.capacity)
    });
    *potentials = y.into_iter().collect();
    assert_eq!(accepts(network, &claim), still_right, "a changed potential");
}

fn spoil_flow(case: &Case, mut flow: Vec<Number>, optimum: &Number, rng: &mut Rng) {
    let (supplies, arcs) = parts(&case.network);
    let cost =
        |flow: &[Number]| flow.iter().zip(&arcs).map(|(x, arc)| x * &arc.cost).sum::<Number>();
    if let Some(index) = rng.choice(0..arcs.len()) {
        flow[index] = &flow[index] + &step(rng);
        let (arc, x) = (&arcs[index], &flow[index]);
        let within = arc.lower <= *x && arc.capacity.as_ref().is_none_or(|capacity| x <= capacity);
        let still_right = arc.from == arc.to && arc.gain == 1 && arc.cost == 0 && within;
        assert_eq!(
            accepts(&case.network, &Claim::flow(&flow)),
            still_right,
            "a changed flow on arc {index}"
        );
    }

    // The optimum under other costs is feasible, so it is accepted just if it is as cheap.
    let repriced = assemble(supplies, arcs.iter().map(|arc| arc.clone().cost(rng.u8(..9))));
    let Outcome::Optimal(other) = case.with(repriced).solve(&case.options(Rule::Auto)).outcome
    else {
        panic!("it is feasible, and no cost is negative")
    };
    let flow: Vec<Number> = other.flow.iter().collect();
    match case.network.check(&Claim::flow(&flow)).expect("the input is valid") {
        Verdict::Optimal { objective, .. } => {
            assert!(objective == *optimum && cost(&flow) == *optimum)
        }
        Verdict::Refused(Refusal::CheaperCycle { steps, saving, .. }) => {
            assert!(cost(&flow) > *optimum && saving > 0);
            let ends: Vec<_> = (steps.iter().map(|&(arc, raise)| (&arcs[arc.index()], raise)))
                .map(|(arc, raise)| if raise { (arc.from, arc.to) } else { (arc.to, arc.from) })
                .collect();
            assert!(
                ends.iter().zip(ends.iter().cycle().skip(1)).all(|(a, b)| a.1 == b.0),
                "the steps are in order"
            );
        }
        Verdict::Refused(Refusal::CheaperChange { saving, .. }) => {
            assert!(case.network.has_gains() && cost(&flow) > *optimum && saving > 0)
        }
        other => panic!("a feasible flow got {other:?}"),
    }
}
