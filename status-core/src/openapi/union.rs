//! The schema of a body that is one of several errors.

use alloc::vec::Vec;

use serde_json::{Value, json};

/// `oneOf` refuses a body that fits two branches, so it is used only where none can.
pub fn union(descriptions: &[&Value]) -> Value {
    let is_exclusive = descriptions.iter().enumerate().all(|(index, one)| {
        descriptions[..index].iter().all(|other| are_disjoint(&one["schema"], &other["schema"]))
    });
    let branches: Vec<&Value> =
        descriptions.iter().map(|one| one.get("reference").unwrap_or(&one["schema"])).collect();
    json!({ if is_exclusive { "oneOf" } else { "anyOf" }: branches })
}

/// True only where that is sure. It knows the keywords that `schema` writes.
fn are_disjoint(a: &Value, b: &Value) -> bool {
    if let Some(branches) = a["anyOf"].as_array() {
        return branches.iter().all(|branch| are_disjoint(branch, b));
    }
    if b["anyOf"].is_array() {
        return are_disjoint(b, a);
    }
    if let (Some(these), Some(those)) = (a["enum"].as_array(), b["enum"].as_array()) {
        return !these.iter().any(|value| those.contains(value));
    }
    let both_are = |kind: &str| a["type"] == kind && b["type"] == kind;
    let mut required = [a, b]
        .into_iter()
        .filter_map(|schema| schema["required"].as_array())
        .flatten()
        .filter_map(Value::as_str);
    let has_item = a["minItems"] == 1 || b["minItems"] == 1;
    (both_are("object") && required.any(|key| are_disjoint(&a["properties"][key], &b["properties"][key])))
        || (both_are("array") && has_item && are_disjoint(&a["items"], &b["items"]))
}
