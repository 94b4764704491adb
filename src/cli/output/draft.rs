//! A regular file is written as a draft, which takes its place only when it is whole.
//!
//! A rename does that at a stroke. Where it would lose something of the old file (its owner, its other
//! names, its access list), or the folder allows none, the draft is copied into the old file.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::temporary;

pub struct Draft {
    file: File,
    /// Its name, if it is to be renamed.
    name: Option<TempPath>,
    target: PathBuf,
    /// What is there now, open for writing.
    old: Option<File>,
}

impl Draft {
    pub fn begin(target: PathBuf) -> io::Result<Draft> {
        let old = match File::options().write(true).open(&target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            // The superuser may open anything, but whoever made the file read-only meant it.
            Ok(old) if old.metadata()?.permissions().readonly() => {
                return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
            }
            opened => Some(opened?),
        };
        let folder = target.parent().unwrap_or(Path::new("."));
        let (file, name) = match (temporary::create_in(folder), &old) {
            (Ok(draft), Some(old)) if !passes_for(&draft, old) => {
                (tempfile::tempfile_in(folder)?, None)
            }
            (Ok(draft), _) => {
                let (file, name) = draft.into_parts();
                (file, Some(name))
            }
            (Err(_), Some(_)) => (tempfile::tempfile()?, None),
            (Err(error), None) => return Err(error),
        };
        Ok(Draft { file, name, target, old })
    }

    pub fn writer(&self) -> io::Result<File> {
        self.file.try_clone()
    }

    pub fn finish(self) -> io::Result<()> {
        let Draft { mut file, name, target, old } = self;
        // Some file systems report a full disk only now.
        file.sync_data().or_else(|error| match error.kind() {
            ErrorKind::Unsupported | ErrorKind::InvalidInput => Ok(()),
            _ => Err(error),
        })?;
        let _no_signal = temporary::hold();
        let renamed = name.map(|name| name.persist(&target).map_err(io::Error::from));
        match (renamed, old) {
            // A file that is mounted by itself cannot be renamed over.
            (None | Some(Err(_)), Some(mut old)) => copy_over(&mut file, &mut old),
            (renamed, _) => renamed.unwrap_or(Ok(())),
        }
    }
}

/// Gives the draft all that the old file has but its content. Returns whether that could be done.
#[cfg(unix)]
fn passes_for(draft: &NamedTempFile, old: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let attributes = |file: &File| -> Vec<_> {
        let names = file.list_xattr().into_iter().flatten();
        names.map(|name| (file.get_xattr(&name).ok(), name)).collect()
    };
    old.metadata().is_ok_and(|found| {
        found.nlink() == 1
            && fchown(draft, Some(found.uid()), Some(found.gid())).is_ok()
            && draft.as_file().set_permissions(found.permissions()).is_ok()
            && attributes(draft.as_file()) == attributes(old)
    })
}

/// Elsewhere a new file would not get the old one's access list.
#[cfg(not(unix))]
fn passes_for(_: &NamedTempFile, _: &File) -> bool {
    false
}

/// What lengthens the file goes first and can be taken back, so a full disk leaves the old content.
fn copy_over(draft: &mut File, old: &mut File) -> io::Result<()> {
    let (old_length, new_length) = (old.metadata()?.len(), draft.metadata()?.len());
    let mut copy = |old: &mut File, start: u64, end: u64| {
        draft.seek(SeekFrom::Start(start))?;
        old.seek(SeekFrom::Start(start))?;
        io::copy(&mut draft.take(end.saturating_sub(start)), old)
    };
    if let Err(error) = copy(old, old_length, new_length) {
        return old.set_len(old_length).and(Err(error));
    }
    copy(old, 0, old_length)?;
    old.set_len(new_length)
}
