//! Appends JSON text to a buffer.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde_core::Serialize;

pub(crate) fn write_json<T: Serialize + ?Sized>(value: &T, out: &mut Vec<u8>) -> bool {
    let start = out.len();
    #[cfg(feature = "std")]
    let written = serde_json::to_writer(&mut *out, value).is_ok();
    #[cfg(not(feature = "std"))]
    let written = serde_json::to_vec(value).map(|json| out.extend(json)).is_ok();
    if !written {
        out.truncate(start);
    }
    written
}

pub(crate) fn write_string(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    write_escaped(text, out);
    out.push(b'"');
}

/// Appends the inside of a JSON string. Most text needs no escape, and copying it is faster than serde_json.
pub(crate) fn write_escaped(text: &str, out: &mut Vec<u8>) {
    if super::plain_text::is_plain(text.as_bytes()) {
        return out.extend_from_slice(text.as_bytes());
    }
    let start = out.len();
    write_json(text, out);
    out.pop();
    out.remove(start);
}

/// Formats into the inside of a JSON string.
pub(crate) struct Escaping<'a>(pub &'a mut Vec<u8>);

impl fmt::Write for Escaping<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        write_escaped(text, self.0);
        Ok(())
    }
}

/// Bytes that serde_json or this crate wrote, which are UTF-8.
pub(crate) fn into_text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}
