//! The checker and the solver's workspace, in the narrowest integers that hold the problem.

use std::fmt::Debug;
use std::sync::Arc as Counted;

use clusterflow_invariants::live::{Asked, Checker, Count, Proved, Scales, Shared};
use clusterflow_invariants::{self as invariants, Problem};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use crate::driver::live::{Repairs, Unrepaired, graph_of, with_flow_of};
use crate::model::{
    Arc, Candidate, Column, Goal, Network, NodeId, Number, Posed, Question, Supplies, Unit, memory,
};
use crate::prove::ShownGraph;
use crate::solver::{GaveUp, Run, common_denominator};

/// Unless all numbers of a kind are whole, they get so many binary places more than they need, since a later one may need those.
const SPARE_PLACES: usize = 10;

/// A sum of many flows or many costs has about so many bits more than the greatest.
const SPARE_BITS: usize = 8;

/// A little above what the ledger and its lists take while they are filled: for each arc or node, and for each bit of their numbers.
const BYTES_EACH: usize = 200;
const BYTES_PER_BIT: usize = 2;

/// An edit returns whether the checker could take it.
pub trait Kept: Send + Sync {
    fn set_arc(&mut self, index: usize, arc: &Arc, is_new: bool) -> bool;
    fn set_supply(&mut self, node: usize, supply: &Number) -> bool;
    fn solve(&mut self, run: &mut Run) -> Result<Counted<dyn Optimum>, Unrepaired>;
}

/// An optimum that has been proved, in exact numbers.
pub trait Optimum: Debug + Send + Sync {
    fn objective(&self) -> Number;
    fn shipped(&self) -> Option<Number>;
    fn flow(&self) -> Column;
    fn potentials(&self) -> Column;
    fn nodes_at_zero(&self) -> Vec<NodeId>;
}

struct InCounts<N> {
    checker: Checker<N>,
    repairs: Repairs<N>,
}

/// `found` is the answer of a whole solve. `None` if that is no optimum, or the problem is of a kind that is not repaired.
pub fn keep(problem: Posed, found: &Candidate, run: &mut Run) -> Option<Box<dyn Kept>> {
    found.outcome.objective()?;
    let (asked, graph) = (asked(problem)?, graph_of(found, problem.graph)?);
    let has_costs = matches!(asked, Asked::Flow { .. });
    let amounts = [&graph.capacity, &graph.supply, &graph.lower];
    let (amounts, amount_bits) = scale_of(&amounts[..if has_costs { 3 } else { 1 }], run)?;
    let (costs, cost_bits) = scale_of(has_costs.then_some(&graph.cost).as_slice(), run)?;
    let scales = &Scales { amounts: with_flow_of(found, amounts), costs };

    let bits = amount_bits + cost_bits + SPARE_BITS;
    let bytes = (BYTES_EACH + BYTES_PER_BIT * bits) * (graph.node_count() + graph.arc_count());
    memory::ensure(bytes as u64, String::new).ok()?;
    let widths = [(63, open::<i64> as Open), (127, open::<i128>), (usize::MAX, open::<IBig>)];
    for (_, open) in widths.into_iter().filter(|&(most, _)| bits <= most) {
        match open(graph, asked.clone(), found, scales, run) {
            Err(GaveUp::TooWide) => {}
            opened => return opened.ok(),
        }
    }
    None
}

type Open = fn(&Network, Asked, &Candidate, &Scales, &mut Run) -> Result<Box<dyn Kept>, GaveUp>;

fn asked(problem: Posed) -> Option<Asked> {
    let Posed { graph, question, node_capacities: [], own_demands: [], .. } = problem else {
        return None;
    };
    match question {
        _ if graph.has_gains() => None,
        Question::Flow(supplies @ (Supplies::Exact | Supplies::AtMost), goal) => {
            let (is_at_most, greatest) = (*supplies == Supplies::AtMost, *goal == Goal::Greatest);
            Some(Asked::Flow { is_at_most, greatest })
        }
        Question::MaxFlow { sources, sinks } => {
            let [is_source, is_sink] = [sources, sinks].map(|nodes| graph.node_set(nodes));
            Some(Asked::MaxFlow { is_source, is_sink })
        }
        _ => None,
    }
}

/// A scale that makes these numbers whole, and about the bits that the greatest then has.
fn scale_of(columns: &[&Column], run: &Run) -> Option<(UBig, usize)> {
    let (common, _) = common_denominator(columns, "numbers", &run.watch).ok()?;
    let (_, common) = common.to_ratio().into_parts().0.into_parts();
    let scale = if common.is_one() { common } else { common << SPARE_PLACES };
    let greatest = columns.iter().map(|column| column.greatest_magnitude()).max();
    let bits = greatest.unwrap_or_default().to_ratio().ceil().bit_len() + scale.bit_len();
    Some((scale, bits))
}

fn open<N: Count + Debug>(
    graph: &Network,
    asked: Asked,
    found: &Candidate,
    scales: &Scales,
    run: &mut Run,
) -> Result<Box<dyn Kept>, GaveUp> {
    let (shown, has_supplies) =
        (ShownGraph(graph, Some(&run.watch)), matches!(asked, Asked::Flow { .. }));
    let mut checker = Checker::<N>::new(asked, graph.node_count(), scales.clone())?;
    for node in (0..graph.node_count()).filter(|_| has_supplies) {
        checker.set_supply(node, &shown.supply(node))?;
    }
    for arc in 0..graph.arc_count() {
        (!shown.is_abandoned()).then_some(()).ok_or(GaveUp::Stopped)?;
        checker.add_arc(&shown.arc(arc))?;
    }
    let mut repairs = Repairs::from_optimum(&mut checker, found, scales)?;
    // The answer has its own counts of work.
    let tally = run.tally;
    let proved = repairs.next(&mut checker, false, run);
    run.tally = tally;
    match proved {
        Ok(_) => Ok(Box::new(InCounts { checker, repairs })),
        Err(Unrepaired::GaveUp(cause)) => Err(cause),
        // A number that does not fit is all that a proof can have against it.
        Err(_) => Err(GaveUp::TooWide),
    }
}

impl<N: Count + Debug> Kept for InCounts<N> {
    fn set_arc(&mut self, index: usize, arc: &Arc, is_new: bool) -> bool {
        let Arc { from, to, lower, capacity, cost, gain } = arc;
        let (lower, capacity) = (lower.to_exact(), capacity.as_ref().map(Number::to_exact));
        let shown =
            invariants::Arc::new(from.index(), to.index(), lower, capacity, cost.to_exact())
                .with_gain(gain.to_exact());
        if is_new { self.checker.add_arc(&shown) } else { self.checker.set_arc(index, &shown) }
            .is_ok()
    }

    fn set_supply(&mut self, node: usize, supply: &Number) -> bool {
        self.checker.set_supply(node, &supply.to_exact()).is_ok()
    }

    fn solve(&mut self, run: &mut Run) -> Result<Counted<dyn Optimum>, Unrepaired> {
        Ok(Counted::new(self.repairs.next(&mut self.checker, true, run)?))
    }
}

impl<N: Count + Debug> Optimum for Proved<N> {
    fn objective(&self) -> Number {
        let Scales { amounts, costs } = &self.optimum().scales;
        number(&self.optimum().objective, &unit(&(amounts * costs)))
    }

    fn shipped(&self) -> Option<Number> {
        Some(number(self.optimum().shipped.as_ref()?, &unit(&self.optimum().scales.amounts)))
    }

    fn flow(&self) -> Column {
        column(&self.optimum().flow, &self.optimum().scales.amounts)
    }

    fn potentials(&self) -> Column {
        column(&self.optimum().potentials, &self.optimum().scales.costs)
    }

    fn nodes_at_zero(&self) -> Vec<NodeId> {
        let potentials = &self.optimum().potentials;
        // Each node is written, and then kept or not, since a branch would be a matter of chance.
        let (mut nodes, mut count, mut node) = (vec![NodeId::new(0); potentials.count() + 1], 0, 0);
        for run in potentials.runs() {
            for potential in run {
                nodes[count] = NodeId::new(node);
                (count, node) = (count + usize::from(*potential == N::zero()), node + 1);
            }
        }
        nodes.truncate(count);
        nodes
    }
}

fn unit(scale: &UBig) -> Unit {
    Unit { above: IBig::ONE, below: scale.clone() }
}

#[inline]
fn number<N: Count>(count: &N, unit: &Unit) -> Number {
    if *count == N::zero() { Number::ZERO } else { unit.exactly(&count.clone().into()) }
}

fn column<N: Count>(counts: &Shared<N>, scale: &UBig) -> Column {
    let unit = &unit(scale);
    counts.runs().flatten().map(|count| number(count, unit)).collect()
}
