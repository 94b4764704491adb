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
    potentials: &mut Potentials<F>,
    entering: usize,
    leaving: usize,
    steps: &mut u64,
) -> bool {
    // The tops of the tethered trees that take part, each of which has yet to be joined or closed.
    let mut unclosed = tops_of(tree, potentials, entering).to_vec();
    unclosed.dedup();
    unclosed.retain(|&top| top != NONE);
    let closing_arcs = unclosed.iter().map(|&top| tree.closing[top as usize]);
    let mut arcs: Vec<usize> = closing_arcs.chain([entering]).collect();

    if arcs.contains(&leaving) {
        arcs.retain(|&arc| arc != leaving);
    } else {
        unclosed.push(tether_what_hangs_from(tree, potentials, leaving));
        potentials.update_tops(tree, steps);
    }
    let mut loose: Vec<Loose> =
        arcs.into_iter().map(|arc| Loose { arc, tops: tops_of(tree, potentials, arc) }).collect();
    join(tree, &mut loose, &mut unclosed);
    close(tree, loose, unclosed)
}

fn tops_of<F: Real>(tree: &TetheredTree<F>, potentials: &Potentials<F>, arc: usize) -> [u32; 2] {
    tree.runs_of(arc).map(|run| potentials.top(run))
}

/// Returns the top of the new tree.
fn tether_what_hangs_from<F: Real>(
    tree: &mut TetheredTree<F>,
    potentials: &Potentials<F>,
    leaving: usize,
) -> u32 {
    let top = potentials.lower_end(tree, leaving);
    let tether = tree.instance.real + top as usize;
    // An artificial arc that leaves the basis stays in the tree, as the tether.
    if leaving != tether {
        tree.partition.swap(tether, leaving);
    }
    tree.tethered[top as usize] = true;
    tree.mark(leaving);
    top
}

fn join<F: Real>(tree: &mut TetheredTree<F>, loose: &mut Vec<Loose>, unclosed: &mut Vec<u32>) {
    while let Some(place) = loose.iter().position(|Loose { tops, .. }| tops[0] != tops[1]) {
        let Loose { arc, tops: [one, other] } = loose.swap_remove(place);
        // The ground's tree goes by the greatest number, and so is always the one that is kept.
        let (gone, kept) = (one.min(other), one.max(other));
        tree.partition.swap(arc, tree.instance.real + gone as usize);
        tree.tethered[gone as usize] = false;
        unclosed.retain(|&top| top != gone);
        for top in loose.iter_mut().flat_map(|loose| &mut loose.tops).filter(|top| **top == gone) {
            *top = kept;
        }
    }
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
