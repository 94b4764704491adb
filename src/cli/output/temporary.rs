//! The files that are being written under a temporary name, so that no way of ending leaves one behind.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// Those that have been finished are gone, and stay listed.
static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// While this is held, no signal ends the process.
pub fn hold() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn create_in(folder: &Path) -> io::Result<NamedTempFile> {
    let mut paths = hold();
    // Opened here, and not by tempfile, so that it gets a new file's usual permissions.
    let file = tempfile::Builder::new()
        .prefix(".clusterflow-")
        .make_in(folder, |path| File::create_new(path))?;
    paths.push(file.path().to_owned());
    Ok(file)
}

/// For a process that is about to end. No other file is begun or finished after this.
pub fn remove_all() {
    let paths = hold();
    paths.iter().for_each(|path| _ = fs::remove_file(path));
    std::mem::forget(paths);
}

/// The same, for a thread that may be holding them itself.
pub fn remove_all_if_free() {
    if let Ok(paths) = PATHS.try_lock() {
        paths.iter().for_each(|path| _ = fs::remove_file(path));
    }
}
