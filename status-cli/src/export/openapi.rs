//! Writes an OpenAPI 3.1 document. The responses are the same as with the `utoipa` feature, except that each
//! schema is a reference.

use std::collections::HashMap;

use serde_json::{Map, Value, json};
use status_core::openapi;
use status_registry::markdown::{self, Flavor};
use status_registry::model::{Error, Registry};
use status_registry::{envelope_json, schema};

use super::reachable_errors;

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/components/schemas/{name}") })
}

/// Returns the facts of an error, together with the `schema` and an `example` of its body.
pub(super) fn description(error: &Error, home: &Registry, registry: &Registry) -> Value {
    let envelope =
        registry.envelope_of(error).map(|envelope| envelope_json::text(envelope, registry.domain()));
    openapi::description(&schema::description(error, home), envelope.as_deref())
}

pub fn document(registry: &Registry) -> Value {
    let (mut schemas, mut responses, mut descriptions) = (Map::new(), Map::new(), HashMap::new());
    for (error, home) in reachable_errors(registry) {
        let mut description = description(&error, home, registry);
        description["reference"] = reference(&error.name);
        schemas.insert(error.name.clone(), description["schema"].clone());
        let own = openapi::responses([&description]);
        responses.extend(own.into_values().map(|response| (error.name.clone(), response)));
        descriptions.insert(error.name.clone(), description);
    }
    for set in &registry.sets {
        let members: Vec<&Value> =
            set.members.iter().filter_map(|member| descriptions.get(&member.name)).collect();
        let mut schema = openapi::union(&members);
        schema["title"] = set.name.as_str().into();
        if let Some(description) = &set.description {
            schema["description"] = markdown::render(description, Flavor::CommonMark).into();
        }
        schemas.insert(set.name.clone(), schema);
        // A response has only one status, so a set becomes one response for each status.
        let by_status = openapi::responses(members).into_iter();
        responses.extend(by_status.map(|(status, response)| (format!("{}.{status}", set.name), response)));
    }
    json!({
        "openapi": "3.1.0",
        "info": { "title": "Errors", "version": "1" },
        "paths": {},
        "components": { "schemas": schemas, "responses": responses },
    })
}
