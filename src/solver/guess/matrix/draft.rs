//! What is guessed of a matrix.

use crate::model::Number;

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

    /// Gives each price that is not finite this value.
    pub fn or(mut self, value: f64) -> Prices {
        let all = self.rows.iter_mut().chain(&mut self.columns);
        all.filter(|price| !price.is_finite()).for_each(|price| *price = value);
        self
    }
}

/// A plan that may be optimal, or as much of one as was found.
#[derive(Clone, Debug)]
pub struct Draft {
    pub pairs: Vec<[usize; 2]>,
    /// Per pair; `None` if no plan was completed.
    pub flow: Option<Vec<Number>>,
    pub prices: Prices,
}

impl Draft {
    pub fn of_prices(prices: Prices) -> Draft {
        Draft { pairs: Vec::new(), flow: None, prices }
    }

    pub fn transposed_if(mut self, transposes: bool) -> Draft {
        if transposes {
            self.pairs.iter_mut().for_each(|pair| pair.reverse());
            std::mem::swap(&mut self.prices.rows, &mut self.prices.columns);
        }
        self
    }
}
