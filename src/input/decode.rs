//! Bytes to text. A file in UTF-8 is never copied.

use crate::{Error, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else is taken as
/// Windows-1252: digits are the same in every legacy code page. Lines end in `\n` alone.
pub fn decode(bytes: Vec<u8>) -> Result<String> {
    let mut text = decoded(bytes)?;
    // Fixed-width exports pad with NULs, and DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches(['\0', '\x1a']).len());
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Error::input("the file is not text: it holds a NUL"));
    }
    Ok(tidied(text))
}

fn decoded(bytes: Vec<u8>) -> Result<String> {
    // Without a mark, the NULs beside an ASCII first character show the width and the byte order.
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf_32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf_32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf_16(&bytes, UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf_16(&bytes, UTF_16BE),
        _ => Ok(String::from_utf8(bytes).unwrap_or_else(|not_utf_8| {
            // A file that is marked as UTF-8 stays so, and only its bad bytes are replaced.
            let bytes = not_utf_8.as_bytes();
            let encoding = if bytes.starts_with("\u{feff}".as_bytes()) { UTF_8 } else { WINDOWS_1252 };
            in_pieces(bytes, encoding).0
        })),
    }
}

/// The text, and whether any bytes were malformed. Decoding all at once would set aside, and touch,
/// the room that the worst case needs, which is three times the file.
fn in_pieces(bytes: &[u8], encoding: &'static Encoding) -> (String, bool) {
    let (mut decoder, mut piece) = (encoding.new_decoder_without_bom_handling(), "\0".repeat(1 << 14));
    let (mut text, mut rest, mut malformed) = (String::new(), bytes, false);
    loop {
        let (result, read, written, replaced) = decoder.decode_to_str(rest, &mut piece, true);
        text.push_str(&piece[..written]);
        (rest, malformed) = (&rest[read..], malformed || replaced);
        if result == encoding_rs::CoderResult::InputEmpty {
            return (text, malformed);
        }
    }
}

fn damaged(encoding: &str) -> Error {
    Error::input(format!("the file looks like {encoding}, but is damaged or cut short"))
}

fn utf_16(bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    let (text, malformed) = in_pieces(bytes, encoding);
    if malformed { Err(damaged("UTF-16")) } else { Ok(text) }
}

/// encoding_rs has only the web's encodings, and UTF-32 is not one of them.
fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| damaged("UTF-32"))
}

/// Turns each kind of line end into `\n`, and drops byte-order marks and terminals' colour codes.
/// The text only shrinks, so this is done in place.
fn tidied(text: String) -> String {
    if text.is_ascii() && memchr::memchr2(b'\r', 0x1b, text.as_bytes()).is_none() {
        return text;
    }
    let mut bytes = text.into_bytes();
    let (mut read, mut written) = (0, 0);
    while read < bytes.len() {
        let (length, kept) = match bytes[read..] {
            [b'\r', b'\n', ..] => (2, Some(b'\n')),
            [b'\r', ..] => (1, Some(b'\n')),
            // U+2028, the line separator, and U+FEFF, the byte-order mark.
            [0xe2, 0x80, 0xa8, ..] => (3, Some(b'\n')),
            [0xef, 0xbb, 0xbf, ..] => (3, None),
            [0x1b, b'[', ref code @ ..] => match code.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b';')) {
                Some(end) if code[end] == b'm' => (end + 3, None),
                _ => (1, Some(0x1b)),
            },
            _ => (1, Some(bytes[read])),
        };
        if let Some(byte) = kept {
            bytes[written] = byte;
            written += 1;
        }
        read += length;
    }
    bytes.truncate(written);
    String::from_utf8(bytes).expect("only whole characters were dropped")
}
