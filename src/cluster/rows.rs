//! The loops that make a row of the 2-dimensional topology tree from the rows of a level below.
//!
//! They are compiled for several instruction sets, and one is chosen at run time. To have no
//! branches they also work on the entries of free slots, which mean nothing and may wrap round.

use std::hint::select_unpredictable;

use multiversion::multiversion;

use super::topology::Children;
use crate::model::Int;

/// Index into an [`Entry`]: the best dart that leaves the row's cluster.
pub const OUT: usize = 0;
/// Index into an [`Entry`]: the best dart that reaches the row's cluster.
pub const IN: usize = 1;

/// The keys of one pair of clusters, in both directions.
pub type Entry<N> = [N; 2];

/// The lesser key, without a branch, since which one it is follows no pattern.
#[inline(always)]
pub fn lesser<N: Int>(a: N, b: N) -> N {
    select_unpredictable(b.cmp(&a).is_lt(), b, a)
}

/// In each direction, the lesser of one key and of another with something added.
#[inline(always)]
fn least<N: Int>(first: &Entry<N>, second: &Entry<N>, added: &Entry<N>) -> Entry<N> {
    let way = |way: usize| lesser(first[way].clone(), second[way].wrapping_plus(&added[way]));
    [way(OUT), way(IN)]
}

/// Joins the rows of two clusters, whose reference points are `gap` apart.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
pub fn join_rows<N: Int>(
    first: &[Entry<N>],
    second: &[Entry<N>],
    gap: &N,
    joined: &mut [Entry<N>],
) {
    let added = [gap.clone(), gap.negated()];
    for (joined, (first, second)) in joined.iter_mut().zip(first.iter().zip(second)) {
        *joined = least(first, second, &added);
    }
}

/// Joins the entries of a row for each two clusters that have one parent.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
pub fn join_columns<N: Int>(lower: &[Entry<N>], parents: &[Children<N>], row: &mut [Entry<N>]) {
    let Some(last) = lower.len().checked_sub(1) else { return };
    let at = |child: u32| &lower[last.min(child as usize)];
    for (entry, Children { ids, gap }) in row.iter_mut().zip(parents) {
        *entry = least(at(ids[0]), at(ids[1]), &[gap.negated(), gap.clone()]);
    }
}
