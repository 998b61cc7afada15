//! Writes TOML's strings, keys and inline values, in the form that a person would choose.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::json::{self, members};

/// A longer list gets a line for each item.
const MAX_LINE: usize = 100;

pub(super) fn string(text: &str) -> String {
    let can_be_literal = !text.contains(|character: char| character == '\'' || character.is_control());
    if can_be_literal && text.contains(['"', '\\']) {
        return format!("'{text}'");
    }
    // JSON's escapes are TOML's too, except that TOML needs one for DEL.
    status_shared::json::string(text).replace('\x7f', "\\u007f")
}

/// Writes a text that may have several lines.
pub(super) fn prose(text: &str) -> String {
    if !text.contains('\n') {
        return string(text);
    }
    let escaped = |line: &str| {
        let quoted = status_shared::json::string(line).replace('\x7f', "\\u007f");
        String::from(&quoted[1..quoted.len() - 1])
    };
    format!("\"\"\"\n{}\"\"\"", text.split('\n').map(escaped).collect::<Vec<_>>().join("\n"))
}

pub(super) fn key(key: &str) -> String {
    let is_bare =
        !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
    if is_bare { key.into() } else { string(key) }
}

pub(super) fn table<K: AsRef<str>>(pairs: impl IntoIterator<Item = (K, String)>) -> String {
    let pairs: Vec<String> =
        pairs.into_iter().map(|(name, value)| format!("{} = {value}", key(name.as_ref()))).collect();
    if pairs.is_empty() { "{}".into() } else { format!("{{ {} }}", pairs.join(", ")) }
}

pub(super) fn list(items: &[String]) -> String {
    let on_one_line = format!("[{}]", items.join(", "));
    if on_one_line.len() <= MAX_LINE { on_one_line } else { format!("[\n    {},\n]", items.join(",\n    ")) }
}

/// Converts JSON without `null`, and keeps the order of the members.
pub(super) fn from_json(json: &str) -> String {
    if let Some(members) = members::parse(json) {
        return table(members.iter().map(|member| (&member.key, from_json(member.json))));
    }
    if let Some(items) = json::items(json) {
        return format!("[{}]", items.into_iter().map(from_json).collect::<Vec<_>>().join(", "));
    }
    json::string_of(json).map_or_else(|| json.into(), |text| string(&text))
}

/// The lines of one table of the file.
pub(super) struct Section(pub String);

impl Section {
    pub fn new(heading: &str) -> Self {
        Section(format!("{heading}\n"))
    }

    /// Adds `key = value`, if there is a value. `key` may be dotted.
    pub fn add(&mut self, key: &str, value: impl Into<Option<String>>) {
        self.0.extend(value.into().map(|value| format!("{key} = {value}\n")));
    }

    pub fn comment(&mut self, text: &str) {
        self.0 += &format!("# {text}\n");
    }
}
