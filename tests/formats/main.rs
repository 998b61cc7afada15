//! Envelopes and the derive: a service keeps its format and its enum.

mod conditions;
mod decoding;
mod derive;
mod derive_mapping;
mod derive_shapes;
mod export;
mod known_services;
mod prepared;
mod presets;
mod records;
mod templates;
mod values;

use serde_json::{Value, json};
use status_core::{Decodable, ErrorRecord, HttpError, RemoteError, StatusError};
use utoipa::IntoResponses;

/// What a client makes of an error's response.
fn received<E: Decodable>(error: &impl StatusError) -> RemoteError<E> {
    RemoteError::decode(error.status(), error.response_headers(), &*error.response_body())
}

fn sent_json(error: &impl StatusError) -> Value {
    serde_json::from_str(&error.response_body()).expect("the body is JSON")
}

/// The error after a trip through the text of its record.
fn restored(error: &impl StatusError) -> HttpError {
    serde_json::from_str::<ErrorRecord>(&json!(error.to_record()).to_string()).unwrap().into()
}

/// Whether the OpenAPI responses of `E` allow this error's response.
fn is_documented<E: IntoResponses>(error: &impl StatusError) -> bool {
    is_allowed_by(&json!(E::responses()), error)
}

fn is_allowed_by(responses: &Value, error: &impl StatusError) -> bool {
    let response = responses.get(error.status().as_u16().to_string()).unwrap_or(&responses["default"]);
    let schema = &response["content"][error.header("content-type").unwrap()]["schema"];
    schema.is_object() && status_tests::validator(schema).is_valid(&json!(error.sent()))
}
