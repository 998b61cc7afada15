//! A `RemoteError` as text for a log.

use core::fmt;

use super::RemoteError;

/// `received 500 Internal Server Error: it broke (from https://api.example/users, error id 1f)`, on one
/// line of modest length whatever was received.
impl<E> fmt::Display for RemoteError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "received {}", self.status())?;
        let message = self.message().filter(|&message| Some(message) != self.status().reason());
        show(f, ": ", message, 500)?;
        let (url, error_id) = (self.url(), self.error_id());
        show(f, " (from ", url, 200)?;
        show(f, if url.is_some() { ", error id " } else { " (error id " }, error_id, 100)?;
        f.write_str(if url.or(error_id).is_some() { ")" } else { "" })
    }
}

fn show(f: &mut fmt::Formatter<'_>, label: &str, text: Option<&str>, most: usize) -> fmt::Result {
    let Some(text) = text else { return Ok(()) };
    f.write_str(label)?;
    for character in text.chars().take(most) {
        if character.is_control() {
            write!(f, "{}", character.escape_debug())
        } else {
            write!(f, "{character}")
        }?;
    }
    f.write_str(if text.chars().nth(most).is_some() { "…" } else { "" })
}

/// Leaves out the headers, which may hold cookies, and the body, which may be long.
impl<E: fmt::Debug> fmt::Debug for RemoteError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RemoteError")
            .field("status", &self.status())
            .field("error", &self.error())
            .field("message", &self.message())
            .finish_non_exhaustive()
    }
}
