//! A maximum flow whose capacities are floats, and were rounded down to whole *steps*.
//!
//! # Why it is sound
//!
//! The kernel finds the flow feasible and the cut full under the rounded capacities. So the true maximum lies between the
//! flow's value and the cut's true capacity. Those differ by the *loss*: what rounding took from the arcs of the cut.
//!
//! The loss must be small beside the value. But a huge arc in the cut would then excuse a wrong cut elsewhere. Such an arc
//! is a whole number of steps, so the loss must also be small beside just the arcs that rounding has changed, or else beside
//! nearly every single arc of the graph.

use super::flows::Cut;
use crate::kernel::{self, Graph, List, Most, Question};

/// "Nearly every" arc leaves out at most one in so many.
const FEW: usize = 10;

/// Arcs with no gains and no lower bounds.
#[derive(Clone, Copy, Debug)]
pub struct FloatArcs<'a> {
    /// The number of nodes.
    pub nodes: usize,
    /// Per arc: the node that it leaves, and the one that it reaches.
    pub ends: &'a [[u32; 2]],
    /// Per arc; it counts unless the arc is unlimited.
    pub capacity: &'a [f64],
    /// Per arc.
    pub unlimited: &'a [bool],
}

/// What goes with a maximum flow in steps of 2^`exponent`.
#[derive(Clone, Copy, Debug)]
pub struct InSteps<'a> {
    /// From −1022 to 1022.
    pub exponent: i32,
    /// If there are more than two terminals: what each source sends, and then what each sink takes.
    pub at_terminals: &'a [i128],
    /// Per node: 0 on the source's side, and 1 on the other.
    pub potentials: &'a [i64],
    /// What reaches the sinks.
    pub value: i128,
}

/// Returns the capacity of the cut, if that and the flow's value are surely within the `tolerance` of the maximum.
pub fn near_max_flow<C: Copy + Into<i128>>(
    arcs: FloatArcs,
    [sources, sinks]: [&[usize]; 2],
    (flow, found): (&[C], InSteps),
    cut: Cut,
    tolerance: f64,
) -> Option<f64> {
    let fits = [arcs.capacity.len(), arcs.unlimited.len(), flow.len()] == [arcs.ends.len(); 3]
        && [found.potentials.len(), cut.source_side.len()] == [arcs.nodes; 2]
        && (-1022..=1022).contains(&found.exponent);
    fits.then_some(())?;
    let power_of_two = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    let (step, scale) = (power_of_two(found.exponent), power_of_two(-found.exponent));
    let mut graph =
        Rounded { arcs, scale, added: Vec::new(), flow, at_terminals: found.at_terminals };
    let (mut side, mut potentials) = (cut.source_side.to_vec(), Vec::with_capacity(arcs.nodes + 2));
    potentials.extend(found.potentials.iter().map(|&y| i128::from(y)));
    let [source, sink] = match (sources, sinks) {
        (&[source], &[sink]) => [source, sink],
        _ => {
            let [feed, drain] = [arcs.nodes, arcs.nodes + 1];
            graph.added.extend(sources.iter().map(|&source| [feed, source]));
            graph.added.extend(sinks.iter().map(|&sink| [sink, drain]));
            side.extend([true, false]);
            potentials.extend([0, 1]);
            [feed, drain]
        }
    };
    (found.at_terminals.len() == graph.added.len()).then_some(())?;

    let (question, any) = (Question::MaxFlow { source, sink }, Most { side: &[], level: 0 });
    kernel::optimal(&graph, &question, &graph, &potentials, &any, &found.value).ok()?;
    (kernel::minimum_cut(&graph, source, sink, &graph, &side).ok()? == cut.arcs).then_some(())?;

    let (mut loss, mut changed) = (0.0, 0.0);
    for &arc in cut.arcs {
        // The steps have no more digits than the capacity, so the difference is exact. A float that is so great is whole.
        let steps = graph.steps(arc);
        (steps < i128::MAX).then_some(())?;
        let steps = if steps < 1 << 62 { steps as i64 as f64 } else { arcs.capacity[arc] * scale };
        let taken = arcs.capacity[arc] - steps * step;
        loss += taken;
        changed += if taken > 0.0 { arcs.capacity[arc] } else { 0.0 };
    }
    // The other half of the tolerance covers the rounding of these sums of terms that are not negative.
    let (value, least) = (found.value as f64 * step, 2.0 * loss / tolerance);
    let is_near =
        loss == 0.0 || (value >= least && (changed >= least || arcs.are_mostly_from(least)));
    Some(value + loss).filter(|capacity| is_near && capacity.is_finite() && changed.is_finite())
}

impl FloatArcs<'_> {
    /// Whether nearly all capacities that are positive and limited are at least so great.
    fn are_mostly_from(&self, least: f64) -> bool {
        let limited =
            self.capacity.iter().zip(self.unlimited).filter(|(_, unlimited)| !**unlimited);
        let positive = limited.map(|(&capacity, _)| capacity).filter(|&capacity| capacity > 0.0);
        FEW * positive.clone().filter(|&capacity| capacity < least).count() <= positive.count()
    }
}

/// The graph and its flow. With more than two terminals, one more node feeds the sources, and another drains the sinks.
struct Rounded<'a, C> {
    arcs: FloatArcs<'a>,
    scale: f64,
    added: Vec<[usize; 2]>,
    flow: &'a [C],
    at_terminals: &'a [i128],
}

impl<C> Rounded<'_, C> {
    /// A cast rounds toward zero, and saturates. That to 64 bits is much the quicker.
    #[inline(always)]
    fn steps(&self, arc: usize) -> i128 {
        let scaled = self.arcs.capacity[arc] * self.scale;
        if scaled < i64::MAX as f64 { (scaled as i64).into() } else { scaled as i128 }
    }
}

impl<C> Graph<i128> for Rounded<'_, C> {
    fn node_count(&self) -> usize {
        self.arcs.nodes + if self.added.is_empty() { 0 } else { 2 }
    }

    fn arc_count(&self) -> usize {
        self.arcs.ends.len() + self.added.len()
    }

    fn supply(&self, _: usize) -> i128 {
        0
    }

    fn is_free(&self, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn arc(&self, index: usize) -> kernel::Arc<i128> {
        let ([from, to], capacity, is_limited) = match self.arcs.ends.get(index) {
            Some(ends) => {
                (ends.map(|node| node as usize), self.steps(index), !self.arcs.unlimited[index])
            }
            None => (self.added[index - self.arcs.ends.len()], 0, false),
        };
        kernel::Arc { from, to, lower: 0, capacity, is_limited, cost: 0, gain: 1 }
    }

    fn is_abandoned(&self) -> bool {
        false
    }
}

impl<C: Copy + Into<i128>> List<i128> for Rounded<'_, C> {
    fn count(&self) -> usize {
        self.arc_count()
    }

    #[inline(always)]
    fn at(&self, index: usize) -> i128 {
        let Rounded { flow, at_terminals, .. } = self;
        flow.get(index).map_or_else(|| at_terminals[index - flow.len()], |&x| x.into())
    }
}
