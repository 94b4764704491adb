//! Pairs of a matrix as the arcs of a network, whose answer is then a plan or a cut.

use dashu_base::BitTest;

use super::part;
use super::reductions::Reductions;
use crate::model::unit::places_of;
use crate::model::{
    Arc, ArcId, Basis, Candidate, Column, Detail, Error, Goal, Infeasible, Network, NodeId, Number,
    Optimal, Outcome, Posed, PosedMatrix, Question, Unfit, memory,
};
use crate::solver::{CountedPlan, Counts, PlanCandidate, Watch};

pub struct Pairs<'a> {
    problem: &'a PosedMatrix<'a>,
    /// That of a partial transport has the arcs of its masses first, and then the pairs.
    network: Network,
    question: Question,
    capacities: Vec<(NodeId, Number)>,
    growth: memory::Growth,
}

impl<'a> Pairs<'a> {
    /// It has all pairs of a sparse matrix, and none yet of a dense one.
    pub fn apply(problem: &'a PosedMatrix<'a>) -> Result<Pairs<'a>, Error> {
        let mut question = problem.question.clone();
        // The costs are negated already.
        if let Question::Assignment { goal, cost_limit, .. } = &mut question {
            (*goal, *cost_limit) = (Goal::Least, problem.cost_limit());
        }
        let (rows, mut network) = (problem.costs.shape()[0], Network::new());
        if problem.is_part() {
            network = part::network(rows, &problem.supplies)?;
        } else {
            network.add_nodes(problem.supplies.iter())?;
        }
        let columns = (rows..).map(NodeId::new);
        let capacities = columns.zip(problem.capacities.iter().map(|&most| most.into())).collect();
        let mut pairs =
            Pairs { problem, network, question, capacities, growth: memory::Growth::default() };
        problem.costs.stored_costs().try_for_each(|(pair, cost)| pairs.add_at(pair, cost))?;
        Ok(pairs)
    }

    pub fn posed(&self) -> Posed<'_> {
        Posed { node_capacities: &self.capacities, ..Posed::new(&self.network, &self.question) }
    }

    /// Puts others in the place of the problem's `supplies`.
    pub fn set_supplies(&mut self, supplies: &Column) {
        if !self.problem.is_part() {
            self.network.supply = supplies.clone();
            return;
        }
        let nodes = self.problem.node_count();
        (0..nodes).for_each(|node| self.network.capacity.set(node, supplies.at(node).abs()));
        self.network.supply.set(nodes, supplies.at(nodes));
        self.network.supply.set(nodes + 1, -supplies.at(nodes));
    }

    /// A forbidden pair is left out.
    pub fn add(&mut self, pair: [usize; 2]) -> Result<(), Error> {
        self.problem.costs.cost(pair).map_or(Ok(()), |cost| self.add_at(pair, cost))
    }

    /// Whether a basis is one of these pairs, and of what their question adds.
    pub fn fit(&self, basis: &Basis) -> Result<(), Unfit> {
        let problem = self.posed();
        Reductions::of(problem)
            .map_or(Ok(()), |reductions| basis.spans(reductions.as_flow(problem).network))
    }

    fn rows(&self) -> usize {
        self.problem.costs.shape()[0]
    }

    fn add_at(&mut self, [row, column]: [usize; 2], cost: Number) -> Result<(), Error> {
        let [from, to] = [row, self.rows() + column].map(NodeId::new);
        self.network.add_arc(Arc::new(from, to).cost(cost))?;
        self.network.ensure_room_to_grow(&mut self.growth)
    }

    pub fn undo(
        &self,
        Candidate { outcome, detail, .. }: Candidate,
        watch: &Watch,
    ) -> Result<PlanCandidate, Error> {
        match outcome {
            Outcome::Optimal(best) => self.as_plan(best, watch).map(PlanCandidate::Plan),
            Outcome::Infeasible(cut) if self.problem.is_part() => {
                Ok(PlanCandidate::Cut(part::cut_back(&self.network, self.rows(), &cut)))
            }
            Outcome::Infeasible(cut) => Ok(self.as_cut(cut, &detail)),
            _ => Err(Error::Stopped),
        }
    }

    fn as_plan(&self, mut best: Optimal, watch: &Watch) -> Result<CountedPlan, Error> {
        let nodes = self.problem.node_count();
        let first_pair = if self.problem.is_part() { nodes } else { 0 };
        let arcs: Vec<usize> =
            best.flow.used().map(ArcId::index).filter(|&arc| arc >= first_pair).collect();
        let ends = arcs.iter().map(|&arc| self.network.ends[arc].map(|node| node as usize));
        let pairs = ends.map(|[from, to]| [from, to - self.rows()]).collect();
        let flow = arcs.iter().map(|&arc| best.flow.column.at(arc)).collect();
        best.potentials.column.truncate(nodes);
        let mut plan = counted(pairs, &flow, &best.potentials.column, watch)?;
        if self.problem.is_part() {
            part::level(self.rows(), &plan.pairs, &mut plan.potentials);
        }
        plan.make_room_for(self.problem.cost_limit().map_or(0, |limit| places_of(limit.to_f64())));
        Ok(plan)
    }

    /// With a crowded set and its partners as the cut, the check of the cut shows that it has no other partners.
    fn as_cut(&self, mut cut: Infeasible, detail: &Detail) -> PlanCandidate {
        if let Detail::TooFewPartners { nodes, partners } = detail {
            let sign = if nodes.iter().all(|node| node.index() < self.rows()) { 1 } else { -1 };
            let inside = self.network.node_set(&[&nodes[..], partners].concat());
            cut.multipliers = inside.into_iter().map(|inside| sign * i64::from(inside)).collect();
            let most = self.posed().most_partners();
            let total =
                |set: &[NodeId]| set.iter().map(|node| most.at(node.index())).sum::<Number>();
            cut.shortfall = total(nodes) - total(partners);
        }
        PlanCandidate::Cut(cut)
    }
}

/// The potentials are sums of floats, so their unit is a power of two.
pub fn counted(
    pairs: Vec<[usize; 2]>,
    flow: &Column,
    potentials: &Column,
    watch: &Watch,
) -> Result<CountedPlan, Error> {
    let (flow, potentials) =
        (Counts::of(flow, "masses", watch)?, Counts::of(potentials, "costs", watch)?);
    let places = potentials.unit.below.bit_len() - 1;
    Ok(CountedPlan {
        pairs,
        flow: flow.counts,
        unit: flow.unit,
        potentials: potentials.counts,
        places,
    })
}
