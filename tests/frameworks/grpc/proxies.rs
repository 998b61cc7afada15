//! A proxy's response has no `Status` value, only the headers or trailers that the upstream server wrote.

use std::convert::Infallible;

use bytes::Bytes;
use futures_util::stream;
use http::{HeaderMap, Response};
use http_body::Frame;
use http_body_util::StreamBody;
use status_core::frameworks::tonic::FailureLayer;
use status_framework_tests::*;
use tonic::body::Body;
use tonic::{Code, Status};
use tower::service_fn;

use crate::logging::line_of;
use crate::service::{BUY, WATCH, start_router};

async fn proxied(
    respond: impl Fn(&str) -> Response<Body> + Clone + Send + Sync + 'static,
    path: &'static str,
) -> Status {
    let upstream = service_fn(move |request: axum::extract::Request| {
        let mut response = respond(request.uri().path());
        response.headers_mut().insert("content-type", "application/grpc".parse().unwrap());
        std::future::ready(Ok::<_, Infallible>(response))
    });
    let router = axum::Router::new().fallback_service(upstream);
    start_router(router.layer(FailureLayer::new()).layer(FailureLayer::new())).await.call(path).await
}

/// Returns a response with the message `1`, followed by `end`.
fn streamed(end: Result<Frame<Bytes>, Status>) -> Response<Body> {
    let message = Frame::data(Bytes::from_static(b"\0\0\0\0\x02\x08\x01"));
    Response::new(Body::new(StreamBody::new(stream::iter([Ok(message), end]))))
}

/// Returns what a client gets for these trailers: as a trailers-only response, and after a message.
async fn with_trailers(trailers: &[(&'static str, &str)]) -> [Status; 2] {
    let parsed = trailers.iter().map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap()));
    let trailers: HeaderMap = parsed.collect();
    let respond = move |path: &str| {
        if path == WATCH {
            return streamed(Ok(Frame::trailers(trailers.clone())));
        }
        let mut response = Response::new(Body::empty());
        *response.headers_mut() = trailers.clone();
        response
    };
    [proxied(respond.clone(), BUY).await, proxied(respond, WATCH).await]
}

#[tokio::test]
async fn a_failure_is_hidden_and_logged_and_keeps_its_metadata() {
    for status in with_trailers(&[("grpc-status", "14"), ("grpc-message", SECRET), ("x-region", "eu")]).await
    {
        assert_eq!(status.code(), Code::Unavailable);
        assert_eq!(status.metadata().get("x-region").unwrap(), "eu");
        assert!(line_of(status).contains(SECRET));
    }
}

#[tokio::test]
async fn details_or_a_message_that_cannot_be_decoded_change_nothing() {
    let broken_details = [("grpc-status", "14"), ("grpc-message", SECRET), ("grpc-status-details-bin", "?!")];
    let broken_message = [("grpc-status", "14"), ("grpc-message", "hunter2%FF")];
    for trailers in [&broken_details[..], &broken_message] {
        for status in with_trailers(trailers).await {
            assert_eq!(status.code(), Code::Unavailable);
            assert!(line_of(status).contains("status=503"));
        }
    }
}

#[tokio::test]
async fn an_error_of_the_client_passes_unchanged() {
    for status in with_trailers(&[("grpc-status", "5"), ("grpc-message", "no%20such%20order")]).await {
        assert_eq!((status.code(), status.message()), (Code::NotFound, "no such order"));
        assert!(!status.metadata().contains_key("x-error-id"));
    }
}

#[tokio::test]
async fn a_body_that_breaks_off_ends_with_a_logged_status() {
    let status = proxied(|_| streamed(Err(Status::unavailable(SECRET))), WATCH).await;
    assert_eq!(status.code(), Code::Unavailable);
    assert!(line_of(status).contains(SECRET));
}
