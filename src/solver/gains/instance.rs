//! A generalized flow problem as the pivots see it: no lower bounds, and one ground.

use crate::cluster::Dart;
use crate::model::{Network, NodeId, Number, Real, State};

/// The rounding error of a reduced cost, as a share of the numbers that it comes from.
const NOISE: f64 = 1e-15;

/// A threshold that is this many times finer is worth more pivots.
const FINER: f64 = 1024.0;

#[derive(Default)]
pub struct GainInstance<F> {
    /// The last node. The network's own free nodes stay, with no arcs but their artificial ones.
    pub ground: u32,
    pub supply: Vec<F>,
    pub ends: Vec<[u32; 2]>,
    pub gain: Vec<F>,
    pub cost: Vec<F>,
    pub capacity: Vec<Option<F>>,
    /// The arcs from this index on are artificial, one per node, and never enter.
    pub real: usize,
    /// A reduced cost must be below this to count as improving. It is zero for exact numbers.
    pub threshold: F,
}

/// The arc that stops a pivot, and where it ends up.
#[derive(Clone)]
pub struct Blocking<F> {
    pub arc: usize,
    pub bound: State,
    /// Of flow on the entering arc.
    pub amount: F,
}

impl GainInstance<Number> {
    pub fn new(network: &Network) -> GainInstance<Number> {
        let (ground, real) = (network.node_count() as u32, network.arc_count());
        let supply = network.supply.iter().chain([Number::ZERO]).collect();
        let mut instance = GainInstance { ground, supply, real, ..GainInstance::default() };
        for (id, arc) in network.arcs() {
            instance
                .ends
                .push([arc.from, arc.to].map(|node| instance.image(network, node.index())));
            instance.gain.push(arc.gain);
            instance.cost.push(arc.cost);
            instance.capacity.push(arc.capacity.map(|capacity| &capacity - &arc.lower));
            if arc.lower != 0 {
                let mut supply = std::mem::take(&mut instance.supply);
                instance.carry(&mut supply, id.index(), &arc.lower);
                instance.supply = supply;
            }
        }
        instance.ends.extend((0..ground).map(|node| [node, ground]));
        instance.gain.resize(instance.arcs(), Number::ONE);
        instance.cost.resize(instance.arcs(), Number::ZERO);
        instance.capacity.resize(instance.arcs(), None);
        instance
    }

    pub fn rounded(&self) -> GainInstance<f64> {
        let round = |numbers: &[Number]| numbers.iter().map(f64::nearest).collect::<Vec<_>>();
        let cost = round(&self.cost);
        GainInstance {
            ground: self.ground,
            supply: round(&self.supply),
            ends: self.ends.clone(),
            gain: round(&self.gain),
            capacity: self
                .capacity
                .iter()
                .map(|capacity| capacity.as_ref().map(f64::nearest))
                .collect(),
            real: self.real,
            // A potential may carry the rounding error of the greatest cost, even where that cancels.
            threshold: -NOISE * cost.iter().fold(0.0, |most: f64, cost| most.max(cost.abs())),
            cost,
        }
    }
}

impl GainInstance<f64> {
    /// Once the huge costs are out of the basis, their rounding need not hide the small ones. Returns whether it did.
    pub fn refines_threshold(&mut self, state: &[State], potentials: &[f64]) -> bool {
        let basic = self.cost.iter().zip(state).filter(|(_, state)| **state == State::Tree);
        let sizes = basic.map(|(cost, _)| cost).chain(potentials).map(|number| number.abs());
        let threshold = -NOISE * sizes.fold(0.0, f64::max);
        let is_finer = FINER * threshold > self.threshold;
        if is_finer {
            self.threshold = threshold;
        }
        is_finer
    }

    /// The same problem with each bound moved outward by up to `hair`, and no two alike. Few of its pivots are degenerate,
    /// and for a fine enough hair its optimal basis is one of the given problem.
    pub fn loosened(mut self, hair: f64) -> GainInstance<f64> {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let mut supply = std::mem::take(&mut self.supply);
        for arc in 0..self.real {
            if self.capacity[arc] != Some(0.0) {
                let step = hair * (1.0 + (GOLDEN * arc as f64).fract()) / 2.0;
                self.carry(&mut supply, arc, &-step);
                self.capacity[arc] = self.capacity[arc].map(|capacity| capacity + 2.0 * step);
            }
        }
        GainInstance { supply, ..self }
    }
}

impl<F: Real> GainInstance<F> {
    pub fn nodes(&self) -> usize {
        self.supply.len()
    }

    pub fn arcs(&self) -> usize {
        self.ends.len()
    }

    /// The node that stands for one of the network's.
    pub fn image(&self, network: &Network, node: usize) -> u32 {
        if network.is_free(NodeId::new(node)) { self.ground } else { node as u32 }
    }

    /// A cost that is likely, but not sure, to keep flow off an arc.
    pub fn high_price(&self) -> F {
        let most = self.cost[..self.real].iter().map(|cost| cost.rough().abs()).fold(1.0, f64::max);
        F::nearest(&(100.0 * most).ceil().exact())
    }

    /// Gives a price to the artificial arcs that have flow, and closes the others.
    pub fn price_artificial_arcs(&mut self, flow: &[F], price: &F) {
        for (arc, flow) in flow.iter().enumerate().skip(self.real) {
            (self.cost[arc], self.capacity[arc]) =
                if *flow > F::ZERO { (price.clone(), None) } else { (F::ZERO, Some(F::ZERO)) };
        }
    }

    /// The direction in which an arc may enter, if it may.
    #[inline]
    pub fn nonbasic(&self, arc: usize, state: State) -> Option<Dart> {
        let may = state != State::Tree && arc < self.real && self.capacity[arc] != Some(F::ZERO);
        may.then(|| Dart::new(arc, state == State::Upper))
    }

    /// Takes a flow on an arc out of the excess at its ends. The ground's is not kept.
    pub fn carry(&self, excess: &mut [F], arc: usize, flow: &F) {
        for (node, change) in
            self.ends[arc].into_iter().zip([flow.negated(), flow.times(&self.gain[arc])])
        {
            if node != self.ground {
                excess[node as usize] = excess[node as usize].plus(&change);
            }
        }
    }

    /// Sends `amount` from a dart's tail. Returns the flow on its arc, and what reaches its head.
    #[inline]
    pub fn send(&self, dart: Dart, amount: F) -> (F, F) {
        let gain = &self.gain[dart.edge()];
        if dart.is_backward() {
            let arrives = amount.over(gain);
            (arrives.negated(), arrives)
        } else {
            (amount.clone(), amount.times(gain))
        }
    }

    /// The potential at a basic dart's tail, given that at its head.
    #[inline]
    pub fn potential_before(&self, dart: Dart, head: &F) -> F {
        let (cost, gain) = (&self.cost[dart.edge()], &self.gain[dart.edge()]);
        if dart.is_backward() { head.plus(cost).over(gain) } else { head.times(gain).minus(cost) }
    }

    /// The same for a potential of the form offset + slope·t. A slope is also what a unit of flow at
    /// the node is worth where t is measured.
    pub fn affine_before(&self, dart: Dart, [offset, slope]: &[F; 2]) -> [F; 2] {
        [self.potential_before(dart, offset), self.send(dart, slope.clone()).1]
    }

    /// cost + potential\[from\] − gain·potential\[to\].
    #[inline]
    pub fn reduced_cost(&self, arc: usize, from: &F, to: &F) -> F {
        from.plus(&self.cost[arc]).minus(&to.times(&self.gain[arc]))
    }

    /// What a unit of flow on an arc adds to its ends together, given what a unit is worth at each.
    /// For an arc that closes a cycle, it is zero just if the cycle's gain is 1.
    pub fn surplus(&self, arc: usize, from: &F, to: &F) -> F {
        to.times(&self.gain[arc]).minus(from)
    }

    /// The t at which an arc's reduced cost is zero, given its ends' potentials as functions of t.
    pub fn close(&self, arc: usize, from: &[F; 2], to: &[F; 2]) -> F {
        self.reduced_cost(arc, &from[0], &to[0]).over(&self.surplus(arc, &from[1], &to[1]))
    }

    /// How far a pivot can go before an arc whose flow changes at `rate` reaches a bound.
    #[inline]
    pub fn blocking(&self, arc: usize, flow: &F, rate: &F) -> Option<Blocking<F>> {
        let (bound, residual) = match rate.partial_cmp(&F::ZERO)? {
            std::cmp::Ordering::Less => (State::Lower, flow.negated()),
            std::cmp::Ordering::Equal => return None,
            std::cmp::Ordering::Greater => (State::Upper, self.capacity[arc].as_ref()?.minus(flow)),
        };
        let amount = residual.over(rate);
        Some(Blocking { arc, bound, amount: if amount > F::ZERO { amount } else { F::ZERO } })
    }

    /// The flow of an arc outside the basis.
    pub fn at_bound(&self, arc: usize, bound: State) -> F {
        self.capacity[arc].clone().filter(|_| bound == State::Upper).unwrap_or(F::ZERO)
    }
}
