//! Definition 2: the restricted multi-level partition, kept as a topology tree.
//!
//! Level 0 mirrors the basic clusters. Each level above is a restricted partition of order 2 of the
//! one below: a maximal pairing of neighbours that keeps at most two boundary edges. It has at most
//! 5/6 as many clusters, so there are O(log m) levels.
//!
//! An update dissolves the parents of the changed clusters and pairs the loose clusters again. A
//! cluster that stays has the same boundary edges as before, so all else remains valid. O(1)
//! clusters change per level.

use arrayvec::ArrayVec;

use super::NONE;
use super::expansion::Edge;
use super::partition::{Partition, degrees_allow};
use super::slots::Slots;
use crate::model::Int;

/// The topology tree.
pub struct Topology<N> {
    /// Those from `height` on are empty, and kept for their memory.
    levels: Vec<Level<N>>,
    height: usize,
    /// The height never falls below this, even if that repeats the top cluster.
    pub least_height: usize,
    pub steps: u64,
    /// Scratch for `regroup`.
    loose: Vec<u32>,
}

/// One partition. Every list is indexed by cluster.
#[derive(Default)]
pub struct Level<N> {
    pub slots: Slots,
    pub parent: Vec<u32>,
    /// Unused on level 0.
    pub children: Vec<Children<N>>,
    pub links: Vec<Links<N>>,
}

type Links<N> = ArrayVec<Link<N>, 3>;

/// The one or two clusters that make up a cluster. Its reference point is that of the first.
#[derive(Clone)]
pub struct Children<N> {
    /// The same id twice for a single child; `NONE` twice in a free slot.
    pub ids: [u32; 2],
    /// From the first one's reference point to the second one's.
    pub gap: N,
}

/// A boundary edge, and what lies beyond it.
#[derive(Clone)]
pub struct Link<N> {
    pub edge: Edge,
    pub neighbour: u32,
    /// From this cluster's reference point to the neighbour's.
    pub distance: N,
}

impl<N: Int> Children<N> {
    const FREE: Children<N> = Children { ids: [NONE; 2], gap: N::ZERO };

    /// Each child once.
    pub fn distinct(&self) -> &[u32] {
        &self.ids[..if self.ids[0] == self.ids[1] { 1 } else { 2 }]
    }

    /// From the parent's reference point to a child's.
    pub fn offset(&self, child: u32) -> N {
        if child == self.ids[0] { N::ZERO } else { self.gap.clone() }
    }

    /// The other child, or `child` itself if it is alone.
    pub fn sibling(&self, child: u32) -> u32 {
        self.ids[usize::from(child == self.ids[0])]
    }
}

impl<N: Int> Level<N> {
    fn take(&mut self, children: Children<N>) -> u32 {
        let id = self.slots.take();
        self.fit(self.slots.capacity());
        self.children[id as usize] = children;
        id
    }

    fn fit(&mut self, capacity: usize) {
        self.parent.resize(capacity, NONE);
        self.children.resize(capacity, Children::FREE);
        self.links.resize_with(capacity, ArrayVec::new);
    }

    /// Tells the neighbours of a changed cluster what lies beyond their boundary now.
    fn tell_neighbours(&mut self, id: u32) {
        for index in 0..self.links[id as usize].len() {
            let Link { edge, neighbour, distance } = self.links[id as usize][index].clone();
            let mut theirs = self.links[neighbour as usize].iter_mut();
            if let Some(back) = theirs.find(|link| link.edge == edge.reversed()) {
                (back.neighbour, back.distance) = (id, distance.negated());
            }
        }
    }
}

impl<N: Int> Topology<N> {
    /// The topology tree of a partition all of whose clusters are marked as changed.
    pub fn new(partition: &Partition<N>) -> Topology<N> {
        let levels = vec![Level::default()];
        let mut topology = Topology { levels, height: 1, least_height: 1, steps: 0, loose: vec![] };
        topology.update(partition);
        topology
    }

    /// The levels, finest first.
    pub fn levels(&self) -> &[Level<N>] {
        &self.levels[..self.height]
    }

    /// The ids of a level. Those of level 0 belong to the partition.
    pub fn slots<'a>(&'a self, partition: &'a Partition<N>, level: usize) -> &'a Slots {
        if level == 0 { &partition.slots } else { &self.levels[level].slots }
    }

    /// The cluster on `level` that holds a basic cluster, and the distance from its reference point
    /// to the basic cluster's.
    pub fn ancestor(&self, mut id: u32, level: usize) -> (u32, N) {
        let mut distance = N::ZERO;
        for pair in self.levels[..=level].windows(2) {
            let parent = pair[0].parent[id as usize];
            distance = distance.plus(&pair[1].children[parent as usize].offset(id));
            id = parent;
        }
        (id, distance)
    }

    /// Calls `visit` with each basic cluster inside a cluster.
    pub fn for_each_basic(&self, level: usize, id: u32, visit: &mut impl FnMut(u32)) {
        if level == 0 {
            return visit(id);
        }
        for &child in self.levels[level].children[id as usize].distinct() {
            self.for_each_basic(level - 1, child, visit);
        }
    }

    /// Follows the changes that the partition has marked, and marks those of each level above.
    pub fn update(&mut self, partition: &Partition<N>) {
        let basic = &mut self.levels[0];
        basic.fit(partition.slots.capacity());
        for id in partition.slots.fresh() {
            let links = &mut basic.links[id as usize];
            links.clear();
            links.extend(partition.cluster(id).boundary.iter().map(|&edge| Link {
                edge,
                neighbour: partition.cluster_of(edge.outer),
                distance: partition.distance_across(edge),
            }));
            basic.tell_neighbours(id);
        }
        let mut level = 0;
        while self.slots(partition, level).count() > 1 || level + 1 < self.least_height {
            if level + 1 == self.levels.len() {
                self.levels.push(Level::default());
            }
            self.regroup(partition, level);
            level += 1;
        }
        if level + 1 < self.height {
            self.levels[level].parent.fill(NONE);
            for unused in &mut self.levels[level + 1..self.height] {
                unused.slots.clear();
                unused.fit(0);
            }
        }
        self.height = level + 1;
    }

    /// Brings the level above `level` up to date.
    fn regroup(&mut self, partition: &Partition<N>, level: usize) {
        let (below, above) = self.levels.split_at_mut(level + 1);
        let (lower, upper) = (&mut below[level], &mut above[0]);
        let Level { slots, parent, links, .. } = lower;
        let slots = if level == 0 { &partition.slots } else { &*slots };
        upper.slots.settle();

        let loose = &mut self.loose;
        loosen(slots.changed(), upper, parent, loose);
        for &id in loose.iter() {
            if slots.is_live(id) && parent[id as usize] == NONE {
                give_parent(id, links, upper, parent);
            }
        }
        self.steps += loose.len() as u64;

        loose.clear();
        loose.extend(upper.slots.fresh());
        loose.iter().for_each(|&id| inherit_links(id, links, upper, parent));
        self.steps += loose.len() as u64;
    }
}

/// Dissolves the parents of the changed clusters, and lists in `loose` all that may now lack one.
fn loosen<N: Int>(changed: &[u32], upper: &mut Level<N>, parent: &mut [u32], loose: &mut Vec<u32>) {
    loose.clear();
    loose.extend(changed);
    for &id in changed {
        let old = parent[id as usize];
        if old != NONE {
            loose.push(upper.children[old as usize].sibling(id));
            dissolve(upper, parent, old);
        }
    }
}

/// Pairs a loose cluster with a neighbour if it can, and otherwise makes it a single child.
fn give_parent<N: Int>(id: u32, links: &[Links<N>], upper: &mut Level<N>, parent: &mut [u32]) {
    let around = &links[id as usize];
    let parent_of = |link: &Link<N>| parent[link.neighbour as usize];
    let can_pair = |link: &&Link<N>| {
        let is_free = parent_of(link) == NONE
            || upper.children[parent_of(link) as usize].distinct().len() == 1;
        is_free && degrees_allow(around.len(), links[link.neighbour as usize].len())
    };
    // A loose partner is better than a single child, whose parent would have to go too.
    let partner = around.iter().filter(can_pair).min_by_key(|link| parent_of(link) != NONE);
    let children = match partner {
        None => Children { ids: [id; 2], gap: N::ZERO },
        Some(link) => Children { ids: [id, link.neighbour], gap: link.distance.clone() },
    };
    let (ids, old) = (children.ids, parent[children.ids[1] as usize]);
    if old != NONE {
        dissolve(upper, parent, old);
    }
    let new = upper.take(children);
    ids.iter().for_each(|&child| parent[child as usize] = new);
}

/// Gives a new cluster of the upper level those of its children's links that leave it.
fn inherit_links<N: Int>(id: u32, links: &[Links<N>], upper: &mut Level<N>, parent: &[u32]) {
    let children = &upper.children[id as usize];
    upper.links[id as usize].clear();
    for &child in children.distinct() {
        for link in
            links[child as usize].iter().filter(|link| parent[link.neighbour as usize] != id)
        {
            let neighbour = parent[link.neighbour as usize];
            let beyond = upper.children[neighbour as usize].offset(link.neighbour);
            let distance = children.offset(child).plus(&link.distance).minus(&beyond);
            upper.links[id as usize].push(Link { edge: link.edge, neighbour, distance });
        }
    }
    upper.tell_neighbours(id);
}

/// Removes a cluster of the upper level, and leaves its children without a parent.
fn dissolve<N: Int>(upper: &mut Level<N>, parent: &mut [u32], id: u32) {
    let children = std::mem::replace(&mut upper.children[id as usize], Children::FREE);
    children.ids.iter().for_each(|&child| parent[child as usize] = NONE);
    upper.slots.release(id);
}
