//! Some points of one side, with their shares.

use std::borrow::Cow;

use dashu_int::IBig;

use crate::matrix::clouds::Clouds;
use crate::matrix::fixed::Grid;

pub struct Cloud<'a> {
    pub dimensions: usize,
    /// Those of the whole side are borrowed, and a copy has just these points, in their order.
    coordinates: Cow<'a, [f64]>,
    /// Per point: its row or column, and a float that is at least its share.
    pub lines: Vec<usize>,
    pub shares: Vec<f64>,
}

impl<'a> Cloud<'a> {
    /// Of equal points it has one with the greatest share.
    pub fn of_distinct(clouds: Clouds<'a>, side: usize, shares: &[IBig], grid: Grid) -> Cloud<'a> {
        let point = |line: usize| clouds.point(side, line);
        let mut lines: Vec<usize> = (0..shares.len()).collect();
        lines.sort_unstable_by(|&one, &other| {
            let by_place = point(one).partial_cmp(point(other)).expect("they are finite");
            by_place.then_with(|| shares[other].cmp(&shares[one]))
        });
        lines.dedup_by_key(|line| point(*line));
        Cloud {
            dimensions: clouds.dimensions,
            coordinates: Cow::Borrowed(clouds.sides[side]),
            shares: lines.iter().map(|&line| grid.float_above(&shares[line])).collect(),
            lines,
        }
    }

    pub fn in_order(&self, order: &[usize]) -> Cloud<'static> {
        Cloud {
            dimensions: self.dimensions,
            coordinates: order.iter().flat_map(|&index| self.point(index)).copied().collect(),
            lines: order.iter().map(|&index| self.lines[index]).collect(),
            shares: order.iter().map(|&index| self.shares[index]).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    #[inline(always)]
    pub fn point(&self, index: usize) -> &[f64] {
        let (coordinates, place) = match &self.coordinates {
            Cow::Borrowed(all) => (*all, self.lines[index]),
            Cow::Owned(own) => (&own[..], index),
        };
        &coordinates[place * self.dimensions..][..self.dimensions]
    }
}
