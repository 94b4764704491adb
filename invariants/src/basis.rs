//! Checks of one basis (T, L, U). A [`Checked`] exists only for a basis that has passed them.

use crate::certificate::{arc_of, balanced, feasible, reduced_cost, slack};
use crate::rooted::Rooted;
use crate::violation::require;
use crate::{Arc, Exact, Network, Place, Violation};

/// Which of T, L and U an arc is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// In the spanning tree.
    Tree,
    /// At its lower bound.
    Lower,
    /// At its capacity.
    Upper,
}

/// A snapshot of a basis.
#[derive(Clone, Debug)]
pub struct Basis {
    /// The root of the tree.
    pub root: usize,
    /// Arcs from this index on are artificial: once out of the tree, they never enter again.
    pub first_artificial: usize,
    /// Per arc.
    pub states: Vec<State>,
    /// Per arc.
    pub flow: Vec<Exact>,
}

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
            slack(index, arc, &checked.basis.flow[index], &checked.tree.distance)?;
        }
    }
    Ok(checked)
}

fn structure(network: &Network, basis: Basis) -> Result<Checked, Violation> {
    let (states, arcs) = (basis.states.len(), network.arcs.len());
    require!(states == arcs, Shape, Place::Whole, "{states} states for {arcs} arcs");
    let mut edges = Vec::new();
    for index in (0..arcs).filter(|&index| basis.states[index] == State::Tree) {
        let arc = arc_of(network, index)?;
        edges.push((index, (arc.from, arc.to, arc.cost)));
    }
    let tree = Rooted::new(network.supplies.len(), basis.root, &edges)?;
    let cost = balanced(network, &basis.flow, |index, arc, x| {
        let state = basis.states[index];
        let fits = match state {
            State::Tree => true,
            State::Lower => *x == arc.lower,
            State::Upper => Some(x) == arc.capacity.as_ref(),
        };
        require!(fits, AtBound, Place::Arc(index), "it is {state:?} with flow {x}");
        Ok(())
    })?;
    Ok(Checked { basis, arcs: network.arcs.clone(), tree, cost })
}

impl Checked {
    /// The cost of the basis's flow. For a dual basis it equals the dual objective.
    pub fn cost(&self) -> &Exact {
        &self.cost
    }

    /// The cost per unit of the cycle that an arc closes, in the direction in which the arc has
    /// room; `None` if it may not enter, because it is in T, artificial, or fixed by its bounds.
    pub fn score(&self, index: usize) -> Option<Exact> {
        let arc = self.arcs.get(index)?;
        if index >= self.basis.first_artificial || arc.capacity.as_ref() == Some(&arc.lower) {
            return None;
        }
        let r = reduced_cost(arc, &self.tree.distance);
        match self.basis.states[index] {
            State::Tree => None,
            State::Lower => Some(r),
            State::Upper => Some(-&r),
        }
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
