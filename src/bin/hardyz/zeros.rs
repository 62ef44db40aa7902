//! The `zeros` command, and its output file that a run can resume.

use crate::args::ZerosArgs;
use crate::output::{Writer, row};
use crate::{App, Outcome, bad_input};
use hardyz::internal::Store;
use hardyz::{Error, ErrorKind, Zero};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

const FORMAT: &str = "hardyz-zeros-checkpoint";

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
struct Resumable {
    store: Store,
    place: Place,
    last_index: u128,
}

impl Resumable {
    /// Opens the output, cut back to what the checkpoint vouches for.
    fn open(checkpoint: &Path, output: &Path, job: String) -> hardyz::Result<(File, Self)> {
        if std::path::absolute(checkpoint).ok() == std::path::absolute(output).ok() {
            return Err(bad_input("the checkpoint and the output must be different files"));
        }
        let store = Store::open(checkpoint, FORMAT)?;
        let saved = store.load::<Place>()?;
        if let Some(saved) = saved.as_ref().filter(|saved| saved.job != job) {
            return Err(store.refuse(format!("it was made for {}, not {job}", saved.job)));
        }
        let fresh = saved.is_none();
        let place = saved.unwrap_or(Place { job, last_index: "0".into(), bytes: 0, crc: 0 });
        let last_index = place.last_index.parse().map_err(|_| store.refuse("its contents make no sense"))?;
        let changed =
            || store.refuse(format!("{} is not the output that it goes with, or has changed", output.display()));
        let opened = File::options().read(true).append(true).create(place.bytes == 0).open(output);
        let file =
            opened.map_err(|cause| if place.bytes > 0 { changed() } else { Error::cannot_write(output, cause) })?;
        if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
            return Err(bad_input(format!("{} is in use by another process", output.display())));
        }
        if fresh {
            if file.metadata().is_ok_and(|found| found.len() > 0) {
                let name = output.display();
                return Err(bad_input(format!("{name} is not empty, and there is no checkpoint to resume it from")));
            }
            store.save(&place)?;
        }
        let (mut hasher, mut length, mut buffer) = (crc32fast::Hasher::new(), 0, vec![0; 1 << 16]);
        let mut vouched = (&file).take(place.bytes);
        while let count @ 1.. = vouched.read(&mut buffer).map_err(|cause| store.refuse(cause))? {
            hasher.update(&buffer[..count]);
            length += count as u64;
        }
        if (length, hasher.finalize()) != (place.bytes, place.crc) {
            return Err(changed());
        }
        file.set_len(place.bytes).map_err(|cause| Error::cannot_write(output, cause))?;
        Ok((file, Self { store, place, last_index }))
    }

    /// Notes rows that are safely on the disk.
    fn advance(&mut self, rows: &[u8], last: &Zero) -> hardyz::Result<()> {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.place.crc);
        hasher.update(rows);
        self.place.crc = hasher.finalize();
        self.place.bytes += rows.len() as u64;
        self.place.last_index = last.index.to_string();
        self.store.save(&self.place)
    }
}

pub fn run(app: &mut App, arguments: &ZerosArgs) -> Outcome {
    let evaluator = app.evaluator.clone();
    let (mut batches, job) = match (arguments.from.zip(arguments.to), arguments.index.unwrap_or(1)) {
        (Some((from, to)), _) => (evaluator.zero_batches_between(from, to)?, format!("zeros from t = {from} to {to}")),
        (None, index) => {
            (evaluator.zero_batches(index, arguments.count)?, format!("{} zeros from index {index}", arguments.count))
        }
    };
    let (mut file, mut resumable) = (None, None);
    match (&arguments.output, &arguments.checkpoint) {
        (Some(output), Some(checkpoint)) => {
            app.terminal.catch_signals()?;
            let job = format!("{job} as {:?}", app.common.format).to_lowercase();
            let (opened, state) = Resumable::open(checkpoint, output, job)?;
            if state.last_index > 0 {
                batches = batches.after(state.last_index);
                app.writer = Writer::continuing(app.common.format);
            }
            (file, resumable) = (Some((opened, output)), Some(state));
        }
        (Some(output), None) => {
            file = Some((File::create(output).map_err(|cause| Error::cannot_write(output, cause))?, output))
        }
        _ => {}
    }
    for batch in batches {
        let batch = batch?;
        let Some(last) = batch.last() else { continue };
        let fields = |zero: &Zero| row![index: zero.index.to_string(), t: zero.t.to_string(), error: zero.error];
        app.writer.rows(&batch, |zero| format!("{}\t{zero}", zero.index), fields)?;
        let Some((file, path)) = &mut file else {
            app.flush()?;
            continue;
        };
        let rows = app.writer.take();
        file.write_all(&rows).map_err(|cause| Error::cannot_write(path, cause))?;
        if let Some(state) = &mut resumable {
            file.sync_data().map_err(|cause| Error::cannot_write(path, cause))?;
            state.advance(&rows, last)?;
        }
        if app.terminal.is_stopped() {
            return Err(Error::new(ErrorKind::Cancelled, "cancelled").into());
        }
    }
    Ok(())
}
