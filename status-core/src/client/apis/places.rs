//! Looks up a place in a response. The tables of APIs and of retry advice are written in places.
//!
//! | Place | Means |
//! |---|---|
//! | `error/code` | A path of members. On the way, it passes through each item of a list. |
//! | `details/@ErrorInfo/reason` | `@ErrorInfo` keeps the objects that have this `@type`. |
//! | `error/*/.tag` | `*` is any member. |
//! | the empty string | The whole body. |
//! | `header:x-ms-error-code` | A header. |
//! | `challenge:error` | A parameter of `WWW-Authenticate`. |
//! | `page:title` | The text of an HTML page's first element with this name. |

use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value;

use super::issues;
use crate::client::response::header_syntax::challenge_parameter;
use crate::client::response::{Response, html};

/// How many items of a list or an object are searched. The tables have over a hundred paths, and a huge list would
/// be walked once for each path.
const MAX_ITEMS_SEARCHED: usize = 64;

pub(super) enum Condition {
    IsProblem,
    Has(&'static str),
    Lacks(&'static str),
    IsObject(&'static str),
    /// A string or a number at the place equals one of these.
    Is(&'static str, &'static [&'static str]),
    /// A string at the place contains one of these. It is for identifiers and URLs, never for a message.
    Contains(&'static str, &'static [&'static str]),
}

#[derive(Clone, Copy)]
pub(crate) struct Places<'a> {
    pub response: &'a Response,
    pub body: &'a Value,
    pub is_problem: bool,
    /// The body if it is HTML, and otherwise empty.
    pub page: &'a str,
}

impl<'a> Places<'a> {
    /// Returns every value at these paths of the body, except nulls.
    pub fn values(self, paths: &[&str]) -> Vec<&'a Value> {
        let mut found = Vec::new();
        for path in paths {
            collect(self.body, path, &mut found);
        }
        found
    }

    /// Returns the first string that is not blank at any of these places.
    pub(super) fn text(self, places: &[&str]) -> Option<String> {
        places.iter().find_map(|place| match place.split_once(':') {
            Some((kind, name)) => self.outside_json(kind, name),
            None => self.values(&[place]).into_iter().find_map(issues::text).map(Into::into),
        })
    }

    /// Returns the first code at a place, and whether the code was sent as a number.
    pub(super) fn code(self, place: &str, may_look_like_status: bool) -> Option<(String, bool)> {
        if let Some((kind, name)) = place.split_once(':') {
            return Some((self.outside_json(kind, name)?, false));
        }
        // Many APIs repeat the status in `code`.
        let is_status =
            |number: u64| (400..600).contains(&number) || number == u64::from(self.response.status.as_u16());
        let mut values = self.values(&[place]).into_iter();
        let value = values.find(|value| may_look_like_status || !value.as_u64().is_some_and(is_status))?;
        Some((issues::scalar(value)?, value.is_number()))
    }

    pub(super) fn all_hold(self, conditions: &[Condition]) -> bool {
        conditions.iter().all(|condition| match *condition {
            Condition::IsProblem => self.is_problem,
            Condition::Has(place) => !self.values(&[place]).is_empty(),
            Condition::Lacks(place) => self.values(&[place]).is_empty(),
            Condition::IsObject(place) => self.values(&[place]).iter().any(|value| value.is_object()),
            Condition::Is(place, wanted) => self.scalars(place).iter().any(|text| wanted.contains(&&**text)),
            Condition::Contains(place, parts) => {
                self.scalars(place).iter().any(|text| parts.iter().any(|part| text.contains(part)))
            }
        })
    }

    fn scalars(self, place: &str) -> Vec<String> {
        match place.split_once(':') {
            Some((kind, name)) => self.outside_json(kind, name).into_iter().collect(),
            None => self.values(&[place]).into_iter().filter_map(issues::scalar).collect(),
        }
    }

    fn outside_json(self, kind: &str, name: &str) -> Option<String> {
        let text = match kind {
            "challenge" => {
                self.response.values("www-authenticate").find_map(|value| challenge_parameter(value, name))?
            }
            "page" => html::element_text(self.page, name)?,
            _ => self.response.header(name)?.trim_ascii().into(),
        };
        (!text.is_empty()).then_some(text)
    }
}

fn collect<'a>(value: &'a Value, path: &str, found: &mut Vec<&'a Value>) {
    let (step, rest) = path.split_once('/').unwrap_or((path, ""));
    match (value, step.strip_prefix('@')) {
        (Value::Null, _) => {}
        _ if path.is_empty() => found.push(value),
        (Value::Array(items), _) => {
            for item in items.iter().take(MAX_ITEMS_SEARCHED).filter(|item| item.is_object()) {
                collect(item, path, found);
            }
        }
        (Value::Object(members), _) if step == "*" => {
            for member in members.values().take(MAX_ITEMS_SEARCHED) {
                collect(member, rest, found);
            }
        }
        (_, Some(name)) if value["@type"].as_str().is_some_and(|url| url.ends_with(name)) => {
            collect(value, rest, found);
        }
        _ => collect(&value[step], rest, found),
    }
}
