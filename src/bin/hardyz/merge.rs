//! The `merge` command: reads parts, one a line, and joins them into a value or a window.

use crate::source::open;
use crate::{App, Outcome, bad_input, values, window};
use hardyz::internal::{MAX_RECORD_BYTES, cannot_read, check_output, merge_as_read};
use hardyz::{Part, WindowPart};
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

/// The parts in a file, each read as it is needed.
fn parts_in<T>(path: &Path, parse: fn(&str) -> hardyz::Result<T>) -> impl Iterator<Item = hardyz::Result<T>> {
    let mut file = None;
    let mut next = move || {
        let file = match &mut file {
            Some(file) => file,
            None => file.insert(BufReader::new(open(path)?)),
        };
        loop {
            let mut line = Vec::new();
            let length = file.take(MAX_RECORD_BYTES).read_until(b'\n', &mut line);
            if length.map_err(|cause| cannot_read(cause).in_file(path))? == 0 {
                return Ok(None);
            }
            let line = String::from_utf8_lossy(&line);
            let line = line.trim_start_matches('\u{feff}').trim();
            if !line.is_empty() {
                return parse(line).map(Some).map_err(|error| error.in_file(path));
            }
        }
    };
    std::iter::from_fn(move || next().transpose())
}

/// A part of a value. A part of a window gets a message that says what to do.
fn value_part(line: &str) -> hardyz::Result<Part> {
    line.parse().map_err(|error| match line.parse::<WindowPart>() {
        Ok(_) => bad_input("this is a part of a window, so merge needs --output FILE to write that to"),
        Err(_) => error,
    })
}

pub fn value(app: &mut App, files: &[PathBuf]) -> Outcome {
    let parts: hardyz::Result<Vec<_>> = files.iter().flat_map(|path| parts_in(path, value_part)).collect();
    values::print_merged(app, &parts?)
}

pub fn window(app: &mut App, files: &[PathBuf], output: &Path) -> Outcome {
    check_output(output, None)?;
    let mut seconds = 0.0;
    let parts = files.iter().flat_map(|path| parts_in(path, str::parse::<WindowPart>));
    let merged = merge_as_read(parts.inspect(|part| seconds += part.as_ref().map_or(0.0, WindowPart::seconds)))?;
    window::save(app, &merged, output, seconds)
}
