//! The reports of garde as issues.

use alloc::vec::Vec;

use garde::error::Kind;
use garde::{Path, Report};

use super::reports::{key_of, unprocessable};
use crate::{Issue, ToIssues};

/// A report has only messages, so a rule is known by how its default one starts. The first row that fits counts.
const RULES: [(&str, &str); 17] = [
    ("length is lower than ", "length"),
    ("length is greater than ", "length"),
    ("lower than ", "range"),
    ("greater than ", "range"),
    ("not a valid credit card number", "credit_card"),
    ("not a valid email", "email"),
    ("not a valid phone number", "phone_number"),
    ("not a valid url", "url"),
    ("not a valid IP", "ip"),
    ("does not match pattern /", "pattern"),
    ("does not match ", "matches"),
    ("does not contain \"", "contains"),
    ("value does not begin with \"", "prefix"),
    ("does not end with \"", "suffix"),
    ("not ascii", "ascii"),
    ("not alphanumeric", "alphanumeric"),
    ("not set", "required"),
];

/// The code of a custom rule, and of a message in another language.
const OTHER_RULE: &str = "invalid";

unprocessable!(Report);

/// By the fields' names and the items' indices. An issue has the rule's name as its code.
impl ToIssues for Report {
    fn to_issues(&self) -> Vec<Issue> {
        let mut mistakes: Vec<_> =
            self.iter().map(|(path, error)| (segments(path), error.message())).collect();
        // The entries of a `HashMap` come in any order.
        mistakes.sort_by(|(one, _), (other, _)| one.cmp(other));
        let issue = |(path, message): (Vec<Segment<'_>>, &str)| {
            let rule = RULES.iter().find(|(start, _)| message.starts_with(start));
            Issue::new(message)
                .at(path.iter().map(|(_, text)| text))
                .with_code(rule.map_or(OTHER_RULE, |(_, rule)| rule))
        };
        mistakes.into_iter().map(issue).collect()
    }
}

/// An index has its number first, to be sorted by.
type Segment<'a> = (Option<usize>, &'a str);

/// A path's text would not do: it cannot tell the key `a.b` from two keys. garde's `select!` reads it this way too.
fn segments(path: &Path) -> Vec<Segment<'_>> {
    let segments = path.__iter().rev().filter_map(|(kind, text)| match kind {
        Kind::Key => Some((None, key_of(text))),
        Kind::Index => Some((text.parse().ok(), text.as_str())),
        Kind::None => None,
    });
    segments.collect()
}
