//! A problem and an answer that are kept, and changed a little at a time.
//!
//! # Why it is sound
//!
//! Each change is made here, and notes all that it could spoil. A flow touches its arc and both ends, a potential its node and
//! every arc there, and an edit just what it edits. So whatever is not *touched* is as right as when it was last looked at.
//! The nets and the cost follow each change.

use super::feasible::{admits, slack};
use super::number::{minus, plus, times};
use super::{Arc, Fault, Number, Question};

/// A minimum cost flow problem with no gains, and an answer that may be wrong where it is touched.
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Ledger<N> {
    pub arcs: Vec<Arc<N>>,
    pub flow: Vec<N>,
    pub supplies: Vec<N>,
    /// Per node: whether it has no balance.
    pub free: Vec<bool>,
    pub potentials: Vec<N>,
    /// Per node: outflow minus inflow.
    pub nets: Vec<N>,
    pub cost: N,
    /// Per node: the arcs that leave or reach it.
    pub arcs_at: Vec<Vec<usize>>,
    /// These may list one several times.
    pub touched_arcs: Vec<usize>,
    pub touched_nodes: Vec<usize>,
}

/// It has a node for each flag, and no supply or arc.
pub fn blank<N: Number>(free: Vec<bool>) -> Ledger<N> {
    let nodes = free.len();
    Ledger {
        arcs: Vec::new(),
        flow: Vec::new(),
        supplies: vec![N::zero(); nodes],
        free,
        potentials: vec![N::zero(); nodes],
        nets: vec![N::zero(); nodes],
        cost: N::zero(),
        arcs_at: vec![Vec::new(); nodes],
        touched_arcs: Vec::new(),
        touched_nodes: Vec::new(),
    }
}

/// Adds an arc that is closed, and costs nothing.
#[inline(always)]
pub fn with_new_arc<N: Number>(
    ledger: Ledger<N>,
    from: usize,
    to: usize,
) -> Result<Ledger<N>, Fault<N>> {
    let mut arcs = ledger.arcs;
    let mut flow = ledger.flow;
    let mut arcs_at = ledger.arcs_at;
    if from >= arcs_at.len() || to >= arcs_at.len() {
        return Err(Fault::NoSuchEnd(arcs.len()));
    }
    arcs_at[from].push(arcs.len());
    arcs_at[to].push(arcs.len());
    arcs.push(Arc {
        from,
        to,
        lower: N::zero(),
        capacity: N::zero(),
        is_limited: true,
        cost: N::zero(),
        gain: N::one(),
    });
    flow.push(N::zero());
    Ok(Ledger { arcs, flow, arcs_at, ..ledger })
}

/// Gives an arc the bounds and the cost of `terms`. It keeps its ends and its gain.
#[inline(always)]
pub fn with_terms<N: Number>(
    ledger: Ledger<N>,
    index: usize,
    terms: Arc<N>,
) -> Result<Ledger<N>, Fault<N>> {
    let mut arcs = ledger.arcs;
    let mut touched_arcs = ledger.touched_arcs;
    let old = &arcs[index];
    let rise = minus(&terms.cost, &old.cost)?;
    let cost = plus(&ledger.cost, &times(&rise, &ledger.flow[index])?)?;
    arcs[index] = Arc { from: old.from, to: old.to, gain: old.gain.clone(), ..terms };
    touched_arcs.push(index);
    Ok(Ledger { arcs, cost, touched_arcs, ..ledger })
}

/// Changes a node's supply.
#[inline(always)]
pub fn with_supply<N: Number>(
    ledger: Ledger<N>,
    node: usize,
    supply: N,
) -> Result<Ledger<N>, Fault<N>> {
    let mut supplies = ledger.supplies;
    let mut touched_nodes = ledger.touched_nodes;
    supplies[node] = supply;
    touched_nodes.push(node);
    Ok(Ledger { supplies, touched_nodes, ..ledger })
}

/// Changes an arc's flow.
#[inline(always)]
pub fn with_flow<N: Number>(ledger: Ledger<N>, index: usize, x: N) -> Result<Ledger<N>, Fault<N>> {
    let mut flow = ledger.flow;
    let mut nets = ledger.nets;
    let mut touched_arcs = ledger.touched_arcs;
    let mut touched_nodes = ledger.touched_nodes;
    let arc = &ledger.arcs[index];
    let rise = minus(&x, &flow[index])?;
    let cost = plus(&ledger.cost, &times(&arc.cost, &rise)?)?;
    nets[arc.from] = plus(&nets[arc.from], &rise)?;
    nets[arc.to] = minus(&nets[arc.to], &rise)?;
    flow[index] = x;
    touched_arcs.push(index);
    touched_nodes.push(arc.from);
    touched_nodes.push(arc.to);
    Ok(Ledger { flow, nets, cost, touched_arcs, touched_nodes, ..ledger })
}

/// Changes a node's potential.
#[inline(always)]
pub fn with_potential<N: Number>(
    ledger: Ledger<N>,
    node: usize,
    y: N,
) -> Result<Ledger<N>, Fault<N>> {
    let mut potentials = ledger.potentials;
    let mut touched_arcs = ledger.touched_arcs;
    let mut touched_nodes = ledger.touched_nodes;
    let near = &ledger.arcs_at[node];
    for index in near {
        touched_arcs.push(*index);
    }
    potentials[node] = y;
    touched_nodes.push(node);
    Ok(Ledger { potentials, touched_arcs, touched_nodes, ..ledger })
}

/// Checks all that is touched. The flow is then optimal, and nothing is touched any more.
pub fn settled<N: Number>(ledger: Ledger<N>) -> Result<Ledger<N>, Fault<N>> {
    let arcs = ledger.touched_arcs;
    let nodes = ledger.touched_nodes;
    for index in &arcs {
        let arc = &ledger.arcs[*index];
        let x = &ledger.flow[*index];
        admits(&Question::Balanced, *index, arc, x)?;
        slack(*index, arc, x, &ledger.potentials)?;
    }
    for node in &nodes {
        let net = &ledger.nets[*node];
        let supply = &ledger.supplies[*node];
        let y = &ledger.potentials[*node];
        is_at_rest(*node, ledger.free[*node], net, supply, y)?;
    }
    Ok(Ledger { touched_arcs: Vec::new(), touched_nodes: Vec::new(), ..ledger })
}

/// Checks that a node is balanced, or if it is free, that it has the potential 0.
#[inline(always)]
fn is_at_rest<N: Number>(
    node: usize,
    has_no_balance: bool,
    net: &N,
    supply: &N,
    y: &N,
) -> Result<(), Fault<N>> {
    if has_no_balance & (*y > N::zero()) {
        return Err(Fault::AsksForMore(node, y.clone()));
    }
    if has_no_balance & (*y < N::zero()) {
        return Err(Fault::AsksForLess(node, y.clone()));
    }
    if !has_no_balance & (net < supply) {
        return Err(Fault::NetBelow(node, net.clone(), supply.clone()));
    }
    if !has_no_balance & (net > supply) {
        return Err(Fault::NetAbove(node, net.clone(), supply.clone()));
    }
    Ok(())
}
