//! A pseudoforest as one spanning tree, so that section 2's partition serves it unchanged.
//!
//! ```text
//!        ground
//!       /      :            : a tether, which is in the tree but not basic
//!      a       top          ~ a closing arc, which is basic but not in the tree
//!     / \      /  \
//!    b   c    d ~~ e
//! ```

use crate::cluster::{Dart, Edge, Expansion, Graph, Partition, Role, single_level_order};
use crate::model::{Real, State};
use crate::solver::gains::instance::GainInstance;
use crate::solver::gains::pseudoforest::Pseudoforest;

/// The spanning tree and its partition. A component goes by its *top*, the node of its tether, or by
/// `NONE` if it holds the ground.
pub struct TetheredTree<'a, F> {
    pub instance: &'a GainInstance<F>,
    /// Its own lengths are all zero, and unused.
    pub partition: Partition<i32>,
    /// Per node: whether its artificial arc is a tether.
    pub tethered: Vec<bool>,
    /// Per top: the component's closing arc.
    pub closing: Vec<usize>,
}

impl<'a, F: Real> TetheredTree<'a, F> {
    pub fn new(
        instance: &'a GainInstance<F>,
        state: &[State],
        order: Option<usize>,
    ) -> TetheredTree<'a, F> {
        let Pseudoforest { forest, top, closing: closing_arcs } =
            Pseudoforest::new(instance, state);
        let tethered: Vec<bool> =
            (0..instance.ground).map(|node| top[node as usize] == node).collect();
        // A component has no closing arc only if floating point has gone wrong, and then any will do.
        let mut closing = vec![0; instance.nodes()];
        for arc in closing_arcs {
            closing[top[instance.ends[arc][0] as usize] as usize] = arc;
        }
        let tethers =
            (0..tethered.len()).filter(|&node| tethered[node]).map(|node| instance.real + node);
        let mut roles = vec![Role::Fixed; instance.arcs()];
        for arc in forest.descending().map(|(_, up)| up.edge()).chain(tethers) {
            roles[arc] = Role::Tree;
        }
        let (nodes, root, lengths) = (instance.nodes(), instance.ground, &vec![0; instance.arcs()]);
        let graph =
            Graph { nodes, root, ends: &instance.ends, lengths, span: 1, roles, residuals: vec![] };
        let partition =
            Partition::new(Expansion::new(&graph, 0), single_level_order(instance.arcs(), order));
        TetheredTree { instance, partition, tethered, closing }
    }

    pub fn is_tether(&self, dart: Dart) -> bool {
        dart.edge().checked_sub(self.instance.real).is_some_and(|node| self.tethered[node])
    }

    pub fn node_of(&self, run: u32) -> u32 {
        self.partition
            .expansion
            .dart(self.partition.run(run).vertices.start)
            .tail(&self.instance.ends)
    }

    /// The ground is the last node, and so has the last vertices.
    pub fn is_ground(&self, run: u32) -> bool {
        let first = self.partition.expansion.first_vertex(self.instance.ground);
        self.partition.run(run).vertices.start >= first
    }

    /// Whether the way from a run to its cluster's reference point meets `ancestor`.
    pub fn descends(&self, mut run: u32, ancestor: u32, steps: &mut u64) -> bool {
        while self.partition.run(run).depth > self.partition.run(ancestor).depth {
            run = self.partition.run(run).parent;
            *steps += 1;
        }
        run == ancestor
    }

    /// The runs at an arc's tail and head.
    pub fn runs_of(&self, arc: usize) -> [u32; 2] {
        let Edge { inner, outer } = self.partition.expansion.edge(Dart::new(arc, false));
        [inner, outer].map(|vertex| self.partition.run_of(vertex))
    }

    pub fn cluster_of(&self, run: u32) -> u32 {
        self.partition.place(run).cluster
    }

    /// Marks the clusters at an arc's ends as changed.
    pub fn mark(&mut self, arc: usize) {
        for run in self.runs_of(arc) {
            self.partition.slots.mark(self.cluster_of(run));
        }
    }
}
