//! Changes one thing in a case.

use clusterflow_invariants::kernel::Arc;
use fastrand::Rng;

use crate::case::{Case, KINDS};
use crate::numbers::Drawn;

pub fn spoil<N: Drawn>(case: &mut Case<N>, rng: &mut Rng) {
    let (nodes, arcs) = (case.supplies.len(), case.arcs.len());
    match rng.u8(0..30) {
        0..3 => one_of(&mut case.flow, rng, change),
        3..6 => one_of(&mut case.potentials, rng, change),
        6..9 => one_of(&mut case.supplies, rng, change),
        9..14 => one_of(&mut case.arcs, rng, |arc, rng| change_arc(arc, nodes, rng)),
        14 => one_of(&mut case.ray, rng, change),
        15 => one_of(&mut case.multipliers, rng, change),
        16 => change(&mut case.objective, rng),
        17 => change(&mut case.level, rng),
        18 | 19 => one_of(&mut case.side, rng, flip),
        20 => one_of(if rng.bool() { &mut case.marked } else { &mut case.free }, rng, flip),
        21 => one_of(&mut case.distances, rng, |distance, rng| {
            *distance = rng.bool().then(|| distance.take().unwrap_or(N::one()).near(rng));
        }),
        22 => {
            one_of(&mut case.parents, rng, |arc, rng| *arc = rng.bool().then(|| rng.usize(..=arcs)))
        }
        23 => one_of(&mut case.ranks, rng, |rank, rng| *rank = rng.usize(..nodes)),
        24 => *(if rng.bool() { &mut case.source } else { &mut case.sink }) = rng.usize(..=nodes),
        25 => case.kind = KINDS[rng.usize(..KINDS.len())],
        26 if rng.bool() => case.is_abandoned = true,
        27 => one_of(&mut case.partners, rng, change),
        28 => change(&mut case.limit, rng),
        _ => shorten(case, rng),
    }
}

fn one_of<T>(list: &mut [T], rng: &mut Rng, change: impl FnOnce(&mut T, &mut Rng)) {
    if let Some(place) = rng.choice(0..list.len()) {
        change(&mut list[place], rng);
    }
}

fn flip(flag: &mut bool, _: &mut Rng) {
    *flag = !*flag;
}

fn change<N: Drawn>(number: &mut N, rng: &mut Rng) {
    *number = match rng.u8(0..5) {
        0 => N::awkward(rng),
        1 => number.near(rng),
        2 => number.sum(&N::one()),
        3 => number.difference(&N::one()),
        _ => rng.i64(-4..=4).into(),
    };
}

fn change_arc<N: Drawn>(arc: &mut Arc<N>, nodes: usize, rng: &mut Rng) {
    match rng.u8(0..7) {
        0 => arc.from = rng.usize(..=nodes),
        1 => arc.to = rng.usize(..=nodes),
        2 => change(&mut arc.lower, rng),
        3 => change(&mut arc.capacity, rng),
        4 => flip(&mut arc.is_limited, rng),
        5 => change(&mut arc.cost, rng),
        _ => change(&mut arc.gain, rng),
    }
}

fn shorten<N>(case: &mut Case<N>, rng: &mut Rng) {
    match rng.u8(0..10) {
        0 => drop(case.marked.pop()),
        1 => drop(case.flow.pop()),
        2 => drop(case.potentials.pop()),
        3 => drop(case.side.pop()),
        4 => drop(case.multipliers.pop()),
        5 => drop(case.ray.pop()),
        6 => drop(case.distances.pop()),
        7 => drop(case.parents.pop()),
        8 => drop(case.partners.pop()),
        _ => drop(case.ranks.pop()),
    }
}
