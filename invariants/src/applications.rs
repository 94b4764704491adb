//! The natural certificates of the problems that reduce to minimum cost flow. They are checked on the
//! graph as it was given, so the reduction need not be trusted.

use std::cmp::Ordering;

use crate::certificate::{arc_of, count, totals};
use crate::reach::reach;
use crate::violation::require;
use crate::{Arc, Exact, Place, Problem, Values, Violation};

const ZERO: Exact = Exact::ZERO;

/// Checks that `flow` is a flow of the given `value` from `source` to `sink`, and that the cut out of
/// `source_side` has that capacity. No flow can exceed a cut, so both are best. Only capacities count.
pub fn max_flow(
    graph: &impl Problem,
    [source, sink]: [usize; 2],
    flow: &impl Values,
    source_side: &[bool],
    value: &Exact,
) -> Result<(), Violation> {
    count(flow, graph.arc_count(), "flows")?;
    separates(graph, [source, sink], source_side)?;
    let (net, _) = totals(graph, flow, |index, arc, x| {
        let (empty, full) = (*x == ZERO, Some(x) == arc.capacity.as_ref());
        let fits = match (source_side[arc.from], source_side[arc.to]) {
            (true, false) => full,
            (false, true) => empty,
            _ => *x >= ZERO && arc.capacity.as_ref().is_none_or(|most| x <= most),
        };
        require!(
            fits,
            Application,
            Place::Arc(index),
            "flow {x} does not fit its capacity and the cut"
        );
        Ok(())
    })?;
    for (node, net) in net.iter().enumerate().filter(|&(node, _)| node != sink) {
        let expected = if node == source { value } else { &ZERO };
        require!(
            net == expected,
            Conservation,
            Place::Node(node),
            "net outflow {net} is not {expected}"
        );
    }
    Ok(())
}

pub(crate) fn separates(
    graph: &impl Problem,
    ends: [usize; 2],
    source_side: &[bool],
) -> Result<(), Violation> {
    let separates = source_side.len() == graph.node_count()
        && ends.map(|node| source_side.get(node)) == [Some(&true), Some(&false)];
    require!(
        separates,
        Application,
        Place::Whole,
        "the cut does not separate the source from the sink"
    );
    Ok(())
}

/// Checks that following `parents` from each node with a distance leads to `source` by a path of that
/// length, and that no arc offers a shorter one or reaches further. Only costs count, as lengths.
pub fn shortest_paths(
    graph: &impl Problem,
    source: usize,
    distances: &[Option<Exact>],
    parents: &[Option<usize>],
) -> Result<(), Violation> {
    paths_by(graph, source, distances, parents, |[before, length, known]| {
        match (before + length).cmp(known) {
            Ordering::Less => Offer::Shorter,
            Ordering::Equal => Offer::Same,
            Ordering::Greater => Offer::Longer,
        }
    })
}

/// How the path through an arc compares with the distance to its head.
#[derive(PartialEq)]
pub(crate) enum Offer {
    Shorter,
    Same,
    Longer,
}

/// `offer` is given the distance to an arc's tail, its length, and the distance to its head.
pub(crate) fn paths_by(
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
        distances.get(source) == Some(&Some(ZERO)),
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

/// Checks that `partners` holds every neighbour of the `crowded` nodes, and is smaller. Then no
/// matching covers them all (Hall's condition).
pub fn too_few_partners(
    graph: &impl Problem,
    crowded: &[bool],
    partners: &[bool],
) -> Result<(), Violation> {
    require!(
        [crowded.len(), partners.len()] == [graph.node_count(); 2],
        Shape,
        Place::Whole,
        "there is not one of each per node"
    );
    for index in 0..graph.arc_count() {
        let arc = arc_of(graph, index)?;
        let covered = [(arc.from, arc.to), (arc.to, arc.from)]
            .iter()
            .all(|&(one, other)| !crowded[one] || partners[other]);
        require!(
            covered,
            Application,
            Place::Arc(index),
            "it leads to a partner that is not listed"
        );
    }
    let [many, few] = [crowded, partners].map(|set| set.iter().filter(|&&member| member).count());
    require!(few < many, Application, Place::Whole, "{few} partners are enough for {many} nodes");
    Ok(())
}

/// Checks [`too_few_partners`], that every partner is a neighbour, and that the `crowded` nodes all have
/// to be matched: none is on the larger of the two sides.
pub fn crowded_side(
    graph: &impl Problem,
    left: &[bool],
    crowded: &[bool],
    partners: &[bool],
) -> Result<(), Violation> {
    too_few_partners(graph, crowded, partners)?;
    require!(left.len() == crowded.len(), Shape, Place::Whole, "there is not a side for each node");
    let mut neighbours = vec![false; left.len()];
    for index in 0..graph.arc_count() {
        let arc = arc_of(graph, index)?;
        neighbours[arc.to] |= crowded[arc.from];
        neighbours[arc.from] |= crowded[arc.to];
    }
    let on_left = left.iter().filter(|&&left| left).count();
    for (node, &is_left) in left.iter().enumerate() {
        let (its_side, place) =
            (if is_left { on_left } else { left.len() - on_left }, Place::Node(node));
        let must_match = 2 * its_side <= left.len();
        require!(must_match || !crowded[node], Application, place, "it need not be matched");
        require!(neighbours[node] || !partners[node], Application, place, "it is no partner");
    }
    Ok(())
}

/// Checks that `arcs` are those that leave `side`, each once.
pub fn cut_arcs(graph: &impl Problem, side: &[bool], arcs: &[usize]) -> Result<(), Violation> {
    require!(
        side.len() == graph.node_count(),
        Shape,
        Place::Whole,
        "there is not a side for each node"
    );
    lists_just(graph, arcs, "the cut", |_, arc| side[arc.from] && !side[arc.to])
}

/// Checks that `arcs` are those with flow, each once.
pub fn matching(graph: &impl Problem, flow: &impl Values, arcs: &[usize]) -> Result<(), Violation> {
    count(flow, graph.arc_count(), "flows")?;
    lists_just(graph, arcs, "the matching", |index, _| flow.at(index) != ZERO)
}

fn lists_just(
    graph: &impl Problem,
    arcs: &[usize],
    what: &str,
    belongs: impl Fn(usize, &Arc) -> bool,
) -> Result<(), Violation> {
    let mut listed = vec![false; graph.arc_count()];
    for &index in arcs {
        let (arc, place) = (arc_of(graph, index)?, Place::Arc(index));
        require!(belongs(index, &arc), Application, place, "it is no part of {what}");
        require!(!listed[index], Application, place, "it is listed twice");
        listed[index] = true;
    }
    for (index, listed) in listed.into_iter().enumerate() {
        let is_missing = !listed && belongs(index, &arc_of(graph, index)?);
        require!(!is_missing, Application, Place::Arc(index), "it is missing from {what}");
    }
    Ok(())
}

/// Checks that `arcs`, in order, are a cycle of negative length that `source` can reach.
pub fn negative_cycle(
    graph: &impl Problem,
    source: usize,
    arcs: &[usize],
) -> Result<(), Violation> {
    require!(source < graph.node_count(), Shape, Place::Whole, "the source is not a node");
    let mut unvisited = reach(graph, vec![source], |_, _| [true, false])?;
    let mut length = ZERO;
    for (&index, &next) in arcs.iter().zip(arcs.iter().cycle().skip(1)) {
        let (arc, place) = (arc_of(graph, index)?, Place::Arc(index));
        let leads_on = arc.to == arc_of(graph, next)?.from;
        require!(leads_on, Application, place, "the next arc does not start where it ends");
        require!(
            unvisited[arc.from],
            Application,
            place,
            "it starts out of reach, or where another did"
        );
        unvisited[arc.from] = false;
        length = &length + &arc.cost;
    }
    require!(
        length < ZERO,
        Application,
        Place::Whole,
        "the cycle's length {length} is not negative"
    );
    Ok(())
}

/// Checks that the nodes with a supply ship this `total`.
pub fn shipped(graph: &impl Problem, flow: &impl Values, total: &Exact) -> Result<(), Violation> {
    count(flow, graph.arc_count(), "flows")?;
    let (net, _) = totals(graph, flow, |_, _, _| Ok(()))?;
    let sources = net.iter().enumerate().filter(|&(node, _)| graph.supply(node) > ZERO);
    let found = sources.fold(ZERO, |sum, (_, net)| &sum + net);
    require!(found == *total, Application, Place::Whole, "the sources ship {found}, not {total}");
    Ok(())
}
