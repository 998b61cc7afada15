//! Reads a single JSON value.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value;
use serde_json::value::RawValue;

/// The text of a JSON string, if it is one.
pub(crate) fn string_of(json: &str) -> Option<Cow<'_, str>> {
    let inside = json.strip_prefix('"')?.strip_suffix('"')?;
    if inside.contains('\\') {
        serde_json::from_str::<String>(json).ok().map(Cow::Owned)
    } else {
        Some(Cow::Borrowed(inside))
    }
}

pub(crate) fn text_of_json(json: String) -> String {
    let item = |item: &&RawValue| match item.get() {
        nested if nested.starts_with('[') => nested.into(),
        scalar => text_of_json(scalar.into()),
    };
    let text = match json.as_bytes() {
        b"null" | b"[]" => Some("none".into()),
        [b'"', ..] => serde_json::from_str(&json).ok(),
        [b'[', ..] => serde_json::from_str::<Vec<&RawValue>>(&json)
            .ok()
            .map(|items| items.iter().map(item).collect::<Vec<_>>().join(", ")),
        _ => None,
    };
    text.unwrap_or(json)
}

/// Whether the value can stand in a record without taking it past the nesting that a parser reads.
pub(crate) fn is_shallow(value: &Value) -> bool {
    fn fits(value: &Value, depth_left: usize) -> bool {
        let members = value.as_object().into_iter().flat_map(|members| members.values());
        let mut inside = value.as_array().into_iter().flatten().chain(members);
        depth_left > 0 && inside.all(|inner| fits(inner, depth_left - 1))
    }
    fits(value, 100)
}
