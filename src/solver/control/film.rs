//! A record of every basis that the audits have passed, for pictures. It is in the numbers and arcs of each instance.

use std::cell::RefCell;
use std::rc::Rc;

use clusterflow_invariants::Network;
use clusterflow_invariants::basis::Basis;
use clusterflow_invariants::clustering::Clustering;
use clusterflow_invariants::pivot::Pivot;

use crate::model::Number;

/// Its copies share their stills.
#[derive(Clone, Default)]
pub struct Film(Rc<RefCell<Vec<Still>>>);

/// The instance of one loop of pivots.
pub struct Scene {
    pub network: Network,
    /// Per arc: its index in the whole problem, if this one is derived from that.
    pub names: Option<Vec<u32>>,
    pub cost_unit: Number,
    pub flow_unit: Number,
}

pub struct Still {
    pub scene: Rc<Scene>,
    pub basis: Basis,
    /// The pivot that led here from the still before, if one did.
    pub led_by: Option<(Pivot, Why)>,
    pub clusters: Option<Clusters>,
}

pub enum Clusters {
    /// Sections 2 to 5.
    Levels(Clustering),
    /// Section 6. Per cluster: each of its vertices, with its node.
    Partition(Vec<Vec<[usize; 2]>>),
}

/// What the audit has confirmed of a choice.
#[derive(Clone, Copy, PartialEq)]
pub enum Why {
    Cheapest,
    CheapestAtReference,
    BestOfBlock,
    Greediest,
    FirstImproving,
    MostInfeasible,
    FirstInfeasible,
    BadArc,
}

/// Adds the stills of one scene.
pub struct Camera {
    film: Film,
    scene: Rc<Scene>,
}

impl Film {
    pub fn camera(&self, scene: Scene) -> Camera {
        Camera { film: self.clone(), scene: Rc::new(scene) }
    }

    pub fn take(&self) -> Vec<Still> {
        self.0.take()
    }
}

impl Scene {
    pub fn name(&self, arc: usize) -> usize {
        self.names.as_ref().map_or(arc, |names| names[arc] as usize)
    }
}

impl Camera {
    pub fn shoot(&self, basis: &Basis) {
        let (scene, basis) = (Rc::clone(&self.scene), basis.clone());
        self.film.0.borrow_mut().push(Still { scene, basis, led_by: None, clusters: None });
    }

    /// Adds to the last still.
    pub fn note(&self, add: impl FnOnce(&mut Still)) {
        if let Some(still) = self.film.0.borrow_mut().last_mut() {
            add(still);
        }
    }
}
