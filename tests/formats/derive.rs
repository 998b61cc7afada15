//! `#[derive(IntoHttpError)]` on a thiserror enum: what each variant sends, and what it keeps.

mod hooks;
mod messages;
mod own_methods;
mod real_services;
mod run_time;
mod with_anyhow;
mod wrappers;

use std::collections::HashMap;
use std::error::Error;
use std::io;
use std::time::Duration;

use actix_web::ResponseError;
use axum::response::IntoResponse;
use futures_util::FutureExt;
use serde_json::json;
use status_core::errors::Gone;
use status_core::prelude::*;
use status_core::{HasStatus, HttpError, IntoHttpError, Retry};
use utoipa::IntoResponses;

use crate::{is_documented, restored};

/// Neither `Clone` nor `Serialize`.
#[derive(Debug)]
struct Shard(#[allow(dead_code)] &'static str);

#[derive(Debug, thiserror::Error, IntoHttpError)]
enum AuthError {
    #[error("the token has expired")]
    #[http(status = 401, headers = { WWW-Authenticate = "Bearer" })]
    Expired,
    #[error("wrapped: {0}")]
    #[http(transparent)]
    Again(Box<AuthError>),
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[http(type_base = "https://shop.example/problems/")]
enum AppError {
    /// No user has this id.
    #[error("no user with id {id}")]
    #[http(status = 404)]
    UserNotFound {
        #[http(public)]
        id: u64,
        shard: Shard,
    },
    #[error("bad filter {0:?}")]
    #[http(status = 400, app_code = "invalid_filter", title = "Bad filter", retry = "always")]
    BadFilter(String),
    #[error("{1} of {0} at {2:?}")]
    #[http(status = 409, message = "only {1} left")]
    OutOfStock(String, #[http(public, rename = "left", header = "X-Left")] u32, Shard),
    #[error("the input is not valid")]
    #[http(status = 422)]
    Invalid(#[http(issues)] HashMap<&'static str, Vec<String>>),
    #[error("slow down")]
    #[http(status = 429)]
    Throttled {
        #[http(retry_after)]
        wait: Option<Duration>,
        #[http(header = "X-Peer")]
        peer: std::net::IpAddr,
        #[http(header = "X-Plan")]
        plan: Option<String>,
        #[http(header = "X-Limits")]
        limits: Vec<u8>,
    },
    #[error("the ledger at {0} is down")]
    #[http(status = 503)]
    LedgerDown(String),
    #[error(transparent)]
    #[http(transparent)]
    Auth(#[from] AuthError),
    #[error(transparent)]
    #[http(transparent)]
    Standard(#[from] Gone),
    #[error("the database at db1 failed")]
    Database(#[from] io::Error),
    #[error(transparent)]
    Other(#[from] anyhow::Error),
    #[cfg(not(test))]
    #[error("never")]
    #[http(status = 418)]
    Absent,
}

type Headers = &'static [(&'static str, &'static str)];

/// Each variant, with its body and its headers after `Content-Type`.
fn cases() -> Vec<(AppError, String, Headers)> {
    let own = |name: &str, rest: &str| format!(r#"{{"type":"https://shop.example/problems/{name}",{rest}}}"#);
    let plain = || r#"{"title":"Internal Server Error","status":500}"#.to_owned();
    let expired = || {
        r#"{"type":"/problems/expired","title":"Expired","status":401,"detail":"the token has expired"}"#
            .to_owned()
    };
    let throttled = AppError::Throttled {
        wait: Some(Duration::from_millis(1500)),
        peer: [10, 0, 0, 1].into(),
        plan: None,
        limits: vec![1, 2],
    };
    vec![
        (
            AppError::UserNotFound { id: 7, shard: Shard("db1") },
            own(
                "user-not-found",
                r#""title":"User Not Found","status":404,"detail":"no user with id 7","id":7"#,
            ),
            &[],
        ),
        (
            AppError::BadFilter("a\n".into()),
            own(
                "bad-filter",
                r#""title":"Bad filter","status":400,"detail":"bad filter \"a\\n\"","code":"invalid_filter""#,
            ),
            &[],
        ),
        (
            AppError::OutOfStock("db1".into(), 2, Shard("db1")),
            own("out-of-stock", r#""title":"Out Of Stock","status":409,"detail":"only 2 left","left":2"#),
            &[("x-left", "2")],
        ),
        (
            AppError::Invalid([("b", vec!["2".into()]), ("a", vec!["1".into()])].into()),
            own(
                "invalid",
                r##""title":"Invalid","status":422,"detail":"the input is not valid","errors":[{"detail":"1","pointer":"#/a"},{"detail":"2","pointer":"#/b"}]"##,
            ),
            &[],
        ),
        (
            throttled,
            own("throttled", r#""title":"Throttled","status":429,"detail":"slow down""#),
            &[("retry-after", "2"), ("x-limits", "1, 2"), ("x-peer", "10.0.0.1")],
        ),
        (
            AppError::LedgerDown("db1".into()),
            own("ledger-down", r#""title":"Ledger Down","status":503"#),
            &[],
        ),
        (AuthError::Expired.into(), expired(), &[("www-authenticate", "Bearer")]),
        (AuthError::Again(AuthError::Expired.into()).into(), expired(), &[("www-authenticate", "Bearer")]),
        (
            Gone::new().with_message("moved").into(),
            r#"{"title":"Gone","status":410,"detail":"moved"}"#.into(),
            &[],
        ),
        (io::Error::other("db1 refused").into(), plain(), &[]),
        (anyhow::anyhow!("db1").into(), plain(), &[]),
    ]
}

fn sorted<'a>(headers: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<(String, String)> {
    let mut headers: Vec<_> =
        headers.map(|(name, value)| (name.to_ascii_lowercase(), value.to_owned())).collect();
    headers.sort();
    headers
}

#[tokio::test]
async fn each_variant_sends_the_same_in_every_way() {
    for (((lent, body, headers), (moved, ..)), (converted, ..)) in
        cases().into_iter().zip(cases()).zip(cases())
    {
        let expected = (
            lent.status().as_u16(),
            sorted([("content-type", "application/problem+json")].into_iter().chain(headers.iter().copied())),
            body,
        );

        let actix = lent.error_response();
        let headers =
            sorted(actix.headers().iter().map(|(name, value)| (name.as_str(), value.to_str().unwrap())));
        let body = actix_web::body::to_bytes(actix.into_body()).await.unwrap();
        assert_eq!(
            (lent.status_code().as_u16(), headers, String::from_utf8_lossy(&body).into_owned()),
            expected
        );

        let (head, body) = moved.into_response().into_parts();
        let headers =
            sorted(head.headers.iter().map(|(name, value)| (name.as_str(), value.to_str().unwrap())));
        let body = axum::body::to_bytes(body, usize::MAX).await.unwrap();
        assert_eq!((head.status.as_u16(), headers, String::from_utf8_lossy(&body).into_owned()), expected);

        let converted = HttpError::from(converted);
        assert!(is_documented::<AppError>(&converted), "{converted:?}");
        for error in [restored(&converted), converted] {
            let headers = error.response_headers();
            let headers = sorted(headers.iter().map(|(name, value)| (&**name, &**value)));
            assert_eq!((error.status().as_u16(), headers, error.response_body().into_owned()), expected);
        }
    }
}

#[test]
fn the_original_is_the_source_and_downcasts() {
    let error = HttpError::from(AppError::from(io::Error::other("refused")));
    assert!(matches!(error.source().unwrap().downcast_ref(), Some(AppError::Database(_))));
    assert!(error.source().unwrap().source().unwrap().is::<io::Error>());
    assert_eq!(error.exposed(true).response_body(), r#"{"title":"Internal Server Error","status":500}"#);

    let error = HttpError::from(AppError::BadFilter("x".into()));
    assert_eq!(
        (error.name(), error.retry(), &*error.message()),
        ("BadFilter", Retry::Always, "bad filter \"x\"")
    );
}

#[test]
fn the_record_has_the_private_fields_and_the_causes() {
    let record = json!(HttpError::from(AppError::UserNotFound { id: 7, shard: Shard("eu-2") }).to_record());
    assert_eq!(
        record["fields"],
        json!([
            { "name": "id", "value": 7 },
            { "name": "(original)", "private": true, "unserializable": "UserNotFound { id: 7, shard: Shard(\"eu-2\") }" },
        ])
    );
    let failed = || AppError::from(io::Error::other("refused"));
    let by_value = failed().into_response().extensions().get::<HttpError>().unwrap().to_record();
    assert_eq!(
        json!(by_value)["causes"],
        json!([{ "text": "the database at db1 failed" }, { "text": "refused" }])
    );
    assert_eq!(failed().error_response().extensions().get::<HttpError>().unwrap().to_record(), by_value);
    let client_error = AppError::BadFilter("x".into()).into_response();
    assert_eq!(client_error.extensions().get::<HttpError>().unwrap().name(), "BadFilter");
}

#[test]
fn openapi_lists_every_variant_and_no_private_field() {
    let responses = json!(AppError::responses());
    let statuses: Vec<&String> = responses.as_object().unwrap().keys().collect();
    assert_eq!(statuses, ["400", "401", "404", "409", "410", "422", "429", "500", "503"]);
    assert_eq!(
        responses["404"]["content"]["application/problem+json"]["schema"]["description"],
        "No user has this id."
    );
    assert!(responses["429"]["headers"]["X-Peer"].is_object());
    assert!(!["shard", "Database", "Other"].iter().any(|private| responses.to_string().contains(private)));
}

/// Returns the converted error, after checking that axum, actix-web and a restored record send the same
/// status, headers and body, and that the type's OpenAPI responses allow that body.
#[track_caller]
fn sent<E>(make: impl Fn() -> E) -> HttpError
where
    E: IntoResponse + ResponseError + IntoResponses + HasStatus + Into<HttpError>,
{
    let parts = |error: &HttpError| {
        let headers = error.response_headers();
        let headers = sorted(headers.iter().map(|(name, value)| (&**name, &**value)));
        (error.status().as_u16(), headers, error.response_body().into_owned())
    };
    let text = |body: bytes::Bytes| String::from_utf8(body.to_vec()).unwrap();
    let converted: HttpError = make().into();
    let expected = parts(&converted);
    assert_eq!(parts(&restored(&converted)), expected, "after a record");
    assert_eq!(
        (HasStatus::status(&make()).as_u16(), make().status_code().as_u16()),
        (expected.0, expected.0)
    );

    let (head, body) = make().into_response().into_parts();
    let headers = sorted(head.headers.iter().map(|(name, value)| (name.as_str(), value.to_str().unwrap())));
    let body = text(axum::body::to_bytes(body, usize::MAX).now_or_never().unwrap().unwrap());
    assert_eq!((head.status.as_u16(), headers, body), expected, "under axum");

    let (head, body) = make().error_response().into_parts();
    let headers = sorted(head.headers().iter().map(|(name, value)| (name.as_str(), value.to_str().unwrap())));
    let body = text(actix_web::body::to_bytes(body).now_or_never().unwrap().unwrap());
    assert_eq!((head.status().as_u16(), headers, body), expected, "under actix-web");

    // Several errors may have one status. OpenAPI has no way to say that `default` applies as well.
    let responses = json!(E::responses());
    let is_default = crate::is_allowed_by(&json!({ "default": responses.get("default") }), &converted);
    assert!(is_default || is_documented::<E>(&converted), "{} is not in {responses}", expected.2);
    converted
}

#[track_caller]
fn body<E>(make: impl Fn() -> E) -> String
where
    E: IntoResponse + ResponseError + IntoResponses + HasStatus + Into<HttpError>,
{
    sent(make).response_body().into_owned()
}

fn record_text(error: &HttpError) -> String {
    json!(error.to_record()).to_string()
}
