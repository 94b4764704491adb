//! Checks of one pivot, against the bases before and after it. Every "best" is found by a scan.

use crate::audit::scored::Scored;
use crate::basis::{Checked, State};
use crate::violation::require;
use crate::{Exact, Place, Violation};

const ZERO: Exact = Exact::ZERO;

/// What a solver says that it did.
#[derive(Clone, Debug)]
pub struct Pivot {
    /// The arc that enters T.
    pub entering: usize,
    /// The arc that leaves T; the entering arc itself if that only moves to its other bound.
    pub leaving: usize,
    /// The cost of the cycle per unit of flow.
    pub score: Exact,
    /// The flow sent round the cycle.
    pub amount: Exact,
}

/// Checks a primal pivot: it is the exchange that it claims to be, and the cost does not rise.
///
/// The leaving arc needs no check of its own. Only the last blocking arc from the apex leaves a
/// strongly feasible tree, and `after` has been checked to be one.
pub fn primal(before: &Checked, after: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    improves(before, after, pivot)
}

/// Checks that no pivot would have lowered the cost more. Arcs that nothing limits are left aside.
pub fn greediest(before: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    best_total(before, pivot)
}

pub(crate) fn best_total(before: &impl Scored, pivot: &Pivot) -> Result<(), Violation> {
    let made = &pivot.score * &pivot.amount;
    for rival in 0..before.parts().1.len() {
        let improving = before.score(rival).filter(|score| *score < ZERO);
        let Some(total) = improving.and_then(|score| Some(&score * &before.blocking(rival)?.0))
        else {
            continue;
        };
        require!(
            total >= made,
            BestEntering,
            Place::Arc(rival),
            "it changes the cost by {total}, not {made}"
        );
    }
    Ok(())
}

pub(crate) fn improves<B: Scored>(before: &B, after: &B, pivot: &Pivot) -> Result<(), Violation> {
    exchange(before, after, pivot)?;
    let score = &pivot.score;
    require!(*score < ZERO, Progress, Place::Arc(pivot.entering), "score {score} is no gain");
    Ok(())
}

/// Checks a dual pivot: it is the exchange that it claims to be, and the entering arc is the
/// first by (score, index) of those that carry flow the same way across the leaving arc's cut.
///
/// With dual feasible bases the score is not negative, so the dual objective does not fall.
pub fn dual(before: &Checked, after: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    exchange(before, after, pivot)?;
    let below = before.below(pivot.leaving);
    let sides = |arc: usize| {
        let (from, to) = before.direction(arc);
        (below[from], below[to])
    };
    // The entering arc crosses the cut, or the tree after the exchange would not span.
    let rivals = (0..before.arcs.len()).filter(|&arc| sides(arc) == sides(pivot.entering));
    unbeaten(before, pivot, rivals)
}

/// Checks that a stretch of pivots, made on a contracted copy, changed the cost of the whole basis
/// by the sum of their scores times their amounts.
pub fn cost_change(before: &Checked, after: &Checked, expected: &Exact) -> Result<(), Violation> {
    changes_by(before, after, expected)
}

fn changes_by<B: Scored>(before: &B, after: &B, expected: &Exact) -> Result<(), Violation> {
    let change = after.parts().3 - before.parts().3;
    require!(change == *expected, Progress, Place::Whole, "the cost changed by {change}");
    Ok(())
}

/// Checks that none of `rivals` comes before the entering arc in the order (score, index).
pub fn unbeaten(
    before: &Checked,
    pivot: &Pivot,
    rivals: impl IntoIterator<Item = usize>,
) -> Result<(), Violation> {
    for rival in rivals {
        let Some(score) = before.score(rival) else { continue };
        let beats = (&score, rival) < (&pivot.score, pivot.entering);
        require!(!beats, BestEntering, Place::Arc(rival), "its score {score} wins");
    }
    Ok(())
}

/// Checks that `list` holds the `length` improving arcs that come first in the order (score, index), or all
/// of them if there are fewer.
pub fn best_candidates(basis: &Checked, list: &[usize], length: usize) -> Result<(), Violation> {
    let scored = (0..basis.arcs.len()).filter_map(|arc| Some((basis.score(arc)?, arc)));
    let mut improving: Vec<_> = scored.filter(|(score, _)| *score < ZERO).collect();
    improving.sort();
    improving.truncate(length);
    for (score, arc) in &improving {
        require!(
            list.contains(arc),
            BestEntering,
            Place::Arc(*arc),
            "its score {score} belongs on the list"
        );
    }
    let (found, expected) = (list.len(), improving.len());
    require!(
        found == expected,
        BestEntering,
        Place::Whole,
        "{found} candidates where {expected} belong"
    );
    Ok(())
}

/// Checks that none of `rivals` has a lower score than the entering arc. Ties are free.
pub fn least_score(
    before: &Checked,
    pivot: &Pivot,
    rivals: impl IntoIterator<Item = usize>,
) -> Result<(), Violation> {
    let others = rivals.into_iter().filter(|&arc| before.score(arc).as_ref() != Some(&pivot.score));
    unbeaten(before, pivot, others)
}

/// Checks that the leaving arc is the furthest outside its bounds, the first such by index, and
/// that the amount brings it just inside.
pub fn most_infeasible(before: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    leaves_first(before, pivot, |excess| -excess)
}

/// Checks Bland's rule: the leaving arc is the first by index of those outside their bounds, and
/// the amount brings it just inside.
pub fn first_infeasible(before: &Checked, pivot: &Pivot) -> Result<(), Violation> {
    leaves_first(before, pivot, |_| ZERO)
}

fn leaves_first(
    before: &Checked,
    pivot: &Pivot,
    rank: impl Fn(&Exact) -> Exact,
) -> Result<(), Violation> {
    let excesses = before.arcs.iter().zip(&before.basis.flow).map(|(arc, x)| {
        let over = arc.capacity.as_ref().map_or(ZERO, |capacity| x - capacity);
        over.max(&arc.lower - x)
    });
    let infeasible = excesses.enumerate().filter(|(_, excess)| *excess > ZERO);
    let first = infeasible.min_by_key(|(_, excess)| rank(excess));
    let right = first == Some((pivot.leaving, pivot.amount.clone()));
    require!(right, BestLeaving, Place::Arc(pivot.leaving), "the rule asks for {first:?}");
    Ok(())
}

fn exchange<B: Scored>(before: &B, after: &B, pivot: &Pivot) -> Result<(), Violation> {
    let Pivot { entering, leaving, score, amount } = pivot;
    let (old, new) = (before.parts().0, after.parts().0);
    let place = Place::Arc(*entering);
    let shaped = old.states.len() == new.states.len() && *leaving < old.states.len();
    require!(shaped, Shape, Place::Whole, "the pivot and its bases are of different networks");
    let found = before.score(*entering);
    require!(found.as_ref() == Some(score), Score, place, "it scores {found:?}, not {score}");
    for (arc, (was, is)) in old.states.iter().zip(&new.states).enumerate() {
        let fits = match (arc == *entering, arc == *leaving) {
            (false, false) => was == is,
            (true, false) => *is == State::Tree,
            (false, true) => *was == State::Tree && *is != State::Tree,
            (true, true) => was != is && *is != State::Tree,
        };
        require!(fits, Exchange, Place::Arc(arc), "it went from {was:?} to {is:?}");
    }
    let raised = &new.flow[*entering] - &old.flow[*entering];
    let moved = if old.states[*entering] == State::Lower { raised } else { -&raised };
    require!(moved == *amount, Exchange, place, "it moved {moved}, not {amount}");
    changes_by(before, after, &(score * amount))
}
