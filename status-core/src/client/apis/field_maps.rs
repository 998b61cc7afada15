//! Recognises a field map: an object from the names of fields to their issues, such as `{"email": ["is taken"]}`.

use serde_json::Value;

use crate::Code;

/// Keys that APIs put around a list of issues. A body with only these keys is not a field map.
const WRAPPERS: &[&str] = &["detail", "details", "error", "errorMessages", "issues", "message"];

/// Returns whether the whole body is a field map, as Django REST framework and Rails send it.
pub(super) fn is_whole_field_map(body: &Value, status: Code) -> bool {
    let is_wrapper = body.as_object().is_some_and(|members| {
        members.contains_key("errors") || members.keys().all(|key| WRAPPERS.contains(&key.as_str()))
    });
    !is_wrapper && is_field_map(body, status)
}

/// Returns whether `value` is a field map. Only the status and the shape can tell: every string is in a list.
pub(super) fn is_field_map(value: &Value, status: Code) -> bool {
    is_about_input(status) && ends_in_lists(value)
}

/// Returns whether APIs use this status for a request whose values are not valid.
pub(super) fn is_about_input(status: Code) -> bool {
    matches!(status.as_u16(), 400 | 409 | 422)
}

fn ends_in_lists(value: &Value) -> bool {
    match value {
        Value::Object(members) => members.iter().all(|(key, member)| match member {
            // The exception handler that Django REST framework's manual suggests adds `status_code`.
            Value::Number(_) => key == "status_code",
            Value::Array(items) if items.iter().all(is_full_detail) => true,
            other => ends_in_lists(other),
        }),
        Value::Array(items) => {
            items.iter().all(|item| item.is_string() || item.is_null() || ends_in_lists(item))
        }
        _ => false,
    }
}

/// Recognises the object that Django REST framework's `get_full_details` sends in place of a string.
fn is_full_detail(item: &Value) -> bool {
    item.as_object().is_some_and(|members| members.len() == 2)
        && item["message"].is_string()
        && item["code"].is_string()
}
