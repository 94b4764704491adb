//! Writes outputs as `sort -o` and `cp` would, but whole or not at all.

mod draft;
mod place;
pub mod temporary;

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;
use draft::Draft;
use place::Place;

/// Refuses to let `output` replace the file `other`.
pub fn keep_apart(output: Option<&Path>, other: Option<&Path>, what: &str) -> Result<(), Failure> {
    let is_named = |path: &&Path| *path != Path::new("-");
    match output.filter(is_named).zip(other.filter(is_named)) {
        Some((output, other)) if place::is_same_file(output, other) => {
            Err(Failure::usage(format!("{}: writing there would replace {what}", output.display())))
        }
        _ => Ok(()),
    }
}

/// A destination. A regular file changes only in `finish`.
pub struct Output {
    name: PathBuf,
    writer: BufWriter<Box<dyn Write>>,
    draft: Option<Draft>,
    /// The first failure. Nothing is written after it.
    error: Option<io::Error>,
}

impl Output {
    /// Opens a file, or standard output for `None` and `-`.
    pub fn open(path: Option<&Path>) -> Result<Output, Failure> {
        let (name, sink, draft): (_, Box<dyn Write>, _) = match path
            .filter(|&path| path != Path::new("-"))
        {
            None => ("standard output".into(), Box::new(io::stdout()), None),
            Some(path) => {
                let (file, draft) = create(path).map_err(|error| Failure::in_file(path, error))?;
                (path.to_owned(), Box::new(file), draft)
            }
        };
        Ok(Output { name, writer: BufWriter::with_capacity(1 << 16, sink), draft, error: None })
    }

    /// Writes some more. Returns whether all is well so far.
    pub fn write(
        &mut self,
        part: impl FnOnce(&mut BufWriter<Box<dyn Write>>) -> io::Result<()>,
    ) -> bool {
        if self.error.is_none() {
            self.error = part(&mut self.writer).err();
        }
        self.error.as_ref().is_none_or(is_closed_pipe)
    }

    pub fn finish(mut self) -> Result<(), Failure> {
        self.write(Write::flush);
        let Output { name, writer, draft, error } = self;
        drop(writer.into_parts());
        let result = match error.filter(|error| !is_closed_pipe(error)) {
            Some(error) => Err(error),
            None => draft.map_or(Ok(()), Draft::finish),
        };
        result.map_err(|error| Failure::in_file(&name, error))
    }
}

/// To standard output.
pub fn print(text: impl std::fmt::Display) -> Result<(), Failure> {
    let mut output = Output::open(None)?;
    output.write(|out| write!(out, "{text}"));
    output.finish()
}

/// A reader such as `head` has seen enough, which is no failure.
fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}

fn create(path: &Path) -> io::Result<(File, Option<Draft>)> {
    Ok(match Place::of(path)? {
        Place::Descriptor(number) => (place::duplicate(number)?, None),
        Place::Stream => (File::options().write(true).open(path)?, None),
        Place::File(target) => {
            let draft = Draft::begin(target)?;
            (draft.writer()?, Some(draft))
        }
    })
}
