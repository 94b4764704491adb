//! Workbooks. Each sheet becomes the text of a CSV with a line for each row, so that it is read as any table is.

#[cfg(feature = "workbooks")]
mod archive;
#[cfg(feature = "workbooks")]
mod dates;
#[cfg(feature = "workbooks")]
mod formulas;
#[cfg(feature = "workbooks")]
mod ods;
#[cfg(feature = "workbooks")]
mod ods_styles;
#[cfg(feature = "workbooks")]
mod percent;
mod sheet;
#[cfg(feature = "workbooks")]
pub mod text;
#[cfg(feature = "workbooks")]
mod xlsx;
#[cfg(feature = "workbooks")]
mod xml;

use super::fields::quoted;
use super::table::Tally;
use crate::model::Error;
use crate::solver::Watch;
pub use sheet::Sheet;

pub struct Workbook {
    pub sheets: Vec<Sheet>,
}

impl Workbook {
    #[cfg(feature = "workbooks")]
    pub fn open(bytes: &[u8], keeps_cells: bool, watch: &Watch) -> Result<Workbook, Error> {
        let sheets = match archive::inspect(bytes, watch)? {
            archive::Sort::Xlsx => xlsx::sheets(bytes, keeps_cells, watch)?,
            archive::Sort::Ods => ods::sheets(bytes, keeps_cells, watch)?,
        };
        Ok(Workbook { sheets })
    }

    #[cfg(not(feature = "workbooks"))]
    pub fn open(_: &[u8], _: bool, _: &Watch) -> Result<Workbook, Error> {
        let cause = "the file is a workbook or a zip archive, and the feature `workbooks` is off";
        Err(Error::Syntax { line: 1, cause: cause.to_owned() })
    }

    /// That of its one sheet, where there is no option to name another.
    pub fn sole(&self) -> Result<usize, Error> {
        match self.shown().collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            [] => bail!("the workbook is empty"),
            ref several => bail!(
                "it has the sheets {}; save the one that is meant by itself",
                self.names(several)
            ),
        }
    }

    /// That of the sheet of this name.
    pub fn place(&self, name: &str) -> Option<usize> {
        let name = name.trim().to_lowercase();
        self.sheets.iter().position(|sheet| sheet.name.trim().to_lowercase() == name)
    }

    /// The place of the one sheet that `fits` by its start, if any does. `option` is how to name one.
    pub fn find(&self, option: &str, fits: impl Fn(&[u8]) -> bool) -> Result<Option<usize>, Error> {
        match self.shown().filter(|&at| fits(self.sheets[at].start())).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            ref several => Err(Error::Invalid(format!(
                "any of the sheets {} could be meant; say which with `{option}`, and repeat that to join several",
                self.names(several)
            ))),
        }
    }

    /// The place of the one sheet that has anything, where none has what is `wanted`.
    pub fn only(&self, wanted: &str, option: &str) -> Result<usize, Error> {
        let cause = match self.shown().collect::<Vec<_>>()[..] {
            [only] => return Ok(only),
            [] => "the workbook is empty".to_owned(),
            ref several => format!(
                "none of the sheets {} has {wanted}; say which to read with `{option}`, or give your titles with `--column ROLE=TITLE`",
                self.names(several)
            ),
        };
        Err(Error::Invalid(cause))
    }

    fn shown(&self) -> impl Iterator<Item = usize> {
        let is_shown = |sheet: &Sheet| !sheet.is_hidden && !sheet.text.is_empty();
        (0..self.sheets.len()).filter(move |&at| is_shown(&self.sheets[at]))
    }

    fn names(&self, places: &[usize]) -> String {
        Tally::of(places, |&at| quoted(&self.sheets[at].name)).list().unwrap_or_default()
    }
}
