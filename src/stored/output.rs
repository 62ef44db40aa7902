//! A file of rows that a run can resume: the output of `zeros --checkpoint`.

use super::lock::{lock, open_unchanged};
use super::seal::{Format, NONSENSE};
use super::store::Store;
use crate::run::Runner;
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

const FORMAT: Format = Format { name: "hardyz-zeros-checkpoint", version: 1 };

/// Version 1 of how far a run has got. It must stay readable in every later release.
#[derive(Serialize, Deserialize)]
struct Place {
    /// The zeros that were asked for, and their format.
    job: String,
    /// The last zero in the output, or 0.
    last_index: String,
    /// The length of the output up to there, and its CRC-32.
    bytes: u64,
    crc: u32,
}

/// An output file, with the checkpoint that vouches for its beginning.
pub struct ResumableOutput {
    store: Store,
    place: Place,
    last_index: u128,
    file: File,
    path: PathBuf,
}

/// The length and the CRC-32 of up to `most` bytes. The file's position is then at their end.
fn beginning(file: &File, most: u64) -> io::Result<(u64, u32)> {
    let (mut reader, mut hasher, mut length) = (BufReader::new(file.take(most)), crc32fast::Hasher::new(), 0);
    while let bytes @ [_, ..] = reader.fill_buf()? {
        let count = bytes.len();
        hasher.update(bytes);
        reader.consume(count);
        length += count as u64;
    }
    Ok((length, hasher.finalize()))
}

impl ResumableOutput {
    /// Opens the output, cut back to what the checkpoint vouches for. `job` says what was asked for.
    pub(crate) fn open(runner: &Runner, checkpoint: &Path, output: &Path, job: String) -> Result<Self> {
        if std::path::absolute(checkpoint).ok() == std::path::absolute(output).ok() {
            return Err(Error::input("the checkpoint and the output must be different files"));
        }
        let store = Store::open(runner, checkpoint, FORMAT)?;
        let saved = store.load::<Place>()?;
        if let Some(saved) = saved.as_ref().filter(|saved| saved.job != job) {
            return Err(store.refuse(format!("it was made for {}, not {job}", saved.job)));
        }
        let (is_new, name) = (saved.is_none(), output.display());
        let place = saved.unwrap_or(Place { job, last_index: "0".into(), bytes: 0, crc: 0 });
        let last_index = place.last_index.parse().map_err(|_| store.refuse(NONSENSE))?;
        let changed = || store.refuse(format!("{name} is not the output that it goes with, or has changed"));
        let file = open_unchanged(output, place.bytes == 0)
            .map_err(|cause| if place.bytes > 0 { changed() } else { Error::cannot_write(output, cause) })?;
        lock(runner, &file, output)?;
        if is_new {
            if file.metadata().is_ok_and(|found| found.len() > 0) {
                return Err(Error::input(format!("{name} is not empty, and there is no checkpoint to resume it from")));
            }
            store.save(&place)?;
        }
        if beginning(&file, place.bytes).map_err(|cause| store.refuse(cause))? != (place.bytes, place.crc) {
            return Err(changed());
        }
        file.set_len(place.bytes).map_err(|cause| Error::cannot_write(output, cause))?;
        Ok(Self { store, place, last_index, file, path: output.into() })
    }

    /// The index of the last row that the output has, or 0.
    pub fn last_index(&self) -> u128 {
        self.last_index
    }

    /// Adds rows, the last of which has this index. The checkpoint notes them once they are on the disk.
    ///
    /// # Errors
    /// If either file cannot be written.
    pub fn append(&mut self, rows: &[u8], last_index: u128) -> Result<()> {
        let written = self.file.write_all(rows).and_then(|()| self.file.sync_data());
        written.map_err(|cause| Error::cannot_write(&self.path, cause))?;
        let mut hasher = crc32fast::Hasher::new_with_initial(self.place.crc);
        hasher.update(rows);
        self.place.crc = hasher.finalize();
        self.place.bytes += rows.len() as u64;
        (self.last_index, self.place.last_index) = (last_index, last_index.to_string());
        self.store.save(&self.place)
    }
}
