//! The passes that ask only which pairs are forbidden.

use super::costs::{Costs, Doubts, Lines, Pair, as_stored};
use crate::violation::require;
use crate::{Place, Violation};

/// Checks that no pair leads from a row down to a column of lesser sign. `signs` is per node.
pub fn none_crosses(costs: &dyn Costs, signs: &[i8], doubts: Doubts) -> Result<(), Violation> {
    let (of_rows, of_columns) = signs.split_at(costs.shape()[0]);
    if of_rows.iter().max() <= of_columns.iter().min() {
        return Ok(());
    }
    let [of_lines, of_places] = as_stored(costs, [of_rows, of_columns]);
    // Seen from a column, a crossing pair leads up.
    let [downward, _] = as_stored(costs, [1, -1]);
    let (mut lines, mut crossing) = (Lines::new(costs), None);
    for (line, own) in of_lines.iter().enumerate() {
        for (place, float) in lines.allowed(line)? {
            if downward * (own - of_places[place]) > 0 {
                doubts(*crossing.insert(as_stored(costs, [line, place])), float);
            }
        }
    }
    let [row, column] = crossing.unwrap_or_default();
    let (place, column) = (Place::Node(row), column + 1);
    require!(crossing.is_none(), Farkas, place, "its pair with column {column} crosses the cut");
    Ok(())
}

/// Checks that no path of alternately unmatched and matched pairs joins two nodes that have room for a partner. By
/// Berge's lemma, no matching then has more pairs. A column beyond the `capacities` may have one partner.
pub fn none_augments(
    costs: &dyn Costs,
    matching: impl Iterator<Item = Pair>,
    capacities: &[usize],
    doubts: Doubts,
) -> Result<(), Violation> {
    let [rows, columns] = costs.shape();
    let of_columns = (0..columns).map(|column| capacities.get(column).copied().unwrap_or(1));
    let [mut line_room, mut place_room] = as_stored(costs, [vec![1; rows], of_columns.collect()]);
    // Each place's partners are a list through `earlier`.
    let (mut latest, mut earlier) = (vec![None; place_room.len()], Vec::new());
    for [line, place] in matching.map(|pair| as_stored(costs, pair)) {
        line_room[line] = line_room[line].saturating_sub(1);
        place_room[place] = place_room[place].saturating_sub(1);
        let before = latest[place].replace(earlier.len());
        earlier.push((line, before));
    }
    if place_room.iter().all(|&room| room == 0) {
        return Ok(());
    }
    let mut waiting: Vec<usize> =
        (0..line_room.len()).filter(|&line| line_room[line] > 0).collect();
    let (mut is_read, mut is_reached) =
        (vec![false; line_room.len()], vec![false; place_room.len()]);
    let (mut lines, mut followed, mut done, mut augments) =
        (Lines::new(costs), Vec::new(), 0, false);
    while !waiting.is_empty() {
        // Lines are quicker to read in their order.
        waiting.sort_unstable();
        for line in std::mem::take(&mut waiting) {
            if std::mem::replace(&mut is_read[line], true) {
                continue;
            }
            for (place, float) in lines.allowed(line)? {
                if !std::mem::replace(&mut is_reached[place], true) {
                    followed.push((as_stored(costs, [line, place]), float));
                }
            }
        }
        for &(pair, _) in &followed[std::mem::replace(&mut done, followed.len())..] {
            let [_, place] = as_stored(costs, pair);
            augments |= place_room[place] > 0;
            let entries = std::iter::successors(latest[place], |&entry| earlier[entry].1);
            waiting.extend(entries.map(|entry| earlier[entry].0));
        }
    }
    if augments {
        followed.into_iter().for_each(|(pair, float)| doubts(pair, float));
    }
    require!(!augments, Application, Place::Whole, "one more pair can be matched");
    Ok(())
}
