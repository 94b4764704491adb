//! Section 7's query in a form that no push makes stale: the least (c + x)·min(f, a + s, b + t, y)
//! among items (c, f, a, b), for any x, y and shifts s and t, if that is negative.
//!
//! Of the *terms* f, a + s and b + t, one is least. For f, that says f − a ≤ s and f − b ≤ t, and
//! likewise for the others: an orthogonal range in two keys that no shift changes. So each term has
//! a range tree, and within one of its blocks the other two terms can be forgotten.
//!
//! - For f, the query is then the paper's, and an [`Envelope`] answers it.
//! - For a, it is (c + x)·min(a + s, y). Among the items with a + s ≤ y, that is c·s + a·x + c·a
//!   plus a constant, which is section 6's query. Among the rest the least c wins. So is it for b.
//!
//! A query takes O(log⁴ n) time, and all the building that queries can cause O(n log⁴ n).

use super::envelope::Envelope;
use super::hull::Hull;
use super::prefixes::{Part, Prefixes};
use crate::model::{Int, Number};

/// An item. No term may be negative under the shifts of a query.
#[derive(Clone, Debug)]
pub struct Terms<N> {
    /// c.
    pub cost: N,
    /// f.
    pub fixed: N,
    /// a and b. `None` is no limit.
    pub shifting: [Option<N>; 2],
}

/// What is known only at a query.
#[derive(Clone, Debug)]
pub struct Query<N> {
    /// x.
    pub added_cost: N,
    /// y.
    pub limit: N,
    /// s and t.
    pub shifts: [N; 2],
}

/// The items, with a range tree for each term.
pub struct ShiftingEnvelope<N> {
    items: Vec<Terms<N>>,
    trees: [RangeTree<N>; 3],
}

/// A key is one term less another, or `None`, which is below all, where that other is no limit.
type RangeTree<N> = Prefixes<Option<N>, Prefixes<Option<N>, Block<N>>>;

/// Items whose least term is the same one.
enum Block<N> {
    Fixed(Envelope<N>),
    /// By that term, without those that another beats in it and in c. So c rises along them.
    Shifting(Prefixes<N, Hull<Number>>),
}

/// The number of f among the terms. Those of a and b are 0 and 1.
const FIXED: usize = 2;

/// Per term.
const OTHERS: [[usize; 2]; 3] = [[1, FIXED], [0, FIXED], [0, 1]];

impl<N: Int> Terms<N> {
    /// (c + x)·min(f, a + s, b + t, y).
    pub fn value(&self, query: &Query<N>) -> N {
        let shifted = self.shifting.iter().zip(&query.shifts);
        let shifted = shifted.filter_map(|(term, shift)| Some(term.as_ref()?.plus(shift)));
        let residual = shifted.fold((&self.fixed).min(&query.limit).clone(), N::min);
        self.cost.plus(&query.added_cost).times(&residual)
    }

    fn term(&self, term: usize) -> Option<&N> {
        if term == FIXED { Some(&self.fixed) } else { self.shifting[term].as_ref() }
    }

    fn key(&self, term: usize, other: usize) -> Option<N> {
        Some(self.term(term)?.minus(self.term(other)?))
    }
}

impl<N: Int> Query<N> {
    /// The greatest key at which `term` is no more than `other`.
    fn greatest_key(&self, term: usize, other: usize) -> Option<N> {
        let shift = |term: usize| self.shifts.get(term).cloned().unwrap_or(N::ZERO);
        Some(shift(other).minus(&shift(term)))
    }
}

impl<N: Int> ShiftingEnvelope<N> {
    /// Takes O(n log n) time, and leaves the rest of the building to the queries.
    pub fn new(items: Vec<Terms<N>>, steps: &mut u64) -> ShiftingEnvelope<N> {
        let trees = [0, 1, FIXED].map(|term| {
            let limited = (0..).zip(&items).filter(|(_, item)| item.term(term).is_some());
            Prefixes::new(limited.map(|(id, item)| (item.key(term, OTHERS[term][0]), id)), steps)
        });
        ShiftingEnvelope { items, trees }
    }

    /// The least value and the position of an item that has it, if it is negative.
    pub fn least(&mut self, query: &Query<N>, steps: &mut u64) -> Option<(N, usize)> {
        let ShiftingEnvelope { items, trees } = self;
        let mut least = (N::ZERO, None);
        let offer = &mut |id: u32, steps: &mut u64| {
            *steps += 1;
            let value = items[id as usize].value(query);
            if value < least.0 {
                least = (value, Some(id as usize));
            }
        };
        for (term, tree) in trees.iter_mut().enumerate() {
            Search { items, query, term, offer }.first_level(tree, steps);
        }
        Some((least.0, least.1?))
    }
}

/// A search among the items whose least term is `term`. It offers a few, among which is their best.
struct Search<'a, N, Offer> {
    items: &'a [Terms<N>],
    query: &'a Query<N>,
    term: usize,
    offer: &'a mut Offer,
}

impl<N: Int, Offer: FnMut(u32, &mut u64)> Search<'_, N, Offer> {
    fn first_level(&mut self, tree: &mut RangeTree<N>, steps: &mut u64) {
        let (items, term, [first, second]) = (self.items, self.term, OTHERS[self.term]);
        tree.up_to(&self.query.greatest_key(term, first), steps, |part, steps| match part {
            Part::Single(id) => (self.offer)(id, steps),
            Part::Block(ids, level) => {
                let keyed = ids.iter().map(|&id| (items[id as usize].key(term, second), id));
                self.second_level(level.get_or_insert_with(|| Prefixes::new(keyed, steps)), steps);
            }
        });
    }

    fn second_level(&mut self, level: &mut Prefixes<Option<N>, Block<N>>, steps: &mut u64) {
        let Search { items, query, term, .. } = *self;
        level.up_to(&query.greatest_key(term, OTHERS[term][1]), steps, |part, steps| match part {
            Part::Single(id) => (self.offer)(id, steps),
            Part::Block(ids, block) => {
                match block.get_or_insert_with(|| Block::new(items, ids, term, steps)) {
                    Block::Fixed(envelope) => {
                        let (_, at) = envelope.least(&query.added_cost, &query.limit, steps);
                        (self.offer)(ids[at], steps);
                    }
                    Block::Shifting(staircase) => self.third_level(staircase, steps),
                }
            }
        });
    }

    fn third_level(&mut self, staircase: &mut Prefixes<N, Hull<Number>>, steps: &mut u64) {
        let Search { items, query, term, .. } = *self;
        let shift = &query.shifts[term];
        let point = |&id: &u32| {
            let item = &items[id as usize];
            let [c, a] = [&item.cost, shifting_term(item, term)].map(N::to_number);
            let product = &c * &a;
            [c, a, product]
        };
        let cheapest_beyond =
            staircase.up_to(&query.limit.minus(shift), steps, |part, steps| match part {
                Part::Single(id) => (self.offer)(id, steps),
                Part::Block(ids, hull) => {
                    let hull = hull.get_or_insert_with(|| Hull::new(ids.iter().map(point), steps));
                    let (at, _) =
                        hull.least(&shift.to_number(), &query.added_cost.to_number(), steps);
                    (self.offer)(ids[at], steps);
                }
            });
        cheapest_beyond.into_iter().for_each(|id| (self.offer)(id, steps));
    }
}

impl<N: Int> Block<N> {
    fn new(items: &[Terms<N>], ids: &[u32], term: usize, steps: &mut u64) -> Block<N> {
        let item = |id: u32| &items[id as usize];
        if term == FIXED {
            let pairs = ids.iter().map(|&id| (item(id).cost.clone(), item(id).fixed.clone()));
            return Block::Fixed(Envelope::new(pairs, steps));
        }
        let residual = |id: u32| shifting_term(item(id), term);
        let mut unbeaten = ids.to_vec();
        unbeaten.sort_by(|&a, &b| {
            *steps += 1;
            residual(b).cmp(residual(a)).then_with(|| item(a).cost.cmp(&item(b).cost))
        });
        unbeaten.dedup_by(|narrower, wider| item(*narrower).cost >= item(*wider).cost);
        let keyed = unbeaten.into_iter().map(|id| (residual(id).clone(), id));
        Block::Shifting(Prefixes::new(keyed, steps))
    }
}

fn shifting_term<N: Int>(item: &Terms<N>, term: usize) -> &N {
    item.term(term).expect("a term's range tree holds only the items that have it")
}
