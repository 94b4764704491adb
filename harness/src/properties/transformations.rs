//! Changes to a problem whose effect on the answer is known.

// All transformations have one signature, so each takes vectors even if it does not grow them.
#![allow(clippy::ptr_arg)]

use clusterflow::{Arc, NodeId, Number, Rule};
use fastrand::Rng;

use super::{answer, assemble, parts};
use crate::Case;

/// Changes the supplies and arcs. The new optimum is `factor`·old + `offset`, returned in that order.
type Transformation = fn(&mut Vec<Number>, &mut Vec<Arc>, &mut Rng) -> (Number, Number);

const ALL: [Transformation; 6] =
    [renumber, scale, shift_potentials, split_in_series, split_in_parallel, reverse];

/// The answer follows renumbering, scaling, a potential shift, and splitting or reversing an arc.
pub fn transformations_keep_the_answer(case: &Case) {
    keep_the_answer(case, &ALL);
}

/// The same for the one that the case chooses.
pub fn one_transformation_keeps_the_answer(case: &Case) {
    keep_the_answer(case, &[ALL[case.seed as usize / 16 % ALL.len()]]);
}

fn keep_the_answer(case: &Case, transformations: &[Transformation]) {
    let rng = &mut Rng::with_seed(case.seed);
    let (status, objective) = answer(&case.solve(&case.options(Rule::Auto)).outcome);
    for transformation in transformations {
        let (mut supplies, mut arcs) = parts(&case.network);
        let (factor, offset) = transformation(&mut supplies, &mut arcs, rng);
        let (changed, rule) = (case.with(assemble(supplies, arcs)), case.any_rule(rng));
        let _replay = changed.replay(rule);
        let expected = (status, objective.clone().map(|objective| objective * factor + offset));
        assert_eq!(
            answer(&changed.solve(&changed.options(rule)).outcome),
            expected,
            "from {case:?}"
        );
    }
}

const SAME: (Number, Number) = (Number::ONE, Number::ZERO);

fn renumber(supplies: &mut Vec<Number>, arcs: &mut Vec<Arc>, rng: &mut Rng) -> (Number, Number) {
    let mut new: Vec<usize> = (0..supplies.len()).collect();
    rng.shuffle(&mut new);
    rng.shuffle(arcs);
    for (supply, &place) in supplies.clone().into_iter().zip(&new) {
        supplies[place] = supply;
    }
    for arc in arcs {
        [arc.from, arc.to] = [arc.from, arc.to].map(|node| NodeId::new(new[node.index()]));
    }
    SAME
}

fn scale(supplies: &mut Vec<Number>, arcs: &mut Vec<Arc>, rng: &mut Rng) -> (Number, Number) {
    let factors = ["1", "3", "0.001", "2/7", "1e9", "1e30"];
    let [cost, flow] =
        [(); 2].map(|()| factors[rng.usize(..factors.len())].parse::<Number>().expect("a number"));
    for arc in arcs {
        arc.cost = &arc.cost * &cost;
        arc.capacity.iter_mut().chain([&mut arc.lower]).for_each(|bound| *bound = &*bound * &flow);
    }
    supplies.iter_mut().for_each(|supply| *supply = &*supply * &flow);
    (cost * flow, Number::ZERO)
}

fn shift_potentials(
    supplies: &mut Vec<Number>,
    arcs: &mut Vec<Arc>,
    rng: &mut Rng,
) -> (Number, Number) {
    let potentials: Vec<Number> = supplies.iter().map(|_| rng.i64(-50..=50).into()).collect();
    for arc in arcs {
        arc.cost = &arc.cost
            + &(&potentials[arc.from.index()] - &(&arc.gain * &potentials[arc.to.index()]));
    }
    (
        Number::ONE,
        supplies.iter().zip(&potentials).map(|(supply, potential)| supply * potential).sum(),
    )
}

fn split_in_series(
    supplies: &mut Vec<Number>,
    arcs: &mut Vec<Arc>,
    rng: &mut Rng,
) -> (Number, Number) {
    if let Some(index) = rng.choice(0..arcs.len()) {
        let (middle, part) = (NodeId::new(supplies.len()), Number::from(rng.i64(-9..=9)));
        supplies.push(Number::ZERO);
        let mut second = arcs[index].clone().cost(&arcs[index].cost - &part);
        (arcs[index].to, arcs[index].cost, second.from) = (middle, part, middle);
        arcs[index].gain = Number::ONE;
        arcs.push(second);
    }
    SAME
}

fn split_in_parallel(_: &mut Vec<Number>, arcs: &mut Vec<Arc>, rng: &mut Rng) -> (Number, Number) {
    if let Some(index) = rng.choice(0..arcs.len()) {
        let (half, arc) = ("0.5".parse::<Number>().expect("a number"), &mut arcs[index]);
        arc.capacity.iter_mut().chain([&mut arc.lower]).for_each(|bound| *bound = &*bound * &half);
        arcs.push(arcs[index].clone());
    }
    SAME
}

/// A flow x one way is a flow −gain·x the other way.
fn reverse(_: &mut Vec<Number>, arcs: &mut Vec<Arc>, rng: &mut Rng) -> (Number, Number) {
    for arc in arcs.iter_mut().filter(|_| rng.bool()) {
        if let Some(capacity) = &arc.capacity {
            let (factor, inverse) =
                (-&arc.gain, Number::ONE.checked_div(&arc.gain).expect("gains are positive"));
            *arc = Arc::new(arc.to, arc.from)
                .lower(capacity * &factor)
                .capacity(&arc.lower * &factor)
                .cost(-&arc.cost * inverse.clone())
                .gain(inverse);
        }
    }
    SAME
}
