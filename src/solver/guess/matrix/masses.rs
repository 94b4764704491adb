//! The masses of a transportation problem as integers with equal totals.

use dashu_base::{Abs, BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::view::DUMMY;
use crate::model::Unit;
use crate::solver::arithmetic::Counts;

/// The rows that have a mass, and the columns that have one.
pub struct Masses {
    /// Their indices in the matrix.
    pub lines: [Vec<usize>; 2],
    /// Their masses, in units.
    pub counts: [Vec<IBig>; 2],
    pub unit: Unit,
}

impl Masses {
    /// Those of an assignment, where a dummy makes up for the smaller side.
    pub fn of_assignment(shape: [usize; 2]) -> Masses {
        let larger = shape[0].max(shape[1]);
        let lines =
            shape.map(|count| (0..count).chain((count < larger).then_some(DUMMY)).collect());
        let counts = shape.map(|count| {
            let lack = (count < larger).then(|| IBig::from(larger - count));
            std::iter::repeat_n(IBig::ONE, count).chain(lack).collect()
        });
        Masses { lines, counts, unit: Unit::ONE }
    }

    /// The supplies of the `rows` come first.
    pub fn of_transport(supplies: &Counts, rows: usize) -> Masses {
        let mut masses = Masses {
            lines: Default::default(),
            counts: Default::default(),
            unit: supplies.unit.clone(),
        };
        for (side, counts) in <[_; 2]>::from(supplies.counts.split_at(rows)).into_iter().enumerate()
        {
            let weighty = counts.iter().enumerate().filter(|(_, count)| !count.is_zero());
            (masses.lines[side], masses.counts[side]) =
                weighty.map(|(line, count)| (line, count.abs())).unzip();
        }
        masses.reduce();
        masses
    }

    pub fn transposed_if(mut self, transposes: bool) -> Masses {
        if transposes {
            self.lines.reverse();
            self.counts.reverse();
        }
        self
    }

    pub fn total(&self) -> IBig {
        self.counts[0].iter().sum()
    }

    /// Makes the unit as large as it can be.
    fn reduce(&mut self) {
        let mut common = UBig::ZERO;
        for count in self.counts.iter().flatten() {
            common = (&common).gcd(count);
            if common == UBig::ONE {
                return;
            }
        }
        let common = IBig::from(common).max(IBig::ONE);
        self.counts.iter_mut().flatten().for_each(|count| *count /= &common);
        self.unit.above *= common;
    }

    /// Each mass as a share of the total, roughly.
    pub fn shares(&self) -> [Vec<f64>; 2] {
        let excess_bits = self.total().bit_len().saturating_sub(100);
        let rough = |count: &IBig| (count >> excess_bits).to_f64().value();
        let total = rough(&self.total());
        self.counts.each_ref().map(|side| side.iter().map(|count| rough(count) / total).collect())
    }
}
