//! What a picture of a flow shows: everything if that fits, and otherwise what the answer is about.

use crate::formats::Document;
use crate::model::{ArcId, Error, NodeId, Number, Values};

/// Up to this many arcs, idle ones are drawn too.
const ALL_ARCS: usize = 60;

pub const MOST_NODES: usize = 150;
pub const MOST_ARCS: usize = 250;

pub struct Choice {
    pub nodes: Vec<NodeId>,
    pub arcs: Vec<ArcId>,
    /// What is left out, if anything is.
    pub note: Option<String>,
}

impl Choice {
    /// `is_inside` is per node, and empty unless there is a cut.
    pub fn of(
        document: &Document,
        flow: Option<&Values<ArcId>>,
        is_inside: &[bool],
    ) -> Result<Choice, Error> {
        let network = &document.network;
        let all_arcs = (0..network.arc_count()).map(ArcId::new);
        let is_small = network.node_count() <= MOST_NODES && network.arc_count() <= ALL_ARCS;
        let crosses = |arc: &ArcId| {
            let [from, to] = network.ends[arc.index()].map(|node| is_inside[node as usize]);
            from != to
        };
        let (arcs, which): (Vec<_>, _) = match flow {
            Some(flow) if !is_small => (
                all_arcs.filter(|&arc| flow.get(arc) != Some(Number::ZERO)).collect(),
                "carry flow",
            ),
            None if !is_small && !is_inside.is_empty() => {
                (all_arcs.filter(crosses).collect(), "cross the cut")
            }
            _ => (all_arcs.collect(), ""),
        };
        let is_wanted = |(node, supply): (NodeId, Number)| {
            which.is_empty() || (supply != 0 && is_inside.get(node.index()) != Some(&false))
        };
        let mut is_shown: Vec<bool> = network.nodes().map(is_wanted).collect();
        arcs.iter()
            .flat_map(|arc| network.ends[arc.index()])
            .for_each(|node| is_shown[node as usize] = true);
        let nodes = crate::model::members(&is_shown);
        if nodes.len() > MOST_NODES || arcs.len() > MOST_ARCS {
            return Err(too_large(nodes.len(), arcs.len()));
        }
        let note = (arcs.len() < network.arc_count()).then(|| {
            format!(
                "Only the {} of {} arcs that {which} are drawn.",
                arcs.len(),
                network.arc_count()
            )
        });
        Ok(Choice { nodes, arcs, note })
    }
}

fn too_large(nodes: usize, arcs: usize) -> Error {
    Error::Invalid(format!(
        "the network is too large to draw: the picture would need {nodes} nodes and {arcs} arcs, and it holds {MOST_NODES} and {MOST_ARCS}"
    ))
}

impl Document {
    /// Checks what can be known before a long solve: that [`draw_flow`](super::draw_flow) has room for the nodes
    /// with a supply or a demand.
    ///
    /// # Errors
    /// If they are too many.
    pub fn fits_a_picture(&self) -> Result<(), Error> {
        match self.network.supply.iter().filter(|supply| *supply != 0).count() {
            count if count > MOST_NODES => Err(too_large(count, count / 2)),
            _ => Ok(()),
        }
    }
}
