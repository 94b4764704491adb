//! Minimum cost flow and maximum flow, in machine integers.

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

impl Arcs<'_> {
    /// Each node's net outflow and the cost, if the flow keeps its bounds and is slack to the potentials.
    fn totals(&self, flow: &[i64], potentials: &[i64]) -> Option<(Vec<i64>, i128)> {
        let (mut nets, mut cost) = (vec![0_i64; self.nodes], 0_i128);
        let mut holds = [flow.len(), self.unlimited.len()] == [self.ends.len(); 2]
            && potentials.len() == self.nodes;
        for (arc, ((ends, &unlimited), &x)) in
            self.ends.iter().zip(self.unlimited).zip(flow).enumerate()
        {
            let [from, to] = ends.map(|node| node as usize);
            let (lower, capacity) = (at(self.lower, arc), at(self.capacity, arc));
            let (length, rise) =
                (at(self.cost, arc), potentials.get(to)?.checked_sub(*potentials.get(from)?)?);
            holds &= (lower <= x) & (unlimited | (x <= capacity));
            holds &= (length <= rise) | (x == lower);
            holds &= (length >= rise) | (!unlimited & (x == capacity));
            if x != 0 {
                *nets.get_mut(from)? = nets.get(from)?.checked_add(x)?;
                *nets.get_mut(to)? = nets.get(to)?.checked_sub(x)?;
                cost = cost.checked_add(i128::from(length) * i128::from(x))?;
            }
        }
        holds.then_some((nets, cost))
    }
}

/// Whether [`certificate::optimal`](crate::certificate::optimal) surely passes.
pub fn optimal(
    arcs: Arcs,
    supplies: &[i64],
    flow: &[i64],
    potentials: &[i64],
    objective: i128,
) -> bool {
    arcs.totals(flow, potentials).is_some_and(|(nets, cost)| {
        cost == objective && nets.iter().enumerate().all(|(node, &net)| net == at(supplies, node))
    })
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
/// checks of its cut in [`applications`](crate::applications). A cut that has the flow's value as its
/// capacity is full, and nothing comes back over it.
pub fn max_flow(
    arcs: Arcs,
    [source, sink]: [usize; 2],
    flow: &[i64],
    potentials: &[i64],
    cut: Cut,
    value: i64,
) -> bool {
    let Some((nets, _)) = Arcs { lower: &[], cost: &[], ..arcs }.totals(flow, potentials) else {
        return false;
    };
    let side = cut.source_side;
    let separates = side.len() == arcs.nodes
        && [source, sink].map(|node| side.get(node)) == [Some(&true), Some(&false)];
    if !separates || value < 0 || potentials[sink] <= potentials[source] {
        return false;
    }
    let is_kept = |(node, &net): (usize, &i64)| match node {
        _ if node == source => net == value,
        _ => net == 0 || node == sink,
    };
    let leaves =
        |&arc: &usize| side[arcs.ends[arc][0] as usize] & !side[arcs.ends[arc][1] as usize];
    let capacity =
        |&arc: &usize| (!arcs.unlimited[arc]).then(|| i128::from(at(arcs.capacity, arc)));
    nets.iter().enumerate().all(is_kept)
        && (0..arcs.ends.len()).filter(leaves).eq(cut.arcs.iter().copied())
        && cut.arcs.iter().map(capacity).sum::<Option<i128>>() == Some(value.into())
}
