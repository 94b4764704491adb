//! Moves supplies within the tolerance, where that makes a problem feasible.
//!
//! Each node gets a *slack* arc to a hub and one from it, as wide as half of what the tolerance allows
//! there. They cost more than any path, so the supplies move as little as they can, and of those ways in
//! the cheapest.

use super::rounding::power_of_two_below;
use super::run::Run;
use crate::cluster::{Dart, Rooted};
use crate::model::{
    Arc, Basis, Error, Infeasible, Network, NodeId, Number, Outcome, State, Stopped, Values,
};

pub enum Balancing {
    /// A feasible problem, and a basis to solve it from.
    Moved(Box<Network>, Basis),
    /// The given problem is infeasible by more than a hair, or time ran out.
    Failed(Outcome),
}

/// `cut` shows that `network` is infeasible.
pub fn balance(run: &mut Run, network: &Network, cut: &Infeasible) -> Result<Balancing, Error> {
    let slack = slack(network, run.tolerance);
    let relief: Number =
        cut.multipliers.iter().zip(&slack).map(|(y, slack)| &y.abs() * slack).sum();
    if relief < cut.shortfall {
        return Ok(Balancing::Failed(Outcome::Infeasible(cut.clone())));
    }
    let loose = Loose::new(network, slack)?;
    let warm_start = run.watch.options.warm_start.as_ref().map(|basis| loose.extended(basis));
    let solution = run.solve(&loose.network, warm_start, |arc| loose.name(arc))?;
    Ok(match solution.outcome {
        Outcome::Optimal(best) => {
            Balancing::Moved(loose.moved(&best.flow)?, loose.cut_back(&best.basis))
        }
        Outcome::Unbounded(found) => Balancing::Moved(loose.moved(&found.flow)?, Basis::blank()),
        Outcome::Infeasible(cut) => Balancing::Failed(Outcome::Infeasible(loose.without_hub(&cut))),
        Outcome::Stopped(Stopped { basis }) => {
            Balancing::Failed(Outcome::Stopped(Stopped { basis: loose.cut_back(&basis) }))
        }
    })
}

/// Per node: how far its supply may move. What surely goes through it is its supply, or what the bounds
/// force in or out. A power of two adds few digits to the flows.
fn slack(network: &Network, tolerance: f64) -> Vec<Number> {
    let mut forced = vec![[0.0; 2]; network.node_count()];
    for (_, arc) in network.arcs().filter(|(_, arc)| arc.from != arc.to) {
        let backward = arc.capacity.filter(|capacity| *capacity < 0);
        let least = backward.unwrap_or(arc.lower.max(Number::ZERO)).to_f64_roughly();
        let way = usize::from(least < 0.0);
        forced[arc.from.index()][way] += least.abs();
        forced[arc.to.index()][1 - way] += least.abs() * arc.gain.to_f64_roughly();
    }
    let slack = |((node, supply), [out, into]): ((NodeId, Number), [f64; 2])| {
        let through = supply.to_f64_roughly().abs().max(out).max(into);
        power_of_two_below(tolerance / 2.0 * through).filter(|_| !network.is_free(node))
    };
    network.nodes().zip(forced).map(slack).map(Option::unwrap_or_default).collect()
}

/// A network with the hub and the slack arcs after its own nodes and arcs.
struct Loose<'a> {
    given: &'a Network,
    network: Network,
    /// Per pair of slack arcs, of which the first leads to the hub: its node.
    served: Vec<NodeId>,
}

impl<'a> Loose<'a> {
    fn new(given: &'a Network, slack: Vec<Number>) -> Result<Loose<'a>, Error> {
        given.ensure_room_for_copy()?;
        let (mut network, mut served) = (given.clone(), Vec::new());
        let hub = match given.has_gains() {
            true => network.add_free_node(),
            false => network.add_node(-given.supply.sum()),
        };
        let price = given.above_any_path();
        for (node, slack) in slack.iter().enumerate().filter(|(_, slack)| **slack > 0) {
            let node = NodeId::new(node);
            for arc in [Arc::new(node, hub), Arc::new(hub, node)] {
                network.add_arc(arc.capacity(slack).cost(&price))?;
            }
            served.push(node);
        }
        Ok(Loose { given, network, served })
    }

    /// A slack arc goes by the index of its node's artificial arc.
    fn name(&self, arc: usize) -> usize {
        let real = self.given.arc_count();
        match arc.checked_sub(real).map(|beyond| self.served.get(beyond / 2)) {
            None => arc,
            Some(Some(node)) => real + node.index(),
            Some(None) => arc - 2 * self.served.len(),
        }
    }

    /// The given network, with the supplies that are left by what the slack arcs carry.
    fn moved<Id>(&self, flow: &Values<Id>) -> Result<Box<Network>, Error> {
        self.given.ensure_room_for_copy()?;
        let mut moved = Box::new(self.given.clone());
        for (pair, &node) in self.served.iter().enumerate() {
            let [out, into] = [0, 1].map(|way| flow.column.at(moved.arc_count() + 2 * pair + way));
            moved.set_supply(node, moved.supply.at(node.index()) - out + into)?;
        }
        Ok(moved)
    }

    /// Empty slack arcs are within their bounds, so the same cut is short without them.
    fn without_hub(&self, Infeasible { multipliers, .. }: &Infeasible) -> Infeasible {
        let (given, y) = (self.given, &multipliers.column);
        let level = y.at(given.node_count());
        let multipliers: Values<NodeId> =
            y.iter().take(given.node_count()).map(|y| &y - &level).collect();
        Infeasible { shortfall: given.shortfall(&multipliers), multipliers }
    }

    /// The hub hangs from the artificial root.
    fn extended(&self, basis: &Basis) -> Basis {
        let roots = basis.roots.iter().copied().chain([basis.nodes as u32]).collect();
        Basis { nodes: basis.nodes + 1, roots, ..basis.clone() }
    }

    /// The trees that hung from the hub hang from the artificial root.
    fn cut_back(&self, basis: &Basis) -> Basis {
        let (nodes, real) = (self.given.node_count(), self.given.arc_count());
        let mut states: Vec<State> = basis.states.iter().copied().take(real).collect();
        states.resize(real + nodes, State::Lower);
        if self.given.has_gains() {
            let slack =
                basis.states.iter().skip(real).zip(self.served.iter().flat_map(|node| [node; 2]));
            let hung =
                slack.filter(|(state, _)| **state == State::Tree).map(|(_, node)| node.index());
            let roots = basis.roots.iter().map(|&root| root as usize).filter(|&root| root < nodes);
            hung.chain(roots).for_each(|root| states[real + root] = State::Tree);
        } else {
            // Which tree lost its root with the hub is not known, so each gets one anew.
            let tree = (0..real).filter(|&arc| states[arc] == State::Tree);
            let forest = Rooted::new(nodes, &self.given.ends, tree, 0..nodes as u32);
            let roots = (0..nodes).filter(|&node| forest.up[node] == Dart::NONE);
            roots.for_each(|root| states[real + root] = State::Tree);
        }
        Basis::new(self.given, &states)
    }
}
