//! The parsed templates of an envelope.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{List, Text};
use crate::json;

/// The key whose value is an object that is merged into the surrounding object.
pub const SPREAD: &str = "...";

/// A template, or a part of a template.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// JSON that is sent unchanged.
    Literal(Text),
    /// A string that is exactly one slot, such as `"{status}"`. The value keeps its JSON type.
    Slot(Slot, Cast, Absent),
    /// A string with slots in it, as pairs of literal text and the slot that follows the text.
    Text(List<(Text, Option<Slot>)>),
    Object(List<ObjectMember>),
    List(List<Shape>),
}

/// A key and its template, in an object.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ObjectMember {
    pub key: Text,
    /// The key as `,"key":`, so that it is not escaped again for each response.
    pub prefix: Text,
    pub shape: Shape,
}

/// A placeholder for a value of the error, such as `{message}`.
#[derive(Clone, Debug, PartialEq, Eq)]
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

/// The JSON type that a slot's value is converted to: `:text` or `:number`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cast {
    AsItIs,
    Text,
    Number,
}

/// What is sent for a slot that has no value: nothing, `:null` or `:empty`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absent {
    Nothing,
    Null,
    Empty,
}

impl ObjectMember {
    pub fn new(key: &str, shape: Shape) -> Self {
        ObjectMember {
            key: String::from(key).into(),
            prefix: format!(",{}:", json::string(key)).into(),
            shape,
        }
    }

    pub fn is_spread(&self) -> bool {
        self.key == SPREAD
    }
}

impl Slot {
    pub const OF_ERROR: &[(&str, Slot)] = &[
        ("status", Slot::Status),
        ("title", Slot::Title),
        ("name", Slot::Name),
        ("type", Slot::Type),
        ("code", Slot::Code),
        ("error_id", Slot::ErrorId),
        ("instance", Slot::Instance),
        ("message", Slot::Message),
        ("detail", Slot::Detail),
        ("retry_after", Slot::RetryAfter),
        ("retry_after_ms", Slot::RetryAfterMs),
        ("grpc", Slot::Grpc),
        ("domain", Slot::Domain),
        ("fields", Slot::Fields),
        ("issues", Slot::Issues),
        ("issues_by_field", Slot::IssuesByField),
    ];

    /// In the template of an issue, these slots hide the error's slots of the same name.
    pub const OF_ISSUE: &[(&str, Slot)] = &[
        ("detail", Slot::IssueDetail),
        ("code", Slot::IssueCode),
        ("pointer", Slot::Pointer),
        ("path", Slot::Path),
        ("fragment", Slot::Fragment),
    ];

    /// Returns the name that stands between the braces.
    pub fn word(&self) -> String {
        match self {
            Slot::Field(name) => format!("fields.{name}"),
            Slot::Constant(name) => format!("constants.{name}"),
            slot => {
                let known = Slot::OF_ERROR.iter().chain(Slot::OF_ISSUE).find(|(_, known)| known == slot);
                known.map_or("", |&(word, _)| word).into()
            }
        }
    }

    /// Returns the name of the field that `{retry_after}` or `{retry_after_ms}` sends if the error has no wait.
    pub fn field_of_wait(&self) -> &'static str {
        if matches!(self, Slot::RetryAfterMs) { "retry_after_ms" } else { "retry_after" }
    }

    /// Returns whether this slot sends the public field with this name.
    pub fn sends_field(&self, name: &str) -> bool {
        match self {
            Slot::Fields => true,
            Slot::Field(field) => field == name,
            Slot::RetryAfter | Slot::RetryAfterMs => self.field_of_wait() == name,
            _ => false,
        }
    }
}

impl Shape {
    /// Returns this shape and every shape inside it.
    pub fn all(&self) -> Vec<&Shape> {
        let mut all = Vec::from([self]);
        match self {
            Shape::Object(members) => members.iter().for_each(|member| all.append(&mut member.shape.all())),
            Shape::List(items) => items.iter().for_each(|item| all.append(&mut item.all())),
            _ => {}
        }
        all
    }

    /// Returns every slot, at any depth.
    pub fn slots(&self) -> Vec<&Slot> {
        let mut slots = Vec::new();
        for shape in self.all() {
            match shape {
                Shape::Slot(slot, ..) => slots.push(slot),
                Shape::Text(parts) => slots.extend(parts.iter().filter_map(|(_, slot)| slot.as_ref())),
                _ => {}
            }
        }
        slots
    }

    /// Returns whether any slot, at any depth, passes the test. Unlike `slots`, this does not allocate.
    pub fn has(&self, is_wanted: &dyn Fn(&Slot) -> bool) -> bool {
        match self {
            Shape::Literal(_) => false,
            Shape::Slot(slot, ..) => is_wanted(slot),
            Shape::Text(parts) => parts.iter().any(|(_, slot)| slot.as_ref().is_some_and(is_wanted)),
            Shape::Object(members) => members.iter().any(|member| member.shape.has(is_wanted)),
            Shape::List(items) => items.iter().any(|item| item.has(is_wanted)),
        }
    }
}
