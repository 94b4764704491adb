//! What a pivot does to the spanning tree.
//!
//! Call a basic arc *loose* while it is not in the tree: the entering arc, and the closing arcs of
//! the components at its ends. There is always one tether for each loose arc. Three steps put them
//! in place:
//!
//! 1. **Drop** the leaving arc. If it is in the tree, what hung from it gets a tether of its own.
//! 2. **Join**: a loose arc between two tethered trees, or to the ground's, replaces one tether.
//! 3. **Close**: each loose arc that is left lies inside one tethered tree, and is its closing arc.
//!
//! ```text
//!     ground            ground             ground          | leaves
//!       |                 :                  :             = enters
//!       a        1        a        3         a             : a tether
//!      / \      -->      / \      -->       / \            ~ a closing arc
//!     b = c             b = c              b ~ c
//! ```
//!
//! Mostly the new tether would be replaced at once. Then the loose arc takes the leaving arc's place, in
//! one swap.

use super::potentials::Potentials;
use super::tree::TetheredTree;
use crate::cluster::NONE;
use crate::model::Real;

struct Loose {
    arc: usize,
    /// Of the trees at its two ends.
    tops: [u32; 2],
}

/// Takes `leaving` out of the basis and puts `entering` in. Fails if the result is no pseudoforest.
pub fn exchange<F: Real>(
    tree: &mut TetheredTree<F>,
    potentials: &Potentials<F>,
    entering: usize,
    leaving: usize,
    steps: &mut u64,
) -> bool {
    // The tops of the tethered trees that take part, each of which has yet to be joined or closed.
    let mut unclosed = tree.runs_of(entering).map(|run| potentials.top(run)).to_vec();
    unclosed.dedup();
    unclosed.retain(|&top| top != NONE);
    let closing_arcs = unclosed.iter().map(|&top| tree.closing[top as usize]);
    let loose = |arc| Loose { arc, tops: tree.runs_of(arc).map(|run| potentials.top(run)) };
    let mut loose: Vec<Loose> = closing_arcs.chain([entering]).map(loose).collect();

    if let Some(place) = loose.iter().position(|loose| loose.arc == leaving) {
        loose.remove(place);
    } else {
        let top = find_what_hangs_from(tree, potentials, leaving, &mut loose, steps);
        unclosed.extend(hang_anew(tree, top, leaving, &mut loose));
    }
    join(tree, &mut loose, &mut unclosed);
    close(tree, loose, unclosed)
}

/// Returns the top of the tree below the leaving arc, and gives it to the loose ends in that tree.
fn find_what_hangs_from<F: Real>(
    tree: &TetheredTree<F>,
    potentials: &Potentials<F>,
    leaving: usize,
    loose: &mut [Loose],
    steps: &mut u64,
) -> u32 {
    let mut is_below = |run| potentials.is_below(tree, run, leaving, steps);
    let [tail, head] = tree.instance.ends[leaving];
    let new_top = if is_below(tree.runs_of(leaving)[0]) { tail } else { head };
    for Loose { arc, tops } in loose {
        let ends = tops.iter_mut().zip(tree.runs_of(*arc));
        ends.filter(|(_, run)| is_below(*run)).for_each(|(top, _)| *top = new_top);
    }
    new_top
}

/// Hangs that tree from a loose arc that leads out of it, or else from a tether. Returns its top if it
/// still has one.
fn hang_anew<F: Real>(
    tree: &mut TetheredTree<F>,
    top: u32,
    leaving: usize,
    loose: &mut Vec<Loose>,
) -> Option<u32> {
    let leads_out = |Loose { tops, .. }: &Loose| (tops[0] == top) != (tops[1] == top);
    if let Some(place) = loose.iter().position(leads_out) {
        let Loose { arc, tops: [one, other] } = loose.swap_remove(place);
        tree.partition.swap(arc, leaving);
        rename(loose, top, if one == top { other } else { one });
        return None;
    }
    let tether = tree.instance.real + top as usize;
    // An artificial arc that leaves the basis stays in the tree, as the tether.
    if leaving != tether {
        tree.partition.swap(tether, leaving);
    }
    tree.tethered[top as usize] = true;
    Some(top)
}

fn join<F: Real>(tree: &mut TetheredTree<F>, loose: &mut Vec<Loose>, unclosed: &mut Vec<u32>) {
    while let Some(place) = loose.iter().position(|Loose { tops, .. }| tops[0] != tops[1]) {
        let Loose { arc, tops: [one, other] } = loose.swap_remove(place);
        // The ground's tree goes by the greatest number, and so is always the one that is kept.
        let (gone, kept) = (one.min(other), one.max(other));
        tree.partition.swap(arc, tree.instance.real + gone as usize);
        tree.tethered[gone as usize] = false;
        unclosed.retain(|&top| top != gone);
        rename(loose, gone, kept);
    }
}

fn rename(loose: &mut [Loose], gone: u32, kept: u32) {
    let tops = loose.iter_mut().flat_map(|loose| &mut loose.tops);
    tops.filter(|top| **top == gone).for_each(|top| *top = kept);
}

/// Returns whether there is exactly one arc for each tree.
fn close<F: Real>(tree: &mut TetheredTree<F>, loose: Vec<Loose>, mut unclosed: Vec<u32>) -> bool {
    for Loose { arc, tops: [top, _] } in loose {
        let Some(place) = unclosed.iter().position(|&other| other == top) else { return false };
        unclosed.swap_remove(place);
        tree.closing[top as usize] = arc;
        tree.mark(arc);
    }
    unclosed.is_empty()
}
