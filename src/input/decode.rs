//! Bytes to text.

use crate::{Error, Result};

fn wide(bytes: &[u8], width: usize, big_endian: bool) -> Result<String> {
    let push = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes.chunks_exact(width);
    let units = units.map(|unit| if big_endian { unit.iter().fold(0, push) } else { unit.iter().rev().fold(0, push) });
    let text: Option<String> = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(|c| c.ok()).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    text.filter(|_| bytes.len().is_multiple_of(width))
        .ok_or_else(|| Error::input(format!("the file looks like UTF-{}, but is damaged or cut short", 8 * width)))
}

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else is taken as
/// Windows-1252: numbers are the same in every legacy code page. Lines end in `\n` alone.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => wide(bytes, 4, false)?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => wide(bytes, 4, true)?,
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => wide(bytes, 2, false)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => wide(bytes, 2, true)?,
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err(Error::input("the file is a spreadsheet or an archive; save it as CSV or text"));
        }
        [0x1f, 0x8b, ..] => return Err(Error::input("the file is compressed; pipe it through zcat to --input -")),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => bytes.iter().map(|&byte| if byte == 0x96 { '–' } else { char::from(byte) }).collect(),
        },
    };
    let text = text.trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') {
        return Err(Error::input("the file is not text"));
    }
    Ok(text.replace("\r\n", "\n").replace(['\r', '\u{2028}'], "\n").replace('\u{feff}', ""))
}
