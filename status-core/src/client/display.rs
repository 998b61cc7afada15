//! `Display` and `Debug` of a `RemoteError`, for a log.

use core::fmt::{self, Write};

use super::remote::RemoteError;
use crate::record::probe::PROBE;

/// Writes one line of limited length, such as
/// `received 500 Internal Server Error: it broke (from https://api.example/users, error id 1f)`.
impl<E> fmt::Display for RemoteError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.fill() == PROBE {
            return f.write_char(PROBE);
        }
        write!(f, "received {}", self.status())?;
        let message = self.message().filter(|&message| Some(message) != self.status().reason());
        write_part(f, ": ", message, 500)?;
        let (url, error_id) = (self.url(), self.error_id());
        write_part(f, " (from ", url, 200)?;
        write_part(f, if url.is_some() { ", error id " } else { " (error id " }, error_id, 100)?;
        f.write_str(if url.or(error_id).is_some() { ")" } else { "" })
    }
}

/// Writes the label and at most `limit` characters of the text, with control characters escaped.
fn write_part(f: &mut fmt::Formatter<'_>, label: &str, text: Option<&str>, limit: usize) -> fmt::Result {
    let Some(text) = text else { return Ok(()) };
    f.write_str(label)?;
    for character in text.chars().take(limit) {
        if character.is_control() {
            write!(f, "{}", character.escape_debug())
        } else {
            write!(f, "{character}")
        }?;
    }
    f.write_str(if text.chars().nth(limit).is_some() { "…" } else { "" })
}

/// Leaves out the headers, which may hold cookies, and the body, which may be long.
impl<E: fmt::Debug> fmt::Debug for RemoteError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RemoteError")
            .field("status", &self.status())
            .field("error", &self.error())
            .field("app_code", &self.app_code())
            .field("message", &self.message())
            .finish_non_exhaustive()
    }
}
