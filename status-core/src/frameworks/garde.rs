//! Converts garde's reports into issues.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use garde::error::Kind;
use garde::{Path, Report};

use super::reports::{LimitedIssues, MAX_ISSUES, key_of, unprocessable};
use crate::{Issue, ToIssues};

/// A function that checks the part of a message after its fixed start, such as the `3` of `length is lower than 3`.
type IsRest = fn(&str) -> bool;

/// The code, the start and the rest of each of garde's default messages.
///
/// A report does not name the rule that failed. So an issue gets a rule's code only if its whole message has
/// the form that `garde::i18n::DefaultI18n` gives that rule.
const RULES: [(&str, &str, IsRest); 17] = [
    ("length", "length is lower than ", is_count),
    ("length", "length is greater than ", is_count),
    ("range", "lower than ", is_bound),
    ("range", "greater than ", is_bound),
    ("credit_card", "not a valid credit card number", is_reason),
    ("email", "not a valid email", is_reason),
    ("phone_number", "not a valid phone number", |rest| rest.is_empty() || is_reason(rest)),
    ("url", "not a valid url", is_reason),
    ("ip", "not a valid IP", |rest| matches!(rest, " address" | "v4 address" | "v6 address")),
    ("pattern", "does not match pattern /", |rest| rest.ends_with('/')),
    ("matches", "does not match ", |rest| {
        rest.strip_suffix(" field").is_some_and(|name| !name.contains(' '))
    }),
    ("contains", "does not contain \"", |rest| rest.ends_with('"')),
    ("prefix", "value does not begin with \"", |rest| rest.ends_with('"')),
    ("suffix", "does not end with \"", |rest| rest.ends_with('"')),
    ("ascii", "not ascii", str::is_empty),
    ("alphanumeric", "not alphanumeric", str::is_empty),
    ("required", "not set", str::is_empty),
];

/// The code for any other message, such as that of a custom rule or a translation.
const OTHER_RULE: &str = "invalid";

/// The most bytes of paths that are formatted to look for the report in a message. Paths share their keys
/// in memory, so the text of a report can be far larger than the report.
const MAX_PATH_BYTES: usize = 16 << 20;

fn is_count(rest: &str) -> bool {
    rest.parse::<usize>().is_ok()
}

/// Besides a number, a bound can be a user's type, such as `2030-01-01` or `$5`.
fn is_bound(rest: &str) -> bool {
    rest.parse::<f64>().is_ok() || rest.chars().take_while(|&next| next != ' ').any(char::is_numeric)
}

fn is_reason(rest: &str) -> bool {
    rest.starts_with(": ")
}

fn code_of(message: &str) -> &'static str {
    let rule = RULES.iter().find(|(_, start, is_rest)| message.strip_prefix(start).is_some_and(is_rest));
    rule.map_or(OTHER_RULE, |(code, ..)| code)
}

unprocessable!(Report);

/// Lists up to 1,000 issues, ordered by field name and index. An issue with one of garde's default messages
/// has the rule's name as its code. Any other issue has the code `invalid`.
impl ToIssues for Report {
    fn to_issues(&self) -> Vec<Issue> {
        // Sorting gives the entries of a `HashMap` a fixed order. The position keeps one field's rules in order.
        let entries = self.iter().enumerate();
        let mut entries: Vec<_> =
            entries.map(|(position, (path, error))| (segments(path), position, error.message())).collect();
        let total = entries.len();
        if total > MAX_ISSUES {
            entries.select_nth_unstable(MAX_ISSUES);
            entries.truncate(MAX_ISSUES);
        }
        entries.sort_unstable();

        let mut issues = LimitedIssues::new();
        for (path, _, message) in entries {
            issues
                .push(|| Issue::new(message).at(path.iter().map(|(_, key)| key)).with_code(code_of(message)));
        }
        issues.finish(total)
    }

    /// Returns the texts of a report that has too many issues. garde's messages have no secrets, but an error
    /// message that quotes the whole report would get around `MAX_ISSUES`.
    fn __secret_texts(&self) -> Vec<String> {
        let path_bytes =
            || self.iter().flat_map(|(path, _)| path.__iter()).map(|(_, key)| key.len()).sum::<usize>();
        if self.iter().count() > MAX_ISSUES && path_bytes() <= MAX_PATH_BYTES {
            [format!("{self:?}"), format!("{self}")].into()
        } else {
            Vec::new()
        }
    }
}

/// Returns the keys and indices of a path. An index also has its number, so that 2 sorts before 10.
///
/// This uses the same hidden method as garde's `select!`. A path's `Display` cannot tell the key `a.b` from two keys.
fn segments(path: &Path) -> Vec<(Option<usize>, &str)> {
    let segments = path.__iter().rev().filter_map(|(kind, text)| match kind {
        Kind::Key => Some((None, key_of(text))),
        Kind::Index => Some((text.parse().ok(), text.as_str())),
        Kind::None => None,
    });
    segments.collect()
}
