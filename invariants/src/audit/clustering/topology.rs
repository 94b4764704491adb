//! What the two topology trees store, against a recomputation from the tree itself.

use std::collections::BTreeMap;

use super::{Clustering, Role};
use crate::violation::require;
use crate::{Exact, Place, Property, Violation};

/// A snapshot whose partitions are valid, with the facts that follow from them.
pub(super) struct Truth<'a> {
    pub clustering: &'a Clustering,
    pub tree: Vec<[usize; 2]>,
    /// Per vertex: the distance from vertex 0.
    pub distance: Vec<Exact>,
    /// Per level and vertex: the cluster.
    pub owners: Vec<Vec<usize>>,
}

impl Truth<'_> {
    fn reference(&self, level: usize, cluster: usize) -> usize {
        self.clustering.levels[level].clusters[cluster].reference
    }

    fn between(&self, from: usize, to: usize) -> Exact {
        &self.distance[to] - &self.distance[from]
    }

    pub fn references(&self, level: usize) -> Result<(), Violation> {
        for (index, cluster) in self.clustering.levels[level].clusters.iter().enumerate() {
            let inside = self.owners[level].get(cluster.reference) == Some(&index);
            let place = Place::Cluster(level, index);
            require!(inside, Distance, place, "its reference point is outside it");
        }
        Ok(())
    }

    pub fn vertex_distances(&self) -> Result<(), Violation> {
        for (index, vertex) in self.clustering.vertices.iter().enumerate() {
            let right = self.between(self.reference(0, self.owners[0][index]), index);
            require!(vertex.distance == right, Distance, Place::Vertex(index), "it is {right}");
        }
        Ok(())
    }

    pub fn parents(&self, level: usize) -> Result<(), Violation> {
        for (index, cluster) in self.clustering.levels[level].clusters.iter().enumerate() {
            let place = Place::Cluster(level, index);
            let right = self.owners.get(level + 1).map(|owner| owner[cluster.reference]);
            let stored = cluster.parent.as_ref().map(|(parent, _)| *parent);
            require!(stored == right, Parent, place, "its parent is {right:?}, not {stored:?}");
            if let Some((parent, stored)) = &cluster.parent {
                let right = self.between(self.reference(level + 1, *parent), cluster.reference);
                require!(*stored == right, Distance, place, "from its parent it is {right}");
            }
        }
        Ok(())
    }

    pub fn boundaries(&self, level: usize) -> Result<(), Violation> {
        let (clusters, owner) = (&self.clustering.levels[level].clusters, &self.owners[level]);
        let mut right = vec![Vec::new(); clusters.len()];
        for &[a, b] in self.tree.iter().filter(|&&[a, b]| owner[a] != owner[b]) {
            right[owner[a]].push((a, b, owner[b]));
            right[owner[b]].push((b, a, owner[a]));
        }
        for (index, (cluster, mut right)) in clusters.iter().zip(right).enumerate() {
            let place = Place::Cluster(level, index);
            let mut stored: Vec<_> = cluster
                .boundary
                .iter()
                .map(|edge| (edge.inner, edge.outer, edge.neighbour))
                .collect();
            stored.sort_unstable();
            right.sort_unstable();
            require!(stored == right, Boundary, place, "it is {right:?}, not {stored:?}");
            for edge in &cluster.boundary {
                let right = self.between(cluster.reference, self.reference(level, edge.neighbour));
                require!(edge.distance == right, Distance, place, "to a neighbour it is {right}");
            }
        }
        Ok(())
    }

    pub fn pairs(&self, level: usize) -> Result<(), Violation> {
        let (levels, owner) = (&self.clustering.levels, &self.owners[level]);
        let Some(pairs) = &levels[level].pairs else {
            let below_all = levels[..level].iter().all(|lower| lower.pairs.is_none());
            let allowed = below_all && level + 1 < levels.len();
            require!(allowed, Pair, Place::Whole, "level {level} stores no pairs");
            return Ok(());
        };
        let mut right: BTreeMap<(usize, usize), (Exact, Option<usize>)> = BTreeMap::new();
        for edge in self.clustering.edges.iter().filter(|edge| edge.role == Role::Open) {
            let (from, to) = (owner[edge.from], owner[edge.to]);
            let out = self.between(self.reference(level, from), edge.from);
            let back = self.between(edge.to, self.reference(level, to));
            let path = (&(&out + &edge.length) + &back, edge.arc);
            let best = right.entry((from, to)).or_insert(path.clone());
            *best = path.min(best.clone());
        }
        for pair in pairs {
            let best = right.remove(&(pair.from, pair.to));
            let same = best == Some((pair.length.clone(), Some(pair.arc)));
            require!(same, Pair, Place::Pair(level, pair.from, pair.to), "the best is {best:?}");
        }
        right.pop_first().map_or(Ok(()), |((from, to), best)| {
            let detail = format!("it should store {best:?}");
            Err(Violation::new(Property::Pair, Place::Pair(level, from, to), detail))
        })
    }
}
