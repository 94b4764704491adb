//! Finds arcs that go opposite ways between the same two nodes, as most do in images and roads. With no costs, such a
//! pair needs only two darts, not four.

use crate::cluster::NONE;

/// An arc looks for its opposite among this many arcs of its head.
const MOST_TRIES: usize = 16;

/// The search is given up if under a quarter of the arcs in a sample of about this many have an opposite.
const SAMPLE: usize = 256;

/// Per arc: its opposite, or `NONE`. The list may be empty if there are few. Only arcs that are `usable` are paired.
pub fn opposites(
    nodes: usize,
    ends: &[[u32; 2]],
    is_usable: impl Fn(usize) -> bool + Copy,
) -> Vec<u32> {
    at_steady_offsets(ends, is_usable).unwrap_or_else(|| by_lists(nodes, ends, is_usable))
}

/// Programs list opposite arcs side by side, or in blocks of the same order. `None` if these are not so.
fn at_steady_offsets(ends: &[[u32; 2]], is_usable: impl Fn(usize) -> bool) -> Option<Vec<u32>> {
    let (mut opposites, mut offset, mut unread) = (vec![NONE; ends.len()], 1, 2 * ends.len());
    for (arc, &[from, to]) in ends.iter().enumerate() {
        if opposites[arc] != NONE || !is_usable(arc) {
            continue;
        }
        if ends.get(arc + offset) != Some(&[to, from]) {
            offset = ends[arc..].iter().take(unread).position(|&other| other == [to, from])?;
            unread -= offset;
        }
        if opposites[arc + offset] == NONE && is_usable(arc + offset) {
            (opposites[arc], opposites[arc + offset]) = ((arc + offset) as u32, arc as u32);
        }
    }
    Some(opposites).filter(|all| all.iter().any(|&other| other != NONE))
}

fn by_lists(nodes: usize, ends: &[[u32; 2]], is_usable: impl Fn(usize) -> bool) -> Vec<u32> {
    // The arcs that rise, from a node to one of a greater number, in a linked list for each tail.
    let (mut first, mut next) = (vec![NONE; nodes], vec![NONE; ends.len()]);
    for (arc, &[from, _]) in
        ends.iter().enumerate().filter(|&(arc, [from, to])| from < to && is_usable(arc))
    {
        next[arc] = std::mem::replace(&mut first[from as usize], arc as u32);
    }
    let falls = |&arc: &usize| ends[arc][0] > ends[arc][1] && is_usable(arc);
    let rising_back = |arc: usize| {
        let ([from, to], onward) = (ends[arc], |&arc: &u32| next.get(arc as usize).copied());
        let list = std::iter::successors(Some(first[to as usize]), onward).take(MOST_TRIES);
        list.map(|other| other as usize)
            .filter(move |&other| ends.get(other).is_some_and(|ends| ends[1] == from))
    };

    let sample = (0..ends.len()).step_by((ends.len() / SAMPLE) | 1);
    let found =
        sample.clone().filter(falls).filter(|&arc| rising_back(arc).next().is_some()).count();
    if 4 * 2 * found < sample.len() {
        return Vec::new();
    }
    let mut opposites = vec![NONE; ends.len()];
    for arc in (0..ends.len()).filter(falls) {
        if let Some(other) = rising_back(arc).find(|&other| opposites[other] == NONE) {
            (opposites[arc], opposites[other]) = (other as u32, arc as u32);
        }
    }
    opposites
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_usable_arc_is_paired_at_most_once_and_none_where_pairs_are_rare() {
        let ends = [[1, 0], [0, 1], [1, 0], [0, 2], [1, 2], [2, 1], [2, 0]];
        assert_eq!(opposites(3, &ends, |arc| arc != 3), [1, 0, NONE, NONE, 5, 4, NONE]);
        let path: Vec<_> = (0..99).map(|node| [node, node + 1]).chain([[1, 0]]).collect();
        assert!(opposites(100, &path, |_| true).is_empty());
    }
}
