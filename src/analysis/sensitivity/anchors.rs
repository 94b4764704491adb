//! With gains: the nodes whose potentials are the same in every proof.
//!
//! A tree of the [`Forest`] is *anchored* if its root has no balance, or if an arc at neither bound closes a cycle
//! whose gain is not 1. That is a component of a basis, as in section 6 of the paper.

use super::forest::Forest;
use super::residual::Residual;
use crate::model::{Error, NodeId, Number, Real};
use crate::solver::Watch;

pub struct Anchors<'a> {
    residual: &'a Residual<'a>,
    forest: Forest,
    /// Per tree.
    anchors: Vec<Option<Anchor>>,
}

#[derive(Clone, Copy)]
struct Anchor {
    closing_arc: Option<usize>,
    /// The places of that arc's ends, or twice the root's.
    places: [usize; 2],
}

impl<'a> Anchors<'a> {
    pub fn of(residual: &'a Residual<'a>, watch: &Watch) -> Result<Anchors<'a>, Error> {
        let (forest, network) = (Forest::of(residual), residual.network);
        let grounded = forest.trees.iter().map(|tree| {
            let is_ground = network.is_free(NodeId::new(forest.order[tree.start]));
            is_ground.then_some(Anchor { closing_arc: None, places: [tree.start; 2] })
        });
        let mut anchors: Vec<Option<Anchor>> = grounded.collect();

        // Per node: how far its potential moves if the root's moves by 1.
        let mut rates = vec![Number::ONE; residual.node_count()];
        for &node in forest.order.iter().filter(|&&node| anchors[forest.tree[node]].is_none()) {
            watch.poll_at(node)?;
            let Some(dart) = forest.from_parent[node] else { continue };
            let (above, gain) = (&rates[residual.tail(dart)], network.gain(dart.edge()));
            rates[node] = match dart.is_backward() {
                true => above * gain,
                false => above.over(gain),
            };
        }
        for arc in (0..network.arc_count()).filter(|&arc| residual.room.is_free(arc)) {
            let [from, to] = residual.ends[arc].map(|node| node as usize);
            let anchor = &mut anchors[forest.tree[from]];
            if anchor.is_none() && rates[from] != network.gain(arc) * &rates[to] {
                let places = [from, to].map(|node| forest.place[node]);
                *anchor = Some(Anchor { closing_arc: Some(arc), places });
            }
        }
        Ok(Anchors { residual, forest, anchors })
    }

    /// Whether a node's potential is sure to be fixed, even `without` an arc.
    pub fn hold(&self, node: usize, without: Option<usize>) -> bool {
        let Some(anchor) = self.anchors[self.forest.tree[node]] else { return false };
        let Some(arc) = without else { return true };
        match self.forest.below(self.residual, arc) {
            Some(subtree) => {
                let is_below = subtree.contains(&self.forest.place[node]);
                anchor.places.iter().all(|place| subtree.contains(place) == is_below)
            }
            None => anchor.closing_arc != without,
        }
    }
}
