//! What `ProblemLayer` adds to a request, against the bare service and tower-http's `CatchPanicLayer`.
//!
//! No subscriber is installed, so a 5xx gets its id and its new body, and its log line is not formatted.

use std::cell::RefCell;
use std::convert::Infallible;
use std::fmt::Debug;
use std::future::ready;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use axum::Router;
use axum::body::Body;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use http::{HeaderValue, Request, Uri, header};
use status_core::envelopes::HTML;
use status_core::errors::{BadGateway, NotFound};
use status_core::middleware::{Customized, ProblemLayer};
use status_core::prelude::*;
use tower::{Layer, Service, ServiceExt, service_fn};
use tower_http::catch_panic::CatchPanicLayer;

use crate::respond::by_http_api_problem;
use crate::{Contender, OURS, UserNotFound, Work};

const PEER: &str = "tower-http's CatchPanicLayer";
const BARE: &str = "no layer";

/// The request has a header, because searching an empty map for the request id would cost nothing.
fn request(uri: &Uri) -> Request<Body> {
    let mut request = Request::new(Body::empty());
    *request.uri_mut() = uri.clone();
    request.headers_mut().insert(header::HOST, HeaderValue::from_static("api.example"));
    request
}

fn contender<S, B>(name: &'static str, service: S, status: u16) -> Contender
where
    S: Service<Request<Body>, Response = http::Response<B>, Error: Debug> + 'static,
{
    // The URI is not static. A real URI shares the connection's buffer, and cloning that costs more.
    let uri: Uri = "/users/7".parse().unwrap();
    let service = RefCell::new(service);
    let respond = move |_| {
        let mut service = service.borrow_mut();
        let call = pin!((&mut *service).oneshot(request(&uri)));
        let Poll::Ready(response) = call.poll(&mut Context::from_waker(Waker::noop())) else {
            panic!("nothing here waits");
        };
        response.unwrap()
    };
    assert_eq!(respond(0).status(), status);
    Contender::new(name, respond)
}

fn with_hook() -> Customized<ProblemLayer> {
    ProblemLayer::new().map_errors(|error, request| error.with_instance(request.path()))
}

fn alone(name: &'static str, handler: fn() -> Response) -> Work {
    let service = service_fn(move |_: Request<Body>| ready(Ok::<_, Infallible>(handler())));
    let status = handler().status().as_u16();
    let contenders = vec![
        contender(OURS, ProblemLayer::new().layer(service), status),
        contender("with a hook that sets `instance`", with_hook().layer(service), status),
        contender("with an alternative", ProblemLayer::new().with_alternative(HTML).layer(service), status),
        contender(PEER, CatchPanicLayer::new().layer(service), status),
        contender(BARE, service, status),
    ];
    Work { name, contenders }
}

/// Compares whole stacks: our error and our layer, against the crates that a service would use in their place.
fn against_peers(name: &'static str, layer: Customized<ProblemLayer>) -> Work {
    let ours =
        service_fn(|_: Request<Body>| ready(Ok::<_, Infallible>(UserNotFound::new(7).into_response())));
    let theirs = service_fn(|_: Request<Body>| ready(Ok::<_, Infallible>(by_http_api_problem(7))));
    let contenders = vec![
        contender(OURS, layer.layer(ours), 404),
        contender("http-api-problem through CatchPanicLayer", CatchPanicLayer::new().layer(theirs), 404),
    ];
    Work { name, contenders }
}

fn under_axum(name: &'static str, handler: fn() -> Response) -> Work {
    let router = Router::new().route("/users/{id}", get(move || ready(handler())));
    let status = handler().status().as_u16();
    // `with_state` builds the routes once, as `axum::serve` does.
    let built = |router: Router| -> Router { router.with_state(()) };
    let contenders = vec![
        contender(OURS, built(router.clone().layer(ProblemLayer::new())), status),
        contender(PEER, built(router.clone().layer(CatchPanicLayer::new())), status),
        contender(BARE, built(router), status),
    ];
    Work { name, contenders }
}

/// Measures what `into_response` adds when a middleware's feature is on: it puts the error into the extensions.
fn carrying<E: StatusError>(name: &'static str, error: fn() -> E) -> Work {
    let carried = move |_| {
        let mut extensions = http::Extensions::new();
        extensions.insert::<status_core::HttpError>(error().into());
        extensions
    };
    let contenders =
        vec![Contender::new(OURS, carried), Contender::new("only making the error", move |_| error())];
    Work { name, contenders }
}

pub fn work() -> Vec<Work> {
    let (succeed, fail) = (|| "fine".into_response(), || BadGateway::new().into_response());
    vec![
        alone("a success through the layer", succeed),
        under_axum("a success through the layer, under axum", succeed),
        carrying("carrying a bare 404", NotFound::new),
        carrying("carrying a 404 with a field", || UserNotFound::new(7)),
        alone("a 4xx through the layer", || UserNotFound::new(7).into_response()),
        against_peers("a declared 4xx through the layer", ProblemLayer::new().into()),
        against_peers("a declared 4xx through the layer, with a hook that sets `instance`", with_hook()),
        alone("a 5xx through the layer", fail),
        under_axum("a 5xx through the layer, under axum", fail),
    ]
}
