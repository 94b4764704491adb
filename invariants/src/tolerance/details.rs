//! The natural answers of [`applications`](crate::applications) that have numbers to round.

use super::arithmetic::Arithmetic;
use super::balances::Balances;
use super::enclosure::Enclosure;
use crate::certificate::arc_of;
use crate::kernel::Fault;
use crate::posed::Posed;
use crate::question::Question;
use crate::violation::require;
use crate::{Exact, Place, Problem, Values, Violation};

/// Checks that `source_side` separates the two `ends`, and that the capacity of the cut out of it is
/// `value`, within `tolerance` times that capacity.
pub fn cut(
    graph: &impl Problem,
    ends: [usize; 2],
    source_side: &[bool],
    value: &Exact,
    tolerance: &Exact,
) -> Result<(), Violation> {
    let sides = ends.map(|node| source_side.get(node));
    if source_side.len() != graph.node_count() || sides != [Some(&true), Some(&false)] {
        return Err(Fault::<Exact>::NotSeparated.into());
    }
    let mut total = Exact::ZERO;
    for index in 0..graph.arc_count() {
        let arc = arc_of(graph, index)?;
        if source_side[arc.from] && !source_side[arc.to] {
            let place = Place::Arc(index);
            require!(arc.capacity.is_some(), Application, place, "it is unlimited, and in the cut");
            total = &total + &arc.capacity.unwrap_or(Exact::ZERO);
        }
    }
    require!(
        (&total - value).magnitude() <= tolerance * &total,
        Application,
        Place::Whole,
        "the cut's capacity is {:?}, not {:?}",
        total.about(),
        value.about()
    );
    Ok(())
}

/// Checks what [`shortest_paths`](crate::applications::shortest_paths) does, where the sum of a distance
/// and a length may be off by `tolerance` times their magnitudes.
///
/// Those errors add up along a path, so a distance can be off by the tolerance times the number of its arcs.
#[deprecated(note = "it guards no answer; `quick::near_paths` bounds the error of each distance")]
pub fn distances(
    graph: &impl Problem,
    source: usize,
    distances: &[Option<Exact>],
    parents: &[Option<usize>],
    tolerance: &Exact,
) -> Result<(), Violation> {
    let by = |offer: fn([&Exact; 3], &Exact) -> Offer| {
        paths_by(graph, source, distances, parents, |numbers| offer(numbers, tolerance))
    };
    by(offer::<Enclosure>).or_else(|_| by(offer::<Exact>))
}

/// How the path through an arc compares with the distance to its head.
#[derive(PartialEq)]
enum Offer {
    Shorter,
    Same,
    Longer,
}

/// `offer` is given the distance to an arc's tail, its length, and the distance to its head.
fn paths_by(
    graph: &impl Problem,
    source: usize,
    distances: &[Option<Exact>],
    parents: &[Option<usize>],
    offer: impl Fn([&Exact; 3]) -> Offer,
) -> Result<(), Violation> {
    let nodes = graph.node_count();
    require!(
        [distances.len(), parents.len()] == [nodes; 2],
        Shape,
        Place::Whole,
        "there is not one of each per node"
    );
    require!(
        distances.get(source) == Some(&Some(Exact::ZERO)),
        Application,
        Place::Node(source),
        "its distance is not 0"
    );
    let mut children = vec![Vec::new(); nodes];
    for index in 0..graph.arc_count() {
        let arc = arc_of(graph, index)?;
        let Some(before) = &distances[arc.from] else { continue };
        let known = distances[arc.to].as_ref();
        let offer = known.map_or(Offer::Shorter, |known| offer([before, &arc.cost, known]));
        require!(
            offer != Offer::Shorter,
            Application,
            Place::Arc(index),
            "it gives a shorter path"
        );
        if parents[arc.to] == Some(index) && offer == Offer::Same && arc.to != source {
            children[arc.from].push(arc.to);
        }
    }
    let (mut reached, mut waiting) = (vec![false; nodes], vec![source]);
    while let Some(node) = waiting.pop() {
        reached[node] = true;
        waiting.append(&mut children[node]);
    }
    for (node, reached) in reached.into_iter().enumerate() {
        let fits = [distances[node].is_some(), parents[node].is_some()]
            == [reached, reached && node != source];
        require!(
            fits,
            Application,
            Place::Node(node),
            "its parents are no path of its distance from the source"
        );
    }
    Ok(())
}

fn offer<A: Arithmetic>(numbers: [&Exact; 3], tolerance: &Exact) -> Offer {
    let [before, length, known] = numbers.map(A::of);
    let margin = A::of(tolerance).times(&before.magnitude().plus(&length.magnitude()));
    let detour = before.plus(&length).minus(&known);
    match (detour.negated().is_surely_at_most(&margin), detour.is_surely_at_most(&margin)) {
        (false, _) => Offer::Shorter,
        (true, true) => Offer::Same,
        (true, false) => Offer::Longer,
    }
}

/// Checks that the nodes with a supply ship this `total`, within the sum of their margins.
///
/// A huge cycle through a source widens its margin, and any total then passes.
#[deprecated(note = "it guards no answer, since a claim can widen its own margins")]
pub fn shipped(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
    total: &Exact,
    tolerance: &Exact,
) -> Result<(), Violation> {
    let posed = Posed::new(graph, question)?;
    shipped_in::<Enclosure>(&posed, flow, total, tolerance)
        .or_else(|_| shipped_in::<Exact>(&posed, flow, total, tolerance))
}

fn shipped_in<A: Arithmetic>(
    posed: &Posed<impl Problem>,
    flow: &impl Values,
    total: &Exact,
    tolerance: &Exact,
) -> Result<(), Violation> {
    let Balances { nets, margins, .. } = Balances::<A>::checked(posed, flow, tolerance)?;
    let sum = |terms: &[A]| posed.sources().fold(A::ZERO, |sum, node| sum.plus(&terms[node]));
    let found = sum(&nets);
    require!(
        found.minus(&A::of(total)).magnitude().is_surely_at_most(&sum(&margins)),
        Application,
        Place::Whole,
        "the sources ship {:?}, not {:?}",
        found.about(),
        total.about()
    );
    Ok(())
}
