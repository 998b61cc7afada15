//! An envelope at run time. The macros write one as a constant, and a record restores one from its text.

use alloc::borrow::Cow;
pub use alloc::borrow::Cow::Borrowed;
use alloc::vec::Vec;
use core::fmt;

use crate::Code;

/// The shape of an error's response: its media type, its body and its headers.
///
/// [`envelopes`](crate::envelopes) has the presets. A registry file that names an envelope expands to
/// the constant `ENVELOPE`.
///
/// ```
/// use status_core::{envelopes, errors::NotFound, prelude::*};
///
/// let error = NotFound::new().in_envelope(envelopes::MATRIX);
/// assert_eq!(error.response_body(), r#"{"errcode":"M_NOT_FOUND","error":"Not Found"}"#);
/// ```
#[derive(Clone, Copy)]
pub struct Envelope(pub(crate) &'static Format);

impl Envelope {
    /// The name that it was declared with, such as `openai`.
    pub fn name(self) -> &'static str {
        &self.0.name
    }

    /// The `Content-Type` of its responses.
    pub fn content_type(self) -> &'static str {
        &self.0.content_type
    }
}

impl fmt::Debug for Envelope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Envelope").field(&self.name()).finish()
    }
}

#[doc(hidden)]
pub const fn envelope(format: &'static Format) -> Envelope {
    Envelope(format)
}

#[doc(hidden)]
pub type Text = Cow<'static, str>;
#[doc(hidden)]
pub type List<T> = Cow<'static, [T]>;

/// status-registry's `Envelope` has the meaning of each field.
#[doc(hidden)]
pub struct Format {
    pub name: Text,
    /// All of it as JSON, for a record.
    pub source: Text,
    pub content_type: Text,
    /// That of a body which is a string.
    pub syntax: Syntax,
    pub app_codes: Option<NameCase>,
    /// Empty for none.
    pub domain: Text,
    /// Each with its value as JSON.
    pub constants: List<(Text, Text)>,
    pub body: Shape,
    pub body_with_issues: Option<Shape>,
    pub issue: Shape,
    pub headers: List<(Text, Shape)>,
    pub by_status: List<Rule>,
    /// A layer could take its body for another's, or leave a stale status in it.
    pub is_mistakable: bool,
}

#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Json,
    Text,
    Markup,
}

/// In the order of the names in `Spec::cased`.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum NameCase {
    Snake,
    UpperSnake,
    Kebab,
    Pascal,
}

#[doc(hidden)]
#[derive(Clone)]
pub struct Rule {
    /// A code, or the digit of a class.
    pub status: u16,
    /// Empty for none.
    pub app_code: Text,
    /// Empty for none.
    pub message: Text,
    pub constants: List<(Text, Text)>,
}

#[doc(hidden)]
#[derive(Clone)]
pub enum Shape {
    /// JSON text.
    Literal(Text),
    Slot(Slot, Cast, Absent),
    /// Each run of text with the slot that follows it.
    Text(List<(Text, Option<Slot>)>),
    Object(List<Member>),
    List(List<Shape>),
}

#[doc(hidden)]
#[derive(Clone)]
pub struct Member {
    pub key: Text,
    /// `,"key":`, or nothing for the member that is spread.
    pub prefix: Text,
    pub shape: Shape,
}

#[doc(hidden)]
#[derive(Clone, PartialEq)]
pub enum Slot {
    Status,
    Title,
    Name,
    Type,
    Code,
    ErrorId,
    Instance,
    Message,
    Detail,
    RetryAfter,
    RetryAfterMs,
    Grpc,
    Domain,
    Fields,
    Field(Text),
    Constant(Text),
    Issues,
    IssuesByField,
    IssueDetail,
    IssueCode,
    Pointer,
    Path,
    Fragment,
}

#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum Cast {
    AsItIs,
    Text,
    Number,
}

#[doc(hidden)]
#[derive(Clone, Copy, PartialEq)]
pub enum Absent {
    Nothing,
    Null,
    Empty,
}

impl Member {
    pub(crate) fn is_spread(&self) -> bool {
        self.prefix.is_empty()
    }
}

impl Slot {
    /// The field that stands in for a wait where the error has none.
    pub(crate) fn field_of_wait(&self) -> &'static str {
        if matches!(self, Slot::RetryAfterMs) { "retry_after_ms" } else { "retry_after" }
    }
}

impl Shape {
    pub(crate) fn has(&self, is_wanted: &dyn Fn(&Slot) -> bool) -> bool {
        match self {
            Shape::Literal(_) => false,
            Shape::Slot(slot, ..) => is_wanted(slot),
            Shape::Text(parts) => parts.iter().any(|(_, slot)| slot.as_ref().is_some_and(is_wanted)),
            Shape::Object(members) => members.iter().any(|member| member.shape.has(is_wanted)),
            Shape::List(items) => items.iter().any(|item| item.has(is_wanted)),
        }
    }
}

impl Format {
    pub(crate) fn syntax_of(&self, body: &Shape) -> Syntax {
        if matches!(body, Shape::Object(_) | Shape::List(_)) { Syntax::Json } else { self.syntax }
    }

    pub(crate) fn body_for(&self, has_issues: bool) -> &Shape {
        self.body_with_issues.as_ref().filter(|_| has_issues).unwrap_or(&self.body)
    }

    pub(crate) fn bodies(&self) -> Vec<&Shape> {
        match &self.body_with_issues {
            Some(with_issues) => alloc::vec![&self.body, with_issues],
            None => alloc::vec![&self.body],
        }
    }

    /// Whether the usual body or a header has the slot.
    pub(crate) fn sends(&self, wanted: &Slot) -> bool {
        let is_wanted = |slot: &Slot| slot == wanted;
        self.body.has(&is_wanted) || self.headers.iter().any(|(_, shape)| shape.has(&is_wanted))
    }

    /// The app code that `by_status` gives.
    pub(crate) fn code_of_status(&self, code: Code) -> Option<&str> {
        self.by_status
            .iter()
            .find(|rule| rule.covers(code) && !rule.app_code.is_empty())
            .map(|rule| &*rule.app_code)
    }

    pub(crate) fn message_of_status(&self, code: Code) -> Option<&str> {
        self.by_status
            .iter()
            .find(|rule| rule.covers(code) && !rule.message.is_empty())
            .map(|rule| &*rule.message)
    }

    /// The constants of an error that has none of its own. Of two with one name, the first counts.
    pub(crate) fn constant<'a>(&'a self, code: Code, wanted: &str) -> Option<&'a str> {
        let among =
            |all: &'a [(Text, Text)]| all.iter().find(|(name, _)| name == wanted).map(|(_, json)| &**json);
        let mut rules = self.by_status.iter().filter(|rule| rule.covers(code));
        rules.find_map(|rule| among(&rule.constants)).or_else(|| among(&self.constants))
    }
}

impl Rule {
    fn covers(&self, code: Code) -> bool {
        self.status == code.as_u16() || self.status == code.as_u16() / 100
    }
}
