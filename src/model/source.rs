//! Where the costs of a matrix come from. Each has an *index*: its place if they were listed line after line.

use super::Number;
use super::number::Entries;
use super::points::Points;

#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    Listed(Entries<'a>),
    Points(&'a Points),
}

impl Source<'_> {
    #[inline]
    pub fn number(&self, index: usize) -> Option<Number> {
        match self {
            Source::Listed(entries) => entries.number(index),
            Source::Points(points) => Number::from_binary(of_points(points, index, false)),
        }
    }

    #[inline(always)]
    pub fn float(&self, index: usize, negated: bool) -> f64 {
        match self {
            Source::Listed(entries) => entries.float(index, negated),
            Source::Points(points) => of_points(points, index, negated),
        }
    }

    pub fn floats(&self, first: usize, stride: usize, negated: bool, floats: &mut [f64]) {
        match self {
            Source::Listed(entries) => entries.floats(first, stride, negated, floats),
            Source::Points(points) if [stride, floats.len()] == [1, points.shape()[1]] => {
                points.fill(first / floats.len(), floats);
                floats.iter_mut().filter(|_| negated).for_each(|float| *float = -*float);
            }
            Source::Points(points) => {
                for (index, float) in (first..).step_by(stride).zip(floats) {
                    *float = of_points(points, index, negated);
                }
            }
        }
    }
}

#[inline(never)]
fn of_points(points: &Points, index: usize, negated: bool) -> f64 {
    let columns = points.shape()[1];
    let cost = points.float([index / columns, index % columns]);
    if negated { -cost } else { cost }
}
