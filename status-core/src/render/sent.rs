//! `Sent`: the public side of an error, as a value.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde_core::ser::Error as _;
use serde_core::{Serialize, Serializer};
use serde_json::Value;

use super::{body, fields};
use crate::envelope::format::Syntax;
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
        let json = json::into_text(fields::object(self.0));
        let members = members::parse(&json).unwrap_or_default().into_iter();
        members.filter_map(|member| Some((member.key.into(), json::from_str(member.json).ok()?))).collect()
    }

    /// One of those.
    pub fn field(self, name: &str) -> Option<Value> {
        let mut json = Vec::new();
        fields::write_one(self.0, name, &mut json).then(|| json::from_str(&json::into_text(json)).ok())?
    }

    /// A constant that the error declares, or that its envelope gives it.
    pub fn constant(self, name: &str) -> Option<Value> {
        json::from_str(self.0.constant(name)?).ok()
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
            _ => Ordered { json: &body, depth: 0 }.serialize(serializer),
        }
    }
}

/// Serializing recurses, so a deeper value could overflow the stack. A record may hold such a value.
const MAX_DEPTH: usize = 256;

/// JSON text that any serializer can take. Unlike a `Value`, it keeps the order of the keys.
struct Ordered<'a> {
    json: &'a str,
    depth: usize,
}

impl Serialize for Ordered<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (json, nested) = (self.json, |json| Ordered { json, depth: self.depth + 1 });
        if self.depth > MAX_DEPTH {
            return Err(S::Error::custom(format_args!("the error's body is nested over {MAX_DEPTH} deep")));
        }
        if let Some(members) = members::parse(json) {
            return serializer.collect_map(members.iter().map(|member| (&*member.key, nested(member.json))));
        }
        if let Some(items) = json::items(json) {
            return serializer.collect_seq(items.into_iter().map(nested));
        }
        match (json::from_str::<Value>(json), json.parse::<i128>(), json.parse::<u128>()) {
            // A `Value` would round an integer beyond 64 bits.
            (Ok(value), Ok(wide), _) if value.is_f64() => serializer.serialize_i128(wide),
            (Ok(value), _, Ok(wide)) if value.is_f64() => serializer.serialize_u128(wide),
            (value, ..) => value.unwrap_or_default().serialize(serializer),
        }
    }
}
