//! The minimum cost flow problem.

use super::limits::{MAX_ARCS, MAX_NODES};
use super::{ArcId, Column, Error, NodeId, Number, Values, memory};

/// What an arc takes in the lists of a network of machine integers.
pub const BYTES_PER_ARC: usize = 33;

/// An arc. A new one is free and unlimited, with lower bound 0 and gain 1.
///
/// ```
/// # use clusterflow::{Arc, NodeId};
/// # let (a, b) = (NodeId::new(0), NodeId::new(1));
/// let arc = Arc::new(a, b).cost(-3).lower(1).capacity(10);
/// assert_eq!(arc.cost, -3);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arc {
    /// The node that the flow leaves.
    pub from: NodeId,
    /// The node that the flow reaches.
    pub to: NodeId,
    /// The least flow, which may be negative.
    pub lower: Number,
    /// The greatest flow; `None` is unlimited.
    pub capacity: Option<Number>,
    /// The cost of one unit of flow, which may be negative.
    pub cost: Number,
    /// What arrives for each unit that leaves. It is positive. The bounds and the cost apply to the
    /// flow that leaves.
    pub gain: Number,
}

impl Arc {
    /// A free, unlimited arc.
    pub fn new(from: NodeId, to: NodeId) -> Arc {
        Arc { from, to, lower: Number::ZERO, capacity: None, cost: Number::ZERO, gain: Number::ONE }
    }

    /// Sets the cost of one unit of flow.
    pub fn cost(self, cost: impl Into<Number>) -> Arc {
        Arc { cost: cost.into(), ..self }
    }

    /// Sets what arrives for each unit that leaves.
    pub fn gain(self, gain: impl Into<Number>) -> Arc {
        Arc { gain: gain.into(), ..self }
    }

    /// Sets the least flow.
    pub fn lower(self, lower: impl Into<Number>) -> Arc {
        Arc { lower: lower.into(), ..self }
    }

    /// Sets the greatest flow.
    pub fn capacity(self, capacity: impl Into<Number>) -> Arc {
        Arc { capacity: Some(capacity.into()), ..self }
    }
}

/// A minimum cost flow problem: find the cheapest flow within the bounds of each arc such that at
/// each node, outflow minus inflow equals the supply.
///
/// Self-loops, parallel arcs, zero capacities and disconnected parts are all ordinary.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Network {
    pub(crate) supply: Column,
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) lower: Column,
    /// Zero where the arc is unlimited.
    pub(crate) capacity: Column,
    pub(crate) unlimited: Vec<bool>,
    pub(crate) cost: Column,
    /// Up to the last arc whose gain is not 1.
    gains: Vec<Number>,
    /// Per node, up to the last that has no balance: whether it is one.
    free: Vec<bool>,
}

impl Network {
    /// A network with no nodes.
    pub fn new() -> Network {
        Network::default()
    }

    /// Adds a node. A negative `supply` is a demand.
    pub fn add_node(&mut self, supply: impl Into<Number>) -> NodeId {
        self.supply.push(supply.into());
        NodeId::new(self.node_count() - 1)
    }

    /// Adds a node with no balance, where any amount may appear or vanish. Its supply reads as 0.
    pub fn add_free_node(&mut self) -> NodeId {
        self.free.resize(self.node_count(), false);
        self.free.push(true);
        self.add_node(0)
    }

    /// Adds an arc.
    ///
    /// # Errors
    /// If an end is not a node of this network, the capacity is below the lower bound, the gain is
    /// not positive, or the network is beyond the [limits](crate::limits).
    pub fn add_arc(&mut self, arc: Arc) -> Result<ArcId, Error> {
        self.has_room_for_arc()?;
        let id = ArcId::new(self.arc_count());
        let ends = self.validate(id, &arc)?;
        self.push_arc(ends, arc.lower, arc.capacity, arc.cost);
        self.set_gain(id.index(), arc.gain);
        Ok(id)
    }

    /// Changes a node's supply.
    ///
    /// # Errors
    /// If there is no such node, or it has no balance.
    pub fn set_supply(&mut self, node: NodeId, supply: impl Into<Number>) -> Result<(), Error> {
        self.validate_supply(node)?;
        self.supply.set(node.index(), supply.into());
        Ok(())
    }

    /// Replaces an arc.
    ///
    /// # Errors
    /// If there is no such arc, and as for [`add_arc`](Self::add_arc).
    pub fn set_arc(&mut self, id: ArcId, arc: Arc) -> Result<(), Error> {
        ensure!(id.index() < self.arc_count(), "the network has no {id:?}");
        self.ends[id.index()] = self.validate(id, &arc)?;
        self.lower.set(id.index(), arc.lower);
        self.unlimited[id.index()] = arc.capacity.is_none();
        self.capacity.set(id.index(), arc.capacity.unwrap_or_default());
        self.cost.set(id.index(), arc.cost);
        self.set_gain(id.index(), arc.gain);
        Ok(())
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.supply.len()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.ends.len()
    }

    /// A node's supply; `None` if there is no such node.
    pub fn supply(&self, node: NodeId) -> Option<Number> {
        (node.index() < self.node_count()).then(|| self.supply.at(node.index()))
    }

    /// Whether a node has no balance.
    #[inline]
    pub fn is_free(&self, node: NodeId) -> bool {
        self.free.get(node.index()) == Some(&true)
    }

    /// Whether this is a generalized flow problem: some gain is not 1, or some node has no balance.
    pub fn has_gains(&self) -> bool {
        !self.gains.is_empty() || !self.free.is_empty()
    }

    /// An arc; `None` if there is no such arc.
    pub fn arc(&self, arc: ArcId) -> Option<Arc> {
        (arc.index() < self.arc_count()).then(|| self.arc_at(arc.index()))
    }

    /// The node that an arc leaves, and the one that it reaches; `None` if there is no such arc.
    #[inline]
    pub fn ends(&self, arc: ArcId) -> Option<[NodeId; 2]> {
        Some(self.ends.get(arc.index())?.map(|node| NodeId::new(node as usize)))
    }

    /// The nodes with their supplies, in the order in which they were added.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (NodeId, Number)> + '_ {
        self.supply.iter().enumerate().map(|(index, supply)| (NodeId::new(index), supply))
    }

    /// The arcs, in the order in which they were added.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = (ArcId, Arc)> + '_ {
        (0..self.arc_count()).map(|index| (ArcId::new(index), self.arc_at(index)))
    }

    #[inline]
    pub(crate) fn arc_at(&self, index: usize) -> Arc {
        let [from, to] = self.ends[index].map(|node| NodeId::new(node as usize));
        let capacity = (!self.unlimited[index]).then(|| self.capacity.at(index));
        Arc {
            from,
            to,
            lower: self.lower.at(index),
            capacity,
            cost: self.cost.at(index),
            gain: self.gain(index).clone(),
        }
    }

    #[inline]
    pub(crate) fn gain(&self, arc: usize) -> &Number {
        static ONE: Number = Number::ONE;
        self.gains.get(arc).unwrap_or(&ONE)
    }

    /// About what its numbers take on the heap, beyond the lists themselves.
    pub(crate) fn heap_bytes(&self) -> usize {
        let columns = [&self.supply, &self.lower, &self.capacity, &self.cost];
        columns
            .map(Column::heap_bytes)
            .into_iter()
            .chain(self.gains.iter().map(Number::heap_bytes))
            .sum()
    }

    pub(crate) fn has_unlimited(&self) -> bool {
        self.unlimited.iter().fold(false, |any, &is_unlimited| any | is_unlimited)
    }

    /// Checks that there is memory for a changed copy, with a node more and an arc more for each node.
    pub(crate) fn ensure_room_for_copy(&self) -> Result<(), Error> {
        let (nodes, arcs) = (self.node_count(), self.arc_count());
        let bytes = 2 * BYTES_PER_ARC * (nodes + arcs) + 32 * nodes + self.heap_bytes();
        memory::ensure(bytes as u64, || format!("a copy of {nodes} nodes and {arcs} arcs"))
    }

    /// A copy to be changed, if there is [room](Self::ensure_room_for_copy) for one.
    pub(crate) fn try_clone(&self) -> Result<Network, Error> {
        self.ensure_room_for_copy().map(|()| self.clone())
    }

    /// A copy with no supplies and every arc closed, on which to look for a circulation.
    pub(crate) fn closed_copy(&self) -> Result<Network, Error> {
        let mut copy = Network { supply: Column::Zeros(self.node_count()), ..self.try_clone()? };
        copy.set_open(vec![false; self.arc_count()]);
        Ok(copy)
    }

    /// With gains it has no balance, and otherwise it makes the supplies sum to zero.
    pub(crate) fn add_hub(&mut self) -> NodeId {
        if self.has_gains() { self.add_free_node() } else { self.add_node(-self.supply.sum()) }
    }

    /// Per node: what a flow takes out of it, and what it brings in.
    pub(crate) fn leaving_and_arriving(&self, flow: &Values<ArcId>) -> [Vec<Number>; 2] {
        let [mut leaving, mut arriving] = [(); 2].map(|()| vec![Number::ZERO; self.node_count()]);
        for ((_, arc), x) in self.arcs().zip(flow.iter()).filter(|(_, x)| *x != 0) {
            leaving[arc.from.index()] = &leaving[arc.from.index()] + &x;
            arriving[arc.to.index()] = &arriving[arc.to.index()] + &(x * arc.gain);
        }
        [leaving, arriving]
    }

    /// Adds nodes, unless they are beyond the limits or the memory. A list that says so itself is not read.
    pub(crate) fn add_nodes(
        &mut self,
        supplies: impl Iterator<Item = Number>,
    ) -> Result<(), Error> {
        let expected = self.node_count().saturating_add(supplies.size_hint().0);
        ensure!(expected <= MAX_NODES, "a network holds at most {MAX_NODES} nodes");
        memory::ensure((2 * size_of::<Number>() * expected) as u64, || {
            format!("a network of {expected} nodes")
        })?;
        supplies.take(MAX_NODES + 1).for_each(|supply| self.supply.push(supply));
        self.within_limits()
    }

    /// Follows a network to which arcs are being added, whose numbers are like those of the last.
    #[inline]
    pub(crate) fn ensure_room_to_grow(&self, growth: &mut memory::Growth) -> Result<(), Error> {
        let arcs = self.arc_count();
        if arcs % 4096 != 1 {
            return Ok(());
        }
        let Arc { lower, capacity, cost, gain, .. } = self.arc_at(arcs - 1);
        let numbers = [lower, capacity.unwrap_or_default(), cost, gain];
        let wide = numbers.iter().filter(|number| number.to_i64().is_none());
        let more: usize =
            wide.map(|number| size_of::<Number>() + number.heap_bytes().min(256)).sum();
        growth.to((BYTES_PER_ARC + more) * arcs, || format!("a network of over {arcs} arcs"))
    }

    /// Σ cost·flow over its arcs.
    pub(crate) fn cost_of(&self, flow: &Values<ArcId>) -> Number {
        flow.iter().zip(self.cost.iter()).map(|(flow, cost)| flow * cost).sum()
    }

    /// The least magnitude of a supply or a bound that is not 0; 0 if there is none.
    pub(crate) fn least_amount(&self) -> Number {
        let amounts =
            [&self.supply, &self.lower, &self.capacity].into_iter().flat_map(Column::iter);
        amounts.filter(|amount| *amount != 0).map(|amount| amount.abs()).min().unwrap_or_default()
    }

    /// Per node: what the lower bounds bring in. Where that is negative, so may the flow through the node be.
    pub(crate) fn least_inflows(&self) -> Vec<Number> {
        let mut least = vec![Number::ZERO; self.node_count()];
        for (_, arc) in self.arcs().filter(|(_, arc)| arc.lower != 0) {
            least[arc.to.index()] = &least[arc.to.index()] + &(arc.lower * arc.gain);
        }
        least
    }

    /// More than any path costs, if there are no gains.
    pub(crate) fn above_any_path(&self) -> Number {
        self.cost.greatest_magnitude() * self.node_count().into() + Number::ONE
    }

    /// By how much Σ y·supply exceeds what the arcs can carry, given that no unlimited arc leads to a
    /// lower y.
    pub(crate) fn shortfall(&self, y: &Values<NodeId>) -> Number {
        let wanted: Number = self.supply.iter().zip(y.iter()).map(|(supply, y)| supply * y).sum();
        let carried = self.ends.iter().enumerate().map(|(arc, ends)| {
            let [from, to] = ends.map(|node| y.column.at(node as usize));
            let weight = from - &to * self.gain(arc);
            let bounds = if weight > 0 { &self.capacity } else { &self.lower };
            weight * bounds.at(arc)
        });
        wanted - carried.sum()
    }

    /// Per node: whether it is among `nodes`.
    pub(crate) fn node_set(&self, nodes: &[NodeId]) -> Vec<bool> {
        let mut set = vec![false; self.node_count()];
        nodes
            .iter()
            .filter(|node| node.index() < self.node_count())
            .for_each(|node| set[node.index()] = true);
        set
    }

    /// Sets a gain that the caller has validated.
    pub(crate) fn set_gain(&mut self, arc: usize, gain: Number) {
        if gain != *self.gain(arc) {
            self.gains.resize(self.gains.len().max(arc + 1), Number::ONE);
            self.gains[arc] = gain;
            self.gains.truncate(
                self.gains.iter().rposition(|gain| *gain != 1).map_or(0, |last| last + 1),
            );
        }
    }

    /// An empty network that can take this many arcs before it has to move them.
    pub(crate) fn with_room_for(arcs: usize) -> Network {
        let [capacity, cost] = [(); 2].map(|()| Column::Small(Vec::with_capacity(arcs)));
        let (ends, unlimited) = (Vec::with_capacity(arcs), Vec::with_capacity(arcs));
        Network { ends, capacity, unlimited, cost, ..Network::new() }
    }

    /// Adds an arc that the caller has validated.
    #[inline]
    pub(crate) fn push_arc(
        &mut self,
        ends: [u32; 2],
        lower: Number,
        capacity: Option<Number>,
        cost: Number,
    ) {
        self.ends.push(ends);
        self.lower.push(lower);
        self.unlimited.push(capacity.is_none());
        self.capacity.push(capacity.unwrap_or_default());
        self.cost.push(cost);
    }

    /// The same for an arc whose lower bound, capacity and cost are machine integers.
    #[inline(always)]
    pub(crate) fn push_small_arc(
        &mut self,
        ends: [u32; 2],
        lower: i64,
        capacity: Option<i64>,
        cost: i64,
    ) {
        self.ends.push(ends);
        self.lower.push_small(lower);
        self.unlimited.push(capacity.is_none());
        self.capacity.push_small(capacity.unwrap_or(0));
        self.cost.push_small(cost);
    }

    /// Leaves each arc unlimited from 0 up, or else closed.
    pub(crate) fn set_open(&mut self, is_open: Vec<bool>) {
        self.lower = Column::Zeros(self.arc_count());
        self.capacity = Column::Zeros(self.arc_count());
        self.unlimited = is_open;
    }

    pub(crate) fn has_room_for_arc(&self) -> Result<(), Error> {
        ensure!(self.arc_count() != MAX_ARCS, "a network holds at most {MAX_ARCS} arcs");
        Ok(())
    }

    pub(crate) fn within_limits(&self) -> Result<(), Error> {
        ensure!(self.node_count() <= MAX_NODES, "a network holds at most {MAX_NODES} nodes");
        Ok(())
    }

    pub(crate) fn validate_supply(&self, node: NodeId) -> Result<(), Error> {
        ensure!(node.index() < self.node_count(), "the network has no {node:?}");
        ensure!(!self.is_free(node), "{node:?} has no balance, and so no supply");
        Ok(())
    }

    pub(crate) fn validate(&self, id: ArcId, arc: &Arc) -> Result<[u32; 2], Error> {
        self.within_limits()?;
        let last = arc.from.max(arc.to);
        ensure!(last.index() < self.node_count(), "{id:?}: the network has no {last:?}");
        if let Some(capacity) = arc.capacity.as_ref().filter(|&capacity| *capacity < arc.lower) {
            let (capacity, lower) = (capacity.brief(), arc.lower.brief());
            bail!("{id:?}: capacity {capacity} is below the lower bound {lower}");
        }
        if arc.gain <= 0 {
            bail!("{id:?}: gain {} is not positive", arc.gain.brief());
        }
        Ok([arc.from.index() as u32, arc.to.index() as u32])
    }
}
