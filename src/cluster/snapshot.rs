//! Copies what the structures store into plain data for `clusterflow-invariants`. Nothing is
//! recomputed here: ids are made dense and distances unscaled, and that is all.

use clusterflow_invariants::Exact;
use clusterflow_invariants::clustering as plain;

use super::pairs::Pairs;
use super::partition::Partition;
use super::topology::Topology;
use super::{Dart, NONE, Role};
use crate::model::Int;

pub fn take<N: Int>(
    partition: &Partition<N>,
    topology: &Topology<N>,
    pairs: &Pairs<N>,
) -> plain::Clustering {
    let dense = |level| {
        let slots = topology.slots(partition, level);
        let mut dense = vec![usize::MAX; slots.capacity()];
        slots.live().enumerate().for_each(|(index, id)| dense[id as usize] = index);
        dense
    };
    let dense: Vec<_> = (0..topology.levels().len()).map(dense).collect();
    let source = Source { partition, topology, pairs, dense };
    let expansion = &partition.expansion;
    let vertices = (0..expansion.vertex_count() as u32).map(|vertex| plain::Vertex {
        node: expansion.node(vertex),
        distance: source.exact(&partition.place(partition.run_of(vertex)).distance),
    });
    plain::Clustering {
        order: partition.order,
        vertices: vertices.collect(),
        edges: source.edges(),
        levels: (0..topology.levels().len()).map(|level| source.level(level)).collect(),
    }
}

struct Source<'a, N> {
    partition: &'a Partition<N>,
    topology: &'a Topology<N>,
    pairs: &'a Pairs<N>,
    /// Per level and id: the index among the clusters in use.
    dense: Vec<Vec<usize>>,
}

impl<N: Int> Source<'_, N> {
    fn exact(&self, distance: &N) -> Exact {
        self.pairs.unscaled(distance).to_number().to_exact()
    }

    fn edges(&self) -> Vec<plain::Edge> {
        let expansion = &self.partition.expansion;
        let vertices = expansion.vertex_count();
        let paths =
            (1..vertices).filter(|&to| expansion.continues(to as u32)).map(|to| plain::Edge {
                from: to - 1,
                to,
                length: Exact::ZERO,
                arc: None,
                role: plain::Role::Tree,
            });
        let arcs = (0..vertices / 2).map(|arc| {
            let forward = Dart::new(arc, false);
            let (dart, role) = match self.pairs.role(arc) {
                Role::Nonbasic(dart) => (dart, plain::Role::Open),
                _ if expansion.is_in_tree(expansion.edge(forward).inner) => {
                    (forward, plain::Role::Tree)
                }
                _ => (forward, plain::Role::Closed),
            };
            let (ends, length) = (expansion.edge(dart), self.exact(&expansion.length(dart)));
            plain::Edge {
                from: ends.inner as usize,
                to: ends.outer as usize,
                length,
                arc: Some(arc),
                role,
            }
        });
        paths.chain(arcs).collect()
    }

    fn level(&self, level: usize) -> plain::Level {
        let (slots, dense) = (self.topology.slots(self.partition, level), &self.dense[level]);
        let all = slots.live().flat_map(|from| slots.live().map(move |to| (from, to)));
        let stored = all.filter_map(|(from, to)| {
            let (dart, length) = self.pairs.decode(self.pairs.peek(level, from, to))?;
            let (from, to) = (dense[from as usize], dense[to as usize]);
            Some(plain::Pair { from, to, arc: dart.edge(), length: length.to_number().to_exact() })
        });
        plain::Level {
            clusters: slots.live().map(|id| self.cluster(level, id)).collect(),
            pairs: (level >= self.pairs.base).then(|| stored.collect()),
        }
    }

    fn cluster(&self, level: usize, id: u32) -> plain::Cluster {
        let levels = self.topology.levels();
        let members = match level.checked_sub(1) {
            None => (self.partition.cluster(id).runs.iter())
                .flat_map(|&run| self.partition.run(run).vertices.clone())
                .map(|vertex| vertex as usize)
                .collect(),
            Some(lower) => (levels[level].children[id as usize].distinct().iter())
                .map(|&child| self.dense[lower][child as usize])
                .collect(),
        };
        let parent = Some(levels[level].parent[id as usize]).filter(|&parent| parent != NONE);
        let parent = parent.map(|parent| {
            let offset = levels[level + 1].children[parent as usize].offset(id);
            (self.dense[level + 1][parent as usize], self.exact(&offset))
        });
        let basic =
            levels[1..=level].iter().rfold(id, |id, level| level.children[id as usize].ids[0]);
        let reference = self.partition.run(self.partition.cluster(basic).runs[0]).vertices.start;
        let boundary = levels[level].links[id as usize].iter().map(|link| plain::Boundary {
            inner: link.edge.inner as usize,
            outer: link.edge.outer as usize,
            neighbour: self.dense[level][link.neighbour as usize],
            distance: self.exact(&link.distance),
        });
        plain::Cluster {
            members,
            parent,
            reference: reference as usize,
            boundary: boundary.collect(),
        }
    }
}
