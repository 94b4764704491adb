//! A basis that outlives its solve.

use super::{Network, NodeId, Unfit};

const NO_FOREST: &str = "its tree arcs are not a spanning forest with one root in each tree";

/// Which of the paper's three sets an arc is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// T: in the spanning tree.
    Tree,
    /// L: at its lower bound.
    Lower,
    /// U: at its capacity.
    Upper,
}

/// The partition (T, L, U) at which a solve ended, from which a later one can
/// [start](crate::Options::warm_start).
///
/// It holds no costs, bounds or supplies, so it fits any network with the same nodes whose first
/// arcs have the same ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    pub(crate) nodes: usize,
    pub(crate) states: Vec<State>,
    /// One node of each tree of T: where it hangs from the artificial root.
    pub(crate) roots: Vec<u32>,
    /// Of the arcs' ends, to tell another network of the same size.
    pub(crate) fingerprint: u64,
}

impl Basis {
    /// The basis with the given states for the network's arcs, and then for each node's artificial arc.
    pub(crate) fn new(network: &Network, states: &[State]) -> Basis {
        let (real, artificial) = states.split_at(network.arc_count());
        let roots = (0..).zip(artificial).filter(|(_, state)| **state == State::Tree);
        Basis::with_roots(network, real.to_vec(), roots.map(|(node, _)| node).collect())
    }

    pub(crate) fn with_roots(network: &Network, states: Vec<State>, roots: Vec<u32>) -> Basis {
        let fingerprint = fingerprint(network, states.len());
        Basis { nodes: network.node_count(), states, roots, fingerprint }
    }

    /// A basis of the network that has the arcs of `graph` and then one with these `ends`.
    pub(crate) fn with_one_more_arc(
        graph: &Network,
        ends: [u32; 2],
        states: Vec<State>,
        roots: Vec<u32>,
    ) -> Basis {
        let fingerprint = hashed(fingerprint(graph, graph.arc_count()), &ends);
        Basis { nodes: graph.node_count(), states, roots, fingerprint }
    }

    /// The basis of no nodes.
    pub(crate) fn blank() -> Basis {
        Basis::new(&Network::new(), &[])
    }

    /// Checks that it is of these nodes and the first of these arcs.
    pub(crate) fn fits(&self, network: &Network) -> Result<(), Unfit> {
        let (nodes, arcs) = (self.nodes, self.states.len());
        Err(Unfit::Basis(if nodes != network.node_count() {
            format!("it has {nodes} nodes, and the problem has {}", network.node_count())
        } else if arcs > network.arc_count() {
            format!("it has {arcs} arcs, and the problem has {}", network.arc_count())
        } else if self.fingerprint != fingerprint(network, arcs) {
            "its arcs have other ends, or another order; new arcs must come last".to_owned()
        } else if self.roots.iter().any(|&root| root as usize >= nodes) {
            "one of its roots is not a node".to_owned()
        } else {
            return Ok(());
        }))
    }

    /// Whether it is of just this graph, or of that and one more arc with these `ends`.
    pub(crate) fn is_of(&self, graph: &Network, ends: Option<[u32; 2]>) -> bool {
        let arcs = graph.arc_count();
        [self.nodes, self.states.len()] == [graph.node_count(), arcs + ends.iter().len()]
            && self.fingerprint == ends.iter().fold(fingerprint(graph, arcs), hashed)
    }

    /// Checks that it [fits](Self::fits), and that each part that its basic arcs join has as many of
    /// them and roots as it has nodes. With no gains, that must be a tree with one root.
    pub(crate) fn spans(&self, network: &Network) -> Result<(), Unfit> {
        self.fits(network)?;
        let mut leaders: Vec<usize> = (0..=self.nodes).collect();
        let mut has_cycle = vec![false; self.nodes + 1];
        let root = self.nodes;
        has_cycle[root] = true;
        let place = |node: u32| {
            if network.is_free(NodeId::new(node as usize)) { root } else { node as usize }
        };
        let basic =
            self.states.iter().zip(&network.ends).filter(|(state, _)| **state == State::Tree);
        let links = basic.map(|(_, ends)| ends.map(place));
        let mut count = 0;
        for ends in links.chain(self.roots.iter().map(|&node| [node as usize, root])) {
            let [one, other] = ends.map(|mut node| {
                while leaders[node] != node {
                    (leaders[node], node) = (leaders[leaders[node]], leaders[node]);
                }
                node
            });
            if (has_cycle[one] && has_cycle[other]) || (one == other && !network.has_gains()) {
                return Err(Unfit::Basis(NO_FOREST.to_owned()));
            }
            has_cycle[other] |= has_cycle[one] || one == other;
            leaders[one] = other;
            count += 1;
        }
        if count == self.nodes { Ok(()) } else { Err(Unfit::Basis(NO_FOREST.to_owned())) }
    }

    /// Which bound an arc is at; `None` if it is basic. An arc that was added since is at its lower bound.
    #[inline]
    pub(crate) fn at_capacity(&self, arc: usize) -> Option<bool> {
        let state = self.states.get(arc).copied().unwrap_or(State::Lower);
        (state != State::Tree).then_some(state == State::Upper)
    }
}

/// A hash of the ends of the first `arcs` arcs, with the constants of FNV-1a.
/// Stored bases carry it, so it must never change.
fn fingerprint(network: &Network, arcs: usize) -> u64 {
    network.ends[..arcs].iter().fold(0xcbf2_9ce4_8422_2325, hashed)
}

fn hashed(hash: u64, &[from, to]: &[u32; 2]) -> u64 {
    let mixed = hash ^ (u64::from(from) << 32 | u64::from(to));
    // The rotation lets the high half of a word reach the low half of the hash.
    mixed.wrapping_mul(0x0100_0000_01b3).rotate_left(29)
}
