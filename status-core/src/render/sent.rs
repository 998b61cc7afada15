//! `Sent`: the public side of an error, as a value.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde_core::{Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

use super::{body, fields, slots};
use crate::envelope::format::{Slot, Syntax};
use crate::error::view::View;
use crate::json;
use crate::json::members;

/// What a client may see of an error, from [`StatusError::sent`](crate::StatusError::sent).
///
/// It serializes as the body of the error's response, with the members in their order, so an error can
/// be part of an event, a batch's result or a stored task. A body of plain text is a string. The
/// methods are for a renderer of your own.
///
/// ```
/// use serde_json::json;
/// use status_core::prelude::*;
///
/// status_core::define_custom_errors! {
///     #![envelope = "matrix"]
///     #[message = "room {room} is closed"]
///     403 => RoomClosed { room: u32, #[private] reason: String },
/// }
///
/// let error = RoomClosed::new(7, "spam");
/// assert_eq!(
///     json!({ "failed": error.sent() }),
///     json!({ "failed": { "errcode": "M_FORBIDDEN", "room": 7, "error": "room 7 is closed" } }),
/// );
/// assert_eq!(error.sent().fields(), [("room".to_owned(), json!(7))]);
/// ```
#[derive(Clone, Copy)]
pub struct Sent<'a>(pub(crate) View<'a>);

impl<'a> Sent<'a> {
    /// The message if it may be sent, and otherwise the title, or what the envelope has in its place.
    pub fn message(self) -> Cow<'a, str> {
        self.detail().unwrap_or(Cow::Borrowed(self.0.plain_message()))
    }

    /// The message, if there is one and it may be sent.
    pub fn detail(self) -> Option<Cow<'a, str>> {
        self.0.message().filter(|_| self.0.may_send_message())
    }

    /// The public fields under their names on the wire, then the extensions.
    pub fn fields(self) -> Vec<(String, Value)> {
        let mut json = Vec::new();
        slots::write(&Slot::Fields, self.0, None, &mut json);
        let json = json::into_text(json);
        let members = members::parse(&json).unwrap_or_default().into_iter();
        members
            .filter_map(|member| Some((member.key.into(), serde_json::from_str(member.json).ok()?)))
            .collect()
    }

    /// One of those.
    pub fn field(self, name: &str) -> Option<Value> {
        let mut json = Vec::new();
        fields::write_one(self.0, name, &mut json)
            .then(|| serde_json::from_str(&json::into_text(json)).ok())?
    }

    /// A constant that the error declares, or that its envelope gives it.
    pub fn constant(self, name: &str) -> Option<Value> {
        serde_json::from_str(self.0.constant(name)?).ok()
    }
}

impl fmt::Debug for Sent<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Sent").field(&body::text(self.0)).finish()
    }
}

impl Serialize for Sent<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (view, body) = (self.0, body::text(self.0));
        match view.envelope().map(|format| format.syntax_of(format.body_for(!view.issues().is_empty()))) {
            Some(Syntax::Text | Syntax::Markup) => serializer.serialize_str(&body),
            _ => Ordered(&body).serialize(serializer),
        }
    }
}

/// JSON text for any serializer. A `Value` would sort the keys, and a `RawValue` suits only serde_json.
struct Ordered<'a>(&'a str);

impl Serialize for Ordered<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = self.0;
        if let Some(members) = members::parse(json) {
            return serializer.collect_map(members.iter().map(|member| (&*member.key, Ordered(member.json))));
        }
        if let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(json) {
            return serializer.collect_seq(items.iter().map(|item| Ordered(item.get())));
        }
        match (serde_json::from_str::<Value>(json), json.parse::<i128>(), json.parse::<u128>()) {
            // A `Value` would round a whole number beyond 64 bits.
            (Ok(value), Ok(wide), _) if value.is_f64() => serializer.serialize_i128(wide),
            (Ok(value), _, Ok(wide)) if value.is_f64() => serializer.serialize_u128(wide),
            (value, ..) => value.unwrap_or_default().serialize(serializer),
        }
    }
}
