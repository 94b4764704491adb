//! Shares out the flows that a solution states between two nodes among the parallel arcs there.
//!
//! A line names an arc by its ends, and a table's row may describe it further. Lines may have been
//! sorted, and those with no flow left out. Among parallel arcs that is ambiguous, and is read as follows.
//!
//! - As many lines as arcs, in a solution that keeps the problem's order: in that order.
//! - One line that describes nothing: their total, spread over the best arcs first.
//! - Otherwise: an arc for each line, in the best way that respects descriptions and bounds.

use crate::driver::certified_on_graph;
use crate::model::{Arc, Error, Goal, Network, NodeId, Number, Outcome, Posed};
use crate::solver::Options;

/// The most (line, arc) pairs that are weighed for one pair of nodes.
pub const MAX_PAIRINGS: usize = 1 << 20;

/// One line of a solution. Its numbers are in the measure of the problem's file.
pub struct StatedFlow {
    pub line: usize,
    pub ends: [u32; 2],
    pub amount: Number,
    pub description: Option<Box<Description>>,
}

/// What a row repeats of its arc.
#[derive(Default, PartialEq)]
pub struct Description {
    /// Of a unit, or of the row's whole flow.
    pub cost: Option<Number>,
    pub capacity: Option<Option<Number>>,
    pub lower: Option<Number>,
    pub gain: Option<Number>,
}

impl StatedFlow {
    pub fn describes(&self, arc: &Arc) -> bool {
        let Some(Description { cost, capacity, lower, gain }) = self.description.as_deref() else {
            return true;
        };
        cost.as_ref().is_none_or(|cost| *cost == arc.cost || *cost == &arc.cost * &self.amount)
            && capacity.as_ref().is_none_or(|capacity| *capacity == arc.capacity)
            && lower.as_ref().is_none_or(|lower| *lower == arc.lower)
            && gain.as_ref().is_none_or(|gain| *gain == arc.gain)
    }
}

/// The flow on each of the arcs between two nodes.
pub fn among_parallel(
    arcs: &[Arc],
    lines: &[StatedFlow],
    keeps_order: bool,
    goal: Goal,
) -> Result<Option<Vec<Number>>, Error> {
    if lines.len() > arcs.len() {
        return Ok(None);
    }
    let amounts = || lines.iter().map(|line| line.amount.clone());
    let is_described = lines.iter().any(|line| line.description.is_some());
    let too_many = lines.len().saturating_mul(arcs.len()) > MAX_PAIRINGS;
    let fits_in_order =
        lines.len() == arcs.len() && lines.iter().zip(arcs).all(|(line, arc)| line.describes(arc));
    // Which arc takes which flow changes the balances if their gains differ, so cost cannot decide it.
    let gains_differ = !is_described && arcs.iter().any(|arc| arc.gain != arcs[0].gain);
    if fits_in_order && (keeps_order || arcs.len() == 1 || gains_differ || too_many) {
        return Ok(Some(amounts().collect()));
    }
    if !is_described && (lines.len() == 1 || too_many) {
        return Ok(Some(spread(arcs, amounts().sum(), goal)));
    }
    if too_many {
        return Ok(None);
    }
    let within = |arc: &Arc, amount: &Number| {
        arc.lower <= *amount && arc.capacity.as_ref().is_none_or(|capacity| amount <= capacity)
    };
    match pair_up(arcs, lines, goal, within)? {
        // The check will name the bound that is broken.
        None if is_described || fits_in_order => pair_up(arcs, lines, goal, |_, _| true),
        paired => Ok(paired),
    }
}

/// The best flows with the given total. What fits nowhere goes to the worst arc, where the
/// check will find it.
fn spread(arcs: &[Arc], total: Number, goal: Goal) -> Vec<Number> {
    let mut flow: Vec<Number> = arcs.iter().map(|arc| arc.lower.clone()).collect();
    let mut rest = total - flow.iter().cloned().sum();
    let mut by_cost: Vec<usize> = (0..arcs.len()).collect();
    by_cost.sort_by_cached_key(|&arc| goal.signed(arcs[arc].cost.clone()));
    for (rank, &arc) in by_cost.iter().enumerate() {
        let room = arcs[arc]
            .capacity
            .as_ref()
            .filter(|_| rank + 1 < arcs.len())
            .map(|capacity| capacity - &flow[arc]);
        let taken = room.map_or(rest.clone(), |room| room.min(rest.clone()));
        flow[arc] = &flow[arc] + &taken;
        rest = rest - taken;
    }
    flow
}

/// The best way to give each line an arc of its own that it describes and that `admits` its amount,
/// and 0 to the other arcs. That is an assignment problem.
fn pair_up(
    arcs: &[Arc],
    lines: &[StatedFlow],
    goal: Goal,
    admits: impl Fn(&Arc, &Number) -> bool,
) -> Result<Option<Vec<Number>>, Error> {
    let mut network = Network::new();
    let takers: Vec<NodeId> = arcs.iter().map(|_| network.add_node(-1)).collect();
    let mut choices = Vec::new();
    let omitted = StatedFlow { line: 0, ends: [0; 2], amount: Number::ZERO, description: None };
    for (line, times) in
        lines.iter().map(|line| (line, 1)).chain([(&omitted, arcs.len() - lines.len())])
    {
        let giver = network.add_node(times);
        for (index, arc) in arcs.iter().enumerate() {
            if line.describes(arc) && admits(arc, &line.amount) {
                let cost = goal.signed(&line.amount * &arc.cost);
                network.add_arc(Arc::new(giver, takers[index]).cost(cost))?;
                choices.push((index, &line.amount));
            }
        }
    }
    let solved = certified_on_graph(Posed::min_cost_flow(&network), &Options::new())?;
    let Outcome::Optimal(best) = &solved.answer().outcome else { return Ok(None) };
    let mut flow = vec![Number::ZERO; arcs.len()];
    for ((index, amount), _) in
        choices.into_iter().zip(best.flow.iter()).filter(|(_, chosen)| *chosen != 0)
    {
        flow[index] = amount.clone();
    }
    Ok(Some(flow))
}
