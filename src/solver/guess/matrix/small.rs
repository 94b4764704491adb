//! The simplex on every pair of a small transport, where picking pairs and setting up rounds would take longer than the pivots.
//!
//! It prices in floats, and then exactly among the pairs that are nearly tight. Each supply is raised by a hair, and the last demand
//! by all of those, so that no pivot is degenerate.

use std::hint::select_unpredictable;

use dashu_int::IBig;
use pulp::{Arch, Simd, WithSimd};

use super::masses::Masses;
use super::small_start::{Costs, Warm, first_pairs};
use super::small_tree::SmallTree;
use super::view::View;
use crate::model::unit::places_of;
use crate::model::{Int, binary};
use crate::solver::control::Monitor;
use crate::solver::guess::proposal::Draft;
use crate::solver::guess::vectors::{WIDEST, key_of_value, least_value};

/// A hair is a unit of mass over two to this power, and all of them together are under half a unit.
const HAIR_BITS: u32 = 16;

/// The longest masses and costs, in bits, whose sums fit in 128.
const MOST_BITS: u32 = 105;

/// A reduced cost in floats is trusted beyond this share of the greatest cost.
const NOISE: f64 = 1e-12;

/// The best pair of so many rows enters.
const ROWS_PER_PIVOT: usize = 8;

/// It gives up after this many pivots for each node.
const MOST_PIVOTS: usize = 64;

/// An empty pair in the basis that is this many times dearer than any in use would take the digits of the potentials.
const DEARER: f64 = 1024.0;

/// In terms of the view.
pub struct SmallPlan {
    pub used: Vec<([u32; 2], IBig)>,
    pub potentials: Vec<IBig>,
    pub places: usize,
}

/// `None` if a pair is forbidden, or the numbers are too long.
pub fn on_all_pairs(
    view: &View,
    masses: &Masses,
    warm: Option<&Draft>,
    monitor: &mut Monitor,
) -> Option<SmallPlan> {
    let (costs, [rows, columns]) = (costs_of(view)?, view.shape());
    (masses.total().bits() <= MOST_BITS && rows < 1 << (HAIR_BITS - 1)).then_some(())?;
    let counts = masses.counts.iter().flatten();
    let mut left: Vec<i128> =
        counts.map(|count| Some(count.to_i128()? << HAIR_BITS)).collect::<Option<_>>()?;
    left[..rows].iter_mut().for_each(|supply| *supply += 1);
    left[rows + columns - 1] += rows as i128;

    let warm = warm.map(|draft| Warm::of(draft, view, &costs));
    let most_pivots = MOST_PIVOTS * (rows + columns);
    let (mut tree, near) =
        Arch::new().dispatch(InFloats { costs: &costs, masses: left, warm, most_pivots })?;
    let (potentials, places) = exactly(&costs, &mut tree, &near, most_pivots)?;
    monitor.pivots += tree.pivots as u64;
    monitor.work.entries += (rows * columns) as u64;

    let (mut used, mut dearest) = (Vec::with_capacity(rows + columns), [0.0_f64; 2]);
    for ([row, column], flow) in tree.pairs() {
        let count = (flow + (1 << (HAIR_BITS - 1))) >> HAIR_BITS;
        let dearest = &mut dearest[usize::from(count > 0)];
        *dearest = dearest.max(costs.row(row)[column].abs());
        used.extend((count > 0).then(|| ([row as u32, column as u32], count.into())));
    }
    let potentials = potentials.into_iter().map(IBig::from).collect();
    (dearest[0] <= DEARER * dearest[1]).then_some(SmallPlan { used, potentials, places })
}

fn costs_of(view: &View) -> Option<Costs> {
    let shape @ [rows, columns] = view.shape();
    let width = columns.next_multiple_of(WIDEST);
    let (mut floats, mut bits) = (vec![f64::INFINITY; rows * width], 0);
    view.read(0..rows, &|| false, &mut |row, costs| {
        floats[row * width..][..columns].copy_from_slice(costs);
        // Magnitudes are ordered as their bits are, with NaN above all.
        bits = costs.iter().fold(bits, |bits, cost| cost.abs().to_bits().max(bits));
    });
    let greatest = f64::from_bits(bits);
    (greatest < binary::WHOLE).then_some(Costs { floats, shape, width, greatest })
}

/// The part of the solve that is in floats.
struct InFloats<'a> {
    costs: &'a Costs,
    /// Per node: its mass, with the hairs.
    masses: Vec<i128>,
    warm: Option<Warm>,
    most_pivots: usize,
}

impl WithSimd for InFloats<'_> {
    /// The basis, and the pairs that are nearly tight.
    type Output = Option<(SmallTree, Vec<[usize; 2]>)>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let InFloats { costs, masses, warm, most_pivots } = self;
        let places: &Vec<f64> = &(0..costs.width as u32).map(f64::from).collect();
        let mut tree =
            SmallTree::new(costs.shape[0], &first_pairs(simd, costs, places, masses, warm));
        let potentials = pivots(simd, costs, places, &mut tree, most_pivots)?;
        Some((tree, nearly_tight(costs, &potentials)))
    }
}

/// Pivots until no reduced cost is surely negative, and returns the potentials.
#[inline(always)]
fn pivots<S: Simd>(
    simd: S,
    costs: &Costs,
    places: &[f64],
    tree: &mut SmallTree,
    most_pivots: usize,
) -> Option<Vec<f64>> {
    let (rows, noise) = (costs.shape[0], NOISE * costs.greatest);
    let mut potentials = vec![0.0; rows + costs.width];
    tree.set_potentials(&mut potentials, |[row, column]| costs.row(row)[column]);
    let (mut next, mut rows_passed) = (0, 0);
    while rows_passed < rows {
        let (prices, mut best) = (&potentials[rows..], (0.0, 0.0, 0));
        for _ in 0..ROWS_PER_PIVOT {
            let value = least_value(simd, costs.row(next), prices);
            let reduced = value + potentials[next];
            best = select_unpredictable(reduced < best.0, (reduced, value, next), best);
            next = if next + 1 == rows { 0 } else { next + 1 };
        }
        rows_passed += ROWS_PER_PIVOT;
        let (reduced, value, row) = best;
        if reduced < -noise {
            (tree.pivots < most_pivots).then_some(())?;
            let column = key_of_value(simd, [costs.row(row), prices], value, places) as usize;
            tree.pivot([row, column], reduced, &mut potentials);
            rows_passed = 0;
        }
    }
    Some(potentials)
}

#[inline(always)]
fn nearly_tight(costs: &Costs, potentials: &[f64]) -> Vec<[usize; 2]> {
    let ([rows, columns], mut near) = (costs.shape, Vec::with_capacity(2 * potentials.len()));
    for row in 0..rows {
        let bar = 4.0 * NOISE * costs.greatest - potentials[row];
        let chunks = costs.row(row)[..columns].chunks(64).zip(potentials[rows..].chunks(64));
        for (start, (costs, prices)) in (0..).step_by(64).zip(chunks) {
            let pairs = costs.iter().zip(prices).enumerate();
            let mut found = pairs
                .fold(0, |bits, (place, (cost, y))| bits | u64::from(cost - y <= bar) << place);
            while found != 0 {
                near.push([row, start + found.trailing_zeros() as usize]);
                found &= found - 1;
            }
        }
    }
    near
}

/// Pivots until none of the `near` pairs has a negative reduced cost. Returns the potentials, and their binary places.
fn exactly(
    costs: &Costs,
    tree: &mut SmallTree,
    near: &[[usize; 2]],
    most_pivots: usize,
) -> Option<(Vec<i128>, usize)> {
    let ([rows, columns], float) =
        (costs.shape, |[row, column]: [usize; 2]| costs.row(row)[column]);
    let basic = tree.pairs().map(|(pair, _)| pair);
    let places = near.iter().copied().chain(basic).map(|pair| places_of(float(pair))).max()?;
    (costs.greatest < binary::power_of_two(MOST_BITS as i32 - places as i32)?).then_some(())?;
    let cost = |pair: [usize; 2]| binary::in_steps(float(pair), places);
    let mut potentials = vec![0; rows + columns];
    tree.set_potentials(&mut potentials, cost);
    let mut passed = 0;
    for &pair @ [row, column] in near.iter().cycle() {
        let reduced = cost(pair) + potentials[row] - potentials[rows + column];
        passed = if reduced < 0 { 0 } else { passed + 1 };
        if reduced < 0 {
            (tree.pivots < most_pivots).then_some(())?;
            tree.pivot(pair, reduced, &mut potentials);
        } else if passed == near.len() {
            break;
        }
    }
    Some((potentials, places))
}
