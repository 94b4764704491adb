//! The data structures and the switches, for this workspace's own harness. Nothing here is a stable interface.

use crate::model::{Detail, Outcome};
use crate::solver::Options;

pub use crate::cluster::{
    Asking, Case, ClusteredTree, Dart, Graph, Half, Role, Rooted, Sizes, Tree, dense_order,
    key_bits, single_level_order, two_thirds_power,
};
pub use crate::geometry::{Envelope, Hull, Query, ShiftingEnvelope, Terms};
pub use crate::model::{Int, Real};
pub use crate::solver::{PlainTree, bytes_needed};

/// Each sets one of the hooks, and is described there.
#[doc(hidden)]
impl Options {
    pub fn always_bland(mut self) -> Options {
        self.hooks.always_bland = true;
        self
    }

    pub fn as_if_gains(mut self) -> Options {
        self.hooks.as_if_gains = true;
        self
    }

    pub fn twin_in_floats(mut self) -> Options {
        self.hooks.twin_in_floats = true;
        self
    }

    pub fn always_scales(mut self) -> Options {
        self.hooks.always_scales = true;
        self
    }

    pub fn asking(mut self, asking: Asking) -> Options {
        self.hooks.asking = asking;
        self
    }

    pub fn partitions(mut self, partitions: bool) -> Options {
        self.hooks.partitions = Some(partitions);
        self
    }

    pub fn least_bits(mut self, bits: u32) -> Options {
        self.hooks.least_bits = bits;
        self
    }

    pub fn spoil(mut self, spoil: fn(&mut Outcome, &mut Detail), times: u64) -> Options {
        self.hooks.spoil = Some((spoil, times));
        self
    }
}
