//! Reads the files that the command line names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::Ordering;

use clusterflow::formats::{self, Document, Posing};
use clusterflow::{Error, Goal, Options};

use crate::failure::{Failure, name_of, tell};
use crate::output::keep_apart;
use crate::posing::Input;
use crate::supervisor;

/// Reads a file, or standard input for `-`.
pub fn read<T>(
    path: &Path,
    reader: impl FnOnce(&mut dyn Read) -> Result<T, Error>,
) -> Result<T, Failure> {
    let result = supervisor::phase(format!("reading {}", name_of(path)), || {
        if path == Path::new("-") {
            reader(&mut Counted(io::stdin().lock()))
        } else {
            reader(&mut Counted(File::open(path)?))
        }
    });
    result.map_err(|error| Failure::in_file(path, error))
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
    /// Refuses an output that would replace one of these files.
    pub fn keep_from(&self, output: Option<&Path>) -> Result<(), Failure> {
        for (path, what) in
            [(Some(&self.file), "the problem"), (self.nodes.as_ref(), "the supplies")]
        {
            let path = path
                .map(|path| if path == Path::new("-") { Path::new("/dev/stdin") } else { path });
            keep_apart(output, path, what)?;
        }
        Ok(())
    }

    /// Refuses to read standard input twice, given the command's `other` input.
    pub fn share_standard_input(&self, other: Option<&Path>) -> Result<(), Failure> {
        let all = [Some(self.file.as_path()), self.nodes.as_deref(), other];
        match all.into_iter().filter(|&path| path == Some(Path::new("-"))).count() {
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
        (posing.sheet, posing.nodes_sheet) = (self.sheet.clone(), self.nodes_sheet.clone());
        posing.has_nodes_file = self.nodes.is_some();
        posing
    }

    pub fn read_as(&self, posing: Posing) -> Result<Document, Failure> {
        let Input { file, nodes, source, sink, maximize, partial, .. } = self;
        self.share_standard_input(None)?;
        let mut document =
            read(file, |input| formats::read_problem_as(input, &posing, &Options::new()))?;
        match nodes {
            Some(path) => read(path, |input| document.read_supplies(input))?,
            None if document.wants_supplies() => {
                document
                    .warnings
                    .push("there is no `--nodes` file, so every supply is 0".to_owned());
            }
            None => {}
        }
        document.set_terminals(source, sink)?;
        if *maximize {
            document.set_goal(Goal::Greatest)?;
        }
        if *partial {
            document.set_partial(true)?;
        }
        document.warnings.iter().for_each(|warning| tell("warning", warning));
        Ok(document)
    }
}
