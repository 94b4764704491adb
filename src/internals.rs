//! The data structures and the switches, for this workspace's own harness. Nothing here is a stable interface.

use crate::solver::Options;

pub use crate::cluster::{
    Asking, Case, ClusteredTree, Dart, Graph, Half, Role, Rooted, Sizes, Tree, dense_order,
    key_bits, single_level_order, two_thirds_power,
};
pub use crate::geometry::{Envelope, Hull, Query, ShiftingEnvelope, Terms};
pub use crate::model::{Int, Real};
pub use crate::solver::{Hooks, PlainTree, bytes_needed};

impl Options {
    #[doc(hidden)]
    pub fn with_hooks(mut self, set: impl FnOnce(&mut Hooks)) -> Options {
        set(&mut self.hooks);
        self
    }
}
