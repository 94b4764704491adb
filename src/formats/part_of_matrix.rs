//! A partial transport as a network, and its answers without the nodes and arcs that this adds.

use super::arrays::add_pairs;
use super::document::{Document, Origin};
use crate::analysis::{Path, Sensitivity};
use crate::check::Claim;
use crate::model::{ArcId, Column, Error, NodeId, Number, Outcome, Values};
use crate::reduce::part;

impl Document {
    /// A [transportation](Self::transportation) problem in which just this `mass` moves, and no row or column has more than its own. Two more nodes follow the
    /// columns: the start of that mass, and its end. An arc for each row and column, which has its mass as the capacity,
    /// comes before the pairs. In floats those capacities may move as supplies do.
    ///
    /// # Errors
    /// As for that, or if a mass is negative.
    pub fn partial_transportation(
        supplies: impl IntoIterator<Item: Into<Number>>,
        demands: impl IntoIterator<Item: Into<Number>>,
        mass: impl Into<Number>,
        pairs: impl IntoIterator<Item = (usize, usize, impl Into<Number>)>,
    ) -> Result<Document, Error> {
        let supplies = Column::gathered(supplies.into_iter().map(Into::into))?;
        let demands = demands.into_iter().map(Into::into).chain([mass.into()]);
        let (rows, masses) = (supplies.len(), Column::gathered(supplies.iter().chain(demands))?);
        ensure!(masses.iter().all(|mass| mass >= 0), "a mass is negative");
        let mut network = part::network(rows, &masses)?;
        add_pairs(&mut network, [rows, masses.len() - rows - 1], pairs)?;
        Ok(Document { origin: Origin::PartOfMatrix { rows }, ..Document::indexed(network) })
    }

    /// The shape of its matrix, if it is a [partial transportation](Self::partial_transportation) problem.
    pub fn shape_of_part(&self) -> Option<[usize; 2]> {
        let Origin::PartOfMatrix { rows } = self.origin else { return None };
        Some([rows, self.network.node_count().checked_sub(rows + 2)?])
    }

    /// Leaves the start and the end of a partial transportation problem out of a certificate, which is then as a
    /// [`MatrixProblem`](crate::MatrixProblem::partial_transport) gives it. Any other problem's stays as it is.
    pub fn leave_out_ends(&self, outcome: &mut Outcome) {
        let Some([rows, _]) = self.shape_of_part() else { return };
        let nodes = self.network.node_count();
        match outcome {
            Outcome::Optimal(best) if best.potentials.len() == nodes => {
                let mut potentials = best.potentials.to_vec();
                potentials.truncate(nodes - 2);
                part::level(rows, &self.pairs_in_use(&best.flow, rows), &mut potentials);
                best.potentials = potentials.into_iter().collect();
            }
            Outcome::Infeasible(cut) if cut.multipliers.len() == nodes => {
                *cut = part::cut_back(&self.network, rows, cut);
            }
            _ => {}
        }
    }

    /// Likewise for a path. Its arc then counts from the first pair.
    pub fn leave_ends_out_of_path(&self, path: &mut Path) {
        let Some([rows, columns]) = self.shape_of_part() else { return };
        let inner = rows + columns;
        path.nodes.retain(|node| node.index() < inner);
        let pairs = path.arcs.iter().filter_map(|arc| arc.index().checked_sub(inner));
        path.arcs = pairs.map(ArcId::new).collect();
    }

    /// The mass of a row or a column is a limit here, so it has a value as a capacity does, and no price.
    pub(super) fn leave_ends_out_of_sensitivity(&self, values: &mut Sensitivity) {
        let Some([rows, columns]) = self.shape_of_part() else { return };
        let inner = rows + columns;
        for per_arc in [&mut values.cost_min, &mut values.cost_max] {
            per_arc.drain(..inner.min(per_arc.len()));
        }
        let of_masses = values.capacity_value.drain(..inner.min(values.capacity_value.len()));
        values.node_capacity_value = of_masses.map(Some).collect();
        (values.price_up, values.price_down) = (vec![None; inner], vec![None; inner]);
    }

    /// The claim with the start and the end put in, if its certificate has only the rows and the columns.
    pub(super) fn with_ends(&self, claim: &Claim) -> Option<Claim> {
        let [rows, columns] = self.shape_of_part()?;
        let mut claim = claim.clone();
        match &mut claim {
            Claim::Optimal { flow, potentials: Some(given), .. }
                if given.len() == rows + columns =>
            {
                let potentials = given.to_vec();
                let ends = part::ends(rows, &self.pairs_in_use(flow, rows), &potentials);
                *given = potentials.into_iter().chain(ends).collect();
            }
            Claim::Infeasible { multipliers, .. } if multipliers.len() == rows + columns => {
                *multipliers = multipliers.iter().chain([1.into(), 0.into()]).collect();
            }
            _ => return None,
        }
        Some(claim)
    }

    fn pairs_in_use(&self, flow: &Values<ArcId>, rows: usize) -> Vec<[usize; 2]> {
        let used = flow.used().filter_map(|arc| self.network.ends(arc));
        let ends = used.map(|ends| ends.map(NodeId::index));
        ends.filter(|&[from, _]| from < rows).map(|[from, to]| [from, to - rows]).collect()
    }
}
