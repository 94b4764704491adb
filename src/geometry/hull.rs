//! Section 6: the lower convex hull of points (x, y, z), which finds the least x·s + y·t + z.
//!
//! Where the points' (x, y) lie on one line, the hull is a planar chain, and a query is a binary
//! search. Otherwise it is a polytope, cut into `Slabs`. A query takes O(log n) time in the worst case,
//! and building O(n log n) in expectation.

use std::cmp::Ordering;

use super::polytope::lower_faces;
use super::slabs::Slabs;
use crate::model::Real;

/// Points, and their hull.
pub struct Hull<F> {
    points: Vec<[F; 3]>,
    form: Form<F>,
}

enum Form<F> {
    /// The lower chain's vertices, along the line.
    Chain(Vec<u32>),
    Solid(Slabs<F>),
}

impl<F: Real> Hull<F> {
    /// The hull of `points`, of which there is at least one.
    pub fn new(points: impl IntoIterator<Item = [F; 3]>, steps: &mut u64) -> Hull<F> {
        let mut points: Vec<[F; 3]> =
            points.into_iter().map(|point| point.map(F::clamped)).collect();
        *steps += points.len() as u64;
        let flat = |index: usize| [&points[index][0], &points[index][1]];
        let second = (1..points.len()).find(|&index| flat(index) != flat(0)).unwrap_or(0);
        let off_line = |&index: &usize| F::area([flat(0), flat(second), flat(index)]) != F::ZERO;
        let form = match (second + 1..points.len()).find(off_line) {
            Some(third) => {
                let faces = lower_faces(&mut points, [0, second as u32, third as u32], steps);
                Form::Solid(Slabs::new(&points, &faces, steps))
            }
            None => {
                Form::Chain(chain(&points, usize::from(points[0][0] == points[second][0]), steps))
            }
        };
        Hull { points, form }
    }

    /// x·s + y·t + z for one of the points.
    #[inline]
    fn value(&self, index: usize, s: &F, t: &F) -> F {
        let [x, y, z] = &self.points[index];
        z.plus(&x.times(s)).plus(&y.times(t))
    }

    /// A point with the least x·s + y·t + z, and that value.
    pub fn least(&self, s: &F, t: &F, steps: &mut u64) -> (usize, F) {
        let value = |index: u32| self.value(index as usize, s, t);
        let index = match &self.form {
            Form::Solid(slabs) => slabs.least(t, value, steps),
            Form::Chain(chain) => {
                // Along a strictly convex chain the values fall, and then rise.
                let (mut low, mut high) = (0, chain.len() - 1);
                while low < high {
                    let middle = low.midpoint(high);
                    if value(chain[middle + 1]) < value(chain[middle]) {
                        low = middle + 1;
                    } else {
                        high = middle;
                    }
                    *steps += 2;
                }
                chain[low]
            }
        };
        *steps += 1;
        (index as usize, value(index))
    }
}

/// Andrew's monotone chain in the plane of z and the coordinate `axis`.
fn chain<F: Real>(points: &[[F; 3]], axis: usize, steps: &mut u64) -> Vec<u32> {
    let at = |index: u32| [&points[index as usize][axis], &points[index as usize][2]];
    let mut sorted: Vec<u32> = (0..points.len() as u32).collect();
    sorted.sort_by(|&a, &b| {
        *steps += 1;
        at(a).partial_cmp(&at(b)).unwrap_or(Ordering::Equal)
    });
    // Of points above one another, only the lowest counts.
    sorted.dedup_by(|later, earlier| at(*later)[0] == at(*earlier)[0]);
    let mut chain: Vec<u32> = Vec::with_capacity(sorted.len());
    for next in sorted {
        while matches!(chain[..], [.., a, b] if F::area([at(a), at(b), at(next)]) <= F::ZERO) {
            chain.pop();
        }
        chain.push(next);
    }
    chain
}
