//! Loops over a short row, written in vectors, since the compiler does not find those where a minimum is needed at once.
//!
//! Every list fills whole vectors of any width. Where one holds NaN, a minimum may be that, or pass it over.

use pulp::Simd;

/// The widest vector has so many floats.
pub const WIDEST: usize = 8;

#[inline(always)]
fn vectors<S: Simd>(floats: &[f64]) -> &[S::f64s] {
    S::as_simd_f64s(floats).0
}

/// Lowers each of the `least` to its cost, if that is less.
#[inline(always)]
pub fn lower_to<S: Simd>(simd: S, least: &mut [f64], costs: &[f64]) {
    for (least, &costs) in S::as_mut_simd_f64s(least).0.iter_mut().zip(vectors::<S>(costs)) {
        *least = simd.min_f64s(costs, *least);
    }
}

/// The least cost less its price.
#[inline(always)]
pub fn least_value<S: Simd>(simd: S, costs: &[f64], prices: &[f64]) -> f64 {
    let mut minima = simd.splat_f64s(f64::INFINITY);
    for (&costs, &prices) in vectors::<S>(costs).iter().zip(vectors::<S>(prices)) {
        minima = simd.min_f64s(simd.sub_f64s(costs, prices), minima);
    }
    simd.reduce_min_f64s(minima)
}

/// The least of the `keys` at the places where a cost less its price has this value; infinity if there is none.
#[inline(always)]
pub fn key_of_value<S: Simd>(
    simd: S,
    [costs, prices]: [&[f64]; 2],
    value: f64,
    keys: &[f64],
) -> f64 {
    let (value, none) = (simd.splat_f64s(value), simd.splat_f64s(f64::INFINITY));
    let mut minima = none;
    let pairs = vectors::<S>(costs).iter().zip(vectors::<S>(prices));
    for ((&costs, &prices), &keys) in pairs.zip(vectors::<S>(keys)) {
        let is_there = simd.equal_f64s(simd.sub_f64s(costs, prices), value);
        minima = simd.min_f64s(simd.select_f64s(is_there, keys, none), minima);
    }
    simd.reduce_min_f64s(minima)
}

/// The same for the places of `floats` that have it.
#[inline(always)]
pub fn key_of<S: Simd>(simd: S, floats: &[f64], value: f64, keys: &[f64]) -> f64 {
    let (value, none) = (simd.splat_f64s(value), simd.splat_f64s(f64::INFINITY));
    let mut minima = none;
    for (&floats, &keys) in vectors::<S>(floats).iter().zip(vectors::<S>(keys)) {
        minima =
            simd.min_f64s(simd.select_f64s(simd.equal_f64s(floats, value), keys, none), minima);
    }
    simd.reduce_min_f64s(minima)
}

/// Lowers each distance to cost − price + `offset`, and returns the least.
#[inline(always)]
pub fn relax<S: Simd>(
    simd: S,
    [costs, prices]: [&[f64]; 2],
    offset: f64,
    distances: &mut [f64],
) -> f64 {
    let (offset, mut minima) = (simd.splat_f64s(offset), simd.splat_f64s(f64::INFINITY));
    let pairs = vectors::<S>(costs).iter().zip(vectors::<S>(prices));
    for ((&costs, &prices), distances) in pairs.zip(S::as_mut_simd_f64s(distances).0) {
        *distances = simd.min_f64s(simd.add_f64s(simd.sub_f64s(costs, prices), offset), *distances);
        minima = simd.min_f64s(*distances, minima);
    }
    simd.reduce_min_f64s(minima)
}

/// Copies a row, and fills up its last vector with infinity.
#[inline(always)]
pub fn copy<S: Simd>(simd: S, row: &[f64], padded: &mut [f64]) {
    const INFINITE_TAIL: [[f64; WIDEST]; 2] = [[0.0; WIDEST], [f64::INFINITY; WIDEST]];
    let ((whole, rest), places) = (S::as_simd_f64s(row), S::as_mut_simd_f64s(padded).0);
    // A plain copy would become a call, which takes longer than a short row does.
    let zero = simd.splat_f64s(0.0);
    places.iter_mut().zip(whole).for_each(|(place, &floats)| *place = simd.add_f64s(floats, zero));
    if let Some(last) = places.get_mut(whole.len()) {
        let filling = vectors::<S>(&INFINITE_TAIL.as_flattened()[WIDEST - rest.len()..])[0];
        *last = simd.add_f64s(simd.partial_load_f64s(rest), filling);
    }
}
