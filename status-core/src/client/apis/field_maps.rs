//! Tells a map from fields to their issues from any other JSON.

use serde_json::Value;

use crate::Code;

/// A body that has only one of these wraps its issues. It is not about a field of that name.
const WRAPPERS: &[&str] = &["detail", "details", "error", "errorMessages", "issues", "message"];

/// Whether the body itself is a map from fields, as that of Django REST framework or of Rails is.
pub(crate) fn is_whole_field_map(body: &Value, status: Code) -> bool {
    let is_wrapper = body.as_object().is_some_and(|members| {
        members.contains_key("errors") || members.keys().all(|key| WRAPPERS.contains(&key.as_str()))
    });
    !is_wrapper && is_field_map(body, status)
}

/// Nothing marks one but its status and its shape: every text is in a list.
pub(crate) fn is_field_map(value: &Value, status: Code) -> bool {
    matches!(status.as_u16(), 400 | 409 | 422) && ends_in_lists(value)
}

fn ends_in_lists(value: &Value) -> bool {
    match value {
        Value::Object(members) => members.iter().all(|(key, member)| match member {
            // The exception handler that Django REST framework's manual suggests adds it.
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

/// What Django REST framework's `get_full_details` has in place of a text.
fn is_full_detail(item: &Value) -> bool {
    item.as_object().is_some_and(|members| members.len() == 2)
        && item["message"].is_string()
        && item["code"].is_string()
}
