//! REST and gRPC on one router, with both layers in either order, under axum's server and tonic's.

use axum::Router;
use axum::routing::{any, get, post};
use http::StatusCode;
use serde_json::Value;
use status_core::frameworks::tonic::FailureLayer;
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use status_core::{RemoteError, errors::Unauthorized};
use status_framework_tests::*;
use tonic::service::Routes;
use tonic::transport::Server;
use tonic::{Code, Status};
use tower::layer::layer_fn;
use tower::{BoxError, service_fn};

use crate::logging::line_of;
use crate::service::{BUY, Running, Shop, WATCH, listen, start_router};

async fn crash() {
    panic!("{SECRET}")
}

fn merged(fail: fn(u32) -> Status) -> Router {
    let empty = |status| any(move || async move { status });
    let rest = Router::new()
        .route("/crash", post(crash))
        .route("/hello", get(async || "hello"))
        .route("/user", get(async || UserNotFound::new(7, SECRET)))
        .route("/database", get(async || database_error()))
        .route("/http.Http/User", post(async || UserNotFound::new(7, SECRET)))
        .route("/http.Http/Database", post(async || database_error()))
        .route("/empty.Empty/401", empty(StatusCode::UNAUTHORIZED))
        .route("/empty.Empty/404", empty(StatusCode::NOT_FOUND))
        .route("/empty.Empty/503", empty(StatusCode::SERVICE_UNAVAILABLE));
    rest.merge(Routes::new(Shop::new(fail)).into_axum_router())
}

/// Starts a server for each way of stacking the two layers.
async fn servers(fail: fn(u32) -> Status) -> Vec<Running> {
    let (problems, failures) = (ProblemLayer::new(), FailureLayer::new());
    let mut servers = Vec::new();
    for router in [merged(fail).layer(problems).layer(failures), merged(fail).layer(failures).layer(problems)]
    {
        servers.push(start_router(router.clone()).await);
        let (incoming, running) = listen();
        tokio::spawn(
            Server::builder().accept_http1(true).add_routes(router.into()).serve_with_incoming(incoming),
        );
        servers.push(running);
    }
    macro_rules! on_tonics_builder {
        ($outer:expr, $inner:expr) => {
            let (incoming, running) = listen();
            let mut server = Server::builder().accept_http1(true).layer($outer).layer($inner);
            tokio::spawn(server.add_routes(merged(fail).into()).serve_with_incoming(incoming));
            servers.push(running);
        };
    }
    on_tonics_builder!(problems, failures);
    on_tonics_builder!(failures, problems);
    servers
}

async fn rest(server: &Running, method: &str, path: &str) -> reqwest::Result<reqwest::Response> {
    let client = reqwest::Client::builder().no_proxy().build().unwrap();
    client.request(method.parse().unwrap(), format!("http://{}{path}", server.0)).send().await
}

#[tokio::test]
async fn rest_failures_are_problems() {
    for server in servers(|_| unreachable!()).await {
        for (method, path, status) in
            [("POST", "/crash", 500), ("GET", "/database", 500), ("GET", "/user", 404)]
        {
            let response = rest(&server, method, path).await.unwrap();
            assert_eq!(response.status(), status);
            assert_eq!(response.headers()["content-type"], "application/problem+json");
            let problem: Value = response.json().await.unwrap();
            assert!(!problem.to_string().contains(SECRET));
            assert!(status < 500 || line_with(problem["error_id"].as_str().unwrap()).contains(SECRET));
        }
    }
}

#[tokio::test]
async fn rest_responses_keep_their_length() {
    for server in servers(|_| unreachable!()).await {
        for path in ["/hello", "/user"] {
            let length = rest(&server, "GET", path).await.unwrap().text().await.unwrap().len();
            for method in ["GET", "HEAD"] {
                let response = rest(&server, method, path).await.unwrap();
                assert_eq!(response.headers()["content-length"], length.to_string(), "{method} {path}");
            }
        }
    }
}

#[tokio::test]
async fn failure_layer_alone_leaves_a_rest_panic_to_the_server() {
    let server = start_router(merged(|_| unreachable!()).layer(FailureLayer::new())).await;
    assert!(rest(&server, "POST", "/crash").await.is_err());
}

#[tokio::test]
async fn an_empty_http_response_has_the_code_that_it_has_without_the_layers() {
    let bare = start_router(merged(|_| unreachable!())).await;
    let cases = [
        ("/empty.Empty/401", Code::Unauthenticated),
        ("/empty.Empty/404", Code::Unimplemented),
        ("/empty.Empty/503", Code::Unavailable),
        ("/no.Such/Method", Code::Unimplemented),
    ];
    for server in servers(|_| unreachable!()).await.into_iter().chain([bare]) {
        for (path, code) in cases {
            assert_eq!(server.call_unary(path).await.code(), code, "{path}");
        }
    }
}

#[tokio::test]
async fn grpc_failures_are_hidden_and_logged_once() {
    let failures: [fn(u32) -> Status; 3] =
        [|_| database_error().into(), |_| Status::internal(SECRET), |_| panic!("{SECRET}")];
    for fail in failures {
        for server in servers(fail).await {
            for path in [BUY, WATCH] {
                let status = server.call(path).await;
                assert_eq!(status.code(), Code::Internal);
                assert!(line_of(status).contains(SECRET));
            }
        }
    }
}

#[tokio::test]
async fn a_grpc_client_gets_the_typed_error() {
    for server in servers(|_| UserNotFound::new(7, SECRET).into()).await {
        assert_eq!(RemoteError::<UserNotFound>::from(server.call(BUY).await).error().unwrap().id, 7);
    }
}

#[tokio::test]
async fn the_http_response_of_an_error_reaches_a_grpc_client_as_that_error() {
    for server in servers(|_| unreachable!()).await {
        let remote = RemoteError::<UserNotFound>::from(server.call("/http.Http/User").await);
        assert_eq!(remote.error().unwrap().id, 7);
        let status = server.call("/http.Http/Database").await;
        assert_eq!(status.code(), Code::Internal);
        assert!(line_of(status).contains(SECRET));
    }
}

#[tokio::test]
async fn an_inner_error_is_answered_in_the_protocol_of_the_request() {
    let refuse = layer_fn(|_| {
        service_fn(async |_| {
            Err::<http::Response<tonic::body::Body>, BoxError>(
                Unauthorized::new().with_message("expired").into(),
            )
        })
    });
    macro_rules! check {
        ($outer:expr, $inner:expr) => {
            let (incoming, server) = listen();
            let mut builder = Server::builder().accept_http1(true).layer($outer).layer($inner).layer(refuse);
            tokio::spawn(builder.add_routes(Routes::default()).serve_with_incoming(incoming));
            let status = server.call(BUY).await;
            assert_eq!((status.code(), status.message()), (Code::Unauthenticated, "expired"));
            assert_eq!(rest(&server, "GET", "/user").await.unwrap().status(), 401);
        };
    }
    check!(ProblemLayer::new(), FailureLayer::new());
    check!(FailureLayer::new(), ProblemLayer::new());
}
