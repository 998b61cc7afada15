//! Writes JSON strings, keys and brackets. The macros need no more, which keeps serde_json out of their build.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::plain_text::{is_plain, plain_text_end};

/// Appends the string in quotes, with the same escapes as serde_json writes.
#[inline]
pub fn write_string(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    write_escaped(text, out);
    out.push(b'"');
}

/// Appends the string with its escapes, but without quotes.
#[inline]
pub fn write_escaped(text: &str, out: &mut Vec<u8>) {
    if is_plain(text.as_bytes()) {
        out.extend_from_slice(text.as_bytes())
    } else {
        write_with_escapes(text, out)
    }
}

fn write_with_escapes(text: &str, out: &mut Vec<u8>) {
    let mut rest = text.as_bytes();
    loop {
        let (plain, after) = rest.split_at(plain_text_end(rest, 0));
        out.extend_from_slice(plain);
        let Some((&special, after)) = after.split_first() else { return };
        match special {
            b'"' | b'\\' => out.extend_from_slice(&[b'\\', special]),
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\r' => out.extend_from_slice(b"\\r"),
            b'\t' => out.extend_from_slice(b"\\t"),
            0x08 => out.extend_from_slice(b"\\b"),
            0x0c => out.extend_from_slice(b"\\f"),
            control => out.extend_from_slice(format!("\\u{control:04x}").as_bytes()),
        }
        rest = after;
    }
}

/// Returns the string as JSON.
pub fn string(text: &str) -> String {
    let mut json = Vec::with_capacity(text.len() + 2);
    write_string(text, &mut json);
    into_text(json)
}

/// Appends `,"key":`, which starts a member of an object. [`close`] replaces the first comma of the object.
#[inline]
pub fn write_key(key: &str, out: &mut Vec<u8>) {
    out.push(b',');
    write_string(key, out);
    out.push(b':');
}

/// Returns what [`write_key`] appends, for a key that is escaped once and sent many times.
pub fn key(key: &str) -> String {
    let mut json = Vec::new();
    write_key(key, &mut json);
    into_text(json)
}

/// Returns the JSON of an object, given each member's key and the JSON of its value.
pub fn object(members: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> String {
    let mut object = Vec::new();
    for (key, json) in members {
        write_key(key.as_ref(), &mut object);
        object.extend_from_slice(json.as_ref().as_bytes());
    }
    close(b"{}", 0, &mut object);
    into_text(object)
}

/// Converts a buffer of JSON into a `String`. The writers produce only UTF-8, so no byte is replaced.
pub fn into_text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}

/// Puts brackets around the items that were appended since `start`, and returns whether there are any.
///
/// Each item must begin with a comma. For example, `,1,2` becomes `[1,2]`.
pub fn close(brackets: &[u8; 2], start: usize, out: &mut Vec<u8>) -> bool {
    let has_items = out.len() > start;
    if has_items {
        out[start] = brackets[0];
    } else {
        out.push(brackets[0]);
    }
    out.push(brackets[1]);
    has_items
}
