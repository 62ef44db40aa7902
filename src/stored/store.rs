//! A checkpoint file, which always holds a whole record.

use super::lock::{lock, open_unchanged};
use super::seal::{Format, seal, unseal};
use crate::run::Runner;
use crate::{Error, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// Far more than any record needs. It keeps a wrong file from filling the memory.
const MAX_BYTES: u64 = 1 << 24;

/// A checkpoint file, locked against other processes for as long as this lives.
pub struct Store {
    path: PathBuf,
    format: Format,
    _lock: File,
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

impl Store {
    /// Locks FILE.lock. The file itself cannot hold the lock, because each save replaces it.
    pub fn open(runner: &Runner, path: &Path, format: Format) -> Result<Self> {
        // Through a link, so that two names for one file share a lock.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        if path.file_name().is_none() || fs::metadata(&path).is_ok_and(|found| !found.is_file()) {
            return Err(Error::input(format!("the checkpoint {} is not an ordinary file", path.display())));
        }
        let file = open_unchanged(&beside(&path, ".lock"), true).map_err(|cause| Error::cannot_write(&path, cause))?;
        lock(runner, &file, &path)?;
        Ok(Self { path, format, _lock: file })
    }

    /// An error that refuses the file for this reason.
    pub fn refuse(&self, reason: impl std::fmt::Display) -> Error {
        Error::input(format!("cannot resume from {}: {reason}. The file is left as it was", self.path.display()))
    }

    /// What was last saved, if the file exists.
    pub fn load<T: Serialize + DeserializeOwned>(&self) -> Result<Option<T>> {
        let mut bytes = Vec::new();
        match File::open(&self.path).and_then(|file| file.take(MAX_BYTES).read_to_end(&mut bytes)) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(cause) => Err(self.refuse(cause)),
            Ok(_) => unseal(self.format, &bytes).map(Some).map_err(|reason| self.refuse(reason)),
        }
    }

    /// Writes FILE.new, flushes it to the disk, and only then moves it into place.
    pub fn save(&self, record: &impl Serialize) -> Result<()> {
        let draft = beside(&self.path, ".new");
        let write = || -> io::Result<()> {
            let mut file = File::create(&draft)?;
            file.write_all(seal(self.format, record).as_bytes())?;
            file.sync_all()?;
            drop(file);
            fs::rename(&draft, &self.path)
        };
        write().map_err(|cause| {
            let _ = fs::remove_file(&draft);
            Error::cannot_write(&self.path, format!("{cause}. What was saved before is intact"))
        })
    }
}
