//! The first basis of a small transport. Each of its pairs carries all that its row or its column has left. With the hairs on the
//! masses, every pair but the last closes just one of the two, so the pairs are a tree.

use pulp::Simd;

use super::view::View;
use crate::solver::guess::proposal::Draft;
use crate::solver::guess::vectors::{key_of_value, least_value, lower_to};

/// Each row is padded to whole vectors.
pub struct Costs {
    pub floats: Vec<f64>,
    pub shape: [usize; 2],
    pub width: usize,
    pub greatest: f64,
}

impl Costs {
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.floats[row * self.width..][..self.width]
    }
}

/// An earlier plan, in terms of the view.
pub struct Warm {
    pairs: Vec<[usize; 2]>,
    /// Per column, padded. They are finite.
    prices: Vec<f64>,
}

impl Warm {
    pub fn of(draft: &Draft, view: &View, costs: &Costs) -> Warm {
        let pairs = draft.pairs.iter().filter_map(|&pair| view.place_of(pair)).collect();
        let price = |&column: &usize| draft.prices.columns.get(column).copied();
        let most = costs.greatest * (costs.shape[0] + costs.shape[1]) as f64;
        let usable = |column| price(column).filter(|price| price.abs() <= most).unwrap_or(0.0);
        let mut prices: Vec<f64> = view.columns.iter().map(usable).collect();
        prices.resize(costs.width, 0.0);
        Warm { pairs, prices }
    }
}

/// The pairs so far, with their flows.
struct Filling {
    rows: usize,
    /// Per node: its mass that they do not carry.
    left: Vec<i128>,
    /// Per column; minus infinity once it is closed.
    prices: Vec<f64>,
    pairs: Vec<([usize; 2], i128)>,
}

/// The pairs of an earlier plan come first. Then each row in turn fills the columns that are cheapest beside their prices, which
/// are at first the least that any row offers them.
#[inline(always)]
pub fn first_pairs<S: Simd>(
    simd: S,
    costs: &Costs,
    places: &[f64],
    masses: Vec<i128>,
    warm: Option<Warm>,
) -> Vec<([usize; 2], i128)> {
    let [rows, columns] = costs.shape;
    let Warm { pairs: earlier, prices } = match warm {
        Some(warm) => warm,
        None => {
            let mut prices = vec![f64::MAX; costs.width];
            for row in 0..rows {
                lower_to(simd, &mut prices, costs.row(row));
            }
            Warm { pairs: Vec::new(), prices }
        }
    };
    let pairs = Vec::with_capacity(rows + columns);
    let mut filling = Filling { rows, left: masses, prices, pairs };
    if !earlier.is_empty() {
        filling.fill_from_leaves(&earlier);
    }
    for row in 0..rows {
        while filling.left[row] > 0 {
            let least = least_value(simd, costs.row(row), &filling.prices);
            let column = key_of_value(simd, [costs.row(row), &filling.prices], least, places);
            filling.fill([row, column as usize]);
        }
    }
    filling.pairs
}

impl Filling {
    #[inline(always)]
    fn fill(&mut self, pair @ [row, column]: [usize; 2]) {
        let Filling { rows, left, prices, pairs } = self;
        let amount = left[row].min(left[*rows + column]);
        if amount > 0 {
            (left[row], left[*rows + column]) = (left[row] - amount, left[*rows + column] - amount);
            if left[*rows + column] == 0 {
                prices[column] = f64::NEG_INFINITY;
            }
            pairs.push((pair, amount));
        }
    }

    /// In that order, the pairs of a forest get the flows that they had, if the masses are the same. Pairs on cycles are left out.
    fn fill_from_leaves(&mut self, earlier: &[[usize; 2]]) {
        // Per node: how many neighbours it has left, and the sum of their numbers.
        let (rows, mut neighbours) = (self.rows, vec![(0, 0); self.left.len()]);
        for &[row, column] in earlier {
            for [node, other] in [[row, rows + column], [rows + column, row]] {
                neighbours[node] = (neighbours[node].0 + 1, neighbours[node].1 + other);
            }
        }
        for mut leaf in 0..neighbours.len() {
            while let (1, other) = neighbours[leaf] {
                self.fill([leaf.min(other), leaf.max(other) - rows]);
                neighbours[leaf] = (0, 0);
                neighbours[other] = (neighbours[other].0 - 1, neighbours[other].1 - leaf);
                leaf = other;
            }
        }
    }
}
