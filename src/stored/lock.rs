//! The lock that keeps two processes from writing one file.

use crate::run::Runner;
use crate::{Error, Result};
use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

/// Opens a file to read and write, without changing it. Windows can neither lock nor shorten a
/// file that was opened only to append.
pub(super) fn open_unchanged(path: &Path, create: bool) -> io::Result<File> {
    File::options().read(true).write(true).create(create).truncate(false).open(path)
}

/// Locks `file` on behalf of `guarded`, until it is closed. The system lets go however the process ends.
///
/// # Errors
/// If another process holds the lock. A file system that has no locks gives only a warning.
pub(super) fn lock(runner: &Runner, file: &File, guarded: &Path) -> Result<()> {
    judge(runner, file.try_lock(), guarded)
}

fn judge(runner: &Runner, attempt: std::result::Result<(), TryLockError>, guarded: &Path) -> Result<()> {
    let name = guarded.display();
    match attempt {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => return Err(Error::input(format!("{name} is in use by another process"))),
        // Lustre without its `flock` option gives ENOSYS, and NFS without its lock service ENOLCK.
        Err(TryLockError::Error(cause)) => runner.warn(&format!(
            "cannot lock {name}: {cause}. Carrying on without a lock, so do not start a second run on this file"
        )),
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Kernels;
    use std::sync::{Arc, mpsc};

    #[test]
    fn a_file_system_without_locks_warns_and_a_held_lock_refuses() {
        let (sender, warnings) = mpsc::channel();
        let warn = move |message: &str| sender.send(message.to_owned()).unwrap();
        let runner = Runner { kernels: Kernels::best(), threads: 1, progress: None, warnings: Some(Arc::new(warn)) };
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.json");
        let [first, second] = [(); 2].map(|()| open_unchanged(&path, true).unwrap());
        lock(&runner, &first, &path).unwrap();
        assert!(lock(&runner, &second, &path).unwrap_err().to_string().contains("in use"));
        assert!(warnings.try_recv().is_err());

        judge(&runner, Err(TryLockError::Error(io::ErrorKind::Unsupported.into())), &path).unwrap();
        assert!(warnings.try_recv().unwrap().contains("run.json: unsupported. Carrying on without a lock"));
    }
}
