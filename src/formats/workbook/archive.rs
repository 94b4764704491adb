//! The zip archive that a workbook is. It is measured before any of it is kept.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use crate::formats::fields::printable;
use crate::model::limits::MAX_WORKBOOK_BYTES;
use crate::model::{Error, memory};
use crate::solver::Watch;

const CHUNK: u64 = 1 << 20;

pub enum Sort {
    Xlsx,
    Ods,
}

pub fn damaged(error: impl Display) -> Error {
    let said = printable(&error.to_string(), 200);
    Error::Invalid(format!("the workbook is cut short or damaged, or no workbook: {said}"))
}

pub fn too_large() -> Error {
    let megabytes = MAX_WORKBOOK_BYTES >> 20;
    Error::Invalid(format!(
        "the workbook unpacks to more than {megabytes} MB; save the sheet as CSV"
    ))
}

/// Each part must keep to the size that it states, and all of those to the limit.
pub fn inspect(bytes: &[u8], watch: &Watch) -> Result<Sort, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let sort = match ["xl/workbook.xml", "content.xml"].map(|part| archive.index_for_name(part)) {
        [Some(_), _] => Sort::Xlsx,
        [_, Some(_)] => Sort::Ods,
        _ => {
            let cause = "the file is a zip archive, but no .xlsx or .ods workbook; unpack it, or save the sheet as CSV";
            return Err(Error::Syntax { line: 1, cause: cause.to_owned() });
        }
    };
    let mut stated = 0_u64;
    for index in 0..archive.len() {
        stated = stated.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if stated > MAX_WORKBOOK_BYTES as u64 {
        return Err(too_large());
    }
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        let mut left = part.size();
        while let count @ 1.. =
            io::copy(&mut (&mut part).take(CHUNK), &mut io::sink()).map_err(damaged)?
        {
            left =
                left.checked_sub(count).ok_or_else(|| damaged("a part is larger than it says"))?;
            watch.poll()?;
        }
    }
    memory::ensure(2 * stated, || "reading the workbook".to_owned())?;
    Ok(sort)
}
