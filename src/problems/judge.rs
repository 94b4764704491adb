//! Has `clusterflow-invariants` judge answers, our own and anyone's, on the graph as it was given.

use clusterflow_invariants::question::{self, Question};
use clusterflow_invariants::{
    self as invariants, Place, Property, Violation, applications, certificate,
};

use super::kind::{Goal, Kind, Supplies};
use super::problem::Problem;
use crate::check::{Claim, Refusal, Verdict};
use crate::model::{ArcId, Basis, Detail, Error, NodeId, Number, Shown, State, Values};

impl Problem<'_> {
    /// Judges a claim about the graph, as [`Network::check`](crate::Network::check) does.
    ///
    /// # Errors
    /// As for that.
    pub fn check(&self, claim: &Claim) -> Result<Verdict, Error> {
        if let Some(wide) = self.widening() {
            return self.check_widened(wide, claim, 0.0);
        }
        let Some(question) = self.question() else { return self.graph.check(claim) };
        let graph = &Shown(self.graph);
        let judged = match claim {
            Claim::Optimal { flow, objective, potentials } => {
                return self.check_optimum(question, flow, objective.clone(), potentials.clone());
            }
            Claim::Infeasible { multipliers, shortfall } => {
                let shortfall = shortfall.as_ref().map(Number::to_exact);
                question::infeasible(graph, question, &Shown(multipliers), shortfall.as_ref())
                    .map(|()| Verdict::Infeasible)
            }
            Claim::Unbounded { flow, ray } => {
                question::unbounded(graph, question, &Shown(flow), &Shown(ray))
                    .map(|()| Verdict::Unbounded)
            }
            Claim::Unusable(cause) => Ok(Verdict::Refused(Refusal::Unusable(cause.clone()))),
        };
        Ok(judged.unwrap_or_else(Verdict::broken))
    }

    fn check_optimum(
        &self,
        question: Question,
        flow: &Values<ArcId>,
        objective: Option<Number>,
        potentials: Option<Values<NodeId>>,
    ) -> Result<Verdict, Error> {
        let graph = &Shown(self.graph);
        if let Err(violation) = question::feasible(graph, question, &Shown(flow)) {
            return Ok(Verdict::broken(violation));
        }
        // The reduction only helps to look for potentials, which are then judged like anyone's.
        let potentials = match potentials {
            Some(given) => given,
            None => match self.reduced().prove(&self.with_helpers(flow))? {
                Ok(found) => self.without_hub(&found),
                Err(cheaper) => return Ok(Verdict::Refused(cheaper)),
            },
        };
        let objective = objective.unwrap_or_else(|| self.objective_of(flow));
        let stated = objective.to_exact();
        Ok(question::optimal(graph, question, &Shown(flow), &Shown(&potentials), &stated)
            .map_or_else(Verdict::broken, |()| Verdict::optimal(objective, potentials)))
    }

    /// `None` for plain minimum cost flow.
    pub(crate) fn question(&self) -> Option<Question<'_>> {
        Some(match &self.kind {
            Kind::Flow(Supplies::Exact) => return None,
            Kind::Flow(Supplies::AtMost) => Question::AtMost,
            Kind::Flow(Supplies::MaxFlow) => Question::MostShipped,
            Kind::MaxFlow { source, sink, .. } => Question::MaxFlow([source.index(), sink.index()]),
            Kind::ShortestPaths { source } => Question::ShortestPaths(source.index()),
            Kind::Assignment { goal, left, partial: true } => {
                Question::MostMatched { left, greatest: *goal == Goal::Greatest }
            }
            Kind::Assignment { goal, left, partial: false } => {
                Question::Assignment { left, greatest: *goal == Goal::Greatest }
            }
        })
    }

    /// Checks a natural answer, beside a certified flow and its objective if there is an optimum. Its
    /// nodes must be the graph's.
    pub(crate) fn check_stated(
        &self,
        detail: &Detail,
        optimum: Option<(&Values<ArcId>, &Number)>,
        tolerance: f64,
    ) -> Result<(), Error> {
        match (self.widening(), optimum) {
            (Some(wide), _) => self.check_widened_detail(wide, detail, optimum, tolerance),
            (None, Some(optimum)) if tolerance > 0.0 => {
                self.check_detail_within(detail, optimum, tolerance)
            }
            (None, _) => Ok(self.check_detail(&Shown(self.graph), detail, optimum)?),
        }
    }

    pub(crate) fn check_detail(
        &self,
        graph: &impl invariants::Problem,
        detail: &Detail,
        optimum: Option<(&Values<ArcId>, &Number)>,
    ) -> Result<(), Violation> {
        let indices = |arcs: &[ArcId]| arcs.iter().map(|arc| arc.index()).collect::<Vec<_>>();
        match (detail, &self.kind, optimum) {
            (Detail::None, ..) => Ok(()),
            (Detail::Shipped(total), Kind::Flow(_), Some((flow, _))) => {
                applications::shipped(graph, &Shown(flow), &total.to_exact())
            }
            (
                Detail::MinimumCut { source_side, arcs },
                Kind::MaxFlow { source, sink, .. },
                Some((flow, value)),
            ) => {
                let (ends, side) =
                    ([source.index(), sink.index()], self.graph.node_set(source_side));
                applications::max_flow(graph, ends, &Shown(flow), &side, &value.to_exact())?;
                applications::cut_arcs(graph, &side, &indices(arcs))
            }
            (
                Detail::ShortestPaths { distances, parents },
                Kind::ShortestPaths { source },
                Some(_),
            ) => {
                let distances: Vec<_> = distances
                    .iter()
                    .map(|distance| distance.as_ref().map(Number::to_exact))
                    .collect();
                let parents: Vec<_> =
                    parents.iter().map(|parent| parent.map(ArcId::index)).collect();
                applications::shortest_paths(graph, source.index(), &distances, &parents)
            }
            (Detail::NegativeCycle(arcs), Kind::ShortestPaths { source }, None) => {
                applications::negative_cycle(graph, source.index(), &indices(arcs))
            }
            (Detail::Matching(arcs), Kind::Assignment { .. }, Some((flow, _))) => {
                applications::matching(graph, &Shown(flow), &indices(arcs))
            }
            (Detail::TooFewPartners { nodes, partners }, Kind::Assignment { left, .. }, None) => {
                let [crowded, partners] = [nodes, partners].map(|nodes| self.graph.node_set(nodes));
                applications::crowded_side(graph, left, &crowded, &partners)
            }
            _ => {
                let cause = "this problem and status have no such thing".to_owned();
                Err(Violation::new(Property::Application, Place::Whole, cause))
            }
        }
    }

    /// Checks that a stored basis is one of this problem, and that a feasible flow is its flow. If that
    /// `is_rounded`, what it leaves to the helper arcs is not at their bounds, and flow that circled may be gone.
    pub(crate) fn check_basis(
        &self,
        basis: &Basis,
        flow: &Values<ArcId>,
        is_rounded: bool,
    ) -> Result<(), Error> {
        if let Some(wide) = self.widening() {
            let flow = wide.flow(self.graph, flow, is_rounded);
            let mut basis = basis.clone();
            basis.spans(self.reduced())?;
            if is_rounded {
                basis
                    .states
                    .iter_mut()
                    .skip(self.graph.arc_count())
                    .for_each(|state| *state = State::Tree);
            }
            return self.wider(wide)?.check_bounds(&basis, &flow, is_rounded).map_err(
                |mut violation| {
                    self.move_to_graph(wide, &mut violation);
                    violation.into()
                },
            );
        }
        basis.spans(self.reduced())?;
        Ok(self.check_bounds(basis, flow, is_rounded)?)
    }

    fn check_bounds(
        &self,
        basis: &Basis,
        flow: &Values<ArcId>,
        is_rounded: bool,
    ) -> Result<(), Violation> {
        let flow = self.with_helpers(flow);
        let network = self.reduced();
        let is_excused = |arc: usize, at_capacity: bool| {
            let bound = if at_capacity { &network.capacity } else { &network.lower }.at(arc);
            let x = flow.column.at(arc);
            arc >= self.graph.arc_count() || (x.abs() < bound.abs() && x * bound >= 0)
        };
        certificate::at_bounds(&Shown(network), &Shown(&flow), |arc| {
            basis
                .at_capacity(arc)
                .filter(|&at_capacity| !(is_rounded && is_excused(arc, at_capacity)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Arc, Network, Options, Rule};

    /// A reduction that poses another problem gives an error, and never that problem's answer.
    #[test]
    fn no_reduction_is_trusted() {
        let mut graph = Network::new();
        let [from, near, far] = [2, -1, -1].map(|supply| graph.add_node(supply));
        let arc = graph.add_arc(Arc::new(from, near).cost(1).capacity(1)).unwrap();
        graph.add_arc(Arc::new(from, near).cost(5).capacity(1)).unwrap();
        graph.add_arc(Arc::new(from, far).cost(3).capacity(1)).unwrap();
        for problem in [
            Problem::min_cost_flow(&graph, Supplies::AtMost),
            Problem::min_cost_flow(&graph, Supplies::MaxFlow),
            Problem::max_flow(&graph, from, near),
            Problem::shortest_paths(&graph, from),
            Problem::assignment(&graph, &[from], Goal::Least),
        ] {
            let mut problem = problem.unwrap();
            assert!(problem.solve(&Options::new()).is_ok());
            let mut wrong = problem.reduced().clone();
            wrong.set_arc(arc, Arc::new(from, near).capacity(0)).unwrap();
            problem.reduction = wrong.into();
            let solved = problem.solve(&Options::new().rule(Rule::Block));
            assert!(matches!(solved, Err(Error::Check(_))), "{problem:?}");
        }
    }
}
