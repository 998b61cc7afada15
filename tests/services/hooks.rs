//! `map_errors` among other layers. tests/frameworks/servers/finishing.rs compares the five frameworks.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::middleware::{Next, from_fn};
use axum::Router;
use axum::body::Body;
use axum::routing::get;
use http::{Request, Response};
use status_core::envelopes::{GOOGLE, MATRIX};
use status_core::errors::{Gone, NotFound, Unauthorized};
use status_core::frameworks::ActixProblems;
use status_core::middleware::{ProblemLayer, ProblemService};
use status_core::prelude::*;
use status_core::{HttpError, RequestHead};
use tower::{BoxError, Layer, ServiceExt, service_fn};

use crate::harness::{self, actix_app, send};
use crate::same_routes::{Canned, PROBLEM, error, whole};

status_core::define_custom_errors! {
    202 => StillWorking,
}

mod registry {
    status_core::status_registry!("services/hooks.toml");
}

fn with_path(error: HttpError, request: &RequestHead) -> HttpError {
    error.with_instance(request.path())
}

#[test]
fn the_released_types_keep_their_traits() {
    fn is_plain_data<T: Copy + Default + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    fn is_unwind_safe<T: Clone + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    is_plain_data::<ProblemLayer>();
    is_plain_data::<ActixProblems>();
    is_unwind_safe::<ProblemService<()>>();
    assert_eq!(size_of::<ProblemLayer>(), size_of::<usize>());
}

#[tokio::test]
async fn hooks_run_in_order_and_once_even_if_the_layer_is_nested() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let layer = ProblemLayer::new()
        .map_errors(move |error, _| error.with_message(counter.fetch_add(1, Ordering::Relaxed).to_string()))
        .map_errors(|error, _| error.clone().with_message(format!("call {}", error.message())));
    let outer = ProblemLayer::new().map_errors(with_path);
    let server = harness::axum(Router::new().layer(layer.clone()).layer(layer).layer(outer)).await;
    assert_eq!(
        server.get("/a").await.text,
        r#"{"title":"Not Found","status":404,"detail":"call 0","instance":"/a"}"#
    );
    assert_eq!(calls.load(Ordering::Relaxed), 1);
}

#[tokio::test]
async fn the_hook_reads_headers_in_any_case_and_with_several_lines() {
    let layer = ProblemLayer::new().map_errors(|error, request| {
        assert!(!format!("{request:?}").contains("a=1"));
        let values = ["X-List", "cookie", "x-bytes", "x-none"].map(|name| request.header(name));
        error
            .with_extension("values", values)
            .with_extension("host", request.header(http::header::HOST).is_some())
    });
    let server = harness::axum(Router::new().layer(layer)).await;
    let lines = [
        ("x-list", &b"a:1"[..]),
        ("cookie", b"a=1"),
        ("x-list", b"b"),
        ("cookie", b"b=2"),
        ("x-bytes", b"\xff"),
    ];
    let request = lines
        .into_iter()
        .fold(server.request("GET", "/"), |request, (name, value)| request.header(name, value));
    let problem = send(request).await.problem(404);
    assert_eq!(problem["values"], serde_json::json!(["a:1, b", "a=1; b=2", null, null]));
    assert_eq!(problem["host"], true);
}

#[tokio::test]
async fn the_hooks_header_replaces_a_handlers_but_vary_and_cookies_are_added() {
    let headers = [("content-language", "en"), ("vary", "Origin"), ("set-cookie", "a=1"), ("x-other", "1")];
    let layer = ProblemLayer::new().map_errors(|error, _| {
        error
            .with_header("Content-Language", "de")
            .with_header("Vary", "Accept-Language")
            .with_header("Set-Cookie", "b=2")
    });
    let answer = harness::axum(Canned::new(404, &headers, error(NotFound::new())).router().layer(layer))
        .await
        .get("/")
        .await;
    let values = headers.map(|(name, _)| answer.headers.get_all(name).iter().collect::<Vec<_>>());
    assert_eq!(values, [&["de"][..], &["Origin, Accept-Language"], &["a=1", "b=2"], &["1"]]);
}

#[tokio::test]
async fn the_hook_can_choose_the_envelope() {
    let layer = ProblemLayer::new().with_envelope(GOOGLE).map_errors(|error, request| {
        if request.path().starts_with("/_matrix") { error.in_envelope(MATRIX) } else { error }
    });
    let server = harness::axum(Router::new().layer(layer)).await;
    assert!(server.get("/_matrix/x").await.text.starts_with(r#"{"errcode":"#));
    assert!(server.get("/x").await.text.starts_with(r#"{"error":{"#));
}

#[tokio::test]
async fn a_declared_4xx_keeps_its_name_and_its_grpc_code_in_the_layers_envelope() {
    let failing = registry::errors::NameTaken::new;
    let router = Router::new().route("/", get(async move || failing()));
    let server = harness::axum(router.layer(ProblemLayer::new().with_envelope(GOOGLE))).await;
    let text = server.get("/").await.text;
    assert!(text.contains(r#""status":"ALREADY_EXISTS""#) && text.contains("NAME_TAKEN"), "{text}");
}

#[tokio::test]
async fn a_declared_error_below_400_reaches_the_hook() {
    let router = Router::new().route("/job", get(async || StillWorking::new()));
    let tower = harness::axum(router.layer(ProblemLayer::new().map_errors(with_path))).await;
    let actix = actix_app!(
        actix_web::App::new()
            .route("/job", actix_web::web::to(async || Err::<String, _>(StillWorking::new())))
            .wrap(ActixProblems::new().map_errors(with_path))
    );
    for server in [tower, actix] {
        assert_eq!(server.get("/job").await.problem(202)["instance"], "/job");
    }
}

#[tokio::test]
async fn a_relayed_problem_keeps_its_bytes_unless_the_hook_changes_it() {
    let relayed = r#"{ "status": 409, "title": "Taken", "type": "/taken", "owner": 7 }"#;
    let router = Canned::new(409, &[PROBLEM], whole(relayed)).router();
    let unchanged =
        harness::axum(router.clone().layer(ProblemLayer::new().map_errors(|error, _| error))).await;
    assert_eq!(unchanged.get("/").await.text, relayed);
    let changed = harness::axum(router.layer(ProblemLayer::new().map_errors(with_path))).await;
    assert_eq!(
        changed.get("/a").await.text,
        r#"{"type":"/taken","title":"Taken","status":409,"instance":"/a","owner":7}"#
    );
}

#[tokio::test]
async fn the_err_of_an_actix_middleware_is_finished_once() {
    async fn refuse(
        _: ServiceRequest,
        _: Next<actix_web::body::BoxBody>,
    ) -> actix_web::Result<ServiceResponse> {
        Err(Unauthorized::new().with_challenge("Bearer").into())
    }
    let problems = ActixProblems::new().map_errors(|error, _| Gone::new().with_message(error.name()).into());
    let server =
        actix_app!(actix_web::App::new().wrap(from_fn(refuse)).wrap(problems.clone()).wrap(problems.clone()));
    let answer = server.get("/").await;
    assert_eq!(
        (&answer.problem(410)["detail"], answer.header("www-authenticate")),
        (&"Unauthorized".into(), None)
    );
}

#[tokio::test]
async fn a_derived_type_must_be_converted_before_it_is_a_services_err() {
    #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
    #[error("no such tenant")]
    #[http(status = 404)]
    struct NoTenant;

    let errors: [(fn() -> BoxError, u16); 2] =
        [(|| HttpError::from(NoTenant).into(), 404), (|| NoTenant.into(), 500)];
    for (error, status) in errors {
        let service = service_fn(move |_: Request<()>| async move { Err::<Response<Body>, _>(error()) });
        assert_eq!(
            ProblemLayer::new().layer(service).oneshot(Request::new(())).await.unwrap().status(),
            status
        );
    }
}

#[tokio::test]
async fn a_nested_router_shows_the_whole_path() {
    let log = harness::Log::global();
    let inner = Router::new().route("/broken", get(async || status_core::errors::BadGateway::new()));
    let server =
        harness::axum(Router::new().nest("/v1", inner.layer(ProblemLayer::new().map_errors(with_path))))
            .await;
    let answer = server.get("/v1/broken").await;
    assert_eq!(answer.problem(502)["instance"], "/v1/broken");
    assert!(log.line_of(&answer).contains(r#"path="/v1/broken""#));
}

#[tokio::test]
async fn head_has_the_length_of_get_under_two_layers() {
    let routes = Router::new().route("/", get(async || Gone::new().with_message("sold out")));
    for outer in [ProblemLayer::new().into(), ProblemLayer::new().map_errors(with_path)] {
        let server =
            harness::axum(routes.clone().layer(ProblemLayer::new().with_envelope(GOOGLE)).layer(outer)).await;
        let (get, head) = (server.get("/").await, send(server.request("HEAD", "/")).await);
        for name in ["content-length", "content-type"] {
            assert_eq!(head.header(name), get.header(name));
        }
    }
}

#[tokio::test]
async fn a_header_that_only_looks_like_the_id_does_not_replace_the_handlers() {
    let failure =
        status_core::errors::ServiceUnavailable::new().with_error_id(7).with_header("Retry-After", 17);
    for server in crate::same_routes::servers(503, &[("retry-after", "60")], error(failure)).await {
        assert_eq!(server.get("/").await.header("retry-after"), Some("60"));
    }
}
