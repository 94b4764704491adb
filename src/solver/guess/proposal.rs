//! What is guessed of a matrix.

use dashu_int::IBig;

use crate::model::{Infeasible, Unit};

/// A pair's reduced cost is its cost less the prices of its row and its column. So a column's price is its
/// potential, and a row's is minus its potential.
#[derive(Clone, Debug)]
pub struct Prices {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
}

/// A price that is not known yet. Every pair of its node then has an infinite reduced cost.
pub const UNKNOWN: f64 = f64::NEG_INFINITY;

impl Prices {
    pub fn zeros([rows, columns]: [usize; 2]) -> Prices {
        Prices { rows: vec![0.0; rows], columns: vec![0.0; columns] }
    }

    /// Per node.
    pub fn potentials(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().map(|price| 0.0 - price).chain(self.columns.iter().copied())
    }

    pub fn of_potentials(rows: usize, potentials: impl IntoIterator<Item = f64>) -> Prices {
        let mut potentials = potentials.into_iter();
        let rows = potentials.by_ref().take(rows).map(|potential| 0.0 - potential).collect();
        Prices { rows, columns: potentials.collect() }
    }

    /// The dual objective, given each side's shares of the mass: no plan costs less for each unit.
    pub fn lower_bound(&self, shares: &[Vec<f64>; 2]) -> f64 {
        let all = self.rows.iter().chain(&self.columns);
        all.zip(shares.iter().flatten()).map(|(price, share)| price * share).sum()
    }

    /// Gives each price that is not finite this value.
    pub fn or(mut self, value: f64) -> Prices {
        let all = self.rows.iter_mut().chain(&mut self.columns);
        all.filter(|price| !price.is_finite()).for_each(|price| *price = value);
        self
    }
}

/// As much of a plan as has been found, to go on from.
#[derive(Clone, Debug)]
pub struct Draft {
    pub pairs: Vec<[usize; 2]>,
    pub prices: Prices,
}

impl Draft {
    pub fn blank(shape: [usize; 2]) -> Draft {
        Draft { pairs: Vec::new(), prices: Prices::zeros(shape) }
    }

    pub fn transpose_if(&mut self, transposes: bool) {
        if transposes {
            self.pairs.iter_mut().for_each(|pair| pair.reverse());
            std::mem::swap(&mut self.prices.rows, &mut self.prices.columns);
        }
    }
}

/// A whole plan that may be optimal, in exact numbers.
pub struct CountedPlan {
    /// Those that carry something.
    pub pairs: Vec<[usize; 2]>,
    /// Per pair, in units.
    pub flow: Vec<IBig>,
    pub unit: Unit,
    /// Per node, in units of 2^−`places`.
    pub potentials: Vec<IBig>,
    pub places: usize,
}

/// A plan in which each pair carries 1.
#[derive(Clone)]
pub struct Matched<N = i128> {
    pub pairs: Vec<[usize; 2]>,
    /// Per node, in units of 2^−`places`.
    pub potentials: Vec<N>,
    pub places: usize,
}

/// What is proposed as the answer on a matrix. It may be wrong in any way.
pub enum PlanCandidate {
    Plan(CountedPlan),
    /// Only for an assignment.
    Matching(Matched),
    Cut(Infeasible),
}

impl CountedPlan {
    /// Gives the potentials at least so many places.
    pub fn make_room_for(&mut self, places: usize) {
        if places > self.places {
            self.potentials.iter_mut().for_each(|potential| *potential <<= places - self.places);
            self.places = places;
        }
    }

    /// It is a plan of this many `rows` now.
    pub fn transposed_if(mut self, transposes: bool, rows: usize) -> CountedPlan {
        if transposes {
            self.pairs.iter_mut().for_each(|pair| pair.reverse());
            self.potentials.rotate_left(rows);
            self.potentials.iter_mut().for_each(|potential| *potential = -&*potential);
        }
        self
    }
}

impl<N: Into<IBig>> From<Matched<N>> for CountedPlan {
    fn from(Matched { pairs, potentials, places }: Matched<N>) -> CountedPlan {
        let (flow, potentials) =
            (vec![IBig::ONE; pairs.len()], potentials.into_iter().map(N::into).collect());
        CountedPlan { pairs, flow, unit: Unit::ONE, potentials, places }
    }
}

impl PlanCandidate {
    /// Puts them in rising order.
    pub fn sort_pairs(&mut self) {
        match self {
            PlanCandidate::Matching(matched) => matched.pairs.sort_unstable(),
            PlanCandidate::Plan(CountedPlan { pairs, flow, .. }) => {
                let mut both: Vec<_> = pairs.drain(..).zip(flow.drain(..)).collect();
                both.sort_unstable_by_key(|&(pair, _)| pair);
                (*pairs, *flow) = both.into_iter().unzip();
            }
            PlanCandidate::Cut(_) => {}
        }
    }

    /// The same, with a matching as any other plan.
    pub fn in_general(self) -> PlanCandidate {
        match self {
            PlanCandidate::Matching(matched) => PlanCandidate::Plan(matched.into()),
            other => other,
        }
    }
}
