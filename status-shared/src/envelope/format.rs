//! The keys of an envelope, and the defaults that it gives to errors.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{List, Shape, Slot, Text};
use crate::word::Word;
use crate::{case, words};

/// The name of each constant, and its value as JSON.
pub type Constants = List<(Text, Text)>;

/// The data of an envelope. `docs/envelopes.md` describes the keys.
#[derive(Clone, Debug)]
pub struct Format {
    pub name: Text,
    /// The whole envelope as JSON, which a record stores.
    pub source: Text,
    pub content_type: Text,
    /// The syntax of a body that is a string.
    pub syntax: Syntax,
    pub app_codes: Option<NameCase>,
    /// Empty if the registry has no domain.
    pub domain: Text,
    pub constants: Constants,
    pub body: Shape,
    /// Replaces `body` for an error that has issues.
    pub body_with_issues: Option<Shape>,
    pub issue: Shape,
    pub headers: List<(Text, Shape)>,
    /// Rules for a single code come before rules for a class, so the first rule with a value applies.
    pub by_status: List<Rule>,
}

/// The defaults for the errors of one status or one class.
#[derive(Clone, Debug)]
pub struct Rule {
    /// A code such as 404, or the first digit of a class.
    pub status: u16,
    pub app_code: Option<Text>,
    /// Sent in place of the title by an error that has no message to send.
    pub message: Option<Text>,
    pub constants: Constants,
}

words!(
    /// The language that a body is written in. `Markup` is HTML or XML, in which the value of each slot is escaped.
    Syntax { Json = "json", Text = "text", Markup = "markup" }
);

words!(
    /// The case in which an error's name becomes its app code.
    NameCase { Snake = "snake_case", UpperSnake = "UPPER_SNAKE", Kebab = "kebab-case", Pascal = "PascalCase" }
);

impl Syntax {
    pub fn of(content_type: &str) -> Self {
        let media_type = crate::http::media_type(content_type).to_ascii_lowercase();
        if media_type.contains("json") {
            Syntax::Json
        } else if media_type.contains("html") || media_type.contains("xml") {
            Syntax::Markup
        } else {
            Syntax::Text
        }
    }
}

impl NameCase {
    /// Returns the name in each case, in the order of the variants.
    pub fn apply_all(name: &str) -> [String; NameCase::ALL.len()] {
        core::array::from_fn(|index| Self::ALL[index].apply(name))
    }

    pub fn apply(self, name: &str) -> String {
        match self {
            NameCase::Snake => case::snake(name),
            NameCase::UpperSnake => case::screaming(name),
            NameCase::Kebab => case::kebab(name),
            NameCase::Pascal => case::type_name(name),
        }
    }
}

impl Rule {
    /// Returns the key in a registry, such as `404` or `5xx`.
    pub fn key(&self) -> String {
        format!("{}{}", self.status, if self.status < 10 { "xx" } else { "" })
    }
}

impl Format {
    /// Returns the syntax of a body. An object or a list is JSON under any media type, because some
    /// services label their JSON as text.
    pub fn syntax_of(&self, body: &Shape) -> Syntax {
        if matches!(body, Shape::Object(_) | Shape::List(_)) { Syntax::Json } else { self.syntax }
    }

    pub fn body_for(&self, has_issues: bool) -> &Shape {
        self.body_with_issues.as_ref().filter(|_| has_issues).unwrap_or(&self.body)
    }

    pub fn bodies(&self) -> Vec<&Shape> {
        [&self.body].into_iter().chain(&self.body_with_issues).collect()
    }

    /// Returns whether the usual body or a header has the slot.
    pub fn sends(&self, wanted: &Slot) -> bool {
        let is_wanted = |slot: &Slot| slot == wanted;
        self.body.has(&is_wanted) || self.headers.iter().any(|(_, shape)| shape.has(&is_wanted))
    }

    /// Returns the rules of `by_status` that apply to a status, the most specific first.
    pub fn rules_for(&self, status: u16) -> impl Iterator<Item = &Rule> {
        self.by_status.iter().filter(move |rule| rule.status == status || rule.status == status / 100)
    }

    /// Returns the app code that `by_status` gives to a status.
    pub fn code_of_status(&self, status: impl Into<u16>) -> Option<&str> {
        self.rules_for(status.into()).find_map(|rule| rule.app_code.as_deref())
    }

    /// Returns the message that `by_status` gives to a status.
    pub fn message_of_status(&self, status: impl Into<u16>) -> Option<&str> {
        self.rules_for(status.into()).find_map(|rule| rule.message.as_deref())
    }

    /// Returns the constants that the envelope gives to a status. If a name repeats, its first value applies.
    pub fn constants_of_status(&self, status: u16) -> impl Iterator<Item = &(Text, Text)> {
        self.rules_for(status).flat_map(|rule| rule.constants.iter()).chain(self.constants.iter())
    }

    /// Returns the JSON of a constant, for an error that does not declare that constant.
    pub fn constant(&self, status: impl Into<u16>, wanted: &str) -> Option<&str> {
        self.constants_of_status(status.into()).find(|(name, _)| name == wanted).map(|(_, json)| &**json)
    }
}
