//! Columns of a table of arcs that can be read, but may not mean what they are read as.

use super::columns::{COST, GAIN, REVERSE_COST};
use crate::formats::posing::Asked;
use crate::formats::table::{Recurring, Remarks, Table, Tally, Title};

/// A gain from here up is likelier to be a percentage than a factor.
const LARGE_GAIN: i64 = 5;

/// The titles that can mean nothing but a cost.
const PLAIN_COSTS: &[&str] = &["cost", "unit_cost", "cost_per_unit"];

pub fn of(table: &Table, asked: Asked, calvin: bool) -> Vec<String> {
    let doubts = [
        weak_cost(table),
        odd_gains(table).filter(|_| !calvin),
        negative_length(table).filter(|_| asked == Asked::ShortestPaths),
    ];
    doubts.into_iter().flatten().collect()
}

pub fn remark_on_closed(closed: &Tally, remarks: &mut Remarks) {
    let Some(rows) = closed.named("row") else { return };
    let (count, have) = (closed.count, if closed.count == 1 { "row has" } else { "rows have" });
    remarks.warnings.push(format!(
        "{count} {have} a cost such as `NA`, `#N/A` or `inf`, so no flow may go there: {rows}; to open one, give it a number"
    ));
    remarks.left_out.push(format!("{rows} (closed)"));
}

/// A title such as `weight` is the cost only for want of a better one.
fn weak_cost(table: &Table) -> Option<String> {
    let title = table.title(COST).filter(|it| !it.is_chosen && !it.has_name(PLAIN_COSTS))?;
    let rival = match Tally::of(table.ignored(), Title::quoted).list() {
        Some(others) => format!(", and not {others}"),
        None if title.has_name(&["weight"]) && title.is_in_units_of_mass() => String::new(),
        None => return None,
    };
    Some(format!(
        "line {}: the column {} is read as the cost{rival}; say which is meant with `--column cost=TITLE`",
        table.header.line,
        title.quoted()
    ))
}

/// A gain of 95 is likelier to mean 95%. And in percent, 0.95 or 5 is likelier to mean 95% or a change by 5%.
fn odd_gains(table: &Table) -> Option<String> {
    let title = table.title(GAIN)?;
    let (is_scaled, mut odd) = (title.scale().is_some(), Recurring::default());
    for row in table.rows() {
        let Ok(Some(gain)) = row.number(GAIN, usize::MAX) else { continue };
        let cell = || format!("{} under {}", row.quoted(GAIN), title.quoted());
        let is_in_percent = is_scaled || row.cell(GAIN).ends_with('%');
        if is_in_percent && &gain * &10.into() <= 1 {
            odd.note(row.line, || {
                format!(
                    "{} means that only {} of each unit arrives; for a loss of 5%, write `95%`",
                    cell(),
                    gain.brief()
                )
            });
        } else if gain >= LARGE_GAIN {
            odd.note(row.line, || {
                format!(
                    "{} means that {} units arrive for each one sent; for a loss of 5%, write `95%`, or 95 under `gain (%)`",
                    cell(),
                    gain.brief()
                )
            });
        }
    }
    odd.warning()
}

/// Road databases close a direction by a negative cost, and we do not.
fn negative_length(table: &Table) -> Option<String> {
    table.title(REVERSE_COST)?;
    let mut negative = Recurring::default();
    for row in table.rows() {
        for column in [COST, REVERSE_COST] {
            if row.cell(column).starts_with(['-', '−']) {
                negative.note(row.line, || {
                    format!(
                        "{} is read as a negative length; to close that direction, write `NA`",
                        row.quoted(column)
                    )
                });
            }
        }
    }
    negative.warning()
}
