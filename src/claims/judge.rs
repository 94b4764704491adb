//! Takes a claim about the problem as it was posed. If that has a [wider graph](Widening), it is judged there.

use clusterflow_invariants::{Place, Violation};

use super::claim::{Claim, Refusal, Verdict};
use super::{details, exact, floats};
use crate::model::{ArcId, Basis, Detail, Error, Network, NodeId, Number, Posed, State, Values};
use crate::reduce::{AsFlow, Dual, Reductions, Widening};
use crate::solver::Options;

pub struct Judge<'a> {
    graph: &'a Network,
    widening: Option<&'a Widening>,
    wider: AsFlow<'a>,
}

impl<'a> Judge<'a> {
    pub fn new(problem: Posed<'a>, reductions: &'a Reductions) -> Judge<'a> {
        Judge {
            graph: problem.graph,
            widening: reductions.widening(),
            wider: reductions.as_flow(problem),
        }
    }

    pub fn check(&self, claim: &Claim, tolerance: f64) -> Result<Verdict, Error> {
        Options::new().tolerance(tolerance).validate()?;
        let graph = self.graph;
        let Some(wide) = self.widening else {
            return floats::check(self.wider, claim, tolerance, graph.arc_count());
        };
        if let Some(cause) = misshapen(graph, claim) {
            return Ok(Verdict::Refused(Refusal::Unusable(cause)));
        }
        let claim = match claim {
            Claim::Optimal { flow, objective, potentials } => Claim::Optimal {
                flow: wide.flow(graph, flow, tolerance > 0.0),
                objective: objective.as_ref().map(|objective| wide.signed(objective)),
                potentials: potentials.as_ref().map(|y| wide.dual(graph, Dual::Potentials, y)),
            },
            Claim::Infeasible { multipliers, shortfall } => Claim::Infeasible {
                multipliers: wide.dual(graph, Dual::Multipliers, multipliers),
                shortfall: shortfall.clone(),
            },
            Claim::Unbounded { flow, ray } => Claim::Unbounded {
                flow: wide.flow(graph, flow, tolerance > 0.0),
                ray: wide.ray(graph, ray),
            },
            Claim::Unusable(_) => claim.clone(),
        };
        let mut verdict = floats::check(self.wider, &claim, tolerance, graph.arc_count())?;
        match &mut verdict {
            Verdict::Optimal { objective, potentials, .. } => {
                *objective = wide.signed(objective);
                potentials.column.truncate(graph.node_count());
            }
            Verdict::Refused(Refusal::Broken(violation)) => self.move_to_graph(violation),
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

    /// That of any flow, feasible or not. `None` if it has not one number for each arc.
    pub fn objective_of(&self, flow: &Values<ArcId>, is_rounded: bool) -> Option<Number> {
        (flow.len() == self.graph.arc_count()).then(|| match self.widening {
            Some(wide) => {
                wide.signed(&self.wider.objective_of(&wide.flow(self.graph, flow, is_rounded)))
            }
            None => self.wider.objective_of(flow),
        })
    }

    /// The natural answer that anyone's optimal flow and its potentials give.
    pub fn detail_of(&self, flow: &Values<ArcId>, potentials: &Values<NodeId>) -> Detail {
        let Some(wide) = self.widening else { return self.wider.detail_of(flow, potentials) };
        let (flow, potentials) = (
            wide.flow(self.graph, flow, true),
            wide.dual(self.graph, Dual::Potentials, potentials),
        );
        Widening::narrowed(self.graph, self.wider.detail_of(&flow, &potentials))
    }

    /// Checks a natural answer, beside an accepted flow and its objective if there is an optimum. Its nodes must be the
    /// graph's.
    pub fn check_detail(
        &self,
        detail: &Detail,
        optimum: Option<(&Values<ArcId>, &Number)>,
        tolerance: f64,
    ) -> Result<(), Error> {
        let Some(wide) = self.widening else {
            return details::check(self.wider, detail, optimum, tolerance);
        };
        let detail = wide.detail(self.graph, detail.clone());
        let flow = optimum.map(|(flow, _)| wide.flow(self.graph, flow, tolerance > 0.0));
        let optimum = flow.as_ref().zip(optimum.map(|(_, objective)| objective));
        let mut checked = details::check(self.wider, &detail, optimum, tolerance);
        if let Err(Error::Check(violation)) = &mut checked {
            self.move_to_graph(violation);
        }
        checked
    }

    /// Checks that a stored basis is one of this problem, and that a feasible flow is its flow.
    pub fn check_basis(
        &self,
        basis: &Basis,
        flow: &Values<ArcId>,
        is_rounded: bool,
    ) -> Result<(), Error> {
        basis.spans(self.wider.network)?;
        let Some(wide) = self.widening else {
            return Ok(exact::check_bounds(self.wider, basis, flow, is_rounded)?);
        };
        let (flow, mut basis) = (wide.flow(self.graph, flow, is_rounded), basis.clone());
        if is_rounded {
            basis
                .states
                .iter_mut()
                .skip(self.graph.arc_count())
                .for_each(|state| *state = State::Tree);
        }
        let mut checked = exact::check_bounds(self.wider, &basis, &flow, is_rounded);
        checked.as_mut().err().into_iter().for_each(|violation| self.move_to_graph(violation));
        Ok(checked?)
    }

    /// A fault at an added node or arc is one at the node that this serves.
    fn move_to_graph(&self, violation: &mut Violation) {
        let Some(wide) = self.widening else { return };
        let (nodes, arcs) = (self.graph.node_count(), self.graph.arc_count());
        match violation.place {
            Place::Node(node) if node >= nodes => {
                let served = wide.served_at(self.graph, node);
                violation.place = served.map_or(Place::Whole, |node| Place::Node(node.index()));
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
