//! Groups descriptions into responses: by status, and then by content type.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::{Map, Value, json};

use super::facts::{is_any_error, string};
use super::union::{schema_or_reference, union};

/// Returns one response for each status, by its key in an operation.
pub fn responses<'a>(descriptions: impl IntoIterator<Item = &'a Value>) -> Map<String, Value> {
    let mut by_status: BTreeMap<String, Vec<&Value>> = BTreeMap::new();
    for description in descriptions {
        // OpenAPI has no key for a status of 600 or more.
        let status = description["status"].as_u64().filter(|&status| status < 600);
        let key = status.map_or("default".into(), |status| status.to_string());
        by_status.entry(key).or_default().push(description);
    }
    // A status that is decided at run time may be one that is listed, and OpenAPI then ignores `default`.
    let mut of_any_status = by_status.get("default").cloned().unwrap_or_default();
    of_any_status.retain(|error| is_any_error(error));
    let with_any = |errors: Vec<&'a Value>| response(errors.into_iter().chain(of_any_status.iter().copied()));
    by_status.into_iter().map(|(key, errors)| (key, with_any(errors))).collect()
}

/// Returns one response for all the errors, whatever their statuses are.
pub fn response<'a>(descriptions: impl IntoIterator<Item = &'a Value>) -> Value {
    let mut seen = BTreeSet::new();
    let errors: Vec<&Value> =
        descriptions.into_iter().filter(|error| seen.insert(error.to_string())).collect();

    let (mut headers, mut content) = (Map::new(), Map::new());
    for error in &errors {
        for (name, description) in error["headers"].as_object().into_iter().flatten() {
            let header = || json!({ "description": description, "schema": { "type": "string" } });
            headers.entry(name).or_insert_with(header);
        }
        let content_type = string(error, "content_type");
        content.entry(content_type).or_insert_with(|| {
            let alike = errors.iter().filter(|other| string(other, "content_type") == content_type);
            media_type(&alike.copied().collect::<Vec<_>>())
        });
    }
    let labels: Vec<&str> = shown(&errors).map(|error| string(error, "label")).collect();
    let mut response = json!({ "description": labels.join("; "), "content": content });
    if !headers.is_empty() {
        response["headers"] = headers.into();
    }
    response
}

/// Returns the errors that get a label and an example. Beside an error with a status, "any error" has only a schema.
fn shown<'a>(errors: &'a [&'a Value]) -> impl Iterator<Item = &'a Value> {
    let has_status = errors.iter().any(|error| error["status"].as_u64().is_some_and(|status| status < 600));
    errors.iter().copied().filter(move |error| !(has_status && is_any_error(error)))
}

fn media_type(errors: &[&Value]) -> Value {
    let (mut examples, mut counts) = (Map::new(), BTreeMap::new());
    for error in shown(errors) {
        // Errors of two registries or two derived types may share a name: `NotFound`, `NotFound2`, and so on.
        let name = string(error, "name");
        let (mut key, count) = (String::from(name), counts.entry(name).or_insert(1));
        while examples.contains_key(&key) {
            *count += 1;
            key = format!("{name}{count}");
        }
        examples.insert(key, json!({ "summary": error["title"], "value": error["example"] }));
    }
    let schema = match errors {
        [only] => schema_or_reference(only).clone(),
        several => union(several),
    };
    json!({ "schema": schema, "examples": examples })
}
