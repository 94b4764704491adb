//! What a small change to the problem would cost, in the terms in which it was posed.

use super::detours::detours;
use super::prices::Prices;
use super::residual::Residual;
use super::room::Room;
use super::swings::Swings;
use crate::analysis::side_solve;
use crate::cluster::Dart;
use crate::model::{ArcId, Error, NodeId, Number, Posed, Question, Values, memory};
use crate::reduce::{AsFlow, Reductions};
use crate::solver::Watch;

/// About what the searches keep for each node and each arc, beyond the digits of their numbers.
const BYTES_EACH: usize = 400;

/// What small changes to a problem would do to its optimum, from [`Problem::sensitivity`](crate::Problem::sensitivity).
///
/// Each value is the rate at the start of the change, whichever optimal basis was found. `None` is no limit, or no way.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// Per arc: the least cost at which this flow stays optimal, if nothing else changes.
    pub cost_min: Vec<Option<Number>>,
    /// Per arc: the greatest such cost.
    pub cost_max: Vec<Option<Number>>,
    /// Per arc: by how much a unit more of capacity improves the objective.
    pub capacity_value: Vec<Number>,
    /// Per node: the same for its capacity; `None` if it has none.
    pub node_capacity_value: Vec<Option<Number>>,
    /// Per node: by how much a unit more of demand raises the objective. Under exact supplies and with no gains, the
    /// best source makes up for it. A problem with no supplies has no prices.
    pub price_up: Vec<Option<Number>>,
    /// Per node: by how much a unit less of demand lowers the objective.
    pub price_down: Vec<Option<Number>>,
    /// Whether no other flow is optimal.
    pub unique: bool,
}

/// That of an optimal flow. Under a tolerance the flow is one in floats, and the values are rounded.
pub fn sensitivity(
    problem: Posed,
    reductions: &Reductions,
    flow: &Values<ArcId>,
    watch: &Watch,
) -> Result<Sensitivity, Error> {
    let (reduced, given) = (reductions.as_flow(problem), problem.graph.arc_count());
    let size = reduced.network.node_count() + reduced.network.arc_count();
    memory::ensure((BYTES_EACH * size) as u64, || "working out the sensitivity".to_owned())?;
    // A number may have been moved by the tolerance, and then rounded.
    let tolerance = Number::from_binary(2.0 * watch.options.tolerance).unwrap_or_default();
    let flow = reductions.extended(problem, flow, false);
    let mut room = Room::of(reduced.network, &flow, problem.graph, &tolerance)?;
    if matches!(problem.question, Question::Assignment { .. })
        && !problem.node_capacities.is_empty()
    {
        // A node that may have one more partner may not have the same one twice.
        (0..given).for_each(|arc| room.cap_if_used(arc));
    }
    let residual = &match Residual::of(reduced, room, &tolerance, watch) {
        Err(error @ Error::Invalid(_)) => {
            let room = room_at_maximum(problem, reduced, &flow, &tolerance, watch)?.ok_or(error)?;
            Residual::of(reduced, room, &Number::ZERO, watch)
        }
        found => found,
    }?;
    let found = Found::in_network(problem, reduced, residual, watch)?;

    let mut values = Sensitivity { unique: true, ..Sensitivity::default() };
    (0..given).for_each(|arc| found.add_arc(arc, &mut values));
    found.add_nodes(&mut values);
    if let Some(notation) = watch.options.notation() {
        values.numbers().for_each(|number| *number = notation.nearest(number));
    }
    Ok(values)
}

/// A maximum flow in floats may leave the finest arcs unused. If the `flow` is that near the maximum, an exact one stands for it.
fn room_at_maximum(
    problem: Posed,
    reduced: AsFlow,
    flow: &Values<ArcId>,
    tolerance: &Number,
    watch: &Watch,
) -> Result<Option<Room>, Error> {
    let is_rounded = *tolerance > 0 && !reduced.network.has_gains();
    let Some(returning) = reduced.known.return_arc.filter(|_| is_rounded) else { return Ok(None) };
    let exact = side_solve::optimum(reduced.network, None, watch)?.flow;
    let [most, found] = [&exact, flow].map(|flow| flow.column.at(returning));
    let is_near = (&most - &found).abs() <= tolerance * &most;
    is_near.then(|| Room::of(reduced.network, &exact, problem.graph, &Number::ZERO)).transpose()
}

impl Sensitivity {
    fn numbers(&mut self) -> impl Iterator<Item = &mut Number> {
        let Sensitivity { cost_min, cost_max, node_capacity_value, price_up, price_down, .. } =
            self;
        let optional = [cost_min, cost_max, node_capacity_value, price_up, price_down];
        optional.into_iter().flatten().flatten().chain(&mut self.capacity_value)
    }
}

/// What the searches have found in the minimum cost flow problem that the problem is solved as.
struct Found<'a> {
    problem: Posed<'a>,
    residual: &'a Residual<'a>,
    /// Per dart, where it is needed: the most that its length can fall, if its own arc need not be proved.
    swings: Vec<Option<Number>>,
    prices: Prices,
}

impl<'a> Found<'a> {
    fn in_network(
        problem: Posed<'a>,
        reduced: AsFlow,
        residual: &'a Residual<'a>,
        watch: &'a Watch<'a>,
    ) -> Result<Found<'a>, Error> {
        let is_wanted = |dart: &Dart| {
            let is_held_back = dart.is_backward() && residual.reduced_costs[dart.edge()] < 0;
            is_held_back || residual.room.has(dart.reversed())
        };
        let limited = problem.graph.arc_count() + problem.node_capacities.len();
        let darts = 2 * limited.min(reduced.network.arc_count()) as u32;
        let wanted: Vec<Dart> = (0..darts).map(Dart).filter(is_wanted).collect();
        if !reduced.network.has_gains() {
            let sources = reduced.network.nodes().filter(|(_, supply)| *supply > 0);
            let sources: Vec<usize> = sources.map(|(node, _)| node.index()).collect();
            let prices = Prices::by_paths(reduced, residual, &sources, watch)?;
            return Ok(Found {
                problem,
                residual,
                swings: detours(residual, &wanted, watch)?,
                prices,
            });
        }
        let (mut search, mut swings) = (Swings::new(residual, watch)?, vec![None; darts as usize]);
        for (done, &dart) in wanted.iter().enumerate() {
            watch.poll_share(done, wanted.len())?;
            swings[dart.index()] = search.of_dart(dart)?;
        }
        let prices = Prices::by_swings(reduced, residual, &mut search)?;
        Ok(Found { problem, residual, swings, prices })
    }

    /// By how much a dart's cost can fall before a cycle through it pays; `None` if none ever does.
    fn margin(&self, dart: Dart) -> Option<Number> {
        let way_back = self.swings[dart.reversed().index()].as_ref();
        way_back
            .filter(|_| self.residual.room.has(dart))
            .map(|back| back + &self.residual.length(dart))
    }

    fn add_arc(&self, arc: usize, values: &mut Sensitivity) {
        let (question, cost) = (self.problem.question, self.problem.graph.cost.at(arc));
        let [mut down, mut up] = [false, true].map(|back| self.margin(Dart::new(arc, back)));
        // Any other optimum differs by a cycle that costs nothing.
        values.unique &= ![&down, &up].contains(&&Some(Number::ZERO));
        match question {
            Question::MaxFlow { .. } => (down, up) = (None, None),
            _ if question.maximizes() => std::mem::swap(&mut down, &mut up),
            _ => {}
        }
        values.cost_min.push(down.map(|down| &cost - &down));
        values.cost_max.push(up.map(|up| &cost + &up));
        let has_capacity = matches!(question, Question::Flow(..) | Question::MaxFlow { .. });
        values.capacity_value.push(if has_capacity { self.saving(arc) } else { Number::ZERO });
    }

    /// What a unit more of an arc's capacity saves.
    fn saving(&self, arc: usize) -> Number {
        let (Found { residual, prices, .. }, dart) = (self, Dart::new(arc, false));
        if residual.room.has(dart) {
            return Number::ZERO;
        }
        let to_tail = prices.taking.shipping_more.get(residual.tail(dart));
        let from_head = prices.giving.shipping_more.get(residual.head(dart));
        if let (Some(Some(to_tail)), Some(Some(from_head))) = (to_tail, from_head) {
            // More will be shipped, whatever that costs.
            return -(to_tail + from_head + residual.network.cost.at(arc));
        }
        let cycle = self.swings[dart.reversed().index()].as_ref();
        cycle.map_or(Number::ZERO, |back| -(back + &residual.length(dart)).min(Number::ZERO))
    }

    fn add_nodes(&self, values: &mut Sensitivity) {
        let Posed { graph, question, node_capacities, .. } = self.problem;
        let has_supplies = matches!(question, Question::Flow(..));
        for node in 0..graph.node_count() {
            let up = self.prices.of_more_demand(node).filter(|_| has_supplies);
            let down = self.prices.of_less_demand(node).filter(|_| has_supplies);
            values.price_up.push(up.map(|cost| question.signed(cost)));
            values.price_down.push(down.map(|cost| question.signed(-cost)));
        }
        let is_left = match question {
            Question::Assignment { left, .. } => Some(graph.node_set(left)),
            _ => None,
        };
        let value = |node: NodeId, arc: usize| match &is_left {
            None => Some(self.saving(arc)),
            Some(left) if left[node.index()] => Some(-self.prices.of_less_demand(node.index())?),
            Some(_) => Some(-self.prices.of_more_demand(node.index())?),
        };
        values.node_capacity_value = vec![None; graph.node_count()];
        for (arc, (node, _)) in (graph.arc_count()..).zip(node_capacities) {
            values.node_capacity_value[node.index()] = value(*node, arc);
        }
    }
}
