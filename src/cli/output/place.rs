//! What an output's path leads to.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

pub enum Place {
    /// One that the shell opened, such as /dev/stdout.
    Descriptor(i32),
    /// A device or a pipe.
    Stream,
    /// A regular file, which may not be there yet. No part of this path is a symbolic link.
    File(PathBuf),
}

impl Place {
    pub fn of(path: &Path) -> io::Result<Place> {
        let descriptors = fs::canonicalize("/dev/fd").ok();
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
            let (Some(folder), Some(name), false) =
                (path.parent(), path.file_name(), ends_in_slash)
            else {
                return Err(ErrorKind::IsADirectory.into());
            };
            let folder = fs::canonicalize(folder)?;
            let number = name.to_str().and_then(|name| name.parse().ok());
            if let Some(number) = number.filter(|_| Some(&folder) == descriptors.as_ref()) {
                return fs::symlink_metadata(&path).map(|_| Place::Descriptor(number));
            }
            let target = folder.join(name);
            match fs::symlink_metadata(&target) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&target)?),
                Ok(found) if !found.is_file() => return Ok(Place::Stream),
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
                _ => return Ok(Place::File(target)),
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

/// Whether writing to `output` would change the regular file that `other` reads or writes.
pub fn is_same_file(output: &Path, other: &Path) -> bool {
    match (fs::metadata(output), fs::metadata(other)) {
        #[cfg(unix)]
        (Ok(one), Ok(two)) => {
            use std::os::unix::fs::MetadataExt;
            let is_shells = matches!(Place::of(output), Ok(Place::Descriptor(_)));
            !is_shells && one.is_file() && (one.dev(), one.ino()) == (two.dev(), two.ino())
        }
        _ => matches!(
            (Place::of(output), Place::of(other)),
            (Ok(Place::File(one)), Ok(Place::File(two))) if one == two
        ),
    }
}

/// A copy of a descriptor, which shares its position. Opening its path again would give a position of
/// our own, and then we and the shell would write over each other.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn duplicate(descriptor: i32) -> io::Result<File> {
    // SAFETY: `Place::of` has just seen it open, and no other thread closes one that it did not open.
    let borrowed = unsafe { std::os::fd::BorrowedFd::borrow_raw(descriptor) };
    Ok(borrowed.try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
pub fn duplicate(_: i32) -> io::Result<File> {
    Err(ErrorKind::Unsupported.into())
}
