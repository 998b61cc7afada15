//! The value of a field of any type, as JSON and as text for a message or a header.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde_core::Serialize;

use crate::json::{check_finite, into_text, text_of_json, write_json};

#[diagnostic::on_unimplemented(
    message = "a field of an error must be `Serialize + Clone + Debug`, and `{Self}` is not"
)]
pub trait Field: fmt::Debug {
    /// Appends the value as JSON. If the value cannot be serialized, appends nothing and returns false.
    fn write_json(&self, out: &mut Vec<u8>) -> bool;
}

impl<T: Serialize + fmt::Debug + 'static> Field for T {
    fn write_json(&self, out: &mut Vec<u8>) -> bool {
        check_finite(self).is_ok() && write_json(self, out)
    }
}

pub(crate) fn json(field: &dyn Field) -> Option<String> {
    let mut out = Vec::new();
    field.write_json(&mut out).then(|| into_text(out))
}

/// Returns the value as a message shows it.
///
/// A value that cannot be serialized is shown as `unknown`. Its `Debug` text could reveal what serde is told to
/// skip.
pub fn text(field: &dyn Field) -> String {
    json(field).map_or_else(|| "unknown".into(), text_of_json)
}

/// A field without its Rust type, as a record or a copy of an error holds it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct StoredField {
    pub name: String,
    pub private: bool,
    /// The JSON of the value, or its `Debug` text if the value cannot be serialized.
    pub value: Result<String, String>,
}

impl StoredField {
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
