//! Finds what is at a place of the table of APIs, which describes how places are written.

use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value;

use crate::client::apis::issues;
use crate::client::response::Response;
use crate::client::response::header_syntax::challenge_parameter;

/// The table has about a hundred paths, and a hostile list would be walked for each.
const MAX_ITEMS_SEARCHED: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct Places<'a> {
    pub response: &'a Response,
    pub body: &'a Value,
}

impl<'a> Places<'a> {
    /// Every value at these paths of the body, but for nulls.
    pub fn all(self, paths: &[&str]) -> Vec<&'a Value> {
        let mut found = Vec::new();
        for path in paths {
            collect(self.body, path, &mut found);
        }
        found
    }

    /// The first text that says something.
    pub fn text(self, places: &[&str]) -> Option<String> {
        for place in places {
            let text = match place.split_once(':') {
                Some((kind, name)) => self.in_header(kind, name),
                None => self.all(&[place]).into_iter().find_map(issues::text).map(Into::into),
            };
            if text.is_some() {
                return text;
            }
        }
        None
    }

    /// The first code at a place, and whether it was sent as a number.
    pub fn code(self, place: &str) -> Option<(String, bool)> {
        if let Some((kind, name)) = place.split_once(':') {
            return Some((self.in_header(kind, name)?, false));
        }
        // Many APIs repeat the status there.
        let is_status =
            |number: u64| (400..600).contains(&number) || number == u64::from(self.response.status.as_u16());
        let value = self.all(&[place]).into_iter().find(|value| !value.as_u64().is_some_and(is_status))?;
        Some((issues::scalar(value)?, value.is_number()))
    }

    fn in_header(self, kind: &str, name: &str) -> Option<String> {
        let text = match kind {
            "challenge" => {
                self.response.values("www-authenticate").find_map(|value| challenge_parameter(value, name))?
            }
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
            for item in &items[..items.len().min(MAX_ITEMS_SEARCHED)] {
                if item.is_object() {
                    collect(item, path, found);
                }
            }
        }
        (_, Some(name)) if value["@type"].as_str().is_some_and(|url| url.ends_with(name)) => {
            collect(value, rest, found);
        }
        _ => collect(&value[step], rest, found),
    }
}
