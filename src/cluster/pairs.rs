//! Definition 3 with the data of section 3: the 2-dimensional topology tree.
//!
//! For each ordered pair (α, β) of clusters on one level, it holds the nonbasic dart from α to β that
//! makes the shortest path from α's reference point through the dart to β's. For α = β that is the
//! cheapest cycle, so the root holds Dantzig's pivot. A changed cluster gets a new row: on the
//! lowest level from its O(z) edges, and above that from the rows of its children. A swap changes
//! O(1) rows per level, and the levels shrink geometrically: O(z + m/z) in all.
//!
//! **Keys.** A length and a dart are packed into one integer, length·2^b + 2·edge + a spare bit.
//! Comparing keys is comparing (length, edge), and adding a distance keeps that order, so ties fall
//! just as they do in a scan.
//!
//! **Rows.** A row holds both directions, so a changed cluster writes one row and no column. The
//! entry for (α, β) is current in the row of whichever changed last. Before an older row is read,
//! it fetches the entries of the clusters that are newer than it.

use super::expansion::Expansion;
use super::partition::Partition;
use super::rows::{Entry, IN, OUT, join_columns, join_rows};
use super::scan::Scan;
use super::topology::{Children, Topology};
use super::{Dart, Role};
use crate::model::Int;
use crate::prefetch::prefetch;

/// The key of "no dart" is span·2^(b + `ABSENT`), plus the same distances as any other key. Those
/// total at most 2·span, and a real key is at most 3·span, so half of it tells the two apart.
const ABSENT: u32 = 3;

/// The bits beyond those of [`Graph::span`](super::Graph::span) that the keys of a graph with
/// `edges` edges need, sums on the way included.
pub fn key_bits(edges: usize) -> u32 {
    edge_bits(edges) + ABSENT + 1
}

/// The b of the keys.
pub fn edge_bits(edges: usize) -> u32 {
    (2 * edges).next_power_of_two().ilog2()
}

/// The 2-dimensional topology tree.
#[derive(Default)]
pub struct Pairs<N> {
    /// The lowest level that has rows. It is 0 unless z is so small that the (m/z)² pairs of the
    /// lowest levels would not fit in memory.
    pub base: usize,
    tables: Vec<Table<N>>,
    /// Per vertex: the key of its edge alone. The spare bit is `IN` at the head of the nonbasic dart.
    keys: Vec<N>,
    roles: Vec<Role>,
    bits: u32,
    absent: N,
    /// Counts updates.
    now: u64,
    pub steps: u64,
    scan: Scan<N>,
    /// Scratch: the clusters that are newer than a row.
    newer: Vec<u32>,
    /// Scratch: the rows of two children as one.
    joined: Vec<Entry<N>>,
}

/// One level. Every list is indexed by cluster.
struct Table<N> {
    rows: Vec<Vec<Entry<N>>>,
    /// When the row was computed; 0 in a free slot.
    born: Vec<u64>,
    /// When the row was last current throughout.
    synced: Vec<u64>,
}

impl<N: Int> Pairs<N> {
    /// A tree with no rows yet. The first [`update`](Self::update) computes them all.
    pub fn new(expansion: &Expansion<N>, roles: Vec<Role>, span: &N, base: usize) -> Pairs<N> {
        let bits = edge_bits(roles.len());
        let absent = span.shifted_up(bits + ABSENT);
        let keys = vec![absent.clone(); expansion.vertex_count()];
        let scan = Scan::new(bits);
        let mut pairs = Pairs { base, keys, roles, bits, absent, scan, ..Pairs::default() };
        for edge in 0..pairs.roles.len() {
            pairs.set_role(expansion, edge, pairs.roles[edge]);
        }
        pairs
    }

    pub fn role(&self, edge: usize) -> Role {
        self.roles[edge]
    }

    /// The caller marks the cluster of one end as changed.
    pub fn set_role(&mut self, expansion: &Expansion<N>, edge: usize, role: Role) {
        self.roles[edge] = role;
        let (dart, key) = match role {
            Role::Nonbasic(dart) => {
                (dart, expansion.length(dart).plus(&N::from_u32(2 * edge as u32)))
            }
            Role::Tree | Role::Fixed => (Dart::new(edge, false), self.absent.clone()),
        };
        let ends = expansion.edge(dart);
        self.keys[ends.outer as usize] = key.plus(&N::from_u32(IN as u32));
        self.keys[ends.inner as usize] = key;
    }

    /// A distance as it was before the expansion scaled it to the units of the keys.
    pub fn unscaled(&self, distance: &N) -> N {
        distance.shifted_down(self.bits)
    }

    pub fn absent(&self) -> N {
        self.absent.clone()
    }

    /// The length in a key, if it has a dart.
    #[inline]
    pub fn length_in(&self, key: &N) -> Option<N> {
        (*key < self.absent.shifted_down(1)).then(|| self.unscaled(key))
    }

    /// The dart and the length in a key.
    pub fn decode(&self, key: &N) -> Option<(Dart, N)> {
        let length = self.length_in(key)?;
        match self.roles[key.low_bits(self.bits) as usize / 2] {
            Role::Nonbasic(dart) => Some((dart, length)),
            Role::Tree | Role::Fixed => unreachable!("only nonbasic darts have keys"),
        }
    }

    /// Each run of a basic cluster, and for each of its vertices: the run of the opposite, whether the
    /// edge is `OUT` or `IN`, and the key.
    #[inline]
    pub fn edges<'a>(
        &'a self,
        partition: &'a Partition<N>,
        basic: u32,
    ) -> impl Iterator<Item = (u32, impl ExactSizeIterator<Item = (u32, usize, &'a N)>)> {
        partition.scan(basic, &self.keys).map(|(run, far, keys)| {
            (run, far.iter().zip(keys).map(|(&far, key)| (far, key.low_bits(1) as usize, key)))
        })
    }

    /// The current row of a cluster. Entries for free slots mean nothing.
    pub fn row(&mut self, level: usize, id: u32) -> &[Entry<N>] {
        self.sync(level, id);
        &self.tables[level].rows[id as usize]
    }

    /// The key of the best dart from one cluster to another. Unlike [`row`](Self::row) it changes
    /// nothing, so that a checked run takes the very steps of an unchecked one.
    pub fn peek(&self, level: usize, from: u32, to: u32) -> &N {
        let (Table { rows, born, synced }, from, to) =
            (&self.tables[level], from as usize, to as usize);
        if born[to] > synced[from] { &rows[to][from][IN] } else { &rows[from][to][OUT] }
    }

    /// Computes the rows of the clusters that are marked as changed.
    pub fn update(&mut self, partition: &Partition<N>, topology: &Topology<N>) {
        self.now += 1;
        for level in 0..topology.levels().len() {
            if level == self.tables.len() {
                self.tables.push(Table { rows: vec![], born: vec![], synced: vec![] });
            }
            if level < self.base {
                continue;
            }
            let slots = topology.slots(partition, level);
            let table = &mut self.tables[level];
            table.born.resize(slots.capacity(), 0);
            table.synced.resize(slots.capacity(), 0);
            table.rows.resize_with(table.rows.len().max(slots.capacity()), Vec::new);
            for &id in slots.changed() {
                table.born[id as usize] = if slots.is_live(id) { self.now } else { 0 };
                table.synced[id as usize] = self.now;
            }
            if level == self.base {
                slots.fresh().for_each(|id| self.locate(partition, topology, id));
            }
            for id in slots.fresh() {
                let mut row = std::mem::take(&mut self.tables[level].rows[id as usize]);
                fit(&mut row, slots.capacity(), &self.absent);
                self.steps += row.len() as u64;
                if level == self.base {
                    self.scan(partition, topology, id, &mut row);
                } else {
                    self.combine(level - 1, &topology.levels()[level].children, id, &mut row);
                }
                self.tables[level].rows[id as usize] = row;
            }
        }
    }

    /// Tells the scans where the runs of a cluster on the lowest level are.
    fn locate(&mut self, partition: &Partition<N>, topology: &Topology<N>, id: u32) {
        topology.for_each_basic(self.base, id, &mut |basic| {
            let (_, offset) = topology.ancestor(basic, self.base);
            self.steps += self.base as u64 + self.scan.locate(partition, basic, id, &offset);
        });
    }

    /// Fills a row of the lowest level from the edges of its cluster.
    fn scan(
        &mut self,
        partition: &Partition<N>,
        topology: &Topology<N>,
        id: u32,
        row: &mut [Entry<N>],
    ) {
        row.fill([self.absent(), self.absent()]);
        topology.for_each_basic(self.base, id, &mut |basic| {
            self.steps += self.scan.lower(partition, basic, &self.keys, row);
        });
    }

    /// Fills a row from the rows of its cluster's children, which are on level `lower`.
    fn combine(&mut self, lower: usize, children: &[Children<N>], id: u32, row: &mut [Entry<N>]) {
        let Children { ids, gap } = &children[id as usize];
        ids.iter().for_each(|&child| self.sync(lower, child));
        let [first, second] = ids.map(|child| &self.tables[lower].rows[child as usize][..]);
        if ids[0] == ids[1] {
            join_columns(first, children, row);
        } else {
            self.joined.resize(self.joined.len().max(first.len()), [N::ZERO, N::ZERO]);
            join_rows(first, second, gap, &mut self.joined);
            join_columns(&self.joined, children, row);
        }
    }

    fn sync(&mut self, level: usize, id: u32) {
        let Table { rows, born, synced } = &mut self.tables[level];
        let since = std::mem::replace(&mut synced[id as usize], self.now);
        if since == self.now {
            return;
        }
        let mut row = std::mem::take(&mut rows[id as usize]);
        fit(&mut row, born.len(), &self.absent);
        // Each entry fetched is a cache miss. Listing them first, with no branch, and then asking for
        // them all, lets those overlap.
        self.newer.resize(born.len(), 0);
        let mut count = 0;
        for (other, &born) in (0..).zip(&*born) {
            self.newer[count] = other;
            count += usize::from(born > since);
        }
        let newer = &self.newer[..count];
        newer.iter().for_each(|&other| prefetch(&rows[other as usize][id as usize]));
        for &other in newer {
            let [out, into] = &rows[other as usize][id as usize];
            row[other as usize] = [into.clone(), out.clone()];
        }
        self.steps += row.len() as u64;
        rows[id as usize] = row;
    }
}

/// Sizes a row. It grows by an eighth, since doubling every row would double the table.
fn fit<N: Int>(row: &mut Vec<Entry<N>>, length: usize, absent: &N) {
    if row.capacity() < length {
        row.reserve_exact(length + length / 8 - row.len());
    }
    row.resize(length, [absent.clone(), absent.clone()]);
}
