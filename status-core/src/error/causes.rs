//! Walks the chain of causes, and formats and copies errors that this crate did not write.

use alloc::boxed::Box;
use alloc::string::String;
use core::error::Error;
use core::fmt::{self, Display, Write};

pub(crate) type AnyError = Box<dyn Error + Send + Sync>;

/// How many causes are followed. A limit is needed because a chain may be a ring.
pub(crate) const MAX_CAUSES: usize = 64;

/// Formats a cause for a record or a log. `frameworks::secrets::cause_text` is passed as this function,
/// because only that folder knows the error types whose text holds a secret.
pub(crate) type CauseText = fn(&(dyn Error + 'static)) -> String;

/// Returns `first` and its causes, nearest first.
pub(crate) fn chain<'a>(
    first: Option<&'a (dyn Error + 'static)>,
) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    core::iter::successors(first, |&error| error.source()).take(MAX_CAUSES)
}

/// Formats a value like `to_string`, but keeps the partial output where `to_string` would panic.
pub(crate) fn text_of(value: &dyn Display) -> String {
    // Most texts fit, and growing a string costs more than formatting it.
    let mut text = String::with_capacity(96);
    _ = write!(text, "{value}");
    text
}

/// Formats a value, and stops with `…` after `max_bytes`, so that an endless `Display` ends too.
///
/// A character counts with its length after escaping, because logs and JSON escape it.
pub(crate) fn bounded_text(value: &dyn Display, max_bytes: usize) -> String {
    let mut writer = BoundedWriter { text: String::new(), bytes_left: Some(max_bytes) };
    _ = write!(writer, "{value}");
    writer.text
}

struct BoundedWriter {
    text: String,
    /// `None` after the text was cut.
    bytes_left: Option<usize>,
}

impl Write for BoundedWriter {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut bytes_left = self.bytes_left.ok_or(fmt::Error)?;
        for (index, character) in text.char_indices() {
            let escaped_length = character.escape_debug().len().max(character.len_utf8());
            let Some(remaining) = bytes_left.checked_sub(escaped_length) else {
                self.text.extend([&text[..index], "…"]);
                self.bytes_left = None;
                return Err(fmt::Error);
            };
            bytes_left = remaining;
        }
        self.text += text;
        self.bytes_left = Some(bytes_left);
        Ok(())
    }
}

/// Makes an error from the text of another error, which cannot be moved or cloned, or is in a record.
pub(crate) fn copied_error(text: String, source: Option<AnyError>) -> AnyError {
    Box::new(CopiedError { text, source })
}

#[derive(Debug)]
struct CopiedError {
    text: String,
    source: Option<AnyError>,
}

impl Display for CopiedError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Error for CopiedError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.source.as_ref()?)
    }
}
