//! Takes a flow apart into cycles, and then into paths from where it starts to where it ends.
//!
//! Each takes all that is left of an arc's flow or of a node's demand, so there are at most m + n of them.

use super::grouped::Grouped;
use crate::cluster::Dart;
use crate::model::memory::Growth;
use crate::model::{ArcId, Error, Network, NodeId, Number, Posed, Question, Real, Values};
use crate::solver::Watch;

/// A part of a flow that takes one route. It is a cycle if it ends where it starts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Path {
    /// From the first to the last. What a node supplies to itself has only that node.
    pub nodes: Vec<NodeId>,
    /// The arcs between those. One whose flow is negative is passed from its head to its tail.
    pub arcs: Vec<ArcId>,
    /// What leaves the first node.
    pub flow: Number,
    /// What reaches the last, which differs only with gains.
    pub arrives: Number,
    /// The cost of the whole way, for each unit that leaves.
    pub cost: Number,
}

/// The paths by their first and last nodes, and then the cycles. Under a tolerance, they are rounded.
pub fn paths(problem: Posed, flow: &Values<ArcId>, watch: &Watch) -> Result<Vec<Path>, Error> {
    let mut rest = Rest::of(problem, flow, watch);
    let order = rest.take_cycles()?;
    let cycles = rest.found.len();
    rest.take_paths(&order)?;
    let mut found = rest.found;
    if !problem.own_demands.is_empty() {
        found.extend(own_supplies(problem, flow));
    }
    found[cycles..].sort_by_key(|path| (path.nodes.first().copied(), path.nodes.last().copied()));
    found.rotate_left(cycles);
    if let Some(notation) = watch.options.notation() {
        let numbers = found.iter_mut().flat_map(|it| [&mut it.flow, &mut it.arrives, &mut it.cost]);
        numbers.for_each(|number| *number = notation.nearest(number));
    }
    Ok(found)
}

/// What each node with both a supply and a demand meets of the one from the other.
fn own_supplies(problem: Posed, flow: &Values<ArcId>) -> impl Iterator<Item = Path> {
    let [leaving, arriving] = problem.graph.leaving_and_arriving(flow);
    problem.own_demands.iter().filter_map(move |(node, demand)| {
        let net = &leaving[node.index()] - &arriving[node.index()];
        let supply = &problem.graph.supply.at(node.index()) + demand;
        let used = (&supply - &net).min(demand.clone());
        let flow = used + net.min(Number::ZERO);
        let (nodes, arcs, cost) = (vec![*node], Vec::new(), Number::ZERO);
        (flow > 0).then(|| Path { nodes, arcs, arrives: flow.clone(), flow, cost })
    })
}

/// The flow that no path has yet.
struct Rest<'a> {
    graph: &'a Network,
    has_costs: bool,
    watch: &'a Watch<'a>,
    /// Per node: the darts that flow leaves it by, and how many of them need no more looking at.
    leaving: Grouped<Dart>,
    passed: Vec<usize>,
    /// Per arc: what leaves its dart's tail.
    amounts: Vec<Amount>,
    found: Vec<Path>,
    steps: usize,
    growth: Growth,
}

#[derive(Clone, Default)]
struct Amount {
    left: Number,
    /// In floats, so little is only the error of rounding.
    dust: Number,
}

impl Amount {
    fn take(&mut self, some: &Number) {
        self.left = Some(&self.left - some).filter(|left| *left > self.dust).unwrap_or_default();
    }
}

impl<'a> Rest<'a> {
    fn of(problem: Posed<'a>, flow: &Values<ArcId>, watch: &'a Watch<'a>) -> Rest<'a> {
        let (graph, nodes) = (problem.graph, problem.graph.node_count());
        let tolerance = Number::from_binary(watch.options.tolerance).unwrap_or_default();
        let amounts = flow.iter().enumerate().map(|(arc, x)| {
            let left = if x < 0 { -&x * graph.gain(arc).clone() } else { x };
            Amount { dust: &tolerance * &left, left }
        });
        let darts = flow.used().map(|arc| Dart::new(arc.index(), flow.column.at(arc.index()) < 0));
        Rest {
            graph,
            has_costs: !matches!(problem.question, Question::MaxFlow { .. }),
            watch,
            leaving: Grouped::new(nodes, darts.map(|dart| (dart.tail(&graph.ends) as usize, dart))),
            passed: vec![0; nodes],
            amounts: amounts.collect(),
            found: Vec::new(),
            steps: 0,
            growth: Growth::default(),
        }
    }

    /// A dart by which some flow still leaves a node.
    fn onward(&mut self, node: usize) -> Option<Dart> {
        let darts = &self.leaving.of(node)[self.passed[node]..];
        let empty = darts.iter().take_while(|dart| self.amounts[dart.edge()].left == 0).count();
        self.passed[node] += empty;
        darts.get(empty).copied()
    }

    fn head(&self, dart: Dart) -> usize {
        dart.head(&self.graph.ends) as usize
    }

    /// By depth-first search. Returns the nodes in an order in which what is left only flows forward.
    fn take_cycles(&mut self) -> Result<Vec<usize>, Error> {
        let nodes = self.graph.node_count();
        // Per node on the walk: how many darts lead to it.
        let (mut depths, mut walk) = (vec![None; nodes], Vec::<Dart>::new());
        let (mut is_finished, mut finished) = (vec![false; nodes], Vec::with_capacity(nodes));
        for start in 0..nodes {
            while !is_finished[start] {
                let node = walk.last().map_or(start, |&dart| self.head(dart));
                depths[node] = Some(walk.len());
                let Some(dart) = self.onward(node) else {
                    is_finished[node] = true;
                    finished.push(node);
                    walk.pop();
                    continue;
                };
                if is_finished[self.head(dart)] {
                    self.passed[node] += 1;
                    continue;
                }
                walk.push(dart);
                if let Some(depth) = depths[self.head(dart)] {
                    let cycle = walk.split_off(depth);
                    cycle.iter().for_each(|&dart| depths[self.head(dart)] = None);
                    self.take(&cycle, None)?;
                }
            }
        }
        finished.reverse();
        Ok(finished)
    }

    /// By the time that it is a node's turn, nothing reaches it any more, so all that leaves it starts there.
    fn take_paths(&mut self, order: &[usize]) -> Result<(), Error> {
        let mut demands = self.demands();
        self.passed.fill(0);
        for &start in order {
            while let Some(first) = self.onward(start) {
                let (mut walk, mut end) = (vec![first], self.head(first));
                while demands[end].left == 0
                    && let Some(dart) = self.onward(end)
                {
                    walk.push(dart);
                    end = self.head(dart);
                }
                self.take(&walk, Some(&mut demands[end]).filter(|demand| demand.left > 0))?;
            }
        }
        Ok(())
    }

    /// Per node: by how much more arrives than leaves.
    fn demands(&self) -> Vec<Amount> {
        let mut demands = vec![Amount::default(); self.graph.node_count()];
        for &dart in self.leaving.of_all(0..demands.len()) {
            let (Amount { left, dust }, gain) = (&self.amounts[dart.edge()], self.gain(dart));
            let demand = &mut demands[self.head(dart)];
            demand.left = &demand.left + &(left * &gain);
            demand.dust = &demand.dust + &(dust * &gain);
        }
        for &dart in self.leaving.of_all(0..demands.len()) {
            demands[self.head(dart.reversed())].take(&self.amounts[dart.edge()].left);
        }
        demands
    }

    fn gain(&self, dart: Dart) -> Number {
        let gain = self.graph.gain(dart.edge());
        match dart.is_backward() {
            true => Number::ONE.over(gain),
            false => gain.clone(),
        }
    }

    /// Takes as much as can go along a walk, up to any `demand` at its end.
    fn take(&mut self, walk: &[Dart], demand: Option<&mut Amount>) -> Result<(), Error> {
        // Before each dart, and at the end: what is there of a unit that starts.
        let mut shares = vec![Number::ONE];
        let mut cost = Number::ZERO;
        for (step, &dart) in walk.iter().enumerate() {
            self.watch.poll_at(self.steps + step)?;
            shares.push(&shares[step] * &self.gain(dart));
            let on_arc = &shares[step + usize::from(dart.is_backward())];
            let paid = on_arc * &self.graph.cost.at(dart.edge());
            cost = cost + paid.negated_if(dart.is_backward());
        }
        let amounts = walk.iter().map(|dart| &self.amounts[dart.edge()]).chain(demand.as_deref());
        let most = amounts.zip(&shares).map(|(amount, share)| amount.left.over(share));
        let flow = most.min().unwrap_or_default();
        for (dart, share) in walk.iter().zip(&shares) {
            self.amounts[dart.edge()].take(&(&flow * share));
        }
        let arrives = &flow * &shares[walk.len()];
        demand.into_iter().for_each(|demand| demand.take(&arrives));

        let darts = [walk[0].reversed()].into_iter().chain(walk.iter().copied());
        let nodes = darts.map(|dart| NodeId::new(self.head(dart))).collect();
        let arcs = walk.iter().map(|dart| ArcId::new(dart.edge())).collect();
        let cost = if self.has_costs { cost } else { Number::ZERO };
        self.found.push(Path { nodes, arcs, flow, arrives, cost });
        self.steps += walk.len();
        let bytes = self.steps * size_of::<(NodeId, ArcId)>() + size_of_val(&self.found[..]);
        self.growth.to(bytes, || format!("paths of over {} steps", self.steps))
    }
}
