//! The general rule, which reads every API that the table of vendors does not know. docs/client.md states the rule.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::{Map, Value};

use super::issues::{self, IssueCollector};
use super::{field_maps, names};
use crate::Code;

/// The members that are called a code.
pub(crate) const CODES: &[&str] = &["code", "error_code", "errcode"];

/// The members that hold a code if their value is one word.
const WORD_CODES: &[&str] = &["error", "type", "error_type"];

/// The members that can only be a message.
pub(crate) const MESSAGES: &[&str] = &["detail", "message", "error_description", "error_message", "msg"];

/// The members that some APIs use for the message, and other APIs for something else.
pub(crate) const OTHER_MESSAGES: &[&str] =
    &["description", "reason", "title", "error", "errors", "error_messages"];

/// The lists of issues in the examples of RFC 9457 and RFC 7807, and in FastAPI, Belgif, ACME and Zalando.
const ISSUE_LISTS: &[&str] = &["errors", "invalid_params", "detail", "issues", "subproblems", "violations"];

/// Phrases that RFC 9110 has replaced, and that many frameworks still send.
const FORMER_PHRASES: &[&str] = &["Payload Too Large", "Request Entity Too Large", "Unprocessable Entity"];

/// The objects of a body that may describe the error: the top level, and `error`, `errors` and `detail`.
pub(super) struct ErrorObjects<'a> {
    body: &'a Value,
    status: Code,
    /// The top level comes first.
    objects: Vec<&'a Map<String, Value>>,
}

impl<'a> ErrorObjects<'a> {
    pub fn of(body: &'a Value, status: Code) -> Self {
        let top = if body.is_array() { &body[0] } else { body };
        let inside = |outer: &'a Value, name| outer.as_object().and_then(|members| names::get(members, name));
        let errors = inside(top, "errors").filter(|errors| is_one_error(errors, status));
        let detail = inside(top, "detail").filter(|detail| !field_maps::is_field_map(detail, status));
        let all =
            [Some(top), inside(top, "error"), errors, detail, detail.and_then(|at| inside(at, "error"))];
        let objects = all.into_iter().flatten().filter_map(Value::as_object).collect();
        ErrorObjects { body, status, objects }
    }

    /// Returns the members with these names. An earlier name comes first, and then an outer object.
    pub fn members(&self, names: &'a [&str]) -> impl Iterator<Item = &'a Value> {
        names.iter().flat_map(|name| self.objects.iter().filter_map(move |object| names::get(object, name)))
    }

    /// Returns every value that may be a code, the likeliest first. That includes a value that [`says_nothing`].
    pub fn codes(&self) -> Vec<String> {
        // An inner object describes the error more exactly than the wrapper around it.
        let inner_first = |names: &'a [&str]| {
            let objects = self.objects.iter().skip(1).chain(self.objects.first());
            objects.flat_map(move |object| names.iter().filter_map(move |name| names::get(object, name)))
        };
        // Where an API has a name and a number, its users know the error by the name.
        let (numbers, names): (Vec<&Value>, Vec<_>) = inner_first(CODES).partition(|value| value.is_number());
        let words =
            WORD_CODES.chunks(1).flat_map(inner_first).filter(|value| value.as_str().is_some_and(is_word));
        let values = names.into_iter().chain(numbers).chain(words);
        values.filter_map(|value| issues::code(value, self.status)).collect()
    }

    /// Returns the first sentence. Failing that, returns the first single word, and then the status's own phrase.
    pub fn message(&self) -> Option<&'a str> {
        let candidates = self.members(MESSAGES).chain(self.members(OTHER_MESSAGES)).chain([self.body]);
        let is_one_word = |text: &str| text.bytes().all(|byte| byte.is_ascii_graphic());
        candidates
            .filter_map(issues::text)
            .min_by_key(|text| (says_nothing(text, self.status), is_one_word(text)))
    }

    /// Adds the first list of the standards that has issues, or else the items that name a field and a message.
    pub fn add_issues(&self, issues: &mut IssueCollector) {
        for name in ISSUE_LISTS.chunks(1) {
            for value in self.members(name) {
                match name {
                    _ if !issues.list.is_empty() => return,
                    ["errors"] => issues.add_errors(value, self.status),
                    _ => issues.add_list_or_field_map(value, self.status),
                }
            }
        }
        let members = self.objects.iter().flat_map(|object| object.values());
        for list in members.chain([self.body]).filter_map(Value::as_array) {
            if issues.list.is_empty() {
                issues.add_list(list.iter().filter(|item| issues::names_field_and_message(item)));
            }
        }
    }
}

/// Returns whether an object called `errors` is the error itself, and not a map from fields to their issues.
///
/// In a response about invalid input, `{"title": "is required"}` is about a field called `title`.
pub(super) fn is_one_error(errors: &Value, status: Code) -> bool {
    let Value::Object(members) = errors else { return false };
    let has_string = |name: &&str| names::get(members, name).is_some_and(Value::is_string);
    // XML writes a list as `<errors><error>…</error></errors>`.
    let is_wrapper = members.len() == 1 && names::get(members, "error").is_some();
    is_wrapper
        || MESSAGES.iter().any(has_string)
        || (!field_maps::is_about_input(status) && CODES.iter().chain(OTHER_MESSAGES).any(has_string))
}

/// Returns whether `text` only repeats the status, or only says that something failed.
pub(crate) fn says_nothing(text: &str, status: Code) -> bool {
    let number = status.as_u16().to_string();
    let phrase = text.strip_prefix(&number).map_or(text, str::trim_start);
    phrase.is_empty()
        || status.reason() == Some(phrase)
        || FORMER_PHRASES.contains(&phrase)
        || ["error", "fail", "failed", "failure"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Returns whether `text` has the form of an identifier, such as `not_found` or `card.declined`.
fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
        && !text.ends_with('.')
}
