//! The pass over a small matrix with short lines, which is exact and yet all in floats.
//!
//! Each node's share of a reduced cost is split into a high and a low *half*. Two halves of one kind have an exact sum, and
//! whether a cost is at least the sum of two floats can be told exactly. So no pair is left to be judged in integers.

use pulp::{Arch, Simd, WithSimd};

use super::fixed::Grid;

/// A half has at most so many bits, so that a float holds the sum of two.
const HALF_BITS: u32 = f64::MANTISSA_DIGITS - 2;

/// On a longer line it takes less time to clear most pairs roughly, and to judge the others in integers.
const LONGEST_LINE: usize = 48;

/// Whether each cost is at least the shares of its line and its place, which are in steps of the `grid`. The `floats` are
/// listed line after line. It also says no if the lines are long, or a share is too long to be split.
pub fn covers_shares(
    floats: &[f64],
    of_lines: impl ExactSizeIterator<Item = i128>,
    of_places: impl ExactSizeIterator<Item = i128>,
    grid: Grid,
) -> bool {
    let length = of_places.len();
    (1..=LONGEST_LINE).contains(&length)
        && floats.len() == of_lines.len() * length
        && Arch::new().dispatch(Pass { floats, of_lines, of_places, step: grid.step() })
}

struct Pass<'a, L, P> {
    floats: &'a [f64],
    of_lines: L,
    of_places: P,
    step: f64,
}

impl<L: Iterator<Item = i128>, P: ExactSizeIterator<Item = i128>> WithSimd for Pass<'_, L, P> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        let Pass { floats, of_lines, of_places, step } = self;
        let length = of_places.len();
        // Beyond the end of a line, a cost is read as 0, which covers this share.
        let (mut highs, mut lows) = ([f64::NEG_INFINITY; LONGEST_LINE], [0.0; LONGEST_LINE]);
        for (place, share) in of_places.enumerate() {
            [highs[place], lows[place]] = halves(share, step);
        }
        let (highs, lows) = (S::as_simd_f64s(&highs).0, S::as_simd_f64s(&lows).0);
        let mut marks = simd.splat_f64s(1.0);
        for (line, share) in floats.chunks_exact(length).zip(of_lines) {
            // Where lines outnumber places, most have no partner and no share.
            if share != 0 || simd.reduce_min_f64s(marked(simd, line, [highs, lows], None)) == 0.0 {
                let [high, low] = halves(share, step);
                let own = [simd.splat_f64s(high), simd.splat_f64s(low)];
                marks = simd.min_f64s(marks, marked(simd, line, [highs, lows], Some(own)));
            }
        }
        simd.reduce_min_f64s(marks) == 1.0
    }
}

/// All 1 if each cost of a line [`covers`] the halves of its place. Otherwise there is a 0.
#[inline(always)]
fn marked<S: Simd>(
    simd: S,
    line: &[f64],
    [highs, lows]: [&[S::f64s]; 2],
    own: Option<[S::f64s; 2]>,
) -> S::f64s {
    let (whole, rest) = S::as_simd_f64s(line);
    let (mut marks, zero) = (simd.splat_f64s(1.0), simd.splat_f64s(0.0));
    for ((&costs, &high), &low) in whole.iter().zip(highs).zip(lows) {
        marks = simd.select_f64s(covers(simd, costs, [high, low], own), marks, zero);
    }
    if !rest.is_empty() {
        let (costs, last) = (simd.partial_load_f64s(rest), whole.len());
        marks = simd.select_f64s(covers(simd, costs, [highs[last], lows[last]], own), marks, zero);
    }
    marks
}

/// With the line's `own` halves it is [`is_at_least`](super::screen::is_at_least) in vectors. With none it is the quicker
/// [`is_above`](super::screen::is_above).
#[inline(always)]
fn covers<S: Simd>(
    simd: S,
    cost: S::f64s,
    [high, low]: [S::f64s; 2],
    own: Option<[S::f64s; 2]>,
) -> S::m64s {
    let Some([own_high, own_low]) = own else {
        return simd.less_than_f64s(simd.add_f64s(high, low), cost);
    };
    let (high, low) = (simd.add_f64s(own_high, high), simd.add_f64s(own_low, low));
    let sum = simd.add_f64s(high, low);
    // What rounding took from that, by Knuth's two-sum.
    let low_in_sum = simd.sub_f64s(sum, high);
    let error = simd.add_f64s(
        simd.sub_f64s(high, simd.sub_f64s(sum, low_in_sum)),
        simd.sub_f64s(low, low_in_sum),
    );
    let is_not_below = simd.less_than_or_equal_f64s(error, simd.splat_f64s(0.0));
    simd.or_m64s(
        simd.less_than_f64s(sum, cost),
        simd.and_m64s(simd.equal_f64s(sum, cost), is_not_below),
    )
}

/// If it is too long, the high one is NaN, which no cost covers.
#[inline(always)]
fn halves(share: i128, step: f64) -> [f64; 2] {
    let (high, low) = (share >> HALF_BITS, share as i64 & ((1 << HALF_BITS) - 1));
    let fits = (-1 << HALF_BITS..1 << HALF_BITS).contains(&high);
    let high = if fits { high as i64 as f64 * (1_u64 << HALF_BITS) as f64 } else { f64::NAN };
    [high * step, low as f64 * step]
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;
    use dashu_ratio::RBig;

    use super::*;

    /// One cost is within a float of its shares, and the others are far above theirs.
    #[test]
    fn it_says_just_what_fractions_say() {
        let (rng, mut verdicts) = (&mut fastrand::Rng::with_seed(1), [0; 2]);
        for _ in 0..20_000 {
            let places = [0, 20, 53, 100, 1074][rng.usize(..5)];
            let (grid, shape) =
                (Grid::new(places).unwrap(), [rng.usize(1..4), rng.usize(1..=LONGEST_LINE)]);
            let bits = [1, 30, 53, 54, 80, 102][rng.usize(..6)];
            let mut share = |_| (rng.i128(..) >> (128 - bits)) * i128::from(rng.u8(..4) > 0);
            let [of_lines, mut of_places] =
                shape.map(|count| (0..count).map(&mut share).collect::<Vec<_>>());
            let (line, place) = (rng.usize(..shape[0]), rng.usize(..shape[1]));
            if rng.u8(..4) == 0 {
                of_places[place] = rng.i128(-2..=2) - of_lines[line];
            }
            let sum = IBig::from(of_lines[line] + of_places[place]);
            let above = grid.float_above(&sum);
            let cost = [above, above, above.next_up(), above.next_down(), above.next_down()]
                [rng.usize(..5)];
            let mut floats = vec![[1e40, f64::INFINITY][rng.usize(..2)]; shape[0] * shape[1]];
            floats[line * shape[1] + place] = cost;

            let covers = |floats: &[f64]| {
                covers_shares(floats, of_lines.iter().copied(), of_places.iter().copied(), grid)
            };
            let expected =
                RBig::try_from(cost).unwrap() * RBig::from(IBig::ONE << places) >= sum.into();
            assert_eq!(covers(&floats), expected, "{cost:e} {of_lines:?} {of_places:?} {places}");
            verdicts[usize::from(expected)] += 1;
            floats[line * shape[1] + place] = [f64::NAN, f64::NEG_INFINITY][rng.usize(..2)];
            assert!(!covers(&floats));
        }
        assert!(verdicts.iter().all(|&count| count > 5000), "{verdicts:?}");
    }

    #[test]
    fn a_share_that_cannot_be_split_is_not_covered() {
        let covers = |own: i128, other: i128| {
            covers_shares(&[1e300], [own].into_iter(), [other].into_iter(), Grid::new(0).unwrap())
        };
        assert!(covers((1 << 102) - 1, -1 << 102));
        for long in [1 << 102, (-1 << 102) - 1, i128::MAX, i128::MIN] {
            assert!(!covers(long, 0) && !covers(0, long));
        }
    }
}
