//! Notices when degenerate pivots come back to a basis, in O(1) time and space per pivot.
//!
//! It keeps a hash of the basis, and compares it with one that is saved after 1, 2, 4, … pivots of
//! the current stall (Brent's method). A rule that depends on the basis alone repeats for ever once
//! it repeats at all, so the saved basis is soon on the cycle and is met again. A false alarm from a
//! collision does no harm: it only brings in the safe rule early.

use crate::model::State;

#[derive(Default)]
pub struct Stall {
    /// Of the changes since the stall began.
    hash: u64,
    saved: u64,
    length: u64,
    cycling: bool,
}

impl Stall {
    /// Whether the current stall has been seen to cycle.
    pub fn is_cycling(&self) -> bool {
        self.cycling
    }

    /// The degenerate pivots since one moved flow.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// Notes a pivot, by the bound that the entering arc came from and the one that the leaving arc
    /// went to.
    pub fn note(&mut self, entering: (usize, State), leaving: (usize, State), degenerate: bool) {
        if !degenerate {
            *self = Stall::default();
            return;
        }
        self.hash ^= scramble(entering) ^ scramble(leaving);
        self.cycling |= self.hash == self.saved;
        self.length += 1;
        if self.length.is_power_of_two() {
            self.saved = self.hash;
        }
    }
}

fn scramble((arc, state): (usize, State)) -> u64 {
    let word = 2 * arc as u64 + u64::from(state == State::Upper) + 1;
    (0..3).fold(word, |word, _| (word ^ word >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pivots in which each arc leaves just after it has entered.
    fn walk(stall: &mut Stall, arcs: impl IntoIterator<Item = usize>) {
        let arcs: Vec<usize> = arcs.into_iter().collect();
        for pair in arcs.windows(2) {
            stall.note((pair[1], State::Lower), (pair[0], State::Lower), true);
        }
    }

    #[test]
    fn every_cycle_is_noticed_within_three_times_its_lead_and_length() {
        for lead in 0..20 {
            for period in 2..20 {
                let mut stall = Stall::default();
                let arcs = (100..100 + lead).chain((0..period).cycle());
                walk(&mut stall, arcs.take(3 * (lead + period)));
                assert!(stall.is_cycling(), "lead {lead}, period {period}");
                stall.note((1, State::Lower), (2, State::Upper), false);
                assert!(!stall.is_cycling());
            }
        }
    }

    #[test]
    fn a_long_stall_without_a_repeat_raises_no_alarm() {
        let mut stall = Stall::default();
        walk(&mut stall, 0..100_000);
        assert!(!stall.is_cycling());
    }

    #[test]
    fn the_same_tree_with_an_arc_at_its_other_bound_is_another_basis() {
        let mut stall = Stall::default();
        stall.note((5, State::Lower), (6, State::Lower), true);
        stall.note((1, State::Lower), (2, State::Lower), true);
        stall.note((2, State::Lower), (1, State::Upper), true);
        stall.note((1, State::Upper), (2, State::Upper), true);
        assert!(!stall.is_cycling());
    }
}
