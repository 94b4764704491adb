//! Section 7: among items (c, r), the least (c + x)·min(r, y), in O(log n) time for any x and y.
//!
//! The items are sorted by r. For those with r ≥ y the least c wins, so the paper's persistent
//! priority queue is a list of suffix minima. For the others (c + x)·r is linear in the point
//! (r, c·r), and the winner is on the lower hull of that prefix. Points arrive in order, so the hull
//! is a stack, and a parent pointer per item keeps every version of it. A jump pointer per item
//! (Myers's skew-binary scheme) allows binary search in any version.

use crate::model::Int;

/// The items, with both persistent structures.
pub struct Envelope<N> {
    items: Vec<Item<N>>,
}

struct Item<N> {
    cost: N,
    residual: N,
    /// Its position as given.
    name: u32,
    /// The item of least cost from this one on.
    cheapest: u32,
    /// The top of the stack after this item's turn.
    top: u32,
    /// The item below it on the stack, and one further down; itself at the bottom.
    parent: u32,
    jump: u32,
    depth: u32,
}

impl<N: Int> Envelope<N> {
    /// The structure for items (c, r), of which there is at least one. Takes O(n log n) time.
    pub fn new(items: impl IntoIterator<Item = (N, N)>, steps: &mut u64) -> Envelope<N> {
        let item = |(name, (cost, residual))| Item {
            cost,
            residual,
            name,
            cheapest: 0,
            top: 0,
            parent: 0,
            jump: 0,
            depth: 0,
        };
        let mut envelope = Envelope { items: (0..).zip(items).map(item).collect() };
        envelope.arrange(steps);
        envelope
    }

    fn arrange(&mut self, steps: &mut u64) {
        let items = &mut self.items;
        items.sort_by(|a, b| {
            *steps += 1;
            (&a.residual, &a.cost, a.name).cmp(&(&b.residual, &b.cost, b.name))
        });
        *steps += items.len() as u64;
        let mut cheapest = items.len() - 1;
        for index in (0..items.len()).rev() {
            if items[index].cost < items[cheapest].cost {
                cheapest = index;
            }
            items[index].cheapest = cheapest as u32;
        }
        (items[0].top, items[0].parent, items[0].jump, items[0].depth) = (0, 0, 0, 0);
        for index in 1..items.len() {
            let mut top = items[index - 1].top as usize;
            // Of items with equal residual capacity, the first is the cheapest.
            if items[top].residual == items[index].residual {
                items[index].top = top as u32;
                continue;
            }
            while top != 0
                && !turns_left([items[top].parent as usize, top, index].map(|at| &items[at]))
            {
                top = items[top].parent as usize;
            }
            let (below, far) = (&items[top], &items[items[top].jump as usize]);
            let even = below.depth - far.depth == far.depth - items[far.jump as usize].depth;
            let (jump, depth) = (if even { far.jump } else { top as u32 }, below.depth + 1);
            let item = &mut items[index];
            (item.top, item.parent, item.jump, item.depth) =
                (index as u32, top as u32, jump, depth);
        }
    }

    /// The least (c + x)·min(r, y), and the position of an item that has it.
    pub fn least(&self, x: &N, y: &N, steps: &mut u64) -> (N, usize) {
        let items = &self.items;
        let narrow = items.partition_point(|item| {
            *steps += 1;
            item.residual < *y
        });
        let value = |index: u32| {
            let Item { cost, residual, .. } = &items[index as usize];
            cost.plus(x).times(y.min(residual))
        };
        let on_hull = narrow.checked_sub(1).map(|last| {
            // Down the stack the values fall, and then rise.
            let falls = |index: u32| value(items[index as usize].parent) < value(index);
            let mut at = items[last].top;
            while falls(at) {
                let Item { parent, jump, .. } = items[at as usize];
                at = if falls(jump) { jump } else { parent };
                *steps += 1;
            }
            at
        });
        let both = on_hull.into_iter().chain(items.get(narrow).map(|item| item.cheapest));
        let least = both.map(|index| (value(index), items[index as usize].name as usize)).min();
        least.expect("each item is in the hull or in the queue")
    }
}

/// Whether the points (r, c·r) turn strictly left.
fn turns_left<N: Int>(items: [&Item<N>; 3]) -> bool {
    let [a, b, c] = items.map(|item| (&item.residual, item.cost.times(&item.residual)));
    N::cmp_products([&b.0.minus(a.0), &c.1.minus(&a.1)], [&b.1.minus(&a.1), &c.0.minus(a.0)])
        .is_gt()
}
