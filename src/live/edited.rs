//! A network with its edits kept apart, so that a copy takes no time.

use std::sync::Arc as Counted;

use clusterflow_invariants::live::Shared;

use crate::model::{Arc, ArcId, Column, Error, Network, Number};

#[derive(Clone, Debug)]
pub struct Edited {
    base: Counted<Network>,
    /// Those that have been changed or added.
    arcs: Shared<Option<Counted<Arc>>>,
    supplies: Shared<Option<Number>>,
    is_changed: bool,
}

impl Edited {
    pub fn new(base: Counted<Network>) -> Edited {
        let (arcs, supplies) = (Shared::new(base.arc_count()), Shared::new(base.node_count()));
        Edited { base, arcs, supplies, is_changed: false }
    }

    /// It has the nodes, and none of the edits.
    pub fn base(&self) -> &Network {
        &self.base
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.count()
    }

    pub fn arc(&self, arc: usize) -> Arc {
        self.arcs.at(arc).as_deref().map_or_else(|| self.base.arc_at(arc), Arc::clone)
    }

    pub fn supply(&self, node: usize) -> Number {
        self.supplies.at(node).clone().unwrap_or_else(|| self.base.supply.at(node))
    }

    /// The arc is valid. It may be the one after the last.
    pub fn set_arc(&mut self, index: usize, arc: Arc) {
        if index == self.arcs.count() {
            self.arcs.grow();
        }
        self.arcs.set(index, Some(Counted::new(arc)));
        self.is_changed = true;
    }

    pub fn set_supply(&mut self, node: usize, supply: Number) {
        self.supplies.set(node, Some(supply));
        self.is_changed = true;
    }

    /// With all the edits.
    pub fn network(&self) -> Result<Counted<Network>, Error> {
        if !self.is_changed {
            return Ok(Counted::clone(&self.base));
        }
        let mut network = self.base.try_clone()?;
        for (index, arc) in self.arcs.runs().flatten().enumerate() {
            match arc.as_deref().cloned() {
                Some(arc) if index < self.base.arc_count() => {
                    network.set_arc(ArcId::new(index), arc)?
                }
                Some(arc) => _ = network.add_arc(arc)?,
                None => {}
            }
        }
        for (node, supply) in self.supplies.runs().flatten().enumerate() {
            supply.iter().for_each(|supply| network.supply.set(node, supply.clone()));
        }
        // An edit leaves a list in its widest form, which is the slowest to solve.
        let Network { supply, lower, capacity, cost, .. } = &mut network;
        for column in [supply, lower, capacity, cost] {
            if let Column::Any(_) = column {
                *column = Column::gathered(column.iter())?;
            }
        }
        Ok(Counted::new(network))
    }
}
