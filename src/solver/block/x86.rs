//! Pricing with AVX2 and AVX-512 gathers, chosen at run time.
//!
//! Each kernel clamps its indices to the last potential before it gathers, so it is sound whatever
//! the groups hold. Valid indices are not changed by that.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::kernel::{Group, LANES, Lanes, fetch_ahead, portable};
use crate::solver::control::Vectors;

macro_rules! dispatch {
    ($name:ident, $int:ty, $avx512:ident, $avx2:ident) => {
        pub fn $name(
            vectors: Vectors,
            groups: &[Group<$int>],
            first: u32,
            potentials: &[$int],
            lanes: &mut Lanes<$int>,
        ) {
            // Gathers take signed 32-bit indices.
            let last = potentials.len().checked_sub(1).and_then(|last| i32::try_from(last).ok());
            match last {
                Some(last) if vectors >= Vectors::Widest && is_x86_feature_detected!("avx512f") => {
                    // SAFETY: the processor has the feature, and `last` indexes `potentials`.
                    unsafe { $avx512(groups, first, potentials, last, lanes) }
                }
                Some(last) if vectors >= Vectors::Avx2 && is_x86_feature_detected!("avx2") => {
                    // SAFETY: as above.
                    unsafe { $avx2(groups, first, potentials, last, lanes) }
                }
                _ => portable(groups, first, |node| potentials[node as usize], lanes),
            }
        }
    };
}
dispatch!(price_32, i32, avx512_32, avx2_32);
dispatch!(price_64, i64, avx512_64, avx2_64);

#[target_feature(enable = "avx512f")]
unsafe fn avx512_32(
    groups: &[Group<i32>],
    first: u32,
    potentials: &[i32],
    last: i32,
    lanes: &mut Lanes<i32>,
) {
    // SAFETY: each transmute is between plain integers of one size, and no index is beyond `last`.
    unsafe {
        let gather = |nodes: [u32; LANES]| {
            let nodes = _mm512_min_epu32(
                transmute::<[u32; LANES], __m512i>(nodes),
                _mm512_set1_epi32(last),
            );
            _mm512_i32gather_epi32::<4>(nodes, potentials.as_ptr())
        };
        let mut least = transmute::<[i32; LANES], __m512i>(lanes.reduced_cost);
        let mut at = transmute::<[u32; LANES], __m512i>(lanes.group);
        for (index, group) in (first..).zip(groups) {
            fetch_ahead(group);
            let rise = _mm512_sub_epi32(gather(group.tail), gather(group.head));
            let reduced_cost =
                _mm512_add_epi32(transmute::<[i32; LANES], __m512i>(group.cost), rise);
            at = _mm512_mask_set1_epi32(
                at,
                _mm512_cmplt_epi32_mask(reduced_cost, least),
                index as i32,
            );
            least = _mm512_min_epi32(least, reduced_cost);
        }
        lanes.reduced_cost = transmute::<__m512i, [i32; LANES]>(least);
        lanes.group = transmute::<__m512i, [u32; LANES]>(at);
    }
}

#[target_feature(enable = "avx512f")]
unsafe fn avx512_64(
    groups: &[Group<i64>],
    first: u32,
    potentials: &[i64],
    last: i32,
    lanes: &mut Lanes<i64>,
) {
    // SAFETY: each transmute is between plain integers of one size, and no index is beyond `last`.
    unsafe {
        let gather = |nodes: [u32; LANES]| {
            transmute::<[u32; LANES], [__m256i; 2]>(nodes).map(|nodes| {
                let nodes = _mm256_min_epu32(nodes, _mm256_set1_epi32(last));
                _mm512_i32gather_epi64::<8>(nodes, potentials.as_ptr())
            })
        };
        let mut least = transmute::<[i64; LANES], [__m512i; 2]>(lanes.reduced_cost);
        let mut at = transmute::<[u32; LANES], __m512i>(lanes.group);
        for (index, group) in (first..).zip(groups) {
            fetch_ahead(group);
            let (tail, head) = (gather(group.tail), gather(group.head));
            let cost = transmute::<[i64; LANES], [__m512i; 2]>(group.cost);
            let mut better = 0;
            for part in 0..2 {
                let reduced_cost =
                    _mm512_add_epi64(cost[part], _mm512_sub_epi64(tail[part], head[part]));
                better |=
                    u16::from(_mm512_cmplt_epi64_mask(reduced_cost, least[part])) << (8 * part);
                least[part] = _mm512_min_epi64(least[part], reduced_cost);
            }
            at = _mm512_mask_set1_epi32(at, better, index as i32);
        }
        lanes.reduced_cost = transmute::<[__m512i; 2], [i64; LANES]>(least);
        lanes.group = transmute::<__m512i, [u32; LANES]>(at);
    }
}

#[target_feature(enable = "avx2")]
unsafe fn avx2_32(
    groups: &[Group<i32>],
    first: u32,
    potentials: &[i32],
    last: i32,
    lanes: &mut Lanes<i32>,
) {
    // SAFETY: each transmute is between plain integers of one size, and no index is beyond `last`.
    unsafe {
        let gather = |nodes: [u32; LANES]| {
            transmute::<[u32; LANES], [__m256i; 2]>(nodes).map(|nodes| {
                let nodes = _mm256_min_epu32(nodes, _mm256_set1_epi32(last));
                _mm256_i32gather_epi32::<4>(potentials.as_ptr(), nodes)
            })
        };
        let mut least = transmute::<[i32; LANES], [__m256i; 2]>(lanes.reduced_cost);
        let mut at = transmute::<[u32; LANES], [__m256i; 2]>(lanes.group);
        for (index, group) in (first..).zip(groups) {
            fetch_ahead(group);
            let (tail, head) = (gather(group.tail), gather(group.head));
            let cost = transmute::<[i32; LANES], [__m256i; 2]>(group.cost);
            for part in 0..2 {
                let reduced_cost =
                    _mm256_add_epi32(cost[part], _mm256_sub_epi32(tail[part], head[part]));
                let better = _mm256_cmpgt_epi32(least[part], reduced_cost);
                at[part] = _mm256_blendv_epi8(at[part], _mm256_set1_epi32(index as i32), better);
                least[part] = _mm256_min_epi32(least[part], reduced_cost);
            }
        }
        lanes.reduced_cost = transmute::<[__m256i; 2], [i32; LANES]>(least);
        lanes.group = transmute::<[__m256i; 2], [u32; LANES]>(at);
    }
}

#[target_feature(enable = "avx2")]
unsafe fn avx2_64(
    groups: &[Group<i64>],
    first: u32,
    potentials: &[i64],
    last: i32,
    lanes: &mut Lanes<i64>,
) {
    // SAFETY: each transmute is between plain integers of one size, and no index is beyond `last`.
    unsafe {
        let gather = |nodes: [u32; LANES]| {
            transmute::<[u32; LANES], [__m128i; 4]>(nodes).map(|nodes| {
                let nodes = _mm_min_epu32(nodes, _mm_set1_epi32(last));
                _mm256_i32gather_epi64::<8>(potentials.as_ptr(), nodes)
            })
        };
        let mut least = transmute::<[i64; LANES], [__m256i; 4]>(lanes.reduced_cost);
        let mut at = transmute::<[u64; LANES], [__m256i; 4]>(lanes.group.map(u64::from));
        for (index, group) in (first..).zip(groups) {
            fetch_ahead(group);
            let (tail, head) = (gather(group.tail), gather(group.head));
            let cost = transmute::<[i64; LANES], [__m256i; 4]>(group.cost);
            for part in 0..4 {
                let reduced_cost =
                    _mm256_add_epi64(cost[part], _mm256_sub_epi64(tail[part], head[part]));
                let better = _mm256_cmpgt_epi64(least[part], reduced_cost);
                at[part] = _mm256_blendv_epi8(at[part], _mm256_set1_epi64x(index.into()), better);
                least[part] = _mm256_blendv_epi8(least[part], reduced_cost, better);
            }
        }
        lanes.reduced_cost = transmute::<[__m256i; 4], [i64; LANES]>(least);
        lanes.group = transmute::<[__m256i; 4], [u64; LANES]>(at).map(|index| index as u32);
    }
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::super::numbers::Price;
    use super::*;

    fn agrees_with_portable<C: Price + Copy>(value: impl Fn(&mut fastrand::Rng) -> C) {
        let rng = &mut fastrand::Rng::with_seed(1);
        for nodes in 1..200 {
            let potentials: Vec<C> = (0..nodes).map(|_| value(rng)).collect();
            let groups: Vec<Group<C>> = (0..nodes % 9)
                .map(|_| Group {
                    tail: from_fn(|_| rng.u32(..nodes)),
                    head: from_fn(|_| rng.u32(..nodes)),
                    cost: from_fn(|_| value(rng)),
                })
                .collect();
            let start =
                Lanes { reduced_cost: from_fn(|_| value(rng)), group: from_fn(|_| rng.u32(..)) };
            let mut expected = start.clone();
            portable(&groups, nodes, |node| potentials[node as usize], &mut expected);
            for vectors in [Vectors::Avx2, Vectors::Widest] {
                let mut found = start.clone();
                C::PRICE(vectors, &groups, nodes, &potentials, &mut found);
                assert_eq!(found, expected, "{vectors:?}, {nodes} nodes");
            }
        }
    }

    #[test]
    fn kernels_agree_on_ties_and_across_the_whole_range() {
        agrees_with_portable(|rng| rng.i32(-2..=2));
        agrees_with_portable(|rng| rng.i32(..));
        agrees_with_portable(|rng| rng.i64(-2..=2));
        agrees_with_portable(|rng| rng.i64(..));
    }
}
