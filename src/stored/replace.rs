//! Writes a file so that it is always whole: either what it was, or what it is to be.

use crate::{Error, Result};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// The path with a suffix added to its name.
pub(super) fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// The file that a path leads to, through any link. `role` names it in a message.
///
/// # Errors
/// If it is a folder or a device, which must never be replaced.
pub(super) fn ordinary(path: &Path, role: &str) -> Result<PathBuf> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    if target.file_name().is_none() || fs::metadata(&target).is_ok_and(|found| !found.is_file()) {
        return Err(Error::input(format!("the {role} {} is not an ordinary file", path.display())));
    }
    Ok(target)
}

/// Writes the draft, flushes it to the disk, and only then moves it into place.
pub(super) fn replace(path: &Path, draft: &Path, bytes: &[u8]) -> io::Result<()> {
    let write = || {
        let mut file = File::create(draft)?;
        file.write_all(bytes)?;
        file.sync_all()?;
        drop(file);
        fs::rename(draft, path)
    };
    write().inspect_err(|_| drop(fs::remove_file(draft)))
}

/// A name for a draft that no other thread or process uses. An output has no lock to keep them apart.
fn own_draft(path: &Path) -> PathBuf {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    beside(path, &format!(".{}-{}.new", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed)))
}

/// Makes these bytes the contents of an output file. After an error, the file is as it was.
pub(super) fn write_output(path: &Path, bytes: &[u8]) -> Result<()> {
    let target = ordinary(path, "output")?;
    replace(&target, &own_draft(&target), bytes).map_err(|cause| Error::cannot_write(path, cause))
}

/// Finds out before a long run whether its output can be written. It changes nothing.
///
/// # Errors
/// If no file can be made there, or the output is also the checkpoint.
pub fn check_output(path: &Path, checkpoint: Option<&Path>) -> Result<()> {
    if checkpoint.is_some_and(|checkpoint| is_same_file(checkpoint, path)) {
        return Err(Error::input("the checkpoint and the output must be different files"));
    }
    let draft = own_draft(&ordinary(path, "output")?);
    File::create(&draft)
        .map(drop)
        .and_then(|()| fs::remove_file(&draft))
        .map_err(|cause| Error::cannot_write(path, cause))
}

/// Whether two paths lead to one file, which need not exist yet.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let resolved = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        let in_its_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
        fs::canonicalize(&path).ok().or_else(in_its_folder).or(Some(path))
    };
    resolved(one).is_some_and(|one| Some(one) == resolved(other))
}
