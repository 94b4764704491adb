//! The structures of this module, joined into one [`Tree`].

use clusterflow_invariants::clustering::Clustering;

use super::ambivalent::{Ambivalent, Asking, View};
use super::cut::Cut;
use super::expansion::Expansion;
use super::pairs::{Pairs, edge_bits};
use super::partition::Partition;
use super::paths::Paths;
use super::rows::OUT;
use super::topology::Topology;
use super::{Dart, Graph, Half, Role, Tree, snapshot};
use crate::model::Int;

/// The sizes of a clustering.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// The order z.
    pub order: usize,
    /// The 2-dimensional tree starts on the lowest level that has at most this many clusters.
    pub widest_level: usize,
}

impl Sizes {
    /// The shape for a graph of `edges` edges, with the given order or the tuned one.
    ///
    /// A level of k clusters has k² pairs. The limit on k is several times what the tuned order
    /// gives, and keeps the memory O(m) however small an order is asked for.
    pub fn new(edges: usize, order: Option<usize>) -> Sizes {
        let root = edges.isqrt();
        Sizes { order: order.unwrap_or(5 * root), widest_level: 512 + 3 * root }
    }
}

/// The tuned order for a dense graph, whose edges are scanned faster since they come in long runs.
pub fn dense_order(nodes: usize, edges: usize) -> Option<usize> {
    (edges >= 32 * nodes).then(|| 7 * edges.isqrt())
}

/// The order for a rule that keeps something for every pair of basic clusters: 2·m^(2/3), or the
/// given one. That is raised where it would make more than a few million pairs.
pub fn single_level_order(edges: usize, order: Option<usize>) -> usize {
    order.map_or(2 * two_thirds_power(edges), |order| {
        order.max(two_thirds_power(edges).min(edges / 512))
    })
}

/// The square of the cube root rounded up. It is in integers so that it is the same everywhere.
pub fn two_thirds_power(count: usize) -> usize {
    let root = (1..).find(|root: &usize| root.pow(3) >= count).unwrap_or(1);
    root * root
}

/// A spanning tree with its multi-level partition and both topology trees.
pub struct ClusteredTree<N> {
    partition: Partition<N>,
    topology: Topology<N>,
    pairs: Pairs<N>,
    paths: Paths<N>,
    cut: Cut<N>,
    /// Built by the first query that needs it.
    ambivalent: Option<Ambivalent<N>>,
    /// How [`Tree::greediest`] works, if it is set before the first call.
    pub asking: Asking,
    /// A vertex of the root.
    root: u32,
}

impl<N: Int> ClusteredTree<N> {
    /// Builds everything, in O(m + (m/z)²) time.
    pub fn new(graph: Graph<N>, sizes: Sizes) -> ClusteredTree<N> {
        let expansion = Expansion::new(&graph, edge_bits(graph.ends.len()));
        let root = expansion.first_vertex(graph.root);
        let partition = Partition::new(expansion, sizes.order);
        let mut topology = Topology::new(&partition);
        let too_wide =
            |&level: &usize| topology.slots(&partition, level).count() > sizes.widest_level;
        let base = (0..topology.levels().len()).take_while(too_wide).count();
        topology.least_height = base + 1;
        let pairs = Pairs::new(&partition.expansion, graph.roles, &graph.span, base);
        let paths = Paths::new(graph.residuals);
        let mut tree = ClusteredTree {
            partition,
            topology,
            pairs,
            paths,
            cut: Cut::default(),
            ambivalent: None,
            asking: Asking::Usual,
            root,
        };
        tree.follow_changes();
        tree
    }

    fn follow_changes(&mut self) {
        self.pairs.update(&self.partition, &self.topology);
        self.paths.update(&self.partition);
        self.ambivalent
            .iter_mut()
            .for_each(|ambivalent| ambivalent.mark(self.partition.slots.changed()));
    }

    /// How often each [`Case`](super::Case) of an update has come up.
    #[cfg(feature = "unstable-internals")]
    pub fn cases(&self) -> &[u64] {
        &self.partition.cases
    }

    /// Per level: the number of clusters, and how many of them the last exchange made.
    #[cfg(feature = "unstable-internals")]
    pub fn census(&self) -> Vec<(usize, usize)> {
        let slots = |level| self.topology.slots(&self.partition, level);
        let levels = (0..self.topology.levels().len()).map(slots);
        levels.map(|slots| (slots.count(), slots.fresh().count())).collect()
    }
}

impl<N: Int> Tree<N> for ClusteredTree<N> {
    fn cheapest(&mut self) -> Option<(Dart, N)> {
        let level = self.topology.levels().len() - 1;
        let top = self.topology.slots(&self.partition, level).live().next()?;
        let key = self.pairs.row(level, top)[top as usize][OUT].clone();
        self.pairs.decode(&key)
    }

    fn cheapest_across(&mut self, across: Dart) -> Option<(Dart, N)> {
        let key = self.cut.least_key(&self.partition, &self.topology, &mut self.pairs, across);
        self.pairs.decode(&key)
    }

    fn greediest(&mut self) -> Option<(Dart, N)> {
        let (_, least_reduced_cost) = self.cheapest()?;
        let ClusteredTree { partition, topology, pairs, paths, ambivalent, asking, .. } = self;
        let view = View { partition, basic: &topology.levels()[0], pairs, paths };
        let ambivalent = ambivalent.get_or_insert_with(|| Ambivalent::new(&view, *asking));
        ambivalent.greediest(&view, &least_reduced_cost)
    }

    fn tightest(&mut self) -> Option<(Dart, N)> {
        self.paths.tightest(&self.partition)
    }

    fn first_overfull(&mut self) -> Option<(Dart, N)> {
        let residuals = self.paths.residuals();
        self.paths.steps += residuals.len() as u64;
        let mut darts = (0..).map(Dart).zip(residuals);
        darts.find(|(dart, residual)| {
            *residual < N::ZERO && self.pairs.role(dart.edge()) == Role::Tree
        })
    }

    fn select(&mut self, from: u32, to: u32) {
        let ends = [from, to].map(|node| self.partition.expansion.first_vertex(node));
        self.paths.select(&self.partition, &self.topology, ends, self.root);
        self.ambivalent
            .iter_mut()
            .for_each(|ambivalent| ambivalent.mark_residuals(&self.paths.followed));
    }

    fn bottleneck(&mut self, half: Half) -> Option<(Dart, N)> {
        self.paths.bottleneck(half)
    }

    fn push(&mut self, amount: &N) {
        self.paths.push(amount);
        self.ambivalent
            .iter_mut()
            .for_each(|ambivalent| ambivalent.mark_residuals(&self.paths.followed));
    }

    fn push_outside(&mut self, dart: Dart, amount: &N) {
        self.paths.push_outside(dart, amount);
    }

    fn exchange(&mut self, entering: usize, leaving: usize, role: Role) {
        self.partition.slots.settle();
        self.pairs.set_role(&self.partition.expansion, entering, Role::Tree);
        self.pairs.set_role(&self.partition.expansion, leaving, role);
        if entering == leaving {
            let end = self.partition.expansion.edge(Dart::new(entering, false)).inner;
            self.partition.slots.mark(self.partition.cluster_of(end));
        } else {
            self.partition.swap(entering, leaving);
        }
        self.topology.update(&self.partition);
        self.follow_changes();
    }

    fn residuals(&self) -> Vec<N> {
        self.paths.residuals()
    }

    fn steps(&self) -> u64 {
        let ClusteredTree { partition, topology, pairs, paths, cut, ambivalent, .. } = self;
        let ambivalent = ambivalent.as_ref().map_or(0, |ambivalent| ambivalent.steps);
        [partition.steps, topology.steps, pairs.steps, paths.steps, cut.steps, ambivalent]
            .iter()
            .sum()
    }

    fn snapshot(&self) -> Option<Clustering> {
        Some(snapshot::take(&self.partition, &self.topology, &self.pairs))
    }
}
