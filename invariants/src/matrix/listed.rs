//! Shows the kernel the network of a plan's listed pairs, in the plan's own units.

use std::borrow::Cow;

use dashu_int::IBig;

use super::costs::Pair;
use crate::Violation;
use crate::kernel::{self, Arc, Duty, Fault, Graph, List, Most, Number, Question};

/// What a plan is said to be the cheapest of.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Transport,
    Assignment,
    MostMatched,
}

/// The costs and the flow are per pair. The nodes are the rows, and then the columns.
pub struct Listed<'a, N> {
    pub shape: [usize; 2],
    pub pairs: &'a [Pair],
    pub costs: &'a [N],
    pub flow: &'a [N],
    pub potentials: &'a [N],
}

/// What each node ships or receives, and the cost.
type Sums = (Vec<IBig>, IBig);

impl Listed<'_, IBig> {
    /// It tries 128 bits first.
    pub fn judge(&self, kind: Kind) -> Result<Sums, Violation> {
        let Listed { shape, pairs, costs, flow, potentials } = *self;
        let mut short = Vec::with_capacity(costs.len() + flow.len() + potentials.len());
        let mut all = costs.iter().chain(flow).chain(potentials);
        if all.all(|number| i128::try_from(number).map(|number| short.push(number)).is_ok()) {
            let (costs, rest) = short.split_at(costs.len());
            let (flow, potentials) = rest.split_at(flow.len());
            if let Ok(sums) = (Listed { shape, pairs, costs, flow, potentials }).judge_as(kind) {
                return Ok(sums);
            }
        }
        Ok(self.judge_as(kind)?)
    }
}

impl<N: Number + Into<IBig>> Listed<'_, N> {
    fn judge_as(&self, kind: Kind) -> Result<Sums, Fault<N>> {
        match kind {
            Kind::Transport => self.transport(),
            Kind::Assignment | Kind::MostMatched => self.matching(kind),
        }
    }

    fn transport(&self) -> Result<Sums, Fault<N>> {
        let found = kernel::totals(self, &Question::Balanced, self, &Duty::Slack(self.potentials))?;
        let mass =
            |(node, net): (usize, N)| if node < self.shape[0] { net.into() } else { -net.into() };
        Ok((found.nets.into_iter().enumerate().map(mass).collect(), found.cost.into()))
    }

    /// Each listed pair carries something, so the kernel accepts only if each carries 1.
    fn matching(&self, kind: Kind) -> Result<Sums, Fault<N>> {
        let (rows, nodes, greatest) = (self.shape[0], self.node_count(), false);
        let left: &Vec<bool> = &(0..nodes).map(|node| node < rows).collect();
        let mut is_matched = vec![false; nodes];
        for &[row, column] in self.pairs {
            (is_matched[row], is_matched[rows + column]) = (true, true);
        }
        let add = |sum: N, cost: &N| N::plus(&sum, cost);
        let cost = self.costs.iter().try_fold(N::zero(), add).ok_or(Fault::Overflow)?;
        if kind == Kind::MostMatched {
            let side: &Vec<bool> =
                &(0..nodes).map(|node| left[node] && !is_matched[node]).collect();
            let (question, most) = (
                Question::MostMatched { left, partners: &[], greatest },
                Most { side, level: self.level(side) },
            );
            kernel::optimal(self, &question, self, self.potentials, &most, &cost)?;
        } else {
            let (question, most) = (
                Question::Assignment { left, partners: &[], greatest },
                Most { side: &[], level: N::zero() },
            );
            kernel::optimal(self, &question, self, &self.levelled(&is_matched), &most, &cost)?;
        }
        Ok((is_matched.into_iter().map(IBig::from).collect(), cost.into()))
    }

    /// The highest potential of an `unmatched` row, or else the lowest of any.
    fn level(&self, unmatched: &[bool]) -> N {
        let of_rows = &self.potentials[..self.shape[0]];
        let highest =
            of_rows.iter().zip(unmatched).filter_map(|(y, &counts)| counts.then_some(y)).max();
        highest.or(of_rows.iter().min()).cloned().unwrap_or(N::zero())
    }

    /// An unmatched row may rise to 0, and an unmatched column fall to it, since that lowers no reduced cost.
    fn levelled(&self, is_matched: &[bool]) -> Cow<'_, [N]> {
        let mut levelled = Cow::Borrowed(self.potentials);
        for (node, y) in self.potentials.iter().enumerate().filter(|&(node, _)| !is_matched[node]) {
            let is_beyond = if node < self.shape[0] { *y < N::zero() } else { *y > N::zero() };
            if is_beyond {
                levelled.to_mut()[node] = N::zero();
            }
        }
        levelled
    }
}

impl<N: Number> Graph<N> for Listed<'_, N> {
    fn node_count(&self) -> usize {
        self.shape[0] + self.shape[1]
    }

    fn arc_count(&self) -> usize {
        self.pairs.len()
    }

    fn supply(&self, _: usize) -> N {
        N::zero()
    }

    fn is_free(&self, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn arc(&self, index: usize) -> Arc<N> {
        let ([from, column], cost) = (self.pairs[index], self.costs[index].clone());
        let (to, lower, capacity) = (self.shape[0] + column, N::zero(), N::zero());
        Arc { from, to, lower, capacity, is_limited: false, cost, gain: N::one() }
    }

    fn is_abandoned(&self) -> bool {
        false
    }
}

impl<N: Number> List<N> for Listed<'_, N> {
    fn count(&self) -> usize {
        self.flow.len()
    }

    #[inline(always)]
    fn at(&self, index: usize) -> N {
        self.flow[index].clone()
    }
}
