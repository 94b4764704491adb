//! Takes out flow that circles at no cost, and that no bound forces. A basis may well send 1e18 round such a cycle,
//! and rounding would then erase the real flow on its arcs.
//!
//! No arc that carries more than it must has a positive reduced cost. So a cycle of those costs nothing just if all
//! of them have none. The flow stays optimal, but may leave the bounds that its basis names.
//!
//! With gains, what circles may be made in one cycle and lost in another, so it takes a solve to find.

use super::cycles::{Carried, take_out, unforced};
use crate::model::{ArcId, Column, Error, Network, Number, Optimal, Outcome, Values};
use crate::solver::{self, Watch};

/// An exact solve with gains is dear. Flow of up to this many times the least supply or bound erases nothing.
const HARMLESS: i64 = 1000;

/// `cost` gives an arc's, as the potentials see it.
pub fn take_out_of_optimum(
    network: &Network,
    best: &mut Optimal,
    cost: impl Fn(usize) -> Number,
    watch: &Watch,
) -> Result<(), Error> {
    let Optimal { flow, potentials, basis, .. } = best;
    let is_free = |arc: usize| {
        let [from, to] = network.ends[arc].map(|node| potentials.column.at(node as usize));
        from + cost(arc) == &to * network.gain(arc)
    };
    let carried_by = |basic: bool| {
        let arcs =
            (0..network.arc_count()).filter(|&arc| basis.at_capacity(arc).is_none() == basic);
        arcs.filter_map(|arc| unforced(network, flow, arc)).collect::<Vec<_>>()
    };
    let harmless =
        if network.has_gains() { network.least_amount() * HARMLESS.into() } else { Number::ZERO };
    // The basic arcs alone have no such cycle.
    let mut carried = carried_by(false);
    carried.retain(|carried| carried.amount > harmless && is_free(carried.dart.edge()));
    if carried.is_empty() {
        return Ok(());
    }
    carried.extend(carried_by(true));
    lower(network, flow, carried, watch)
}

/// A flow that only has to be feasible needs no cycle at all.
pub fn take_out_of_feasible(
    network: &Network,
    flow: &mut Values<ArcId>,
    watch: &Watch,
) -> Result<(), Error> {
    let carried = (0..network.arc_count()).filter_map(|arc| unforced(network, flow, arc)).collect();
    lower(network, flow, carried, watch)
}

/// Lowers what these arcs carry, as far as keeps every balance.
fn lower(
    network: &Network,
    flow: &mut Values<ArcId>,
    mut carried: Vec<Carried>,
    watch: &Watch,
) -> Result<(), Error> {
    let before: Vec<Number> = carried.iter().map(|carried| carried.amount.clone()).collect();
    match network.has_gains() {
        true => by_a_solve(network, &mut carried, watch)?,
        false => take_out(network, &mut carried, watch, |_| Ok(()))?,
    }
    for (Carried { dart, amount }, before) in carried.into_iter().zip(before) {
        if amount != before {
            let change = if dart.is_backward() { before - amount } else { amount - before };
            flow.column.set(dart.edge(), flow.column.at(dart.edge()) + change);
        }
    }
    Ok(())
}

fn by_a_solve(network: &Network, carried: &mut [Carried], watch: &Watch) -> Result<(), Error> {
    let mut changes = network.closed_copy()?;
    changes.cost = Column::Zeros(network.arc_count());
    for Carried { dart, amount } in carried.iter() {
        match dart.is_backward() {
            true => changes.capacity.set(dart.edge(), amount.clone()),
            false => changes.lower.set(dart.edge(), -amount),
        }
        changes.cost.set(dart.edge(), if dart.is_backward() { -1 } else { 1 }.into());
    }
    let Outcome::Optimal(best) = solver::aside(&changes, watch)? else {
        return Err(Error::Stopped);
    };
    for Carried { dart, amount } in carried {
        *amount = &*amount - &best.flow.column.at(dart.edge()).abs();
    }
    Ok(())
}
