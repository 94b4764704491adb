//! What a pivot does to the spanning tree.
//!
//! Call a basic arc *loose* while it is not in the tree: the entering arc, and the closing arcs of the
//! components at its ends. There is always one tether for each loose arc. Three steps put them in place:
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
use super::tree::Shape;
use crate::cluster::NONE;
use crate::model::Real;

struct Loose {
    arc: usize,
    /// Of the trees at its two ends.
    tops: [u32; 2],
}

/// Takes `leaving` out of the basis and puts `entering` in. Fails if the result is no pseudoforest.
pub fn exchange<F: Real>(
    shape: &mut Shape<F>,
    potentials: &mut Potentials<F>,
    entering: usize,
    leaving: usize,
    steps: &mut u64,
) -> bool {
    // The tops of the tethered trees that take part, each of which has yet to be joined or closed.
    let mut unclosed = tops_of(shape, potentials, entering).to_vec();
    unclosed.dedup();
    unclosed.retain(|&top| top != NONE);
    let closing_arcs = unclosed.iter().map(|&top| shape.closing[top as usize]);
    let mut arcs: Vec<usize> = closing_arcs.chain([entering]).collect();

    if arcs.contains(&leaving) {
        arcs.retain(|&arc| arc != leaving);
    } else {
        unclosed.push(tether_what_hangs_from(shape, potentials, leaving));
        potentials.update_tops(shape, steps);
    }
    let mut loose: Vec<Loose> =
        arcs.into_iter().map(|arc| Loose { arc, tops: tops_of(shape, potentials, arc) }).collect();
    join(shape, &mut loose, &mut unclosed);
    close(shape, loose, unclosed)
}

fn tops_of<F: Real>(shape: &Shape<F>, potentials: &Potentials<F>, arc: usize) -> [u32; 2] {
    shape.runs_of(arc).map(|run| potentials.top(run))
}

/// Returns the top of the new tree.
fn tether_what_hangs_from<F: Real>(
    shape: &mut Shape<F>,
    potentials: &Potentials<F>,
    leaving: usize,
) -> u32 {
    let top = potentials.lower_end(shape, leaving);
    let tether = shape.problem.real + top as usize;
    // An artificial arc that leaves the basis stays in the tree, as the tether.
    if leaving != tether {
        shape.partition.swap(tether, leaving);
    }
    shape.tethered[top as usize] = true;
    shape.mark(leaving);
    top
}

fn join<F: Real>(shape: &mut Shape<F>, loose: &mut Vec<Loose>, unclosed: &mut Vec<u32>) {
    while let Some(place) = loose.iter().position(|Loose { tops, .. }| tops[0] != tops[1]) {
        let Loose { arc, tops: [one, other] } = loose.swap_remove(place);
        // The ground's tree goes by the greatest number, and so is always the one that is kept.
        let (gone, kept) = (one.min(other), one.max(other));
        shape.partition.swap(arc, shape.problem.real + gone as usize);
        shape.tethered[gone as usize] = false;
        unclosed.retain(|&top| top != gone);
        for top in loose.iter_mut().flat_map(|loose| &mut loose.tops).filter(|top| **top == gone) {
            *top = kept;
        }
    }
}

/// Returns whether there is exactly one arc for each tree.
fn close<F: Real>(shape: &mut Shape<F>, loose: Vec<Loose>, mut unclosed: Vec<u32>) -> bool {
    for Loose { arc, tops: [top, _] } in loose {
        let Some(place) = unclosed.iter().position(|&other| other == top) else { return false };
        unclosed.swap_remove(place);
        shape.closing[top as usize] = arc;
        shape.mark(arc);
    }
    unclosed.is_empty()
}
