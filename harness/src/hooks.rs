//! The library's switches for tests, as methods of its options.

use clusterflow::internals::Asking;
use clusterflow::{Detail, Options, Outcome};

/// Each method sets the [hook](clusterflow::internals::Hooks) of its name, and is described there.
#[allow(missing_docs, clippy::wrong_self_convention)]
pub trait Hooked: Into<Options> {
    fn always_bland(self) -> Options {
        self.into().with_hooks(|hooks| hooks.always_bland = true)
    }

    fn as_if_gains(self) -> Options {
        self.into().with_hooks(|hooks| hooks.as_if_gains = true)
    }

    fn twin_in_floats(self) -> Options {
        self.into().with_hooks(|hooks| hooks.twin_in_floats = true)
    }

    fn as_if_large(self) -> Options {
        self.into().with_hooks(|hooks| hooks.as_if_large = true)
    }

    fn asking(self, asking: Asking) -> Options {
        self.into().with_hooks(|hooks| hooks.asking = asking)
    }

    fn partitions(self, partitions: bool) -> Options {
        self.into().with_hooks(|hooks| hooks.partitions = Some(partitions))
    }

    fn least_bits(self, bits: u32) -> Options {
        self.into().with_hooks(|hooks| hooks.least_bits = bits)
    }

    fn most_changes(self, changes: u64) -> Options {
        self.into().with_hooks(|hooks| hooks.most_changes = Some(changes))
    }

    fn spoil(self, spoil: fn(&mut Outcome, &mut Detail), times: u64) -> Options {
        self.into().with_hooks(|hooks| hooks.spoil = Some((spoil, times)))
    }
}

impl Hooked for Options {}
