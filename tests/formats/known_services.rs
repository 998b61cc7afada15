//! The formats of eight well-known Rust services, byte for byte and back again.

use std::time::Duration;

use status_core::prelude::*;
use status_core::{Decodable, Issue, RemoteError};
use utoipa::IntoResponses;

use self::errors::*;
use crate::{is_documented, restored};

status_core::status_registry!("formats/known_services.toml");

/// The error as a client of the set `E` gets it, once its response has been seen to be this.
#[track_caller]
fn through<E: Decodable + IntoResponses>(error: impl Into<E>, content_type: &str, body: &str) -> E {
    let error: E = error.into();
    assert_eq!(error.response_body(), body);
    assert_eq!(error.response_headers(), [("Content-Type".to_owned(), content_type.to_owned())]);
    assert_eq!(restored(&error).response_body(), body);
    assert!(is_documented::<E>(&error));
    let decoded: E =
        RemoteError::decode(error.status(), [("content-type", content_type)], body).into_error().unwrap();
    assert_eq!((decoded.name(), &*decoded.response_body()), (error.name(), body));
    decoded
}

const JSON: &str = "application/json";

#[test]
fn realworld_has_a_map_for_its_422_and_text_for_the_rest() {
    let taken = Issue::new("is taken").at(["email"]);
    let error: Realworld =
        through(InvalidInput::new().with_issue(taken.clone()), JSON, r#"{"errors":{"email":["is taken"]}}"#);
    assert_eq!(error.issues(), [taken]);
    through::<Realworld>(NoArticle::new(), "text/plain; charset=utf-8", "request path not found");
}

#[test]
fn meilisearch_has_a_constant_and_a_link() {
    let body = r#"{"message":"no index m","code":"index_not_found","type":"invalid_request","link":"https://docs.example/errors#index_not_found"}"#;
    assert!(
        matches!(through(IndexNotFound::new("m"), JSON, body), Meilisearch::IndexNotFound(error) if error.uid == "m")
    );
}

#[test]
fn crates_io_has_no_codes() {
    through::<CratesIo>(NoSuchCrate::new(), JSON, r#"{"errors":[{"detail":"no such crate"}]}"#);
    through::<CratesIo>(NoSuchVersion::new(3), JSON, r#"{"errors":[{"detail":"no version 3"}]}"#);
}

#[test]
fn lemmy_has_an_optional_payload() {
    let body = r#"{"error":"domain_blocked","message":"a.example","cause":"DomainBlocked"}"#;
    assert!(
        matches!(through(DomainBlocked::new("a.example"), JSON, body), Lemmy::DomainBlocked(error) if error.message == "a.example")
    );
    through::<Lemmy>(Banned::new(), JSON, r#"{"error":"banned","cause":"Banned"}"#);
}

#[test]
fn ruma_spreads_its_fields() {
    let body = r#"{"errcode":"M_LIMIT_EXCEEDED","retry_after_ms":2000,"error":"slow down"}"#;
    let error: Ruma = through(LimitExceeded::new(2000), JSON, body);
    assert_eq!(error.retry_after(), Some(Duration::from_secs(2)));
    assert!(matches!(error, Ruma::LimitExceeded(LimitExceeded { retry_after_ms: 2000, .. })));
}

#[test]
fn lakekeeper_has_the_id_in_a_list() {
    let body = r#"{"error":{"message":"no table","type":"NoSuchTableException","code":404,"stack":["Error ID: 1f"]}}"#;
    let error: Lakekeeper = through(NoSuchTableException::new().with_error_id("1f"), JSON, body);
    assert_eq!(error.error_id(), Some("1f"));
}

#[test]
fn qdrant_has_the_time_of_each_response() {
    let error = NoCollection::new("c").with_extension("time", 0.001);
    through::<Qdrant>(error, JSON, r#"{"status":{"error":"no collection c"},"time":0.001}"#);
}

#[test]
fn text_generation_inference_also_sends_events() {
    let body = r#"{"error":"too busy","error_type":"overloaded"}"#;
    through::<Inference>(Overloaded::new(), JSON, body);
    assert_eq!(serde_json::to_string(&Overloaded::new().sent()).unwrap(), body);
}
