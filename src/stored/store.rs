//! Sealed records, and a file that always holds a whole one.

use crate::{Error, ErrorKind, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

const VERSION: u32 = 1;
/// Far more than any record needs.
const MAX_BYTES: u64 = 1 << 24;

#[derive(Serialize, Deserialize)]
struct Sealed<T> {
    format: String,
    version: u32,
    #[serde(flatten)]
    record: T,
    /// The CRC-32 of the record's own fields, as compact JSON in their order.
    checksum: String,
}

fn json(value: &impl Serialize) -> String {
    // Records hold only strings, integers and lists, which cannot fail to serialise.
    serde_json::to_string(value).unwrap_or_default()
}

fn checksum(record: &impl Serialize) -> String {
    format!("{:08x}", crc32fast::hash(json(record).as_bytes()))
}

/// One line of JSON, with the format's name and version, and a checksum.
pub fn seal(format: &str, record: &impl Serialize) -> String {
    json(&Sealed { format: format.into(), version: VERSION, record, checksum: checksum(record) })
}

/// The record, or the reason why this is not one.
pub fn unseal<T: Serialize + DeserializeOwned>(format: &str, bytes: &[u8]) -> std::result::Result<T, String> {
    #[derive(Deserialize)]
    struct Header {
        format: String,
        version: u32,
    }
    let header: Header = serde_json::from_slice(bytes).map_err(|cause| match cause.is_eof() {
        true => "it is truncated".to_owned(),
        false => format!("it was altered, or is no {format} ({cause})"),
    })?;
    if header.format != format {
        return Err(format!("it is a {:?}, not a {format}", header.format));
    } else if header.version != VERSION {
        return Err(format!("its format version is {}, and this release reads {VERSION}", header.version));
    }
    let sealed: Sealed<T> = serde_json::from_slice(bytes).map_err(|cause| format!("it was altered ({cause})"))?;
    if sealed.checksum != checksum(&sealed.record) {
        return Err("it was altered: its checksum does not match".into());
    }
    Ok(sealed.record)
}

/// A checkpoint file, locked against other processes for as long as this lives.
pub struct Store {
    path: PathBuf,
    format: &'static str,
    _lock: File,
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

impl Store {
    /// Locks FILE.lock. The system lets go of it however the process ends.
    pub fn open(path: &Path, format: &'static str) -> Result<Self> {
        // Through a link, so that two names for one file share a lock.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        if path.file_name().is_none() || fs::metadata(&path).is_ok_and(|found| !found.is_file()) {
            return Err(Error::input(format!("the checkpoint {} is not an ordinary file", path.display())));
        }
        let lock = File::options().create(true).append(true).open(beside(&path, ".lock"));
        let lock = lock.map_err(|cause| Error::cannot_write(&path, cause))?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path, format, _lock: lock }),
            Err(TryLockError::WouldBlock) => {
                Err(Error::input(format!("the checkpoint {} is in use by another process", path.display())))
            }
            Err(TryLockError::Error(cause)) => {
                Err(Error::new(ErrorKind::System, format!("cannot lock the checkpoint {}: {cause}", path.display())))
            }
        }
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
            fs::rename(&draft, &self.path)
        };
        write().map_err(|cause| {
            let _ = fs::remove_file(&draft);
            Error::cannot_write(&self.path, format!("{cause}. What was saved before is intact"))
        })
    }
}
