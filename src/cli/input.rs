//! Reads the files that the command line names.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use clusterflow::formats::{Document, Posing, Request};
use clusterflow::{Error, Options};

use crate::failure::{Failure, name_of, tell};
use crate::output::keep_apart;
use crate::posing::Input;
use crate::supervisor;

/// Reads a file, or standard input for `-`.
pub fn read<T>(
    path: &Path,
    reader: impl FnOnce(&mut dyn Read) -> Result<T, Error>,
) -> Result<T, Failure> {
    let result =
        supervisor::phase(format!("reading {}", name_of(path)), || reader(&mut open(path)?));
    result.map_err(|error| Failure::in_file(path, error))
}

pub fn open(path: &Path) -> io::Result<impl Read + use<>> {
    let input: Box<dyn Read> = match path == Path::new("-") {
        true => Box::new(io::stdin().lock()),
        false => Box::new(File::open(path)?),
    };
    Ok(Counted(input))
}

struct Counted<R>(R);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        supervisor::BYTES_READ.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

impl Input {
    /// Those of the problem, without its nodes.
    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.file].into_iter().chain(&self.arcs)
    }

    /// Refuses an output that would replace one of these files.
    pub fn keep_from(&self, output: Option<&Path>) -> Result<(), Failure> {
        let problem = self.files().map(|path| (path, "the problem"));
        for (path, what) in problem.chain(self.nodes.iter().map(|path| (path, "the supplies"))) {
            let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
            keep_apart(output, Some(path), what)?;
        }
        Ok(())
    }

    /// Refuses to read standard input twice, given the command's `other` input.
    pub fn share_standard_input(&self, other: Option<&Path>) -> Result<(), Failure> {
        let all = self.files().chain(&self.nodes).map(PathBuf::as_path).chain(other);
        match all.filter(|&path| path == Path::new("-")).count() {
            0 | 1 => Ok(()),
            _ => Err(Failure::usage("only one of the files can be standard input")),
        }
    }

    /// The problem, once its warnings have been told.
    pub fn read(&self) -> Result<Document, Failure> {
        self.read_as(self.posing())
    }

    pub fn posing(&self) -> Posing {
        let mut posing = Posing::default();
        (posing.hints.format, posing.hints.decimal_mark) = (self.format, self.decimal);
        (posing.problem, posing.supplies) = (self.problem, self.supplies);
        (posing.columns, posing.undirected) = (self.column.clone(), self.undirected);
        (posing.more_sheets, posing.more_nodes_sheets) =
            (self.sheet.clone(), self.nodes_sheet.clone());
        posing
    }

    pub fn read_as(&self, posing: Posing) -> Result<Document, Failure> {
        self.share_standard_input(None)?;
        let (request, phase) = (self.request(posing), format!("reading {}", name_of(&self.file)));
        let document = supervisor::phase(phase, || request.read(&Options::new(), open))?;
        document.warnings.iter().for_each(|warning| tell("warning", warning));
        Ok(document)
    }

    pub fn request(&self, posing: Posing) -> Request {
        let mut request = Request::default();
        (request.files, request.nodes) = (self.files().cloned().collect(), self.nodes.clone());
        (request.sources, request.sinks) = (self.source.clone(), self.sink.clone());
        (request.maximize, request.partial) = (self.maximize, self.partial);
        (request.cost_limit, request.posing) = (self.cost_limit.clone(), posing);
        request
    }
}
