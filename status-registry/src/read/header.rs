//! Reads `[[header]]`, and the header names that other entries mention.

use status_shared::http::{is_framing_header, is_token_character};

use super::Located;
use super::table::TreeReader;
use crate::case;
use crate::diagnostic::quoted;
use crate::model::{Direction, Header};
use crate::tree::{Entry, Node, Value};

/// HTTP libraries refuse very long names, some of them by panicking.
const MAX_NAME_BYTES: usize = 256;

pub(crate) const HEADER_KEYS: &[&str] = &["name", "direction", "state", "description", "reference", "url"];

impl TreeReader<'_> {
    pub fn header(&mut self, node: &Node) -> Option<Header> {
        let table = self.table(node, "a `[[header]]`", &[HEADER_KEYS])?;
        let name =
            self.required(&table, "name", "\"X-Request-Id\"").and_then(|name| self.header_name(name, "name"));
        let direction = self.word(&table, "direction").unwrap_or(Direction::Both);
        let (state, docs) = (self.word(&table, "state"), self.docs(&table));
        let name = name?;
        let variant = self.type_name(&Located { text: case::pascal(&name.text), span: name.span })?.text;
        Some(Header { name: name.text, variant, direction, state, docs, span: name.span })
    }

    pub fn header_name(&mut self, node: &Node, key: &str) -> Option<Located> {
        self.located(node, key).filter(|name| self.is_header_name(name))
    }

    fn is_header_name(&mut self, name: &Located) -> bool {
        let reason = match name.text.chars().find(|&character| !is_token_character(character)) {
            Some(character) => format!("it contains {character:?}"),
            None if name.text.is_empty() => "it is empty".to_owned(),
            None if name.text.len() > MAX_NAME_BYTES => {
                format!("it is longer than {MAX_NAME_BYTES} characters")
            }
            None => return true,
        };
        let message = format!("the header name {} is not valid HTTP: {reason}", quoted(&name.text));
        self.diagnostics.error(name.span, message, "use letters, digits and `-`, as in `X-Request-Id`");
        false
    }

    /// Reads one entry of `headers`. Returns the value if both the name and the value are valid.
    pub fn header_value(&mut self, entry: &Entry) -> Option<String> {
        let is_sendable = self.is_sendable_header(&Located::key_of(entry));
        let value = match entry.node.value {
            Value::Integer(number) => number.to_string(),
            _ => self.http_line(&entry.node, "headers", "the header's value")?.text,
        };
        is_sendable.then_some(value)
    }

    /// Returns whether an error may send a header with this name, and reports a diagnostic if it may not.
    pub fn is_sendable_header(&mut self, name: &Located) -> bool {
        if is_framing_header(&name.text) {
            let message = format!("an error cannot set `{}`, which frames the body", name.text);
            self.diagnostics.error(name.span, message, "remove it: the response sets it to match the body");
            return false;
        }
        self.is_header_name(name)
    }
}
