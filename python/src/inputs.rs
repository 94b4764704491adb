//! What a problem is read from. A file is copied as it is read, so that a pickle can do without it.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// The fields of `clusterflow._inputs.Input`.
#[derive(FromPyObject)]
pub struct Input {
    pub name: PathBuf,
    /// `None` for a file that has not been read.
    content: Option<PyBackedBytes>,
    pub is_frame: bool,
}

impl Input {
    /// What is read from a file is added to `copy`.
    pub fn open<'a>(&'a self, copy: &'a RefCell<Vec<u8>>) -> io::Result<Box<dyn Read + 'a>> {
        Ok(match &self.content {
            Some(content) => Box::new(&content[..]),
            None => Box::new(Copied { file: File::open(&self.name)?, copy }),
        })
    }
}

struct Copied<'a> {
    file: File,
    copy: &'a RefCell<Vec<u8>>,
}

impl Read for Copied<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        let mut copy = self.copy.borrow_mut();
        copy.try_reserve(count)?;
        copy.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
