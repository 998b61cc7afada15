//! Builds the schema of a body that is one of several errors.
//!
//! `oneOf` rejects a body that fits two branches, so it is used only if no body can. `anyOf` is always
//! correct, and is used otherwise.
//!
//! Comparing every pair of errors would be quadratic. Most errors differ in one constant, such as `type`,
//! so the bodies are first grouped by the constant that separates them best. Only the pairs that this
//! constant does not separate are compared, and only up to a limit that grows linearly.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::slice;

use serde_json::{Value, json};

/// Up to this many pairs are always compared, which covers any 140 bodies.
const BASE_COMPARISONS: usize = 10_000;
const COMPARISONS_PER_BODY: usize = 50;

/// Returns the schema that accepts the body of each of the errors.
pub fn union(descriptions: &[&Value]) -> Value {
    let branches: Vec<&Value> = descriptions.iter().map(|error| schema_or_reference(error)).collect();
    json!({ if are_exclusive(descriptions) { "oneOf" } else { "anyOf" }: branches })
}

/// Returns the description's `reference` if `http-status export` has given it one, or else its schema.
pub(super) fn schema_or_reference(description: &Value) -> &Value {
    description.get("reference").unwrap_or(&description["schema"])
}

/// The schema of one body. An error has two bodies if its envelope has `body_with_issues`.
struct BodySchema<'a> {
    error_index: usize,
    schema: &'a Value,
}

/// For each path of keys that leads to a constant: the indexes of the bodies, grouped by that constant.
type Groups<'a> = BTreeMap<Vec<&'a str>, BTreeMap<String, Vec<usize>>>;

fn are_exclusive(descriptions: &[&Value]) -> bool {
    let (mut bodies, mut groups) = (Vec::new(), Groups::new());
    for (error_index, description) in descriptions.iter().enumerate() {
        let schema = &description["schema"];
        for schema in schema["anyOf"].as_array().map_or(slice::from_ref(schema), Vec::as_slice) {
            add_constants(schema, &mut Vec::new(), bodies.len(), &mut groups);
            bodies.push(BodySchema { error_index, schema });
        }
    }
    let best = groups.into_values().max_by_key(BTreeMap::len).unwrap_or_default();
    let mut is_grouped = alloc::vec![false; bodies.len()];
    best.values().flatten().for_each(|&index| is_grouped[index] = true);

    // Two bodies in different groups are disjoint. A body in no group must be compared with every other.
    let within_groups = best.values().flat_map(|group| {
        group.iter().enumerate().flat_map(|(position, &a)| group[..position].iter().map(move |&b| (a, b)))
    });
    let is_grouped = &is_grouped;
    let ungrouped = (0..bodies.len())
        .filter(|&a| !is_grouped[a])
        .flat_map(|a| (0..is_grouped.len()).filter(move |&b| b < a || is_grouped[b]).map(move |b| (a, b)));

    let limit = BASE_COMPARISONS + COMPARISONS_PER_BODY * bodies.len();
    within_groups.chain(ungrouped).enumerate().all(|(count, (a, b))| {
        let (a, b) = (&bodies[a], &bodies[b]);
        count < limit && (a.error_index == b.error_index || are_disjoint(a.schema, b.schema))
    })
}

/// Adds the body to one group for each constant that it always has.
fn add_constants<'a>(schema: &'a Value, path: &mut Vec<&'a str>, body: usize, groups: &mut Groups<'a>) {
    if let Some([constant]) = schema["enum"].as_array().map(Vec::as_slice) {
        groups.entry(path.clone()).or_default().entry(constant.to_string()).or_default().push(body);
    } else if schema["type"] == "object" {
        for key in required(schema) {
            path.extend(["properties", key]);
            add_constants(&schema["properties"][key], path, body, groups);
            path.truncate(path.len() - 2);
        }
    } else if schema["type"] == "array" && schema["minItems"] == 1 {
        path.push("items");
        add_constants(&schema["items"], path, body, groups);
        path.pop();
    }
}

fn required(schema: &Value) -> impl Iterator<Item = &str> {
    schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str)
}

/// Returns true only if no value can fit both schemas. It knows the keywords that `schema.rs` writes.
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
    let differ_in = |key: &str| are_disjoint(&a["properties"][key], &b["properties"][key]);
    let has_item = a["minItems"] == 1 || b["minItems"] == 1;
    (both_are("object") && required(a).chain(required(b)).any(differ_in))
        || (both_are("array") && has_item && are_disjoint(&a["items"], &b["items"]))
}
