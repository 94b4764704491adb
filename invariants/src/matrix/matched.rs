//! The check of a matching whose potentials are machine integers. It asks just what `plan` asks, and leaves to that any
//! matching that it cannot accept.
//!
//! A node is *idle* if it has no partner and its potential is 0. Where most are, the kernel is shown those of each side as one
//! node, which may have as many partners as they may together. That changes no side's total.

use dashu_int::IBig;
use multiversion::multiversion;

use super::costs::{Costs, Doubts, Lines, Pair, as_stored};
use super::counted::Counted;
use super::fixed::{Grid, SHORT_BITS};
use super::halves::covers_shares;
use super::listed::{Kind, Listed};
use super::paths::none_augments;
use super::posed::{Findings, best};
use super::screen::is_above;
use super::task::Task;
use crate::Violation;
use crate::question::Size;

/// Pairs are cleared this many at once.
const CHUNK: usize = u32::BITS as usize;

/// Below this, a float that stands for a cost is just that.
const WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// A matching and its potentials.
#[derive(Clone, Copy, Debug)]
pub struct Matched<'a> {
    /// Each carries 1.
    pub pairs: &'a [Pair],
    /// Per node, in units of 2^−`places`.
    pub potentials: &'a [i128],
    /// At most 1074, which the least float has.
    pub places: usize,
}

/// As [`best`], for a plan in which each pair carries 1.
pub fn best_matched(
    costs: &dyn Costs,
    task: Task,
    matched: Matched,
    doubts: Doubts,
) -> Result<Findings, Violation> {
    let Matched { pairs, potentials, places } = matched;
    if let Some(cost) = task
        .matching(costs)?
        .and_then(|(capacities, size)| cost_if_best(costs, matched, capacities, size))
    {
        return Ok(Findings { cost: cost.into(), moved: 0.0 });
    }
    let (flow, potentials): (_, Vec<IBig>) =
        (vec![IBig::ONE; pairs.len()], potentials.iter().map(|&y| y.into()).collect());
    let plan = Counted { pairs, flow: &flow, potentials: &potentials, places };
    best(costs, task, (plan, [&IBig::ONE; 2]), &|_| 0.0, doubts)
}

fn cost_if_best(
    costs: &dyn Costs,
    matched: Matched,
    capacities: &[usize],
    size: &Size,
) -> Option<i128> {
    let (shape @ [rows, columns], Matched { pairs, potentials, places }) = (costs.shape(), matched);
    let grid = Grid::new(places).filter(|_| potentials.len() == rows + columns)?;
    let on_grid = |float: f64| {
        grid.short_floor(float).and_then(|(steps, is_exact)| is_exact.then_some(steps))
    };
    let limit = if let Size::Limited(limit) = size { on_grid(limit.as_float()?)? } else { 0 };
    let buffer = &mut Vec::new();
    let (all, is_by_columns) = (costs.all_lines(buffer), costs.is_by_columns());
    let mut numbers = Vec::with_capacity(2 * pairs.len());
    for &[row, column] in pairs {
        (row < rows && column < columns).then_some(())?;
        let index = if is_by_columns { column * rows + row } else { row * columns + column };
        numbers.push(on_grid(match all.and_then(|all| all.get(index)) {
            Some(&float) if float.abs() < WHOLE => float,
            _ => costs.cost([row, column])?.as_float()?,
        })?);
    }
    numbers.resize(2 * pairs.len(), 1);
    let (paid, flow) = numbers.split_at(pairs.len());

    // The limit goes into the shares of the places, so that a line with no partner has none.
    let (of_rows, of_columns) = potentials.split_at(rows);
    let is_covered = all.is_some_and(|floats| match is_by_columns {
        true => covers_shares(
            floats,
            of_columns.iter().copied(),
            of_rows.iter().map(|&y| limit.saturating_sub(y)),
            grid,
        ),
        false => covers_shares(
            floats,
            of_rows.iter().map(|y| y.saturating_neg()),
            of_columns.iter().map(|y| y.saturating_add(limit)),
            grid,
        ),
    });
    if !is_covered {
        no_pair_is_cheaper(costs, potentials, limit, grid)?;
    }
    if let Size::Most = size {
        none_augments(costs, pairs.iter().copied(), capacities, &mut |_, _| {}).ok()?;
    }
    let mut partners = vec![1; if capacities.is_empty() { 0 } else { rows }];
    partners.extend(capacities.iter().map(|&most| most as i128));
    let partners = &partners;
    let listed = Listed { shape, pairs, costs: paid, flow, potentials, partners, limit };
    let kind = Kind::of(size);
    if kind == Kind::Assignment && capacities.is_empty() && rows == columns {
        listed.perfect_matching().ok()
    } else if 4 * pairs.len() < potentials.len() {
        with_idle_nodes_merged(&listed, kind)
    } else {
        listed.matching(kind).ok().map(|(cost, _)| cost)
    }
}

fn with_idle_nodes_merged(listed: &Listed<i128>, kind: Kind) -> Option<i128> {
    let rows = listed.shape[0];
    // Per node: its place on its side, where the idle ones come first. Until that is set, whether it has a partner.
    let mut places = vec![0_u32; listed.potentials.len()];
    listed.pairs.iter().for_each(|&[row, column]| (places[row], places[rows + column]) = (1, 1));
    let room = 2 * listed.pairs.len() + 2;
    let (mut shape, mut potentials, mut partners) =
        ([0; 2], Vec::with_capacity(room), Vec::with_capacity(room));
    for (side, nodes) in [0..rows, rows..places.len()].into_iter().enumerate() {
        let own = listed.partners.get(nodes.clone());
        let (first, mut idle) =
            (potentials.len(), own.map_or(nodes.len() as i128, |own| own.iter().sum()));
        potentials.push(0);
        partners.push(0);
        let all = places[nodes.clone()].iter_mut().zip(&listed.potentials[nodes]).enumerate();
        for (node, (place, &potential)) in all.filter(|(_, (place, y))| (**place != 0) | (**y != 0))
        {
            let most = own.map_or(1, |own| own[node]);
            (*place, idle) = (u32::try_from(potentials.len() - first).ok()?, idle - most);
            potentials.push(potential);
            partners.push(most);
        }
        (partners[first], shape[side]) = (idle, potentials.len() - first);
    }
    let pairs: &Vec<Pair> = &listed
        .pairs
        .iter()
        .map(|&[row, column]| [row, rows + column].map(|node| places[node] as usize))
        .collect();
    let merged = Listed { shape, pairs, potentials: &potentials, partners: &partners, ..*listed };
    merged.matching(kind).ok().map(|(cost, _)| cost)
}

/// As in `screen`, floats clear nearly all pairs. A line's float is at most its cost, so integers may judge that instead.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn no_pair_is_cheaper(
    costs: &dyn Costs,
    potentials: &[i128],
    limit: i128,
    grid: Grid,
) -> Option<()> {
    let greatest = potentials.iter().fold(limit.unsigned_abs(), |bits, y| bits | y.unsigned_abs());
    (greatest >> (SHORT_BITS - 1) == 0).then_some(())?;
    // Floats hold every sum of shares that are so short.
    let is_exact = greatest >> (f64::MANTISSA_DIGITS - 2) == 0;
    let (of_rows, of_columns) = potentials.split_at(costs.shape()[0]);
    let [(of_lines, line_is_row), (of_places, place_is_row)] =
        as_stored(costs, [(of_rows, true), (of_columns, false)]);
    let share = |potential: i128, is_row: bool| if is_row { limit - potential } else { potential };
    let above = |share: i128| if share == 0 { 0.0 } else { grid.float_above_short(share) };
    let others: Vec<f64> = of_places.iter().map(|&y| above(share(y, place_is_row))).collect();

    let mut lines = Lines::new(costs);
    // The lines that a solver has read last are the likeliest to be in the cache.
    for (line, &potential) in of_lines.iter().enumerate().rev() {
        let own = share(potential, line_is_row);
        let rough = above(own);
        let is_clear = |cost: f64, other: f64| {
            is_above(cost, rough, other) | (is_exact & (cost == rough + other))
        };
        let judge = |place: usize, cost: f64| {
            (grid.short_floor(cost)?.0 >= own + share(of_places[place], place_is_row)).then_some(())
        };
        if let Some(places) = costs.places(line) {
            for (&place, &cost) in places.iter().zip(lines.floats(line, places.len()).ok()?) {
                if !is_clear(cost, *others.get(place as usize)?) {
                    judge(place as usize, cost)?;
                }
            }
            continue;
        }
        let floats = lines.floats(line, others.len()).ok()?;
        for (start, (floats, others)) in
            (0..).step_by(CHUNK).zip(floats.chunks(CHUNK).zip(others.chunks(CHUNK)))
        {
            if are_all_clear(floats, others, is_clear) {
                continue;
            }
            let pairs = floats.iter().zip(others).enumerate();
            let mut unclear = pairs.fold(0, |bits, (place, (&cost, &other))| {
                bits | u32::from(!is_clear(cost, other)) << place
            });
            while unclear != 0 {
                let place = unclear.trailing_zeros() as usize;
                judge(start + place, floats[place])?;
                unclear &= unclear - 1;
            }
        }
    }
    Some(())
}

/// Only a whole chunk can be. To count its clear pairs takes less time than to mark the others.
#[inline(always)]
fn are_all_clear(floats: &[f64], others: &[f64], is_clear: impl Fn(f64, f64) -> bool) -> bool {
    let (Some(floats), Some(others)) =
        (floats.first_chunk::<CHUNK>(), others.first_chunk::<CHUNK>())
    else {
        return false;
    };
    let clear = floats.iter().zip(others).map(|(&cost, &other)| u64::from(is_clear(cost, other)));
    clear.sum::<u64>() == CHUNK as u64
}
