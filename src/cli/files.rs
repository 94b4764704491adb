//! Opening inputs, and writing outputs whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use clusterflow::Error;
use tempfile::TempPath;

use crate::failure::Failure;

/// Reads a file, or standard input for `-`.
pub fn read<T>(
    path: &Path,
    reader: impl FnOnce(&mut dyn Read) -> Result<T, Error>,
) -> Result<T, Failure> {
    let result = if path == Path::new("-") {
        reader(&mut io::stdin().lock())
    } else {
        File::open(path).map_err(Error::from).and_then(|mut file| reader(&mut file))
    };
    result.map_err(|error| Failure::in_file(path, error))
}

/// Refuses to let `output` replace the file `other`.
pub fn keep_apart(output: Option<&Path>, other: Option<&Path>, what: &str) -> Result<(), Failure> {
    let Some((output, other)) = output.zip(other) else { return Ok(()) };
    if resolve(output).is_some_and(|target| Some(target) == resolve(other)) {
        return Err(Failure::usage(format!(
            "{}: writing there would replace {what}",
            output.display()
        )));
    }
    Ok(())
}

/// The regular file that a path leads to or would create; `None` for a stream or a device.
fn resolve(path: &Path) -> Option<PathBuf> {
    // Whatever is behind /dev/stdout and the like, it was opened by someone else and must stay.
    if path == Path::new("-")
        || path.starts_with("/dev/fd")
        || path.parent() == Some(Path::new("/dev"))
    {
        return None;
    }
    match fs::metadata(path) {
        Ok(metadata) => fs::canonicalize(path).ok().filter(|_| metadata.is_file()),
        Err(_) => {
            let absolute = std::path::absolute(path).ok()?;
            Some(fs::canonicalize(absolute.parent()?).ok()?.join(absolute.file_name()?))
        }
    }
}

/// A destination. A regular file is written under a temporary name, and appears only in `finish`.
pub struct Output {
    name: PathBuf,
    writer: BufWriter<Box<dyn Write>>,
    pending: Option<(TempPath, PathBuf)>,
    /// The first failure. Nothing is written after it.
    error: Option<io::Error>,
}

impl Output {
    /// Opens a file, or standard output for `None` and `-`.
    pub fn open(path: Option<&Path>) -> Result<Output, Failure> {
        let (name, sink, pending): (_, Box<dyn Write>, _) =
            match path.filter(|&path| path != Path::new("-")) {
                None => ("standard output".into(), Box::new(io::stdout().lock()), None),
                Some(path) => {
                    let (file, pending) =
                        create(path).map_err(|error| Failure::in_file(path, error))?;
                    (path.to_owned(), Box::new(file), pending)
                }
            };
        Ok(Output { name, writer: BufWriter::with_capacity(1 << 16, sink), pending, error: None })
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
        let Output { name, writer, pending, error } = self;
        drop(writer.into_parts());
        let result = match (error.filter(|error| !is_closed_pipe(error)), pending) {
            (Some(error), _) => Err(error),
            (None, Some((temporary, target))) => temporary.persist(target).map_err(io::Error::from),
            (None, None) => Ok(()),
        };
        result.map_err(|error| Failure::in_file(&name, error))
    }
}

/// A reader such as `head` has seen enough, which is no failure.
fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}

/// The temporary names of all files that were begun. Those that were finished are gone.
fn temporaries() -> MutexGuard<'static, Vec<PathBuf>> {
    static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process at once, from any thread, and leaves no unfinished file.
pub fn abandon_and_exit(status: i32) -> ! {
    let paths = temporaries();
    paths.iter().for_each(|path| _ = fs::remove_file(path));
    std::process::exit(status)
}

fn create(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let Some(target) = resolve(path) else {
        return Ok((File::options().append(true).open(path)?, None));
    };
    // Opened here, and not by tempfile, so that it gets a new file's usual permissions.
    let folder = target.parent().unwrap_or(Path::new("."));
    let mut temporaries = temporaries();
    let temporary = tempfile::Builder::new()
        .prefix(".clusterflow-")
        .make_in(folder, |path| File::create_new(path))?;
    let (file, temporary) = temporary.into_parts();
    temporaries.push(temporary.to_path_buf());
    if let Ok(old) = fs::metadata(&target) {
        file.set_permissions(old.permissions())?;
    }
    Ok((file, Some((temporary, target))))
}
