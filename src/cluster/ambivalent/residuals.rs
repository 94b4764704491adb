//! The least residual capacity on paths inside a basic cluster, in a form that a shift of its spine
//! does not spoil. Measuring a cluster takes O(z log z) time, and a path between two of its runs
//! O(log z).

use super::view::View;
use crate::cluster::partition::Partition;
use crate::model::Int;

/// The least stored residual capacity on a path: off the spine, along it, and against it.
#[derive(Clone)]
pub struct Residuals<N>([Option<N>; 3]);

impl<N: Int> Residuals<N> {
    const EMPTY: Residuals<N> = Residuals([None, None, None]);

    pub fn fixed(residual: N) -> Residuals<N> {
        Residuals([Some(residual), None, None])
    }

    /// Of two paths together.
    pub fn and(&self, other: &Residuals<N>) -> Residuals<N> {
        Residuals([0, 1, 2].map(|kind| self.0[kind].iter().chain(&other.0[kind]).min().cloned()))
    }

    /// The true least residual capacity.
    pub fn least(&self, shift: &N) -> Option<N> {
        let [fixed, along, against] = &self.0;
        let shifted = [
            along.as_ref().map(|residual| residual.minus(shift)),
            against.as_ref().map(|residual| residual.plus(shift)),
        ];
        shifted.into_iter().flatten().chain(fixed.clone()).min()
    }
}

/// Per run.
pub struct LocalResiduals<N>(Vec<Entry<N>>);

#[derive(Clone)]
struct Entry<N> {
    /// To the parent, and from it.
    step: [Residuals<N>; 2],
    /// An ancestor, by Myers's skew-binary scheme, with the residual capacities to it and from it.
    jump: u32,
    leap: [Residuals<N>; 2],
    /// Per boundary edge: to it, and from it.
    exits: [[Residuals<N>; 2]; 2],
}

impl<N: Int> LocalResiduals<N> {
    pub fn new() -> LocalResiduals<N> {
        LocalResiduals(Vec::new())
    }

    /// From a run to a boundary edge.
    pub fn outward(&self, run: u32, exit: usize) -> &Residuals<N> {
        &self.0[run as usize].exits[exit][0]
    }

    /// From a boundary edge to a run.
    pub fn inward(&self, run: u32, exit: usize) -> &Residuals<N> {
        &self.0[run as usize].exits[exit][1]
    }

    pub fn measure(&mut self, View { partition, paths, .. }: &View<N>, id: u32, steps: &mut u64) {
        let cluster = partition.cluster(id);
        let empty = || [Residuals::EMPTY, Residuals::EMPTY];
        let blank = Entry {
            step: empty(),
            jump: cluster.runs[0],
            leap: empty(),
            exits: [empty(), empty()],
        };
        self.0.resize(partition.run_capacity(), blank.clone());
        self.0[cluster.runs[0] as usize] = blank.clone();
        let depth = |run: u32| partition.run(run).depth;
        for &run in &cluster.runs[1..] {
            let (up, parent) = (partition.run(run).up, partition.run(run).parent);
            let step = [(up, 1), (up.reversed(), 2)].map(|(dart, kind)| {
                let mut residuals = Residuals::EMPTY;
                residuals.0[if paths.is_on_spine(id, partition.run(run)) { kind } else { 0 }] =
                    Some(paths.stored_residual(dart).clone());
                residuals
            });
            let (near, far) =
                (&self.0[parent as usize], &self.0[self.0[parent as usize].jump as usize]);
            let (jump, leap) =
                if depth(parent) - depth(near.jump) == depth(near.jump) - depth(far.jump) {
                    (far.jump, [0, 1].map(|way| step[way].and(&near.leap[way]).and(&far.leap[way])))
                } else {
                    (parent, step.clone())
                };
            self.0[run as usize] = Entry { step, jump, leap, ..blank.clone() };
        }
        for (exit, edge) in cluster.boundary.iter().take(2).enumerate() {
            let end = partition.run_of(edge.inner);
            for &run in &cluster.runs {
                self.0[run as usize].exits[exit] = [(run, end), (end, run)]
                    .map(|(from, to)| self.between(partition, from, to, steps));
            }
        }
    }

    /// From one run to another of the same cluster.
    pub fn between(
        &self,
        partition: &Partition<N>,
        from: u32,
        to: u32,
        steps: &mut u64,
    ) -> Residuals<N> {
        let depth = |run: u32| partition.run(run).depth;
        let (mut ends, mut residuals) = ([from, to], Residuals::EMPTY);
        while ends[0] != ends[1] {
            // The deeper end climbs, by a jump unless that could pass the common ancestor.
            let way = usize::from(depth(ends[0]) < depth(ends[1]));
            let (run, other) = (ends[way], ends[1 - way]);
            let entry = &self.0[run as usize];
            let safe = if depth(run) == depth(other) {
                entry.jump != self.0[other as usize].jump
            } else {
                depth(entry.jump) >= depth(other)
            };
            residuals = residuals.and(if safe { &entry.leap[way] } else { &entry.step[way] });
            ends[way] = if safe { entry.jump } else { partition.run(run).parent };
            *steps += 1;
        }
        residuals
    }
}
