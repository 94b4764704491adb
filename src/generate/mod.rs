//! Seeded instances: the standard benchmark families, and small awkward ones for testing solvers.
//!
//! ```
//! use clusterflow::generate::{Family, Recipe};
//!
//! let network = Recipe::new(Family::Infeasible).nodes(6).seed(7).build()?;
//! assert_eq!(network.solve()?.outcome.status(), "infeasible");
//! # Ok::<(), clusterflow::Error>(())
//! ```

mod awkward;
mod benchmark;
mod choices;

use std::fmt;
use std::str::FromStr;

use crate::model::{Error, Network, memory};
use choices::Choices;

/// The most nodes, and the most arcs, that a recipe may ask for.
pub const MAX_SIZE: usize = 1 << 25;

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
    fn unportable_trait(self) -> Option<&'static str> {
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

/// What to generate. Equal recipes give equal networks.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub struct Recipe {
    family: Family,
    nodes: Option<usize>,
    arcs: Option<usize>,
    seed: u64,
    tape: Option<Vec<u8>>,
    portable: bool,
}

impl Recipe {
    /// An instance of `family` with seed 1, of 12 nodes if it is awkward and 1024 otherwise.
    pub fn new(family: Family) -> Recipe {
        Recipe { family, nodes: None, arcs: None, seed: 1, tape: None, portable: false }
    }

    /// The number of nodes. A grid has as many as fill its rows, and a source and a sink.
    pub fn nodes(self, nodes: usize) -> Recipe {
        Recipe { nodes: Some(nodes), ..self }
    }

    /// About this many arcs, in place of the family's own number. Not for grids.
    pub fn arcs(self, arcs: usize) -> Recipe {
        Recipe { arcs: Some(arcs), ..self }
    }

    /// The seed. For NETGEN and grids it is from 1 to 2^31 − 2.
    pub fn seed(self, seed: u64) -> Recipe {
        Recipe { seed, ..self }
    }

    /// Takes the choices of an awkward family from these bytes, and zeros after them, in place of
    /// the seed. Fewer or smaller bytes give a simpler network, which suits fuzzers and shrinkers.
    pub fn choices(self, bytes: impl Into<Vec<u8>>) -> Recipe {
        Recipe { tape: Some(bytes.into()), ..self }
    }

    /// Keeps to what every DIMACS solver reads: integers of 32 bits, finite capacities, no negative lower
    /// bound, no self-loop, and supplies that sum to zero. A family that is about anything else refuses.
    pub fn portable(self, portable: bool) -> Recipe {
        Recipe { portable, ..self }
    }

    /// Makes the network.
    ///
    /// # Errors
    /// If a size or the seed is out of the family's range, the family cannot be portable, or there is not
    /// enough memory.
    pub fn build(&self) -> Result<Network, Error> {
        let nodes = self.nodes.unwrap_or(if self.family.is_awkward() { 12 } else { 1024 });
        within("nodes", nodes, 1)?;
        if let Some(needs) = self.family.unportable_trait().filter(|_| self.portable) {
            let family = self.family;
            return Err(Error::Invalid(format!(
                "the family {family} needs {needs}, so it cannot be portable"
            )));
        }
        let network = if self.family.is_awkward() {
            let choices = self.tape.as_deref().map_or(Choices::Seeded(self.seed), Choices::Tape);
            awkward::build(self.family, nodes, self.arcs, self.portable, choices)?
        } else {
            benchmark::build(self.family, nodes, self.arcs, self.seed)?
        };
        let numbers = [&network.supply, &network.capacity, &network.cost];
        if self.portable
            && numbers.iter().any(|column| column.greatest_magnitude() > i64::from(i32::MAX))
        {
            return Err(Error::Invalid("at this size the numbers do not fit 32 bits".to_owned()));
        }
        Ok(network)
    }
}

/// Checks that there is memory for a generator that takes this much for each node and arc.
fn ensure_room(nodes: usize, arcs: usize, bytes_each: u64) -> Result<(), Error> {
    memory::ensure((nodes + arcs) as u64 * bytes_each, || {
        format!("making {nodes} nodes and {arcs} arcs")
    })
}

fn within(what: &str, count: usize, least: usize) -> Result<usize, Error> {
    if (least..=MAX_SIZE).contains(&count) {
        return Ok(count);
    }
    Err(Error::Invalid(format!("this family needs from {least} to {MAX_SIZE} {what}, not {count}")))
}
