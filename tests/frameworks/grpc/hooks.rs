//! An HTTP error in a gRPC call becomes a status, and passes the hooks, under every order of the layers.

use axum::Router;
use axum::extract::Request;
use axum::routing::post;
use http::StatusCode;
use status_core::errors::{Forbidden, NotFound};
use status_core::frameworks::tonic::FailureLayer;
use status_core::middleware::{ProblemLayer, guard};
use status_core::prelude::*;
use status_core::{HttpError, RemoteError, RequestHead};
use status_framework_tests::*;
use tonic::{Code, Status};
use tower::ServiceExt;

fn conceal(error: HttpError, _: &RequestHead) -> HttpError {
    if error.status() == 403 { NotFound::new().into() } else { error }
}

fn routes() -> Router {
    start_log();
    let refuse = |_: &Request| Err(Forbidden::new().with_message(SECRET).with_header("X-Role", SECRET));
    Router::new()
        .route("/guarded", post(async || "hello").route_layer(guard(refuse)))
        .route("/replaced", post(async || (StatusCode::UNAUTHORIZED, UserNotFound::new(7, SECRET))))
        .route("/user", post(async || UserNotFound::new(7, SECRET)))
        .route("/database", post(async || database_error()))
}

async fn call(router: &Router, path: &str) -> Status {
    let request = Request::post(path).header("content-type", "application/grpc").body(String::new());
    let (head, body) = router.clone().oneshot(request.unwrap()).await.unwrap().into_parts();
    let body = axum::body::to_bytes(body, 1024).await.unwrap();
    assert_eq!((head.status.as_u16(), &*body), (200, &b""[..]), "{path}");
    assert_eq!(head.headers["content-type"], "application/grpc");
    Status::from_header_map(&head.headers).unwrap()
}

#[tokio::test]
async fn the_hook_runs_and_the_client_gets_a_status() {
    let (problems, failures) = (ProblemLayer::new().map_errors(conceal), FailureLayer::new());
    for router in [
        routes().layer(problems.clone()),
        routes().layer(problems.clone()).layer(failures),
        routes().layer(failures).layer(problems),
    ] {
        let concealed = call(&router, "/guarded").await;
        assert_eq!(concealed.code(), Code::NotFound);
        assert!(!format!("{concealed:?}").contains(SECRET), "{concealed:?}");

        assert_eq!(call(&router, "/replaced").await.code(), Code::Unauthenticated);
        assert_eq!(RemoteError::<UserNotFound>::from(call(&router, "/user").await).error().unwrap().id, 7);

        let failure = call(&router, "/database").await;
        let id = failure.metadata().get("x-error-id").unwrap().to_str().unwrap();
        assert!(failure.code() == Code::Internal && line_with(id).contains(SECRET));
    }
}

#[tokio::test]
async fn the_failure_layer_alone_sends_the_status_that_the_handler_chose() {
    assert_eq!(call(&routes().layer(FailureLayer::new()), "/replaced").await.code(), Code::Unauthenticated);
}
