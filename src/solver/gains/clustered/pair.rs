//! The nonbasic darts between two clusters, and the hulls of Theorem 4 that find their best.
//!
//! A pair is scanned if it is small, or has been asked only a few times since it changed. Both limits
//! are constants, so the hulls keep the paper's bound, but as an amortized one.

use std::ops::Range;

use super::points::{Kind, Parameters, Point};
use crate::cluster::Dart;
use crate::geometry::Hull;
use crate::model::Real;

/// A scan of this many points takes about as long as a query.
const SMALL: usize = 48;

/// A hull takes about as long to build as this many scans.
const FEW_SCANS: u32 = 64;

pub struct Pair<F> {
    /// None of its reduced costs is less.
    pub bound: F,
    /// The greatest |x| and |y|: how fast a reduced cost can follow each cluster's parameters.
    slopes: [F; 2],
    /// Where its points are in its row.
    pub places: Range<u32>,
    history: History<F>,
}

enum History<F> {
    Scanned(u32),
    /// One for each kind of point.
    Built(Box<Hulls<F>>),
}

struct Hulls<F>(Vec<Part<F>>);

struct Part<F> {
    kind: Kind,
    /// Among the pair's points.
    places: Range<usize>,
    hull: Hull<F>,
}

impl<F: Real> Pair<F> {
    pub const EMPTY: Pair<F> = Pair {
        bound: F::ZERO,
        slopes: [F::ZERO, F::ZERO],
        places: 0..0,
        history: History::Scanned(0),
    };

    pub fn points<'a>(&self, row: &'a [Point<F>]) -> &'a [Point<F>] {
        &row[self.places.start as usize..self.places.end as usize]
    }

    /// Finds its bound and its slopes, once its points are in place.
    #[inline]
    pub fn measure(&mut self, row: &[Point<F>], parameters: &Parameters<F>) {
        let points = self.points(row);
        self.bound = scan(points, parameters).map_or(F::ZERO, |(least, _)| least);
        for Point { coordinates, .. } in points {
            for (slope, coordinate) in self.slopes.iter_mut().zip(coordinates) {
                *slope = slope.clone().greater(coordinate.magnitude());
            }
        }
    }

    /// Keeps the bound true when the clusters' parameters have moved by at most `drifts`.
    #[inline]
    pub fn loosen(&mut self, drifts: [&F; 2]) {
        let fall = self.slopes[0].times(drifts[0]).plus(&self.slopes[1].times(drifts[1]));
        self.bound = self.bound.minus(&fall);
    }

    /// Whether hulls would now pay.
    pub fn wants_hulls(&self) -> bool {
        matches!(self.history, History::Scanned(FEW_SCANS..)) && self.places.len() > SMALL
    }

    pub fn build_hulls(&mut self, row: &mut [Point<F>], steps: &mut u64) {
        let points = &mut row[self.places.start as usize..self.places.end as usize];
        points.sort_by_key(|point| point.kind);
        let mut start = 0;
        let parts = points.chunk_by(|a, b| a.kind == b.kind).map(|alike| {
            let hull = Hull::new(alike.iter().map(|point| point.coordinates.clone()), steps);
            start += alike.len();
            Part { kind: alike[0].kind, places: start - alike.len()..start, hull }
        });
        self.history = History::Built(Box::new(Hulls(parts.collect())));
    }

    /// A dart of least reduced cost. That cost becomes the bound.
    pub fn ask(
        &mut self,
        row: &[Point<F>],
        parameters: &Parameters<F>,
        steps: &mut u64,
    ) -> Option<Dart> {
        if let History::Scanned(scans) = &mut self.history {
            *scans = scans.saturating_add(1);
        }
        let answers = self.answers(row, parameters, steps).map(|(answer, _)| answer);
        let (least, dart) =
            answers.reduce(|best, next| if next.0 < best.0 { next } else { best })?;
        self.bound = least;
        Some(dart)
    }

    /// For each hull, or for all if it has none: the least reduced cost with its dart, and the points.
    pub fn answers<'a>(
        &'a self,
        row: &'a [Point<F>],
        parameters: &'a Parameters<F>,
        steps: &'a mut u64,
    ) -> impl Iterator<Item = ((F, Dart), &'a [Point<F>])> {
        let points = self.points(row);
        let (scanned, parts) = match &self.history {
            History::Scanned(_) => {
                *steps += points.len() as u64;
                (scan(points, parameters), &[][..])
            }
            History::Built(hulls) => (None, &hulls.0[..]),
        };
        let from_hulls = parts.iter().map(move |Part { kind, places, hull }| {
            let ([s, t], points) = (kind.choose(parameters), &points[places.clone()]);
            let (place, least) = hull.least(s, t, steps);
            ((least, points[place].dart), points)
        });
        scanned.map(|answer| (answer, points)).into_iter().chain(from_hulls)
    }
}

#[inline]
fn scan<F: Real>(points: &[Point<F>], parameters: &Parameters<F>) -> Option<(F, Dart)> {
    let all = points.iter().map(|point| (point.reduced_cost(parameters), point.dart));
    all.reduce(|best, next| if next.0 < best.0 { next } else { best })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The steps of each of a hundred questions, which hulls answer once they are wanted.
    fn asked(count: usize) -> Vec<u64> {
        let rng = &mut fastrand::Rng::with_seed(1);
        let point = |arc| {
            let coordinates = [(); 3].map(|()| f64::from(rng.i16(..)));
            let mut kind = Kind::default();
            kind.pieces = [rng.u8(..2), 0];
            Point { coordinates, dart: Dart::new(arc, false), kind }
        };
        let mut row: Vec<Point<f64>> = (0..count).map(point).collect();
        let mut pair = Pair { places: 0..count as u32, ..Pair::EMPTY };
        let ask = |_| {
            let values = [[(); 2]; 2].map(|end| end.map(|()| f64::from(rng.i8(..))));
            let (parameters, mut steps) = (values.each_ref().map(|end| end.each_ref()), 0);
            if pair.wants_hulls() {
                pair.build_hulls(&mut row, &mut 0);
            }
            let dart = pair.ask(&row, &parameters, &mut steps);
            assert!(dart.map(|dart| (pair.bound, dart)) == scan(&row, &parameters));
            steps
        };
        (0..100).map(ask).collect()
    }

    #[test]
    fn a_large_pair_that_is_asked_often_gets_hulls_which_answer_as_a_scan_does() {
        assert_eq!(asked(SMALL), [SMALL as u64; 100]);
        let steps = asked(2000);
        let (scans, queries) = steps.split_at(FEW_SCANS as usize);
        assert!(
            scans.iter().all(|&steps| steps == 2000) && queries.iter().all(|&steps| steps < 100),
            "{steps:?}"
        );
    }
}
