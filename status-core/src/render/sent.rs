//! `Sent`: the part of an error that a client may see.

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
use crate::json::{self, members};

/// The part of an error that a client may see. [`StatusError::sent`](crate::StatusError::sent) returns it.
///
/// A `Sent` serializes as the body of the error's response, so you can put an error into an event, a batch
/// result or a stored task. A plain-text body serializes as a string, and a body that is nested over 256 deep
/// fails to serialize. Use the methods to write a renderer of your own.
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
    /// Returns the message if it may be sent. Otherwise returns the envelope's text for the status, or the
    /// title.
    ///
    /// ```
    /// # use status_core::{errors::{BadGateway, Gone}, prelude::*};
    /// assert_eq!(Gone::new().with_message("it ended").sent().message(), "it ended");
    /// assert_eq!(BadGateway::new().with_message("secret").sent().message(), "Bad Gateway");
    /// ```
    pub fn message(self) -> Cow<'a, str> {
        self.detail().unwrap_or(Cow::Borrowed(self.0.plain_message()))
    }

    /// Returns the message, if the error has a message and may send it.
    ///
    /// ```
    /// # use status_core::{errors::BadGateway, prelude::*};
    /// assert_eq!(BadGateway::new().with_message("secret").sent().detail(), None);
    /// ```
    pub fn detail(self) -> Option<Cow<'a, str>> {
        self.0.message().filter(|_| self.0.may_send_message())
    }

    /// Returns the public fields under their wire names, followed by the extensions.
    ///
    /// ```
    /// # use status_core::{errors::Gone, prelude::*};
    /// let error = Gone::new().with_extension("since", 2024);
    /// assert_eq!(error.sent().fields(), [("since".to_owned(), 2024.into())]);
    /// ```
    pub fn fields(self) -> Vec<(String, Value)> {
        let json = json::into_text(fields::object(self.0));
        let members = members::parse(&json).unwrap_or_default().into_iter();
        members.filter_map(|member| Some((member.key.into(), json::from_str(member.json).ok()?))).collect()
    }

    /// Returns the public field or extension called `name`.
    ///
    /// ```
    /// # use status_core::{errors::Gone, prelude::*};
    /// assert_eq!(Gone::new().with_extension("since", 2024).sent().field("since").unwrap(), 2024);
    /// ```
    pub fn field(self, name: &str) -> Option<Value> {
        let mut json = Vec::new();
        fields::write_one(self.0, name, &mut json).then(|| json::from_str(&json::into_text(json)).ok())?
    }

    /// Returns the constant called `name`, which the error declares or gets from its envelope.
    ///
    /// ```
    /// # use status_core::{envelopes, errors::Gone, prelude::*};
    /// let error = Gone::new().in_envelope(envelopes::OPENAI);
    /// assert_eq!(error.sent().constant("type").unwrap(), "invalid_request_error");
    /// ```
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
