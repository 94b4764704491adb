//! As much of the supplies as can be shipped, whatever that costs.

use crate::model::{Error, Int};
use crate::solver::basis::Instance;
use crate::solver::control::Monitor;
use crate::solver::guess::max_flow::{opposites, route};
use crate::solver::guess::residual::{Capacitated, Residual};

/// A node that takes all of any supply at one penalty, meets any demand for nothing, and has no other arcs. It comes
/// from the reduction of a problem that asks to ship as much as possible.
pub struct Hub {
    pub node: u32,
    /// One whose cost is the penalty.
    pub paid_arc: usize,
}

impl Hub {
    /// `None` if the reduction's `hub` is of another kind.
    pub fn at<N: Int>(hub: u32, instance: &Instance<N>) -> Option<Hub> {
        let Instance { supply, ends, cost, capacity, real, .. } = instance;
        let (mut is_served, mut paid_arc) = (vec![false; supply.len()], None);
        is_served[hub as usize] = true;
        for arc in (0..*real).filter(|&arc| ends[arc].contains(&hub)) {
            let is_paid = ends[arc][1] == hub;
            let node = ends[arc][usize::from(!is_paid)] as usize;
            let price = if is_paid { &cost[*paid_arc.get_or_insert(arc)] } else { &N::ZERO };
            let amount = supply[node].negated_if(!is_paid);
            is_served[node] = true;
            if amount <= N::ZERO || capacity[arc] < amount || cost[arc] != *price {
                return None;
            }
        }
        let serves_all = is_served.iter().zip(supply).all(|(&is, supply)| is || *supply == N::ZERO);
        let paid_arc = paid_arc.filter(|&arc| serves_all && cost[arc] > N::ZERO)?;
        Some(Hub { node: hub, paid_arc })
    }
}

/// A maximum flow from the supplies to the demands, which does not pass the hub.
pub struct Shipment<N> {
    residual: Residual<N>,
    /// Per node.
    excess: Vec<N>,
    /// If some supply is left over, per node: whether it is on that side of a minimum cut.
    pub stranded: Option<Vec<bool>>,
}

impl<N: Int> Shipment<N> {
    pub fn new(
        instance: &Instance<N>,
        hub: Option<&Hub>,
        monitor: &mut Monitor,
    ) -> Result<Self, Error> {
        let (arcs, hub) = (Capacitated::of(instance), hub.map_or(instance.root, |hub| hub.node));
        let is_usable = |arc: usize| arcs.can_carry(arc) && !arcs.ends[arc].contains(&hub);
        let mut residual =
            Residual::new(arcs.clone(), is_usable, &opposites(arcs.nodes, arcs.ends, is_usable));
        let mut excess = instance.supply[..arcs.nodes].to_vec();
        excess.get_mut(hub as usize).into_iter().for_each(|excess| *excess = N::ZERO);
        let mut stranded = route(&mut residual, &mut excess, monitor)?;
        let of_hub = stranded.as_mut().and_then(|inside| inside.get_mut(hub as usize));
        of_hub.into_iter().for_each(|is_inside| *is_inside = false);
        Ok(Shipment { residual, excess, stranded })
    }

    /// The flow on each real arc, once what is left over has gone back to the nodes with supply.
    pub fn flow(mut self, instance: &Instance<N>, monitor: &mut Monitor) -> Result<Vec<N>, Error> {
        if let Some(stranded) = &self.stranded {
            for (node, excess) in self.excess.iter_mut().enumerate() {
                let supply = (&instance.supply[node]).max(&N::ZERO).clone();
                *excess = if stranded[node] { excess.minus(&supply) } else { N::ZERO };
            }
            route(&mut self.residual, &mut self.excess, monitor)?;
        }
        let mut flow = vec![N::ZERO; instance.real];
        for (link, dart) in self.residual.links.iter().zip(&self.residual.darts) {
            if !dart.is_backward() {
                flow[dart.edge()] =
                    instance.capacity[dart.edge()].minus(&link.residual).max(N::ZERO);
            }
        }
        Ok(flow)
    }
}
