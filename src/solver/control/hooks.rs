//! Switches for tests, which reach what ordinary inputs seldom do.

use crate::cluster::Asking;
use crate::model::{Detail, Outcome};

/// No user can set these.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hooks {
    /// Uses Bland's rule throughout, where it is otherwise used only once a cycle has been met.
    pub always_bland: bool,
    /// How a rule that uses hulls asks a pair of clusters for its best arc.
    pub asking: Asking,
    /// Uses the generalized method even if all gains are 1.
    pub as_if_gains: bool,
    /// With gains, a twin pivots in floating point first, as its rule does.
    pub twin_in_floats: bool,
    /// Lets `auto` guess by the methods for large problems, on one of any size.
    pub as_if_large: bool,
    /// Keeps block search's potentials under the partition, or out of it, whether or not that pays.
    pub partitions: Option<bool>,
    /// No solve is in integers of fewer bits.
    pub least_bits: u32,
    /// Changes each candidate just before its proof, as a defect would, until so many have been refused.
    pub spoil: Option<(Spoil, u64)>,
    /// A repair ends after so many changes, as if it were done.
    pub most_changes: Option<u64>,
}

type Spoil = fn(&mut Outcome, &mut Detail);

impl Hooks {
    /// What to do to the next candidate, after so many `refusals`.
    pub fn spoiler(&self, refusals: u64) -> Option<Spoil> {
        self.spoil.filter(|&(_, times)| refusals < times).map(|(spoil, _)| spoil)
    }
}
