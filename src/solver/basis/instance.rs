//! The integer problem that the rules pivot on, and a basis of it.

use crate::cluster::{Dart, Graph, Role, Rooted};
use crate::model::{Column, Int, State, flagged};
use crate::solver::arithmetic::Scaled;

/// A connected problem in integers, with all lower bounds zero.
#[derive(Clone)]
pub struct Instance<N> {
    pub root: u32,
    /// Per node.
    pub supply: Vec<N>,
    pub ends: Vec<[u32; 2]>,
    pub cost: Vec<N>,
    /// 2B + 1 stands for unlimited: whatever its flow, such an arc has more residual capacity than B.
    pub capacity: Vec<N>,
    /// The arcs from this index on are artificial. Once out of the tree they never enter again,
    /// which loses no solution that is free of them.
    pub real: usize,
    /// Per arc: its index in the whole problem, if this one is derived from that.
    pub names: Option<Vec<u32>>,
    /// B: no basis has more flow on an arc, and no finite capacity is greater.
    pub most_flow: N,
    /// No tree path or cycle of the whole problem costs more, or less than minus this.
    pub longest_path: N,
}

/// A basis (T, L, U) with its flow.
#[derive(Clone)]
pub struct BasicSolution<N> {
    pub state: Vec<State>,
    pub flow: Vec<N>,
}

/// Why a primal rule stopped pivoting.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// No pivot is left. Artificial arcs may still carry flow.
    Optimal,
    /// Nothing limits the flow round the cycle of this dart.
    Ray(Dart),
    /// The monitor said so.
    Stopped,
}

/// Why a dual rule stopped pivoting.
pub enum DualEnd {
    /// Every flow is within its bounds.
    Optimal,
    /// Per node: whether it is in a set that cannot ship its supply.
    Cut(Vec<bool>),
    /// The monitor said so.
    Stopped,
}

impl<N: Int> Instance<N> {
    /// The problem with an artificial root, and an artificial arc to it from each node.
    pub fn new(scaled: &Scaled) -> Instance<N> {
        let (nodes, real) = (scaled.network.node_count(), scaled.network.arc_count());
        let most_flow = N::from_number(&scaled.most_flow);
        let unlimited = most_flow.shifted_up(1).plus(&N::from_u32(1));
        let with_artificial = |column: &Column, artificial: N| {
            let mut values = Vec::with_capacity(real + nodes);
            column.append_to(&mut values);
            values.resize(real + nodes, artificial);
            values
        };
        let mut capacity = with_artificial(&scaled.capacity, unlimited.clone());
        for (capacity, _) in
            capacity.iter_mut().zip(&scaled.network.unlimited).filter(|(_, nonbasic)| **nonbasic)
        {
            *capacity = unlimited.clone();
        }
        let root = nodes as u32;
        Instance {
            root,
            supply: scaled.supply.iter().map(N::from_number).chain([N::ZERO]).collect(),
            ends: scaled
                .network
                .ends
                .iter()
                .copied()
                .chain((0..root).map(|node| [node, root]))
                .collect(),
            cost: with_artificial(&scaled.cost, N::from_number(&scaled.artificial_cost)),
            capacity,
            real,
            names: None,
            most_flow,
            longest_path: N::from_number(&scaled.longest_path()),
        }
    }

    pub fn nodes(&self) -> usize {
        self.supply.len()
    }

    pub fn arcs(&self) -> usize {
        self.ends.len()
    }

    /// Makes the real arcs free, so that pivots look for feasibility alone.
    pub fn forget_costs(&mut self) {
        self.cost[..self.real].fill(N::ZERO);
    }

    pub fn name(&self, arc: usize) -> usize {
        self.names.as_ref().map_or(arc, |names| names[arc] as usize)
    }

    /// Whether a capacity or a residual capacity is in truth unlimited.
    #[inline]
    pub fn is_unlimited(&self, residual: &N) -> bool {
        *residual > self.most_flow
    }

    /// Whether no unlimited arc leaves a set of nodes. A guess takes such an arc to have a vast capacity.
    pub fn is_closed(&self, inside: &[bool]) -> bool {
        let leaves =
            |&arc: &usize| self.ends[arc].map(|node| inside[node as usize]) == [true, false];
        !(0..self.real).filter(leaves).any(|arc| self.is_unlimited(&self.capacity[arc]))
    }

    /// An arc outside the tree may enter in the direction in which it has residual capacity.
    #[inline]
    pub fn role(&self, arc: usize, state: State) -> Role {
        match state {
            State::Tree => Role::Tree,
            _ if arc >= self.real || self.capacity[arc] == N::ZERO => Role::Fixed,
            _ => Role::Nonbasic(Dart::new(arc, state == State::Upper)),
        }
    }

    /// How much more flow a dart can take.
    #[inline]
    pub fn residual(&self, solution: &BasicSolution<N>, dart: Dart) -> N {
        let flow = &solution.flow[dart.edge()];
        if dart.is_backward() { flow.clone() } else { self.capacity[dart.edge()].minus(flow) }
    }

    /// The cost per unit of the cycle that a dart closes.
    #[inline]
    pub fn reduced_cost(&self, dart: Dart, potentials: &[N]) -> N {
        let [from, to] = self.ends[dart.edge()].map(|node| &potentials[node as usize]);
        self.cost[dart.edge()].plus(&from.minus(to)).negated_if(dart.is_backward())
    }

    /// About the cost and the flow of each arc that has flow.
    pub fn terms<'a>(
        &'a self,
        solution: &'a BasicSolution<N>,
    ) -> impl Iterator<Item = [f64; 2]> + 'a {
        let carrying = self.cost.iter().zip(&solution.flow).filter(|(_, flow)| **flow != N::ZERO);
        carrying.map(|(cost, flow)| [cost, flow].map(|value| value.to_number().to_f64_roughly()))
    }

    /// The spanning tree of a basis.
    pub fn tree(&self, state: &[State]) -> Rooted {
        Rooted::new(self.nodes(), &self.ends, tree_arcs(state), [self.root])
    }

    /// A basis, as the tree structures take it.
    pub fn graph(&self, solution: &BasicSolution<N>) -> Graph<'_, N> {
        Graph {
            nodes: self.nodes(),
            root: self.root,
            ends: &self.ends,
            lengths: &self.cost,
            span: self.longest_path.shifted_up(1),
            roles: solution
                .state
                .iter()
                .enumerate()
                .map(|(arc, &state)| self.role(arc, state))
                .collect(),
            residuals: (0..2 * self.arcs() as u32)
                .map(|dart| self.residual(solution, Dart(dart)))
                .collect(),
        }
    }
}

pub fn tree_arcs(state: &[State]) -> impl Iterator<Item = usize> + Clone + use<> {
    flagged(state.iter().map(|&state| state == State::Tree), |arc| arc).into_iter()
}

/// Where an arc is once `dart` has no residual capacity left.
#[inline]
pub fn saturated(dart: Dart) -> State {
    if dart.is_backward() { State::Lower } else { State::Upper }
}

/// The flow of each arc, from the residual capacity of each dart: what could be sent back.
pub fn flows<N>(residuals: Vec<N>) -> Vec<N> {
    residuals.into_iter().skip(1).step_by(2).collect()
}
