//! Reads validation issues in the shapes that other frameworks use: lists, and nested maps from fields.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::{Map, Value};

use super::{field_maps, general, names};
use crate::error::issue::IssueBudget;
use crate::error::uri::push_pointer_segment;
use crate::{Code, Issue};

/// The limit on all text that is read from one response.
const MAX_TEXT_BYTES: usize = 4 << 20;

// The keys of an issue's detail, code and field, the likeliest first.
const DETAIL: &[&str] =
    &["detail", "message", "msg", "defaultMessage", "description", "reason", "title", "errorSummary"];
const CODE: &[&str] = &["code", "type", "errorCode", "reason", "issue", "error"];
const FIELD: &[&str] = &[
    "pointer",
    "field",
    "param",
    "path",
    "instancePath",
    "propertyPath",
    "location",
    "name",
    "parameter",
    "target",
    "property",
    "attr",
    "fields",
    "key",
];

/// Keys of `FIELD` and `DETAIL` that the items of an ordinary list have too, such as a list of users.
const VAGUE: &[&str] = &["key", "location", "name", "title"];

/// The keys under which Django REST framework, Django and Discord put the issues of an object as a whole.
const NO_FIELD: &[&str] = &["non_field_errors", "nonFieldErrors", "__all__", "_errors"];

/// Returns a string that is not blank. Of a list, only the first item counts.
pub(super) fn text(value: &Value) -> Option<&str> {
    let value = if let Value::Array(items) = value { items.first()? } else { value };
    value.as_str().filter(|text| !text.trim().is_empty())
}

fn first_text<'a>(object: &'a Map<String, Value>, keys: &[&str]) -> Option<&'a str> {
    keys.iter().find_map(|&key| text(names::get(object, key)?))
}

/// Returns a string or a number as a string.
pub(super) fn scalar(value: &Value) -> Option<String> {
    value.as_str().map(String::from).or_else(|| Some(value.as_number()?.to_string()))
}

/// Returns a string or a number as a code, unless it is the number of the status.
pub(super) fn code(value: &Value, status: Code) -> Option<String> {
    scalar(value).filter(|_| *value != status.as_u16())
}

/// Returns whether an item of any list is certainly an issue.
pub(super) fn names_field_and_message(item: &Value) -> bool {
    let Value::Object(item) = item else { return false };
    let has =
        |keys: &[&str]| keys.iter().any(|key| !VAGUE.contains(key) && first_text(item, &[key]).is_some());
    has(DETAIL) && (has(FIELD) || item.get("loc").is_some_and(Value::is_array))
}

/// Reads the member `errors` of a problem document.
pub(crate) fn from_errors(errors: &Value, status: Code) -> Vec<Issue> {
    let mut issues = IssueCollector::new();
    issues.add_errors(errors, status);
    issues.list
}

/// Drops the last issues until the rest, together with `other_bytes` of other text, fit the limit.
pub(crate) fn truncate(issues: &mut Vec<Issue>, other_bytes: usize) {
    let mut budget = IssueBudget::new(MAX_TEXT_BYTES.saturating_sub(other_bytes));
    issues.retain(|issue| budget.spend(issue));
}

/// Collects issues until their text is over the limit.
pub(super) struct IssueCollector {
    pub list: Vec<Issue>,
    budget: IssueBudget,
}

impl IssueCollector {
    pub fn new() -> Self {
        IssueCollector { list: Vec::new(), budget: IssueBudget::new(MAX_TEXT_BYTES) }
    }

    /// Returns the issue to use as the error's message. That is the first issue or, if their order means
    /// nothing, an issue without a field.
    pub fn most_general(&self, are_unordered: bool) -> Option<&Issue> {
        self.list.iter().find(|issue| are_unordered && issue.pointer.is_none()).or(self.list.first())
    }

    /// Drops the only issue if it names no field, because it is then the error itself.
    pub fn forget_lone_error(&mut self) {
        if let [Issue { pointer: None, .. }] = self.list[..] {
            *self = IssueCollector::new();
        }
    }

    fn push(&mut self, issue: Issue) {
        self.budget.spend(&issue);
        self.list.push(issue);
    }

    /// Adds a member called `errors`: a list, or a map from fields to issues.
    pub fn add_errors(&mut self, errors: &Value, status: Code) {
        match errors {
            Value::Array(items) => self.add_list(items),
            Value::Object(_) if !general::is_one_error(errors, status) => self.add_by_field(errors),
            _ => {}
        }
    }

    /// Adds a list, or a map if that can only be a map from fields to issues.
    pub fn add_list_or_field_map(&mut self, value: &Value, status: Code) {
        if value.is_array() || field_maps::is_field_map(value, status) {
            self.add_errors(value, status);
        }
    }

    pub fn add_list<'a>(&mut self, items: impl IntoIterator<Item = &'a Value>) {
        for item in items {
            if let Some(issue) = issue(item).filter(|_| !self.budget.is_spent()) {
                self.push(issue);
            }
        }
    }

    pub fn add_by_field(&mut self, map: &Value) {
        self.add_under(&mut String::from("#"), map, true);
    }

    /// Adds the issues in `value`. `pointer` is extended in place, so each key is escaped only once.
    fn add_under(&mut self, pointer: &mut String, value: &Value, is_top: bool) {
        let length = pointer.len();
        match value {
            _ if self.budget.is_spent() => {}
            Value::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    // An issue in a list is about the list's field. Anything deeper is about one item.
                    if !is_issue(item) {
                        push_pointer_segment(&index.to_string(), pointer);
                    }
                    self.add_under(pointer, item, false);
                    pointer.truncate(length);
                }
            }
            Value::Object(members) if is_top || !is_issue(value) => {
                for (key, member) in members {
                    if !NO_FIELD.contains(&key.as_str()) {
                        push_dotted(key, pointer);
                    }
                    self.add_under(pointer, member, false);
                    pointer.truncate(length);
                }
            }
            _ => match issue(value) {
                Some(issue) if pointer == "#" => self.push(issue),
                Some(issue) => self.push(Issue { pointer: Some(pointer.clone()), ..issue }),
                None => {}
            },
        }
    }
}

/// Tells an issue from a nested map. `{"title": "low"}` is an issue, and `{"title": ["low"]}` is a map.
fn is_issue(value: &Value) -> bool {
    value.is_string() || DETAIL.iter().any(|&key| value[key].is_string())
}

fn issue(value: &Value) -> Option<Issue> {
    let Value::Object(item) = value else { return value.as_str().map(Issue::new) };
    // Google's list of details also has items that are not issues.
    if value["@type"].as_str().is_some_and(|url| url.contains('/')) {
        return None;
    }
    let pointer = pointer(item);
    let detail = first_text(item, DETAIL).or(value["detail"].as_str());
    let is_code = |key: &&&str| **key != "reason" || value["reason"].as_str() != detail;
    let code = CODE.iter().filter(is_code).find_map(|&key| scalar(&value[key]));
    // GitHub's issues have only a field and a code.
    let detail = detail.or(code.as_deref().filter(|_| pointer.is_some()))?.into();
    Some(Issue { detail, pointer, code })
}

fn pointer(item: &Map<String, Value>) -> Option<String> {
    let source = item.get("source").and_then(Value::as_object).unwrap_or(item);
    let mut pointer = String::from("#");
    match (source.get("pointer").and_then(Value::as_str), item.get("loc").or(item.get("path"))) {
        (Some(fragment), _) if fragment.starts_with('#') => return Some(fragment.into()),
        (Some(""), _) => {}
        (None, Some(Value::Array(path))) => {
            path.iter().filter_map(scalar).for_each(|segment| push_pointer_segment(&segment, &mut pointer));
        }
        _ => match first_text(source, FIELD)? {
            plain if plain.starts_with('/') => return Issue::new("").at_plain_pointer(plain).pointer,
            dotted => push_dotted(dotted, &mut pointer),
        },
    }
    Some(pointer)
}

/// Appends a path such as `items[0].name` or `$.items`.
fn push_dotted(path: &str, pointer: &mut String) {
    for segment in path.strip_prefix("$.").unwrap_or(path).split(['.', '[', ']']) {
        if !segment.is_empty() {
            push_pointer_segment(segment, pointer);
        }
    }
}
