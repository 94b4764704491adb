//! The simplex on a few pairs for each node, in rounds. Each round prices the whole view, takes in its picks,
//! and goes on from the last basis.
//!
//! **Costs.** A round pivots on the reduced costs under the last prices, scaled to integers. As those shrink,
//! so does the scale. Prices are then summed along the tree from the true costs, and so no error carries over.
//!
//! **Huge prices.** Where clusters lie far apart, one float cannot hold both a cluster's price and the differences within it. The
//! prices then go into the view's base, and the rounds go on with what is left.
//!
//! **Stranded mass.** The pairs at hand may admit no plan. An artificial arc costs only the *reach*, and not
//! more than any path, so prices then move just a little. The reach grows while mass is stranded.

use super::candidate::Candidate;
use super::floors::Floors;
use super::pricing::picks;
use super::view::{DUMMY, View};
use crate::cluster::{Dart, Rooted};
use crate::model::Twofold;
use crate::model::{Error, State};
use crate::solver::basis::{BasicSolution, End, Instance, tree_arcs};
use crate::solver::block::{Price, block};
use crate::solver::control::Monitor;
use crate::solver::guess::forest::Forest;
use crate::solver::guess::paths_to_demand::paths_to_demand;
use crate::solver::guess::proposal::{Prices, UNKNOWN};

/// A pair whose reduced cost is above the reach by this many bits is let go.
const FAR_BITS: u32 = 8;

/// The first reach, over the usual reduced cost of a pick, and its growth in a round that strands mass.
const FIRST_REACH: f64 = 32.0;
const GROWTH: f64 = 4.0;

/// Rounded prices can make a reduced cost wrong by this much of their size.
const NOISE: f64 = 2.0 * f64::EPSILON;

/// A price near zero has the rounding of the costs that it was summed from: this much of their median.
const SLACK: f64 = 512.0 * f64::EPSILON;

/// Prices are too huge once their rounding is this share of a low cost among those that are paid. One in so many is lower.
const BLINDING: f64 = 1.0 / 4096.0;
const LOW: usize = 16;

/// The nodes are the rows of the view, and then its columns.
pub struct Restricted<'a, N> {
    pub view: View<'a>,
    /// Per node.
    supply: Vec<N>,
    pub prices: Prices,
    /// The pairs of the basis, with their flows.
    pub basic: Vec<(Candidate, N)>,
    pub nonbasic: Vec<Candidate>,
    /// The nodes whose artificial arcs are basic.
    pub tops: Vec<u32>,
    /// Per node: whether its tree lacks mass.
    starved: Vec<bool>,
    /// A power of two.
    reach: f64,
}

impl<'a, N: Price> Restricted<'a, N> {
    /// The masses of the rows and of the columns have equal totals. The first basis has as many of the
    /// `pairs` as it can.
    pub fn new(
        view: View<'a>,
        [supplies, demands]: [Vec<N>; 2],
        prices: Prices,
        pairs: impl IntoIterator<Item = [usize; 2]>,
    ) -> Restricted<'a, N> {
        let supply: Vec<N> = supplies.into_iter().chain(demands.iter().map(N::negated)).collect();
        let basic = pairs.into_iter().map(|pair| (Candidate::of(&view, pair), N::ZERO)).collect();
        Restricted {
            view,
            starved: vec![false; supply.len()],
            supply,
            prices,
            basic,
            nonbasic: Vec::new(),
            tops: Vec::new(),
            reach: 1.0,
        }
    }

    /// Any pairs that it has been given as `nonbasic` should admit a plan, and the first reach is far above them all.
    ///
    /// Returns whether the basis seems optimal. If it is stopped, the basis and the prices are still there.
    pub fn solve(&mut self, most_rounds: usize, monitor: &mut Monitor) -> Result<bool, Error> {
        let mut floors = Floors::default();
        let mut picked = floors.picks(&self.view, &self.prices, f64::INFINITY, 0, monitor)?;
        let dearest = self.nonbasic.iter().map(|pair| self.reduced_cost(pair)).fold(0.0, f64::max);
        let first_reach = FIRST_REACH * self.usual_reduced_cost(&picked).max(dearest);
        let (mut least_reach, mut growth) = (first_reach, 2.0);
        for round in 1.. {
            if !self.pivot(picked, least_reach, monitor)? || round == most_rounds {
                break;
            }
            picked = floors.picks(&self.view, &self.shaded(), 0.0, round, monitor)?;
            match (self.is_stranded(), picked.is_empty()) {
                (false, true) => return Ok(true),
                (false, false) => least_reach = 0.0,
                (true, false) => least_reach = GROWTH * self.reach,
                (true, true) => {
                    picked = picks(&self.view, &self.across(), f64::INFINITY, round, monitor)?;
                    if picked.is_empty() {
                        break;
                    }
                    growth *= 2.0;
                    least_reach = growth * self.reach.max(self.usual_reduced_cost(&picked));
                }
            }
        }
        Ok(false)
    }

    /// The lower quartile of the positive ones, or 1.
    fn usual_reduced_cost(&self, picked: &[Candidate]) -> f64 {
        let reduced = picked.iter().map(|pair| self.reduced_cost(pair));
        let mut positive: Vec<f64> = reduced.filter(|&reduced| reduced > 0.0).collect();
        match positive.len() {
            0 => 1.0,
            count => *positive.select_nth_unstable_by(count / 4, f64::total_cmp).1,
        }
    }

    /// Zero if it is within the rounding of the prices.
    fn reduced_cost(&self, pair: &Candidate) -> f64 {
        let Prices { rows, columns } = &self.prices;
        let size = rows[pair.row as usize].abs() + columns[pair.column as usize].abs();
        let reduced = pair.reduced_cost(&self.prices);
        if reduced.abs() <= NOISE / 2.0 * size { 0.0 } else { reduced }
    }

    /// The prices, lowered by their rounding. What that hides is left to the exact rounds.
    fn shaded(&self) -> Prices {
        let used = self.basic.iter().filter(|(pair, flow)| *flow != N::ZERO && pair.cost != 0.0);
        let mut paid: Vec<f64> = used.map(|(pair, _)| pair.cost.abs()).collect();
        let slack = match paid.len() {
            0 => 0.0,
            count => SLACK * *paid.select_nth_unstable_by(count / 2, f64::total_cmp).1,
        };
        let lowered = |prices: &[f64]| {
            prices.iter().map(|price| price - NOISE * price.abs() - slack).collect()
        };
        Prices { rows: lowered(&self.prices.rows), columns: lowered(&self.prices.columns) }
    }

    pub fn is_stranded(&self) -> bool {
        self.starved.contains(&true)
    }

    /// Prices under which only the pairs that lead into a starved tree from another kind are seen.
    fn across(&self) -> Prices {
        let (of_rows, of_columns) = self.starved.split_at(self.prices.rows.len());
        let only = |prices: &[f64], starved: &[bool], wanted: bool| {
            let kept = |(&price, &starved)| if starved == wanted { price } else { UNKNOWN };
            prices.iter().zip(starved).map(kept).collect()
        };
        Prices {
            rows: only(&self.prices.rows, of_rows, false),
            columns: only(&self.prices.columns, of_columns, true),
        }
    }

    /// One round's pivots. Returns false if its numbers are beyond what floats can scale.
    fn pivot(
        &mut self,
        picked: Vec<Candidate>,
        least_reach: f64,
        monitor: &mut Monitor,
    ) -> Result<bool, Error> {
        let (pairs, basic) = self.gather(picked);
        let reduced = pairs.iter().map(|pair| self.reduced_cost(pair)).collect();
        self.pivot_on(pairs, basic, reduced, least_reach, monitor)
    }

    /// The same on the pairs that were [gathered](Self::gather), with their reduced costs in any one unit.
    pub fn pivot_on(
        &mut self,
        mut pairs: Vec<Candidate>,
        basic: usize,
        mut reduced: Vec<f64>,
        least_reach: f64,
        monitor: &mut Monitor,
    ) -> Result<bool, Error> {
        // With a reach above every saving, no cycle through the root is a ray.
        let needed = reduced.iter().fold(least_reach, |most, reduced| most.max(-reduced));
        self.reach = if needed > 0.0 { needed.log2().ceil().exp2() } else { self.reach };
        if !(1e-290..1e290).contains(&self.reach) {
            return Ok(false);
        }
        let is_near = |reduced: &f64| *reduced <= self.reach * f64::from(1 << FAR_BITS);
        let basic = reduced[..basic].iter().filter(|reduced| is_near(reduced)).count();
        let mut kept = reduced.iter().map(is_near);
        pairs.retain(|_| kept.next() == Some(true));
        reduced.retain(is_near);

        let mut instance = self.instance(&pairs, &reduced);
        let forest = match basic {
            0 => paths_to_demand(&instance),
            _ => Forest::spanning(&instance, 0..basic, &self.tops),
        };
        let mut solution = forest.primal(&mut instance);
        let end = block(&instance, &mut solution, monitor)?;
        self.read_off(pairs, &instance, solution);
        match end {
            End::Stopped => Err(Error::Stopped),
            end => Ok(end == End::Optimal),
        }
    }

    /// The basic pairs, and their number; then the others, each once and row by row.
    pub fn gather(&mut self, picked: Vec<Candidate>) -> (Vec<Candidate>, usize) {
        let mut others = std::mem::take(&mut self.nonbasic);
        others.extend(picked);
        let [rows, columns] = self.view.shape();
        let mut pairs: Vec<_> = self.basic.iter().map(|(pair, _)| *pair).collect();
        let (basic, others) = (by_rows(&pairs, rows), by_rows(&others, rows));
        let (mut last_rows, mut basic) = (vec![u32::MAX; columns], basic.iter().peekable());
        for pair in others {
            while let Some(known) = basic.next_if(|known| known.row <= pair.row) {
                last_rows[known.column as usize] = known.row;
            }
            if std::mem::replace(&mut last_rows[pair.column as usize], pair.row) != pair.row {
                pairs.push(pair);
            }
        }
        (pairs, self.basic.len())
    }

    fn instance(&self, pairs: &[Candidate], reduced: &[f64]) -> Instance<N> {
        let (rows, root) = (self.view.rows.len() as u32, self.supply.len() as u32);
        // No path has more arcs than there are nodes, so none costs over 2^61.
        let reach = 1_i64 << (60 - FAR_BITS - (root + 1).ilog2());
        let scale = reach as f64 / self.reach;
        let integer = |cost: i64| N::from_i128(cost.into());
        let costs = reduced.iter().map(|reduced| integer((reduced * scale) as i64));
        let ends = pairs.iter().map(|pair| [pair.row, rows + pair.column]);
        let most_flow = self.supply[..rows as usize]
            .iter()
            .fold(N::ZERO, |sum, mass| sum.plus(mass))
            .shifted_up(1);
        let unlimited = most_flow.shifted_up(1).plus(&N::from_u32(1));
        Instance {
            root,
            supply: self.supply.iter().cloned().chain([N::ZERO]).collect(),
            ends: ends.chain((0..root).map(|node| [node, root])).collect(),
            cost: costs.chain((0..root).map(|_| integer(reach))).collect(),
            capacity: vec![unlimited; pairs.len() + root as usize],
            real: pairs.len(),
            names: None,
            most_flow,
            longest_path: integer(1 << 61),
        }
    }

    /// Takes over a basis, and the prices under which its pairs have no reduced cost.
    fn read_off(
        &mut self,
        mut pairs: Vec<Candidate>,
        instance: &Instance<N>,
        solution: BasicSolution<N>,
    ) {
        let (real, artificial) = solution.state.split_at(instance.real);
        self.tops = tree_arcs(artificial).map(|node| node as u32).collect();
        let forest = Rooted::new(
            self.supply.len(),
            &instance.ends,
            tree_arcs(real),
            self.tops.iter().copied(),
        );
        let mut potentials: Vec<Twofold> = self.prices.potentials().map(Twofold::new).collect();
        for top in self.tops.iter().map(|&top| top as usize) {
            // Its artificial arc leads down from the root, where the others lead up to it.
            self.starved[top] = instance.ends[instance.real + top][0] == instance.root;
            if self.starved[top] {
                potentials[top] = potentials[top].plus(2.0 * self.reach);
            }
        }
        for (node, up) in forest.descending() {
            self.starved[node] = self.starved[up.head(&instance.ends) as usize];
        }
        self.price_from_tops(potentials, &forest, &instance.ends, &pairs);
        let used = tree_arcs(real).filter(|&arc| solution.flow[arc] != N::ZERO);
        if self.view.may_have_base() && self.prices_blind(used.map(|arc| &pairs[arc])) {
            self.view.take_into_base(0, &mut self.prices.rows);
            self.view.take_into_base(1, &mut self.prices.columns);
            for pair in &mut pairs {
                pair.cost = self.view.cost(pair.row as usize, pair.column as usize);
            }
            let potentials = self.prices.potentials().map(Twofold::new).collect();
            self.price_from_tops(potentials, &forest, &instance.ends, &pairs);
        }

        self.basic.clear();
        for ((pair, state), flow) in pairs.into_iter().zip(real).zip(solution.flow) {
            match state {
                State::Tree => self.basic.push((pair, flow)),
                _ => self.nonbasic.push(pair),
            }
        }
    }

    /// Only the `potentials` of the tops are read.
    fn price_from_tops(
        &mut self,
        mut potentials: Vec<Twofold>,
        forest: &Rooted,
        ends: &[[u32; 2]],
        pairs: &[Candidate],
    ) {
        for (node, up) in forest.descending() {
            potentials[node] = potentials[up.head(ends) as usize].plus(-length(up, pairs));
        }
        let level = self.level(&potentials);
        let rounded = potentials.iter().map(|potential| potential.minus(level).rounded());
        self.prices = Prices::of_potentials(self.view.rows.len(), rounded).or(0.0);
    }

    /// Whether their rounding hides the lower costs of the pairs that are `used`.
    fn prices_blind<'p>(&self, used: impl Iterator<Item = &'p Candidate>) -> bool {
        let greatest = self.prices.potentials().fold(0.0, |most, price| price.abs().max(most));
        let paid = used.map(|pair| pair.given_cost(&self.view).abs()).filter(|&cost| cost != 0.0);
        let (hidden, all) = paid.fold((0, 0), |(hidden, all), cost| {
            (hidden + usize::from(f64::EPSILON * greatest > BLINDING * cost), all + 1)
        });
        LOW * hidden > all
    }

    /// The potential that is made zero: the dummy's, or else the median, so that most keep their digits.
    fn level(&self, potentials: &[Twofold]) -> Twofold {
        let mut lines = self.view.rows.iter().chain(&self.view.columns);
        lines.position(|&line| line == DUMMY).map(|dummy| potentials[dummy]).unwrap_or_else(|| {
            let order = |a: &Twofold, b: &Twofold| a.rounded().total_cmp(&b.rounded());
            *potentials.to_vec().select_nth_unstable_by(potentials.len() / 2, order).1
        })
    }
}

fn length(dart: Dart, pairs: &[Candidate]) -> f64 {
    let cost = pairs[dart.edge()].cost;
    if dart.is_backward() { -cost } else { cost }
}

/// A counting sort.
fn by_rows(pairs: &[Candidate], rows: usize) -> Vec<Candidate> {
    let mut next = vec![0; rows + 1];
    pairs.iter().for_each(|pair| next[pair.row as usize + 1] += 1);
    (1..=rows).for_each(|row| next[row] += next[row - 1]);
    let mut sorted = pairs.to_vec();
    for pair in pairs {
        sorted[next[pair.row as usize]] = *pair;
        next[pair.row as usize] += 1;
    }
    sorted
}
