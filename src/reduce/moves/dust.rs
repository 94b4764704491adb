//! Empties arcs that carry only rounding error, where that error pays a huge cost.
//!
//! Masses of 0.1 and 0.2 do not fill a demand of 0.3. The rest is about 1e-17, and if its only way costs 1e18, it adds 10 to
//! the objective. Such flow is *dust*.
//!
//! The arcs that are strictly within their bounds have no reduced cost, so any flow that differs only on them is
//! optimal too, and so is one that follows a bound as that moves. The dusty ones are closed, and the least moves
//! are looked for that leave such a flow.

use super::feasibility::{Movable, Moves};
use crate::model::{
    Arc, ArcId, Column, Error, Infeasible, Leeway, Matrix, Network, NodeId, Number, Values,
};
use crate::solver::{CountedPlan, Watch};

/// Dust is emptied from an arc that is this many times dearer than the median of those in real use. On any other, it
/// changes the objective no more than the moves would.
const DEARER: f64 = 64.0;

/// Of the arcs that cross a cut which cannot be mended, those within this factor of the fullest are real.
const FULLEST: i64 = 1024;

/// About an arc's flow, and its cost.
struct Term {
    flow: f64,
    cost: f64,
}

/// The terms that may be dust, and the leeway to empty them with. `reach` gives the most that all numbers can move by.
fn suspects(
    terms: &[Term],
    leeway: Leeway,
    reach: impl Fn(&Leeway) -> f64,
) -> (Vec<usize>, Leeway) {
    let mut leeway = leeway.if_unforced();
    let mut most = reach(&leeway);
    let is_paid = |term: &&Term| term.flow.abs() > most && term.cost != 0.0;
    let mut paid: Vec<f64> = terms.iter().filter(is_paid).map(|term| term.cost.abs()).collect();
    let median = match paid.len() {
        // With nothing else paid, a small flow may be just what was asked about.
        0 => {
            leeway = leeway.of_rounding();
            most = reach(&leeway);
            0.0
        }
        count => *paid.select_nth_unstable_by((count - 1) / 2, f64::total_cmp).1,
    };
    let is_suspect =
        |Term { flow, cost }: &Term| flow.abs() <= most && cost.abs() > DEARER * median;
    ((0..terms.len()).filter(|&index| is_suspect(&terms[index])).collect(), leeway)
}

/// The graph with the moves that empty the dust, and its optimal flow. `optimal` is the flow of `solved`, which is
/// `given.network` after any other moves. The costs do not move here.
pub fn emptied(
    given: Movable,
    solved: &Network,
    optimal: &Values<ArcId>,
    watch: &Watch,
) -> Result<Option<(Network, Values<ArcId>)>, Error> {
    let (mut dusty, leeway) = dusty_arcs(&given, solved, optimal);
    if dusty.is_empty() {
        return Ok(None);
    }
    let mut face = given.network.try_clone()?;
    for (arc, x) in optimal.iter().enumerate() {
        if let Some(bound) = bound_at(given.network, solved, arc, &x) {
            fix(&mut face, arc, bound);
        }
    }
    while !dusty.is_empty() {
        let mut closed = face.clone();
        dusty.iter().for_each(|&arc| fix(&mut closed, arc, Number::ZERO));
        match (Movable { network: &closed, leeway, ..given }).least_moves(None, watch)? {
            Ok(moves) => {
                return Ok(
                    follow(&moves, given.graph, solved, optimal)?.map(|moved| (moved, moves.flow))
                );
            }
            Err(cut) => reopen(&mut dusty, &cut, solved, optimal),
        }
    }
    Ok(None)
}

/// Whether an optimal plan on a matrix may have dust.
pub fn is_suspected(costs: &Matrix, supplies: &Column, plan: &CountedPlan, leeway: Leeway) -> bool {
    let carried = plan.pairs.iter().copied().zip(&plan.flow);
    let terms = carried
        .map(|(pair, count)| Term { flow: plan.unit.nearest(count), cost: costs.float(pair) });
    let reach = |leeway: &Leeway| {
        supplies.iter().map(|supply| most_move(&supply, leeway.of_supply(&supply))).sum()
    };
    leeway.supplies > 0.0 && !suspects(&terms.collect::<Vec<_>>(), leeway, reach).0.is_empty()
}

/// The supplies of a whole transport, after the moves that empty the dust of its optimal plan.
pub fn emptied_of_plan(
    costs: &Matrix,
    supplies: &Column,
    plan: &CountedPlan,
    leeway: Leeway,
    watch: &Watch,
) -> Result<Option<Column>, Error> {
    let (mut used, rows) = (Network::new(), costs.shape()[0]);
    used.add_nodes(supplies.iter())?;
    for &pair @ [row, column] in &plan.pairs {
        used.add_arc(
            Arc::new(NodeId::new(row), NodeId::new(rows + column))
                .cost(costs.cost(pair).unwrap_or_default()),
        )?;
    }
    let flow = plan.flow.iter().map(|count| plan.unit.exactly(count)).collect();
    let given = Movable { network: &used, graph: &used, leeway, ways: &|_| [true; 2] };
    Ok(emptied(given, &used, &flow, watch)?.map(|(moved, _)| moved.supply))
}

fn most_move(number: &Number, share: f64) -> f64 {
    if share == 0.0 { 0.0 } else { share * number.to_f64_roughly().abs() }
}

fn dusty_arcs(given: &Movable, solved: &Network, optimal: &Values<ArcId>) -> (Vec<usize>, Leeway) {
    let graph = given.graph;
    let used: Vec<usize> =
        (0..graph.arc_count()).filter(|&arc| optimal.column.at(arc) != 0).collect();
    let bound = |arc: usize| bound_at(graph, solved, arc, &optimal.column.at(arc));
    let bounds: Vec<Number> = used.iter().filter_map(|&arc| bound(arc)).collect();
    let reach = |leeway: &Leeway| {
        let supplies = graph.nodes().filter(|(node, _)| (given.ways)(*node).contains(&true));
        let of_supplies: f64 =
            supplies.map(|(_, supply)| most_move(&supply, leeway.of_supply(&supply))).sum();
        of_supplies
            + bounds.iter().map(|bound| most_move(bound, leeway.of_bound(bound))).sum::<f64>()
    };
    let term = |&arc: &usize| Term {
        flow: optimal.column.at(arc).to_f64_roughly(),
        cost: graph.cost.at(arc).to_f64_roughly(),
    };
    let (suspects, leeway) =
        suspects(&used.iter().map(term).collect::<Vec<_>>(), given.leeway, reach);
    let may_be_empty = |arc: usize| graph.lower.at(arc) <= 0 && graph.capacity.at(arc) >= 0;
    let arcs = suspects.into_iter().map(|index| used[index]);
    (arcs.filter(|&arc| bound(arc).is_none() && may_be_empty(arc)).collect(), leeway)
}

/// The bound of `given` that stands for the one of `solved` that a flow is at.
fn bound_at(given: &Network, solved: &Network, arc: usize, x: &Number) -> Option<Number> {
    if *x == solved.lower.at(arc) {
        return Some(given.lower.at(arc));
    }
    (!solved.unlimited[arc] && *x == solved.capacity.at(arc)).then(|| given.capacity.at(arc))
}

fn fix(network: &mut Network, arc: usize, flow: Number) {
    network.unlimited[arc] = false;
    network.lower.set(arc, flow.clone());
    network.capacity.set(arc, flow);
}

/// Takes from `dusty` the arcs that a cut cannot do without; all of them, if none would help it.
fn reopen(dusty: &mut Vec<usize>, cut: &Infeasible, network: &Network, flow: &Values<ArcId>) {
    let help = |arc: usize| {
        let [from, to] =
            network.ends[arc].map(|node| cut.multipliers.get(NodeId::new(node as usize)));
        (from.unwrap_or_default() - to.unwrap_or_default()) * flow.column.at(arc)
    };
    let fullest = dusty.iter().map(|&arc| help(arc)).max().unwrap_or_default();
    dusty.retain(|&arc| fullest > 0 && help(arc) * FULLEST.into() < fullest);
}

/// The moved graph, in which each bound that a flow was at has followed it. `None` if one would pass the other.
fn follow(
    moves: &Moves,
    graph: &Network,
    solved: &Network,
    before: &Values<ArcId>,
) -> Result<Option<Network>, Error> {
    let mut moved = moves.applied_to(graph)?;
    for (arc, x) in moves.flow.iter().enumerate().take(graph.arc_count()) {
        let Some(bound) = bound_at(graph, solved, arc, &before.column.at(arc)) else { continue };
        if x == bound {
            continue;
        }
        let is_lower = bound == graph.lower.at(arc);
        let is_capacity = !graph.unlimited[arc] && bound == graph.capacity.at(arc);
        if (!is_lower && x < graph.lower.at(arc))
            || (!is_capacity && !graph.unlimited[arc] && x > graph.capacity.at(arc))
        {
            return Ok(None);
        }
        if is_lower {
            moved.lower.set(arc, x.clone());
        }
        if is_capacity {
            moved.capacity.set(arc, x);
        }
    }
    Ok(Some(moved))
}
