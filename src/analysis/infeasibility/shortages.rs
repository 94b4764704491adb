//! The parts of a network that fall short.
//!
//! As much as can be is shipped, and the hub makes up for the rest. The nodes that could send more to one that still
//! lacks something have nothing to send, so all that can enter them does. Each connected set of those is a shortage.
//! A surplus is the same thing with all arcs turned round.

use std::cmp::Reverse;

use super::limits::{Limit, Limits};
use crate::analysis::grouped::Grouped;
use crate::analysis::side_solve::optimum;
use crate::cluster::Dart;
use crate::model::{Arc, Error, Number, Optimal, Real};
use crate::solver::Watch;

/// A part of a network that needs more than it can get, or has more than it can be rid of. All amounts are positive,
/// but for a capacity of 0. With no gains, the sum of the `needs` exceeds that of the `means` by the `amount`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortage {
    /// Whether it has too much, and so is short of ways out.
    pub is_surplus: bool,
    /// The least part of the `needs` that must go unmet.
    pub amount: Number,
    /// Its demands, and the lower bounds of the arcs that leave it. For a surplus: its supplies, and what must enter.
    pub needs: Vec<(Limit, Number)>,
    /// Its supplies, and the capacities that lead into it. For a surplus: its demands, and what can leave.
    pub means: Vec<(Limit, Number)>,
}

pub fn shortages(limits: &Limits, watch: &Watch) -> Result<Vec<Shortage>, Error> {
    let shipment = Shipment::of(limits, watch)?;
    let [mut lacking, mut surplus] = [false, true].map(|is_surplus| shipment.parts(is_surplus));
    // Where the totals must agree, what one part lacks another is left with, and saying both is saying it twice.
    if only_mirrors(&surplus, &lacking) {
        surplus.clear();
    } else if only_mirrors(&lacking, &surplus) {
        lacking.clear();
    }
    let mut all = [lacking, surplus].concat();
    all.sort_by_key(|shortage| (shortage.is_surplus, Reverse(shortage.amount.clone())));
    Ok(all)
}

/// Whether `side` is one part that the `other` side accounts for, in more detail or in fewer words.
fn only_mirrors(side: &[Shortage], other: &[Shortage]) -> bool {
    let [whole] = side else { return false };
    let words = |part: &Shortage| part.needs.len() + part.means.len();
    whole.amount == other.iter().map(|part| part.amount.clone()).sum::<Number>()
        && (other.len() > 1 || other.iter().all(|part| words(part) <= words(whole)))
}

/// The most that can be shipped.
struct Shipment<'a> {
    limits: &'a Limits<'a>,
    best: Optimal,
    /// Per node: what it still lacks, and what it is left with.
    unmet: [Vec<Number>; 2],
}

impl<'a> Shipment<'a> {
    fn of(limits: &'a Limits<'a>, watch: &Watch) -> Result<Shipment<'a>, Error> {
        let network = &limits.network;
        // With each arc as near to no flow as it can be, these are what is unmet.
        let mut most = [(); 2].map(|()| vec![Number::ZERO; network.node_count()]);
        let mut add = |node: usize, supply: Number| {
            let total = &mut most[usize::from(supply > 0)][node];
            *total = &*total + &supply.abs();
        };
        limits.balanced().for_each(|(node, supply)| add(node.index(), supply));
        for (_, Arc { from, to, lower, capacity, gain, .. }) in network.arcs() {
            let forced = capacity.into_iter().fold(lower.max(Number::ZERO), Number::min);
            add(to.index(), &forced * &gain);
            add(from.index(), -forced);
        }

        let ((mut elastic, hub), mut added) = (limits.elastic()?, Vec::new());
        for (node, _) in limits.balanced() {
            for (side, arc) in [Arc::new(hub, node), Arc::new(node, hub)].into_iter().enumerate() {
                if most[side][node.index()] > 0 {
                    let id = elastic.add_arc(arc.capacity(&most[side][node.index()]).cost(1))?;
                    added.push((side, node, id));
                }
            }
        }
        let (best, mut unmet) = (optimum(&elastic, None, watch)?, most);
        unmet.iter_mut().for_each(|amounts| amounts.fill(Number::ZERO));
        for (side, node, id) in added {
            unmet[side][node.index()] = best.flow.column.at(id.index());
        }
        Ok(Shipment { limits, best, unmet })
    }

    fn parts(&self, is_surplus: bool) -> Vec<Shortage> {
        let (limits, unmet) = (self.limits, &self.unmet[usize::from(is_surplus)]);
        let (part_of, count) = self.connected(is_surplus);
        let mut parts = vec![Shortage { is_surplus, ..Shortage::default() }; count];
        for (node, supply) in limits.balanced() {
            let Some(part) = part_of[node.index()].map(|part| &mut parts[part]) else { continue };
            part.amount = &part.amount + &unmet[node.index()];
            let is_need = (supply > 0) == is_surplus;
            let limit = limits.of_node(node, &supply);
            part.add(limit.filter(|_| !is_need || !limits.is_optional(&supply)), supply);
        }
        for (id, arc) in limits.network.arcs() {
            let [from, to] = [arc.from, arc.to].map(|node| part_of[node.index()]);
            let x = self.best.flow.column.at(id.index());
            let bound = |is_capacity: bool| match is_capacity {
                true => limits.of_capacity(id),
                false => limits.of_lower(id).filter(|_| x != 0),
            };
            if from != to {
                from.into_iter().for_each(|part| parts[part].add(bound(is_surplus), -&x));
                to.into_iter().for_each(|part| parts[part].add(bound(!is_surplus), x.clone()));
            } else if let Some(part) = from.map(|part| &mut parts[part]) {
                // With gains, a bound within a part can force its flow onto a worse route.
                let [tail, head] =
                    [arc.from, arc.to].map(|v| self.best.potentials.column.at(v.index()));
                let reduced_cost = tail - &arc.gain * &head;
                if limits.network.has_gains() && reduced_cost != 0 {
                    let is_capacity = reduced_cost < 0;
                    part.add(bound(is_capacity), x.clone().negated_if(is_capacity == is_surplus));
                }
            }
        }
        for part in &mut parts {
            part.needs.sort();
            part.means.sort();
        }
        parts
    }

    /// Per node: its part, if it has one; and the number of parts.
    fn connected(&self, is_surplus: bool) -> (Vec<Option<usize>>, usize) {
        let (network, unmet) = (&self.limits.network, &self.unmet[usize::from(is_surplus)]);
        let (nodes, ends) = (network.node_count(), &network.ends);
        let has_room = |dart: Dart| {
            let (arc, x) = (dart.edge(), self.best.flow.column.at(dart.edge()));
            match dart.is_backward() {
                true => x > network.lower.at(arc),
                false => network.unlimited[arc] || x < network.capacity.at(arc),
            }
        };
        let spreads = |dart: Dart| has_room(if is_surplus { dart } else { dart.reversed() });
        let darts =
            (0..2 * ends.len() as u32).map(|dart| (Dart(dart).tail(ends) as usize, Dart(dart)));
        let leaving = Grouped::new(nodes, darts);
        // Gives the `part` to all that has none yet, and that can be reached from `start`.
        let flood =
            |part_of: &mut [Option<usize>], start, part, leads_on: &dyn Fn(Dart) -> bool| {
                let mut waiting: Vec<usize> = vec![start];
                while let Some(node) = waiting.pop() {
                    if part_of[node].is_none() {
                        part_of[node] = Some(part);
                        let onward = leaving.of(node).iter().filter(|&&dart| leads_on(dart));
                        waiting.extend(onward.map(|dart| dart.head(ends) as usize));
                    }
                }
            };
        let short = || (0..nodes).filter(|&node| unmet[node] > 0);
        let mut affected = vec![None; nodes];
        short().for_each(|node| flood(&mut affected, node, 0, &spreads));

        let (mut part_of, mut count) = (vec![None; nodes], 0);
        let joins = |dart: Dart| {
            affected[dart.head(ends) as usize].is_some()
                && (has_room(dart) || has_room(dart.reversed()))
        };
        for node in short() {
            if part_of[node].is_none() {
                flood(&mut part_of, node, count, &joins);
                count += 1;
            }
        }
        (part_of, count)
    }
}

impl Shortage {
    /// Notes a limit by which so much enters the part, or if that is negative, leaves it.
    fn add(&mut self, limit: Option<Limit>, entering: Number) {
        let is_need = if self.is_surplus { entering > 0 } else { entering < 0 };
        let list = if is_need { &mut self.needs } else { &mut self.means };
        list.extend(limit.map(|limit| (limit, entering.abs())));
    }
}
