//! The natural certificates of the problems that reduce to minimum cost flow. They are checked on the
//! graph as it was given, so the reduction need not be trusted.

use crate::certificate::{arc_of, count, totals};
use crate::faults::says;
use crate::kernel::{self, Fault};
use crate::reach::reach;
use crate::shown::Shown;
use crate::violation::require;
use crate::{Arc, Exact, Place, Problem, Property, Values, Violation, crowding};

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
    let (graph, flow) = (&Shown(graph), &Shown(flow));
    let unbalanced = |node: usize, net: Exact| {
        let expected = if node == source { value } else { &ZERO };
        says!(Conservation, Place::Node(node), "net outflow {net} is not {expected}")
    };
    kernel::minimum_cut(graph, source, sink, flow, source_side)?;
    match kernel::feasible(graph, &kernel::Question::MaxFlow { source, sink }, flow) {
        Ok(found) if found.nets[source] == *value => Ok(()),
        Ok(found) => Err(unbalanced(source, found.nets[source].clone())),
        Err(Fault::NetBelow(node, net, _) | Fault::NetAbove(node, net, _)) => {
            Err(unbalanced(node, net))
        }
        Err(Fault::BelowLower(arc, x, _) | Fault::AboveCapacity(arc, x, _)) => {
            Err(Fault::NotTight(arc, x).into())
        }
        Err(other) => Err(other.into()),
    }
}

/// Checks a cut and its `arcs`, beside a flow that is known to be feasible.
pub(crate) fn minimum_cut(
    graph: &impl Problem,
    [source, sink]: [usize; 2],
    flow: &impl Values,
    source_side: &[bool],
    arcs: &[usize],
) -> Result<(), Violation> {
    let leaving = kernel::minimum_cut(&Shown(graph), source, sink, &Shown(flow), source_side)?;
    if leaving == arcs { Ok(()) } else { cut_arcs(graph, source_side, arcs) }
}

/// Checks that following `parents` from each node with a distance leads to `source` by a path of that
/// length, and that no arc offers a shorter one or reaches further. Only costs count, as lengths.
pub fn shortest_paths(
    graph: &impl Problem,
    source: usize,
    distances: &[Option<Exact>],
    parents: &[Option<usize>],
) -> Result<(), Violation> {
    let distances: Vec<_> =
        distances.iter().map(|known| known.clone().map(Exact::with_rough)).collect();
    Ok(kernel::shortest_paths(&Shown(graph), source, &distances, parents, &ranks(graph, parents))?)
}

/// How many parents lead from each node to one that has none. If they never end, it is the greatest number.
fn ranks(graph: &impl Problem, parents: &[Option<usize>]) -> Vec<usize> {
    let tail = |arc: &usize| (*arc < graph.arc_count()).then(|| graph.arc(*arc).from);
    let (mut ranks, mut way_up) = (vec![0_usize; parents.len()], Vec::new());
    for start in 0..parents.len() {
        let mut node = start;
        while ranks[node] == 0
            && let Some(parent) =
                parents[node].as_ref().and_then(tail).filter(|&tail| tail < parents.len())
        {
            ranks[node] = usize::MAX;
            way_up.push(std::mem::replace(&mut node, parent));
        }
        while let Some(child) = way_up.pop() {
            ranks[child] = ranks[node].saturating_add(1);
            node = child;
        }
    }
    ranks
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
    crowding::check(graph, left, &vec![Exact::ONE; left.len()], crowded, partners)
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
    let mut unvisited = reach(graph, vec![source], |_| Ok([true, false]))?;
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
    let nets = totals(graph, flow)?.nets;
    let sources = nets.iter().enumerate().filter(|&(node, _)| graph.supply(node) > ZERO);
    let found = sources.fold(ZERO, |sum, (_, net)| &sum + net);
    require!(found == *total, Application, Place::Whole, "the sources ship {found}, not {total}");
    Ok(())
}
