//! An OpenAPI 3.1 document. Its responses are those of the `utoipa` feature, with each schema as a reference.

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

/// The facts of an error with the `schema` of its body, as the `utoipa` feature has them.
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
        let own = openapi::responses(std::slice::from_ref(&description));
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
        // A response has one status, so a set gives several.
        let by_status = openapi::responses(&Vec::from_iter(members.into_iter().cloned())).into_iter();
        responses.extend(by_status.map(|(status, response)| (format!("{}.{status}", set.name), response)));
    }
    json!({
        "openapi": "3.1.0",
        "info": { "title": "Errors", "version": "1" },
        "paths": {},
        "components": { "schemas": schemas, "responses": responses },
    })
}
