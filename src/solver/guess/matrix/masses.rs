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

/// What is asked of the guess.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    /// With the capacity of each column, or of none.
    Assignment { capacities: &'a [usize], partial: bool },
    /// With the supply of each node.
    Transport(&'a Counts),
    /// With those, and then the mass that moves, for which each side has enough.
    Part(&'a Counts),
}

impl Masses {
    /// Dummies take what is not moved.
    pub fn of(wanted: Wanted, [rows, columns]: [usize; 2]) -> Masses {
        let (mut sides, unit) = match wanted {
            Wanted::Assignment { capacities, .. } => {
                // More room would only make the dummy heavier.
                let room =
                    |column: usize| capacities.get(column).map_or(1, |&room| room.min(rows + 1));
                let rooms = (0..columns).map(|column| IBig::from(room(column)));
                ([vec![IBig::ONE; rows], rooms.collect()], Unit::ONE)
            }
            Wanted::Transport(Counts { counts, unit }) | Wanted::Part(Counts { counts, unit }) => {
                let side = |nodes: &[IBig]| nodes.iter().map(Abs::abs).collect::<Vec<_>>();
                ([side(&counts[..rows]), side(&counts[rows..][..columns])], unit.clone())
            }
        };
        let [supply, demand] = sides.each_ref().map(|side| side.iter().sum::<IBig>());
        let moved = match wanted {
            Wanted::Part(masses) => &masses.counts[rows + columns],
            _ => (&supply).min(&demand),
        };
        sides[0].push(&demand - moved);
        sides[1].push(&supply - moved);

        let mut masses = Masses { lines: Default::default(), counts: Default::default(), unit };
        for (side, counts) in sides.into_iter().enumerate() {
            let lines = (0..counts.len() - 1).chain([DUMMY]);
            (masses.lines[side], masses.counts[side]) =
                lines.zip(counts).filter(|(_, count)| !count.is_zero()).unzip();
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
