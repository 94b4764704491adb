//! The tree path between two basic clusters, and how it completes the cycle of a dart between them.
//!
//! ```text
//!      tails' cluster                 heads' cluster
//!    --o===o======o------ path <------o======o====o--        = a spine
//!          |                                 |
//!         tail ---------- the dart -------> head
//! ```

use arrayvec::ArrayVec;

use super::groups::Member;
use super::residuals::LocalResiduals;
use super::view::View;
use crate::geometry::{Query, Terms};
use crate::model::Int;

/// The path from the heads' cluster back to the tails'.
#[derive(Clone)]
pub struct Between<N> {
    pub heads: u32,
    pub tails: u32,
    /// The number of its boundary edge in the heads' cluster.
    pub leaves_by: usize,
    /// The same in the tails' cluster.
    pub enters_by: usize,
    pub length: N,
    /// Without the two clusters themselves.
    pub residual: N,
}

/// A way out of a cluster.
pub struct Hop<N> {
    neighbour: u32,
    enters_by: usize,
    length: N,
    /// Of the boundary edge alone.
    residual: N,
    /// With the way to it across the cluster.
    residual_across: N,
}

/// Per boundary edge.
pub type Hops<N> = ArrayVec<Hop<N>, 3>;

pub fn hops<N: Int>(view: &View<N>, id: u32, unlimited: &N) -> Hops<N> {
    let View { partition, basic, pairs, paths } = view;
    let hops = basic.links[id as usize].iter().enumerate().map(|(leaves_by, link)| {
        let mut back = basic.links[link.neighbour as usize].iter();
        let dart = partition.expansion.dart_of(link.edge);
        let residual = dart.map_or(unlimited, |dart| paths.stored_residual(dart)).clone();
        let spine = paths.spine_residual(id, leaves_by == 1);
        Hop {
            neighbour: link.neighbour,
            enters_by: back.position(|back| back.neighbour == id).expect("links go both ways"),
            length: pairs.unscaled(&link.distance),
            residual_across: spine.into_iter().fold(residual.clone(), N::min),
            residual,
        }
    });
    hops.collect()
}

impl<N: Int> Between<N> {
    /// The empty path of a cluster with itself.
    pub fn within(id: u32, residual: N) -> Between<N> {
        Between { heads: id, tails: id, leaves_by: 0, enters_by: 0, length: N::ZERO, residual }
    }

    /// Lists the paths that are longer by one cluster, given the hops of the tails' cluster.
    #[inline]
    pub fn extend(&self, hops: &Hops<N>, longer: &mut Vec<Between<N>>) {
        let is_empty = self.heads == self.tails;
        for (edge, hop) in hops.iter().enumerate() {
            if is_empty || edge != self.enters_by {
                let residual = if is_empty { &hop.residual } else { &hop.residual_across };
                longer.push(Between {
                    heads: self.heads,
                    tails: hop.neighbour,
                    leaves_by: if is_empty { edge } else { self.leaves_by },
                    enters_by: hop.enters_by,
                    length: self.length.plus(&hop.length),
                    residual: residual.min(&self.residual).clone(),
                });
            }
        }
    }

    /// A member's two shifting terms are its ways on the spines of the tails' and the heads' cluster.
    /// Within one cluster, they are its way against the spine and along it, of which it has at most one.
    pub fn terms(
        &self,
        View { partition, .. }: &View<N>,
        residuals: &LocalResiduals<N>,
        member: &Member<N>,
        steps: &mut u64,
    ) -> Terms<N> {
        let [tail, head] = [member.tail_run, member.head_run].map(|run| residuals.attached(run));
        let mut on_spine = |from, to| residuals.between(partition, from, to, steps);
        let shifting = if self.heads != self.tails {
            let end =
                |id, edge: usize| partition.run_of(partition.cluster(id).boundary[edge].inner);
            let (entry, exit) = (end(self.tails, self.enters_by), end(self.heads, self.leaves_by));
            [on_spine(entry, tail), on_spine(head, exit)]
        } else if partition.run(head).depth < partition.run(tail).depth {
            [on_spine(head, tail), None]
        } else {
            [None, on_spine(head, tail)]
        };
        Terms { cost: member.length.clone(), fixed: member.fixed.clone(), shifting }
    }

    /// A spine runs from the second boundary edge to the first, and what was pushed along it has gone
    /// to the residual capacities against it.
    pub fn query(&self, View { paths, .. }: &View<N>) -> Query<N> {
        let shifts = [
            paths.shift(self.tails).negated_if(self.enters_by != 0),
            paths.shift(self.heads).negated_if(self.leaves_by == 0),
        ];
        Query { added_cost: self.length.clone(), limit: self.residual.clone(), shifts }
    }
}
