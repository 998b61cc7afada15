//! The promise of the export: a client that expands the file decodes each listed variant as the matching member.
//!
//! Each module has the types of a service. Its file in export/ is checked against those types, and is compiled as the
//! client. status-cli's tests run `check` and the TypeScript export on the same files.

mod clashing;
mod comparing;
mod in_envelopes;
mod nested;

use std::fmt::Debug;

use status_core::{Decodable, HttpError, StatusError};
use utoipa::IntoResponses;

use crate::{is_documented, received};

/// Checks that the set `E` decodes the response as `member`, with equal fields, and that its OpenAPI allows the body.
#[track_caller]
fn assert_decodes<E: Decodable + IntoResponses + Debug>(error: impl Into<HttpError>, member: &str) {
    let error = error.into();
    let remote = received::<E>(&error);
    let decoded = remote.error().unwrap_or_else(|| panic!("no member for {}", error.response_body()));
    assert_eq!((decoded.name(), decoded.status()), (member, error.status()), "{}", error.response_body());
    let sorted = |mut fields: Vec<(String, _)>| {
        fields.sort_by(|a, b| a.0.cmp(&b.0));
        fields
    };
    assert_eq!(sorted(decoded.sent().fields()), sorted(error.sent().fields()));
    assert!(is_documented::<E>(&error), "{}", error.response_body());
}
