//! About how much memory a solve takes, beyond its network. The figures are fitted to measured peaks,
//! a little above them, and a test holds them to that.

use super::scale::{FEW_PHASES, Scaled, Width};
use crate::model::{Column, Error, Network, memory};
use crate::solver::control::{Options, Rule};

/// What a rule keeps for each node, or for each arc.
#[derive(Clone, Copy)]
struct Share {
    bytes: u64,
    /// Integers of the solve's width.
    numbers: u64,
}

pub fn ensure(network: &Network, bytes: u64) -> Result<(), Error> {
    let (nodes, arcs) = (network.node_count(), network.arc_count());
    memory::ensure(bytes, || format!("solving {nodes} nodes and {arcs} arcs with these numbers"))
}

fn size(network: &Network) -> [u64; 2] {
    [network.node_count() as u64, network.arc_count() as u64]
}

/// For the lists of a [`Scaled`]. Its big numbers are watched as they are made.
pub fn to_scale(network: &Network) -> u64 {
    let [nodes, arcs] = size(network);
    let is_small = |column: &Column| !matches!(column, Column::Floats(_) | Column::Any(_));
    let is_plain = matches!(network.lower, Column::Zeros(_))
        && [&network.supply, &network.capacity, &network.cost].into_iter().all(is_small);
    32 * nodes + if is_plain { 0 } else { 48 * arcs }
}

pub fn in_integers(scaled: &Scaled, width: Width, options: &Options) -> u64 {
    let share = |bytes, numbers| Share { bytes, numbers };
    let (node, arc) = match options.rule {
        Rule::Auto | Rule::Block => (share(80, 10), share(20, 5)),
        Rule::CandidateList => (share(80, 10), share(20, 5)),
        Rule::Multilevel => (share(80, 10), share(45, 5)),
        Rule::Dantzig | Rule::DantzigPlanar | Rule::Dual => (share(170, 14), share(90, 11)),
        Rule::DualScaling => (share(200, 16), share(360, 26)),
        Rule::Greedy => (share(420, 46), share(110, 27)),
    };
    let number = match width {
        Width::Bits64 => 8,
        Width::Bits128 => 16,
        Width::Big => 24,
    };
    let [nodes, arcs] = size(scaled.network);
    let lists =
        nodes * (node.bytes + node.numbers * number) + arcs * (arc.bytes + arc.numbers * number);
    let digits = if width == Width::Big { digits(scaled, options) } else { 0 };
    // An answer's fractions are each on the heap.
    let answer = 2 * nodes * scaled.units.cost.heap_bytes() as u64
        + arcs * scaled.units.flow.heap_bytes() as u64;
    // Return arcs are up to half as many again.
    let may_centre = options.rule == Rule::DualScaling && scaled.most_flow.bits() > FEW_PHASES;
    let returns = if may_centre { (lists + digits) / 2 } else { 0 };
    (lists + digits + returns + answer) * if options.check_invariants { CHECKED } else { 1 }
}

/// The checks keep two bases and a copy of the clustering, in plain lists.
const CHECKED: u64 = 5;

/// What big integers take on the heap. Each node has an artificial arc that costs half of the longest
/// path and has no limit, so one huge number makes huge ones at every node.
fn digits(scaled: &Scaled, options: &Options) -> u64 {
    let [nodes, arcs] = size(scaled.network);
    let on_heap = |bits: u32| if bits <= 128 { 0 } else { 32 + u64::from(bits) / 7 };
    let (path, flow) =
        (on_heap(scaled.longest_path().bits() + 32), on_heap(scaled.most_flow.bits() + 3));
    let unlimited = scaled.network.unlimited.iter().filter(|&&unlimited| unlimited).count() as u64;
    let own = (scaled.cost.heap_bytes() + scaled.capacity.heap_bytes()) as u64;
    let by_block_search = 7 * nodes * (path + flow) / 2 + 3 * (unlimited * flow + own);
    match options.rule {
        Rule::Auto | Rule::Block => by_block_search,
        Rule::CandidateList | Rule::Multilevel => by_block_search + arcs * path / 2,
        Rule::DualScaling => 3 * by_block_search + 7 * arcs * (path + flow),
        _ => 2 * by_block_search + 3 * arcs * path,
    }
}

/// The digits of exact flows and potentials cannot be told beforehand, and are watched as they are made.
pub fn with_gains(network: &Network, options: &Options) -> u64 {
    let [nodes, arcs] = size(network);
    let lists = match options.rule {
        Rule::Auto | Rule::Block => 400 * nodes + 200 * arcs,
        _ => 500 * nodes + 330 * arcs,
    };
    lists * if options.check_invariants { CHECKED } else { 1 }
}

/// All that a solve asks for.
#[cfg(feature = "unstable-internals")]
pub fn bytes_needed(network: &Network, options: &Options) -> Result<u64, Error> {
    use crate::solver::control::{Stage, Watch};

    if network.has_gains() {
        return Ok(with_gains(network, options));
    }
    let scaled = Scaled::new(network, &Watch::start(options, Stage::Preparing))?;
    Ok(to_scale(network) + in_integers(&scaled, scaled.width(options), options))
}
