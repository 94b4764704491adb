//! First prices and pairs for points in trees, from coarse to fine. Near points are merged, four into one at their centre of
//! mass, and that smaller problem is solved in the same way.

use super::candidate::Candidate;
use super::minima::from_columns;
use super::nearest::InTrees;
use super::restricted::Restricted;
use super::view::{DUMMY, View};
use crate::model::{Error, Matrix};
use crate::solver::control::Monitor;
use crate::solver::guess::points::GROUP;
use crate::solver::guess::proposal::Prices;

/// A view with no more rows or columns than this gets no coarser level.
const COARSEST: usize = 64;

/// Each level is solved to its end, if this many rounds do that. Prices that are off anywhere cost the next level many rounds.
const MOST_ROUNDS: usize = 30;

/// A coarse level counts each side's mass in about so many units.
const UNITS: f64 = (1_u64 << 40) as f64;

/// `shares` are the masses of the rows, and of the columns. Each side's sum to 1. The pairs admit a plan. The view, which has
/// trees, gets a base if the coarser one has needed that.
pub fn first_prices_and_pairs(
    view: &mut View,
    shares: &[Vec<f64>; 2],
    monitor: &mut Monitor,
) -> Result<(Prices, Vec<Candidate>), Error> {
    let fine = in_trees(view);
    let shape @ [rows, columns] = view.shape();
    if rows.max(columns) <= COARSEST {
        return Ok((from_columns(fine.view, vec![0.0; columns], monitor)?, Vec::new()));
    }
    let dummies = [0, 1].map(|side| fine.dummy(side).map(|dummy| [dummy as u32]));
    // A side that is far smaller than the other stays as it is.
    let real = [0, 1].map(|side| {
        fine.trees[side].order.chunks(if 2 * shape[side] < shape[1 - side] { 1 } else { GROUP })
    });
    let groups: [Vec<&[u32]>; 2] = [0, 1].map(|side| {
        real[side].clone().chain(dummies[side].iter().map(|dummy| &dummy[..])).collect()
    });
    let mass = |side: usize, group: &[u32]| {
        group.iter().map(|&line| shares[side][line as usize]).sum::<f64>()
    };
    let merged_shares =
        [0, 1].map(|side| groups[side].iter().map(|group| mass(side, group)).collect::<Vec<_>>());
    let points =
        fine.points.like([0, 1].map(|side| centres(fine, side, real[side].clone(), &shares[side])));
    let lines =
        [0, 1].map(|side| (0..real[side].len()).chain(dummies[side].map(|_| DUMMY)).collect());
    let mut coarse =
        View::new(Matrix::of_points(&points).with_ceiling(view.matrix.ceiling()), lines);

    let (start, pairs) = first_prices_and_pairs(&mut coarse, &merged_shares, monitor)?;
    let mut restricted = Restricted::new(coarse, counts(&merged_shares), start, []);
    restricted.nonbasic = pairs;
    restricted.solve(MOST_ROUNDS, monitor)?;

    let mut pairs = Vec::new();
    for (pair, _) in restricted.basic.iter().filter(|(_, count)| *count > 0) {
        for &row in groups[0][pair.row as usize] {
            let columns = groups[1][pair.column as usize].iter();
            pairs.extend(columns.map(|&column| Candidate { row, column, cost: 0.0 }));
        }
    }
    let prices = extended(view, &restricted.view, &restricted.prices.columns, monitor)?;
    for pair in &mut pairs {
        pair.cost = view.cost(pair.row as usize, pair.column as usize);
    }
    Ok((prices, pairs))
}

fn in_trees<'a>(view: &'a View) -> InTrees<'a> {
    InTrees::of(view).expect("every level has the dimensions of the finest")
}

/// The greatest prices that those of the `coarse` columns allow the rows, and then that these allow the columns. Under a base each
/// side is searched twice: once for the base, and once for the rest.
fn extended(
    view: &mut View,
    coarse: &View,
    of_coarse: &[f64],
    monitor: &mut Monitor,
) -> Result<Prices, Error> {
    let mut rows = in_trees(view).allowed(0, in_trees(coarse), of_coarse, monitor)?;
    if coarse.base.is_some() {
        view.take_into_base(0, &mut rows);
        rows = in_trees(view).allowed(0, in_trees(coarse), of_coarse, monitor)?;
        let mut columns = in_trees(view).allowed(1, in_trees(view), &rows, monitor)?;
        view.take_into_base(1, &mut columns);
    }
    let columns = in_trees(view).allowed(1, in_trees(view), &rows, monitor)?;
    Ok(Prices { rows, columns }.or(0.0))
}

fn centres<'a>(
    fine: InTrees,
    side: usize,
    groups: impl Iterator<Item = &'a [u32]>,
    shares: &[f64],
) -> Vec<f64> {
    let mut centres = Vec::new();
    for group in groups {
        let weight = |line: &u32| shares[*line as usize].max(f64::MIN_POSITIVE);
        let total: f64 = group.iter().map(weight).sum();
        centres.extend((0..fine.points.dimensions()).map(|k| {
            group
                .iter()
                .map(|line| weight(line) / total * fine.point(side, *line as usize)[k])
                .sum::<f64>()
        }));
    }
    centres
}

/// Whole masses with equal totals. Equal shares get equal counts, but for the heaviest line.
fn counts(shares: &[Vec<f64>; 2]) -> [Vec<i64>; 2] {
    let mut counts = shares
        .each_ref()
        .map(|side| side.iter().map(|share| 1 + (share * UNITS) as i64).collect::<Vec<_>>());
    let [supply, demand] = counts.each_ref().map(|side| side.iter().sum::<i64>());
    if let Some(heaviest) = counts[usize::from(demand < supply)].iter_mut().max() {
        *heaviest += (supply - demand).abs();
    }
    counts
}
