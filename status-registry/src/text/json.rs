//! Writes JSON text. The macros need no more than this, which keeps serde_json out of their build.

use std::fmt::Write;

/// The inside of a JSON string, escaped exactly as serde_json escapes it at run time.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '"' => escaped.push_str("\\\""),
            '\\' => escaped.push_str("\\\\"),
            '\n' => escaped.push_str("\\n"),
            '\r' => escaped.push_str("\\r"),
            '\t' => escaped.push_str("\\t"),
            '\u{8}' => escaped.push_str("\\b"),
            '\u{c}' => escaped.push_str("\\f"),
            '\0'..='\u{1f}' => _ = write!(escaped, "\\u{:04x}", character as u32),
            _ => escaped.push(character),
        }
    }
    escaped
}

pub fn string(text: &str) -> String {
    format!("\"{}\"", escape(text))
}

pub(crate) fn strings<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    format!("[{}]", texts.into_iter().map(string).collect::<Vec<_>>().join(","))
}

/// An object that keeps its members in the order they were added.
#[derive(Default)]
pub(crate) struct Object(Vec<String>);

impl Object {
    /// Adds a member whose value is JSON text already.
    pub fn raw(&mut self, key: &str, json: &str) -> &mut Self {
        self.0.push(format!("\"{}\":{json}", escape(key)));
        self
    }

    pub fn text(&mut self, key: &str, text: &str) -> &mut Self {
        self.raw(key, &string(text))
    }

    pub fn text_if(&mut self, key: &str, text: Option<&str>) -> &mut Self {
        match text {
            Some(text) => self.text(key, text),
            None => self,
        }
    }

    /// The text so far, without the closing brace.
    pub fn unclosed(&self) -> String {
        format!("{{{}", self.0.join(","))
    }

    pub fn finish(&self) -> String {
        self.unclosed() + "}"
    }

    /// With a line for each member, unless all fit on one.
    pub fn finish_for_reading(&self) -> String {
        const LINE: usize = 72;
        Some(self.finish())
            .filter(|line| line.len() <= LINE)
            .unwrap_or_else(|| format!("{{\n  {}\n}}", self.0.join(",\n  ")))
    }
}
