//! With no gains: the shortest way from a dart's tail to its head that does not use its arc.
//!
//! Within a tree of the [`Forest`] every way is free, so Dijkstra's algorithm runs on the trees. One search from each
//! tree serves all arcs at a bound. An arc of the forest parts its tree in two, and has a search of its own from the
//! smaller part. That takes O(n·m·log n) at worst, and far less where few flows are at a bound by chance.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use dashu_int::IBig;

use super::forest::Forest;
use super::residual::Residual;
use crate::analysis::grouped::Grouped;
use crate::cluster::Dart;
use crate::model::{Error, Int, Number};
use crate::solver::{Counts, Watch};

/// Per dart, for those that are `wanted`; `None` where there is no way. If an arc at a bound has room in the direction
/// of the dart, it may count as a way itself.
pub fn detours(
    residual: &Residual,
    wanted: &[Dart],
    watch: &Watch,
) -> Result<Vec<Option<Number>>, Error> {
    let lengths = residual.reduced_costs.iter().cloned().collect();
    let counts = Counts::of(&lengths, "costs", watch)?;
    // No label is longer than all arcs together, and one more.
    let total = counts.counts.iter().fold(IBig::ZERO, |sum, count| sum + count * count.signum());
    match total.bits() {
        ..62 => Detours::<i64>::new(residual, &counts).find(wanted, watch),
        62..126 => Detours::<i128>::new(residual, &counts).find(wanted, watch),
        _ => Detours::<IBig>::new(residual, &counts).find(wanted, watch),
    }
}

/// A dart with room, as seen from one of its ends.
struct Link<N> {
    /// The place and the tree of the other end.
    place: u32,
    tree: u32,
    length: N,
}

/// The darts that are not in the forest, all followed forward or all backward.
struct Links<N> {
    by_place: Grouped<Link<N>>,
    /// Only those that lead to another tree.
    by_tree: Grouped<Link<N>>,
}

struct Detours<'a, N> {
    residual: &'a Residual<'a>,
    counts: &'a Counts,
    forest: Forest,
    forward: Links<N>,
    backward: Links<N>,
}

impl<N: Int> Links<N> {
    fn new(residual: &Residual, forest: &Forest, lengths: &[N], is_backward: bool) -> Links<N> {
        let outside =
            residual.room.darts().filter(|on| forest.below(residual, on.edge()).is_none());
        let links = outside.map(|dart| {
            let followed = if is_backward { dart.reversed() } else { dart };
            let (from, to) = (residual.tail(followed), residual.head(followed));
            let (place, tree) = (forest.place[to] as u32, forest.tree[to] as u32);
            (from, Link { place, tree, length: dart.length(lengths) })
        });
        let by_place = links.clone().map(|(from, link)| (forest.place[from], link));
        let by_tree = links.map(|(from, link)| (forest.tree[from], link));
        let between = by_tree.filter(|(tree, link)| *tree != link.tree as usize);
        Links {
            by_place: Grouped::new(residual.node_count(), by_place),
            by_tree: Grouped::new(forest.trees.len(), between),
        }
    }
}

impl<'a, N: Int> Detours<'a, N> {
    fn new(residual: &'a Residual<'a>, counts: &'a Counts) -> Detours<'a, N> {
        let forest = Forest::of(residual);
        let lengths: Vec<N> =
            counts.counts.iter().map(|count| N::from_number(&count.to_number())).collect();
        let [forward, backward] =
            [false, true].map(|is_backward| Links::new(residual, &forest, &lengths, is_backward));
        Detours { residual, counts, forest, forward, backward }
    }

    fn find(&self, wanted: &[Dart], watch: &Watch) -> Result<Vec<Option<Number>>, Error> {
        let Detours { residual, forest, counts, .. } = self;
        let exactly = |length: &N| counts.unit.exactly(&IBig::from_number(&length.to_number()));
        let by_tree = wanted.iter().map(|&dart| (forest.tree[residual.tail(dart)], dart));
        let by_tree = Grouped::new(forest.trees.len(), by_tree);
        let (mut found, mut done) = (vec![None; 2 * residual.ends.len()], 0);
        let [mut shared, mut own] = [(); 2].map(|()| Search::new(forest.trees.len()));
        for tree in 0..forest.trees.len() {
            shared.clear();
            shared.offer(tree as u32, N::ZERO);
            for &dart in by_tree.of(tree) {
                let length = match forest.below(residual, dart.edge()) {
                    Some(subtree) => self.across(dart, subtree, &mut own),
                    None => shared.distance(forest.tree[residual.head(dart)], &self.forward),
                };
                found[dart.index()] = length.as_ref().map(exactly);
                done += 1;
                watch.poll_share(done, wanted.len())?;
            }
        }
        Ok(found)
    }

    /// The detour of a dart of the forest, below which hangs the `subtree`.
    fn across(&self, dart: Dart, subtree: Range<usize>, search: &mut Search<N>) -> Option<N> {
        let tail = self.residual.tail(dart);
        let (tree, whole) = (self.forest.tree[tail], &self.forest.trees[self.forest.tree[tail]]);
        let starts_below = 2 * subtree.len() <= whole.len();
        let starts_at_tail = starts_below == subtree.contains(&self.forest.place[tail]);
        let links = if starts_at_tail { &self.forward } else { &self.backward };
        let parts = match starts_below {
            true => [subtree.clone(), 0..0],
            false => [whole.start..subtree.start, subtree.end..whole.end],
        };
        // The tree's own label is that of the other part.
        let leads_on = |link: &&Link<N>| {
            link.tree as usize != tree || subtree.contains(&(link.place as usize)) != starts_below
        };
        search.clear();
        for part in parts {
            search.follow(&N::ZERO, links.by_place.of_all(part).iter().filter(leads_on));
        }
        while let Some((next, length)) = search.settle_before(tree) {
            search.follow(&length, links.by_tree.of(next).iter().filter(leads_on));
        }
        search.labels[tree].clone()
    }
}

/// Dijkstra's algorithm on the trees. It goes only as far as it is asked to.
struct Search<N> {
    labels: Vec<Option<N>>,
    labelled: Vec<u32>,
    waiting: BinaryHeap<Reverse<(N, u32)>>,
}

impl<N: Int> Search<N> {
    fn new(trees: usize) -> Search<N> {
        Search { labels: vec![None; trees], labelled: Vec::new(), waiting: BinaryHeap::new() }
    }

    fn clear(&mut self) {
        self.labelled.drain(..).for_each(|tree| self.labels[tree as usize] = None);
        self.waiting.clear();
    }

    #[inline]
    fn offer(&mut self, tree: u32, length: N) {
        match &self.labels[tree as usize] {
            Some(label) if *label <= length => return,
            Some(_) => {}
            None => self.labelled.push(tree),
        }
        self.labels[tree as usize] = Some(length.clone());
        self.waiting.push(Reverse((length, tree)));
    }

    #[inline]
    fn follow<'l>(&mut self, length: &N, links: impl Iterator<Item = &'l Link<N>>) {
        links.for_each(|link| self.offer(link.tree, length.plus(&link.length)));
    }

    /// The nearest tree whose links have not been followed, unless the label of `goal` is final.
    fn settle_before(&mut self, goal: usize) -> Option<(usize, N)> {
        loop {
            let Reverse((nearest, _)) = self.waiting.peek()?;
            if self.labels[goal].as_ref().is_some_and(|label| label <= nearest) {
                return None;
            }
            let Reverse((length, tree)) = self.waiting.pop()?;
            if self.labels[tree as usize].as_ref() == Some(&length) {
                return Some((tree as usize, length));
            }
        }
    }

    fn distance(&mut self, goal: usize, links: &Links<N>) -> Option<N> {
        while let Some((next, length)) = self.settle_before(goal) {
            self.follow(&length, links.by_tree.of(next).iter());
        }
        self.labels[goal].clone()
    }
}
