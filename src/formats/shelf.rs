//! The files of one problem, opened, and the choice of the tables to read from them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::arc_table::{Content, SheetUse};
use super::blame::ReadError;
use super::fields::quoted;
use super::input::{Lines, Opened};
use super::table::{Marks, Page, Source, Tally};
use super::workbook::{Sheet, Workbook};
use crate::model::Error;
use crate::solver::Watch;

pub struct Shelf<'a> {
    files: Vec<File<'a>>,
    read: Vec<Choice>,
    watch: &'a Watch<'a>,
}

struct File<'a> {
    path: PathBuf,
    /// Until it is read, unless it is a workbook.
    lines: Option<Lines<'a>>,
    book: Option<Workbook>,
    /// If it is a data frame.
    frame: Option<Source>,
}

/// A table.
#[derive(Clone, Copy, PartialEq)]
pub struct Choice {
    pub file: usize,
    sheet: Option<usize>,
}

impl<'a> Shelf<'a> {
    pub fn new(watch: &'a Watch<'a>) -> Shelf<'a> {
        Shelf { files: Vec::new(), read: Vec::new(), watch }
    }

    pub fn len(&self) -> usize {
        self.files.len()
    }

    pub fn add(
        &mut self,
        path: &Path,
        input: impl Read + 'a,
        keeps_cells: bool,
    ) -> Result<(), ReadError> {
        let blame = |error| ReadError::in_file(path, error);
        let (lines, book) = match Opened::of(input, self.watch).map_err(blame)? {
            Opened::Text(lines) => (Some(lines), None),
            Opened::Archive(bytes) => {
                (None, Some(Workbook::open(&bytes, keeps_cells, self.watch).map_err(blame)?))
            }
        };
        self.files.push(File { path: path.to_owned(), lines, book, frame: None });
        Ok(())
    }

    pub fn add_data_frame(
        &mut self,
        path: &Path,
        source: Source,
        open: impl FnOnce(&'a Watch<'a>) -> Lines<'a>,
    ) {
        let lines = Some(open(self.watch));
        self.files.push(File { path: path.to_owned(), lines, book: None, frame: Some(source) });
    }

    pub fn blame(&self, file: usize, error: Error) -> ReadError {
        ReadError::in_file(&self.files[file].path, error)
    }

    fn books(&self, files: Range<usize>) -> impl Iterator<Item = (usize, &Workbook)> {
        files.filter_map(|file| Some((file, self.files[file].book.as_ref()?)))
    }

    pub fn has_sheet(&self, files: Range<usize>, name: &str) -> bool {
        self.books(files).any(|(_, book)| book.place(name).is_some())
    }

    /// Checks that each of the sheets is in one of the files.
    pub fn ensure_sheets(&self, files: Range<usize>, names: &[&str]) -> Result<(), ReadError> {
        let Some(name) = names.iter().find(|name| !self.has_sheet(files.clone(), name)) else {
            return Ok(());
        };
        let sheets = self.books(files.clone()).flat_map(|(_, book)| &book.sheets);
        let cause = match Tally::of(sheets, |sheet| quoted(&sheet.name)).list() {
            Some(sheets) => format!("there is no sheet {}; there are {sheets}", quoted(name)),
            None => "only a workbook has sheets".to_owned(),
        };
        let file = self.books(files.clone()).last().map_or(files.end - 1, |(file, _)| file);
        Err(self.blame(file, Error::Invalid(cause)))
    }

    /// The sheets of these names, each once.
    pub fn named(&self, files: Range<usize>, names: &[&str]) -> Vec<Choice> {
        let mut chosen = Vec::new();
        for (file, book) in self.books(files) {
            for sheet in names.iter().filter_map(|name| book.place(name)) {
                let choice = Choice { file, sheet: Some(sheet) };
                if !chosen.contains(&choice) {
                    chosen.push(choice);
                }
            }
        }
        chosen
    }

    /// From each workbook, the sheet that `find` gives, if it gives one.
    pub fn found(
        &self,
        files: Range<usize>,
        find: impl Fn(&Workbook) -> Result<Option<usize>, Error>,
    ) -> Result<Vec<Choice>, ReadError> {
        let mut chosen = Vec::new();
        for (file, book) in self.books(files) {
            let sheet = find(book).map_err(|error| self.blame(file, error))?;
            chosen.extend(sheet.map(|_| Choice { file, sheet }));
        }
        Ok(chosen)
    }

    /// Something from every file: its text, or its sheets of these names, or else the one that `find` gives.
    pub fn choose(
        &self,
        files: Range<usize>,
        names: &[&str],
        find: impl Fn(&Workbook) -> Result<usize, Error>,
    ) -> Result<Vec<Choice>, ReadError> {
        let mut chosen = Vec::new();
        for file in files {
            let named = self.named(file..file + 1, names);
            if self.files[file].book.is_none() {
                chosen.push(Choice { file, sheet: None });
            } else if named.is_empty() {
                chosen.extend(self.found(file..file + 1, |book| find(book).map(Some))?);
            }
            chosen.extend(named);
        }
        Ok(chosen)
    }

    pub fn is_read(&self, choice: Choice) -> bool {
        self.read.contains(&choice)
    }

    /// Gives `reader` a table. An error names its sheet, and if `names_file`, a warning names its file.
    pub fn read<T>(
        &mut self,
        choice: Choice,
        names_file: bool,
        reader: impl FnOnce(Page) -> Result<T, Error>,
    ) -> Result<T, ReadError> {
        self.read.push(choice);
        let File { path, lines, book, frame } = &mut self.files[choice.file];
        let sheet = book.as_ref().zip(choice.sheet).map(|(book, sheet)| &book.sheets[sheet]);
        let source = frame.clone().unwrap_or_else(|| source(names_file.then_some(path), sheet));
        let no_marks = Marks::default();
        let text = sheet.map_or(&[][..], |sheet| &sheet.text);
        let lines = lines.take().unwrap_or_else(|| Lines::of_text(text, self.watch));
        let marks = sheet.map_or(&no_marks, |sheet| &sheet.marks);
        reader(Page { lines, marks, source: source.clone() })
            .map_err(|error| ReadError::in_file(path, source.blame(error)))
    }

    pub fn read_all(
        &mut self,
        chosen: &[Choice],
        mut reader: impl FnMut(Page) -> Result<(), Error>,
    ) -> Result<(), ReadError> {
        let names_files = chosen.iter().any(|choice| choice.file != chosen[0].file);
        chosen.iter().try_for_each(|&choice| self.read(choice, names_files, &mut reader))
    }

    /// `content` tells what a sheet holds by its start.
    pub fn sheets(&self, content: impl Fn(&[u8]) -> Content) -> Vec<SheetUse> {
        let names_files = self.books(0..self.len()).count() > 1;
        let mut uses = Vec::new();
        for (file, book) in self.books(0..self.len()) {
            for (at, sheet) in book.sheets.iter().enumerate().filter(|(_, it)| !it.text.is_empty())
            {
                let mut hasher = DefaultHasher::new();
                (&sheet.name, &sheet.text).hash(&mut hasher);
                uses.push(SheetUse {
                    source: source(names_files.then_some(&self.files[file].path), Some(sheet)),
                    digest: hasher.finish(),
                    is_hidden: sheet.is_hidden,
                    is_read: self.is_read(Choice { file, sheet: Some(at) }),
                    content: content(sheet.start()),
                });
            }
        }
        uses
    }
}

fn source(path: Option<&PathBuf>, sheet: Option<&Sheet>) -> Source {
    Source {
        file: path.map(|path| path.to_string_lossy().into_owned()),
        sheet: sheet.map(|sheet| sheet.name.clone()),
        labels: None,
    }
}
