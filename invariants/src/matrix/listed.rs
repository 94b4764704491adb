//! Shows the kernel the network of a plan's listed pairs, in the plan's own units.

use dashu_int::IBig;

use super::costs::Pair;
use crate::Violation;
use crate::kernel::{self, Arc, Duty, Fault, Graph, List, Most, Number, Question};

/// The pairs of a plan, each with its cost and its flow. The nodes are the rows, and then the columns.
struct Listed<'a, N> {
    shape: [usize; 2],
    pairs: &'a [Pair],
    costs: &'a [N],
    flow: &'a [N],
}

/// A plan as the kernel is to see it. The costs and the flow are per listed pair.
pub struct Claim<'a> {
    pub shape: [usize; 2],
    pub pairs: &'a [Pair],
    pub costs: &'a [IBig],
    pub flow: &'a [IBig],
    pub potentials: &'a [IBig],
    /// For a matching: whether it need only have the most pairs.
    pub is_partial: Option<bool>,
}

impl Claim<'_> {
    /// Returns what each node ships or receives, and the cost. It tries 128 bits first.
    pub fn judge(&self) -> Result<(Vec<IBig>, IBig), Violation> {
        let mut short = Vec::with_capacity(2 * self.pairs.len() + self.potentials.len());
        let mut all = self.costs.iter().chain(self.flow).chain(self.potentials);
        if all.all(|number| i128::try_from(number).map(|number| short.push(number)).is_ok()) {
            let (costs, rest) = short.split_at(self.costs.len());
            let (flow, potentials) = rest.split_at(self.flow.len());
            if let Ok(totals) = self.judge_in(costs, flow, potentials) {
                return Ok(totals);
            }
        }
        Ok(self.judge_in(self.costs, self.flow, self.potentials)?)
    }

    fn judge_in<N: Number + Into<IBig>>(
        &self,
        costs: &[N],
        flow: &[N],
        potentials: &[N],
    ) -> Result<(Vec<IBig>, IBig), Fault<N>> {
        let listed = &Listed { shape: self.shape, pairs: self.pairs, costs, flow };
        let duty = if self.is_partial.is_some() { Duty::Any } else { Duty::Slack(potentials) };
        let kernel::Totals { nets, cost } =
            kernel::totals(listed, Question::Balanced, listed, &duty)?;
        if let Some(is_partial) = self.is_partial {
            listed.is_best_matching(potentials, &nets, &cost, is_partial)?;
        }
        let mass =
            |(node, net): (usize, N)| if node < self.shape[0] { net.into() } else { -net.into() };
        Ok((nets.into_iter().enumerate().map(mass).collect(), cost.into()))
    }
}

impl<N: Number> Listed<'_, N> {
    fn is_best_matching(
        &self,
        potentials: &[N],
        nets: &[N],
        cost: &N,
        is_partial: bool,
    ) -> Result<(), Fault<N>> {
        let (rows, greatest) = (self.shape[0], false);
        let left: &Vec<bool> = &(0..nets.len()).map(|node| node < rows).collect();
        let is_unmatched = |node: usize| nets[node] == N::zero();
        if is_partial {
            let side: &Vec<bool> =
                &(0..nets.len()).map(|node| node < rows && is_unmatched(node)).collect();
            let highest = (0..rows).filter(|&row| side[row]).map(|row| &potentials[row]).max();
            let level = highest.or(potentials[..rows].iter().min()).cloned().unwrap_or(N::zero());
            return kernel::optimal(
                self,
                Question::MostMatched { left, greatest },
                self,
                potentials,
                &Most { side, level },
                cost,
            );
        }
        // An unmatched row may rise to 0, and an unmatched column fall to it, since that lowers no reduced cost.
        let levelled =
            |(node, y): (usize, &N)| match is_unmatched(node) && (*y < N::zero()) == left[node] {
                true => N::zero(),
                false => y.clone(),
            };
        let potentials: &Vec<N> = &potentials.iter().enumerate().map(levelled).collect();
        let most = &Most { side: &[], level: N::zero() };
        kernel::optimal(self, Question::Assignment { left, greatest }, self, potentials, most, cost)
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
