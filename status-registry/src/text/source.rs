//! Decodes a registry file from the encodings that editors save, and finds the lines and columns of spans.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use crate::diagnostic::{Diagnostic, Span};

pub const MAX_FILE_BYTES: usize = 8 << 20;

/// The number of bytes of a long line that are shown on each side of a span.
const CONTEXT_BYTES: usize = 120;

#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    /// The offset in `text` of the first character that could not be decoded.
    undecodable: Option<usize>,
    is_utf16: bool,
}

/// The line and column of a span, with the text around it.
pub struct Excerpt {
    pub line: usize,
    pub column: usize,
    /// The whole line, or the part of a long line that surrounds the span.
    pub text: String,
    pub marked: Range<usize>,
}

impl Source {
    /// Opens a file. `name` is the file name that diagnostics show.
    pub fn open(path: &Path, name: &str) -> Result<Self, String> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| {
                let resolved = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
                format!("cannot read the registry {}: {error}", resolved.display())
            })?;
        Self::decode(name, &bytes)
    }

    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, String> {
        if bytes.len() > MAX_FILE_BYTES {
            return Err(format!(
                "{name} is larger than 8 MiB, the limit for a registry: split it into several files"
            ));
        }
        let unreadable =
            |encoding: &str| Err(format!("{name}:1:1: the file looks like {encoding}: save it as UTF-8"));
        let ((text, undecodable), is_utf16) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return unreadable("UTF-32"),
            [0xFF, 0xFE, rest @ ..] => (from_utf16(rest, u16::from_le_bytes), true),
            [0xFE, 0xFF, rest @ ..] => (from_utf16(rest, u16::from_be_bytes), true),
            [0, 1..=255, 0, ..] | [1..=255, 0, _, 0, ..] => {
                return unreadable("UTF-16 without a byte-order mark");
            }
            _ => (from_utf8(bytes), false),
        };
        let undecodable = undecodable.map(|offset| normalize(&text[..offset]).len());
        Ok(Source { undecodable, is_utf16, ..Self::new(name, &text) })
    }

    pub fn new(name: &str, text: &str) -> Self {
        let text = normalize(text);
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Source { name: name.to_owned(), text, line_starts, undecodable: None, is_utf16: false }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn encoding_error(&self) -> Option<Diagnostic> {
        let start = self.undecodable?;
        let message = if self.is_utf16 {
            "the file is not valid UTF-16: it is damaged or cut short"
        } else {
            "the file is not UTF-8: it looks saved in a legacy code page, such as Windows-1252"
        };
        let span = Span { start, end: start + char::REPLACEMENT_CHARACTER.len_utf8() };
        Some(Diagnostic::new(span, message, "save it again with the encoding UTF-8"))
    }

    /// Returns the zero-based number of the line that contains the byte at `offset`.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    pub(crate) fn line_range(&self, line: usize) -> Range<usize> {
        self.line_starts[line]..self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    /// Returns the number and the text of the line where a span starts, and the span's range within that text.
    pub fn whole_line(&self, span: Span) -> (usize, &str, Range<usize>) {
        let line = self.line_of(span.start);
        let whole = self.line_range(line);
        let text = &self.text[whole.clone()];
        let boundary = |at: usize| floor_boundary(text, at.saturating_sub(whole.start));
        (line + 1, text, boundary(span.start)..boundary(span.end.max(span.start)))
    }

    pub fn place(&self, span: Span) -> Excerpt {
        let (line, text, Range { start, end }) = self.whole_line(span);
        let boundary = |at: usize| floor_boundary(text, at);
        let end = boundary(end.min(start + CONTEXT_BYTES));
        let (from, to) = (boundary(start.saturating_sub(CONTEXT_BYTES)), boundary(end + CONTEXT_BYTES));
        Excerpt {
            line,
            column: text[..start].chars().count() + 1,
            // Control characters must not reach a terminal. Each is replaced by one byte, so `marked` stays
            // correct.
            text: text[from..to].replace(|c: char| c.is_ascii_control() && c != '\t', "?"),
            marked: start - from..end - from,
        }
    }
}

fn floor_boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

fn normalize(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn from_utf8(bytes: &[u8]) -> (String, Option<usize>) {
    let undecodable = std::str::from_utf8(bytes).err().map(|error| error.valid_up_to());
    (String::from_utf8_lossy(bytes).into_owned(), undecodable)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<usize>) {
    const LONE_SURROGATE: u16 = 0xDC00;
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(LONE_SURROGATE, unit));
    let (mut text, mut undecodable) = (String::new(), None);
    for decoded in char::decode_utf16(units) {
        if decoded.is_err() {
            undecodable.get_or_insert(text.len());
        }
        text.push(decoded.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    (text, undecodable)
}
