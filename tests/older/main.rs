//! Runs the lines of docs/migrating.md for the versions that status-core has no feature for.
//!
//! Those lines cannot be doctests, because the manual's other examples need the newer versions under the same names.

use std::collections::BTreeMap;

use status_core::errors::UnprocessableContent;
use status_core::prelude::*;
use status_core::{Decodable, HttpError, IntoHttpError, Issue, RemoteError, ToIssues};

include!("with_axum.rs");
include!("with_reqwest.rs");
include!("with_validator.rs");
include!("with_warp.rs");

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("slow down")]
#[http(headers = { Retry-After = 3 })]
struct AppError(#[http(status)] u16);

const BODY: &str = r#"{"title":"Too Many Requests","status":429,"detail":"slow down"}"#;

#[test]
fn the_manual_shows_exactly_these_lines() {
    let page = include_str!("../../docs/migrating.md").replace("\r\n", "\n");
    let shown: Vec<&str> =
        page.split("```rust,ignore\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let tested = [
        include_str!("with_axum.rs"),
        include_str!("with_warp.rs"),
        include_str!("with_reqwest.rs"),
        include_str!("with_validator.rs"),
    ];
    assert_eq!(shown, tested.map(|lines| lines.replace("\r\n", "\n")));
}

#[tokio::test]
async fn axum_and_warp_send_the_error() {
    let from_warp = warp::Reply::into_response(AppError(429)).map(axum::body::Body::new);
    for response in [axum::response::IntoResponse::into_response(AppError(429)), from_warp] {
        assert_eq!(response.status(), 429);
        assert_eq!(response.headers()["content-type"], "application/problem+json");
        assert_eq!(response.headers()["retry-after"], "3");
        assert_eq!(axum::body::to_bytes(response.into_body(), usize::MAX).await.unwrap(), BODY);
    }
}

#[tokio::test]
async fn reqwest_reads_the_error() {
    let response = reqwest::Response::from(axum::http::Response::<String>::from(AppError(429)));
    let error = read_error::<HttpError>(response).await.into_error().unwrap();
    assert_eq!((error.response_body(), error.header("retry-after")), (BODY.into(), Some("3".into())));
}

#[test]
fn a_report_of_validator_becomes_issues_without_the_rejected_value() {
    let (mut report, mut too_short) =
        (validator::ValidationErrors::new(), validator::ValidationError::new("length"));
    too_short.add_param("value".into(), &"hunter2");
    report.add("password", too_short);
    report.add("email", validator::ValidationError::new("email").with_message("needs an @".into()));
    assert_eq!(
        invalid(&report).issues(),
        [Issue::new("needs an @").at(["email"]), Issue::new("length").at(["password"])]
    );
}
