//! The masses of a transportation problem as integers with equal totals.

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::view::DUMMY;
use crate::model::{Column, Error, Int, Number};
use crate::solver::arithmetic::{common_denominator, times};
use crate::solver::control::Watch;

/// The rows that have a mass, and the columns that have one.
pub struct Masses {
    /// Their indices in the matrix.
    pub lines: [Vec<usize>; 2],
    /// Their masses, in units.
    pub counts: [Vec<IBig>; 2],
    pub unit: Number,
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
        Masses { lines, counts, unit: Number::ONE }
    }

    /// `None` if the totals differ by more than the tolerance can mend.
    pub fn of_transport(given: [&Column; 2], watch: &Watch) -> Result<Option<Masses>, Error> {
        let (scale, unit) = common_denominator(&given, "masses", watch)?;
        let mut masses = Masses { lines: Default::default(), counts: Default::default(), unit };
        for (side, column) in given.into_iter().enumerate() {
            let scaled = times(column, &scale, watch)?;
            let weighty = scaled.iter().enumerate().filter(|(_, mass)| *mass != 0);
            (masses.lines[side], masses.counts[side]) =
                weighty.map(|(line, mass)| (line, IBig::from_number(&mass))).unzip();
        }
        masses.reduce();
        Ok(masses.balance(watch.options.tolerance).then_some(masses))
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
        let common = IBig::from(common);
        self.counts.iter_mut().flatten().for_each(|count| *count /= &common);
        self.unit = &self.unit * &common.to_number();
    }

    /// Moves the greatest masses, each by at most half of the tolerance, until the totals agree.
    fn balance(&mut self, tolerance: f64) -> bool {
        let mut excess = self.total() - self.counts[1].iter().sum::<IBig>();
        if excess == IBig::ZERO || tolerance < f64::MIN_POSITIVE {
            return excess == IBig::ZERO;
        }
        let places = (2.0 / tolerance).log2().ceil() as usize;
        // In too large a unit, no mass could move so little.
        let greatest = self.counts.iter().flatten().map(|count| count.bit_len()).max();
        let finer = (places + 8).saturating_sub(greatest.unwrap_or(0));
        self.counts.iter_mut().flatten().for_each(|count| *count <<= finer);
        excess <<= finer;
        let parts = (IBig::ONE << finer).to_number();
        self.unit = self.unit.checked_div(&parts).unwrap_or_default();

        let [rows, columns] = &mut self.counts;
        let of_rows = rows.iter_mut().map(|count| (count, true));
        let mut all: Vec<_> =
            of_rows.chain(columns.iter_mut().map(|count| (count, false))).collect();
        all.sort_by(|(a, _), (b, _)| b.cmp(a));
        for (count, is_row) in all {
            let most = &*count >> places;
            let moved = excess.clone().clamp(-&most, most);
            excess -= &moved;
            *count += moved.negated_if(is_row);
        }
        excess == IBig::ZERO
    }

    /// Each mass as a share of the total, roughly.
    pub fn shares(&self) -> [Vec<f64>; 2] {
        let excess_bits = self.total().bit_len().saturating_sub(100);
        let rough = |count: &IBig| (count >> excess_bits).to_f64().value();
        let total = rough(&self.total());
        self.counts.each_ref().map(|side| side.iter().map(|count| rough(count) / total).collect())
    }

    /// A number of units; if it `may_round`, within two roundings.
    pub fn amount(&self, count: &Number, may_round: bool) -> Number {
        let unit = self.unit.to_f64_roughly();
        let product = Some(count.to_f64_roughly() * unit).filter(|product| product.is_normal());
        let rounded = product.filter(|_| may_round && unit.is_normal());
        rounded.and_then(Number::from_binary).unwrap_or_else(|| count * &self.unit)
    }
}
