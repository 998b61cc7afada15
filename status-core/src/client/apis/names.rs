//! Compares the names of members in any casing: `error_code` is also `errorCode`, `ErrorCode` and `error-code`.

use alloc::string::String;

use serde_json::{Map, Value};

pub(crate) fn is_same(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

/// Returns the member called `name`, unless it is null. The exact name outranks another casing.
pub(super) fn get<'a>(members: &'a Map<String, Value>, name: &str) -> Option<&'a Value> {
    let others = members.iter().filter(|(key, _)| is_same(key, name)).map(|(_, value)| value);
    members.get(name).into_iter().chain(others).find(|value| !value.is_null())
}

/// A leading `_` stays, because `_type` and `__type` are other members than `type`.
fn letters(name: &str) -> impl Iterator<Item = u8> {
    let is_letter = |&(index, byte): &(usize, u8)| index == 0 || !matches!(byte, b'_' | b'-');
    name.bytes().enumerate().filter(is_letter).map(|(_, byte)| byte.to_ascii_lowercase())
}
