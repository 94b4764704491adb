//! A matching with the most pairs, by Pothen and Fan's method.
//!
//! In each *phase*, a depth-first search starts from every unmatched row, and no two visit the same column. A row first looks
//! for a column of its own that is free. Phases take the pairs in turn from the front and from the back.

use super::lists::{Lists, Rows};
use crate::cluster::NONE;
use crate::model::Error;
use crate::solver::control::Monitor;

pub struct Largest {
    /// Per column: its row.
    pub owners: Vec<u32>,
    /// The rows that have no column.
    pub unmatched: Vec<u32>,
    /// Per column: whether an alternating path leads to it from one of those.
    pub is_reached: Vec<bool>,
}

/// `None` if it would look at more than `budget` pairs.
pub fn largest(
    lists: &Lists<f64>,
    budget: usize,
    monitor: &mut Monitor,
) -> Result<Option<Largest>, Error> {
    let [rows, columns] = lists.shape();
    let (owners, is_reached) = (vec![NONE; columns], vec![false; columns]);
    let mut found = Largest { owners, unmatched: (0..rows as u32).collect(), is_reached };
    let (mut path, mut steps) = (Vec::new(), 0);
    for is_backward in [false, true].into_iter().cycle() {
        monitor.watch.poll()?;
        let mut unmatched = std::mem::take(&mut found.unmatched);
        let before = unmatched.len();
        found.is_reached.fill(false);
        unmatched.retain(|&row| !found.augments(lists, row, is_backward, &mut path, &mut steps));
        found.unmatched = unmatched;
        if found.unmatched.len() == before || steps > budget {
            break;
        }
    }
    monitor.work.guess_steps += steps as u64;
    Ok((steps <= budget).then_some(found))
}

/// A row of the path, how many of its pairs it has tried, and the column of the last.
struct Visit {
    row: u32,
    tried: u32,
    column: u32,
}

impl Largest {
    fn augments(
        &mut self,
        lists: &Lists<f64>,
        row: u32,
        is_backward: bool,
        path: &mut Vec<Visit>,
        steps: &mut usize,
    ) -> bool {
        path.push(Visit { row, tried: 0, column: NONE });
        while let Some(visit) = path.last_mut() {
            let listed = lists.listed(visit.row);
            let count = listed.columns.len();
            if visit.tried == 0 {
                *steps += count;
                let is_free = |&&column: &&u32| self.owners[column as usize] == NONE;
                if let Some(&column) = listed.columns.iter().find(is_free) {
                    visit.column = column;
                    path.drain(..).for_each(|visit| self.owners[visit.column as usize] = visit.row);
                    return true;
                }
            }
            let place = |tried: usize| if is_backward { count - 1 - tried } else { tried };
            let is_new = |&tried: &usize| !self.is_reached[listed.columns[place(tried)] as usize];
            match (visit.tried as usize..count).find(is_new) {
                Some(tried) => {
                    let column = listed.columns[place(tried)];
                    (visit.tried, visit.column) = (tried as u32 + 1, column);
                    self.is_reached[column as usize] = true;
                    path.push(Visit { row: self.owners[column as usize], tried: 0, column: NONE });
                }
                None => _ = path.pop(),
            }
        }
        false
    }
}
