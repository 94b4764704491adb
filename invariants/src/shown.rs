//! Shows a [`Problem`] and its [`Values`] to the kernel, in exact numbers.

use crate::exact::ROUGHNESS;
use crate::kernel::{self, Graph, List, Number};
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

impl Number for Exact {
    #[inline(always)]
    fn zero() -> Exact {
        Exact::ZERO
    }

    #[inline(always)]
    fn one() -> Exact {
        Exact::ONE
    }

    #[inline(always)]
    fn negated(a: &Exact) -> Option<Exact> {
        Some(-a)
    }

    #[inline(always)]
    fn plus(a: &Exact, b: &Exact) -> Option<Exact> {
        Some(a + b)
    }

    #[inline(always)]
    fn minus(a: &Exact, b: &Exact) -> Option<Exact> {
        Some(a - b)
    }

    #[inline(always)]
    fn times(a: &Exact, b: &Exact) -> Option<Exact> {
        Some(a * b)
    }

    /// Floats tell, where exact numbers are slow. Each term is off by less than twice the roughness, with its share of
    /// the sum's rounding, or by an underflow. NaN and overflow make the comparison false.
    #[inline(always)]
    fn glance(cost: &Exact, tail: &Exact, gain: &Exact, head: &Exact) -> Option<bool> {
        if cost.is_small() & tail.is_small() & gain.is_small() & head.is_small() {
            return None;
        }
        let terms = [cost.roughly(), tail.roughly(), -gain.roughly() * head.roughly()];
        let size = terms.iter().map(|term| term.abs()).sum::<f64>();
        let r = terms.iter().sum::<f64>();
        (r.abs() > 2.0 * ROUGHNESS * size + f64::MIN_POSITIVE).then_some(r > 0.0)
    }

    #[inline(always)]
    fn is_long(a: &Exact) -> bool {
        !a.is_small()
    }
}
