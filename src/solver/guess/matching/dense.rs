//! An assignment on a dense matrix, in floats.

use super::augmenting::augmenting_paths;
use super::search::{Budget, Search};
use super::seeking::{CACHED, Rough, Seeking};
use super::shortlists::Shortlists;
use crate::model::Error;
use crate::solver::control::{Guess, Monitor};
use crate::solver::guess::proposal::Draft;

/// The steps that the search on a dense matrix may take, however small that is.
const FREE_STEPS: usize = 1 << 17;

/// Beyond these, as on points in a plane, the simplex is the quicker.
const MOST_STEPS_PER_ENTRY: usize = 2;
const ENTRIES_PER_EARLY_STEP: usize = 64;

/// `None` if it is slow, or a row cannot be matched.
pub fn in_floats(
    seeking: &Seeking,
    warm: Option<&Draft>,
    monitor: &mut Monitor,
) -> Result<Option<Rough>, Error> {
    let [rows, columns] = seeking.matrix.shape();
    let warm = warm.filter(|_| seeking.fills_every_column()).map(|Draft { prices, .. }| {
        if seeking.is_transposed { &prices.rows[..] } else { &prices.columns }
    });
    let is_small = rows * columns <= CACHED && !monitor.options.hooks.as_if_large;
    let mut found = if is_small && seeking.rooms.is_empty() {
        augmenting_paths(seeking, warm, monitor)
    } else {
        let prices = warm.map_or_else(|| vec![0.0; columns], <[f64]>::to_vec);
        let mut search = Search::new(rows, seeking.room_of_each(), prices, seeking.exit);
        let most = FREE_STEPS + MOST_STEPS_PER_ENTRY * rows * columns;
        let at_first = FREE_STEPS / 4 + rows * columns / ENTRIES_PER_EARLY_STEP;
        let budget = Budget { at_first, in_all: most, in_long_searches: most };
        let lists = &mut Shortlists::new(seeking.matrix);
        let is_done = seeking.has_room_for_all() && search.match_all(lists, budget, monitor)?;
        monitor.work.entries += (lists.reads * columns) as u64;
        is_done.then(|| search.into_rough())
    };
    if let Some(rough) = &mut found {
        monitor.guess = Guess::AugmentingPaths;
        // An earlier solve's searches have rounded its prices.
        warm.inspect(|_| rough.is_searched.fill(true));
    }
    Ok(found)
}
