//! A window as a file: a sealed line of JSON, and then its numbers as little-endian doubles.

use super::replace::write_output;
use super::sampling::Spacing;
use super::seal::{Format, NONSENSE, seal, unseal};
use crate::windows::parameters::GridParameters;
use crate::windows::samples::Samples;
use crate::windows::sampling::Sampling;
use crate::windows::window::{Contents, Extent};
use crate::{Backend, Error, Result, Window};
use hardyz_kernels::internal::in_default_mode;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::sync::Arc;

const FORMAT: Format = Format { name: "hardyz-window", version: 1 };
/// Far more than any header or any window's spectra need. They keep a wrong file from filling the memory.
const MAX_HEADER_BYTES: u64 = 1 << 20;
const MAX_SPECTRA_NUMBERS: u64 = 1 << 25;
/// No number of a window comes near this size, which is the most that a total can hold.
const GREATEST: f64 = (1u64 << 31) as f64;

/// Version 1 of the first line. It must stay readable in every later release. It holds no time or
/// date, so that equal windows are equal files.
#[derive(Serialize, Deserialize)]
struct Header {
    from: String,
    to: String,
    backend: String,
    #[serde(flatten)]
    spacing: Spacing,
    /// The estimate of each sample's error.
    error: String,
    grids: Vec<GridParameters>,
    /// The CRC-32 of all that follows the line.
    crc: u32,
}

/// What a valid header says.
struct Outline {
    extent: Extent,
    sampling: Sampling,
    backend: Backend,
    error: f64,
    /// How many doubles follow it: the samples, and then the spectra.
    numbers: usize,
}

impl Header {
    fn outline(&self) -> Option<Outline> {
        let extent = Extent::new(self.from.parse().ok()?, self.to.parse().ok()?).ok()?;
        let sampling = self.spacing.sampling(&self.grids).filter(|&sampling| extent.is_sampled_by(sampling))?;
        let error = self.error.parse().ok().filter(|&error| 0.0 < error && error < 1.0)?;
        let spectra =
            Some(self.grids.iter().map(GridParameters::width).sum()).filter(|&sum: &u64| sum <= MAX_SPECTRA_NUMBERS)?;
        let numbers = sampling.count + spectra as usize;
        Some(Outline { extent, sampling, backend: self.backend.parse().ok()?, error, numbers })
    }
}

/// The window in a file, or the reason why it holds none.
fn read(file: impl Read) -> std::result::Result<Window, String> {
    let (mut file, mut line, mut bytes) = (BufReader::new(file), Vec::new(), Vec::new());
    let unreadable = |cause: io::Error| cause.to_string();
    file.by_ref().take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).map_err(unreadable)?;
    let header: Header = unseal(FORMAT, &line)?;
    let Outline { extent, sampling, backend, error, numbers } = header.outline().ok_or(NONSENSE)?;

    let length = numbers * size_of::<f64>();
    file.take(length as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() < length {
        return Err(format!("it is truncated: its last {} bytes are missing", length - bytes.len()));
    } else if bytes.len() > length {
        return Err("it was altered: more follows its end".into());
    } else if crc32fast::hash(&bytes) != header.crc {
        return Err("it was altered: the checksum of its numbers does not match".into());
    }
    let (values, spectra) = bytes.as_chunks().0.split_at(sampling.count);
    let [values, spectra] =
        [values, spectra].map(|part| part.iter().copied().map(f64::from_le_bytes).collect::<Vec<_>>());
    // A NaN fails this test too.
    if !values.iter().chain(&spectra).all(|number| number.abs() <= GREATEST) {
        return Err(NONSENSE.into());
    }
    let samples = Samples::from_values(sampling.origin, sampling.step, values, error);
    Ok(Window(Arc::new(Contents { extent, sampling, samples, backend, grids: header.grids, spectra })))
}

impl Window {
    /// The window in a file.
    ///
    /// # Errors
    /// If the file cannot be read, is truncated or altered, or is anything else. The message says which.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let window =
            File::open(path).map_err(|cause| cause.to_string()).and_then(|file| in_default_mode(|| read(file)));
        window.map_err(|reason| Error::input(format!("cannot read the window {}: {reason}", path.display())))
    }

    /// The window in the bytes of a file.
    ///
    /// # Errors
    /// As for [`Window::open`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        in_default_mode(|| read(bytes)).map_err(|reason| Error::input(format!("cannot read the window: {reason}")))
    }

    /// The bytes of its file. Every later release reads them, on any system.
    pub fn to_bytes(&self) -> Vec<u8> {
        let Contents { extent, sampling, samples, backend, grids, spectra } = &*self.0;
        let numbers: Vec<_> = samples.values().iter().chain(spectra).map(|number| number.to_le_bytes()).collect();
        let header = in_default_mode(|| Header {
            from: extent.start.to_string(),
            to: extent.end.to_string(),
            backend: backend.to_string(),
            spacing: Spacing::new(*sampling),
            error: format!("{:e}", samples.error_of_each()),
            grids: grids.clone(),
            crc: crc32fast::hash(numbers.as_flattened()),
        });
        [seal(FORMAT, &header).as_bytes(), b"\n", numbers.as_flattened()].concat()
    }

    /// Writes it to a file, which is replaced only once the new one is whole.
    ///
    /// # Errors
    /// If the file cannot be written. It is then as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        write_output(path.as_ref(), &self.to_bytes())
    }
}
