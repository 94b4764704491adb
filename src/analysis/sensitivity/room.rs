//! The directions in which each arc of a flow has room. That is all that its sensitivity depends on.

use crate::cluster::Dart;
use crate::model::{ArcId, Error, Network, NodeId, Number, Values};

/// In floats, no flow counts as an error of rounding unless it is under this share of the least supply or bound.
const DUST: f64 = 1e-3;

/// Per dart.
pub struct Room(Vec<bool>);

impl Room {
    /// The network has the `given` one first. The flow on each added arc was worked out at the earlier of its ends.
    ///
    /// # Errors
    /// If the flow is not feasible, within the `tolerance`.
    pub fn of(
        network: &Network,
        flow: &Values<ArcId>,
        given: &Network,
        tolerance: &Number,
    ) -> Result<Room, Error> {
        const FOREIGN: &str = "the flow does not meet this problem's supplies and bounds";
        let [leaving, arriving] = network.leaving_and_arriving(flow);
        let noise = Noise::of(network, flow, given, tolerance);
        // The hub's balance follows from the others, and gathers all their errors.
        let allowed: Number = noise.at_nodes.iter().cloned().sum();
        let is_balanced = |(node, supply): (NodeId, Number)| {
            let error = &leaving[node.index()] - &arriving[node.index()] - supply;
            network.is_free(node) || error.abs() <= allowed
        };
        ensure!(network.nodes().all(is_balanced), "{FOREIGN}");

        let mut room = Vec::with_capacity(2 * network.arc_count());
        for ((id, arc), x) in network.arcs().zip(flow.iter()) {
            let floor = match id.index() < given.arc_count() {
                true => &noise.everywhere,
                false => (&noise.at_nodes[arc.from.min(arc.to).index()]).max(&noise.everywhere),
            };
            let is_apart = |bound: &Number, gap: Number| {
                let margin = (tolerance * &bound.abs()).max(floor.clone());
                ensure!(gap >= -&margin, "{FOREIGN}");
                Ok(gap > margin)
            };
            room.push(arc.capacity.map_or(Ok(true), |most| is_apart(&most, &most - &x))?);
            room.push(is_apart(&arc.lower, &x - &arc.lower)?);
        }
        Ok(Room(room))
    }

    /// Gives an arc that has flow the capacity that it just fills.
    pub fn cap_if_used(&mut self, arc: usize) {
        self.0[Dart::new(arc, false).index()] &= !self.can_fall(arc);
    }

    pub fn has(&self, dart: Dart) -> bool {
        self.0[dart.index()]
    }

    pub fn can_rise(&self, arc: usize) -> bool {
        self.has(Dart::new(arc, false))
    }

    pub fn can_fall(&self, arc: usize) -> bool {
        self.has(Dart::new(arc, true))
    }

    /// Whether it is at neither bound.
    pub fn is_free(&self, arc: usize) -> bool {
        self.can_rise(arc) && self.can_fall(arc)
    }

    /// Those that have room.
    pub fn darts(&self) -> impl Iterator<Item = Dart> + Clone + '_ {
        (0..self.0.len() as u32).map(Dart).filter(|&dart| self.has(dart))
    }
}

/// What rounding may have done to a flow.
struct Noise {
    /// To the sum of the flows at each node.
    at_nodes: Vec<Number>,
    /// To any arc, as dust.
    everywhere: Number,
}

impl Noise {
    fn of(network: &Network, flow: &Values<ArcId>, given: &Network, tolerance: &Number) -> Noise {
        let mut at_nodes = vec![Number::ZERO; network.node_count()];
        if *tolerance == 0 {
            return Noise { at_nodes, everywhere: Number::ZERO };
        }
        for arc in flow.used().map(ArcId::index) {
            let sent = tolerance * &flow.column.at(arc).abs();
            let [from, to] = network.ends[arc].map(|node| node as usize);
            at_nodes[to] = &at_nodes[to] + &(&sent * network.gain(arc));
            at_nodes[from] = &at_nodes[from] + &sent;
        }
        let share = Number::from_binary(DUST).unwrap_or_default();
        let of_greatest = tolerance * &flow.column.greatest_magnitude();
        Noise { at_nodes, everywhere: of_greatest.min(share * given.least_amount()) }
    }
}
