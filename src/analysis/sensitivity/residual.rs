//! The residual network of an optimal flow, with reduced costs as lengths, so that none is negative.

use super::room::Room;
use crate::analysis::side_solve::optimum;
use crate::analysis::slack::Slack;
use crate::cluster::Dart;
use crate::model::{Arc, Error, Network, Number, Optimal, Real};
use crate::reduce::AsFlow;
use crate::solver::Watch;

pub struct Residual<'a> {
    pub network: &'a Network,
    /// Those of the network, but for the arcs that end at `unshipped`.
    pub ends: Vec<[u32; 2]>,
    pub room: Room,
    pub reduced_costs: Vec<Number>,
    /// Per node. They are one proof that the flow is optimal, and no result depends on which.
    pub potentials: Vec<Number>,
    /// Where the amount comes before the cost, the half of the hub that takes what is not shipped. No cycle can pass
    /// from one half to the other, so none changes the amount.
    pub unshipped: Option<usize>,
}

impl<'a> Residual<'a> {
    /// # Errors
    /// If a flow with that room is not optimal, within the `tolerance`.
    pub fn of(
        problem: AsFlow<'a>,
        room: Room,
        tolerance: &Number,
        watch: &Watch,
    ) -> Result<Residual<'a>, Error> {
        let network = problem.network;
        let best = cheapest_change(network, &room, watch)?;
        let size = || best.flow.iter().zip(network.cost.iter()).map(|(x, cost)| (x * cost).abs());
        ensure!(
            best.objective == 0 || -&best.objective <= tolerance * &size().sum(),
            "the flow is not optimal for this problem"
        );
        let potentials = best.potentials.to_vec();
        let mut reduced_costs = Vec::with_capacity(network.arc_count());
        for (id, arc) in network.arcs() {
            watch.poll_at(id.index())?;
            let reduced = arc.cost + potentials[arc.from.index()].clone()
                - &arc.gain * &potentials[arc.to.index()];
            // In floats, a cycle that rounding has made negative counts as free.
            let would_pay = room.has(Dart::new(id.index(), reduced > 0));
            reduced_costs.push(if would_pay { Number::ZERO } else { reduced });
        }
        let ends = network.ends.clone();
        let mut residual =
            Residual { network, ends, room, reduced_costs, potentials, unshipped: None };
        if let Some(hub) = problem.known.hub.filter(|_| Slack::of(problem).ships_most) {
            residual.split(hub);
        }
        Ok(residual)
    }

    /// The arcs into the hub cost a penalty, which the potential of their half leaves out.
    fn split(&mut self, hub: u32) {
        let (half, mut penalty) = (self.potentials.len(), Number::ZERO);
        for (arc, [_, to]) in self.ends.iter_mut().enumerate().filter(|(_, ends)| ends[1] == hub) {
            (*to, penalty) = (half as u32, self.network.cost.at(arc));
        }
        self.potentials.push(&self.potentials[hub as usize] - &penalty);
        self.unshipped = Some(half);
    }

    pub fn node_count(&self) -> usize {
        self.potentials.len()
    }

    pub fn tail(&self, dart: Dart) -> usize {
        dart.tail(&self.ends) as usize
    }

    pub fn head(&self, dart: Dart) -> usize {
        dart.head(&self.ends) as usize
    }

    pub fn length(&self, dart: Dart) -> Number {
        self.reduced_costs[dart.edge()].clone().negated_if(dart.is_backward())
    }
}

/// Of at most one unit on each arc, in the directions in which it has room. It saves nothing if the flow is optimal, and
/// its potentials then prove that. The flow's own basis is an optimal one of this problem too.
fn cheapest_change(network: &Network, room: &Room, watch: &Watch) -> Result<Optimal, Error> {
    let mut changes = network.closed_copy()?;
    for (id, arc) in network.arcs() {
        let [rise, fall] = [room.can_rise(id.index()), room.can_fall(id.index())].map(i8::from);
        changes.set_arc(id, Arc::lower(arc, -fall).capacity(rise))?;
    }
    optimum(&changes, watch.options.warm_start.as_ref(), watch)
}
