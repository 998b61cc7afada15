//! Builds small JSON Schemas. They use only the keywords that the model of every OpenAPI library keeps.

use alloc::string::String;
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

pub(super) fn of_type(kind: &str) -> Value {
    json!({ "type": kind })
}

/// Returns a schema that accepts every value. utoipa cannot read a schema that has no `type`.
pub(super) fn any_value() -> Value {
    json!({ "type": ["string", "number", "boolean", "array", "object", "null"] })
}

/// Returns a schema that accepts only `value`, which is not a list or an object.
pub(super) fn constant(value: Value) -> Value {
    match value {
        Value::Null => of_type("null"),
        value => json!({ "type": type_of(&value), "enum": [value] }),
    }
}

pub(super) fn object(properties: Map<String, Value>, required: Vec<&str>) -> Value {
    let mut schema = of_type("object");
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    if !properties.is_empty() {
        schema["properties"] = properties.into();
    }
    schema
}

/// Widens `schema` so that it also accepts `value`.
pub(super) fn or_value(mut schema: Value, value: Value) -> Value {
    let mut kinds = schema["type"].as_array().cloned().unwrap_or_else(|| [schema["type"].clone()].into());
    if !kinds.iter().any(|kind| kind == type_of(&value)) {
        kinds.push(type_of(&value).into());
        schema["type"] = kinds.into();
    }
    if let Some(Value::Array(values)) = schema.get_mut("enum") {
        values.push(value);
    }
    schema
}

fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "number",
        Value::Number(_) => "integer",
        _ => "string",
    }
}
