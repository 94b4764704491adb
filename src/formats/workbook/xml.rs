//! The parts of a workbook as XML, for what calamine does not tell.

use std::io::{BufReader, Cursor};

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::archive::damaged;
use crate::model::Error;
use crate::solver::Watch;

pub enum Piece<'a> {
    Start(&'a BytesStart<'a>),
    /// With the name of the element.
    End(&'a str),
    Text(&'a str),
}

/// Gives `take` each piece of a part, with the bytes that it takes there. A part that is missing has none.
pub fn walk(
    bytes: &[u8],
    part: &str,
    watch: &Watch,
    mut take: impl FnMut(Piece, u64),
) -> Result<(), Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let Ok(content) = archive.by_name(part) else { return Ok(()) };
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    for count in 0.. {
        watch.poll_at(count)?;
        buffer.clear();
        let before = reader.buffer_position();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        let size = reader.buffer_position() - before;
        match &event {
            Event::Eof => break,
            Event::Start(tag) => take(Piece::Start(tag), size),
            Event::Empty(tag) => {
                take(Piece::Start(tag), size);
                take(Piece::End(tag.name().as_ref()), 0);
            }
            Event::End(tag) => take(Piece::End(tag.name().as_ref()), size),
            Event::Text(text) => take(Piece::Text(&text.xml10_content()), size),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.xml10_content());
                take(Piece::Text(&unescape(&reference).unwrap_or_default()), size);
            }
            _ => take(Piece::Text(""), size),
        }
    }
    Ok(())
}

/// By its name without a prefix.
pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let found = all.with_checks(false).flatten().find(|it| it.key.local_name().as_ref() == name)?;
    Some(unescape(&found.value).ok()?.into_owned())
}

pub fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}
