//! A data frame, which comes as the text of a CSV. Its first line has the titles, and each row starts with its label.
//! So nothing of its layout is guessed, and a message can name a row as its owner does.

use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use super::arc_list::names_its_nodes;
use super::input::Lines;
use super::posing::Posing;
use super::shelf::Shelf;
use super::table::records::{decode, each_record};
use super::table::{Labels, Source};
use crate::model::Error;
use crate::model::memory::Growth;
use crate::solver::Watch;

pub struct DataFrame {
    text: Vec<u8>,
    pub source: Source,
}

impl DataFrame {
    pub fn read(name: &Path, input: impl Read, watch: &Watch) -> Result<DataFrame, Error> {
        let text = Lines::of_text(input, watch).into_bytes(1)?;
        let (mut by_line, mut growth) = (Vec::new(), Growth::default());
        each_record(&mut Lines::of_data_frame(&text[..], watch), b',', |line, fields| {
            by_line.resize(line, String::new());
            by_line.extend(fields.first().map(|label| decode(label).into_owned()));
            growth.to(2 * size_of_val(&by_line[..]), || "reading the labels of rows".to_owned())
        })?;
        let file = Some(name.to_string_lossy().into_owned());
        let labels = Some(Arc::new(Labels { by_line }));
        Ok(DataFrame { text, source: Source { file, sheet: None, labels } })
    }

    /// In a table of nodes that has no column for their names, the labels are those.
    pub fn let_labels_name_nodes(&mut self, posing: &Posing) {
        let header = self.text.split(|&byte| byte == b'\n').next().unwrap_or_default();
        if names_its_nodes(header, posing) {
            return;
        }
        let mut is_quoted = false;
        let first_comma = header.iter().position(|&byte| {
            is_quoted ^= byte == b'"';
            byte == b',' && !is_quoted
        });
        if let Some(end) = first_comma {
            self.text.splice(..end, *b"node");
        }
    }

    pub fn into_lines<'a>(self, watch: &'a Watch<'a>) -> Lines<'a> {
        Lines::of_data_frame(Cursor::new(self.text), watch)
    }

    pub fn put_on(self, shelf: &mut Shelf, path: &Path) {
        let source = self.source.clone();
        shelf.add_data_frame(path, source, |watch| self.into_lines(watch));
    }
}
