//! Checks of one basis (T, L, U). A [`Checked`] exists only for a basis that has passed them.

use crate::audit::rooted::Rooted;
use crate::audit::scored::Scored;
pub use crate::audit::snapshot::{Basis, State};
use crate::certificate::{balanced, count, feasible};
use crate::kernel::slack;
use crate::shown::for_kernel;
use crate::violation::require;
use crate::{Arc, Exact, Network, Place, Violation};

/// A valid basis, with what follows from it.
pub struct Checked {
    pub(crate) basis: Basis,
    pub(crate) arcs: Vec<Arc>,
    pub(crate) tree: Rooted,
    pub(crate) cost: Exact,
}

/// Checks a basis of the primal method: T spans, L and U sit at their bounds, the flow is
/// feasible, and the tree is strongly feasible.
pub fn primal(network: &Network, basis: Basis) -> Result<Checked, Violation> {
    let checked = structure(network, basis)?;
    feasible(network, &checked.basis.flow)?;
    for (node, parent) in checked.tree.parent.iter().enumerate() {
        let Some((_, index)) = *parent else { continue };
        let (arc, x) = (&checked.arcs[index], &checked.basis.flow[index]);
        let blocked = if arc.from == node { arc.capacity.as_ref() } else { Some(&arc.lower) };
        require!(
            Some(x) != blocked,
            StronglyFeasible,
            Place::Arc(index),
            "no room toward the root"
        );
    }
    Ok(checked)
}

/// Checks a basis of the dual method: T spans, L and U sit at their bounds, flow is conserved,
/// and each arc that may enter is at the bound that its reduced cost asks for.
pub fn dual(network: &Network, basis: Basis) -> Result<Checked, Violation> {
    let checked = structure(network, basis)?;
    for (index, arc) in checked.arcs.iter().enumerate() {
        if checked.score(index).is_some() {
            slack(
                index,
                &for_kernel(arc.clone()),
                &checked.basis.flow[index],
                &checked.tree.distance,
            )?;
        }
    }
    Ok(checked)
}

fn structure(network: &Network, basis: Basis) -> Result<Checked, Violation> {
    let cost = at_bounds(network, &basis)?;
    spanning(network, basis, cost)
}

/// Checks only that T spans.
pub(crate) fn spanning(network: &Network, basis: Basis, cost: Exact) -> Result<Checked, Violation> {
    let in_tree =
        network.arcs.iter().enumerate().filter(|&(index, _)| basis.states[index] == State::Tree);
    let edges: Vec<_> =
        in_tree.map(|(index, arc)| (index, (arc.from, arc.to, arc.cost.clone()))).collect();
    let tree = Rooted::new(network.supplies.len(), basis.root, &edges)?;
    Ok(Checked { basis, arcs: network.arcs.clone(), tree, cost })
}

/// Checks that L and U sit at their bounds, and that flow is conserved. Returns the cost.
pub(crate) fn at_bounds(network: &Network, basis: &Basis) -> Result<Exact, Violation> {
    let (states, arcs) = (basis.states.len(), network.arcs.len());
    require!(states == arcs, Shape, Place::Whole, "{states} states for {arcs} arcs");
    count(&basis.flow, arcs, "flows")?;
    for (index, (arc, x)) in network.arcs.iter().zip(&basis.flow).enumerate() {
        let state = basis.states[index];
        let fits = match state {
            State::Tree => true,
            State::Lower => *x == arc.lower,
            State::Upper => Some(x) == arc.capacity.as_ref(),
        };
        require!(fits, AtBound, Place::Arc(index), "it is {state:?} with flow {x}");
    }
    balanced(network, &basis.flow)
}

impl Scored for Checked {
    fn parts(&self) -> (&Basis, &[Arc], &Vec<Exact>, &Exact) {
        (&self.basis, &self.arcs, &self.tree.distance, &self.cost)
    }

    fn rates(&self, entering: usize) -> Vec<Exact> {
        let mut rates = vec![Exact::ZERO; self.arcs.len()];
        let (from, to) = self.direction(entering);
        rates[entering] =
            if self.basis.states[entering] == State::Upper { -&Exact::ONE } else { Exact::ONE };
        // One unit goes up from the head, and minus one from the tail. Above the apex they cancel.
        for (mut node, sent) in [(to, Exact::ONE), (from, -&Exact::ONE)] {
            while let Some((parent, index)) = self.tree.parent[node] {
                rates[index] = if self.arcs[index].from == node {
                    &rates[index] + &sent
                } else {
                    &rates[index] - &sent
                };
                node = parent;
            }
        }
        rates
    }
}

impl Checked {
    /// The cost of the basis's flow. For a dual basis it equals the dual objective.
    pub fn cost(&self) -> &Exact {
        &self.cost
    }

    /// The cost per unit of the cycle that an arc closes, in the direction in which the arc has
    /// room; `None` if it may not enter, because it is in T, artificial, or fixed by its bounds.
    pub fn score(&self, index: usize) -> Option<Exact> {
        Scored::score(self, index)
    }

    /// Per node: whether the arc is on its tree path to the root.
    pub(crate) fn below(&self, index: usize) -> Vec<bool> {
        let mut below = vec![false; self.tree.parent.len()];
        for &node in &self.tree.order {
            below[node] = self.tree.parent[node].is_some_and(|(up, arc)| arc == index || below[up]);
        }
        below
    }

    /// An arc's ends, in the direction in which it would enter.
    pub(crate) fn direction(&self, index: usize) -> (usize, usize) {
        let Arc { from, to, .. } = self.arcs[index];
        if self.basis.states[index] == State::Upper { (to, from) } else { (from, to) }
    }
}
