//! Appends serde's values to a buffer as JSON.

use alloc::vec::Vec;
use core::fmt;

use serde_core::Serialize;
use status_shared::json::write_escaped;

/// Appends the value, and returns whether it could be serialized. If not, the buffer is unchanged.
pub(crate) fn write_json<T: Serialize + ?Sized>(value: &T, out: &mut Vec<u8>) -> bool {
    let start = out.len();
    #[cfg(feature = "std")]
    let is_written = serde_json::to_writer(&mut *out, value).is_ok();
    #[cfg(not(feature = "std"))]
    let is_written = serde_json::to_vec(value).map(|json| out.extend(json)).is_ok();
    if !is_written {
        out.truncate(start);
    }
    is_written
}

/// A `fmt::Write` that escapes its input for the inside of a JSON string.
pub(crate) struct Escaping<'a>(pub &'a mut Vec<u8>);

impl fmt::Write for Escaping<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        write_escaped(text, self.0);
        Ok(())
    }
}
