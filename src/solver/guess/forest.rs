//! From a guess to a basis. A guess is a [`Forest`] of real arcs, whose trees hang from the
//! artificial root. Any forest gives a basis: an arc that does not fit is put out, and an
//! artificial one takes over.

use crate::cluster::{Dart, Role, Rooted};
use crate::model::{Basis, Error, Int, Network, State};
use crate::solver::basis::{BasicSolution, Instance, saturated, tree_arcs};

/// What the pivots start from.
pub enum FirstBasis {
    /// Any forest, for primal pivots.
    Primal(Forest),
    /// One that may be nearly optimal. If pivots show that it is not, another guess is worth its time.
    OnTrial(Forest),
    /// One that should be optimal, which is worth a look before any pivot is prepared.
    Finished(Forest),
    /// A stored one that is still optimal. It need not be strongly feasible.
    Optimal(Forest),
    /// One under which no unlimited arc has a negative reduced cost, for dual pivots. Unless it is a
    /// stored one, all its arcs point away from the root.
    Dual(Forest),
    /// There is no such forest, since these unlimited arcs are a negative cycle.
    NegativeCycle(Vec<usize>),
    /// No basis is needed. Per node: whether it is in a set that cannot ship its supply.
    Overfull(Vec<bool>),
    /// Time ran out. This is the forest that the search began with.
    Stopped(Forest),
}

/// A spanning forest of the real nodes, and where every other real arc sits.
#[derive(Clone)]
pub struct Forest {
    pub(super) rooted: Rooted,
    /// Per real arc.
    pub(super) state: Vec<State>,
}

impl Forest {
    /// No arcs: each node hangs from the root.
    pub fn bare<N: Int>(instance: &Instance<N>) -> Forest {
        let nodes = instance.root;
        let rooted = Rooted { up: vec![Dart::NONE; nodes as usize], order: (0..nodes).collect() };
        Forest { rooted, state: vec![State::Lower; instance.real] }
    }

    /// The forest of a stored basis. Arcs that were added since start at their lower bound.
    pub fn stored(network: &Network, basis: &Basis) -> Result<Forest, Error> {
        basis.spans(network)?;
        let Basis { nodes, states, roots, .. } = basis;
        let rooted = Rooted::new(*nodes, &network.ends, tree_arcs(states), roots.iter().copied());
        let mut state = states.clone();
        state.resize(network.arc_count(), State::Lower);
        for (state, &unlimited) in state.iter_mut().zip(&network.unlimited) {
            if unlimited && *state == State::Upper {
                *state = State::Lower;
            }
        }
        Ok(Forest { rooted, state })
    }

    /// As many of `arcs` as make a forest. Its trees hang from `tops` where they can.
    pub fn spanning<N: Int>(
        instance: &Instance<N>,
        arcs: impl Iterator<Item = usize>,
        tops: &[u32],
    ) -> Forest {
        let tops = tops.iter().copied().chain(0..instance.root);
        let rooted = Rooted::new(instance.root as usize, &instance.ends, arcs, tops);
        let mut state = vec![State::Lower; instance.real];
        rooted.descending().for_each(|(_, dart)| state[dart.edge()] = State::Tree);
        Forest { rooted, state }
    }

    /// A strongly feasible basis. A forest arc that cannot carry its subtree's flow and still have
    /// residual capacity toward the root goes to the nearer bound, and an artificial arc takes over.
    pub fn primal<N: Int>(mut self, instance: &mut Instance<N>) -> BasicSolution<N> {
        self.strongly_feasible(instance)
    }

    /// The [same](Self::primal), with its potentials if it is feasible and no arc improves it.
    pub fn primal_and_optimal<N: Int>(
        mut self,
        instance: &mut Instance<N>,
    ) -> (BasicSolution<N>, Option<Vec<N>>) {
        let solution = self.strongly_feasible(instance);
        let Instance { ends, cost, capacity, real, .. } = &*instance;
        let mut is_optimal = solution.flow[*real..].iter().all(|flow| *flow == N::ZERO);
        for (up, &artificial) in self.rooted.up.iter_mut().zip(&solution.state[*real..]) {
            if artificial == State::Tree {
                *up = Dart::NONE;
            }
        }
        let potentials = self.rooted.distances(ends, cost);
        for (arc, &state) in solution.state[..*real].iter().enumerate() {
            let reduced_cost = instance.reduced_cost(Dart::new(arc, false), &potentials);
            let should_rise = (reduced_cost < N::ZERO) & (state == State::Lower);
            let should_fall = (reduced_cost > N::ZERO) & (state == State::Upper);
            is_optimal &= !(should_rise | should_fall) | (capacity[arc] == N::ZERO);
        }
        (solution, is_optimal.then_some(potentials))
    }

    fn strongly_feasible<N: Int>(&mut self, instance: &mut Instance<N>) -> BasicSolution<N> {
        let solution = self.flow(instance, |dart, flow, capacity| {
            let stays = if dart.is_backward() {
                N::ZERO < *flow && flow <= capacity
            } else {
                N::ZERO <= *flow && flow < capacity
            };
            (!stays).then(|| if *flow > N::ZERO { State::Upper } else { State::Lower })
        });
        let BasicSolution { state, mut flow } = solution;
        // An empty artificial arc points to the root, as strong feasibility asks.
        for (flow, ends) in flow.iter_mut().zip(&mut instance.ends).skip(instance.real) {
            if *flow < N::ZERO {
                *flow = flow.negated();
                ends.reverse();
            }
        }
        BasicSolution { state, flow }
    }

    /// A dual feasible basis, given that no unlimited arc has a negative reduced cost. Artificial
    /// arcs become free and get capacity 0, so flow on one is an infeasibility like any other.
    pub fn dual<N: Int>(mut self, instance: &mut Instance<N>) -> BasicSolution<N> {
        let real = instance.real;
        instance.cost[real..].fill(N::ZERO);
        instance.capacity[real..].fill(N::ZERO);
        for dart in self.improving(instance).collect::<Vec<_>>() {
            self.state[dart.edge()] = saturated(dart);
        }
        self.flow(instance, |_, _, _| None)
    }

    /// Whether no arc improves it, and its flow is feasible.
    pub(super) fn is_optimal<N: Int>(&self, instance: &Instance<N>) -> bool {
        self.improving(instance).next().is_none() && {
            let BasicSolution { flow, .. } = self.clone().flow(instance, |_, _, _| None);
            let (real, artificial) = flow.split_at(instance.real);
            real.iter().zip(&instance.capacity).all(|(flow, most)| N::ZERO <= *flow && flow <= most)
                && artificial.iter().all(|flow| *flow == N::ZERO)
        }
    }

    /// The darts of negative reduced cost, with the top of each tree at potential 0.
    pub(super) fn improving<'a, N: Int>(
        &'a self,
        instance: &'a Instance<N>,
    ) -> impl Iterator<Item = Dart> + 'a {
        let potentials = self.rooted.distances(&instance.ends, &instance.cost);
        self.state.iter().enumerate().filter_map(move |(arc, &state)| {
            match instance.role(arc, state) {
                Role::Nonbasic(dart) if instance.reduced_cost(dart, &potentials) < N::ZERO => {
                    Some(dart)
                }
                _ => None,
            }
        })
    }

    /// The basic flow, from the leaves up, with every artificial arc pointing to the root. Given a
    /// forest arc's dart, flow and capacity, `evict` may name a bound for it to leave the tree to.
    fn flow<N: Int>(
        &mut self,
        instance: &Instance<N>,
        evict: impl Fn(Dart, &N, &N) -> Option<State>,
    ) -> BasicSolution<N> {
        let (rooted, mut state) = (&self.rooted, std::mem::take(&mut self.state));
        state.resize(instance.arcs(), State::Lower);
        let mut flow = vec![N::ZERO; instance.arcs()];
        let mut excess = instance.supply.clone();
        let mut carry = |excess: &mut [N], arc: usize, amount: N| {
            let [from, to] = instance.ends[arc].map(|node| node as usize);
            excess[from] = excess[from].minus(&amount);
            excess[to] = excess[to].plus(&amount);
            flow[arc] = amount;
        };
        for arc in (0..instance.real).filter(|&arc| state[arc] == State::Upper) {
            carry(&mut excess, arc, instance.capacity[arc].clone());
        }
        for node in rooted.order.iter().rev().map(|&node| node as usize) {
            let up = rooted.up[node];
            if up != Dart::NONE {
                let (arc, wanted) = (up.edge(), excess[node].negated_if(up.is_backward()));
                state[arc] = evict(up, &wanted, &instance.capacity[arc]).unwrap_or(State::Tree);
                match state[arc] {
                    State::Tree => {
                        carry(&mut excess, arc, wanted);
                        continue;
                    }
                    State::Upper => carry(&mut excess, arc, instance.capacity[arc].clone()),
                    State::Lower => {}
                }
            }
            let rest = excess[node].clone();
            state[instance.real + node] = State::Tree;
            carry(&mut excess, instance.real + node, rest);
        }
        BasicSolution { state, flow }
    }
}
