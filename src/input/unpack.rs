//! Gets a file's bytes: within the limit on size, and out of gzip.

use crate::{Error, Result};
use flate2::read::MultiGzDecoder;
use std::io::{self, Read};

/// The most that is read, and the most that a file may unpack to. It is all held in memory, so that
/// a file which comes through a pipe can be checked before anything is computed.
const MAX_BYTES: u64 = 1 << 28;
const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

/// The error for a file that the system cannot open or read.
pub fn cannot_read(cause: io::Error) -> Error {
    Error::input(format!("cannot read it: {cause}"))
}

/// The bytes of the file, unpacked if it is gzipped.
pub fn unpack(file: impl Read) -> Result<Vec<u8>> {
    let (mut file, mut bytes) = (file.take(MAX_BYTES + 1), Vec::new());
    file.by_ref().take(GZIP_MARK.len() as u64).read_to_end(&mut bytes).map_err(cannot_read)?;
    let outcome = if bytes == GZIP_MARK {
        bytes.clear();
        let unpacked = MultiGzDecoder::new(GZIP_MARK.chain(&mut file)).take(MAX_BYTES + 1).read_to_end(&mut bytes);
        unpacked.map_err(|cause| Error::input(format!("cannot unpack it as gzip: {cause}")))
    } else {
        file.read_to_end(&mut bytes).map_err(cannot_read)
    };
    if file.limit() == 0 || bytes.len() as u64 > MAX_BYTES {
        return Err(Error::range("the file is larger than 256 MiB, or unpacks to more; split it"));
    }
    outcome?;
    refuse_other_formats(&bytes)?;
    Ok(bytes)
}

/// Says what to do with the formats that people try and that we do not read.
fn refuse_other_formats(bytes: &[u8]) -> Result<()> {
    let unpacker = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err(Error::input("the file is a spreadsheet or an archive; save it as CSV, text or .npy"));
        }
        [0x1f, 0x8b, ..] => "zcat",
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => "bzcat",
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "xzcat",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "zstdcat",
        _ => return Ok(()),
    };
    Err(Error::input(format!("the file is compressed; pipe it through {unpacker} to --input -")))
}
