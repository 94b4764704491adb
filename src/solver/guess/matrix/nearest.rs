//! What `pricing` and `minima` ask of a view, where its points are in trees. A *side* is 0 for the rows and 1 for the columns.
//!
//! The trees know neither the dummies nor a ceiling on the costs, so those pairs are found apart.

use super::bands::in_bands;
use super::candidate::Candidate;
use super::view::{Finder, View};
use crate::hash::hashed;
use crate::model::{Error, Points};
use crate::solver::control::Monitor;
use crate::solver::guess::points::{Bounds, Nearest, Tree};
use crate::solver::guess::proposal::{Prices, UNKNOWN};

/// A thread is worth starting for this many searches, and a poll follows after so many.
const SEARCHES_PER_THREAD: usize = 1 << 11;
const SEARCHES_PER_POLL: usize = 64;

/// How many pairs each point picks at first, and later if it has one below the bar.
const FIRST_PICKS: usize = 6;
const LATER_PICKS: usize = 12;

/// A view with its trees.
#[derive(Clone, Copy)]
pub struct InTrees<'a> {
    pub view: &'a View<'a>,
    pub points: &'a Points,
    pub trees: &'a [Tree; 2],
}

impl<'a> InTrees<'a> {
    pub fn of(view: &'a View) -> Option<InTrees<'a>> {
        let Finder::Trees(trees) = &view.finder else { return None };
        Some(InTrees { view, points: view.matrix.points()?, trees })
    }

    /// As `pricing::picks`. The larger side meets every pair, so under a finite bar the other picks only while much is wrong.
    pub fn picks(
        self,
        prices: &Prices,
        bar: f64,
        round: usize,
        monitor: &mut Monitor,
    ) -> Result<Vec<Candidate>, Error> {
        let (sides, [rows, columns]) = ([&prices.rows, &prices.columns], self.view.shape());
        let (ceiling, mut picked) = (self.view.matrix.ceiling(), Vec::new());
        let wanted = if bar.is_finite() { LATER_PICKS } else { FIRST_PICKS };
        let larger = usize::from(columns > rows);
        for side in [larger, 1 - larger] {
            let is_needed = side == larger || !bar.is_finite() || picked.len() > rows.max(columns);
            let (own, others) = (sides[side], sides[1 - side]);
            let pair = |line: usize, other: usize, cost: f64| {
                let [row, column] = if side == 0 { [line, other] } else { [other, line] };
                Candidate { row: row as u32, column: column as u32, cost }
            };
            if let Some(dummy) = self.dummy(1 - side) {
                let cost = |line| -(self.base(side, line) + self.base(1 - side, dummy));
                let lines = (0..self.trees[side].order.len())
                    .filter(|&line| cost(line) - own[line] - others[dummy] < bar);
                picked.extend(lines.map(|line| pair(line, dummy, cost(line))));
            }
            if !is_needed {
                continue;
            }
            let bounds = &Bounds::new(&self.trees[1 - side], others, self.view.base_of(1 - side));
            picked.extend(self.for_each_point(side, monitor, |line, point, nearest, picked| {
                if own[line] == UNKNOWN {
                    return;
                }
                let base = self.base(side, line);
                if bar.is_finite() {
                    bounds.search(point, base, 1, own[line] + bar, nearest);
                    if nearest.found.is_empty() {
                        return;
                    }
                }
                bounds.search(point, base, wanted, f64::INFINITY, nearest);
                picked.extend(
                    nearest
                        .found
                        .iter()
                        .map(|near| pair(line, near.place as usize, near.cost.min(ceiling))),
                );
            })?);
            if ceiling.is_finite() {
                for (line, other) in self.at_ceiling(side, [own, others], bar, round) {
                    let Candidate { row, column, .. } = pair(line, other, ceiling);
                    picked.push(Candidate::of(self.view, [row as usize, column as usize]));
                }
            }
        }
        Ok(picked)
    }

    /// For each line of a side: the greatest price that the other side of `rival` allows, at these prices. That may be a
    /// coarser view.
    pub fn allowed(
        self,
        side: usize,
        rival: InTrees,
        prices: &[f64],
        monitor: &mut Monitor,
    ) -> Result<Vec<f64>, Error> {
        let tree = &rival.trees[1 - side];
        let dearest = prices[..tree.order.len()].iter().copied().fold(UNKNOWN, f64::max);
        let under_ceiling = self.view.matrix.ceiling() - dearest;
        // What a line of the rival allows at no cost.
        let for_nothing = |line: usize, other: usize| {
            -(self.base(side, line) + rival.base(1 - side, other)) - prices[other]
        };
        let bounds = &Bounds::new(tree, prices, rival.view.base_of(1 - side));
        let values = self.for_each_point(side, monitor, |line, point, nearest, values| {
            let by_dummy = rival.dummy(1 - side).map(|dummy| for_nothing(line, dummy));
            let bar = by_dummy.map_or(under_ceiling, |most| most.min(under_ceiling));
            bounds.search(point, self.base(side, line), 1, bar, nearest);
            values.push((line, nearest.found.first().map_or(bar, |near| near.value)));
        })?;
        let mut allowed = vec![UNKNOWN; self.view.shape()[side]];
        if let Some(dummy) = self.dummy(side) {
            let by_each = (0..tree.order.len()).map(|other| for_nothing(dummy, other));
            allowed[dummy] = by_each.fold(f64::INFINITY, f64::min);
        }
        values.into_iter().for_each(|(line, value)| allowed[line] = value);
        Ok(allowed
            .into_iter()
            .map(|price| if price.is_finite() { price } else { UNKNOWN })
            .collect())
    }

    /// As `minima::tightened`.
    pub fn tightened(self, given: &Prices, monitor: &mut Monitor) -> Result<Prices, Error> {
        let mut rows = given.rows.clone();
        if rows.contains(&UNKNOWN) {
            let allowed = self.allowed(0, self, &given.columns, monitor)?;
            rows.iter_mut()
                .zip(allowed)
                .filter(|(own, _)| **own == UNKNOWN)
                .for_each(|(own, allowed)| *own = allowed);
        }
        Ok(Prices { columns: self.allowed(1, self, &rows, monitor)?, rows })
    }

    pub fn dummy(self, side: usize) -> Option<usize> {
        Some(self.trees[side].order.len()).filter(|&real| real < self.view.shape()[side])
    }

    fn base(self, side: usize, line: usize) -> f64 {
        self.view.base_of(side).get(line).copied().unwrap_or(0.0)
    }

    pub fn point(self, side: usize, line: usize) -> &'a [f64] {
        self.points.point(side, [&self.view.rows, &self.view.columns][side][line])
    }

    /// Two pairs for each line, among those that would be below the bar at the ceiling. Ties are the rule here, so they are scattered.
    fn at_ceiling(
        self,
        side: usize,
        [own, others]: [&[f64]; 2],
        bar: f64,
        round: usize,
    ) -> Vec<(usize, usize)> {
        let (ceiling, mut dearest) =
            (self.view.matrix.ceiling(), self.trees[1 - side].order.clone());
        dearest.sort_by(|&one, &other| others[other as usize].total_cmp(&others[one as usize]));
        let count_over =
            |least: f64| dearest.partition_point(|&other| others[other as usize] > least);
        let tied =
            dearest.first().map_or(0, |&first| count_over(others[first as usize].next_down()));
        let mut pairs = Vec::new();
        for line in (0..self.trees[side].order.len()).filter(|&line| own[line] != UNKNOWN) {
            let (count, key) =
                (count_over(ceiling - own[line] - bar), 2 * (round * own.len() + line));
            if count > 0 {
                pairs.extend(
                    [hashed(key, tied), hashed(key + 1, count)]
                        .map(|rank| (line, dearest[rank] as usize)),
                );
            }
        }
        pairs
    }

    /// Shows `visit` each real line of a side with its point, in the tree's order, and gathers what that lists.
    fn for_each_point<T: Send>(
        self,
        side: usize,
        monitor: &mut Monitor,
        visit: impl Fn(usize, &[f64], &mut Nearest, &mut Vec<T>) + Sync,
    ) -> Result<Vec<T>, Error> {
        let order = &self.trees[side].order;
        let bands =
            in_bands(order.len(), order.len() / SEARCHES_PER_THREAD, monitor, |band, is_over| {
                let (mut nearest, mut listed) = (Nearest::default(), Vec::new());
                for some in order[band].chunks(SEARCHES_PER_POLL).take_while(|_| !is_over()) {
                    for &line in some {
                        visit(
                            line as usize,
                            self.point(side, line as usize),
                            &mut nearest,
                            &mut listed,
                        );
                    }
                }
                (listed, nearest.steps)
            })?;
        monitor.work.entries += bands.iter().map(|(_, steps)| steps).sum::<u64>();
        Ok(bands.into_iter().flat_map(|(listed, _)| listed).collect())
    }
}
