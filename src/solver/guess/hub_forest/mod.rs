//! The guess for a network that is a forest but for one node, its *hub*. Isotonic regression, a store through a year and a
//! pipeline have that shape. Their cycles are long, so each pivot would take time in proportion to the network.
//!
//! It is dynamic programming. The least cost of a subtree is a convex function of its *export*: what it sends to its parent.
//! That is kept as a list of `slopes`, in which each piece is some of the capacity of one arc at the hub. A piece that no export
//! can do without is *taken*, and one that none can reach is dropped. A top exports nothing, so that settles every piece.

mod shape;
mod slopes;
mod tree;

use dashu_int::IBig;

use super::forest::Forest;
use crate::cluster::Dart;
use crate::model::{Error, Int, State, memory};
use crate::solver::basis::Instance;
use crate::solver::block::convert;
use crate::solver::control::Monitor;
use shape::Shape;
use slopes::{EMPTY, List, Slope, Slopes};

/// A little above the peak, for each node and each arc, in machine integers.
const BYTES_EACH: usize = 256;

/// `None` if the network has another shape, or has no optimum.
pub fn hub_forest<N: Int>(
    instance: &Instance<N>,
    monitor: &mut Monitor,
) -> Result<Option<Forest>, Error> {
    let has_room = || memory::ensure((BYTES_EACH * instance.arcs()) as u64, String::new).is_ok();
    let Some(shape) = Shape::of(instance).filter(|_| has_room()) else { return Ok(None) };
    let bits = instance.most_flow.bits() + instance.arcs().ilog2() + 3;
    let states = match bits < i128::BITS {
        true => Programme::<N, i128>::new(instance, &shape).states(monitor)?,
        false => Programme::<N, IBig>::new(instance, &shape).states(monitor)?,
    };
    Ok(states.map(|states| tree::optimal_tree(instance, &shape, states)))
}

/// Amounts are `A`s, which hold the sum of all capacities.
struct Programme<'a, N, A> {
    instance: &'a Instance<N>,
    shape: &'a Shape,
    slopes: Slopes<N, A>,
    /// Per arc: how far its dart in the shape is from its least amount.
    taken: Vec<A>,
}

impl<'a, N: Int, A: Int> Programme<'a, N, A> {
    fn new(instance: &'a Instance<N>, shape: &'a Shape) -> Self {
        Programme { instance, shape, slopes: Slopes::new(), taken: vec![A::ZERO; instance.real] }
    }

    /// Where each arc is in an optimal flow. Those between their bounds are in the tree.
    fn states(mut self, monitor: &mut Monitor) -> Result<Option<Vec<State>>, Error> {
        let supplies = || self.instance.supply.iter().map(convert).collect::<Vec<A>>();
        let (mut least_exports, mut exports) = (supplies(), supplies());
        let mut lists = vec![EMPTY; exports.len()];
        for (count, (node, parent)) in self.shape.ascending().enumerate() {
            monitor.watch.poll_at(count)?;
            let Some((least, list)) = self.export(node, least_exports[node].clone(), lists[node])
            else {
                return Ok(None);
            };
            least_exports[parent] = least_exports[parent].plus(&least);
            lists[parent] = self.slopes.merged(lists[parent], list);
        }
        for (node, parent) in self.shape.ascending() {
            let export = self.carry(node, exports[node].clone());
            exports[parent] = exports[parent].plus(&export);
        }
        monitor.work.guess_steps += self.slopes.steps;

        let mut states = vec![State::Lower; self.instance.real];
        for &dart in self.shape.darts() {
            let (arc, flow) = (dart.edge(), self.amount(dart).negated_if(dart.is_backward()));
            if flow != A::ZERO {
                states[arc] = if flow < self.capacity(dart) { State::Tree } else { State::Upper };
            }
        }
        for &arc in self.shape.loops.iter().filter(|&&arc| self.instance.cost[arc] < N::ZERO) {
            states[arc] = State::Upper;
        }
        let is_endless = |arc: usize| states[arc] == State::Upper && self.is_unlimited(arc);
        Ok((!(0..states.len()).any(is_endless)).then_some(states))
    }

    /// From the least export and the slopes of a node's supply and children, to those of its subtree with the arcs to its parent.
    fn export(&mut self, node: usize, mut least: A, mut list: List) -> Option<(A, List)> {
        for &dart in self.shape.darts_from_hub(node) {
            least = least.plus(&self.least(dart));
            let piece = self.slopes.piece(dart.edge(), self.slope(dart), self.capacity(dart));
            list = self.slopes.merged(list, piece);
        }
        let ways = self.shape.darts_to_parent(node);
        let mut reach = self.least_over(ways);
        if least < reach {
            let forced;
            [forced, list] = self.slopes.split(list, &reach.minus(&least));
            least = least.plus(&self.slopes.length(forced));
            self.slopes.add_lengths(forced, &mut self.taken);
            (least == reach).then_some(())?;
        }
        let mut priced = EMPTY;
        for &dart in ways {
            reach = reach.plus(&self.capacity(dart));
            let part;
            let room = reach.minus(&least).minus(&self.slopes.length(priced));
            [part, list] = self.slopes.split(list, &room);
            self.slopes.raise(part, &self.slope(dart));
            priced = self.slopes.joined(priced, part);
        }
        (least <= reach).then_some((least, priced))
    }

    /// Sends to the parent what a node has from its supply, its children and the hub, the cheapest way first. Returns how much.
    fn carry(&mut self, node: usize, own: A) -> A {
        let from_hub = self.shape.darts_from_hub(node).iter();
        let export = from_hub.fold(own, |sum, &dart| sum.plus(&self.amount(dart)));
        let ways = self.shape.darts_to_parent(node);
        let mut rest = export.minus(&self.least_over(ways));
        for &dart in ways {
            self.taken[dart.edge()] = self.capacity(dart).min(rest.clone());
            rest = rest.minus(&self.taken[dart.edge()]);
        }
        export
    }

    fn is_unlimited(&self, arc: usize) -> bool {
        self.instance.is_unlimited(&self.instance.capacity[arc])
    }

    fn capacity(&self, dart: Dart) -> A {
        convert(&self.instance.capacity[dart.edge()])
    }

    /// What goes in a dart's direction, at the least.
    fn least(&self, dart: Dart) -> A {
        if dart.is_backward() { self.capacity(dart).negated() } else { A::ZERO }
    }

    fn least_over(&self, darts: &[Dart]) -> A {
        darts.iter().fold(A::ZERO, |sum, &dart| sum.plus(&self.least(dart)))
    }

    fn amount(&self, dart: Dart) -> A {
        self.least(dart).plus(&self.taken[dart.edge()])
    }

    fn slope(&self, dart: Dart) -> Slope<N> {
        Slope::of(self.instance, dart)
    }
}
