//! Shows the kernel the commonest answers in machine integers.

use crate::kernel::{self, Fault, Graph, List, Most, Number, Question};

/// Arcs with no gains, between nodes that all have a balance. A list of numbers that ends early, here or
/// in an answer, goes on with zeros.
#[derive(Clone, Copy, Debug)]
pub struct Arcs<'a> {
    /// The number of nodes.
    pub nodes: usize,
    /// Per arc: the node that it leaves, and the one that it reaches.
    pub ends: &'a [[u32; 2]],
    /// Per arc.
    pub lower: &'a [i64],
    /// Per arc; it counts unless the arc is unlimited.
    pub capacity: &'a [i64],
    /// Per arc.
    pub unlimited: &'a [bool],
    /// Per arc.
    pub cost: &'a [i64],
}

#[inline(always)]
fn at(list: &[i64], index: usize) -> i64 {
    list.get(index).copied().unwrap_or(0)
}

struct Supplied<'a> {
    arcs: Arcs<'a>,
    supplies: &'a [i64],
}

impl<'a> Arcs<'a> {
    fn with(self, supplies: &'a [i64]) -> Option<Supplied<'a>> {
        (self.unlimited.len() == self.ends.len()).then_some(Supplied { arcs: self, supplies })
    }
}

impl<N: From<i64>> Graph<N> for Supplied<'_> {
    fn node_count(&self) -> usize {
        self.arcs.nodes
    }

    fn arc_count(&self) -> usize {
        self.arcs.ends.len()
    }

    fn supply(&self, node: usize) -> N {
        at(self.supplies, node).into()
    }

    fn is_free(&self, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn arc(&self, index: usize) -> kernel::Arc<N> {
        let Arcs { ends, lower, capacity, unlimited, cost, .. } = self.arcs;
        let [from, to] = ends[index].map(|node| node as usize);
        let (lower, capacity, cost) =
            (at(lower, index).into(), at(capacity, index).into(), at(cost, index).into());
        kernel::Arc {
            from,
            to,
            lower,
            capacity,
            is_limited: !unlimited[index],
            cost,
            gain: 1.into(),
        }
    }

    fn is_abandoned(&self) -> bool {
        false
    }
}

impl<N: From<i64>> List<N> for &[i64] {
    fn count(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn at(&self, index: usize) -> N {
        self[index].into()
    }
}

/// A question that has no numbers in it, and so can be put in any.
#[derive(Clone, Copy)]
enum Asked<'a> {
    Balanced,
    MaxFlow { source: usize, sink: usize },
    ShortestPaths { source: usize, reached: &'a [bool] },
}

impl<'a> Asked<'a> {
    #[inline(always)]
    fn in_numbers<N>(self) -> Question<'a, N> {
        match self {
            Asked::Balanced => Question::Balanced,
            Asked::MaxFlow { source, sink } => Question::MaxFlow { source, sink },
            Asked::ShortestPaths { source, reached } => Question::ShortestPaths { source, reached },
        }
    }
}

/// It tries 64 bits, and 128 if those are too few.
#[inline(always)]
fn is_optimal(
    graph: &Supplied,
    question: Asked,
    flow: &[i64],
    potentials: &[i64],
    objective: i128,
) -> bool {
    #[inline(always)]
    fn judge<N: Number + From<i64>>(
        graph: &Supplied,
        question: Asked,
        flow: &[i64],
        potentials: &[N],
        objective: N,
    ) -> Result<(), Fault<N>> {
        kernel::optimal(
            graph,
            &question.in_numbers(),
            &flow,
            potentials,
            &Most { side: &[], level: N::zero() },
            &objective,
        )
    }
    if let Ok(objective) = i64::try_from(objective) {
        match judge(graph, question, flow, potentials, objective) {
            Err(Fault::Overflow) => {}
            verdict => return verdict.is_ok(),
        }
    }
    let potentials: Vec<i128> = potentials.iter().map(|&y| y.into()).collect();
    judge(graph, question, flow, &potentials, objective).is_ok()
}

/// Whether [`certificate::optimal`](crate::certificate::optimal) surely passes.
pub fn optimal(
    arcs: Arcs,
    supplies: &[i64],
    flow: &[i64],
    potentials: &[i64],
    objective: i128,
) -> bool {
    arcs.with(supplies)
        .is_some_and(|graph| is_optimal(&graph, Asked::Balanced, flow, potentials, objective))
}

/// Whether [`certificate::at_bounds`](crate::certificate::at_bounds) surely passes.
pub fn at_bounds(arcs: Arcs, flow: &[i64], at_capacity: impl Fn(usize) -> Option<bool>) -> bool {
    let mut holds = [flow.len(), arcs.unlimited.len()] == [arcs.ends.len(); 2];
    for (arc, (&x, &unlimited)) in flow.iter().zip(arcs.unlimited).enumerate() {
        let named = at_capacity(arc);
        holds &= (named != Some(false)) | (x == at(arcs.lower, arc));
        holds &= (named != Some(true)) | (!unlimited & (x == at(arcs.capacity, arc)));
    }
    holds
}

/// What is said to be a minimum cut.
#[derive(Clone, Copy, Debug)]
pub struct Cut<'a> {
    /// Per node.
    pub source_side: &'a [bool],
    /// The arcs that leave that side, in rising order.
    pub arcs: &'a [usize],
}

/// Whether [`question::optimal`](crate::question::optimal) surely passes for a maximum flow, and so do the
/// checks of its cut in [`applications`](crate::applications).
pub fn max_flow(
    arcs: Arcs,
    [source, sink]: [usize; 2],
    flow: &[i64],
    potentials: &[i64],
    cut: Cut,
    value: impl Into<i128>,
) -> bool {
    arcs.with(&[]).is_some_and(|graph| {
        is_optimal(&graph, Asked::MaxFlow { source, sink }, flow, potentials, value.into())
            && kernel::minimum_cut::<i64>(&graph, source, sink, &flow, cut.source_side)
                .is_ok_and(|leaving| leaving == cut.arcs)
    })
}

/// What is said to be the shortest paths from `source`. The lists are per node.
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    /// Where they start.
    pub source: usize,
    /// `None` if there is no path.
    pub distances: &'a [Option<i64>],
    /// The last arc of each path.
    pub parents: &'a [Option<usize>],
}

/// Whether [`question::optimal`](crate::question::optimal) surely passes for shortest paths, and so does
/// [`applications::shortest_paths`](crate::applications::shortest_paths).
pub fn exact_paths(
    arcs: Arcs,
    tree: Tree,
    flow: &[i64],
    potentials: &[i64],
    objective: i128,
) -> bool {
    let Tree { source, distances, parents } = tree;
    let reached: &Vec<bool> = &distances.iter().map(Option::is_some).collect();
    // An arc carries a unit for each node below it, so its flow falls from a parent to its child.
    let rank = |parent: &Option<usize>| parent.map_or(0, |arc| !(at(flow, arc) as usize));
    let ranks: Vec<usize> = parents.iter().map(rank).collect();
    arcs.with(&[]).is_some_and(|graph| {
        is_optimal(&graph, Asked::ShortestPaths { source, reached }, flow, potentials, objective)
            && kernel::shortest_paths(&graph, source, distances, parents, &ranks).is_ok()
    })
}
