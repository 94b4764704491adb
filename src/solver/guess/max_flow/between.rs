//! A maximum flow straight from a graph, as an answer about that.
//!
//! Capacities that are floats are rounded down to whole *steps*. Those are set first by the greatest amount that can meet at
//! one node. If that loses too much, the cut that was found bounds the flow, and the search is made again in finer steps.

use std::borrow::Cow;
use std::hint::select_unpredictable;

use super::circling;
use super::counted::{Count, MaxFlow};
use super::folded::in_picture;
use super::phases::{Found, find};
use crate::cluster::NONE;
use crate::model::{
    ArcId, Basis, Candidate, Column, Detail, Digits, Error, Network, Optimal, Outcome, State,
    Values, arcs_leaving, binary, members, memory,
};
use crate::solver::control::{Guess, Monitor};
use crate::solver::guess::residual::Capacitated;
use crate::solver::select;

/// A bound on the flow is worth another search in 64 bits if it makes the steps this many times finer.
const FINER: f64 = 256.0;

/// The proof's own allowance: it lets the loss matter to one arc in so many.
const FEW: usize = 10;

/// `None` unless its capacities are machine integers with such a sum, or floats that it `may_round`; and the flow has a
/// limit.
pub fn flow_between(
    graph: &Network,
    terminals: [u32; 2],
    may_round: bool,
    monitor: &mut Monitor,
) -> Result<Option<Candidate>, Error> {
    let arcs = graph.arc_count();
    memory::ensure((2 * size_of::<i128>() * arcs) as u64, || format!("a flow on {arcs} arcs"))?;
    let found = match &graph.capacity {
        Column::Small(given) => in_integers(graph, given, terminals, monitor)?,
        column => match may_round.then(|| column.floats()).flatten() {
            Some(given) => in_floats(graph, &given, terminals, monitor)?,
            None => None,
        },
    };
    if found.is_none() {
        monitor.guess = Guess::None;
    }
    Ok(found)
}

fn in_integers(
    graph: &Network,
    given: &[i64],
    terminals: [u32; 2],
    monitor: &mut Monitor,
) -> Result<Option<Candidate>, Error> {
    let total: i128 = given.iter().map(|&capacity| i128::from(capacity)).sum();
    // A residual capacity is at most twice that of an unlimited arc.
    match i64::try_from(total).ok().filter(|&total| total < i64::MAX / 8) {
        Some(total) => with_total(graph, Cow::Borrowed(given), total, terminals, monitor),
        None => {
            let wide = given.iter().map(|&capacity| capacity.into()).collect();
            with_total(graph, wide, total, terminals, monitor)
        }
    }
}

fn with_total<N: Count>(
    graph: &Network,
    mut capacity: Cow<[N]>,
    total: N,
    terminals: [u32; 2],
    monitor: &mut Monitor,
) -> Result<Option<Candidate>, Error> {
    if graph.has_unlimited() {
        let unlimited = total.shifted_up(1).plus(&N::from_u32(1));
        let arcs = capacity.to_mut().iter_mut().zip(&graph.unlimited);
        arcs.filter(|(_, is_unlimited)| **is_unlimited).for_each(|(most, _)| *most = unlimited);
    }
    solved(graph, &capacity, total, terminals, monitor)
}

fn in_floats(
    graph: &Network,
    given: &[f64],
    terminals: [u32; 2],
    monitor: &mut Monitor,
) -> Result<Option<Candidate>, Error> {
    let mut ceiling = f64::INFINITY;
    let mut meeting = Meeting::of(graph, given, ceiling, terminals);
    if 0.0 < meeting.usable && FINER * meeting.usable < meeting.widest && !graph.has_unlimited() {
        ceiling = meeting.usable;
        meeting = Meeting::of(graph, given, ceiling, terminals);
    }
    loop {
        let Some(found) = in_steps::<i64>(graph, given, meeting, terminals, monitor)? else {
            break;
        };
        let Err(capacity) = is_near(graph, given, &found, monitor) else { return Ok(Some(found)) };
        let is_finer = FINER * 2.0 * capacity < ceiling.min(meeting.widest);
        ceiling = ceiling.min(2.0 * capacity);
        if !is_finer {
            break;
        }
        meeting = Meeting::of(graph, given, ceiling, terminals);
    }
    // Here no capacity is less than the flow could fill.
    let widest = ceiling.min(2.0 * given.iter().sum::<f64>());
    let meeting = Meeting { widest, most: widest * graph.arc_count() as f64, ..meeting };
    let found = in_steps::<i128>(graph, given, meeting, terminals, monitor)?;
    Ok(found.filter(|found| is_near(graph, given, found, monitor).is_ok()))
}

#[derive(Clone, Copy)]
struct Meeting {
    /// No arc is given a greater capacity, not even one that is unlimited.
    widest: f64,
    /// No excess and no residual capacity can then be greater.
    most: f64,
    /// Twice the most that can pass through a node by limited arcs. No flow fills an arc that is so wide, as that of a seed is.
    usable: f64,
}

impl Meeting {
    /// No capacity counts for more than the `ceiling`.
    fn of(graph: &Network, given: &[f64], ceiling: f64, terminals: [u32; 2]) -> Meeting {
        let (mut sums, mut direct) = (vec![[0.0; 2]; graph.node_count()], 0.0_f64);
        for (&ends, &capacity) in graph.ends.iter().zip(given) {
            let capacity = if capacity < ceiling { capacity } else { ceiling };
            // A sum at a terminal would be of no use, and each step of it would wait for the last.
            for end in (0..2).filter(|&end| !terminals.contains(&ends[end])) {
                sums[ends[end] as usize][end] += capacity;
            }
            if ends == terminals {
                direct = direct.max(capacity);
            }
        }
        let widest =
            sums.iter().map(|[leaving, arriving]| leaving + arriving).fold(direct, f64::max);
        let passing = sums.iter().map(|&[leaving, arriving]| f64::min(leaving, arriving));
        let usable = 2.0 * passing.fold(direct, f64::max);
        let mut unlimited = vec![0_u32; if graph.has_unlimited() { graph.node_count() } else { 0 }];
        for (&[_, to], _) in graph.ends.iter().zip(&graph.unlimited).filter(|(_, is)| **is) {
            unlimited[to as usize] += u32::from(!terminals.contains(&to));
        }
        let most = widest * f64::from(unlimited.into_iter().max().unwrap_or(0) + 2);
        Meeting { widest: widest.min(ceiling), most, usable }
    }
}

/// `None` if the steps would be beyond the range of floats.
fn in_steps<N: Count>(
    graph: &Network,
    given: &[f64],
    Meeting { widest, most, .. }: Meeting,
    terminals: [u32; 2],
    monitor: &mut Monitor,
) -> Result<Option<Candidate>, Error> {
    let exponent = (most.log2().ceil() as i32).saturating_sub(N::BITS);
    let Some(scale) =
        binary::power_of_two(exponent).and(binary::power_of_two(-exponent.max(-2000)))
    else {
        return Ok(None);
    };
    let steps = |(&capacity, &is_unlimited): (&f64, &bool)| {
        N::below(scale * if is_unlimited || capacity > widest { widest } else { capacity })
    };
    let capacity: Vec<N> = given.iter().zip(&graph.unlimited).map(steps).collect();
    let found = solved(graph, &capacity, N::below(scale * widest), terminals, monitor)?;
    Ok(found.map(|found| Candidate { digits: Digits::Steps(exponent), ..found }))
}

/// Whether the proof will find that little is lost. If not, returns the capacity of the cut.
fn is_near(
    graph: &Network,
    given: &[f64],
    found: &Candidate,
    monitor: &Monitor,
) -> Result<(), f64> {
    let (Outcome::Optimal(best), Detail::MinimumCut { arcs, .. }, &Digits::Steps(exponent)) =
        (&found.outcome, &found.detail, &found.digits)
    else {
        return Err(f64::INFINITY);
    };
    let (step, mut whole, mut changed, mut loss) = (f64::from(exponent).exp2(), 0.0, 0.0, 0.0);
    for arc in arcs.iter().map(|arc| arc.index()) {
        let capacity = if graph.unlimited[arc] { f64::INFINITY } else { given[arc] };
        let steps = best
            .flow
            .column
            .listed()
            .map_or_else(|| best.flow.column.at(arc).to_f64(), |flow| flow[arc] as f64);
        let lost = capacity - steps * step;
        whole += capacity;
        changed += select_unpredictable(lost > 0.0, capacity, 0.0);
        loss += lost;
    }
    let least = 2.5 * loss / monitor.options.tolerance;
    let count = |below: f64| given.iter().filter(|&&most| 0.0 < most && most < below).count();
    let is_near = whole.is_finite()
        && whole - loss >= least
        && (changed >= least || FEW * count(least) <= count(f64::INFINITY));
    if is_near { Ok(()) } else { Err(whole) }
}

/// A capacity above `most_flow` is unlimited.
fn solved<N: Count>(
    graph: &Network,
    capacity: &[N],
    most_flow: N,
    terminals: [u32; 2],
    monitor: &mut Monitor,
) -> Result<Option<Candidate>, Error> {
    let (arcs, mut found) =
        (Capacitated { nodes: graph.node_count(), ends: &graph.ends, capacity }, None);
    if select::tries_trees(graph.arc_count(), monitor.options) {
        (found, monitor.guess) =
            (in_picture(arcs, most_flow, terminals, monitor)?, Guess::SearchTrees);
    }
    if found.is_none() {
        (found, monitor.guess) =
            (by_pseudoflow(graph, arcs, most_flow, terminals, monitor)?, Guess::Pseudoflow);
    }
    let Some(MaxFlow { flow, value, side, basis }) = found else { return Ok(None) };
    let potentials = side.iter().map(|&is_inside| i64::from(!is_inside)).collect();
    let best = Optimal {
        objective: value.into(),
        flow: Values::<ArcId>::from_column(N::column(flow)),
        potentials: Values::from_column(Column::Small(potentials)),
        basis,
    };
    let detail =
        Detail::MinimumCut { source_side: members(&side), arcs: arcs_leaving(graph, &side) };
    Ok(Some(Candidate { detail, ..Outcome::Optimal(best).into() }))
}

fn by_pseudoflow<N: Count>(
    graph: &Network,
    arcs: Capacitated<N>,
    most_flow: N,
    terminals @ [source, sink]: [u32; 2],
    monitor: &mut Monitor,
) -> Result<Option<MaxFlow<N>>, Error> {
    let Some(Found { residual, branches, sink_side }) = find(arcs, &most_flow, terminals, monitor)?
    else {
        return Ok(None);
    };
    let (mut flow, mut roots) = (residual.flow(arcs.capacity), Vec::new());
    let bound = |(flow, most): (&N, &N)| {
        if (flow == most) & (*most > N::ZERO) { State::Upper } else { State::Lower }
    };
    // The last is the return arc.
    let mut states: Vec<State> =
        flow.iter().zip(arcs.capacity).map(bound).chain([State::Tree]).collect();
    for node in (0..residual.nodes() as u32).filter(|&node| node != sink) {
        match branches.parent(node) {
            NONE => roots.push(node),
            _ => states[residual.carrying(branches.up(node), arcs.capacity).edge()] = State::Tree,
        }
    }
    if monitor.options.tolerance > 0.0 {
        circling::take_out(&residual, &mut flow, monitor.watch)?;
    }
    let arriving = residual.links[residual.places(sink)].iter();
    let value: i128 = arriving.map(|link| link.residual.into()).sum();
    let mut side = vec![true; graph.node_count()];
    sink_side.iter().for_each(|&node| side[node as usize] = false);
    Ok(Some(MaxFlow {
        flow,
        value,
        side,
        basis: Basis::with_one_more_arc(graph, [sink, source], states, roots),
    }))
}
