//! The guess for a network that came as a matrix: the plan that the `matrix` guess finds for the nearest floats, and
//! a tree grown for it. A hub is one more row for what it gives, and one more column for what it takes.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::crossover::crossover;
use super::forest::Forest;
use super::matrix::{PlanGuess, Wanted};
use super::primal_dual::PrimalDual;
use super::proposal::{CountedPlan, PlanCandidate};
use crate::cluster::NONE;
use crate::model::{Error, Int, Matrix, Unit, memory};
use crate::solver::arithmetic::Counts;
use crate::solver::basis::Instance;
use crate::solver::block::{Price, convert};
use crate::solver::control::Monitor;

/// The tree is grown on costs under which the potentials have this many bits. Far dearer costs are cut off.
const PRICE_BITS: usize = 27;
const DEAREST: f64 = (1 << 30) as f64;

struct Dense {
    /// The node of each row, and of each column.
    lines: [Vec<u32>; 2],
    /// Per pair, row by row.
    costs: Vec<f64>,
    arcs: Vec<u32>,
}

/// `None` if the network is no matrix of so many `rows` after all, has no plan, or leaves no room for the guess.
pub fn as_matrix<N: Price>(
    instance: &Instance<N>,
    rows: usize,
    hub: Option<u32>,
    monitor: &mut Monitor,
) -> Result<Option<Forest>, Error> {
    let Some(dense) = Dense::of(instance, rows as u32, hub) else { return Ok(None) };
    let Some(masses) = dense.masses(instance, hub) else { return Ok(None) };
    let matrix = Matrix::by_rows(&dense.costs, dense.shape())?;
    let (plan, guess) = monitor.on_the_side(|aside| {
        (
            PlanGuess::new(matrix, Wanted::Transport(&masses), None).next_plan(Vec::new(), aside),
            aside.guess,
        )
    });
    let Some(PlanCandidate::Plan(plan)) = plan? else { return Ok(None) };
    monitor.guess = guess;
    let mut flow = dense.into_flow(instance, &plan);
    crossover(instance, &mut flow, monitor.watch).map(Some)
}

impl Dense {
    fn of<N: Int>(instance: &Instance<N>, rows: u32, hub: Option<u32>) -> Option<Dense> {
        let (ends, columns) = (&instance.ends[..instance.real], rows..hub.unwrap_or(instance.root));
        let hub_at = |end: usize| hub.filter(|&hub| ends.iter().any(|ends| ends[end] == hub));
        let lines: [Vec<u32>; 2] =
            [(0..rows).chain(hub_at(0)).collect(), columns.clone().chain(hub_at(1)).collect()];
        let (pairs, width) = (lines[0].len() * lines[1].len(), lines[1].len());
        (memory::ensure(12 * pairs as u64, String::new).is_ok() && PrimalDual::fits(instance))
            .then_some(())?;

        let mut dense = Dense { lines, costs: vec![f64::INFINITY; pairs], arcs: vec![NONE; pairs] };
        for (arc, &[from, to]) in ends.iter().enumerate() {
            let [gives, takes] = [from, to].map(|node| Some(node) == hub);
            let fits = (gives || from < rows) && (takes || columns.contains(&to));
            // The hub's arcs have room for all that their nodes have.
            (fits && (gives || takes || instance.is_unlimited(&instance.capacity[arc])))
                .then_some(())?;
            let pair = from.min(rows) as usize * width + (to - rows) as usize;
            dense.costs[pair] = Some(instance.cost[arc].to_number().to_f64_roughly())
                .filter(|cost| cost.is_finite())?;
            dense.arcs[pair] = arc as u32;
        }
        if dense.is_on_both_sides(hub) {
            dense.costs[pairs - 1] = 0.0;
        }
        Some(dense)
    }

    fn shape(&self) -> [usize; 2] {
        self.lines.each_ref().map(Vec::len)
    }

    fn is_on_both_sides(&self, hub: Option<u32>) -> bool {
        hub.is_some() && self.lines.iter().all(|side| side.last() == hub.as_ref())
    }

    /// Per line. Where the hub is on both sides, it could take every supply and meet every demand.
    fn masses<N: Price>(&self, instance: &Instance<N>, hub: Option<u32>) -> Option<Counts> {
        let supply = |&node: &u32| convert::<N, IBig>(&instance.supply[node as usize]);
        let [mut gives, mut takes] =
            self.lines.each_ref().map(|side| side.iter().map(supply).collect::<Vec<_>>());
        if self.is_on_both_sides(hub) {
            let [supplied, demanded] =
                [&mut gives, &mut takes].map(|side| side.pop().map(|_| side.iter().sum::<IBig>()));
            gives.push(-demanded?);
            takes.push(-supplied?);
        }
        let are_masses = gives.iter().all(|mass| *mass >= IBig::ZERO)
            && takes.iter().all(|mass| *mass <= IBig::ZERO);
        let counts = [gives, takes].concat();
        (are_masses && counts.iter().sum::<IBig>().is_zero())
            .then_some(Counts { counts, unit: Unit::ONE })
    }

    fn into_flow<N: Price>(self, instance: &Instance<N>, plan: &CountedPlan) -> PrimalDual<N> {
        let dropped = plan
            .potentials
            .iter()
            .map(BitTest::bit_len)
            .max()
            .unwrap_or(0)
            .saturating_sub(PRICE_BITS);
        let mut prices = vec![0; instance.root as usize];
        for (&node, potential) in self.lines.iter().flatten().zip(&plan.potentials) {
            prices[node as usize] = i64::try_from(potential >> dropped).unwrap_or(0);
        }
        let scale = (plan.places as f64 - dropped as f64).exp2();
        let short =
            |cost: &N| (cost.to_number().to_f64_roughly() * scale).clamp(-DEAREST, DEAREST) as i32;
        let lengths: Vec<i32> = instance.cost[..instance.real].iter().map(short).collect();

        let (mut amounts, width) = (vec![N::ZERO; instance.real], self.lines[1].len());
        for (&[row, column], count) in plan.pairs.iter().zip(&plan.flow) {
            if let Some(amount) = amounts.get_mut(self.arcs[row * width + column] as usize) {
                *amount = N::from_number(&plan.unit.exactly(count));
            }
        }
        drop(self);
        let mut flow = PrimalDual::new(instance, &lengths, prices);
        flow.load(&amounts);
        flow
    }
}
