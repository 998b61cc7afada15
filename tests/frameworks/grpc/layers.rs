//! `FailureLayer` among other layers, and the failures that it cannot see.

use std::future::{Pending, pending};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::task::{Context, Poll};
use std::time::Duration;

use http::{Request, Response};
use http_body_util::BodyExt;
use status_core::errors::Unauthorized;
use status_core::frameworks::tonic::{FailureLayer, FailureService};
use status_core::prelude::*;
use status_core::{HttpError, RemoteError};
use status_framework_tests::*;
use tonic::body::Body;
use tonic::transport::Server;
use tonic::{Code, Status};
use tonic_web::GrpcWebLayer;
use tower::layer::layer_fn;
use tower::load_shed::error::Overloaded;
use tower::timeout::TimeoutLayer;
use tower::{BoxError, Layer, Service, ServiceExt, service_fn};

use crate::logging::line_of;
use crate::service::{BUY, Running, Shop, WATCH, listen, start};

macro_rules! serve {
    ($server:expr, $shop:expr) => {{
        let (incoming, running) = listen();
        tokio::spawn($server.add_service($shop).serve_with_incoming(incoming));
        running
    }};
}

fn shop() -> Shop {
    Shop::new(|_| Status::internal(SECRET))
}

fn call() -> Request<Body> {
    Request::post(BUY).header("content-type", "application/grpc").body(Body::empty()).unwrap()
}

/// Returns what a client gets when an inner layer answers every call with `Err`.
async fn refused<E: Into<BoxError> + Send + 'static>(error: fn() -> E) -> Status {
    let refuse = layer_fn(move |_| service_fn(move |_| async move { Err::<Response<Body>, E>(error()) }));
    serve!(Server::builder().layer(FailureLayer::new()).layer(refuse), shop()).call(BUY).await
}

#[tokio::test]
async fn a_failure_of_an_inner_layer_is_hidden_and_logged() {
    let cases = [
        (refused(|| Status::internal(SECRET)).await, Code::Internal),
        (refused(|| BoxError::from(Status::unavailable(SECRET))).await, Code::Unavailable),
        (refused(|| HttpError::from(database_error())).await, Code::Internal),
        (refused(|| BoxError::from(SECRET)).await, Code::Internal),
    ];
    for (status, code) in cases {
        assert_eq!(status.code(), code);
        assert!(line_of(status).contains(SECRET));
    }
}

#[tokio::test]
async fn a_refusal_of_an_inner_layer_reaches_the_client() {
    let status = refused(|| BoxError::from(Unauthorized::new().with_message("the token expired"))).await;
    assert_eq!((status.code(), status.message()), (Code::Unauthenticated, "the token expired"));

    let status = refused(|| BoxError::from(UserNotFound::new(7, SECRET))).await;
    let remote = RemoteError::<UserNotFound>::from(status);
    assert_eq!((remote.error().unwrap().id, remote.error_id()), (7, None));

    let status = refused(|| BoxError::from(Status::permission_denied("not yours"))).await;
    assert_eq!((status.code(), status.message()), (Code::PermissionDenied, "not yours"));
}

fn stall(_: Request<Body>) -> Pending<Result<Response<Body>, BoxError>> {
    pending()
}

#[tokio::test]
async fn a_timeout_and_load_shedding_have_their_codes() {
    let server =
        Server::builder().layer(FailureLayer::new()).layer(TimeoutLayer::new(Duration::from_millis(1)));
    let timed_out = serve!(server.layer(layer_fn(|_| service_fn(stall))), shop()).call(BUY).await;
    assert_eq!(timed_out.code(), Code::DeadlineExceeded);
    assert!(line_of(timed_out).contains("status=504"));

    let shed = refused(|| BoxError::from(Overloaded::new())).await;
    assert_eq!(shed.code(), Code::ResourceExhausted);
}

#[derive(Clone)]
struct NeverReady;

impl Service<Request<Body>> for NeverReady {
    type Response = Response<Body>;
    type Error = Status;
    type Future = Pending<Result<Response<Body>, Status>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Status>> {
        Poll::Ready(Err(Status::unavailable(SECRET)))
    }

    fn call(&mut self, _: Request<Body>) -> Self::Future {
        unreachable!("the service was not ready")
    }
}

#[tokio::test]
async fn an_error_of_poll_ready_is_the_answer_to_the_next_request() {
    let server = Server::builder().layer(FailureLayer::new()).layer(layer_fn(|_| NeverReady));
    let status = serve!({ server }, shop()).call(BUY).await;
    assert_eq!(status.code(), Code::Unavailable);
    assert!(line_of(status).contains(SECRET));

    let rest = FailureLayer::new().layer(NeverReady).oneshot(Request::new(Body::empty())).await;
    assert_eq!(rest.unwrap_err().message(), SECRET);
}

#[tokio::test]
async fn the_error_type_needs_no_trait_and_an_unknown_one_is_passed_on() {
    fn has_released_traits<T: Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    has_released_traits::<FailureService<()>>();

    async fn through_layer<S>(service: S) -> Result<Response<Body>, S::Error>
    where
        S: Service<Request<Body>, Response = Response<Body>, Future: Send + 'static>,
    {
        FailureLayer::new().layer(service).oneshot(call()).await
    }
    assert_eq!(through_layer(service_fn(async |_| Err(Rc::new(7)))).await.unwrap_err(), Rc::new(7));
}

/// Posts one gRPC frame over HTTP/1.1, as a browser does.
async fn post(server: &Running, path: &str, content_type: &str, message: &[u8]) -> reqwest::Response {
    let frame = [&[0, 0, 0, 0, message.len() as u8], message].concat();
    let client = reqwest::Client::builder().no_proxy().build().unwrap();
    let request = client.post(format!("http://{}{path}", server.0)).header("content-type", content_type);
    request.body(frame).send().await.unwrap()
}

#[tokio::test]
async fn inside_grpc_web_nothing_leaks() {
    let failures: [fn(u32) -> Status; 3] =
        [|_| database_error().into(), |_| Status::internal(SECRET), |_| panic!("{SECRET}")];
    for fail in failures {
        let server = Server::builder().accept_http1(true).layer(GrpcWebLayer::new());
        let server = serve!(server.layer(FailureLayer::new()), Shop::new(fail));
        for path in [BUY, WATCH] {
            let response = post(&server, path, "application/grpc-web", b"").await;
            let headers = response.headers().iter();
            let head: String =
                headers.map(|(name, value)| format!("{name}:{}\r\n", value.to_str().unwrap())).collect();
            let sent = head + &String::from_utf8_lossy(&response.bytes().await.unwrap());
            assert!(sent.contains("grpc-status:13\r\n") && !sent.contains(SECRET), "{sent}");
            let id = sent.lines().find_map(|line| Some(line.split_once("x-error-id:")?.1)).unwrap();
            assert!(line_with(id).contains(SECRET));
        }
    }
}

#[tokio::test]
async fn outside_grpc_web_a_panic_is_answered_in_the_media_type_of_the_call() {
    let server = Server::builder().accept_http1(true).layer(FailureLayer::new()).layer(GrpcWebLayer::new());
    let server = serve!({ server }, Shop::new(|_| panic!("{SECRET}")));
    let response = post(&server, BUY, "application/grpc-web+proto", b"").await;
    assert_eq!(response.headers()["content-type"], "application/grpc-web");
    assert!(line_of(Status::from_header_map(response.headers()).unwrap()).contains(SECRET));
}

#[tokio::test]
async fn a_call_with_the_wrong_content_type_leaks_nothing() {
    let server = serve!(Server::builder().accept_http1(true).layer(FailureLayer::new()), shop());
    let response = post(&server, BUY, "text/plain", b"").await;
    assert!(line_of(Status::from_header_map(response.headers()).unwrap()).contains(SECRET));
}

#[tokio::test]
async fn the_timeout_of_tonics_server_is_outside_the_layer() {
    let server = Server::builder().timeout(Duration::from_millis(1)).layer(FailureLayer::new());
    let status = serve!(server.layer(layer_fn(|_| service_fn(stall))), shop()).call("/shop.Slow/Buy").await;
    assert_eq!(status.code(), Code::Cancelled);
    assert_eq!(lines_with("shop.Slow"), [""; 0]);
}

#[tokio::test]
async fn a_request_that_is_not_protobuf_counts_as_the_servers_failure() {
    let server = start(|_| unreachable!());
    let client = reqwest::Client::builder().no_proxy().http2_prior_knowledge().build().unwrap();
    let request = client.post(format!("http://{}{BUY}", server.0)).header("content-type", "application/grpc");
    let response = Response::from(request.body(&b"\0\0\0\0\x01\xff"[..]).send().await.unwrap());
    let status = Status::from_header_map(response.headers()).unwrap();
    assert_eq!(status.code(), Code::Internal);
    assert!(line_of(status).contains("decode"));
    assert!(response.into_body().collect().await.unwrap().to_bytes().is_empty());
}
