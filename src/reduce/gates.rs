//! A *gate* is one huge cost that many pairs of a matrix share, to say "only if nothing else will do". Beside it,
//! floats lose the other costs. So the guess sees a lesser gate, which still outweighs any path of those.
//!
//! The potentials of that problem lie in narrow bands, a lesser gate apart. To undo the change, the bands are moved
//! a true gate apart.

use arrayvec::ArrayVec;
use dashu_base::Abs;
use dashu_int::IBig;
use pulp::{Arch, Simd, WithSimd};

use crate::model::unit::in_places;
use crate::model::{Int, Matrix, Number, binary};
use crate::solver::{CountedPlan, Prices};

/// This many rows are looked at, and as many columns. A gate that must be paid fills a block that meets half of all
/// rows or half of all columns, so the sample nearly always has it.
const LINES: usize = 8;

/// Of a longer line, only about so many entries are looked at.
const MOST_PER_LINE: usize = 1024;

/// So many different gates are told from the other costs.
const MOST_GATES: usize = 2;

/// A gate that is not this many times greater than its stand-in blinds nothing.
const WORTH: f64 = 256.0;

pub struct Gate {
    /// The magnitude, as a float and exactly.
    float: f64,
    exact: Number,
    /// A whole power of two.
    lesser: f64,
}

impl Gate {
    /// Of several gates it is the least, since that is the likeliest to be paid.
    pub fn find(matrix: &Matrix) -> Option<Gate> {
        let [rows, columns] = matrix.shape();
        if has_no_outlier(matrix) {
            return None;
        }
        let greatest = greatest_of_sample(matrix);
        greatest.windows(2).rev().find_map(|pair| {
            let [(float, place), (rest, _)] = [pair[0], pair[1]];
            // Twice a path's most leaves room for costs that the sample lacks.
            let path = (2 * (rows + columns)) as f64 * if rest == 0.0 { 1.0 } else { rest };
            (float >= WORTH * path.max(1.0)).then_some(())?;
            let lesser = binary::power_of_two(path.log2().ceil().max(0.0) as i32)?;
            Some(Gate { float, exact: matrix.cost(place)?.abs(), lesser })
        })
    }

    pub fn apply<'a>(&self, matrix: &Matrix<'a>) -> Matrix<'a> {
        matrix.with_stand_in([self.float, self.lesser])
    }

    /// Gives a plan of the changed matrix the potentials of the true one. Returns false if they are then huge, though
    /// the plan pays no gate.
    pub fn undo(&self, matrix: &Matrix, plan: &mut CountedPlan) -> bool {
        let lesser = in_places(self.lesser, plan.places);
        let bits = lesser.trailing_zeros().unwrap_or(0);
        let border = widest_gap(&plan.potentials, &lesser);
        let band = |potential: &IBig| (potential - &border) >> bits;
        let zero_band = band(&IBig::ZERO);

        let rows = matrix.shape()[0];
        let is_lifted = |&[row, column]: &[usize; 2]| {
            [row, rows + column].iter().any(|&node| band(&plan.potentials[node]) != zero_band)
        };
        let is_paid = plan.pairs.iter().any(|&pair| matrix.float(pair).abs() == self.float);
        let is_needless = !is_paid && plan.pairs.iter().any(is_lifted);

        // No path has so many gates. A greater cost that the sample lacks has lifted these, and they would only grow.
        let most = IBig::from(2 * plan.potentials.len());
        if plan.potentials.iter().any(|potential| (band(potential) - &zero_band).abs() > most) {
            return !is_needless;
        }
        let stretch = (IBig::from_number(&self.exact) << plan.places) - &lesser;
        for potential in &mut plan.potentials {
            *potential += (band(potential) - &zero_band) * &stretch;
        }
        !is_needless
    }
}

/// Drops prices that are greater than any path of this matrix could make them, as they are after an earlier solve has
/// paid a gate. They would blind the guess, and stay in the answer.
pub fn drop_if_huge(prices: &mut Prices, matrix: &Matrix) {
    let [rows, columns] = matrix.shape();
    let greatest = prices.potentials().fold(0.0, |most, potential| potential.abs().max(most));
    let is_beyond = |cost: f64| greatest > WORTH * (rows + columns) as f64 * cost;
    // Most prices are cleared by the least of a few costs, with no sample.
    let few = (0..rows.min(columns).min(LINES)).map(|line| matrix.float([line, line]).abs());
    let least = few.filter(|cost| cost.is_finite()).reduce(f64::min).unwrap_or(0.0);
    if is_beyond(least) && is_beyond(greatest_of_sample(matrix)[0].0) {
        *prices = Prices::zeros(matrix.shape());
    }
}

/// Whether the first few costs already show more different ones near the largest than there may be gates. That is asked
/// only of a small matrix, which is read whole in less time than it is sampled.
fn has_no_outlier(matrix: &Matrix) -> bool {
    let buffer = &mut Vec::new();
    let Some(floats) = matrix.all_lines(buffer) else { return false };
    let (bar, mut near) =
        (Arch::new().dispatch(Largest(floats)) / WORTH, ArrayVec::<f64, { MOST_GATES + 1 }>::new());
    floats.iter().map(|float| float.abs()).take(LINES * LINES).any(|size| {
        if size > bar && size.is_finite() && !near.contains(&size) {
            near.push(size);
        }
        near.is_full()
    })
}

/// The greatest finite magnitude.
struct Largest<'a>(&'a [f64]);

impl WithSimd for Largest<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let (whole, rest) = S::as_simd_f64s(self.0);
        let (zero, infinity) = (simd.splat_f64s(0.0), simd.splat_f64s(f64::INFINITY));
        let mut most = simd.abs_f64s(simd.partial_load_f64s(rest));
        most = simd.select_f64s(simd.less_than_f64s(most, infinity), most, zero);
        for &floats in whole {
            let sizes = simd.abs_f64s(floats);
            most = simd.max_f64s(
                most,
                simd.select_f64s(simd.less_than_f64s(sizes, infinity), sizes, zero),
            );
        }
        simd.reduce_max_f64s(most)
    }
}

/// The greatest distinct finite magnitudes in some rows and columns, in falling order, each with a pair that has it.
fn greatest_of_sample(matrix: &Matrix) -> [(f64, [usize; 2]); MOST_GATES + 1] {
    let ([rows, columns], mut greatest) = (matrix.shape(), [(0.0, [0; 2]); MOST_GATES + 1]);
    let mut look = |pair: [usize; 2]| {
        let size = matrix.float(pair).abs();
        if size > greatest[MOST_GATES].0
            && size.is_finite()
            && greatest.iter().all(|&(known, _)| known != size)
        {
            let rank = greatest.iter().take_while(|&&(known, _)| known > size).count();
            greatest.copy_within(rank..MOST_GATES, rank + 1);
            greatest[rank] = (size, pair);
        }
    };
    let some = |count: usize| {
        let lines = LINES.min(count.div_ceil(LINES));
        (0..lines).map(move |line| (2 * line + 1) * count / (2 * lines))
    };
    let along = |count: usize| (0..count).step_by((count / MOST_PER_LINE) | 1);
    some(rows).for_each(|row| along(columns).for_each(|column| look([row, column])));
    some(columns).for_each(|column| along(rows).for_each(|row| look([row, column])));
    greatest
}

/// The middle of the widest gap between 0 and the potentials, modulo a power of two.
fn widest_gap(potentials: &[IBig], period: &IBig) -> IBig {
    let mask = period - IBig::ONE;
    let mut residues: Vec<IBig> = potentials.iter().map(|potential| potential & &mask).collect();
    residues.extend([IBig::ZERO, period.clone()]);
    residues.sort_unstable();
    let widest = residues.windows(2).max_by_key(|pair| &pair[1] - &pair[0]);
    widest.map_or(IBig::ZERO, |pair| (&pair[0] + &pair[1] + IBig::ONE) >> 1)
}
