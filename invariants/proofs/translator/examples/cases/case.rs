//! A problem, with arguments for every entry point of the kernel.

use clusterflow_invariants::kernel::{
    self, Arc, Fault, Graph, Ledger, List, Most, Question, Totals,
};

use crate::numbers::Drawn;
use crate::words::Words;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Balanced,
    AtMost,
    MostShipped,
    BalancedProfit,
    AtMostProfit,
    MostShippedProfit,
    MaxFlow,
    ShortestPaths,
    Assignment,
    MostMatched,
    Limited,
}

pub const KINDS: [Kind; 11] = [
    Kind::Balanced,
    Kind::AtMost,
    Kind::MostShipped,
    Kind::BalancedProfit,
    Kind::AtMostProfit,
    Kind::MostShippedProfit,
    Kind::MaxFlow,
    Kind::ShortestPaths,
    Kind::Assignment,
    Kind::MostMatched,
    Kind::Limited,
];

pub struct Case<N> {
    pub kind: Kind,
    pub source: usize,
    pub sink: usize,
    /// The nodes that are reached, or on the left.
    pub marked: Vec<bool>,
    pub greatest: bool,
    pub partners: Vec<N>,
    pub limit: N,
    pub supplies: Vec<N>,
    pub free: Vec<bool>,
    pub arcs: Vec<Arc<N>>,
    pub is_abandoned: bool,
    pub flow: Vec<N>,
    pub potentials: Vec<N>,
    pub side: Vec<bool>,
    pub level: N,
    pub objective: N,
    pub multipliers: Vec<N>,
    pub ray: Vec<N>,
    pub distances: Vec<Option<N>>,
    pub parents: Vec<Option<usize>>,
    pub ranks: Vec<usize>,
}

impl<N: Drawn> Case<N> {
    pub fn question(&self) -> Question<'_, N> {
        let Case { source, sink, greatest, ref marked, ref partners, ref limit, .. } = *self;
        match self.kind {
            Kind::Balanced => Question::Balanced,
            Kind::AtMost => Question::AtMost,
            Kind::MostShipped => Question::MostShipped,
            Kind::BalancedProfit => Question::BalancedProfit,
            Kind::AtMostProfit => Question::AtMostProfit,
            Kind::MostShippedProfit => Question::MostShippedProfit,
            Kind::MaxFlow => Question::MaxFlow { source, sink },
            Kind::ShortestPaths => Question::ShortestPaths { source, reached: marked },
            Kind::Assignment => Question::Assignment { left: marked, partners, greatest },
            Kind::MostMatched => Question::MostMatched { left: marked, partners, greatest },
            Kind::Limited => Question::Limited { left: marked, partners, greatest, limit },
        }
    }

    pub fn verdicts(&self) -> [String; 7] {
        let (question, flow, ray) = (&self.question(), &PerArc(&self.flow), &PerArc(&self.ray));
        let most = Most { side: &self.side, level: self.level.clone() };
        [
            kernel::optimal(self, question, flow, &self.potentials, &most, &self.objective).words(),
            kernel::feasible(self, question, flow).words(),
            kernel::infeasible(self, question, &self.multipliers).words(),
            kernel::unbounded(self, question, flow, ray).words(),
            kernel::minimum_cut(self, self.source, self.sink, flow, &self.side).words(),
            kernel::shortest_paths(self, self.source, &self.distances, &self.parents, &self.ranks)
                .words(),
            self.in_a_ledger()
                .map(|ledger| Totals { nets: ledger.nets, cost: ledger.cost })
                .words(),
        ]
    }

    /// The arcs with their flows, and then the nodes, as far as each list goes.
    fn in_a_ledger(&self) -> Result<Ledger<N>, Fault<N>> {
        let mut ledger = kernel::blank(self.free.clone());
        for (index, (arc, x)) in self.arcs.iter().zip(&self.flow).enumerate() {
            ledger = kernel::with_new_arc(ledger, arc.from, arc.to)?;
            ledger = kernel::with_flow(ledger, index, x.clone())?;
            ledger = kernel::with_terms(ledger, index, arc.clone())?;
        }
        for (node, (supply, y)) in self.supplies.iter().zip(&self.potentials).enumerate() {
            ledger = kernel::with_supply(ledger, node, supply.clone())?;
            ledger = kernel::with_potential(ledger, node, y.clone())?;
        }
        kernel::settled(ledger)
    }
}

impl<N: Clone> Graph<N> for Case<N> {
    fn node_count(&self) -> usize {
        self.supplies.len()
    }

    fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    fn supply(&self, node: usize) -> N {
        self.supplies[node].clone()
    }

    fn is_free(&self, node: usize) -> bool {
        self.free[node]
    }

    fn arc(&self, index: usize) -> Arc<N> {
        self.arcs[index].clone()
    }

    fn is_abandoned(&self) -> bool {
        self.is_abandoned
    }
}

struct PerArc<'a, N>(&'a [N]);

impl<N: Clone> List<N> for PerArc<'_, N> {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn at(&self, index: usize) -> N {
        self.0[index].clone()
    }
}
