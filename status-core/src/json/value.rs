//! Builds or looks at a single JSON value.

use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value};

use super::members::{items, string_of};

/// Use this in place of `collect`, which compiles std's whole sort again for each type of iterator.
pub(crate) fn map_of(members: impl Iterator<Item = (String, Value)>) -> Map<String, Value> {
    let mut map = Map::new();
    map.extend(members);
    map
}

/// Converts JSON to the text that a message shows: `"a"` becomes `a`, `[1,2]` becomes `1, 2`, and
/// `null` and `[]` become `none`.
pub(crate) fn text_of_json(json: String) -> String {
    let item_text = |item: &str| if item.starts_with('[') { item.into() } else { text_of_json(item.into()) };
    let text = match json.as_bytes() {
        b"null" | b"[]" => Some("none".into()),
        [b'"', ..] => string_of(&json).map(String::from),
        [b'[', ..] => {
            items(&json).map(|items| items.into_iter().map(item_text).collect::<Vec<_>>().join(", "))
        }
        _ => None,
    };
    text.unwrap_or(json)
}

/// Returns whether the value is nested at most 100 deep. serde_json parses 128 levels, and a record adds some.
pub(crate) fn is_shallow(value: &Value) -> bool {
    fn fits(value: &Value, depth_left: usize) -> bool {
        let members = value.as_object().into_iter().flat_map(|members| members.values());
        let mut inside = value.as_array().into_iter().flatten().chain(members);
        depth_left > 0 && inside.all(|inner| fits(inner, depth_left - 1))
    }
    fits(value, 100)
}
