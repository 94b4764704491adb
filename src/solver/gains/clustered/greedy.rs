//! The greedy rule with gains. It is exact, and uses the clusters only to save ratio tests.
//!
//! A pair whose hull shows no improving arc is passed over whole. Each improving arc gets a bound on
//! its amount, from its capacity and from the rooms between each of its ends and that cluster's
//! spine. Ratio tests are then made in the order of the bounds, until none is left that could win.
//! In the worst case that is all of them, at O(z + k) each.

use super::Clustered;
use super::flows::lesser;
use crate::cluster::Dart;
use crate::model::Real;
use crate::solver::gains::engine::Engine;

impl<F: Real> Clustered<'_, F> {
    /// The dart whose pivot lowers the cost most, if any lowers it.
    pub(super) fn greediest(&mut self) -> Option<Dart> {
        let (threshold, mut steps) = (&self.shape.problem.threshold, 0);
        let mut hopes = Vec::new();
        let promising = self
            .buckets
            .bests(&self.potentials, &mut steps)
            .filter(|(_, _, score)| score < threshold);
        for (bucket, ..) in promising {
            self.steps += bucket.darts.len() as u64;
            for (index, &dart) in bucket.darts.iter().enumerate() {
                let score = bucket.score(index, &self.potentials);
                if score < *threshold {
                    hopes.push((
                        self.most_flow(dart).map(|amount| score.times(&amount).tamed()),
                        dart,
                        score,
                    ));
                }
            }
        }
        self.steps += steps;
        // No bound sorts first. Tamed numbers are never NaN.
        hopes.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
        let mut best = (F::ZERO, None);
        for (bound, dart, score) in hopes {
            if bound.is_some_and(|bound| bound >= best.0) {
                break;
            }
            let Some(blocking) = self.ratio_test(dart) else { return Some(dart) };
            let total = score.times(&blocking.amount);
            if total < best.0 {
                best = (total, Some(dart));
            }
        }
        best.1
    }

    /// A bound on the amount of a dart's pivot.
    fn most_flow(&self, dart: Dart) -> Option<F> {
        let Clustered { shape, potentials, flows, .. } = self;
        let (arc, runs) = (dart.edge(), shape.runs_of(dart.edge()));
        let closing =
            runs.iter().filter_map(|&run| shape.closing.get(potentials.top(run) as usize));
        let others = closing.flat_map(|&arc| shape.runs_of(arc));
        let mut most = shape.problem.capacity[arc].clone();
        for (side, size) in [F::ONE, shape.problem.gain[arc].clone()].into_iter().enumerate() {
            // The way to the spine carries just this end's excess, unless another starts in the cluster.
            let (run, id) = (runs[side], shape.cluster_of(runs[side]));
            if others.clone().chain([runs[1 - side]]).all(|other| shape.cluster_of(other) != id) {
                let reach = flows.reach(run, (side == 0) != dart.is_backward());
                most =
                    lesser(most, reach.map(|reach| reach.over(&size.times(potentials.slope(run)))));
            }
        }
        most
    }
}
