//! What the rules that work on a [`Tree`] have in common: the choice between the clustered tree and
//! its twin, and the bookkeeping of an exchange.

use clusterflow_invariants::Violation;

use super::plain_tree::PlainTree;
use crate::cluster::{ClusteredTree, Dart, Sizes, Tree, dense_order, single_level_order};
use crate::model::{Int, State};
use crate::solver::basis::{Audit, BasicSolution, Instance, Method, Promise, flows, saturated};
use crate::solver::control::{Monitor, Move, Rule};

/// A basis whose flow lives in a tree structure.
pub struct Pivoting<'a, N> {
    pub instance: &'a Instance<N>,
    /// Its states are current, but its flow only after [`sync`](Self::sync).
    pub solution: &'a mut BasicSolution<N>,
    pub tree: Box<dyn Tree<N>>,
    pub audit: Option<Audit>,
    /// The tree's step count at the end of the last pivot.
    counted: u64,
}

impl<'a, N: Int> Pivoting<'a, N> {
    pub fn new(
        instance: &'a Instance<N>,
        solution: &'a mut BasicSolution<N>,
        method: &Method<N>,
        monitor: &Monitor,
    ) -> Result<Pivoting<'a, N>, Violation> {
        let graph = instance.graph(solution);
        let tree: Box<dyn Tree<N>> = if monitor.options.reference {
            Box::new(PlainTree::new(graph))
        } else {
            let (cluster_size, asking) =
                (monitor.options.cluster_size, monitor.options.hooks.asking);
            // Section 7 looks at every pair of basic clusters, and so wants fewer and larger ones.
            let order = if monitor.rule == Rule::Greedy {
                Some(single_level_order(instance.arcs(), cluster_size))
            } else {
                cluster_size.or_else(|| dense_order(instance.nodes(), instance.arcs()))
            };
            let mut tree = ClusteredTree::new(graph, Sizes::new(instance.arcs(), order));
            tree.asking = asking;
            Box::new(tree)
        };
        let audit = Audit::start(instance, solution, method, monitor)?;
        if let Some(audit) = &audit {
            monitor.stamped(audit.clustering(tree.snapshot()))?;
        }
        Ok(Pivoting { instance, solution, counted: tree.steps(), tree, audit })
    }

    /// Leaves the steps so far out of the next pivot's count.
    pub fn restart_count(&mut self) {
        self.counted = self.tree.steps();
    }

    /// Selects the tree path that closes the cycle of `entering`.
    pub fn select_cycle(&mut self, entering: Dart) {
        self.tree.select(entering.head(&self.instance.ends), entering.tail(&self.instance.ends));
    }

    /// Sends the amount round the selected cycle, which leaves `leaving` with no residual capacity,
    /// and makes the exchange.
    pub fn pivot(
        &mut self,
        [entering, leaving]: [Dart; 2],
        [reduced_cost, amount]: [N; 2],
        method: &Method<N>,
        promise: Promise,
        monitor: &mut Monitor,
    ) -> Result<(), Violation> {
        if amount != N::ZERO {
            self.tree.push(&amount);
            self.tree.push_outside(entering, &amount);
        }
        let made =
            Move { entering: entering.edge(), leaving: leaving.edge(), reduced_cost, amount };
        self.solution.state[made.entering] = State::Tree;
        self.solution.state[made.leaving] = saturated(leaving);
        self.tree.exchange(
            made.entering,
            made.leaving,
            self.instance.role(made.leaving, saturated(leaving)),
        );
        monitor.record(|arc| self.instance.name(arc), &made, self.tree.steps() - self.counted);
        self.restart_count();

        let Some(audit) = &mut self.audit else { return Ok(()) };
        self.solution.flow = flows(self.tree.residuals());
        monitor.stamped(audit.pivot(self.solution, method, &made, promise))?;
        monitor.stamped(audit.clustering(self.tree.snapshot()))
    }

    /// Copies the flow out of the tree, in O(m) time.
    pub fn sync(&mut self) {
        self.solution.flow = flows(self.tree.residuals());
    }
}
