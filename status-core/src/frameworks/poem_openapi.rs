//! Describes errors to poem-openapi.
//!
//! poem-openapi writes OpenAPI 3.0 and its model cannot be deserialized, so this module translates our
//! 3.1 responses by hand.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use std::sync::{Mutex, PoisonError};

pub use poem_openapi::ApiResponse;
use poem_openapi::registry::{MetaHeader, MetaMediaType, MetaResponse, MetaSchema, MetaSchemaRef};
pub use poem_openapi::registry::{MetaResponses, Registry};
use serde_json::Value;

use crate::openapi::{self, Descriptions};

/// Returns one response for each status of a type.
pub fn responses(describe: fn(&mut Descriptions)) -> MetaResponses {
    let mut descriptions = openapi::descriptions_of(describe);
    // poem's media types have no examples, so each error's schema gets its example.
    for description in &mut descriptions {
        description["schema"]["example"] = description["example"].clone();
    }
    let by_status = openapi::responses(&descriptions);
    MetaResponses { responses: by_status.iter().map(|(status, json)| response(status, json)).collect() }
}

fn response(status: &str, json: &Value) -> MetaResponse {
    let media_type = |(name, media): (&String, &Value)| MetaMediaType {
        content_type: intern(name),
        schema: schema(&media["schema"]),
    };
    let header = |(name, header): (&String, &Value)| MetaHeader {
        name: name.clone(),
        description: header["description"].as_str().map(String::from),
        required: false,
        deprecated: false,
        schema: schema(&header["schema"]),
    };
    MetaResponse {
        description: json["description"].as_str().map_or("", intern),
        status: status.parse().ok(),
        status_range: None,
        content: members(&json["content"]).map(media_type).collect(),
        headers: members(&json["headers"]).map(header).collect(),
    }
}

fn schema(json: &Value) -> MetaSchemaRef {
    let mut schema = MetaSchema {
        title: json["title"].as_str().map(String::from),
        description: json["description"].as_str().map(intern),
        deprecated: json["deprecated"] == true,
        example: json.get("example").cloned(),
        format: json["format"].as_str().map(intern),
        minimum: json["minimum"].as_f64(),
        enum_items: items(&json["enum"]).cloned().collect(),
        required: items(&json["required"]).filter_map(Value::as_str).map(intern).collect(),
        properties: members(&json["properties"]).map(|(name, json)| (intern(name), schema(json))).collect(),
        additional_properties: json.get("additionalProperties").map(|json| Box::new(schema(json))),
        items: json.get("items").map(|json| Box::new(schema(json))),
        min_items: json["minItems"].as_u64().and_then(|count| count.try_into().ok()),
        one_of: items(&json["oneOf"]).map(schema).collect(),
        any_of: items(&json["anyOf"]).map(schema).collect(),
        ..MetaSchema::ANY
    };
    set_types(&mut schema, &json["type"]);
    inline(schema)
}

/// Translates the `type` of OpenAPI 3.1. Version 3.0 has no lists of types, and no type `null`:
///
/// | 3.1 | 3.0 |
/// |---|---|
/// | `["string", "null"]` | `type: string, nullable: true` |
/// | `["string", "integer"]` | `anyOf: [{ type: string }, { type: integer }]` |
/// | `"null"` | `type: string, nullable: true, enum: [null]` |
fn set_types(schema: &mut MetaSchema, types: &Value) {
    let mut types: Vec<&str> = items(types).chain([types]).filter_map(Value::as_str).collect();
    schema.nullable = types.contains(&"null");
    types.retain(|&name| name != "null");
    match types[..] {
        [] if schema.nullable => (schema.ty, schema.enum_items) = ("string", [Value::Null].into()),
        [] => {}
        [name] => set_type(schema, name),
        _ => {
            let branch = |name: &&str| {
                let mut branch = MetaSchema { nullable: schema.nullable, ..MetaSchema::ANY };
                set_type(&mut branch, name);
                inline(branch)
            };
            schema.any_of = types.iter().map(branch).collect();
            // Version 3.0 allows `nullable` only beside `type`.
            schema.nullable = false;
        }
    }
}

fn set_type(schema: &mut MetaSchema, name: &str) {
    schema.ty = intern(name);
    // Version 3.0 requires `items` for every array.
    if name == "array" {
        schema.items.get_or_insert_with(|| Box::new(inline(MetaSchema::ANY)));
    }
}

fn inline(schema: MetaSchema) -> MetaSchemaRef {
    MetaSchemaRef::Inline(Box::new(schema))
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

/// Returns a `&'static str`, which poem's model requires. poem asks for the responses each time it writes
/// the document, so each distinct string is leaked only once.
fn intern(text: &str) -> &'static str {
    static LEAKED: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut leaked = LEAKED.lock().unwrap_or_else(PoisonError::into_inner);
    leaked.get(text).copied().unwrap_or_else(|| {
        let text = &*String::from(text).leak();
        leaked.insert(text);
        text
    })
}

#[doc(hidden)]
#[macro_export]
macro_rules! __poem_openapi {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> $crate::frameworks::poem_openapi::ApiResponse for $ty where $($bounds)* {
            #[inline]
            fn meta() -> $crate::frameworks::poem_openapi::MetaResponses {
                $crate::frameworks::poem_openapi::responses(<Self as $crate::__private::Sendable>::__describe)
            }

            #[inline]
            fn register(_: &mut $crate::frameworks::poem_openapi::Registry) {}
        }
    )*};
}
