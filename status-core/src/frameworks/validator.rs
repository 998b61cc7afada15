//! Converts validator's reports into issues, without the rejected values.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::Value;
use validator::{ValidationError, ValidationErrors, ValidationErrorsKind};

use super::reports::{LimitedIssues, key_of, unprocessable};
use crate::{Issue, ToIssues};

/// validator's keys for a rule on a whole struct, and for the items of a list. These keys are not in the request's body.
const NON_FIELD_KEYS: [&str; 2] = ["__all__", "_tmp_validator"];

/// The parameters that hold what the client sent.
const INPUT_PARAMS: [&str; 2] = ["value", "other"];

/// The shortest rejected value that is searched for in a message. A shorter value is likely to be there by chance.
const MIN_QUOTE_BYTES: usize = 4;

/// The most bytes that are scanned to check one message: its length times the number of values.
const MAX_SEARCH_BYTES: usize = 1 << 22;

/// The parameters of `length` and `range`, and their words.
const BOUNDS: [(&str, &str); 5] = [
    ("equal", "exactly"),
    ("min", "at least"),
    ("exclusive_min", "more than"),
    ("max", "at most"),
    ("exclusive_max", "less than"),
];

unprocessable!(ValidationErrors);

/// Lists up to 1,000 issues, ordered by field name and index. An issue has the rule's code, and never the
/// rejected value.
impl ToIssues for ValidationErrors {
    fn to_issues(&self) -> Vec<Issue> {
        let (mut issues, mut total) = (LimitedIssues::new(), 0);
        visit(self, &mut Vec::new(), &mut |path, error| {
            total += 1;
            issues.push(|| issue(error).at(path));
        });
        issues.finish(total)
    }

    fn __secret_texts(&self) -> Vec<String> {
        [format!("{self:#?}"), format!("{self:?}"), format!("{self}")].into()
    }
}

/// Gives one issue without a pointer.
impl ToIssues for ValidationError {
    fn to_issues(&self) -> Vec<Issue> {
        [issue(self)].into()
    }

    fn __secret_texts(&self) -> Vec<String> {
        [format!("{self:#?}"), format!("{self:?}"), format!("{self}")].into()
    }
}

/// Calls `each` with every error and its path, in a fixed order.
fn visit(
    report: &ValidationErrors,
    path: &mut Vec<String>,
    each: &mut dyn FnMut(&[String], &ValidationError),
) {
    let mut fields: Vec<_> = report.errors().iter().map(|(field, kind)| (key_of(field), kind)).collect();
    fields.sort_by_key(|&(field, _)| (!NON_FIELD_KEYS.contains(&field), field));
    for (field, kind) in fields {
        let depth = path.len();
        path.extend((!NON_FIELD_KEYS.contains(&field)).then(|| field.into()));
        match kind {
            ValidationErrorsKind::Field(errors) => errors.iter().for_each(|error| each(path, error)),
            ValidationErrorsKind::Struct(inner) => visit(inner, path, each),
            ValidationErrorsKind::List(items) => {
                for (index, item) in items {
                    path.push(index.to_string());
                    visit(item, path, each);
                    path.pop();
                }
            }
        }
        path.truncate(depth);
    }
}

fn issue(error: &ValidationError) -> Issue {
    let detail = match &error.message {
        // Only a message that was formatted at run time can contain the value.
        Some(Cow::Owned(message)) if may_quote_input(message, error) => default_message(error),
        Some(message) => message.to_string(),
        None => default_message(error),
    };
    Issue::new(detail).with_code(&*error.code)
}

/// Returns whether the message contains a rejected value, or is too costly to search.
fn may_quote_input(message: &str, error: &ValidationError) -> bool {
    let mut values: Vec<&Value> = INPUT_PARAMS.iter().filter_map(|&name| error.params.get(name)).collect();
    let mut searched_bytes = 0;
    let mut may_quote = |text: &str| {
        text.len() >= MIN_QUOTE_BYTES && {
            searched_bytes += message.len();
            searched_bytes > MAX_SEARCH_BYTES || message.contains(text)
        }
    };
    while let Some(value) = values.pop() {
        match value {
            Value::String(text) if may_quote(text) || may_quote(&text.escape_debug().to_string()) => {
                return true;
            }
            Value::Number(number) if may_quote(&number.to_string()) => return true,
            Value::Array(items) => values.extend(items),
            Value::Object(members) => values.extend(members.values()),
            _ => {}
        }
    }
    false
}

/// Returns our message for a rule. validator's default message lists the parameters, including the value.
fn default_message(error: &ValidationError) -> String {
    let bound = |&(name, words)| Some(format!("{words} {}", error.params.get(name)?.as_number()?));
    let bounds: Vec<String> = BOUNDS.iter().filter_map(bound).collect();
    let message = match &*error.code {
        "length" if !bounds.is_empty() => &format!("must have a length of {}", bounds.join(" and ")),
        "range" if !bounds.is_empty() => &format!("must be {}", bounds.join(" and ")),
        "contains" => "lacks a required part",
        "credit_card" => "must be a card number",
        "does_not_contain" => "has a part that is not allowed",
        "email" => "must be an email address",
        "ip" => "must be an IP address",
        "must_match" => "must match the other field",
        "non_control_character" => "must have no control characters",
        "regex" => "does not have the required form",
        "required" => "is required",
        "url" => "must be a URL",
        _ => "is not valid",
    };
    message.into()
}
