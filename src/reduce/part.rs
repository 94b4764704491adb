//! A partial transport. As a network it has two more nodes: a *start*, from which the mass goes to the rows, and an *end*,
//! to which it goes from the columns. The guess on a dense matrix has a dummy on each side instead.

use std::ops::Sub;

use crate::model::{Arc, Column, Error, Infeasible, Network, NodeId, Number, Values};

/// A network with no pairs yet. `supplies` has those of the nodes, and then the mass. The arcs are one for each node.
pub fn network(rows: usize, supplies: &Column) -> Result<Network, Error> {
    let (mut network, nodes) = (Network::new(), supplies.len() - 1);
    let mass = supplies.at(nodes);
    network.add_nodes(std::iter::repeat_n(Number::ZERO, nodes).chain([mass.clone(), -mass]))?;
    let [start, end] = [nodes, nodes + 1].map(NodeId::new);
    for (index, supply) in supplies.iter().take(nodes).enumerate() {
        let node = NodeId::new(index);
        let arc = if index < rows { Arc::new(start, node) } else { Arc::new(node, end) };
        network.add_arc(arc.capacity(supply.abs()))?;
    }
    Ok(network)
}

/// A cut of that network as one of the rows and columns, in which the start's side has the multiplier 1.
pub fn cut_back(network: &Network, rows: usize, cut: &Infeasible) -> Infeasible {
    let (nodes, given) = (network.node_count() - 2, &cut.multipliers.column);
    let is_inside = |node: usize| given.at(node) >= given.at(nodes);
    let crossing = (0..nodes).filter(|&node| is_inside(node) != (node < rows));
    let room: Number = crossing.map(|arc| network.capacity.at(arc)).sum();
    let multipliers: Values<NodeId> = (0..nodes).map(|node| i64::from(is_inside(node))).collect();
    Infeasible { multipliers, shortfall: network.supply.at(nodes) - room }
}

/// The potentials for the start and the end that prove the plan with these `pairs` optimal, if any do.
pub fn ends<N: Ord + Clone + Default>(
    rows: usize,
    pairs: &[[usize; 2]],
    potentials: &[N],
) -> [N; 2] {
    let (of_rows, of_columns) = potentials.split_at(rows);
    let start = pairs.iter().map(|&[row, _]| &of_rows[row]).min();
    let end = pairs.iter().map(|&[_, column]| &of_columns[column]).max();
    [start.or(of_rows.iter().max()), end.or(of_columns.iter().min())]
        .map(|it| it.cloned().unwrap_or_default())
}

/// Puts each column with room at 0, and each row with mass left at the least potential of any row. Only nodes that carry
/// nothing change apart from the others, and no reduced cost falls.
pub fn level<N: Ord + Clone + Default + Sub<Output = N>>(
    rows: usize,
    pairs: &[[usize; 2]],
    potentials: &mut [N],
) {
    let [start, end] = ends(rows, pairs, potentials);
    let (of_rows, of_columns) = potentials.split_at_mut(rows);
    of_rows
        .iter_mut()
        .for_each(|potential| *potential = potential.clone().max(start.clone()) - end.clone());
    of_columns
        .iter_mut()
        .for_each(|potential| *potential = potential.clone().min(end.clone()) - end.clone());
}
