//! A problem that is solved and judged on a [wider graph](super::widening), and answered on its own.

use clusterflow_invariants::{Place, Violation};

use super::entrances::Dual;
use super::kind::{Kind, Supplies};
use super::problem::{Problem, members};
use super::widening::Widening;
use crate::check::{Claim, Refusal, Verdict};
use crate::model::{ArcId, Detail, Error, Network, NodeId, Number, Outcome, Values};
use crate::solver::Solution;

impl<'a> Problem<'a> {
    /// The most that can arrive at the `sinks` from the `sources`. The arcs may have gains; if they have none, the
    /// detail is a [minimum cut](Detail::MinimumCut). Supplies and costs are ignored.
    ///
    /// ```
    /// use clusterflow::{Columns, NodeId, Options, Problem};
    ///
    /// let graph = Columns::new([0; 3], [0, 1], [2, 2], [0; 2]).capacities([Some(4); 2]).gains([1, 2]).build()?;
    /// let [a, b, town] = [0, 1, 2].map(NodeId::new);
    /// let solution = Problem::max_flow_between(&graph, &[a, b], &[town])?.solve(&Options::new())?;
    /// assert_eq!(solution.outcome.objective(), Some(&12.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either list is empty, a node is in both or not in the graph, or the graph has lower bounds or free nodes.
    pub fn max_flow_between(
        graph: &'a Network,
        sources: &[NodeId],
        sinks: &[NodeId],
    ) -> Result<Problem<'a>, Error> {
        let terminals = [sources, sinks].map(|nodes| {
            let mut nodes = nodes.to_vec();
            nodes.sort_unstable();
            nodes.dedup();
            nodes
        });
        let (Some(&source), Some(&sink)) = (sources.first(), sinks.first()) else {
            return Err(Error::Invalid("a maximum flow needs a source and a sink".to_owned()));
        };
        if terminals.iter().all(|nodes| nodes.len() == 1) && !graph.has_gains() {
            return Problem::max_flow(graph, source, sink);
        }
        ensure_distinct(graph, terminals.iter().flatten(), "both a source and a sink")?;
        if graph.lower.first_not_zero().is_some() || graph.nodes().any(|(v, _)| graph.is_free(v)) {
            let cause = "a maximum flow problem cannot have lower bounds, or nodes with no balance";
            return Err(Error::Invalid(cause.to_owned()));
        }
        let kind = Kind::MaxFlow { source, sink, cut_nearest_sink: false };
        Problem::widened(graph, kind, Widening::new(graph, Vec::new(), Some(terminals))?)
    }

    /// The same problem, with the most that may enter each of some nodes. A minimum cut then lists only the arcs
    /// that limit the flow themselves: any other that crosses it leads to a node whose capacity does.
    ///
    /// ```
    /// use clusterflow::{Columns, NodeId, Options, Problem, Supplies};
    ///
    /// let network = Columns::new([10, 0, -10], [0, 1, 0], [1, 2, 2], [1, 1, 5]).build()?;
    /// let problem = Problem::min_cost_flow(&network, Supplies::Exact)?;
    /// let solution = problem.with_node_capacities([(NodeId::new(1), 6)])?.solve(&Options::new())?;
    /// assert_eq!(solution.outcome.objective(), Some(&32.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the problem is one of shortest paths or assignment, a node is not in the graph or has two capacities, or a
    /// capacity is negative or below what the lower bounds bring in.
    pub fn with_node_capacities(
        self,
        capacities: impl IntoIterator<Item = (NodeId, impl Into<Number>)>,
    ) -> Result<Problem<'a>, Error> {
        let (mut all, terminals) = match (self.widening.as_deref(), &self.kind) {
            (Some(wide), _) => (wide.capacities.clone(), wide.terminals.clone()),
            (None, Kind::Flow(_)) => (Vec::new(), None),
            (None, Kind::MaxFlow { source, sink, .. }) => {
                (Vec::new(), Some([vec![*source], vec![*sink]]))
            }
            _ => return Err(Error::Invalid("this kind of problem has no capacities".to_owned())),
        };
        all.extend(capacities.into_iter().map(|(node, capacity)| (node, capacity.into())));
        ensure_distinct(self.graph, all.iter().map(|(node, _)| node), "given two capacities")?;
        let least = self.graph.least_inflows();
        if let Some((node, _)) =
            all.iter().find(|(node, most)| *most < least[node.index()] || *most < 0)
        {
            let cause = format!("the capacity of {node:?} is below what must enter it");
            return Err(Error::Invalid(cause));
        }
        Problem::widened(self.graph, self.kind, Widening::new(self.graph, all, terminals)?)
    }

    fn widened(graph: &'a Network, kind: Kind, wide: Widening) -> Result<Problem<'a>, Error> {
        let problem = Problem::unreduced(graph, kind);
        let reduction = problem.wider(&wide)?.reduced().clone().into();
        Ok(Problem { reduction, widening: Some(Box::new(wide)), ..problem })
    }

    pub(crate) fn widening(&self) -> Option<&Widening> {
        self.widening.as_deref()
    }

    /// The plain problem on the wider graph.
    pub(crate) fn wider<'w>(&self, wide: &'w Widening) -> Result<Problem<'w>, Error> {
        match self.kind {
            Kind::Flow(supplies) => Problem::min_cost_flow(&wide.wider, supplies),
            _ if wide.negates() => Problem::min_cost_flow(&wide.wider, Supplies::Exact),
            _ => {
                let [feed, drain] = wide.ends();
                Ok(Problem::max_flow(&wide.wider, feed, drain)?.with_cut_nearest_sink())
            }
        }
    }

    /// Puts a checked solution of the wider problem in terms of the graph. An exact one is checked again.
    pub(crate) fn narrowed(
        &self,
        wide: &Widening,
        mut solution: Solution,
    ) -> Result<Solution, Error> {
        let (nodes, arcs) = (self.graph.node_count(), self.graph.arc_count());
        match &mut solution.outcome {
            Outcome::Optimal(best) => {
                best.objective = signed(wide, &best.objective);
                best.flow.column.truncate(arcs);
                best.potentials.column.truncate(nodes);
            }
            Outcome::Infeasible(cut) => {
                let before = wide.wider.shortfall(&cut.multipliers);
                cut.multipliers.column.truncate(nodes);
                let best = wide.dual(self.graph, Dual::Multipliers, &cut.multipliers);
                cut.shortfall = &cut.shortfall + &(wide.wider.shortfall(&best) - before);
            }
            Outcome::Unbounded(found) => {
                found.flow.column.truncate(arcs);
                found.ray.column.truncate(arcs);
            }
            Outcome::Stopped(_) => return Ok(solution),
        }
        solution.detail = self.narrowed_detail(solution.detail);
        if solution.tolerance.is_none()
            && let Verdict::Refused(Refusal::Broken(violation)) =
                self.check_widened(wide, &Claim::of(&solution.outcome), 0.0)?
        {
            return Err(violation.into());
        }
        Ok(solution)
    }

    pub(crate) fn narrowed_detail(&self, detail: Detail) -> Detail {
        let Detail::MinimumCut { mut source_side, mut arcs } = detail else { return detail };
        source_side.retain(|node| node.index() < self.graph.node_count());
        // An entrance can go with its node to the source's side, which cuts nothing more.
        let side = self.graph.node_set(&source_side);
        let crosses = |ends: &[u32; 2]| !side[ends[1] as usize];
        arcs.retain(|arc| self.graph.ends.get(arc.index()).is_some_and(crosses));
        Detail::MinimumCut { source_side, arcs }
    }

    pub(crate) fn check_widened(
        &self,
        wide: &Widening,
        claim: &Claim,
        tolerance: f64,
    ) -> Result<Verdict, Error> {
        let graph = self.graph;
        if let Some(cause) = misshapen(graph, claim) {
            return Ok(Verdict::Refused(Refusal::Unusable(cause)));
        }
        let claim = match claim {
            Claim::Optimal { flow, objective, potentials } => Claim::Optimal {
                flow: wide.flow(graph, flow, tolerance > 0.0),
                objective: objective.as_ref().map(|objective| signed(wide, objective)),
                potentials: potentials.as_ref().map(|y| wide.dual(graph, Dual::Potentials, y)),
            },
            Claim::Infeasible { multipliers, shortfall } => Claim::Infeasible {
                multipliers: wide.dual(graph, Dual::Multipliers, multipliers),
                shortfall: shortfall.clone(),
            },
            Claim::Unbounded { flow, ray } => Claim::Unbounded {
                flow: wide.flow(graph, flow, tolerance > 0.0),
                ray: wide.flow(graph, ray, false),
            },
            Claim::Unusable(_) => claim.clone(),
        };
        let mut verdict = self.wider(wide)?.check_within(&claim, tolerance, graph.arc_count())?;
        match &mut verdict {
            Verdict::Optimal { objective, potentials, .. } => {
                *objective = signed(wide, objective);
                potentials.column.truncate(graph.node_count());
            }
            Verdict::Refused(Refusal::Broken(violation)) => self.move_to_graph(wide, violation),
            Verdict::Refused(Refusal::CheaperCycle { steps, .. }) => {
                steps.retain(|(arc, _)| arc.index() < graph.arc_count());
            }
            Verdict::Refused(Refusal::CheaperChange { change, .. }) => {
                change.column.truncate(graph.arc_count());
            }
            _ => {}
        }
        Ok(verdict)
    }

    /// A fault at an added node or arc is one at the node that this serves.
    pub(crate) fn move_to_graph(&self, wide: &Widening, violation: &mut Violation) {
        let (nodes, arcs) = (self.graph.node_count(), self.graph.arc_count());
        match violation.place {
            Place::Node(node) if node >= nodes => {
                let served = wide.capacities.get(node - nodes);
                violation.place =
                    served.map_or(Place::Whole, |(node, _)| Place::Node(node.index()));
            }
            Place::Arc(arc) if arc >= wide.wider.arc_count() => violation.place = Place::Whole,
            Place::Arc(arc) if arc >= arcs => {
                let what =
                    if arc - arcs < wide.capacities.len() { "enters" } else { "starts or ends at" };
                violation.detail = format!("for what {what} it, {}", violation.detail);
                violation.place = Place::Node(wide.served_by(self.graph, arc).index());
            }
            _ => {}
        }
    }

    pub(crate) fn check_widened_detail(
        &self,
        wide: &Widening,
        detail: &Detail,
        optimum: Option<(&Values<ArcId>, &Number)>,
        tolerance: f64,
    ) -> Result<(), Error> {
        let detail = match detail {
            Detail::MinimumCut { source_side, arcs } if wide.terminals.is_some() => {
                let side = wide.side(self.graph, source_side, arcs);
                let added = wide.wider.arcs_leaving(&side).into_iter();
                let added = added.filter(|arc| arc.index() >= self.graph.arc_count());
                let arcs = arcs.iter().copied().chain(added).collect();
                Detail::MinimumCut { source_side: members(&side), arcs }
            }
            other => other.clone(),
        };
        let flow = optimum.map(|(flow, _)| wide.flow(self.graph, flow, tolerance > 0.0));
        let optimum = flow.as_ref().zip(optimum.map(|(_, objective)| objective));
        let mut checked = self.wider(wide)?.check_stated(&detail, optimum, tolerance);
        if let Err(Error::Check(violation)) = &mut checked {
            self.move_to_graph(wide, violation);
        }
        checked
    }
}

fn signed(wide: &Widening, objective: &Number) -> Number {
    if wide.negates() { -objective } else { objective.clone() }
}

/// Why a claim's lists do not fit the graph.
fn misshapen(graph: &Network, claim: &Claim) -> Option<String> {
    let (nodes, arcs) = ((graph.node_count(), "nodes"), (graph.arc_count(), "arcs"));
    let lengths = match claim {
        Claim::Optimal { flow, potentials, .. } => {
            vec![(flow.len(), arcs), (potentials.as_ref().map_or(nodes.0, Values::len), nodes)]
        }
        Claim::Infeasible { multipliers, .. } => vec![(multipliers.len(), nodes)],
        Claim::Unbounded { flow, ray } => vec![(flow.len(), arcs), (ray.len(), arcs)],
        Claim::Unusable(_) => Vec::new(),
    };
    let (length, (count, what)) =
        lengths.into_iter().find(|(length, (count, _))| length != count)?;
    Some(format!("it has {length} numbers for the {count} {what}"))
}

fn ensure_distinct<'n>(
    graph: &Network,
    nodes: impl Iterator<Item = &'n NodeId>,
    fault: &str,
) -> Result<(), Error> {
    let mut is_seen = vec![false; graph.node_count()];
    for node in nodes {
        match is_seen.get_mut(node.index()).map(|seen| std::mem::replace(seen, true)) {
            None => return Err(Error::Invalid(format!("the graph has no {node:?}"))),
            Some(true) => return Err(Error::Invalid(format!("{node:?} is {fault}"))),
            Some(false) => {}
        }
    }
    Ok(())
}
