//! What `ProblemLayer` allocates for a request that succeeds. The counts are of this thread alone.

use std::convert::Infallible;
use std::future::ready;

use axum::Router;
use axum::body::Body;
use axum::routing::get;
use futures_util::FutureExt;
use http::{Request, Response};
use status_core::middleware::ProblemLayer;
use tower::layer::util::Identity;
use tower::{Layer, Service, ServiceExt, service_fn};

fn allocations(mut service: impl Service<Request<Body>>) -> u64 {
    // Parts of one shared buffer, as hyper makes them.
    let head = bytes::Bytes::from(String::from("/users/7 request-1"));
    let uri = http::Uri::from_maybe_shared(head.slice(..8)).unwrap();
    let request_id = http::HeaderValue::from_maybe_shared(head.slice(9..)).unwrap();
    let request = Request::get(uri).header("x-request-id", request_id).body(Body::empty()).unwrap();
    allocation_counter::measure(|| assert!((&mut service).oneshot(request).now_or_never().unwrap().is_ok()))
        .count_total
}

fn added_alone<B>(body: fn() -> B) -> u64
where
    B: http_body::Body<Data = bytes::Bytes, Error: Into<tower::BoxError>> + Send + 'static,
{
    let service = service_fn(move |_| ready(Ok::<_, Infallible>(Response::new(body()))));
    allocations(ProblemLayer::new().layer(service)) - allocations(service)
}

#[test]
fn alone_it_allocates_its_future_and_boxes_only_an_unusual_body() {
    assert_eq!(added_alone(|| Body::from("fine")), 1);
    assert_eq!(added_alone(|| String::from("fine")), 1);
    assert_eq!(added_alone(|| http_body_util::Full::from("fine")), 1);
    assert_eq!(added_alone(|| http_body_util::Limited::new(String::new(), 1)), 2);
}

#[test]
fn under_axum_it_adds_to_what_any_layer_costs_its_future_and_the_box_that_axum_gives_its_body() {
    let router = Router::new().route("/users/{id}", get(async || "fine"));
    let [ours, any] = [router.clone().layer(ProblemLayer::new()), router.layer(Identity::new())]
        .map(|router| allocations(router.with_state::<()>(())));
    assert_eq!(ours, any + 2);
}

#[test]
fn its_future_is_a_box_that_a_wrapper_may_name() {
    type Boxed = std::pin::Pin<
        Box<dyn Future<Output = Result<Response<status_core::middleware::Body>, Infallible>> + Send>,
    >;
    let mut service =
        ProblemLayer::new().layer(service_fn(|_| ready(Ok::<_, Infallible>(Response::new(String::new())))));
    let call: Boxed = service.call(Request::new(()));
    assert_eq!(call.now_or_never().unwrap().unwrap().status(), 200);
}
