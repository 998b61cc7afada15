//! A gRPC call that passes the HTTP middleware. This crate does not turn on the feature `tonic`.

use axum::Router;
use axum::body::Body;
use http::{Request, Response};
use http_body::Body as _;
use status_core::errors::Unauthorized;
use status_core::frameworks::ActixProblems;
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use tower::load_shed::error::Overloaded;
use tower::timeout::error::Elapsed;
use tower::{BoxError, Layer, ServiceExt, service_fn};

use crate::harness::{self, Answer, Log, Server, actix_app, send};
use crate::same_routes::{TEXT, servers, whole};

const TYPES: [(&str, &str); 4] = [
    ("application/grpc", "application/grpc"),
    ("application/grpc+proto", "application/grpc"),
    ("application/grpc-web+proto", "application/grpc-web"),
    ("Application/gRPC-Web-Text; a=b", "application/grpc-web-text"),
];

async fn call(server: &Server, content_type: &str) -> Answer {
    send(server.request("POST", "/shop.Shop/Buy").header("content-type", content_type)).await
}

#[tokio::test]
async fn an_empty_response_stays_empty() {
    for status in [401, 404, 503] {
        for server in servers(status, &[], whole("")).await {
            for (content_type, _) in TYPES {
                let answer = call(&server, content_type).await;
                assert_eq!((answer.status, &*answer.text, answer.header("content-type")), (status, "", None));
            }
            call(&server, "application/grpcish").await.problem(status);
            send(server.request("GET", "/").header("content-type", "application/grpc")).await.problem(status);
        }
    }
}

#[tokio::test]
async fn the_text_of_a_5xx_is_still_hidden_and_logged() {
    for server in servers(503, &[TEXT], whole("pw=secret")).await {
        let answer = call(&server, "application/grpc").await;
        assert_eq!((answer.status, &*answer.text), (503, "Service Unavailable"));
        assert!(Log::global().line_of(&answer).contains("pw=secret"));
    }
}

#[tokio::test]
async fn a_panic_is_internal_with_an_id() {
    fn panics() -> &'static str {
        panic!("pw=secret")
    }
    Log::global();
    let router =
        Router::new().fallback(async || panics()).layer(ProblemLayer::new()).layer(ProblemLayer::new());
    let actix = actix_app!(
        actix_web::App::new()
            .default_service(actix_web::web::to(async || panics()))
            .wrap(ActixProblems::new())
    );
    for server in [harness::axum(router).await, actix] {
        for (content_type, expected) in TYPES {
            let answer = call(&server, content_type).await;
            assert_eq!((answer.status, &*answer.text, answer.header("grpc-status")), (200, "", Some("13")));
            assert_eq!(answer.header("content-type"), Some(expected));
            assert_eq!(answer.header("grpc-message"), Some("Internal%20Server%20Error"));
            assert!(Log::global().line_of(&answer).contains("pw=secret"));
        }
    }
}

#[tokio::test]
async fn the_err_of_an_inner_layer_is_a_status_without_a_body() {
    let cases: [(fn() -> BoxError, _, _); 4] = [
        (|| Unauthorized::new().with_message("100%\né").into(), "16", "100%25%0A%C3%A9"),
        (|| Elapsed::new().into(), "4", "Gateway%20Timeout"),
        (|| Overloaded::new().into(), "8", "Too%20Many%20Requests"),
        (|| "pw=secret".into(), "13", "Internal%20Server%20Error"),
    ];
    for (error, code, message) in cases {
        let service = service_fn(move |_: Request<()>| async move { Err::<Response<Body>, _>(error()) });
        let request = Request::post("/").header("content-type", "application/grpc").body(()).unwrap();
        let response = ProblemLayer::new().layer(service).oneshot(request).await.unwrap();
        assert_eq!(
            [&response.headers()["grpc-status"], &response.headers()["grpc-message"]],
            [code, message]
        );
        assert!(response.status() == 200 && response.body().is_end_stream());
    }
}
