//! NETGEN and GRIDGRAPH, with the parameters of the LEMON benchmark suite (Király and Kovács,
//! *Efficient implementations of minimum-cost flow algorithms*).

use gridgraph_rs::GridGraphParams;
use netgen_rs::NetgenParams;

use super::choices::Choices;
use super::family::Family;
use super::size::{ensure_room, within};
use crate::calls::Problem;
use crate::model::{Arc, Error, Network, NodeId, Number};
use crate::solver::Options;

const MAX_COST: i32 = 10_000;
const MAX_CAPACITY: i32 = 1_000;

/// The short side of a long or wide grid.
const NARROW: usize = 16;

pub fn build(
    family: Family,
    nodes: usize,
    arcs: Option<usize>,
    seed: u64,
) -> Result<Network, Error> {
    let seed = i32::try_from(seed).ok().filter(|seed| (1..i32::MAX).contains(seed));
    let seed =
        seed.ok_or_else(|| invalid(format_args!("the seed must be from 1 to {}", i32::MAX - 1)))?;
    // √n, to the nearest integer.
    let root = (4 * nodes).isqrt().div_ceil(2);
    match (family, arcs) {
        (Family::Netgen, _) => netgen(nodes, root, arcs.unwrap_or(8 * nodes), 1000, seed),
        (Family::NetgenGains, _) => {
            with_gains(netgen(nodes, root, arcs.unwrap_or(8 * nodes), 1000, seed)?, seed)
        }
        (Family::NetgenLow, _) => netgen(nodes, root, arcs.unwrap_or(8 * nodes), 10, seed),
        (Family::NetgenDense, _) => netgen(nodes, root, arcs.unwrap_or(nodes * root), 1000, seed),
        (_, Some(_)) => Err(invalid("the number of a grid's arcs follows from that of its nodes")),
        (Family::GridLong, _) => grid(NARROW, within("nodes", nodes, 2 * NARROW)? / NARROW, seed),
        (Family::GridWide, _) => grid(within("nodes", nodes, 2 * NARROW)? / NARROW, NARROW, seed),
        _ => grid(root, within("nodes", nodes, 4)? / root, seed),
    }
}

fn invalid(cause: impl std::fmt::Display) -> Error {
    Error::Invalid(cause.to_string())
}

fn netgen(
    nodes: usize,
    sources: usize,
    arcs: usize,
    supply_each: usize,
    seed: i32,
) -> Result<Network, Error> {
    within("nodes", nodes, 16)?;
    within("arcs", arcs, nodes)?;
    // NETGEN makes no parallel arcs, and searches for ever if it is asked for more than fit.
    let most = nodes * (nodes / 2);
    ensure!(arcs <= most, "NETGEN makes at most {most} arcs on {nodes} nodes");
    ensure_room(nodes, arcs, 110)?;
    let [nodes, sources, arcs, supply] =
        [nodes, sources, arcs, supply_each * sources].map(|count| count as i64);
    let (max_cost, max_capacity) = (MAX_COST.into(), MAX_CAPACITY.into());
    let parameters =
        [nodes, sources, sources, arcs, 1, max_cost, supply, 0, 0, 100, 100, 1, max_capacity];
    let parameters = NetgenParams::from_slice(&parameters).map_err(invalid)?;
    let made = netgen_rs::generate(seed.into(), &parameters).map_err(invalid)?;
    let arcs =
        made.arcs.iter().map(|arc| ([arc.from as usize, arc.to as usize], arc.capacity, arc.cost));
    assemble(made.supply.iter().copied(), arcs)
}

/// Each source may discard, and each sink may make what it lacks at a high cost.
fn with_gains(mut network: Network, seed: i32) -> Result<Network, Error> {
    let mut choices = Choices::Seeded(seed as u64);
    let percent =
        |percent: usize| Number::from(percent).checked_div(&100.into()).unwrap_or_default();
    (0..network.arc_count()).for_each(|arc| network.set_gain(arc, percent(80 + choices.below(41))));
    for (node, supply) in network.nodes().filter(|(_, supply)| *supply != 0).collect::<Vec<_>>() {
        let (gain, cost) = if supply > 0 { (50, 0) } else { (200, 10 * MAX_COST) };
        network.add_arc(Arc::new(node, node).gain(percent(gain)).cost(cost))?;
    }
    Ok(network)
}

fn grid(rows: usize, columns: usize, seed: i32) -> Result<Network, Error> {
    if columns == 2 {
        return without_last_of_three_columns(&grid(rows, 3, seed)?, rows);
    }
    let parameters =
        GridGraphParams::new(rows as i32, columns as i32, MAX_CAPACITY, MAX_COST, seed)
            .map_err(invalid)?;
    let nodes = rows * columns;
    // The generator's search for a maximum flow recurses along a path, which may pass most nodes.
    let stack = (1 << 20) + 128 * nodes;
    ensure_room(nodes, 2 * nodes, 160)?;
    let thread = std::thread::Builder::new().stack_size(stack);
    let made = thread.spawn(move || gridgraph_rs::generate_instance(parameters))?.join();
    let made = made.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    let supply =
        |id: i32| made.max_flow() * (i64::from(id == made.source()) - i64::from(id == made.sink()));
    let arcs = made.arcs().iter();
    let arcs = arcs
        .map(|arc| ([arc.from as usize, arc.to as usize], arc.capacity.into(), arc.cost.into()));
    assemble((1..=made.node_count()).map(supply), arcs)
}

/// The generator cannot make two columns, since it takes the first and the last but one to differ. So
/// the third is merged into the second, and keeps only its arcs to the sink.
fn without_last_of_three_columns(wider: &Network, rows: usize) -> Result<Network, Error> {
    let (source, sink) = (NodeId::new(2 * rows), NodeId::new(2 * rows + 1));
    let is_last = |node: NodeId| node.index() < 3 * rows && node.index() % 3 == 2;
    let image = |node: NodeId| match node.index() {
        inner if inner < 3 * rows => NodeId::new(inner / 3 * 2 + (inner % 3).min(1)),
        terminal => NodeId::new(terminal - rows),
    };
    let mut network = Network::new();
    (0..2 * rows + 2).for_each(|_| _ = network.add_node(0));
    for (_, arc) in wider.arcs().filter(|(_, arc)| !is_last(arc.to)) {
        network.add_arc(Arc { from: image(arc.from), to: image(arc.to), ..arc })?;
    }
    let solution = Problem::max_flow(&network, source, sink)?.solve(&Options::new())?;
    let most = solution.outcome.objective().cloned().unwrap_or_default();
    network.set_supply(sink, -&most)?;
    network.set_supply(source, most)?;
    Ok(network)
}

/// Arcs are given as their ends' ids from 1, capacity and cost.
fn assemble(
    supplies: impl Iterator<Item = i64>,
    arcs: impl Iterator<Item = ([usize; 2], i64, i64)>,
) -> Result<Network, Error> {
    let mut network = Network::new();
    for supply in supplies {
        network.add_node(supply);
    }
    for (ends, capacity, cost) in arcs {
        let [from, to] = ends.map(|id| NodeId::new(id.wrapping_sub(1)));
        network.add_arc(Arc::new(from, to).capacity(capacity).cost(cost))?;
    }
    Ok(network)
}
