//! A record as one line of JSON, with its format, its version and a checksum.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The reason to refuse a record that is whole, but describes no valid work.
pub const NONSENSE: &str = "its contents make no sense";

/// A kind of stored record.
#[derive(Clone, Copy)]
pub struct Format {
    pub name: &'static str,
    /// The newest version, which is the one that is written. Every version from 1 up to it is read,
    /// into the same type. The checksum is checked on what that type writes back, so a field that an
    /// older version lacks must be left out again, with `skip_serializing_if`.
    pub version: u32,
}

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
pub fn seal(format: Format, record: &impl Serialize) -> String {
    json(&Sealed { format: format.name.into(), version: format.version, record, checksum: checksum(record) })
}

/// The record, or the reason why this is not one.
pub fn unseal<T: Serialize + DeserializeOwned>(format: Format, bytes: &[u8]) -> Result<T, String> {
    #[derive(Deserialize)]
    struct Header {
        format: String,
        version: u32,
    }
    let Format { name, version: newest } = format;
    let header: Header = serde_json::from_slice(bytes).map_err(|cause| match cause.is_eof() {
        true => "it is truncated".to_owned(),
        false => format!("it was altered, or is no {name} ({cause})"),
    })?;
    if header.format != name {
        return Err(format!("it is a {:?}, not a {name}", header.format));
    } else if !(1..=newest).contains(&header.version) {
        return Err(format!("its format version is {}, and this release reads up to {newest}", header.version));
    }
    let sealed: Sealed<T> = serde_json::from_slice(bytes).map_err(|cause| format!("it was altered ({cause})"))?;
    if sealed.checksum != checksum(&sealed.record) {
        return Err("it was altered: its checksum does not match".into());
    }
    Ok(sealed.record)
}
