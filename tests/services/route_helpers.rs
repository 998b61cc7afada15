//! The small layers for one route.

use std::convert::Infallible;

use axum::Router;
use axum::body::Body;
use axum::extract::Request;
use axum::routing::{any, get};
use http::HeaderValue;
use http::request::Parts;
use status_core::errors::{BadGateway, Gone, Unauthorized};
use status_core::headers::ResponseHeader;
use status_core::middleware::*;
use status_core::prelude::*;
use status_core::{Code2xx, Success, code};
use tokio::sync::mpsc;
use tower_http::set_header::SetResponseHeaderLayer;

use crate::harness::{self, Log, send};

/// A success, an error and a stream.
fn routes() -> Router {
    let stream = || Body::from_stream(futures_util::stream::iter(["a", "b"].map(Ok::<_, Infallible>)));
    Router::new()
        .route("/ok", any(async || ([("vary", "accept")], "fine")))
        .route("/gone", get(async || Gone::new()))
        .route("/stream", get(async move || stream()))
}

#[tokio::test]
async fn a_guard_that_says_no_gives_403_access_denied() {
    let has_key = |request: &Request| request.headers().contains_key("x-key");
    let awaits_key = |request: Parts| async move {
        tokio::task::yield_now().await;
        request.headers.contains_key("x-key")
    };
    for router in [routes().layer(guard(has_key)), routes().layer(async_guard(awaits_key))] {
        let server = harness::axum(router).await;
        assert_eq!(server.get("/ok").await.problem(403)["detail"], "Access Denied");
        assert_eq!(send(server.request("GET", "/ok").header("x-key", "1")).await.text, "fine");
    }
}

#[tokio::test]
async fn a_guard_may_return_its_own_error() {
    let refuse = || Err::<(), _>(Unauthorized::new().with_challenge("Bearer"));
    for router in [
        routes().layer(guard(move |_: &Request| refuse())),
        routes().layer(async_guard(move |_| async move { refuse() })),
    ] {
        let answer = harness::axum(router).await.get("/ok").await;
        assert_eq!((answer.status, answer.header("www-authenticate")), (401, Some("Bearer")));
    }
}

#[tokio::test]
async fn the_success_status_is_set_and_errors_are_left_alone() {
    let server = harness::axum(routes().layer(success_status(code!(Code2xx, 299)))).await;
    let answer = server.get("/ok").await;
    assert_eq!((answer.status, &*answer.text), (299, "fine"));
    server.get("/gone").await.problem(410);

    let response =
        harness::axum(routes().layer(success_status(Success::NoContent))).await.raw("GET", "/ok").await;
    assert!(response.starts_with("HTTP/1.1 204 No Content") && response.ends_with("\r\n\r\n"), "{response}");
}

#[tokio::test]
async fn tower_http_sets_or_appends_a_typed_header() {
    let (name, value) = (ResponseHeader::Vary, HeaderValue::from_static("origin"));
    let layers = [
        (SetResponseHeaderLayer::overriding(name.into(), value.clone()), &["origin"][..]),
        (SetResponseHeaderLayer::appending(name.into(), value), &["accept", "origin"]),
    ];
    for (layer, expected) in layers {
        let answer = harness::axum(routes().layer(layer)).await.get("/ok").await;
        assert_eq!(answer.headers.get_all("vary").iter().collect::<Vec<_>>(), expected);
    }
}

#[tokio::test]
async fn the_content_type_comes_from_a_media_type_or_an_extension() {
    let docx = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
    for (given, expected) in
        [("docx", docx), (".PNG", "image/png"), ("text/csv; charset=utf-8", "text/csv; charset=utf-8")]
    {
        let server = harness::axum(routes().layer(content_type(given).unwrap())).await;
        assert_eq!(server.get("/ok").await.header("content-type"), Some(expected));
        server.get("/gone").await.problem(410);
    }
    for given in ["", "nosuchext", "text/", "text/*", "text/plain\r\nX: y"] {
        assert!(content_type::<Body>(given).is_err(), "{given:?}");
    }
}

#[tokio::test]
async fn only_a_whole_successful_body_is_mapped() {
    let server = harness::axum(routes().layer(map_body(|body| [&body[..], b"!"].concat()))).await;
    assert_eq!([server.get("/ok").await.text, server.get("/stream").await.text], ["fine!", "ab"]);
    assert_eq!(server.get("/gone").await.text, Gone::new().problem_json());
}

#[tokio::test]
async fn the_callback_sees_each_finished_response_and_on_request_its_first_64_kib() {
    let (sender, mut seen) = mpsc::unbounded_channel();
    let layer = on_finish(move |done| {
        let kept = done.body().map(<[u8]>::len);
        sender
            .send((
                done.uri().to_string(),
                done.status().as_u16(),
                done.body_size(),
                kept,
                done.is_complete(),
            ))
            .unwrap();
    });
    let router = routes().route("/long", get(async || "x".repeat(100_000)));
    harness::axum(router.clone().layer(layer.clone())).await.get("/ok").await;
    assert_eq!(seen.recv().await, Some(("/ok".into(), 200, 4, None, true)));

    let server = harness::axum(router.layer(layer.with_body())).await;
    assert_eq!(server.get("/long").await.text.len(), 100_000);
    assert_eq!(seen.recv().await, Some(("/long".into(), 200, 100_000, Some(65_536), true)));
    server.get("/stream").await;
    assert_eq!(seen.recv().await, Some(("/stream".into(), 200, 2, Some(2), true)));
}

#[tokio::test]
async fn the_callback_sees_both_sets_of_headers_and_the_error() {
    let (sender, mut seen) = mpsc::unbounded_channel();
    let layer = on_finish(move |done| {
        assert!(done.body().is_none() && !format!("{done:?}").contains("hunter2"));
        let headers =
            (done.request_headers()["x-key"].clone(), done.response_headers()["content-type"].clone());
        sender.send((headers, done.error().cloned())).unwrap();
    });
    let router = routes()
        .route("/sold", get(async || shop::errors::OutOfStock::new("tea", 1)))
        .route("/broken", get(async || BadGateway::new().with_source("refused")));
    let server = harness::axum(router.layer(ProblemLayer::new()).layer(layer)).await;
    let mut finish = async |path| {
        let answer = send(server.request("GET", path).header("x-key", "hunter2")).await;
        let ((key, content_type), error) = seen.recv().await.unwrap();
        assert_eq!(
            (key.to_str().ok(), Some(&content_type)),
            (Some("hunter2"), answer.headers.get("content-type"))
        );
        (answer, error)
    };
    assert!(finish("/ok").await.1.is_none());
    assert!(finish("/gone").await.1.unwrap().is::<Gone>());
    assert_eq!(finish("/sold").await.1.unwrap().downcast::<shop::errors::OutOfStock>().unwrap().available, 1);
    let (answer, error) = finish("/broken").await;
    let error = error.unwrap();
    assert_eq!(error.error_id(), answer.header("x-error-id"));
    assert_eq!(std::error::Error::source(&error).unwrap().to_string(), "refused");
}

#[tokio::test]
async fn a_panic_in_the_callback_is_logged_and_harms_nothing() {
    let log = Log::global();
    let server = harness::axum(routes().layer(on_finish(|_| panic!("the audit is down")))).await;
    for _ in 0..2 {
        assert!(server.raw("GET", "/ok").await.ends_with("fine"));
    }
    assert_eq!(log.lines_with("the audit is down").len(), 2);
}

#[tokio::test]
async fn a_layer_applies_only_when_the_predicate_holds() {
    let is_write = |request: &Request| !request.method().is_safe();
    let server = harness::axum(routes().layer(when(is_write, guard(|_: &Request| false)))).await;
    assert_eq!(server.get("/ok").await.text, "fine");
    send(server.request("POST", "/ok")).await.problem(403);
}
