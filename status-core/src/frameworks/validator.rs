//! The reports of validator as issues.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::Value;
use validator::{ValidationError, ValidationErrors, ValidationErrorsKind};

use super::reports::{key_of, unprocessable};
use crate::{Issue, ToIssues};

/// validator's keys for a rule on a whole struct, and for the items of a list. The body has neither.
const NO_FIELDS: [&str; 2] = ["__all__", "_tmp_validator"];

/// The parameters that hold what the client sent.
const INPUTS: [&str; 2] = ["value", "other"];

/// A shorter value may be in a message by chance.
const MIN_QUOTE: usize = 4;

/// The text of each built-in rule that has no bounds.
const TEXTS: [(&str, &str); 10] = [
    ("contains", "lacks a required part"),
    ("credit_card", "must be a card number"),
    ("does_not_contain", "has a part that is not allowed"),
    ("email", "must be an email address"),
    ("ip", "must be an IP address"),
    ("must_match", "must match the other field"),
    ("non_control_character", "must have no control characters"),
    ("regex", "does not have the required form"),
    ("required", "is required"),
    ("url", "must be a URL"),
];

const BOUNDS: [(&str, &str); 5] = [
    ("equal", "exactly"),
    ("min", "at least"),
    ("exclusive_min", "more than"),
    ("max", "at most"),
    ("exclusive_max", "less than"),
];

unprocessable!(ValidationErrors);

/// By the fields' names and the items' indices. An issue has the rule's code, and never the rejected value.
impl ToIssues for ValidationErrors {
    fn to_issues(&self) -> Vec<Issue> {
        let mut issues = Vec::new();
        gather(self, &mut Vec::new(), &mut issues);
        issues
    }

    fn __secret_texts(&self) -> Vec<String> {
        [format!("{self:#?}"), format!("{self:?}"), format!("{self}")].into()
    }
}

/// One issue that is nowhere.
impl ToIssues for ValidationError {
    fn to_issues(&self) -> Vec<Issue> {
        [issue(self)].into()
    }

    fn __secret_texts(&self) -> Vec<String> {
        [format!("{self:#?}"), format!("{self:?}"), format!("{self}")].into()
    }
}

fn gather(report: &ValidationErrors, path: &mut Vec<String>, issues: &mut Vec<Issue>) {
    let mut fields: Vec<_> = report.errors().iter().map(|(field, kind)| (key_of(field), kind)).collect();
    fields.sort_by_key(|&(field, _)| (!NO_FIELDS.contains(&field), field));
    for (field, kind) in fields {
        let depth = path.len();
        path.extend((!NO_FIELDS.contains(&field)).then(|| field.into()));
        match kind {
            ValidationErrorsKind::Field(errors) => {
                issues.extend(errors.iter().map(|error| issue(error).at(&*path)))
            }
            ValidationErrorsKind::Struct(inner) => gather(inner, path, issues),
            ValidationErrorsKind::List(items) => {
                for (index, item) in items {
                    path.push(index.to_string());
                    gather(item, path, issues);
                    path.pop();
                }
            }
        }
        path.truncate(depth);
    }
}

fn issue(error: &ValidationError) -> Issue {
    let text = match &error.message {
        // Only a message that was put together at run time can have the value in it.
        Some(Cow::Owned(message)) if quotes_input(message, error) => default_text(error),
        Some(message) => message.to_string(),
        None => default_text(error),
    };
    Issue::new(text).with_code(&*error.code)
}

fn quotes_input(message: &str, error: &ValidationError) -> bool {
    fn quotes(message: &str, value: &Value) -> bool {
        let is_quoted = |text: &str| text.len() >= MIN_QUOTE && message.contains(text);
        match value {
            Value::String(text) => is_quoted(text) || is_quoted(&text.escape_debug().to_string()),
            Value::Number(number) => is_quoted(&number.to_string()),
            Value::Array(items) => items.iter().any(|item| quotes(message, item)),
            Value::Object(members) => members.values().any(|member| quotes(message, member)),
            Value::Null | Value::Bool(_) => false,
        }
    }
    INPUTS.iter().filter_map(|&name| error.params.get(name)).any(|value| quotes(message, value))
}

/// validator's own lists the parameters, and the value is one of them.
fn default_text(error: &ValidationError) -> String {
    let bounds: Vec<String> = BOUNDS
        .iter()
        .filter_map(|&(name, words)| Some(format!("{words} {}", error.params.get(name)?.as_number()?)))
        .collect();
    match &*error.code {
        "length" if !bounds.is_empty() => format!("must have a length of {}", bounds.join(" and ")),
        "range" if !bounds.is_empty() => format!("must be {}", bounds.join(" and ")),
        code => TEXTS.iter().find(|(rule, _)| *rule == code).map_or("is not valid", |(_, text)| text).into(),
    }
}
