//! From the numbers of a row to its arcs: one each way at most.

use super::columns::{CAPACITY, COST, GAIN, LOWER, REVERSE_CAPACITY, REVERSE_COST};
use crate::formats::posing::Asked;
use crate::formats::table::Row;
use crate::model::limits::MAX_DIGITS;
use crate::model::{Arc, Error, NodeId, Number};

/// One direction of a row.
#[derive(Clone)]
pub enum Way {
    Open(Arc),
    /// By its cost.
    Forbidden,
    Absent,
}

/// The way from `from` to `to`, and the way back.
pub fn ways(
    row: &Row,
    [from, to]: [NodeId; 2],
    asked: Asked,
    undirected: bool,
) -> Result<[Way; 2], Error> {
    let gain = row.number(GAIN, MAX_DIGITS)?.unwrap_or(Number::ONE);
    if gain <= 0 {
        return Err(row.refuse(format!(
            "the {} {} is not positive; it is what arrives for each unit sent, so 1 means no loss",
            row.role(GAIN),
            row.quoted(GAIN)
        )));
    }
    let lower = row.number(LOWER, MAX_DIGITS)?.unwrap_or_default();
    let is_given = |column: usize| !row.cell(column).is_empty();
    let has_own_way_back = is_given(REVERSE_COST) || is_given(REVERSE_CAPACITY);
    if lower != 0 && (asked == Asked::MaxFlow || (undirected && !has_own_way_back)) {
        let what = if undirected { "an undirected row" } else { "a maximum flow" };
        return Err(row.refuse(format!("{what} cannot have the lower bound {}", row.quoted(LOWER))));
    }
    let forth = way(row, Arc::new(from, to).gain(&gain).lower(lower), [COST, CAPACITY])?;
    let back = Arc::new(to, from).gain(gain);
    let back = match (has_own_way_back, undirected && from != to) {
        (false, false) => Way::Absent,
        (false, true) => way(row, back, [COST, CAPACITY])?,
        // What the table does not say of the way back is as on the way there. An empty capacity says no limit.
        (true, _) => {
            let cost = if is_given(REVERSE_COST) { REVERSE_COST } else { COST };
            let capacity = if row.has(REVERSE_CAPACITY) { REVERSE_CAPACITY } else { CAPACITY };
            way(row, back, [cost, capacity])?
        }
    };
    Ok([forth, back])
}

/// `arc` with the cost and the capacity in these columns.
fn way(row: &Row, arc: Arc, [cost, capacity]: [usize; 2]) -> Result<Way, Error> {
    let limit = if row.is_infinity(capacity) { None } else { row.number(capacity, MAX_DIGITS)? };
    let has_reverse = row.has(REVERSE_COST) || row.has(REVERSE_CAPACITY);
    let is_shut = has_reverse && limit.as_ref().is_some_and(|limit| *limit < 0);
    if (is_shut || row.is_closed(cost)) && arc.lower > 0 {
        let cause = format!("no flow may go here, but the lower bound is {}", row.quoted(LOWER));
        return Err(row.refuse(cause));
    }
    if row.is_closed(cost) {
        return Ok(Way::Forbidden);
    }
    if is_shut && arc.lower == 0 {
        return Ok(Way::Absent);
    }
    if limit.as_ref().is_some_and(|limit| *limit < arc.lower) {
        let bound = match arc.lower == 0 {
            true => "0; an empty cell means no limit, and 0 closes the arc".to_owned(),
            false => format!("the lower bound {}", row.quoted(LOWER)),
        };
        return Err(row.refuse(format!("the capacity {} is below {bound}", row.quoted(capacity))));
    }
    Ok(Way::Open(Arc { cost: cost_in(row, cost)?, capacity: limit, ..arc }))
}

fn cost_in(row: &Row, column: usize) -> Result<Number, Error> {
    const NO_WAY: &str = "if nothing may go that way, leave the row out or write `NA`";
    match row.cell(column) {
        "" if !row.has(column) => Ok(Number::ZERO),
        "" => Err(row.refuse(format!("the cost is empty; fill it in, or {NO_WAY}"))),
        "-" | "x" | "X" => {
            Err(row.refuse(format!("cost {} is not a number; {NO_WAY}", row.quoted(column))))
        }
        _ => Ok(row.number(column, MAX_DIGITS)?.unwrap_or_default()),
    }
}
