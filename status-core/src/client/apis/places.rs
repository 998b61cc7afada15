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
//! | `xml:root` | The name of the root element of an XML body. |
//! | `page:title` | The text of an HTML page's first element with this name. |

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value;

use crate::client::response::header_syntax::challenge_parameter;
use crate::client::response::{Response, html};
use crate::status::header_syntax::is_problem_json;

/// How many items of a list or an object are searched. The tables have over a hundred paths, and a huge list would
/// be walked once for each path.
const MAX_ITEMS_SEARCHED: usize = 64;

pub(super) enum Condition {
    /// The media type or the XML root says that the body is a problem document.
    IsProblem,
    Has(&'static str),
    Lacks(&'static str),
    AnyOf(&'static [Condition]),
    /// A value at the place passes the test.
    Passes(&'static str, fn(&Value) -> bool),
    /// A string at the place equals one of these.
    Is(&'static str, &'static [&'static str]),
    /// A string at the place contains one of these. It is for identifiers and URLs, never for a message.
    Contains(&'static str, &'static [&'static str]),
}

#[derive(Clone, Copy)]
pub(super) struct Places<'a> {
    pub response: &'a Response,
    pub body: &'a Value,
    /// Empty if the body is not XML.
    pub xml_root: &'a str,
    /// The body if it is HTML, and otherwise empty.
    pub page: &'a str,
}

impl<'a> Places<'a> {
    /// Returns every value at these places, except nulls.
    pub fn values(self, places: &[&str]) -> Vec<Cow<'a, Value>> {
        let mut found = Vec::new();
        for place in places {
            match place.split_once(':') {
                Some((kind, name)) => {
                    found.extend(self.outside_json(kind, name).map(|text| Cow::Owned(text.into())))
                }
                None => collect(self.body, place, &mut found),
            }
        }
        found
    }

    pub fn all_hold(self, conditions: &[Condition]) -> bool {
        conditions.iter().all(|condition| self.holds(condition))
    }

    fn holds(self, condition: &Condition) -> bool {
        let any =
            |place, passes: &dyn Fn(&Value) -> bool| self.values(&[place]).iter().any(|value| passes(value));
        let any_text =
            |place, passes: &dyn Fn(&str) -> bool| any(place, &|value| value.as_str().is_some_and(passes));
        match *condition {
            Condition::IsProblem => {
                self.xml_root == "problem" || is_problem_json(self.response.content_type())
            }
            Condition::Has(place) => any(place, &|_| true),
            Condition::Lacks(place) => !any(place, &|_| true),
            Condition::AnyOf(conditions) => conditions.iter().any(|condition| self.holds(condition)),
            Condition::Passes(place, test) => any(place, &test),
            Condition::Is(place, wanted) => any_text(place, &|text| wanted.contains(&text)),
            Condition::Contains(place, parts) => {
                any_text(place, &|text| parts.iter().any(|part| text.contains(part)))
            }
        }
    }

    fn outside_json(self, kind: &str, name: &str) -> Option<String> {
        let text = match kind {
            "challenge" => {
                self.response.values("www-authenticate").find_map(|value| challenge_parameter(value, name))?
            }
            "page" => html::element_text(self.page, name)?,
            "xml" => self.xml_root.into(),
            _ => self.response.header(name)?.trim_ascii().into(),
        };
        (!text.is_empty()).then_some(text)
    }
}

fn collect<'a>(value: &'a Value, path: &str, found: &mut Vec<Cow<'a, Value>>) {
    let (step, rest) = path.split_once('/').unwrap_or((path, ""));
    match (value, step.strip_prefix('@')) {
        (Value::Null, _) => {}
        _ if path.is_empty() => found.push(Cow::Borrowed(value)),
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
