//! Pairs of a matrix as the arcs of a network, whose answer is then a plan or a cut.

use dashu_base::BitTest;

use super::reductions::Reductions;
use crate::model::{
    Arc, ArcId, Basis, Candidate, Column, Detail, Error, Goal, Infeasible, Matrix, Network, NodeId,
    Number, Optimal, Outcome, Posed, PosedMatrix, Question, Unfit, memory,
};
use crate::solver::{CountedPlan, Counts, PlanCandidate, Watch};

pub struct Pairs<'a> {
    costs: Matrix<'a>,
    pub network: Network,
    pub question: Question,
    growth: memory::Growth,
}

impl<'a> Pairs<'a> {
    /// It has all pairs of a sparse matrix, and none yet of a dense one.
    pub fn apply(problem: &PosedMatrix<'a>) -> Result<Pairs<'a>, Error> {
        let (mut network, mut question) = (Network::new(), problem.question.clone());
        network.add_nodes(problem.supplies.iter())?;
        // The costs are negated already.
        if let Question::Assignment { goal, .. } = &mut question {
            *goal = Goal::Least;
        }
        let mut pairs =
            Pairs { costs: problem.costs, network, question, growth: memory::Growth::default() };
        problem.costs.stored_costs().try_for_each(|(pair, cost)| pairs.add_at(pair, cost))?;
        Ok(pairs)
    }

    /// A forbidden pair is left out.
    pub fn add(&mut self, pair: [usize; 2]) -> Result<(), Error> {
        self.costs.cost(pair).map_or(Ok(()), |cost| self.add_at(pair, cost))
    }

    /// Whether a basis is one of these pairs, and of what their question adds.
    pub fn fit(&self, basis: &Basis) -> Result<(), Unfit> {
        let problem = Posed::new(&self.network, &self.question);
        Reductions::of(problem)
            .map_or(Ok(()), |reductions| basis.spans(reductions.as_flow(problem).network))
    }

    fn add_at(&mut self, [row, column]: [usize; 2], cost: Number) -> Result<(), Error> {
        let [from, to] = [row, self.costs.shape()[0] + column].map(NodeId::new);
        self.network.add_arc(Arc::new(from, to).cost(cost))?;
        self.network.ensure_room_to_grow(&mut self.growth)
    }

    pub fn undo(
        &self,
        Candidate { outcome, detail, .. }: Candidate,
        watch: &Watch,
    ) -> Result<PlanCandidate, Error> {
        match outcome {
            Outcome::Optimal(best) => self.as_plan(&best, watch).map(PlanCandidate::Plan),
            Outcome::Infeasible(cut) => Ok(self.as_cut(cut, &detail)),
            _ => Err(Error::Stopped),
        }
    }

    fn as_plan(&self, best: &Optimal, watch: &Watch) -> Result<CountedPlan, Error> {
        let (rows, arcs) =
            (self.costs.shape()[0], best.flow.used().map(ArcId::index).collect::<Vec<_>>());
        let ends = arcs.iter().map(|&arc| self.network.ends[arc].map(|node| node as usize));
        let flow = arcs.iter().map(|&arc| best.flow.column.at(arc)).collect();
        counted(
            ends.map(|[from, to]| [from, to - rows]).collect(),
            &flow,
            &best.potentials.column,
            watch,
        )
    }

    /// With a crowded set and its partners as the cut, the check of the cut shows that it has no other partners.
    fn as_cut(&self, mut cut: Infeasible, detail: &Detail) -> PlanCandidate {
        if let Detail::TooFewPartners { nodes, partners } = detail {
            let sign =
                if nodes.iter().all(|node| node.index() < self.costs.shape()[0]) { 1 } else { -1 };
            let inside = self.network.node_set(&[&nodes[..], partners].concat());
            cut.multipliers = inside.into_iter().map(|inside| sign * i64::from(inside)).collect();
            cut.shortfall = Number::from(nodes.len()) - partners.len().into();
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
