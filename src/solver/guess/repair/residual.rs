//! The residual network of a ledger, and the count of the work on it.

use clusterflow_invariants::kernel::{Fault, Ledger};
use clusterflow_invariants::live::{Count, Draft};

use crate::cluster::Dart;
use crate::solver::control::Watch;

const STEPS_PER_POLL: u64 = 1 << 14;

/// Why a repair has no answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GaveUp {
    /// The problem seems to be infeasible or unbounded.
    NoOptimum,
    /// The watch has ended it.
    Stopped,
    /// A whole solve would be quicker.
    TooSlow,
    /// A number does not fit.
    TooWide,
    /// A test has cut it short, for the proof to find.
    AsIfDone,
}

impl<N> From<Fault<N>> for GaveUp {
    fn from(_: Fault<N>) -> GaveUp {
        GaveUp::TooWide
    }
}

#[inline(always)]
pub fn plus<N: Count>(one: &N, other: &N) -> Result<N, GaveUp> {
    N::plus(one, other).ok_or(GaveUp::TooWide)
}

#[inline(always)]
pub fn minus<N: Count>(one: &N, other: &N) -> Result<N, GaveUp> {
    N::minus(one, other).ok_or(GaveUp::TooWide)
}

/// Which way a search goes: with the darts, from an excess; or against them, from a deficit.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Forward,
    Backward,
}

impl Way {
    pub fn opposite(self) -> Way {
        if self == Way::Forward { Way::Backward } else { Way::Forward }
    }
}

pub struct Residual<'a, N> {
    draft: Draft<'a, N>,
    pub steps: u64,
    budget: u64,
    changes_left: Option<u64>,
    watch: &'a Watch<'a>,
}

impl<'a, N: Count> Residual<'a, N> {
    pub fn new(
        draft: Draft<'a, N>,
        budget: u64,
        changes_left: Option<u64>,
        watch: &'a Watch,
    ) -> Residual<'a, N> {
        Residual { draft, steps: 0, budget, changes_left, watch }
    }

    #[inline(always)]
    pub fn ledger(&self) -> &Ledger<N> {
        self.draft.ledger()
    }

    #[inline(always)]
    pub fn count(&mut self, steps: usize) -> Result<(), GaveUp> {
        let before = self.steps;
        self.steps += steps as u64;
        if before / STEPS_PER_POLL < self.steps / STEPS_PER_POLL && self.watch.is_over() {
            return Err(GaveUp::Stopped);
        }
        if self.steps > self.budget { Err(GaveUp::TooSlow) } else { Ok(()) }
    }

    /// The dart of an arc by which a search goes on from `node`, if it has room; and where that leads.
    #[inline(always)]
    pub fn onward(&self, node: usize, arc: usize, way: Way) -> Option<(Dart, usize)> {
        let own = &self.ledger().arcs[arc];
        let (is_tail, is_forward) = (own.from == node, way == Way::Forward);
        let (dart, next) = (Dart::new(arc, is_tail != is_forward), own.from + own.to - node);
        (next != node && self.has_room(dart)).then_some((dart, next))
    }

    /// Its tail, and its head.
    #[inline(always)]
    pub fn ends(&self, dart: Dart) -> [usize; 2] {
        let arc = &self.ledger().arcs[dart.edge()];
        if dart.is_backward() { [arc.to, arc.from] } else { [arc.from, arc.to] }
    }

    #[inline(always)]
    pub fn has_room(&self, dart: Dart) -> bool {
        let (arc, flow) = (&self.ledger().arcs[dart.edge()], &self.ledger().flow[dart.edge()]);
        if dart.is_backward() {
            *flow > arc.lower
        } else {
            !arc.is_limited | (*flow < arc.capacity)
        }
    }

    /// `None` is no limit.
    #[inline(always)]
    pub fn room(&self, dart: Dart) -> Result<Option<N>, GaveUp> {
        let (arc, flow) = (&self.ledger().arcs[dart.edge()], &self.ledger().flow[dart.edge()]);
        match dart.is_backward() {
            true => minus(flow, &arc.lower).map(Some),
            false => arc.is_limited.then(|| minus(&arc.capacity, flow)).transpose(),
        }
    }

    #[inline(always)]
    pub fn reduced_cost(&self, dart: Dart) -> Result<N, GaveUp> {
        let (arc, y) = (&self.ledger().arcs[dart.edge()], &self.ledger().potentials);
        let (offered, asked) = (&plus(&arc.cost, &y[arc.from])?, &y[arc.to]);
        if dart.is_backward() { minus(asked, offered) } else { minus(offered, asked) }
    }

    /// The dart of an arc that has room, and would save something.
    #[inline]
    pub fn out_of_kilter(&self, arc: usize) -> Result<Option<Dart>, GaveUp> {
        let reduced_cost = self.reduced_cost(Dart::new(arc, false))?;
        let dart = Dart::new(arc, reduced_cost > N::zero());
        Ok((reduced_cost != N::zero() && self.has_room(dart)).then_some(dart))
    }

    #[inline(always)]
    pub fn is_free(&self, node: usize) -> bool {
        self.ledger().free[node]
    }

    /// Whether a node has an excess, or for the way backward a deficit.
    #[inline(always)]
    pub fn starts(&self, node: usize, way: Way) -> bool {
        let (supply, net) = (&self.ledger().supplies[node], &self.ledger().nets[node]);
        !self.is_free(node) && if way == Way::Forward { supply > net } else { supply < net }
    }

    /// Whether a path that goes this way may end at a node.
    #[inline(always)]
    pub fn ends_at(&self, node: usize, way: Way) -> bool {
        self.is_free(node) || self.starts(node, way.opposite())
    }

    /// The touched nodes from which a search starts this way, each once.
    pub fn starting(&mut self, way: Way) -> Result<Vec<usize>, GaveUp> {
        let touched = &self.ledger().touched_nodes;
        let mut nodes: Vec<usize> =
            touched.iter().copied().filter(|&node| self.starts(node, way)).collect();
        self.count(touched.len())?;
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    /// Brings the flow of a touched arc within its bounds.
    #[inline]
    pub fn clamp(&mut self, arc: usize) -> Result<(), GaveUp> {
        let (own, flow) = (&self.ledger().arcs[arc], &self.ledger().flow[arc]);
        if *flow < own.lower {
            self.set_flow(arc, own.lower.clone())?;
        } else if own.is_limited && *flow > own.capacity {
            self.set_flow(arc, own.capacity.clone())?;
        }
        self.count(1)
    }

    /// Sends all that these darts have room for, and no more than evens out either of the `ends`. A cycle has none.
    pub fn augment(&mut self, darts: &[Dart], ends: &[usize]) -> Result<(), GaveUp> {
        let mut least: Option<N> = None;
        let mut limit_to = |most: N| least = least.take().into_iter().chain([most]).min();
        for &node in ends.iter().filter(|&&node| !self.is_free(node)) {
            let (supply, net) = (&self.ledger().supplies[node], &self.ledger().nets[node]);
            limit_to(minus(supply.max(net), supply.min(net))?);
        }
        for &dart in darts {
            self.room(dart)?.map(&mut limit_to);
        }
        let amount = &least.ok_or(GaveUp::NoOptimum)?;
        for dart in darts {
            let old = &self.ledger().flow[dart.edge()];
            let new = if dart.is_backward() { minus(old, amount) } else { plus(old, amount) };
            self.set_flow(dart.edge(), new?)?;
        }
        self.count(darts.len())
    }

    /// Lowers the potential of a node that a search forward has reached, or raises that of one backward.
    pub fn shift(&mut self, node: usize, way: Way, amount: &N) -> Result<(), GaveUp> {
        let old = &self.ledger().potentials[node];
        let new = if way == Way::Forward { minus(old, amount) } else { plus(old, amount) };
        self.note_change()?;
        Ok(self.draft.set_potential(node, new?)?)
    }

    #[inline]
    fn set_flow(&mut self, arc: usize, flow: N) -> Result<(), GaveUp> {
        self.note_change()?;
        Ok(self.draft.set_flow(arc, flow)?)
    }

    #[inline(always)]
    fn note_change(&mut self) -> Result<(), GaveUp> {
        if let Some(left) = &mut self.changes_left {
            *left = left.checked_sub(1).ok_or(GaveUp::AsIfDone)?;
        }
        Ok(())
    }
}
