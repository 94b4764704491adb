//! What section 7 needs of the structures of sections 2 and 3.

use crate::cluster::pairs::Pairs;
use crate::cluster::partition::Partition;
use crate::cluster::paths::Paths;
use crate::cluster::topology::Level;

/// The parts of a clustered tree that this structure reads.
pub struct View<'a, N> {
    pub partition: &'a Partition<N>,
    pub basic: &'a Level<N>,
    pub pairs: &'a Pairs<N>,
    pub paths: &'a Paths<N>,
}
