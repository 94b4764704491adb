//! The arcs of a dense graph that pricing leaves out. It starts with the cheapest few at each node.
//! When none of those improves, one pass over the reserve calls up the best that do, or proves the
//! basis optimal.

use super::numbers::{Price, convert};
use super::potentials::Potentials;
use super::pricing::Pricing;
use crate::cluster::{Dart, Role};
use crate::model::{Int, State};
use crate::solver::basis::Instance;

/// With fewer arcs than this per node, too many of the reserve would be missed.
const DENSE: usize = 24;

/// How many arcs a node picks at first, of those that leave it and of those that reach it.
const PICKS: usize = 4;

/// After this many passes all the rest is called up, so that passes never cost much in all.
const MOST_PASSES: usize = 12;

pub struct Reserve {
    /// Per real arc: whether it is in the reserve. Empty if none is.
    waiting: Vec<bool>,
    picks: usize,
    passes: usize,
}

impl Reserve {
    /// Divides the nonbasic arcs between the reserve and `pricing`.
    pub fn new<N: Int, C: Price>(
        instance: &Instance<N>,
        state: &[State],
        position: &[u32],
        pricing: &mut Pricing<N, C>,
    ) -> Reserve {
        let nonbasic = |arc: usize| match instance.role(arc, state[arc]) {
            Role::Nonbasic(dart) => Some(dart),
            _ => None,
        };
        let mut reserve = Reserve { waiting: Vec::new(), picks: PICKS, passes: 0 };
        if instance.real / instance.nodes() < DENSE {
            pricing.extend(instance, position, (0..instance.real).filter_map(nonbasic));
            return reserve;
        }
        reserve.waiting.extend((0..instance.real).map(|arc| nonbasic(arc).is_some()));
        let lengths = reserve.darts(state).map(|dart| (dart, dart.length(&instance.cost)));
        let mut darts = least_at_each_node(instance, PICKS, lengths);
        // A few cheap arcs seldom carry all of a supply or demand. If such nodes are rare, they get
        // all of theirs.
        let is_terminal = |&node: &u32| instance.supply[node as usize] != N::ZERO;
        let at_terminal = |dart: &Dart| instance.ends[dart.edge()].iter().any(is_terminal);
        let (picked, most) = (darts.len(), PICKS * instance.nodes());
        darts.extend(reserve.darts(state).filter(at_terminal).take(most));
        if darts.len() == picked + most {
            darts.truncate(picked);
        }
        reserve.release(instance, position, pricing, darts);
        reserve
    }

    fn release<N: Int, C: Price>(
        &mut self,
        instance: &Instance<N>,
        position: &[u32],
        pricing: &mut Pricing<N, C>,
        mut darts: Vec<Dart>,
    ) {
        darts.retain(|dart| std::mem::take(&mut self.waiting[dart.edge()]));
        darts.sort_unstable();
        pricing.extend(instance, position, darts.into_iter());
    }

    fn darts<'a>(&'a self, state: &'a [State]) -> impl Iterator<Item = Dart> + Clone + 'a {
        let arcs = self.waiting.iter().zip(state).enumerate().filter(|(_, (waits, _))| **waits);
        arcs.map(|(arc, (_, &state))| Dart::new(arc, state == State::Upper))
    }

    /// Hands improving arcs to `pricing`. Returns whether there were any.
    #[cold]
    pub fn call_up<N: Int, C: Price>(
        &mut self,
        instance: &Instance<N>,
        state: &[State],
        position: &[u32],
        potentials: &Potentials<C>,
        pricing: &mut Pricing<N, C>,
    ) -> bool {
        if self.waiting.is_empty() {
            return false;
        }
        self.passes += 1;
        pricing.steps += instance.real as u64;
        if self.passes > MOST_PASSES || 4 * self.picks * instance.nodes() > instance.real {
            pricing.extend(instance, position, self.darts(state));
            self.waiting = Vec::new();
            return true;
        }
        let potentials: Vec<C> = position.iter().map(|&number| potentials.at(number)).collect();
        let improving = self.darts(state).filter_map(|dart| {
            let [from, to] = instance.ends[dart.edge()].map(|node| &potentials[node as usize]);
            let rise: N = convert(&from.wrapping_minus(to));
            let reduced_cost =
                instance.cost[dart.edge()].plus(&rise).negated_if(dart.is_backward());
            (reduced_cost < N::ZERO).then_some((dart, reduced_cost))
        });
        let darts = least_at_each_node(instance, self.picks, improving);
        if darts.is_empty() {
            return false;
        }
        // If many nodes have such arcs, the picks so far were far too few.
        if 2 * darts.len() > self.picks * instance.nodes() {
            self.picks *= 8;
        }
        self.release(instance, position, pricing, darts);
        true
    }
}

/// For each node, about the `picks` darts with the least keys that leave it, and likewise those
/// that reach it; some are listed twice. `picks` is a power of two.
///
/// The darts of a node are hashed into `picks` bins, and each bin keeps its least.
fn least_at_each_node<N: Int>(
    instance: &Instance<N>,
    picks: usize,
    darts: impl Iterator<Item = (Dart, N)>,
) -> Vec<Dart> {
    let above_all = instance.longest_path.plus(&N::from_u32(1));
    let mut keys = vec![above_all; 2 * picks * instance.nodes()];
    let mut best = vec![Dart::NONE; keys.len()];
    darts.for_each(|(dart, key)| {
        let bin = (dart.0.wrapping_mul(0x9e37_79b1) >> 16) as usize & (picks - 1);
        for (end, node) in instance.ends[dart.edge()].into_iter().enumerate() {
            let place = (end * instance.nodes() + node as usize) * picks + bin;
            if key < keys[place] {
                (keys[place], best[place]) = (key.clone(), dart);
            }
        }
    });
    best.retain(|&dart| dart != Dart::NONE);
    best
}

#[cfg(test)]
mod tests {
    use super::super::threaded::{Node, Threaded};
    use super::*;
    use crate::solver::control::{Options, Vectors};

    /// The calls that empty the reserve, where all arcs improve, and join the same two nodes of a hundred.
    fn calls(real: usize) -> usize {
        let instance = Instance::<i64> {
            root: 99,
            supply: vec![0; 100],
            ends: vec![[0, 1]; real],
            cost: vec![-1; real],
            capacity: vec![1; real],
            real,
            names: None,
            most_flow: 1,
            longest_path: 1,
        };
        let (state, position) = (vec![State::Lower; real], Vec::from_iter(0..100));
        let root = Node { parent: 0, size: 1, last: 0, dart: Dart::NONE, residuals: [0_i64; 2] };
        let potentials =
            Potentials::new(vec![0_i64; 100], &Threaded::in_preorder(vec![root]), &Options::new());
        let pricing = &mut Pricing::new(Vectors::Portable);
        let mut reserve = Reserve::new(&instance, &state, &position, pricing);
        (0..)
            .take_while(|_| reserve.call_up(&instance, &state, &position, &potentials, pricing))
            .count()
    }

    #[test]
    fn passes_that_each_find_little_come_to_an_end() {
        assert_eq!([100 * DENSE - 1, 100 * DENSE].map(calls), [0, MOST_PASSES + 1]);
    }
}
