//! Parses a body of JSON or XML into a `Value`, and recognises problem documents and plain messages.

use alloc::string::String;

use serde_core::de::IgnoredAny;
use serde_json::{Map, Value};

use super::header_syntax::find_ignoring_case;
use super::html;
use super::raw::Response;
use crate::json::{self, Member, members};
use crate::status::header_syntax::{is_plain_text, is_problem_json};

pub(crate) struct ParsedBody {
    /// Null if the body is neither JSON nor XML.
    pub value: Value,
    pub is_problem: bool,
    /// The name of the root element. Empty if the body is not XML.
    pub xml_root: String,
}

pub(crate) fn parse(text: &str, response: &Response) -> ParsedBody {
    if let Some(members) = members::parse(text) {
        let value = Value::Object(to_map(members.iter()));
        let has_title_or_detail = value["title"].is_string() || value["detail"].is_string();
        let is_problem = is_problem(response, value["type"].as_str(), has_title_or_detail);
        return ParsedBody { value, is_problem, xml_root: String::new() };
    }
    let text = text.trim_ascii_start();
    #[cfg(feature = "xml")]
    if let Some((root, mut members)) = super::xml::parse(text) {
        // XML has no numbers, and a problem's `status` is one.
        if let Some(status) = members.get("status").and_then(|status| status.as_str()?.parse::<u16>().ok()) {
            members["status"] = status.into();
        }
        return ParsedBody { value: Value::Object(members), is_problem: root == "problem", xml_root: root };
    }
    let value = if text.starts_with(['[', '"']) { json::from_str(text).ok() } else { None };
    ParsedBody { value: value.unwrap_or_default(), is_problem: false, xml_root: String::new() }
}

/// Parses each member. A member that is nested too deep to parse is left out.
pub(crate) fn to_map<'a>(members: impl Iterator<Item = &'a Member<'a>>) -> Map<String, Value> {
    let parsed = |member: &Member<'_>| Some((String::from(&*member.key), json::from_str(member.json).ok()?));
    json::map_of(members.filter_map(parsed))
}

/// Returns whether a JSON object is a problem document. Many servers label a problem as plain JSON, so its
/// members count too.
pub(crate) fn is_problem(response: &Response, problem_type: Option<&str>, has_title_or_detail: bool) -> bool {
    // Other formats have a `type` too, but theirs does not look like a URI.
    has_title_or_detail
        || problem_type.is_some_and(|text| text.contains(['/', ':']))
        || is_problem_json(response.content_type())
}

/// Returns whether the trimmed body is a plain message, and not markup or broken JSON.
pub(crate) fn is_plain_message(text: &str, response: &Response) -> bool {
    let content_type = response.content_type();
    if is_plain_text(content_type) {
        return !html::is_page(text);
    }
    // Express and Flask label every string as HTML, and some gateways label theirs as JSON.
    let has_label = |word| find_ignoring_case(content_type.as_bytes(), word).is_some();
    (has_label("html") || has_label("json"))
        && !text.starts_with(['{', '[', '"'])
        && !html::has_tag(text)
        && !text
            .contains(|c: char| c == char::REPLACEMENT_CHARACTER || (c.is_control() && !c.is_whitespace()))
        && serde_json::from_str::<IgnoredAny>(text).is_err()
}

/// Returns whether the trimmed body is HTML, by its start or by its `Content-Type`.
pub(crate) fn is_html(text: &str, response: &Response) -> bool {
    html::is_page(text) || find_ignoring_case(response.content_type().as_bytes(), "html").is_some()
}
