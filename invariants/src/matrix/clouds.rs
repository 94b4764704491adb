//! Costs that are distances between points.

/// How a cost follows from the differences t of two points' coordinates. Each operation is one of `f64`, and a sum starts at 0
/// and takes the coordinates in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Norm {
    /// Σ t·t.
    Squared,
    /// The square root of that.
    Euclidean,
    /// Σ |t|.
    Cityblock,
}

/// A point for each row and for each column. The cost of their pair is exactly the float that the norm gives.
#[derive(Clone, Copy, Debug)]
pub struct Clouds<'a> {
    /// The coordinates of the rows, point after point; and those of the columns.
    pub sides: [&'a [f64]; 2],
    /// The coordinates of one point.
    pub dimensions: usize,
    /// The formula.
    pub norm: Norm,
}

impl<'a> Clouds<'a> {
    /// No cost overflows while every coordinate is at most this large, in at most so many dimensions.
    pub const GREATEST: f64 = 1e150;
    /// See [`GREATEST`](Self::GREATEST).
    pub const MOST_DIMENSIONS: usize = 1 << 24;

    pub(super) fn fit(&self, shape: [usize; 2]) -> bool {
        let fits = |side: usize| {
            self.sides[side].len() == shape[side] * self.dimensions
                && self.sides[side].iter().all(|coordinate| coordinate.abs() <= Self::GREATEST)
        };
        (1..=Self::MOST_DIMENSIONS).contains(&self.dimensions) && fits(0) && fits(1)
    }

    pub(super) fn point(&self, side: usize, index: usize) -> &'a [f64] {
        &self.sides[side][index * self.dimensions..][..self.dimensions]
    }
}

impl Norm {
    #[inline(always)]
    pub(super) fn cost(self, x: &[f64], y: &[f64]) -> f64 {
        let differences = x.iter().zip(y).map(|(x, y)| x - y);
        match self {
            Norm::Squared => differences.fold(0.0, |sum, t| sum + t * t),
            Norm::Euclidean => differences.fold(0.0, |sum, t| sum + t * t).sqrt(),
            Norm::Cityblock => differences.fold(0.0, |sum, t| sum + t.abs()),
        }
    }
}
