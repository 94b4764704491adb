//! Section 2's partition of the tree, in the light form that block search can afford.
//!
//! A *cluster* is a connected set of nodes. A node's potential is its cluster's *offset* plus a local part, so
//! shifting a subtree splits one cluster and changes an offset for each of the others in it: O(√n) steps, not O(n).
//!
//! Unlike the paper's, these clusters are not repaired after each pivot, but made afresh when the nodes are renumbered.
//! Nor are nodes of high degree expanded, so one cluster can be large. `potentials` watches what that costs.

use super::threaded::Threaded;
use crate::model::Int;

/// A small part that has moved joins its new neighbour, unless that has this many times z nodes.
const FULL: u32 = 4;

pub struct Partition<C> {
    /// z.
    order: u32,
    /// Per node.
    cluster_of: Vec<u32>,
    /// Per cluster.
    offsets: Vec<C>,
    clusters: Vec<Cluster>,
    unused: Vec<u32>,
    /// The clusters below and above the arc of the last shift.
    cut: [u32; 2],
    /// The nodes that were split off for it.
    part: Vec<u32>,
    /// Scratch: clusters to shift, each with the one that it was reached from.
    pending: Vec<[u32; 2]>,
}

#[derive(Default)]
struct Cluster {
    size: u32,
    neighbours: Vec<u32>,
}

/// What a shift came to.
pub struct Shifted {
    /// The size of the subtree.
    pub size: u32,
    /// The nodes and clusters that were visited.
    pub steps: u32,
}

impl<C: Int> Partition<C> {
    /// The tree is numbered in preorder. From the leaves up, a cluster is closed once it has `order` nodes.
    pub fn new<N>(tree: &Threaded<N>, order: u32) -> Partition<C> {
        let parent = |node: usize| tree.nodes[node].parent as usize;
        let mut gathered = vec![1; tree.nodes.len()];
        for node in (1..gathered.len()).rev() {
            if gathered[node] < order {
                gathered[parent(node)] += gathered[node];
            }
        }
        let (offsets, clusters, unused, cut, part, pending) = Default::default();
        let cluster_of = vec![0; gathered.len()];
        let mut partition =
            Partition { order, cluster_of, offsets, clusters, unused, cut, part, pending };
        partition.open(gathered[0], C::ZERO);
        for (node, &size) in gathered.iter().enumerate().skip(1) {
            let above = partition.cluster_of[parent(node)];
            let own = if size < order { above } else { partition.open(size, C::ZERO) };
            partition.cluster_of[node] = own;
            if own != above {
                partition.link(own, above);
            }
        }
        partition
    }

    #[inline(always)]
    pub fn offset(&self, node: u32) -> &C {
        &self.offsets[self.cluster_of[node as usize] as usize]
    }

    /// Adds `shift` to the potentials of the subtree of `top`.
    pub fn shift<N>(&mut self, tree: &Threaded<N>, top: u32, shift: &C) -> Shifted {
        let [mut below, above] =
            [top, tree.nodes[top as usize].parent].map(|node| self.cluster_of[node as usize]);
        self.part.clear();
        if below == above {
            below = self.split(tree, top);
        }
        self.cut = [below, above];
        let mut shifted = Shifted { size: 0, steps: self.part.len() as u32 };
        self.pending.push(self.cut);
        while let Some([cluster, from]) = self.pending.pop() {
            let (offset, Cluster { size, neighbours }) =
                (&mut self.offsets[cluster as usize], &self.clusters[cluster as usize]);
            *offset = offset.wrapping_plus(shift);
            (shifted.size, shifted.steps) = (shifted.size + size, shifted.steps + 1);
            self.pending.extend(
                neighbours.iter().filter(|&&next| next != from).map(|&next| [next, cluster]),
            );
        }
        shifted
    }

    /// Makes a cluster of what the cluster of `top` has of its subtree.
    fn split<N>(&mut self, tree: &Threaded<N>, top: u32) -> u32 {
        let old = self.cluster_of[top as usize];
        let new = self.open(0, self.offsets[old as usize].clone());
        let (mut node, last) = (top, tree.nodes[top as usize].last);
        loop {
            let cluster = self.cluster_of[node as usize];
            if cluster == old {
                self.cluster_of[node as usize] = new;
                self.part.push(node);
            } else {
                // A cluster is connected, so `old` has nothing below this node.
                self.hand_over(cluster, [old, new]);
                node = tree.nodes[node as usize].last;
            }
            if node == last {
                break;
            }
            node = tree.after(node);
        }
        self.clusters[new as usize].size = self.part.len() as u32;
        self.clusters[old as usize].size -= self.part.len() as u32;
        self.link(new, old);
        new
    }

    /// The subtree of the last shift now hangs by an arc from `inside` it to `outside`.
    pub fn rehang(&mut self, [inside, outside]: [u32; 2], local: &mut [C]) {
        let [below, above] = self.cut;
        self.forget(below, above);
        self.forget(above, below);
        let [inner, outer] = [inside, outside].map(|node| self.cluster_of[node as usize]);
        let is_small_part = inner == below && (1..self.order as usize).contains(&self.part.len());
        match is_small_part && self.clusters[outer as usize].size / FULL < self.order {
            true => self.merge([inner, outer], local),
            false => self.link(inner, outer),
        }
    }

    /// Gives the part that was split off to another cluster.
    fn merge(&mut self, [old, new]: [u32; 2], local: &mut [C]) {
        let difference = self.offsets[old as usize].wrapping_minus(&self.offsets[new as usize]);
        for &node in &self.part {
            self.cluster_of[node as usize] = new;
            local[node as usize] = local[node as usize].wrapping_plus(&difference);
        }
        self.clusters[new as usize].size += self.part.len() as u32;
        while let Some(&neighbour) = self.clusters[old as usize].neighbours.last() {
            self.hand_over(neighbour, [old, new]);
        }
        self.unused.push(old);
    }

    /// A cluster with no neighbours yet.
    fn open(&mut self, size: u32, offset: C) -> u32 {
        let cluster = self.unused.pop().unwrap_or_else(|| {
            self.clusters.push(Cluster::default());
            self.offsets.push(C::ZERO);
            self.clusters.len() as u32 - 1
        });
        (self.clusters[cluster as usize].size, self.offsets[cluster as usize]) = (size, offset);
        cluster
    }

    fn link(&mut self, one: u32, other: u32) {
        self.clusters[one as usize].neighbours.push(other);
        self.clusters[other as usize].neighbours.push(one);
    }

    fn forget(&mut self, cluster: u32, neighbour: u32) {
        let neighbours = &mut self.clusters[cluster as usize].neighbours;
        let place = neighbours.iter().rposition(|&other| other == neighbour);
        neighbours.swap_remove(place.expect("they are neighbours"));
    }

    /// Makes a neighbour of `old` one of `new` instead.
    fn hand_over(&mut self, cluster: u32, [old, new]: [u32; 2]) {
        self.forget(old, cluster);
        let neighbours = &mut self.clusters[cluster as usize].neighbours;
        *neighbours.iter_mut().find(|neighbour| **neighbour == old).expect("they are neighbours") =
            new;
        self.clusters[new as usize].neighbours.push(cluster);
    }
}
