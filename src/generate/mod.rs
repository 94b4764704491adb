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
mod family;
mod size;

use crate::model::{Error, Network};
use choices::Choices;
use size::within;

pub use family::Family;
pub use size::MAX_SIZE;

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
            bail!("the family {family} needs {needs}, so it cannot be portable");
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
            bail!("at this size the numbers do not fit 32 bits");
        }
        Ok(network)
    }
}
