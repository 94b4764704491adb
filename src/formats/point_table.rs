//! One table of points: a row for each, with its coordinates, and perhaps its name and its mass.

use super::fields::quoted;
use super::matrix::splitting::{is_value, read_grid};
use super::table::{
    DecimalMark, Evidence, Grid, Page, Remarks, Setting, is_number, is_total, number,
};
use crate::model::limits::MAX_DIGITS;
use crate::model::{Error, Number, binary};

/// The first is the usual one. An index that pandas has written has no title.
const NAMES: [&str; 4] = ["name", "id", "label", ""];

pub struct PointTable {
    /// Those of the coordinates, if it has titles.
    pub titles: Vec<String>,
    pub dimensions: usize,
    pub coordinates: Vec<f64>,
    /// Per point. One with no name has its number.
    pub names: Vec<String>,
    pub lines: Vec<usize>,
    pub masses: Option<Vec<Number>>,
    pub warnings: Vec<String>,
}

/// Which columns hold what.
struct Columns {
    name: Option<usize>,
    mass: Option<usize>,
    coordinates: Vec<usize>,
}

impl PointTable {
    /// The first row has titles, unless it has only numbers.
    pub fn read(mut page: Page, given: Option<DecimalMark>) -> Result<PointTable, Error> {
        let mut remarks = Remarks::default();
        let (whole, separator) = &read_grid(&mut page, &mut remarks)?;
        let grid = &without_asides(whole, &mut remarks);
        ensure!(grid.len() > 0, "the table of points is empty");
        let has_titles = !grid.cells(0).all(is_number);
        let Columns { name, mass, coordinates } = Columns::of(grid, has_titles, &mut remarks)?;
        let rows = usize::from(has_titles)..grid.len();
        ensure!(!rows.is_empty(), "the table has titles, and no points");

        let mut evidence = Evidence::default();
        for row in rows.clone() {
            if let Some(stray) = grid.cells(row).skip(grid.width(0)).find(|cell| !cell.is_empty()) {
                let cause = format!(
                    "{} is beyond the {} columns of the first row",
                    quoted(stray),
                    grid.width(0)
                );
                return Err(Error::Syntax { line: grid.line(row), cause });
            }
            coordinates
                .iter()
                .chain(&mass)
                .for_each(|&column| evidence.weigh(grid.line(row), grid.cell(row, column)));
        }
        let (dialect, warning) = evidence.conclude(*separator, Setting { given, beside: None })?;

        let title = |column: usize| grid.cell(0, column).to_owned();
        let mut table = PointTable {
            titles: coordinates.iter().copied().filter(|_| has_titles).map(title).collect(),
            dimensions: coordinates.len(),
            coordinates: Vec::with_capacity(rows.len() * coordinates.len()),
            names: Vec::new(),
            lines: rows.clone().map(|row| grid.line(row)).collect(),
            masses: mass.map(|_| Vec::new()),
            warnings: remarks.warnings.into_iter().chain(warning).collect(),
        };
        for (count, row) in (1_usize..).zip(rows) {
            page.lines.watch.poll_at(row)?;
            let name = name.map(|column| grid.cell(row, column)).filter(|name| !name.is_empty());
            let name = name.map_or_else(|| count.to_string(), str::to_owned);
            let refused = |column: usize, cause: &str| {
                let what = if has_titles {
                    quoted(title(column))
                } else {
                    format!("coordinate {}", column + 1)
                };
                let cause = match grid.cell(row, column) {
                    "" => format!("the point {} has no {what}", quoted(&name)),
                    cell => format!(
                        "the point {} has {} as its {what}, which {cause}",
                        quoted(&name),
                        quoted(cell)
                    ),
                };
                Error::Syntax { line: grid.line(row), cause }
            };
            let read = |column: usize| {
                number(grid.cell(row, column), dialect.written, None, MAX_DIGITS)
                    .map_err(|cause| refused(column, &cause))
            };
            for &column in &coordinates {
                let float =
                    as_coordinate(&read(column)?).map_err(|cause| refused(column, cause))?;
                table.coordinates.push(float);
            }
            if let Some((column, masses)) = mass.zip(table.masses.as_mut()) {
                masses.push(
                    Some(read(column)?)
                        .filter(|mass| *mass >= 0)
                        .ok_or_else(|| refused(column, "is negative"))?,
                );
            }
            table.names.push(name);
        }
        Ok(table)
    }

    /// Puts its coordinates in the order of these titles, if it has just those. Returns whether it has.
    pub fn follow(&mut self, titles: &[String]) -> bool {
        let place =
            |title: &String| self.titles.iter().position(|own| own.eq_ignore_ascii_case(title));
        let places: Vec<usize> = titles.iter().filter_map(place).collect();
        let has_them = places.len() == self.dimensions
            && (0..self.dimensions).all(|place| places.contains(&place));
        if has_them {
            let points = self.coordinates.chunks(self.dimensions);
            self.coordinates =
                points.flat_map(|point| places.iter().map(|&place| point[place])).collect();
            self.titles = places.iter().map(|&place| self.titles[place].clone()).collect();
        }
        has_them
    }
}

/// Leaves out headings, which are words alone above a wider table, and rows of totals.
fn without_asides(whole: &Grid, remarks: &mut Remarks) -> Grid {
    let filled = |row: usize| whole.cells(row).filter(|cell| !cell.is_empty());
    let is_heading = |&row: &usize| filled(row).count() == 1 && !filled(row).any(is_number);
    let top = (0..whole.len()).find(|row| !is_heading(row)).filter(|&row| filled(row).count() > 1);
    let mut grid = Grid::default();
    for row in 0..whole.len() {
        let is_sum = grid.len() > 0 && filled(row).any(|cell| !is_number(cell) && is_total(cell));
        if row < top.unwrap_or(0) || is_sum {
            let what = if is_sum { "a total" } else { "a heading" };
            remarks
                .warn(whole.line(row), format!("the row is taken to be {what}, and is left out"));
        } else {
            grid.push(whole.line(row), whole.cells(row));
        }
    }
    grid
}

fn as_coordinate(number: &Number) -> Result<f64, &'static str> {
    let float = number.to_f64();
    if float.abs() > clusterflow_invariants::matrix::Clouds::GREATEST {
        Err("is beyond 1e150")
    } else if number.to_i64().is_some_and(|whole| binary::from_any_integer(whole).is_none()) {
        Err("is an integer with more digits than a float has")
    } else {
        Ok(float)
    }
}

impl Columns {
    fn of(grid: &Grid, has_titles: bool, remarks: &mut Remarks) -> Result<Columns, Error> {
        let at_top = |cause: String| Error::Syntax { line: grid.line(0), cause };
        let is_blank =
            |&column: &usize| (0..grid.len()).all(|row| grid.cell(row, column).is_empty());
        let all: Vec<usize> = (0..grid.width(0)).filter(|column| !is_blank(column)).collect();
        let titled = |titles: &[&str]| {
            let has_it = |&column: &usize| {
                has_titles
                    && titles.iter().any(|title| grid.cell(0, column).eq_ignore_ascii_case(title))
            };
            match all.iter().copied().filter(has_it).collect::<Vec<_>>()[..] {
                [first, second, ..] => Err(at_top(format!(
                    "columns {} and {} could each be the `{}`; keep one",
                    first + 1,
                    second + 1,
                    titles[0]
                ))),
                ref found => Ok(found.first().copied()),
            }
        };
        let (name, mass) = (titled(&NAMES)?, titled(&["mass"])?);
        let coordinates: Vec<usize> =
            all.iter().copied().filter(|&column| ![name, mass].contains(&Some(column))).collect();
        let has_numbers = |&column: &usize| {
            !has_titles
                || grid.len() == 1
                || (1..grid.len()).any(|row| {
                    is_value(grid.cell(row, column)) && !grid.cell(row, column).is_empty()
                })
        };
        let (coordinates, words): (Vec<usize>, Vec<usize>) =
            coordinates.into_iter().partition(has_numbers);
        for title in words.into_iter().map(|column| quoted(grid.cell(0, column))) {
            remarks
                .warn(grid.line(0), format!("the column {title} has no numbers, and is left out"));
        }
        if coordinates.is_empty() {
            return Err(at_top("no column is left for a coordinate".to_owned()));
        }
        if has_titles
            && coordinates.iter().any(|&column| is_number(grid.cell(0, column)))
            && name.or(mass).is_none()
        {
            let word = grid.cells(0).find(|cell| !is_number(cell)).unwrap_or_default();
            return Err(at_top(format!(
                "the row has numbers and {}, so it is neither titles nor a point",
                quoted(word)
            )));
        }
        Ok(Columns { name, mass, coordinates })
    }
}
