//! Checks of the generalized network simplex, whose bases are pseudoforests.

use crate::audit::scored::Scored;
use crate::basis::{self, Basis, State};
use crate::certificate::{feasible, reduced_cost};
use crate::pivot::{self, Pivot};
use crate::violation::require;
use crate::{Arc, Exact, Network, Place, Violation};

const ZERO: Exact = Exact::ZERO;

/// A valid basis, with what follows from it.
pub struct Checked {
    basis: Basis,
    arcs: Vec<Arc>,
    cost: Exact,
    /// Each node that is not first in its component, with the arc by which it was reached.
    reached: Vec<(usize, usize)>,
    /// Per node: the first of its component.
    first: Vec<usize>,
    /// Per first node but the root: the arc that closes the component's cycle.
    closing: Vec<Option<usize>>,
    /// Per node: what one unit there becomes if it is sent to the first.
    worth: Vec<Exact>,
    potentials: Vec<Exact>,
}

/// Checks a basis of a network whose only free node is the basis's root. L and U sit at their
/// bounds, and the flow is feasible. The root's component is a tree, and each other has exactly one
/// cycle, whose gain is not 1.
pub fn basis(network: &Network, basis: Basis) -> Result<Checked, Violation> {
    let (nodes, root) = (network.supplies.len(), basis.root);
    require!(
        network.free == [root] && root < nodes,
        Shape,
        Place::Node(root),
        "it is not the one free node"
    );
    basis::at_bounds(network, &basis)?;
    let cost = feasible(network, &basis.flow)?;
    let mut around = vec![Vec::new(); nodes];
    for index in (0..basis.states.len()).filter(|&index| basis.states[index] == State::Tree) {
        let arc = &network.arcs[index];
        around[arc.from].push(index);
        around[arc.to].push(index);
    }

    // A node's potential is offset + worth·(that of the first node of its component).
    let arcs = network.arcs.clone();
    let (mut offset, mut worth) = (vec![ZERO; nodes], vec![Exact::ONE; nodes]);
    let (mut first, mut closing, mut reached) = (vec![None; nodes], vec![None; nodes], Vec::new());
    let mut used = vec![false; arcs.len()];
    let mut level = vec![ZERO; nodes];
    for start in [root].into_iter().chain(0..nodes) {
        if first[start].is_some() {
            continue;
        }
        first[start] = Some(start);
        let mut waiting = vec![start];
        while let Some(node) = waiting.pop() {
            for &index in &around[node] {
                let Arc { from, to, cost, gain, .. } = &arcs[index];
                let other = from + to - node;
                if std::mem::replace(&mut used[index], true) {
                    continue;
                } else if first[other].is_some() {
                    let single = start != root && closing[start].replace(index).is_none();
                    require!(
                        single,
                        Pseudoforest,
                        Place::Arc(index),
                        "it closes one cycle too many"
                    );
                    continue;
                } else if other == *from {
                    (offset[other], worth[other]) =
                        (&(gain * &offset[node]) - cost, gain * &worth[node]);
                } else {
                    (offset[other], worth[other]) =
                        (&(&offset[node] + cost) / gain, &worth[node] / gain);
                }
                first[other] = Some(start);
                reached.push((other, index));
                waiting.push(other);
            }
        }
        require!(
            start == root || closing[start].is_some(),
            Pseudoforest,
            Place::Node(start),
            "its component has no cycle"
        );
        if let Some(index) = closing[start] {
            let arc = &arcs[index];
            let surplus = surplus(arc, &worth);
            require!(surplus != ZERO, Pseudoforest, Place::Arc(index), "its cycle has gain 1");
            level[start] = &reduced_cost(arc, &offset) / &surplus;
        }
    }
    let first: Vec<usize> = first.into_iter().flatten().collect();
    let potentials =
        (0..nodes).map(|node| &offset[node] + &(&worth[node] * &level[first[node]])).collect();
    Ok(Checked { basis, arcs, cost, reached, first, closing, worth, potentials })
}

/// What a unit on an arc adds to its ends together.
fn surplus(arc: &Arc, worth: &[Exact]) -> Exact {
    &(&arc.gain * &worth[arc.to]) - &worth[arc.from]
}

impl Scored for Checked {
    fn parts(&self) -> (&Basis, &[Arc], &Vec<Exact>, &Exact) {
        (&self.basis, &self.arcs, &self.potentials, &self.cost)
    }

    fn rates(&self, entering: usize) -> Vec<Exact> {
        let mut rates = vec![ZERO; self.arcs.len()];
        let mut excess = vec![ZERO; self.first.len()];
        let mut carry = |excess: &mut [Exact], index: usize, rate: Exact| {
            let arc = &self.arcs[index];
            excess[arc.from] = &excess[arc.from] - &rate;
            excess[arc.to] = &excess[arc.to] + &(&arc.gain * &rate);
            rates[index] = rate;
        };
        carry(
            &mut excess,
            entering,
            if self.basis.states[entering] == State::Upper { -&Exact::ONE } else { Exact::ONE },
        );
        let mut totals = vec![ZERO; excess.len()];
        for (node, &first) in self.first.iter().enumerate() {
            totals[first] = &totals[first] + &(&self.worth[node] * &excess[node]);
        }
        for (total, closing) in totals.iter().zip(&self.closing) {
            let Some(index) = *closing else { continue };
            carry(&mut excess, index, &-total / &surplus(&self.arcs[index], &self.worth));
        }
        for &(node, index) in self.reached.iter().rev() {
            let arc = &self.arcs[index];
            let rate =
                if arc.from == node { excess[node].clone() } else { &-&excess[node] / &arc.gain };
            carry(&mut excess, index, rate);
        }
        rates
    }
}

/// Checks that a pivot is the exchange that it claims to be, and that the cost does not rise.
pub fn primal(before: &Checked, after: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    pivot::improves(before, after, pivot)
}

/// Checks that no pivot would have lowered the cost more.
pub fn greediest(before: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    pivot::best_total(before, pivot)
}

/// Checks Bland's rule: the first improving arc enters, and the first of those that block leaves.
pub fn bland(before: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    let improving =
        (0..before.arcs.len()).find(|&arc| before.score(arc).is_some_and(|score| score < ZERO));
    require!(
        improving == Some(pivot.entering),
        BestEntering,
        Place::Arc(pivot.entering),
        "the first is {improving:?}"
    );
    let blocking = before.blocking(pivot.entering).map(|(_, arc)| arc);
    require!(
        blocking == Some(pivot.leaving),
        BestLeaving,
        Place::Arc(pivot.leaving),
        "the first is {blocking:?}"
    );
    Ok(())
}

/// Checks that no rival has a lower score than `chosen`. With `units`, each arc's score is divided by
/// its unit, which must be positive.
pub fn least(
    basis: &Checked,
    chosen: usize,
    rivals: impl IntoIterator<Item = usize>,
    units: Option<&[Exact]>,
) -> Result<(), Violation> {
    let fit = units.is_none_or(|units| units.len() == basis.arcs.len());
    require!(fit, Shape, Place::Whole, "there is not one unit for each arc");
    let measured = |arc: usize| {
        let Some(score) = basis.score(arc) else { return Ok(None) };
        let unit = units.map_or(Exact::ONE, |units| units[arc].clone());
        require!(unit > ZERO, Shape, Place::Arc(arc), "its unit is not positive");
        Ok(Some(&score / &unit))
    };
    let best = measured(chosen)?;
    require!(best.is_some(), Score, Place::Arc(chosen), "it may not enter");
    for rival in rivals {
        let score = measured(rival)?;
        require!(
            score.is_none() || score >= best,
            BestEntering,
            Place::Arc(rival),
            "its score {score:?} wins"
        );
    }
    Ok(())
}

/// Checks each hull's answer against a scan of its arcs, and that the hulls hold every arc that may
/// enter, once each. A hull is given as its answer and its arcs.
pub fn hulls(
    basis: &Checked,
    hulls: &[(usize, Vec<usize>)],
    units: Option<&[Exact]>,
) -> Result<(), Violation> {
    let mut held: Vec<usize> = hulls.iter().flat_map(|(_, arcs)| arcs).copied().collect();
    held.sort_unstable();
    let open = (0..basis.arcs.len()).filter(|&arc| basis.score(arc).is_some());
    require!(
        open.eq(held),
        Pair,
        Place::Whole,
        "the hulls do not hold just the arcs that may enter"
    );
    for (answer, arcs) in hulls {
        require!(arcs.contains(answer), Pair, Place::Arc(*answer), "it is not in its hull");
        least(basis, *answer, arcs.iter().copied(), units)?;
    }
    Ok(())
}
