//! Reads the facts of an error, and adds the fields and headers of the derived types that wrap the error.

use alloc::string::String;

use serde_json::{Map, Value};

use super::keywords::any_value;
use crate::error::descriptions::FoundError;
use crate::error::field::StoredField;
use crate::error::view::Untyped;
use crate::{Code, codes};

pub(super) fn parse(facts: &str) -> Value {
    serde_json::from_str(facts).expect("status-registry writes valid JSON")
}

/// Returns the string under `key`, or an empty string.
pub(super) fn string<'a>(object: &'a Value, key: &str) -> &'a str {
    object[key].as_str().unwrap_or_default()
}

/// Returns true for `HttpError`, which has no fixed status and no other fixed value.
pub(super) fn is_any_error(facts: &Value) -> bool {
    facts.get("status").is_none()
}

/// Returns the public fields. Each has a `name`, a `schema` and `required`.
pub(super) fn fields(facts: &Value) -> &[Value] {
    facts["fields"].as_array().map_or(&[], |fields| fields)
}

/// Adds a header, unless the error already has a header of that name.
pub(super) fn add_header(facts: &mut Value, name: &str, description: Value) {
    let mut names = facts["headers"].as_object().into_iter().flat_map(Map::keys);
    if !names.any(|own| own.eq_ignore_ascii_case(name)) {
        facts["headers"][name] = description;
    }
}

/// Returns the facts of an error, with the fields and headers that its wrapping variants add.
pub(crate) fn with_additions(error: &FoundError) -> Value {
    let mut facts = parse(error.facts);
    if let Some(status) = error.status {
        facts["status"] = status.as_u16().into();
        (facts["title"], facts["label"]) = (status.class_phrase().into(), status.class_phrase().into());
    }
    let own_fields = error.spec.map_or(&[][..], |spec| spec.fields);
    let mut all = fields(&facts).to_vec();
    for (variant, &is_on_every_path) in &error.additions.variants {
        let variant = parse(variant);
        for (name, description) in variant["headers"].as_object().into_iter().flatten() {
            add_header(&mut facts, name, description.clone());
        }
        for field in fields(&variant) {
            let name = string(field, "name");
            // The error's own field wins, even if it is private or is sent under another name.
            if own_fields.iter().any(|own| own.name == name || own.rust_name == name) {
                continue;
            }
            let index = all.iter().position(|other| other["name"] == name).unwrap_or(all.len());
            if index == all.len() {
                all.push(field.clone());
                all[index]["required"] = (is_on_every_path && field["required"] == true).into();
                facts["samples"][name] = variant["samples"][name].clone();
            } else if all[index] != *field {
                // Two variants add this name, and the body may have the value of either.
                all[index]["required"] = false.into();
                if all[index].get("rust") != field.get("rust") || all[index].get("json") != field.get("json")
                {
                    all[index]["has_two_types"] = true.into();
                }
                if all[index]["schema"] != field["schema"] {
                    all[index]["schema"] = any_value();
                }
            }
        }
    }
    facts["fields"] = all.into();
    facts["replaces_code"] = error.additions.replaces_code.into();
    facts
}

/// Returns an error with a sample value in each field. It gives the example body and the fixed values.
pub(super) fn sample_error(facts: &Value) -> Untyped {
    let owned = |key: &str| facts[key].as_str().map(String::from);
    let field = |field: &Value| {
        let name = string(field, "name");
        StoredField::of(name, false, &facts["samples"][name])
    };
    let constants = facts["constants"].as_object().into_iter().flatten();
    let (code, name, title) =
        match facts["status"].as_u64().and_then(|status| Code::new(status.try_into().ok()?)) {
            Some(code) => (code, string(facts, "name"), string(facts, "title")),
            None => (codes::INTERNAL_SERVER_ERROR, "InternalServerError", "Internal Server Error"),
        };
    Untyped {
        message: owned("detail"),
        fields: fields(facts).iter().map(field).collect(),
        constants: constants.map(|(name, value)| (name.clone(), alloc::format!("{value}"))).collect(),
        grpc: owned("grpc"),
        domain: owned("domain"),
        ..Untyped::new(code, name, title.into(), owned("type"))
    }
}
