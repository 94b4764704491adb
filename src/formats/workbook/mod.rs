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
mod sheet;
#[cfg(feature = "workbooks")]
pub mod text;
#[cfg(feature = "workbooks")]
mod xlsx;
#[cfg(feature = "workbooks")]
mod xml;

use super::fields::quoted;
use crate::model::Error;
use crate::solver::Watch;
use sheet::Sheet;

pub struct Workbook {
    sheets: Vec<Sheet>,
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

    /// The sheet of this name, or else the one that `fits` by its start, if any does. `option` gives the name.
    pub fn find(
        &self,
        name: Option<&str>,
        option: &str,
        fits: impl Fn(&[u8]) -> bool,
    ) -> Result<Option<&Sheet>, Error> {
        if let Some(name) = name {
            let is_named =
                |sheet: &&Sheet| sheet.name.trim().to_lowercase() == name.trim().to_lowercase();
            return self.sheets.iter().find(is_named).map(Some).ok_or_else(|| {
                let name = quoted(name);
                Error::Invalid(format!(
                    "there is no sheet {name}; there are {}",
                    names(self.sheets.iter())
                ))
            });
        }
        match self.shown().filter(|sheet| fits(sheet.start())).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            ref several => Err(Error::Invalid(format!(
                "any of the sheets {} could be meant; say which with `{option}`",
                names(several.iter().copied())
            ))),
        }
    }

    /// The one sheet that has anything, where none has what is `wanted`.
    pub fn only(&self, wanted: &str, option: &str) -> Result<&Sheet, Error> {
        let cause = match self.shown().collect::<Vec<_>>()[..] {
            [only] => return Ok(only),
            [] => "the workbook is empty".to_owned(),
            _ => format!(
                "none of the sheets {} has {wanted}; say which to read with `{option}`, or give your titles with `--column ROLE=TITLE`",
                names(self.shown())
            ),
        };
        Err(Error::Invalid(cause))
    }

    fn shown(&self) -> impl Iterator<Item = &Sheet> {
        self.sheets.iter().filter(|sheet| !sheet.is_hidden && !sheet.text.is_empty())
    }
}

fn names<'a>(sheets: impl Iterator<Item = &'a Sheet>) -> String {
    sheets.take(10).map(|sheet| quoted(&sheet.name)).collect::<Vec<_>>().join(", ")
}
