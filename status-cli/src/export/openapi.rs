//! An OpenAPI 3.1 document. Its responses are those of the `utoipa` feature, with each schema as a reference.

use std::collections::HashMap;

use serde_json::{Map, Value, json};
use status_core::openapi;
use status_registry::markdown::{self, Flavor};
use status_registry::model::Registry;
use status_registry::{envelope_json, schema};

use super::reachable_errors;

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/components/schemas/{name}") })
}

pub fn document(registry: &Registry) -> Value {
    let (mut schemas, mut responses, mut descriptions) = (Map::new(), Map::new(), HashMap::new());
    for (error, home) in reachable_errors(registry) {
        let envelope =
            registry.envelope_of(error).map(|envelope| envelope_json::text(envelope, registry.domain()));
        let mut description = openapi::description(&schema::description(error, home), envelope.as_deref());
        description["reference"] = reference(&error.name);
        schemas.insert(error.name.clone(), description["schema"].clone());
        let own = openapi::responses(std::slice::from_ref(&description));
        responses.extend(own.into_values().map(|response| (error.name.clone(), response)));
        descriptions.insert(&error.name, description);
    }
    for set in &registry.sets {
        let names = || set.members.iter().map(|member| &member.name);
        let mut schema =
            json!({ "title": set.name, "oneOf": Value::from_iter(names().map(|name| reference(name))) });
        if let Some(description) = &set.description {
            schema["description"] = markdown::render(description, Flavor::CommonMark).into();
        }
        schemas.insert(set.name.clone(), schema);
        // A response has one status, so a set gives several.
        let members: Vec<Value> = names().filter_map(|name| descriptions.get(name).cloned()).collect();
        let by_status = openapi::responses(&members).into_iter();
        responses.extend(by_status.map(|(status, response)| (format!("{}.{status}", set.name), response)));
    }
    json!({
        "openapi": "3.1.0",
        "info": { "title": "Errors", "version": "1" },
        "paths": {},
        "components": { "schemas": schemas, "responses": responses },
    })
}
