//! The passes that ask only which pairs are forbidden.

use super::costs::{Costs, Doubts, Lines, Pair, as_stored};
use crate::violation::require;
use crate::{Place, Violation};

/// Checks that no pair leads from a row down to a column of lesser sign. `signs` is per node.
pub fn none_crosses(costs: &dyn Costs, signs: &[i8], doubts: Doubts) -> Result<(), Violation> {
    let (of_rows, of_columns) = signs.split_at(costs.shape()[0]);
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

/// Checks that no path of alternately unmatched and matched pairs joins two unmatched nodes. By Berge's
/// lemma, no matching then has more pairs.
pub fn none_augments(
    costs: &dyn Costs,
    matching: impl Iterator<Item = Pair>,
    doubts: Doubts,
) -> Result<(), Violation> {
    let [count, length] = as_stored(costs, costs.shape());
    let (mut is_matched, mut partners) = (vec![false; count], vec![None; length]);
    for [line, place] in matching.map(|pair| as_stored(costs, pair)) {
        (is_matched[line], partners[place]) = (true, Some(line));
    }
    let mut waiting: Vec<usize> = (0..count).filter(|&line| !is_matched[line]).collect();
    let (mut lines, mut is_reached) = (Lines::new(costs), vec![false; length]);
    let (mut followed, mut augments) = (Vec::new(), false);
    while let Some(line) = waiting.pop() {
        for (place, float) in lines.allowed(line)? {
            if !std::mem::replace(&mut is_reached[place], true) {
                followed.push((as_stored(costs, [line, place]), float));
                augments |= partners[place].is_none();
                waiting.extend(partners[place]);
            }
        }
    }
    if augments {
        followed.into_iter().for_each(|(pair, float)| doubts(pair, float));
    }
    require!(!augments, Application, Place::Whole, "one more pair can be matched");
    Ok(())
}
