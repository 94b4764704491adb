//! The cycle of an entering arc: the ratio test, and sending flow round it.
//!
//! Most pivots move no flow, and their leaving arc is close to the entering one. Only the sizes of
//! the subtrees would need the rest of the cycle, so those are allowed to be a little off.

use super::nonbasic::Nonbasic;
use super::potentials::Potentials;
use super::threaded::{Blocking, DOWN, Node, Threaded, UP};
use crate::model::Int;

/// A pivot that moves no flow corrects the sizes up to this multiple of the subtree that it moves.
const FAR_ENOUGH: u32 = 2;

/// The tree arc that leaves.
pub struct Cut<N, C> {
    pub blocking: Blocking,
    /// It is full in the direction of the flow, and so may enter again against it.
    pub arc: Nonbasic<N, C>,
    /// Of the subtree below it.
    pub size: u32,
}

impl<N: Int> Threaded<N> {
    /// Finds the leaving arc, or `None` if that is the entering one, and the amount. The potentials
    /// become those of the tree after the exchange.
    #[inline]
    pub fn cut<C: Int>(
        &mut self,
        entering: &Nonbasic<N, C>,
        reduced_cost: &C,
        potentials: &mut Potentials<C>,
    ) -> (Option<Cut<N, C>>, N) {
        let Nonbasic { tail, head, ref residual, ref cost, .. } = *entering;
        let mut test = self.ratio_test(tail, head, residual);
        while let (Some(blocking), amount) = test {
            let arc = self.leaving(blocking, potentials, &amount);
            let size = potentials.shift(self, blocking, reduced_cost);
            if cost.wrapping_plus(&potentials.at(tail)) == potentials.at(head) {
                potentials.rehang(if blocking.side == DOWN { [tail, head] } else { [head, tail] });
                return (Some(Cut { blocking, arc, size }), amount);
            }
            // Both ends are on one side of that arc, so it is above the apex.
            potentials.shift(self, blocking, &reduced_cost.negated());
            test = self.thorough_test(tail, head, residual);
        }
        (None, test.1)
    }

    /// Walks the cycle of an entering arc with the given residual capacity. Returns the last
    /// blocking arc from the apex, or `None` if that is the entering arc, and its residual
    /// capacity.
    ///
    /// An arc with no residual capacity on the way down ends the test, and the walk stops soon
    /// after it. That is right unless the arc lies above the apex, which [`cut`](Self::cut) finds
    /// out.
    #[inline]
    fn ratio_test(&mut self, tail: u32, head: u32, own: &N) -> (Option<Blocking>, N) {
        let [up_side, down_side] = &mut self.sides;
        up_side.clear();
        down_side.clear();
        let (mut up, mut down) = (head, tail);
        let (mut up_least, mut up_place) = (own.clone(), usize::MAX);
        let (mut down_least, mut down_place) = (own.clone(), usize::MAX);
        let mut far_enough = u32::MAX;
        // The end with the smaller subtree is not the apex, as far as the sizes can tell.
        while up != down {
            let (above, below) = (&self.nodes[up as usize], &self.nodes[down as usize]);
            // Both walks go up. That is with the flow on one side, where a later arc wins a tie, and
            // against it on the other.
            if above.size < below.size {
                if above.size > far_enough {
                    break;
                }
                if above.residuals[UP] <= up_least {
                    (up_least, up_place) = (above.residuals[UP].clone(), up_side.len());
                }
                up_side.push(up);
                up = above.parent;
            } else {
                if below.size > far_enough {
                    break;
                }
                if below.residuals[DOWN] < down_least {
                    (down_least, down_place) = (below.residuals[DOWN].clone(), down_side.len());
                    if down_least == N::ZERO {
                        far_enough = below.size.saturating_mul(FAR_ENOUGH);
                    }
                }
                down_side.push(down);
                down = below.parent;
            }
        }
        self.steps += (up_side.len() + down_side.len()) as u64;
        if up_side.last() == down_side.last() {
            return self.retest(own);
        }
        choose([(up_least, up_place), (down_least, down_place)])
    }

    /// The ratio test that trusts no size.
    #[cold]
    fn thorough_test(&mut self, tail: u32, head: u32, own: &N) -> (Option<Blocking>, N) {
        for (side, start) in self.sides.iter_mut().zip([head, tail]) {
            let above = |&node: &u32| Some(self.nodes[node as usize].parent);
            side.clear();
            side.extend(std::iter::successors(Some(start), above).take_while(|&node| node != 0));
            self.steps += side.len() as u64;
        }
        self.retest(own)
    }

    /// The ratio test on sides that have met, and may go on together beyond the apex.
    #[cold]
    fn retest(&mut self, own: &N) -> (Option<Blocking>, N) {
        let [up_side, down_side] = &mut self.sides;
        while !up_side.is_empty() && up_side.last() == down_side.last() {
            up_side.pop();
            down_side.pop();
        }
        choose([UP, DOWN].map(|side| {
            let mut least = (own.clone(), usize::MAX);
            for (place, &node) in self.sides[side].iter().enumerate() {
                let residual = &self.nodes[node as usize].residuals[side];
                if *residual < least.0 || (side == UP && *residual == least.0) {
                    least = (residual.clone(), place);
                }
            }
            least
        }))
    }

    /// Sends flow along the tree arcs of the last cycle.
    #[inline]
    pub fn push(&mut self, amount: &N) {
        if *amount == N::ZERO {
            return;
        }
        for side in [UP, DOWN] {
            for &node in &self.sides[side] {
                let residuals = &mut self.nodes[node as usize].residuals;
                residuals[side] = residuals[side].minus(amount);
                residuals[1 - side] = residuals[1 - side].plus(amount);
            }
        }
    }

    /// The blocking arc, as it will be once `amount` has filled it. Its cost is read off the
    /// potentials, which are in the cache when the instance is not.
    #[inline]
    fn leaving<C: Int>(
        &self,
        Blocking { side, place }: Blocking,
        potentials: &Potentials<C>,
        amount: &N,
    ) -> Nonbasic<N, C> {
        let top = self.sides[side][place];
        let Node { parent, dart, ref residuals, .. } = self.nodes[top as usize];
        let (dart, tail, head) =
            if side == UP { (dart.reversed(), parent, top) } else { (dart, top, parent) };
        let cost = potentials.at(head).wrapping_minus(&potentials.at(tail));
        Nonbasic { dart, tail, head, residual: residuals[1 - side].plus(amount), cost }
    }
}

/// The leaving arc and its residual capacity, given the least residual capacity on each side and
/// its place there.
#[inline]
fn choose<N: Int>([(up, up_place), (down, place)]: [(N, usize); 2]) -> (Option<Blocking>, N) {
    if down < up {
        (Some(Blocking { side: DOWN, place }), down)
    } else {
        ((up_place != usize::MAX).then_some(Blocking { side: UP, place: up_place }), up)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cluster::{Dart, NONE};
    use crate::solver::control::Hooks;
    use crate::solver::control::Options;

    /// A strongly feasible tree in which node v hangs by arc v.
    fn random_tree(rng: &mut fastrand::Rng, count: u32) -> Threaded<i64> {
        let (mut nodes, mut path) = (Vec::new(), Vec::new());
        for node in 0..count {
            path.truncate(path.len().saturating_sub(rng.usize(..3)).max(1));
            let (parent, dart) = (*path.last().unwrap_or(&NONE), Dart::new(node as usize, false));
            nodes.push(Node {
                parent,
                size: 1,
                last: 0,
                dart,
                residuals: [rng.i64(1..4), rng.i64(0..6)],
            });
            path.push(node);
        }
        Threaded::in_preorder(nodes)
    }

    #[test]
    fn the_last_blocking_arc_leaves_whatever_the_sizes_say() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for round in 0..20_000 {
            let count = rng.u32(1..40);
            let mut tree = random_tree(rng, count);
            for node in tree.nodes.iter_mut().skip(1).filter(|_| round % 2 == 0) {
                node.size = rng.u32(1..=count);
            }
            let above = |node: u32| -> Vec<u32> {
                let parent =
                    |&node: &u32| Some(tree.nodes[node as usize].parent).filter(|&up| up != NONE);
                std::iter::successors(Some(node), parent).collect()
            };
            let (tail, head, residual) = (rng.u32(..count), rng.u32(..count), rng.i64(1..4));
            let side = |side: usize, from: u32, other: u32| {
                let own = above(from).into_iter().filter(move |node| !above(other).contains(node));
                let nodes = &tree.nodes;
                own.map(move |node| (Some(node), nodes[node as usize].residuals[side]))
            };
            let backward =
                side(UP, head, tail).rev().chain([(None, residual)]).chain(side(DOWN, tail, head));
            let (top, amount) = backward.min_by_key(|&(_, residual)| residual).unwrap();
            let moved: Vec<bool> =
                (0..count).map(|node| top.is_some_and(|top| above(node).contains(&top))).collect();

            let options = Options {
                hooks: Hooks { partitions: Some(round % 4 < 2), ..Hooks::default() },
                ..Options::new()
            };
            let mut potentials = Potentials::new(vec![0_i64; count as usize], &tree, &options);
            let entering = Nonbasic { dart: Dart::NONE, tail, head, residual, cost: -7 };
            let (cut, found) = tree.cut(&entering, &-7, &mut potentials);
            let size = moved.iter().filter(|&&moved| moved).count() as u32;
            let cut = cut.map(|cut| (cut.arc.dart.edge() as u32, cut.size));
            assert_eq!((cut, found), (top.map(|top| (top, size)), amount));
            let shift = if moved[tail as usize] { 7 } else { -7 };
            for (node, moved) in (0..).zip(moved) {
                assert_eq!(potentials.at(node) - potentials.at(0), if moved { shift } else { 0 });
            }
        }
    }

    #[test]
    fn a_pivot_that_moves_no_flow_walks_only_near_its_leaving_arc() {
        // Two chains of 500 nodes below the root.
        let node = |node: u32| {
            let parent = if node == 501 { 0 } else { node.wrapping_sub(1) };
            Node {
                parent,
                size: 1,
                last: 0,
                dart: Dart::new(node as usize, false),
                residuals: [1_i64, 0],
            }
        };
        let mut tree = Threaded::in_preorder((0..=1000).map(node).collect());
        let entering = Nonbasic { dart: Dart::NONE, tail: 500, head: 1000, residual: 1, cost: -1 };
        let mut potentials = Potentials::new(vec![0_i64; 1001], &tree, &Options::new());
        let (cut, amount) = tree.cut(&entering, &-1, &mut potentials);
        assert_eq!((cut.map(|cut| cut.arc.dart.edge()), amount), (Some(500), 0));
        assert!(tree.steps < 10, "{}", tree.steps);
    }
}
