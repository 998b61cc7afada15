//! The value of a field, whatever its type: as JSON, and as text for a message or a header.

use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;

use serde_core::Serialize;

use crate::json::{into_text, text_of_json, write_json};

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
fn is_not_finite(value: &dyn Any) -> bool {
    let numbers = (value.downcast_ref::<f64>().map(core::slice::from_ref))
        .or_else(|| value.downcast_ref::<Option<f64>>().map(Option::as_slice))
        .or_else(|| value.downcast_ref::<Vec<f64>>().map(Vec::as_slice))
        .or_else(|| value.downcast_ref::<Option<Vec<f64>>>()?.as_deref());
    numbers.is_some_and(|numbers| numbers.iter().any(|number| !number.is_finite()))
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

/// A field of an error that has lost its type: one restored from a record.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct StoredField {
    pub name: String,
    pub private: bool,
    /// Its JSON or, if it would not serialize, its `Debug` text.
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
