//! The kinds of instance.

use std::fmt;
use std::str::FromStr;

use crate::model::Error;

macro_rules! families {
    ($($(#[doc = $doc:literal])+ $Family:ident $name:literal,)*) => {
        /// A kind of instance.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Family {
            $($(#[doc = $doc])+ $Family,)*
        }

        impl Family {
            /// Every family.
            pub const ALL: &[Family] = &[$(Family::$Family),*];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Family::$Family => $name,)*
                }
            }

            /// One sentence on the family.
            pub fn description(self) -> &'static str {
                match self {
                    $(Family::$Family => concat!($($doc),+).trim_ascii(),)*
                }
            }
        }
    };
}

families! {
    /// NETGEN-8: √n sources and sinks, 8n arcs, supply 1000·√n.
    Netgen "netgen",
    /// NETGEN-8 with supply 10·√n.
    NetgenLow "netgen-lo",
    /// NETGEN with n·√n arcs.
    NetgenDense "netgen-sr",
    /// A square GRIDGRAPH grid, with a source and a sink besides.
    Grid "grid",
    /// A grid of 16 rows.
    GridLong "grid-long",
    /// A grid of 16 columns.
    GridWide "grid-wide",
    /// NETGEN-8 with gains from 0.8 to 1.2, and dear loops that make up for them.
    NetgenGains "netgen-gains",
    /// Any arcs, with small numbers of either sign.
    Random "random",
    /// Costs and bounds of at most 1, so that most choices are ties.
    Ties "ties",
    /// A feasible flow with every arc at a bound, so that most pivots move nothing.
    Degenerate "degenerate",
    /// Arcs between near neighbours on a line, so that trees are deep.
    Path "path",
    /// Most arcs at one node.
    Star "star",
    /// An arc for about every pair of nodes.
    Dense "dense",
    /// Three parts with no arc between them.
    Disconnected "disconnected",
    /// A cut that is too narrow, sometimes beside an unlimited negative cycle.
    Infeasible "infeasible",
    /// A feasible problem with an unlimited negative cycle.
    Unbounded "unbounded",
    /// Decimals and fractions.
    Fractions "fractions",
    /// Numbers near the limits of 32, 64 and 128 bits.
    Wide "wide",
    /// Arcs with a few gains, so that many cycles have gain 1.
    Gains "gains",
    /// Long paths of gains of any size, in several parts.
    GainChains "gain-chains",
}

impl Family {
    /// Whether it is one of the small families that are made to find faults, not to be timed.
    pub fn is_awkward(self) -> bool {
        use Family::*;
        !matches!(self, Netgen | NetgenGains | NetgenLow | NetgenDense | Grid | GridLong | GridWide)
    }

    /// What it cannot do without, and other solvers do not read.
    pub(crate) fn unportable_trait(self) -> Option<&'static str> {
        match self {
            Family::NetgenGains | Family::Gains | Family::GainChains => Some("gains"),
            Family::Unbounded => Some("unlimited arcs"),
            Family::Fractions => Some("fractions"),
            _ => None,
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(name: &str) -> Result<Family, Error> {
        let found = Family::ALL.iter().copied().find(|family| family.name() == name);
        found.ok_or_else(|| Error::Invalid(format!("no family is called {name:?}")))
    }
}
