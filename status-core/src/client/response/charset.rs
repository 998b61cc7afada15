//! Decodes a body to a string: UTF-8, UTF-16 in either byte order, or Latin-1 if a label says so.

use alloc::borrow::Cow;
use alloc::string::String;

use super::header_syntax::find_ignoring_case;

/// The labels that are decoded as Windows-1252, as a browser does. Servers that use these labels really send that
/// encoding.
const LATIN_1_LABELS: &[&str] = &[
    "iso-8859-1",
    "iso8859-1",
    "iso_8859-1",
    "latin1",
    "latin-1",
    "l1",
    "windows-1252",
    "cp1252",
    "us-ascii",
];

/// The bytes from 0x80 to 0x9F, where Windows-1252 differs from Unicode's first 256 characters.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// How many bytes at the start of an HTML or XML document are searched for the name of its encoding.
const PROLOGUE_BYTES: usize = 1024;

/// Decodes a body. A body that `is_cut` may end in the middle of a character.
pub(super) fn decode<'a>(body: &'a [u8], content_type: &str, is_cut: bool) -> Cow<'a, str> {
    match body {
        [0xef, 0xbb, 0xbf, rest @ ..] => return String::from_utf8_lossy(rest),
        [0xfe, 0xff, rest @ ..] => return utf_16(rest, true),
        [0xff, 0xfe, rest @ ..] => return utf_16(rest, false),
        // Only UTF-16 has zero bytes in a text. JSON, XML and HTML start with an ASCII character, so the position
        // of its zero byte gives the byte order.
        [0, 1..=0x7f, ..] => return utf_16(body, true),
        [1..=0x7f, 0, ..] => return utf_16(body, false),
        _ => {}
    }
    let is_utf_8 = core::str::from_utf8(body).err().is_none_or(|error| is_cut && error.error_len().is_none());
    let label = label(body, content_type);
    // Greek or Cyrillic in UTF-16 can also be valid UTF-8, with a control character in every other byte.
    if find_ignoring_case(label, "utf-16") == Some(0) && (!is_utf_8 || body.iter().any(|&byte| byte < b'\t'))
    {
        let first_zero = body.iter().position(|&byte| byte == 0);
        let is_big_endian = match label.last() {
            Some(b'e' | b'E') => find_ignoring_case(label, "be").is_some(),
            _ => first_zero.is_none_or(|at| at % 2 == 0),
        };
        return utf_16(body, is_big_endian);
    }
    if is_utf_8 || !LATIN_1_LABELS.iter().any(|latin_1| label.eq_ignore_ascii_case(latin_1.as_bytes())) {
        return String::from_utf8_lossy(body);
    }
    let mut text = String::with_capacity(body.len());
    for &byte in body {
        text.push(if let 0x80..0xa0 = byte { WINDOWS_1252[usize::from(byte - 0x80)] } else { byte.into() });
    }
    Cow::Owned(text)
}

/// Returns the name of the encoding, from `Content-Type`, an XML declaration or a `<meta>`. It may be empty.
fn label<'a>(body: &'a [u8], content_type: &'a str) -> &'a [u8] {
    let body = body.trim_ascii_start();
    let prologue = if body.starts_with(b"<") { &body[..body.len().min(PROLOGUE_BYTES)] } else { &[] };
    let content_type = content_type.as_bytes();
    for (text, key) in [(content_type, "charset="), (prologue, "encoding="), (prologue, "charset=")] {
        let Some(at) = find_ignoring_case(text, key) else { continue };
        let ([b'"' | b'\'', value @ ..] | value) = text[at + key.len()..].trim_ascii_start();
        let end = value.iter().position(|byte| !byte.is_ascii_alphanumeric() && !matches!(byte, b'-' | b'_'));
        return &value[..end.unwrap_or(value.len())];
    }
    &[]
}

fn utf_16(bytes: &[u8], is_big_endian: bool) -> Cow<'static, str> {
    let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let mut text = String::with_capacity(bytes.len() / 2);
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    text.extend(char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)));
    Cow::Owned(text)
}
