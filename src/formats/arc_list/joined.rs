//! The kept cells of several tables of arcs as one table. Columns go together by their roles, or else by their titles.

use std::borrow::Cow;
use std::collections::HashMap;

use super::columns::COST;
use crate::formats::arc_table::Kept;
use crate::formats::table::{
    Column, DecimalMark, Grid, Original, Originals, Rename, Source, Table, Title, number,
};
use crate::model::limits::MAX_DIGITS;
use crate::model::memory::Growth;
use crate::model::{ArcId, Error};

/// The title of the column that says which table a row is from.
const TABLE: &str = "table";

/// One table.
pub struct Part {
    kept: Kept,
    source: Source,
    /// Per title: the wanted column that it is.
    roles: Vec<Option<usize>>,
    mark: DecimalMark,
}

/// A column of the joined table.
struct Joined {
    title: Title,
    role: Option<usize>,
    /// Per part.
    places: Vec<Option<usize>>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Role(usize),
    /// With how many of the same title come before it in its table.
    Title(String, usize),
}

impl Part {
    /// `None` if the table's cells are not kept. `of_sheet` goes by the rows of the sheet.
    pub fn of(
        mut table: Table,
        source: Source,
        of_sheet: &Originals,
        arcs_of_rows: Vec<[Option<ArcId>; 2]>,
    ) -> Option<Part> {
        let (cells, mut originals) = (table.kept.take()?, Originals::default());
        for row in 0..cells.len() {
            for column in 0..cells.width(row) {
                if let Some(original) = of_sheet.get([cells.line(row) - 1, column]) {
                    originals.push([row, column], original.clone());
                }
            }
        }
        let roles: Vec<_> = (0..table.header.titles.len()).map(|at| table.column_at(at)).collect();
        let numeric = (0..roles.len()).filter(|&at| roles[at] >= Some(COST)).collect();
        let kept = Kept { titles: table.header.titles, cells, numeric, arcs_of_rows, originals };
        Some(Part { kept, source, roles, mark: table.dialect.written })
    }

    /// A cell as it must read in the joined column, whose decimal mark and scale may be others.
    fn cell(&self, [row, place]: [usize; 2], to: &Joined, mark: DecimalMark) -> Cow<'_, str> {
        let cell = self.kept.cells.cell(row, place);
        if to.role < Some(COST) {
            return cell.into();
        }
        let (scale, new_scale) = (self.kept.titles[place].scale(), to.title.scale());
        if mark == self.mark && scale == new_scale {
            return cell.into();
        }
        let Ok(value) = number(cell, self.mark, scale.as_ref(), MAX_DIGITS) else {
            return cell.into();
        };
        let text =
            new_scale.and_then(|scale| value.checked_div(&scale)).unwrap_or(value).to_string();
        if mark == DecimalMark::Comma { text.replace('.', ",").into() } else { text.into() }
    }
}

/// The numbers get the decimal mark of the first part.
pub fn join(
    mut parts: Vec<Part>,
    wanted: &[Column],
    renames: &[Rename],
) -> Result<Option<Kept>, Error> {
    if parts.len() < 2 {
        return Ok(parts.pop().map(|part| part.kept));
    }
    let columns = columns_of(&parts, wanted, renames);
    let titles = columns.iter().map(|column| column.title.clone());
    let mut joined = Kept {
        titles: titles.chain([Title::new(TABLE)]).collect(),
        numeric: (0..columns.len()).filter(|&at| columns[at].role >= Some(COST)).collect(),
        cells: Grid::default(),
        arcs_of_rows: Vec::new(),
        originals: Originals::default(),
    };
    let mut growth = Growth::default();
    for (index, part) in parts.iter().enumerate() {
        let name = part.source.name().unwrap_or_default().replace('`', "");
        for row in 0..part.kept.cells.len() {
            let (new_row, mut cells) = (joined.cells.len(), Vec::new());
            for (at, column) in columns.iter().enumerate() {
                let place = column.places[index].map(|place| [row, place]);
                let cell = place.map_or("".into(), |place| part.cell(place, column, parts[0].mark));
                let original = place.and_then(|place| part.kept.originals.get(place));
                if let (Some(original), Cow::Borrowed(_)) = (original, &cell) {
                    joined.originals.push([new_row, at], original.clone());
                }
                cells.push(cell);
            }
            joined.originals.push([new_row, columns.len()], Original::Text);
            let cells = cells.iter().map(AsRef::as_ref).chain([name.as_str()]);
            joined.cells.push(part.kept.cells.line(row), cells);
            growth.to(joined.cells.bytes(), || "joining the tables".to_owned())?;
        }
        joined.arcs_of_rows.extend(&part.kept.arcs_of_rows);
    }
    Ok(Some(joined))
}

/// A role whose titles differ gets its own. No other column keeps a title by which `check` could take it for a role.
fn columns_of(parts: &[Part], wanted: &[Column], renames: &[Rename]) -> Vec<Joined> {
    let (mut columns, mut by_key) = (Vec::<Joined>::new(), HashMap::new());
    for (index, part) in parts.iter().enumerate() {
        let mut repeats = HashMap::new();
        for (place, (title, &role)) in part.kept.titles.iter().zip(&part.roles).enumerate() {
            let text = title.written.to_lowercase();
            let before = repeats.entry(text.clone()).and_modify(|count| *count += 1).or_insert(0);
            let key = role.map_or(Key::Title(text, *before), Key::Role);
            let at = *by_key.entry(key).or_insert(columns.len());
            if at == columns.len() {
                let title =
                    if role.is_some() { title.clone() } else { apart(title, wanted, renames) };
                columns.push(Joined { title, role, places: vec![None; parts.len()] });
            }
            columns[at].places[index] = Some(place);
            if let Some(role) = role.filter(|_| columns[at].title.written != title.written) {
                columns[at].title = Title::new(wanted[role].name());
            }
        }
    }
    columns
}

fn apart(title: &Title, wanted: &[Column], renames: &[Rename]) -> Title {
    let as_written = Title::new(&title.written);
    let could_have_a_role = wanted.iter().any(|column| as_written.has_name(column.names))
        || renames.iter().any(|rename| as_written.is(&rename.title));
    if could_have_a_role { Title::new(&format!("input {}", title.written)) } else { as_written }
}
