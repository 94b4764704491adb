//! Conditions 1 and 2: the bounds, and the balances within their margins.

use super::arithmetic::Arithmetic;
use super::enclosure::Enclosure;
use crate::certificate::count;
use crate::kernel::Range;
use crate::posed::Posed;
use crate::question::Question;
use crate::violation::require;
use crate::{Exact, Place, Problem, Values, Violation};

/// Checks that `flow` keeps its bounds, and its balances within `tolerance`.
///
/// A node's margin grows with the flow through it, so a flow that ships nothing passes once a huge cycle is added.
#[deprecated(note = "it guards no answer, since a claim can widen its own margins")]
pub fn feasible(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
    tolerance: &Exact,
) -> Result<(), Violation> {
    let posed = Posed::new(graph, question)?;
    Balances::<Enclosure>::checked(&posed, flow, tolerance)
        .map(drop)
        .or_else(|_| Balances::<Exact>::checked(&posed, flow, tolerance).map(drop))
}

/// The sums over a feasible flow.
pub struct Balances<A> {
    pub tolerance: A,
    /// Per node: outflow minus inflow.
    pub nets: Vec<A>,
    /// Per node: the tolerance times the flow through it.
    pub margins: Vec<A>,
    /// How far the nets are outside their ranges, in all.
    pub errors: A,
    /// Σ cost·flow.
    pub cost: A,
    /// Σ |cost·flow|.
    pub turnover: A,
    /// The mean |cost| of a unit of flow; zero if there is no flow.
    pub mean_cost: A,
}

impl<A: Arithmetic> Balances<A> {
    pub fn checked<P: Problem>(
        posed: &Posed<P>,
        flow: &impl Values,
        tolerance: &Exact,
    ) -> Result<Balances<A>, Violation> {
        let mut balances = Balances::<A>::of(posed, flow, tolerance)?;
        for (node, (net, margin)) in balances.nets.iter().zip(&balances.margins).enumerate() {
            let Range { least, most } = posed.range(node)?;
            let below = least.map(|least| (A::of(&least).minus(net), "below", least));
            let above = most.map(|most| (net.minus(&A::of(&most)), "above", most));
            for (error, side, end) in below.into_iter().chain(above) {
                require!(
                    error.is_surely_at_most(margin),
                    Conservation,
                    Place::Node(node),
                    "its net outflow is {:e} {side} {:?}, and the tolerance allows {:e}",
                    error.about(),
                    end.about(),
                    margin.about()
                );
                balances.errors = balances.errors.plus(&error.positive_part());
            }
        }
        Ok(balances)
    }

    fn of<P: Problem>(
        posed: &Posed<P>,
        flow: &impl Values,
        tolerance: &Exact,
    ) -> Result<Balances<A>, Violation> {
        count(flow, posed.arc_count(), "flows")?;
        let mut nets = vec![A::ZERO; posed.node_count()];
        let mut inflows = nets.clone();
        let mut send = |node: usize, amount: A| {
            nets[node] = nets[node].plus(&amount);
            inflows[node] = inflows[node].plus(&amount.negated().positive_part());
        };
        let (mut cost, mut turnover, mut carried) = (A::ZERO, A::ZERO, None);
        for index in 0..posed.arc_count() {
            let x = flow.at(index);
            let arc = posed.arc_with(index, &x)?;
            if x == Exact::ZERO {
                continue;
            }
            let leaves = A::of(&x);
            // What only goes round a loop does not go through its node.
            if arc.from == arc.to {
                send(arc.from, leaves.times(&A::of(&Exact::ONE).minus(&A::of(&arc.gain))));
            } else {
                send(arc.from, leaves.clone());
                send(arc.to, leaves.negated().gained(&arc.gain));
            }
            let paid = A::of(&arc.cost).times(&leaves);
            cost = cost.plus(&paid);
            turnover = turnover.plus(&paid.magnitude());
            carried = Some(carried.unwrap_or(A::ZERO).plus(&leaves.magnitude()));
        }
        let tolerance = A::of(tolerance);
        // A matching has nothing to round.
        let share = if posed.is_assignment() { &A::ZERO } else { &tolerance };
        let margin = |(inflow, net): (A, &A)| inflow.plus(&net.positive_part()).times(share);
        let margins = inflows.into_iter().zip(&nets).map(margin).collect();
        let mean_cost = carried.map_or(A::ZERO, |carried| turnover.over(&carried));
        Ok(Balances { tolerance, nets, margins, errors: A::ZERO, cost, turnover, mean_cost })
    }

    /// Whether a node's net is surely within its margin of `value`.
    pub fn is_at(&self, node: usize, value: &Exact) -> bool {
        self.nets[node].minus(&A::of(value)).magnitude().is_surely_at_most(&self.margins[node])
    }
}
