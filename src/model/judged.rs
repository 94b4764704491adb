//! Shows the model to the independent checks, without a copy.

use clusterflow_invariants as invariants;
use invariants::{Exact, Values as _};

use super::{Column, Network, Number, Values};

/// A network or a list of values, as `clusterflow-invariants` sees it. The wrapper keeps that
/// crate's traits off the public types.
pub struct Judged<'a, T>(pub &'a T);

impl Column {
    #[inline(always)]
    fn exact(&self, index: usize) -> Exact {
        match self {
            Column::Zeros(_) => Exact::ZERO,
            Column::Small(values) => values[index].into(),
            Column::Wide(values) => Number::from(values[index]).to_exact(),
            Column::Any(values) => values[index].to_exact(),
        }
    }
}

impl invariants::Problem for Judged<'_, Network> {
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
pub struct Watched<'a>(pub Judged<'a, Network>, pub &'a dyn Fn() -> bool);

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

impl<Id> invariants::Values for Judged<'_, Values<Id>> {
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn at(&self, index: usize) -> Exact {
        self.0.column.exact(index)
    }
}

/// A network with no gains whose numbers are all machine integers. The checks are the same for it,
/// but the compiler can leave out all that they do for other numbers.
pub struct SmallNetwork<'a> {
    network: &'a Network,
    /// The lower bounds, capacities and costs.
    columns: [Small<'a>; 3],
}

/// Machine integers, with their count. If they are all zero, none is listed.
pub struct Small<'a>(&'a [i64], usize);

impl Column {
    /// `None` unless the numbers are kept as machine integers.
    pub(crate) fn small(&self) -> Option<Small<'_>> {
        match self {
            Column::Zeros(count) => Some(Small(&[], *count)),
            Column::Small(values) => Some(Small(values, values.len())),
            Column::Wide(_) | Column::Any(_) => None,
        }
    }
}

impl<'a> SmallNetwork<'a> {
    pub fn new(network: &'a Network) -> Option<SmallNetwork<'a>> {
        let columns = [network.lower.small()?, network.capacity.small()?, network.cost.small()?];
        (!network.has_gains()).then_some(SmallNetwork { network, columns })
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

impl invariants::Problem for SmallNetwork<'_> {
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
        let [lower, capacity, cost] = &self.columns;
        let capacity = (!self.network.unlimited[arc]).then(|| capacity.at(arc));
        invariants::Arc::new(from, to, lower.at(arc), capacity, cost.at(arc))
    }

    fn is_free(&self, _: usize) -> bool {
        false
    }
}
