//! Costs that follow from the coordinates of two sets of points.

use std::fmt;
use std::str::FromStr;

use clusterflow_invariants::matrix::{Clouds, Norm};
use multiversion::multiversion;

use super::limits::MAX_NODES;
use super::number::Cost;
use super::{Error, Number, memory};

/// How a cost follows from the differences t of two points' coordinates. Each operation is one of `f64`, and a sum takes the
/// coordinates in their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// Σ t·t.
    #[default]
    SqEuclidean,
    /// The square root of that.
    Euclidean,
    /// Σ |t|.
    Cityblock,
    /// One less the cosine of their angle. Each point is divided by its greatest magnitude, and then by √(2·Σ x·x). The cost
    /// is Σ t·t between those, which keeps its digits where the angle is small.
    Cosine,
}

impl Metric {
    /// All of them.
    pub const ALL: &[Metric] =
        &[Metric::SqEuclidean, Metric::Euclidean, Metric::Cityblock, Metric::Cosine];

    /// As scipy calls it.
    pub fn name(self) -> &'static str {
        match self {
            Metric::SqEuclidean => "sqeuclidean",
            Metric::Euclidean => "euclidean",
            Metric::Cityblock => "cityblock",
            Metric::Cosine => "cosine",
        }
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Metric {
    type Err = Error;

    fn from_str(name: &str) -> Result<Metric, Error> {
        Metric::ALL.iter().copied().find(|metric| metric.name() == name).ok_or_else(|| {
            let names: Vec<_> = Metric::ALL.iter().map(|metric| metric.name()).collect();
            Error::Invalid(format!(
                "the metric is {name:?}, and must be one of {}",
                names.join(", ")
            ))
        })
    }
}

/// A point for each row and for each column of a [`Matrix`](crate::Matrix::of_points) that is never stored.
///
/// ```
/// use clusterflow::{Matrix, MatrixProblem, Metric, Options, Points};
///
/// let points = Points::new(&[0, 0, 4, 0], &[4, 3, 0, 1], 2, Metric::SqEuclidean)?;
/// let problem = MatrixProblem::transport(Matrix::of_points(&points), [1, 1], [1, 1])?;
/// let plan = problem.solve(&Options::new())?;
/// assert_eq!(plan.pairs, [[0, 1], [1, 0]]);
/// assert_eq!(plan.solution.outcome.objective(), Some(&10.into()));
/// # Ok::<(), clusterflow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Points {
    sides: [Vec<f64>; 2],
    dimensions: usize,
    norm: Norm,
}

impl Points {
    /// `x` has the coordinates of the rows, point after point, and `y` those of the columns. They are copied.
    ///
    /// # Errors
    /// If a list is no whole number of points, or a coordinate is not finite, is beyond 1e150 or is an integer that no `f64`
    /// holds. Under [`Metric::Cosine`], also if a point is zero.
    pub fn new<X: Cost, Y: Cost>(
        x: &[X],
        y: &[Y],
        dimensions: usize,
        metric: Metric,
    ) -> Result<Points, Error> {
        let most = Clouds::MOST_DIMENSIONS;
        ensure!(
            (1..=most).contains(&dimensions),
            "a point has 1 to {most} coordinates, not {dimensions}"
        );
        let count = x.len() / dimensions + y.len() / dimensions;
        let has_index = (x.len() / dimensions).checked_mul(y.len() / dimensions).is_some();
        ensure!(count <= MAX_NODES && has_index, "there may be at most {MAX_NODES} points");
        let bytes = size_of::<f64>() * (x.len() + y.len());
        memory::ensure(bytes as u64, || format!("a copy of {count} points"))?;
        let norm = match metric {
            Metric::SqEuclidean | Metric::Cosine => Norm::Squared,
            Metric::Euclidean => Norm::Euclidean,
            Metric::Cityblock => Norm::Cityblock,
        };
        let sides = [side("x", x, dimensions, metric)?, side("y", y, dimensions, metric)?];
        Ok(Points { sides, dimensions, norm })
    }

    /// Other points under the same formula. They must be as fit as these.
    pub(crate) fn like(&self, sides: [Vec<f64>; 2]) -> Points {
        Points { sides, ..*self }
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        self.sides.each_ref().map(|side| side.len() / self.dimensions)
    }

    /// The coordinates of one point.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The cost of a row and a column; `None` if there is no such pair.
    pub fn cost(&self, pair @ [row, column]: [usize; 2]) -> Option<f64> {
        let [rows, columns] = self.shape();
        (row < rows && column < columns).then(|| self.float(pair))
    }

    #[inline]
    pub(crate) fn float(&self, [row, column]: [usize; 2]) -> f64 {
        let differences = self.point(0, row).iter().zip(self.point(1, column)).map(|(x, y)| x - y);
        finished(self.norm, differences.fold(0.0, |sum, t| sum + term(self.norm, t)))
    }

    /// The costs of a row.
    pub(crate) fn fill(&self, row: usize, costs: &mut [f64]) {
        let (chunks, _) = costs.as_chunks_mut();
        fill_chunks(self.norm, self.point(0, row), &self.sides[1], chunks);
        let done = LANES * chunks.len();
        (done..)
            .zip(&mut costs[done..])
            .for_each(|(column, cost)| *cost = self.float([row, column]));
    }

    #[inline(always)]
    pub(crate) fn point(&self, side: usize, index: usize) -> &[f64] {
        &self.sides[side][index * self.dimensions..][..self.dimensions]
    }

    pub(crate) fn norm(&self) -> Norm {
        self.norm
    }

    pub(crate) fn clouds(&self) -> Clouds<'_> {
        Clouds {
            sides: [&self.sides[0], &self.sides[1]],
            dimensions: self.dimensions,
            norm: self.norm,
        }
    }
}

#[inline(always)]
pub fn term(norm: Norm, difference: f64) -> f64 {
    if norm == Norm::Cityblock { difference.abs() } else { difference * difference }
}

#[inline(always)]
pub fn finished(norm: Norm, sum: f64) -> f64 {
    if norm == Norm::Euclidean { sum.sqrt() } else { sum }
}

/// So many sums are made side by side, since each step of one waits for the last.
const LANES: usize = 8;

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn fill_chunks(norm: Norm, x: &[f64], others: &[f64], chunks: &mut [[f64; LANES]]) {
    for (costs, others) in chunks.iter_mut().zip(others.chunks_exact(LANES * x.len())) {
        let mut sums = [0.0; LANES];
        for (k, x_k) in x.iter().enumerate() {
            (0..LANES).for_each(|lane| sums[lane] += term(norm, x_k - others[lane * x.len() + k]));
        }
        *costs = sums.map(|sum| finished(norm, sum));
    }
}

fn side<T: Cost>(
    name: &str,
    given: &[T],
    dimensions: usize,
    metric: Metric,
) -> Result<Vec<f64>, Error> {
    let count = given.len();
    ensure!(
        count.is_multiple_of(dimensions),
        "{name} has {count} coordinates, so its point {} has fewer than {dimensions}",
        count / dimensions
    );
    let mut floats = Vec::with_capacity(count);
    for (index, coordinate) in given.iter().enumerate() {
        let (float, [point, k]) = (coordinate.nearest(), [index / dimensions, index % dimensions]);
        ensure!(float.is_finite(), "{name}[{point}, {k}] is {float}, and must be finite");
        ensure!(
            float.abs() <= Clouds::GREATEST || metric == Metric::Cosine,
            "{name}[{point}, {k}] is {float:e}, and the limit is {:e}",
            Clouds::GREATEST
        );
        let is_exact = !T::IS_WIDE || coordinate.number() == Number::from_binary(float);
        ensure!(is_exact, "{name}[{point}, {k}] is an integer with more digits than a float has");
        // The sum turns −0 into 0.
        floats.push(float + 0.0);
    }
    if metric == Metric::Cosine {
        for (index, point) in floats.chunks_mut(dimensions).enumerate() {
            let greatest = point.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
            ensure!(
                greatest != 0.0,
                "{name}[{index}] is zero, and so has no cosine with another point"
            );
            point.iter_mut().for_each(|x| *x /= greatest);
            let length = (2.0 * point.iter().fold(0.0, |sum, x| sum + x * x)).sqrt();
            point.iter_mut().for_each(|x| *x /= length);
        }
    }
    Ok(floats)
}
