//! An envelope: the shape of an error's response.

use super::{NameCase, SPREAD, Shape, Slot};
use crate::diagnostic::Span;

/// Names, each with a string, a number or a boolean as JSON text.
pub type Constants = Vec<(String, String)>;

#[derive(Clone, Debug)]
pub struct Envelope {
    pub name: String,
    pub description: Option<String>,
    pub content_type: String,
    pub app_codes: Option<NameCase>,
    pub constants: Constants,
    pub body: Shape,
    /// Sent in place of `body` by an error that has issues.
    pub body_with_issues: Option<Shape>,
    pub issue: Shape,
    pub headers: Vec<(String, Shape)>,
    /// Those of single codes come first, so the first rule that has a value counts.
    pub by_status: Vec<StatusRule>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct StatusRule {
    /// A code, or the digit of a class.
    pub status: u16,
    pub app_code: Option<String>,
    /// In place of the title, for an error that has no message to send.
    pub message: Option<String>,
    pub constants: Constants,
}

/// What a body is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Json,
    Text,
    /// HTML or XML, in which the text of a slot is escaped.
    Markup,
}

impl Syntax {
    pub fn of(content_type: &str) -> Self {
        let media_type = content_type.split(';').next().unwrap_or_default().to_ascii_lowercase();
        if media_type.contains("json") {
            Syntax::Json
        } else if media_type.contains("html") || media_type.contains("xml") {
            Syntax::Markup
        } else {
            Syntax::Text
        }
    }
}

impl StatusRule {
    /// As a registry spells it.
    pub fn key(&self) -> String {
        format!("{}{}", self.status, if self.status < 10 { "xx" } else { "" })
    }
}

impl Envelope {
    pub fn bodies(&self) -> impl Iterator<Item = &Shape> {
        std::iter::once(&self.body).chain(&self.body_with_issues)
    }

    /// The bodies, the issue and the headers.
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.bodies().chain([&self.issue]).chain(self.headers.iter().map(|(_, shape)| shape))
    }

    pub fn slots(&self) -> Vec<&Slot> {
        self.shapes().flat_map(Shape::slots).collect()
    }

    pub fn sends_field(&self, name: &str) -> bool {
        let names = |slot: &Slot| matches!(slot, Slot::Field(field) if field == name);
        self.slots().into_iter().any(|slot| *slot == Slot::Fields || names(slot))
    }

    /// A table or a list is JSON under any media type, since some services label it as text.
    pub fn syntax_of(&self, body: &Shape) -> Syntax {
        if matches!(body, Shape::Object(_) | Shape::List(_)) {
            Syntax::Json
        } else {
            Syntax::of(&self.content_type)
        }
    }

    fn rules(&self, code: u16) -> impl Iterator<Item = &StatusRule> {
        self.by_status.iter().filter(move |rule| rule.status == code || rule.status == code / 100)
    }

    /// The app code of an error that has none of its own.
    pub fn app_code_for(&self, code: u16, name: &str) -> Option<String> {
        let of_status = self.rules(code).find_map(|rule| rule.app_code.clone());
        of_status.or_else(|| Some(self.app_codes?.apply(name)))
    }

    pub fn message_for(&self, code: u16) -> Option<&str> {
        self.rules(code).find_map(|rule| rule.message.as_deref())
    }

    /// An error's own constants, then those that it lacks.
    pub fn constants_for(&self, code: u16, own: &Constants) -> Constants {
        let mut constants = own.clone();
        for constant in self.rules(code).flat_map(|rule| &rule.constants).chain(&self.constants) {
            if constants.iter().all(|(name, _)| *name != constant.0) {
                constants.push(constant.clone());
            }
        }
        constants
    }

    /// The names that no public field may have: those of the members that the fields are spread among.
    pub fn taken_names(&self) -> Vec<&str> {
        let mut taken = Vec::new();
        for shape in self.shapes().flat_map(Shape::all) {
            let Shape::Object(members) = shape else { continue };
            if members
                .iter()
                .any(|(key, shape)| key == SPREAD && matches!(shape, Shape::Slot(Slot::Fields, ..)))
            {
                let others = members.iter().filter(|(key, shape)| key != SPREAD && !holds_field(shape, key));
                taken.extend(others.map(|(key, _)| key.as_str()));
            }
        }
        taken
    }
}

/// Whether the shape sends the field of this name. A slot for the wait does where the error has no other.
fn holds_field(shape: &Shape, name: &str) -> bool {
    match shape {
        Shape::Slot(Slot::Field(field), ..) => field == name,
        Shape::Slot(slot @ (Slot::RetryAfter | Slot::RetryAfterMs), ..) => slot.word() == name,
        _ => false,
    }
}
