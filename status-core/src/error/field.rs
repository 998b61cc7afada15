//! The value of a field, whatever its type: as JSON, and as text for a message or a header.

use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;

use serde_core::Serialize;
use serde_json::Value;
use serde_json::value::RawValue;

#[diagnostic::on_unimplemented(
    message = "a field of an error must be `Serialize + Clone + Debug`, and `{Self}` is not"
)]
pub trait Field: fmt::Debug {
    /// Appends the value as JSON. If it will not serialize, appends nothing and returns false.
    fn write_json(&self, out: &mut Vec<u8>) -> bool;
}

impl<T: Serialize + fmt::Debug + 'static> Field for T {
    fn write_json(&self, out: &mut Vec<u8>) -> bool {
        !is_not_finite(self) && write_json(self, out)
    }
}

/// serde_json writes such a number as `null`, which is not what the field's schema promises.
#[inline]
fn is_not_finite(value: &dyn Any) -> bool {
    let numbers = (value.downcast_ref::<f64>().map(core::slice::from_ref))
        .or_else(|| value.downcast_ref::<Option<f64>>().map(Option::as_slice))
        .or_else(|| value.downcast_ref::<Vec<f64>>().map(Vec::as_slice))
        .or_else(|| value.downcast_ref::<Option<Vec<f64>>>()?.as_deref());
    numbers.is_some_and(|numbers| numbers.iter().any(|number| !number.is_finite()))
}

pub(crate) fn write_json<T: Serialize + ?Sized>(value: &T, out: &mut Vec<u8>) -> bool {
    let start = out.len();
    #[cfg(feature = "std")]
    let written = serde_json::to_writer(&mut *out, value).is_ok();
    #[cfg(not(feature = "std"))]
    let written = serde_json::to_vec(value).map(|json| out.extend(json)).is_ok();
    if !written {
        out.truncate(start);
    }
    written
}

#[inline]
pub(crate) fn write_string(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    write_escaped(text, out);
    out.push(b'"');
}

/// Appends the inside of a JSON string. Most text needs no escape, and copying it is faster than serde_json.
#[inline]
pub(crate) fn write_escaped(text: &str, out: &mut Vec<u8>) {
    if crate::wire::plain_text::is_plain(text.as_bytes()) {
        return out.extend_from_slice(text.as_bytes());
    }
    let start = out.len();
    write_json(text, out);
    out.pop();
    out.remove(start);
}

/// Formats into the inside of a JSON string.
pub(crate) struct Escaping<'a>(pub &'a mut Vec<u8>);

impl fmt::Write for Escaping<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        write_escaped(text, self.0);
        Ok(())
    }
}

/// Bytes that serde_json or this crate wrote, which are UTF-8.
pub(crate) fn into_text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}

pub(crate) fn json(field: &dyn Field) -> Option<String> {
    let mut out = Vec::new();
    field.write_json(&mut out).then(|| into_text(out))
}

/// As a message shows it: strings bare, lists joined by commas, and `none` for nothing.
///
/// A value that will not serialize is `unknown`: its `Debug` text may show what serde is told to skip.
pub(crate) fn text(field: &dyn Field) -> String {
    json(field).map_or_else(|| "unknown".into(), text_of_json)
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

/// A field of an error that has lost its type: one restored from a record.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct StoredField {
    pub name: String,
    pub private: bool,
    /// Its JSON or, if it would not serialize, its `Debug` text.
    pub value: Result<String, String>,
}

impl StoredField {
    #[inline]
    pub fn of(name: &str, private: bool, value: &dyn Field) -> Self {
        StoredField {
            name: name.into(),
            private,
            value: json(value).ok_or_else(|| alloc::format!("{value:?}")),
        }
    }
}

impl Field for StoredField {
    fn write_json(&self, out: &mut Vec<u8>) -> bool {
        self.value.as_ref().map(|json| out.extend_from_slice(json.as_bytes())).is_ok()
    }
}

impl fmt::Debug for StoredField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Ok(text) | Err(text)) = &self.value;
        f.write_str(text)
    }
}
