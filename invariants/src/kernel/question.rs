//! The costs, bounds and ranges that each question gives to a graph.

use super::graph::still_wanted;
use super::number::{minus, negated, plus};
use super::{Arc, Fault, Graph, Number};

/// What is asked of a graph. The lists are per node. `partners` has the most that a node may have, and that is 1 beyond
/// its end.
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Question<'a, N> {
    /// The cheapest flow that balances every node.
    Balanced,
    /// The cheapest flow that meets every demand, and ships from nothing up to each supply.
    AtMost,
    /// The cheapest of the flows that ship most, within each supply and demand.
    MostShipped,
    /// The dearest flow that balances every node.
    BalancedProfit,
    /// The dearest flow that meets every demand, and ships from nothing up to each supply.
    AtMostProfit,
    /// The dearest of the flows that ship most.
    MostShippedProfit,
    /// Only capacities count.
    MaxFlow { source: usize, sink: usize },
    /// The cheapest flow of a unit to each node that is `reached`. That hint need not be trusted.
    ShortestPaths { source: usize, reached: &'a [bool] },
    /// The best matching that fills the side with the smaller total.
    Assignment { left: &'a [bool], partners: &'a [N], greatest: bool },
    /// The best of the matchings with the most pairs.
    MostMatched { left: &'a [bool], partners: &'a [N], greatest: bool },
    /// The matching of any size with the best Σ (cost − limit).
    Limited { left: &'a [bool], partners: &'a [N], greatest: bool, limit: &'a N },
}

/// The net outflows that a node may have. `None` is no limit.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Range<N> {
    pub least: Option<N>,
    pub most: Option<N>,
}

/// Checks that the question is about these nodes. Returns the *surplus*, which is the sum of their units.
#[inline(always)]
pub fn pose<N: Number>(graph: &impl Graph<N>, question: &Question<N>) -> Result<N, Fault<N>> {
    let nodes = graph.node_count();
    let suits =
        match *question {
            Question::MaxFlow { source, sink } => source < nodes && sink < nodes && source != sink,
            Question::ShortestPaths { source, reached } => {
                if source < nodes && reached.len() == nodes { reached[source] } else { false }
            }
            Question::Assignment { left, .. }
            | Question::MostMatched { left, .. }
            | Question::Limited { left, .. } => left.len() == nodes,
            _ => true,
        };
    if !suits {
        return Err(Fault::OtherNodes);
    }
    let mut surplus = N::zero();
    for node in 0..nodes {
        surplus = plus(&surplus, &units(question, node)?)?;
    }
    Ok(surplus)
}

/// What a node sends, where the question and not the graph says so.
#[inline(always)]
fn units<N: Number>(question: &Question<N>, node: usize) -> Result<N, Fault<N>> {
    match *question {
        Question::ShortestPaths { source, reached } => {
            if reached[node] && node != source {
                negated(&N::one())
            } else {
                Ok(N::zero())
            }
        }
        Question::Assignment { left, partners, .. }
        | Question::MostMatched { left, partners, .. }
        | Question::Limited { left, partners, .. } => {
            let most = most_partners(partners, node)?;
            if left[node] { Ok(most) } else { negated(&most) }
        }
        _ => Ok(N::zero()),
    }
}

#[inline(always)]
fn most_partners<N: Number>(partners: &[N], node: usize) -> Result<N, Fault<N>> {
    if node < partners.len() { Ok(partners[node].clone()) } else { Ok(N::one()) }
}

/// Checks that an arc suits the question, and gives it the cost and the bounds that count.
#[inline(always)]
pub fn posed_arc<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    index: usize,
) -> Result<Arc<N>, Fault<N>> {
    still_wanted(graph)?;
    let arc = graph.arc(index);
    if arc.from >= graph.node_count() || arc.to >= graph.node_count() {
        return Err(Fault::NoSuchEnd(index));
    }
    if arc.gain <= N::zero() {
        return Err(Fault::Gain(index));
    }
    let is_plain = arc.gain == N::one();
    let suits = match *question {
        Question::Balanced
        | Question::AtMost
        | Question::BalancedProfit
        | Question::AtMostProfit => true,
        Question::MostShipped | Question::MostShippedProfit | Question::MaxFlow { .. } => is_plain,
        Question::ShortestPaths { reached, .. } => {
            is_plain & (!reached[arc.from] | reached[arc.to])
        }
        Question::Assignment { left, .. }
        | Question::MostMatched { left, .. }
        | Question::Limited { left, .. } => is_plain & left[arc.from] & !left[arc.to],
    };
    if !suits {
        return Err(Fault::Unsuited(index));
    }
    match *question {
        Question::Balanced | Question::AtMost | Question::MostShipped => Ok(arc),
        Question::BalancedProfit | Question::AtMostProfit | Question::MostShippedProfit => {
            Ok(Arc { cost: negated(&arc.cost)?, ..arc })
        }
        Question::MaxFlow { .. } => Ok(Arc { lower: N::zero(), cost: N::zero(), ..arc }),
        Question::ShortestPaths { reached, .. } => {
            Ok(Arc { lower: N::zero(), capacity: N::zero(), is_limited: !reached[arc.from], ..arc })
        }
        Question::Assignment { partners, greatest, .. }
        | Question::MostMatched { partners, greatest, .. } => {
            let cost = if greatest { negated(&arc.cost)? } else { arc.cost.clone() };
            as_pair(arc, partners, cost)
        }
        Question::Limited { partners, greatest, limit, .. } => {
            let cost = if greatest { minus(limit, &arc.cost)? } else { minus(&arc.cost, limit)? };
            as_pair(arc, partners, cost)
        }
    }
}

/// A pair is chosen at most once. That needs a capacity only if both of its ends may have several partners.
#[inline(always)]
fn as_pair<N: Number>(arc: Arc<N>, partners: &[N], cost: N) -> Result<Arc<N>, Fault<N>> {
    let at_tail = most_partners(partners, arc.from)?;
    let at_head = most_partners(partners, arc.to)?;
    let is_limited = (at_tail > N::one()) & (at_head > N::one());
    Ok(Arc { lower: N::zero(), capacity: N::one(), is_limited, cost, ..arc })
}

/// A node's range, with the `surplus` that `pose` gave.
#[inline(always)]
pub fn range<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    surplus: &N,
    node: usize,
) -> Result<Range<N>, Fault<N>> {
    let supply = graph.supply(node);
    let sent = units(question, node)?;
    match *question {
        Question::Balanced | Question::BalancedProfit => {
            Ok(if graph.is_free(node) { any_net() } else { exactly(supply) })
        }
        Question::AtMost | Question::AtMostProfit => {
            let kept = if supply > N::zero() { up_to(supply) } else { exactly(supply) };
            Ok(if graph.is_free(node) { any_net() } else { kept })
        }
        Question::MostShipped | Question::MostShippedProfit => Ok(up_to(supply)),
        Question::MaxFlow { source, sink } => {
            let least = if node == sink && node != source { None } else { Some(N::zero()) };
            let most = if node == source { None } else { Some(N::zero()) };
            Ok(Range { least, most })
        }
        Question::ShortestPaths { source, .. } => {
            Ok(exactly(if node == source { negated(surplus)? } else { sent }))
        }
        // The larger side need not be filled. Its other limit follows from the arcs' bounds.
        Question::Assignment { left, .. } => {
            if left[node] {
                let least = if *surplus <= N::zero() { Some(sent.clone()) } else { None };
                Ok(Range { least, most: Some(sent) })
            } else {
                let most = if *surplus >= N::zero() { Some(sent.clone()) } else { None };
                Ok(Range { least: Some(sent), most })
            }
        }
        Question::MostMatched { left, .. } | Question::Limited { left, .. } => {
            if left[node] {
                Ok(Range { least: Some(N::zero()), most: Some(sent) })
            } else {
                Ok(Range { least: Some(sent), most: Some(N::zero()) })
            }
        }
    }
}

#[inline(always)]
fn any_net<N: Number>() -> Range<N> {
    Range { least: None, most: None }
}

#[inline(always)]
fn exactly<N: Number>(net: N) -> Range<N> {
    Range { least: Some(net.clone()), most: Some(net) }
}

/// From nothing up to a supply, or a demand.
#[inline(always)]
fn up_to<N: Number>(stock: N) -> Range<N> {
    if stock > N::zero() {
        Range { least: Some(N::zero()), most: Some(stock) }
    } else {
        Range { least: Some(stock), most: Some(N::zero()) }
    }
}

/// Whether a `net` is at this `end` of its range.
#[inline(always)]
pub fn is_at<N: Number>(net: &N, end: &Option<N>) -> bool {
    match end {
        Some(limit) => net == limit,
        None => false,
    }
}

/// Where the amount comes before the cost, the amount is what these nodes send.
#[inline(always)]
pub fn is_source<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    node: usize,
) -> Result<bool, Fault<N>> {
    match *question {
        Question::MostShipped | Question::MostShippedProfit => Ok(graph.supply(node) > N::zero()),
        Question::MostMatched { left, .. } => Ok(left[node]),
        Question::MaxFlow { source, .. } => Ok(node == source),
        _ => Ok(false),
    }
}
