//! Shows the model to the independent checks, without a copy.

use clusterflow_invariants as invariants;
use invariants::{Exact, Values as _, quick};

use super::{Column, Network, Number, Values};

/// A network or a list of values, as `clusterflow-invariants` sees it. The wrapper keeps that
/// crate's traits off the public types.
pub struct Shown<'a, T>(pub &'a T);

impl Column {
    #[inline(always)]
    fn exact(&self, index: usize) -> Exact {
        match self {
            Column::Zeros(_) => Exact::ZERO,
            Column::Small(values) => values[index].into(),
            Column::Wide(values) => Number::from(values[index]).to_exact(),
            Column::Floats(values) => Exact::binary(values[index]).expect("it is finite"),
            Column::Any(values) => values[index].to_exact(),
        }
    }
}

impl invariants::Problem for Shown<'_, Network> {
    fn node_count(&self) -> usize {
        self.0.node_count()
    }

    fn arc_count(&self) -> usize {
        self.0.arc_count()
    }

    fn supply(&self, node: usize) -> Exact {
        self.0.supply.exact(node)
    }

    #[inline(always)]
    fn arc(&self, arc: usize) -> invariants::Arc {
        let Network { ends, lower, capacity, unlimited, cost, .. } = self.0;
        let [from, to] = ends[arc].map(|node| node as usize);
        let capacity = (!unlimited[arc]).then(|| capacity.exact(arc));
        invariants::Arc::new(from, to, lower.exact(arc), capacity, cost.exact(arc))
            .with_gain(self.0.gain(arc).to_exact())
    }

    #[inline]
    fn is_free(&self, node: usize) -> bool {
        self.0.is_free(super::NodeId::new(node))
    }
}

/// A network whose check is given up once the function says so.
pub struct Watched<'a>(pub Shown<'a, Network>, pub &'a dyn Fn() -> bool);

impl invariants::Problem for Watched<'_> {
    fn node_count(&self) -> usize {
        self.0.node_count()
    }

    fn arc_count(&self) -> usize {
        self.0.arc_count()
    }

    fn supply(&self, node: usize) -> Exact {
        self.0.supply(node)
    }

    #[inline(always)]
    fn arc(&self, arc: usize) -> invariants::Arc {
        self.0.arc(arc)
    }

    fn is_free(&self, node: usize) -> bool {
        self.0.is_free(node)
    }

    fn is_abandoned(&self) -> bool {
        self.1()
    }
}

impl<Id> invariants::Values for Shown<'_, Values<Id>> {
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Exact {
        self.0.column.exact(index)
    }
}

impl invariants::Values for Shown<'_, Column> {
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Exact {
        self.0.exact(index)
    }
}

/// A network with no gains whose bounds are all machine integers. The checks are the same for it,
/// but the compiler can leave out all that they do for other numbers.
pub struct SmallNetwork<'a, C> {
    network: &'a Network,
    lower: Small<'a>,
    capacity: Small<'a>,
    cost: C,
}

/// Machine integers, with their count. If they are all zero, none is listed.
pub struct Small<'a>(&'a [i64], usize);

impl Column {
    /// `None` unless the numbers are kept as machine integers.
    pub(crate) fn small(&self) -> Option<Small<'_>> {
        match self {
            Column::Zeros(count) => Some(Small(&[], *count)),
            Column::Small(values) => Some(Small(values, values.len())),
            Column::Wide(_) | Column::Floats(_) | Column::Any(_) => None,
        }
    }

    /// The [machine integers](Small) that are listed.
    pub(crate) fn listed(&self) -> Option<&[i64]> {
        self.small().map(|small| small.0)
    }
}

impl Network {
    /// `None` if it has gains or free nodes, or a bound or a cost is not kept as a machine integer.
    pub(crate) fn in_machine_integers(&self) -> Option<quick::Arcs<'_>> {
        (!self.has_gains()).then_some(quick::Arcs {
            nodes: self.node_count(),
            ends: &self.ends,
            lower: self.lower.listed()?,
            capacity: self.capacity.listed()?,
            unlimited: &self.unlimited,
            cost: self.cost.listed()?,
        })
    }
}

impl<'a, C> SmallNetwork<'a, C> {
    /// `cost` is the network's own, in whichever form is checked fastest.
    pub fn new(network: &'a Network, cost: C) -> Option<SmallNetwork<'a, C>> {
        let (lower, capacity) = (network.lower.small()?, network.capacity.small()?);
        (!network.has_gains()).then_some(SmallNetwork { network, lower, capacity, cost })
    }
}

impl invariants::Values for Small<'_> {
    fn count(&self) -> usize {
        self.1
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Exact {
        self.0.get(index).map_or(0, |&value| value).into()
    }
}

impl<C: invariants::Values> invariants::Problem for SmallNetwork<'_, C> {
    fn node_count(&self) -> usize {
        self.network.node_count()
    }

    fn arc_count(&self) -> usize {
        self.network.arc_count()
    }

    fn supply(&self, node: usize) -> Exact {
        self.network.supply.exact(node)
    }

    #[inline(always)]
    fn arc(&self, arc: usize) -> invariants::Arc {
        let [from, to] = self.network.ends[arc].map(|node| node as usize);
        let SmallNetwork { lower, capacity, cost, .. } = self;
        let capacity = (!self.network.unlimited[arc]).then(|| capacity.at(arc));
        invariants::Arc::new(from, to, lower.at(arc), capacity, cost.at(arc))
    }

    fn is_free(&self, _: usize) -> bool {
        false
    }
}
