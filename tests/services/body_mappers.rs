//! `map_body` and `async_map_body`, and the headers of what they rewrite.

use axum::Router;
use axum::routing::{get, head};
use bytes::Bytes;
use http::{request, response};
use status_core::errors::{Gone, NotAcceptable};
use status_core::middleware::{async_map_body, map_body};
use status_core::prelude::*;
use tower::Layer;

use crate::harness::{self, Server, send};

fn routes() -> Router {
    let described = [("etag", "\"v1\""), ("content-digest", "sha-256=:AA==:"), ("accept-ranges", "bytes")];
    Router::new()
        .route("/", get(async move || (described, "fine")))
        .route("/gone", get(async || Gone::new()))
        .route("/head", head(async || ()))
}

fn exclaim(body: Bytes) -> Vec<u8> {
    assert!(!body.is_empty(), "handed the body of HEAD");
    [&body[..], b"!"].concat()
}

/// Each mapper, inside a router and around one.
async fn servers() -> [Server; 4] {
    let awaiting = async_map_body(async |_, _, body| Ok::<_, Gone>(exclaim(body)));
    [
        harness::axum(routes().layer(map_body(exclaim))).await,
        harness::axum(routes().layer(awaiting.clone())).await,
        harness::axum(Router::new().fallback_service(map_body(exclaim).layer(routes()))).await,
        harness::axum(Router::new().fallback_service(awaiting.layer(routes()))).await,
    ]
}

#[tokio::test]
async fn no_header_vouches_for_the_bytes_that_were_replaced() {
    for server in servers().await {
        assert_eq!(server.get("/").await.text, "fine!");
        for method in ["GET", "HEAD"] {
            let answer = send(server.request(method, "/")).await;
            let headers = ["etag", "content-digest", "accept-ranges"].map(|name| answer.header(name));
            assert_eq!(headers, [Some("W/\"v1\""), None, None]);
            assert!(answer.header("content-length").is_none_or(|length| length == "5"), "{answer:?}");
        }
        assert_eq!(send(server.request("HEAD", "/head")).await.status, 200);
        assert_eq!(server.get("/gone").await.text, Gone::new().problem_json());
    }
}

#[tokio::test]
async fn the_empty_body_of_a_get_is_mapped() {
    let router =
        Router::new().route("/", get(async || "")).layer(map_body(|body| [&body[..], b"!"].concat()));
    assert_eq!(harness::axum(router).await.get("/").await.text, "!");
}

#[tokio::test]
async fn the_async_mapper_sees_both_heads_and_may_fail() {
    async fn sign(
        request: request::Parts,
        response: response::Parts,
        body: Bytes,
    ) -> Result<String, NotAcceptable> {
        tokio::task::yield_now().await;
        let key = request.uri.query().or_error(NotAcceptable::new().with_message("no key"))?;
        Ok(format!("{key} {:?} {}", response.headers["accept-ranges"], body.len()))
    }
    let server = harness::axum(routes().layer(async_map_body(sign))).await;
    assert_eq!(server.get("/?k").await.text, "k \"bytes\" 4");
    let refused = server.get("/").await;
    assert_eq!((&refused.problem(406)["detail"], refused.header("etag")), (&"no key".into(), None));
}
