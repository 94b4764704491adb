//! What follows from a basis, for pictures of it.

use crate::audit::scored::Scored;
use crate::audit::snapshot::Basis;
use crate::audit::{basis, gains};
use crate::{Exact, Network, Violation};

/// The potentials of a basis, and the cycle that an arc closes in it.
pub struct View {
    /// Per node.
    pub potentials: Vec<Exact>,
    /// Per arc: its change for each unit of flow that enters. All are 0 if no arc does.
    pub rates: Vec<Exact>,
}

impl View {
    /// A network with a free node has a pseudoforest for its basis. In any other, the flow plays no part.
    pub fn of(network: &Network, basis: Basis, entering: Option<usize>) -> Result<View, Violation> {
        let checked: Box<dyn Scored> = match network.free.is_empty() {
            true => Box::new(basis::spanning(network, basis, Exact::ZERO)?),
            false => Box::new(gains::basis(network, basis)?),
        };
        let still = || vec![Exact::ZERO; network.arcs.len()];
        let (_, _, potentials, _) = checked.parts();
        Ok(View {
            potentials: potentials.clone(),
            rates: entering.map_or_else(still, |arc| checked.rates(arc)),
        })
    }
}
