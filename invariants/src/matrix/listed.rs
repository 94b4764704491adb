//! Shows the kernel the network of a plan's listed pairs, in the plan's own units.

use std::borrow::Cow;

use dashu_int::IBig;

use super::costs::Pair;
use super::counted::{Counted, Totals};
use crate::Violation;
use crate::kernel::{self, Arc, Duty, Fault, Graph, List, Most, Number, Question};
use crate::question::Size;

/// What a plan is said to be the cheapest of.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Transport,
    Assignment,
    MostMatched,
    Limited,
}

impl Kind {
    pub fn of(size: &Size) -> Kind {
        match size {
            Size::Filled => Kind::Assignment,
            Size::Limited(_) => Kind::Limited,
            Size::Most => Kind::MostMatched,
        }
    }
}

/// The costs and the flow are per pair. The nodes are the rows, and then the columns.
pub struct Listed<'a, N> {
    pub shape: [usize; 2],
    pub pairs: &'a [Pair],
    pub costs: &'a [N],
    pub flow: &'a [N],
    pub potentials: &'a [N],
    /// Per node, or for none: the most partners that it may have.
    pub partners: &'a [N],
    /// It counts only for [`Kind::Limited`].
    pub limit: N,
}

impl<'a> Listed<'a, IBig> {
    pub fn new(shape: [usize; 2], plan: Counted<'a>, costs: &'a [IBig]) -> Listed<'a, IBig> {
        let Counted { pairs, flow, potentials, .. } = plan;
        Listed { shape, pairs, costs, flow, potentials, partners: &[], limit: IBig::ZERO }
    }

    /// It tries 128 bits first.
    pub fn judge(&self, kind: Kind) -> Result<Totals, Violation> {
        let Listed { shape, pairs, costs, flow, potentials, partners, .. } = *self;
        let lists = [costs, flow, potentials, partners];
        let mut short = Vec::with_capacity(lists.iter().map(|list| list.len()).sum());
        let mut all = lists.into_iter().flatten();
        if all.all(|number| i128::try_from(number).map(|number| short.push(number)).is_ok())
            && let Ok(limit) = i128::try_from(&self.limit)
        {
            let (costs, rest) = short.split_at(costs.len());
            let (flow, rest) = rest.split_at(flow.len());
            let (potentials, partners) = rest.split_at(potentials.len());
            let listed = Listed { shape, pairs, costs, flow, potentials, partners, limit };
            if let Ok(totals) = listed.judge_as(kind) {
                return Ok(totals);
            }
        }
        Ok(self.judge_as(kind)?)
    }
}

impl<N: Number + Into<IBig>> Listed<'_, N> {
    fn judge_as(&self, kind: Kind) -> Result<Totals, Fault<N>> {
        match kind {
            Kind::Transport => self.transport(),
            Kind::Assignment | Kind::MostMatched | Kind::Limited => {
                let (cost, matched) = self.matching(kind)?;
                Ok(Totals {
                    masses: matched.into_iter().map(IBig::from).collect(),
                    cost: cost.into(),
                })
            }
        }
    }

    fn transport(&self) -> Result<Totals, Fault<N>> {
        let found = kernel::totals(self, &Question::Balanced, self, &Duty::Slack(self.potentials))?;
        let mass =
            |(node, net): (usize, N)| if node < self.shape[0] { net.into() } else { -net.into() };
        let masses = found.nets.into_iter().enumerate().map(mass).collect();
        Ok(Totals { masses, cost: found.cost.into() })
    }

    /// Each listed pair carries something, so the kernel accepts only if each carries 1. Returns the cost, and the number of
    /// partners that each node has.
    pub fn matching(&self, kind: Kind) -> Result<(N, Vec<usize>), Fault<N>> {
        let (rows, nodes, greatest) = (self.shape[0], self.node_count(), false);
        let (left, partners) = (&self.left_side()[..], self.partners);
        let mut matched = vec![0; nodes];
        for &[row, column] in self.pairs {
            matched[row] += 1;
            matched[rows + column] += 1;
        }
        let (cost, any) = (self.total_cost()?, Most { side: &[], level: N::zero() });
        if kind == Kind::MostMatched {
            let side: &Vec<bool> =
                &(0..nodes).map(|node| left[node] && matched[node] == 0).collect();
            let question = Question::MostMatched { left, partners, greatest };
            let most = Most { side, level: self.level(side) };
            kernel::optimal(self, &question, self, self.potentials, &most, &cost)?;
        } else if kind == Kind::Limited {
            let question = Question::Limited { left, partners, greatest, limit: &self.limit };
            kernel::optimal(self, &question, self, self.potentials, &any, &cost)?;
        } else {
            let question = Question::Assignment { left, partners, greatest };
            kernel::optimal(self, &question, self, &self.levelled(&matched), &any, &cost)?;
        }
        Ok((cost, matched))
    }

    /// The cost of an assignment in which each node may have one partner, and each pair carries 1. So much of that is known
    /// to the compiler that the kernel takes far less time.
    pub fn perfect_matching(&self) -> Result<N, Fault<N>> {
        let question =
            Question::Assignment { left: &self.left_side(), partners: &[], greatest: false };
        let (cost, any) = (self.total_cost()?, Most { side: &[], level: N::zero() });
        kernel::optimal(self, &question, &Ones(self.pairs.len()), self.potentials, &any, &cost)?;
        Ok(cost)
    }

    fn left_side(&self) -> Vec<bool> {
        let mut left = vec![true; self.node_count()];
        left[self.shape[0]..].fill(false);
        left
    }

    fn total_cost(&self) -> Result<N, Fault<N>> {
        self.costs
            .iter()
            .try_fold(N::zero(), |sum, cost| N::plus(&sum, cost))
            .ok_or(Fault::Overflow)
    }

    /// The highest potential of an `unmatched` row, or else the lowest of any.
    fn level(&self, unmatched: &[bool]) -> N {
        let of_rows = &self.potentials[..self.shape[0]];
        let highest =
            of_rows.iter().zip(unmatched).filter_map(|(y, &counts)| counts.then_some(y)).max();
        highest.or(of_rows.iter().min()).cloned().unwrap_or(N::zero())
    }

    /// An unmatched row may rise to 0, and an unmatched column fall to it, since that lowers no reduced cost.
    fn levelled(&self, matched: &[usize]) -> Cow<'_, [N]> {
        let mut levelled = Cow::Borrowed(self.potentials);
        for (node, y) in self.potentials.iter().enumerate().filter(|&(node, _)| matched[node] == 0)
        {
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

/// A flow of 1 on each of so many pairs.
struct Ones(usize);

impl<N: Number> List<N> for Ones {
    fn count(&self) -> usize {
        self.0
    }

    #[inline(always)]
    fn at(&self, _: usize) -> N {
        N::one()
    }
}
