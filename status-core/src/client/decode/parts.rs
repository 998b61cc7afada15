//! The parts of an error that a response has, in a form that is the same for every format.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;

use status_shared::http::PROBLEM_MEMBERS;

use super::few::FewMembers;
use crate::client::apis::summary::OwnParts;
use crate::envelope::format::Format;
use crate::error::rebuild::{Goal, Reader};
use crate::{Code, Issue};

type Text<'a> = Cow<'a, str>;

#[derive(Default)]
pub(crate) struct ErrorParts<'a> {
    pub origin: Origin<'a>,
    /// The envelope would show the error's code, if the error had a code.
    pub has_code_slot: bool,
    /// The envelope would show the error's problem type, if the error had a type.
    pub has_type_slot: bool,
    pub problem_type: Option<Text<'a>>,
    pub code: Option<Text<'a>>,
    /// The service that defines the app code, as in `ErrorInfo.domain` (AIP-193).
    pub domain: Option<Text<'a>>,
    pub name: Option<Text<'a>>,
    pub title: Option<Text<'a>>,
    /// The name of the gRPC code.
    pub grpc: Option<Text<'a>>,
    pub message: Option<Text<'a>>,
    /// The message may be cut, or mixed with other text. No field is recovered from such a message.
    pub is_message_inexact: bool,
    pub error_id: Option<Text<'a>>,
    pub instance: Option<Text<'a>>,
    pub wait: Option<Duration>,
    pub issues: Vec<Issue>,
    /// The fields and extensions that arrived as plain JSON members.
    pub members: FewMembers<'a>,
    /// The fields and extensions that arrived in any other way.
    pub encoded_fields: Vec<EncodedField<'a>>,
    /// `Some` if the format sends every field, as `{fields}` does. The list has the exceptions: names that no field
    /// can be sent under, because the format uses that key for something else.
    pub all_fields_but: Option<Vec<Text<'a>>>,
    /// The name and the received text of each of the envelope's constants.
    pub constants: Vec<(&'a str, Text<'a>)>,
    /// The body is not exactly as this library would send it, so another API may mean more by it.
    pub is_irregular: bool,
}

/// The format that the parts were read from.
#[derive(Clone, Copy, Default)]
pub(crate) enum Origin<'a> {
    /// The body is in none of the caller's formats, so no part was read.
    #[default]
    Unknown,
    Problem,
    XmlProblem,
    Envelope(&'a Format),
    #[allow(dead_code, reason = "only the gRPC client reads this format")]
    Grpc,
}

/// A field or an extension that did not arrive as a plain JSON member.
#[derive(Clone, PartialEq)]
pub(crate) struct EncodedField<'a> {
    pub name: Text<'a>,
    pub form: Form,
    pub text: String,
    /// False if the text may not be the field at all, but another member with the same name.
    pub is_certain: bool,
}

/// How the text of an `EncodedField` stands for the value of the field.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Json,
    /// JSON of another API, which may quote a number or leave an id unquoted.
    ForeignJson,
    /// A string as it is, and any other value as its JSON. `{fields:text}` and gRPC's metadata use this form.
    Metadata,
    /// As a message shows the value: a string as it is, and a list joined with commas.
    Displayed,
    /// A number. If the field is not a number, its value was converted, and "007" may have become 7.
    Number,
    /// The slot had no value, so the field is `None`, an empty list or an empty map.
    Omitted,
    /// An empty JSON string in a slot marked `:empty`. The field is an empty string or `None`.
    EmptyJson,
    /// An empty string inside a text template. The field is an empty string, `None`, an empty list or an empty map.
    EmptyText,
}

impl<'a> EncodedField<'a> {
    pub fn new(name: impl Into<Text<'a>>, form: Form, text: impl Into<String>) -> Self {
        EncodedField { name: name.into(), form, text: text.into(), is_certain: true }
    }
}

impl<'a> ErrorParts<'a> {
    /// Returns the envelope that the body was read with.
    pub fn format(&self) -> Option<&'a Format> {
        if let Origin::Envelope(format) = self.origin { Some(format) } else { None }
    }

    /// Returns whether the response would have the field called `name`, if the server had a value for it.
    pub fn has_room_for(&self, name: &str) -> bool {
        match self.origin {
            Origin::Problem => !PROBLEM_MEMBERS.contains(&name),
            _ => self.all_fields_but.as_ref().is_some_and(|taken| !taken.iter().any(|key| key == name)),
        }
    }

    pub fn reader<'b>(&'b self, goal: Goal<'b>, status: Code) -> Reader<'b> {
        Reader { title: self.title.as_deref(), ..Reader::new(goal, status, &self.members) }
    }

    /// Copies the parts that `RemoteError` reports in place of what the table of APIs finds.
    pub fn own_parts(&self) -> OwnParts {
        let owned = |text: &Option<Text<'_>>| text.as_deref().map(String::from);
        OwnParts {
            message: owned(&self.message),
            title: owned(&self.title),
            app_code: owned(&self.code),
            error_id: owned(&self.error_id),
            issues: self.issues.clone(),
            wait: self.wait,
        }
    }
}
