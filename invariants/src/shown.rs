//! Shows a [`Problem`] and its [`Values`] to the kernel, in exact numbers.

use crate::kernel::{self, Graph, List};
use crate::{Arc, Exact, Problem, Values};

pub struct Shown<'a, T>(pub &'a T);

impl<P: Problem> Graph<Exact> for Shown<'_, P> {
    fn node_count(&self) -> usize {
        self.0.node_count()
    }

    fn arc_count(&self) -> usize {
        self.0.arc_count()
    }

    fn supply(&self, node: usize) -> Exact {
        self.0.supply(node)
    }

    fn is_free(&self, node: usize) -> bool {
        self.0.is_free(node)
    }

    #[inline(always)]
    fn arc(&self, index: usize) -> kernel::Arc<Exact> {
        for_kernel(self.0.arc(index))
    }

    #[inline(always)]
    fn is_abandoned(&self) -> bool {
        self.0.is_abandoned()
    }
}

impl<V: Values> List<Exact> for Shown<'_, V> {
    fn count(&self) -> usize {
        self.0.count()
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Exact {
        self.0.at(index)
    }
}

#[inline(always)]
pub fn for_kernel(Arc { from, to, lower, capacity, cost, gain }: Arc) -> kernel::Arc<Exact> {
    let is_limited = capacity.is_some();
    kernel::Arc {
        from,
        to,
        lower,
        capacity: capacity.unwrap_or(Exact::ZERO),
        is_limited,
        cost,
        gain,
    }
}

#[inline(always)]
pub fn from_kernel(arc: kernel::Arc<Exact>) -> Arc {
    let kernel::Arc { from, to, lower, capacity, is_limited, cost, gain } = arc;
    Arc { from, to, lower, capacity: is_limited.then_some(capacity), cost, gain }
}

/// Numbers on the nodes, each of which is looked at for many arcs.
pub fn on_nodes(values: &impl Values) -> Vec<Exact> {
    (0..values.count()).map(|node| values.at(node).with_rough()).collect()
}
