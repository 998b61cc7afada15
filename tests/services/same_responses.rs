//! axum and actix-web send the same for every error, and each answers a bad request with a problem.

use std::time::Duration;

use actix_web::{ResponseError, web};
use axum::extract::Path;
use axum::routing::{get, post};
use axum::{Json, Router};
use shop::Order;
use shop::errors::*;
use status_core::errors::{BadGateway, NotFound, TooManyRequests};
use status_core::frameworks::OrProblem;
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use status_core::{ErrorStatus, HttpError, Status, vendor};

use crate::harness::{self, Log, Server, send};

/// Every built-in error, the shop's, and some with context.
fn errors() -> Vec<HttpError> {
    let shops: [CheckoutError; 7] = [
        Unauthorized::new().with_challenge("Bearer").with_challenge("Basic").into(),
        ProductNotFound::new("tea \"é\"").into(),
        OutOfStock::new("tea", 1).into(),
        OutOfCredit::new(30, 50).with_ledger("eu-2").into(),
        RegionBlocked::new("tea", RegionBlockedReason::Recall).into(),
        EnhanceYourCalm::new().into(),
        TooManyRequests::new()
            .with_retry_after(Duration::from_millis(200))
            .with_header("X-Bad", "a\r\nb")
            .into(),
    ];
    let standard = ErrorStatus::ALL.iter().map(|&status| HttpError::new(status));
    let others = [HttpError::try_from(999).unwrap(), HttpError::new(vendor::cloudflare::ServerError::ALL[0])];
    standard.chain(shops.map(HttpError::from)).chain(others).collect()
}

fn panics() -> &'static str {
    panic!("password=x")
}

fn router() -> Router {
    Router::new()
        .route("/errors/{index}", get(async |Path(index): Path<usize>| errors().swap_remove(index)))
        .route("/calm", get(async || EnhanceYourCalm::new()))
        .route("/set", get(async || CheckoutError::from(OutOfStock::new("tea", 1))))
        .route("/orders", post(async |OrProblem(Json(order)): OrProblem<Json<Order>>| order.sku))
        .route("/panic", get(async || panics()))
}

fn routes(config: &mut web::ServiceConfig) {
    let by_index = async |index: web::Path<usize>| Err::<String, _>(errors().swap_remove(*index));
    config
        .route("/errors/{index}", web::get().to(by_index))
        .route("/calm", web::get().to(async || Err::<String, _>(EnhanceYourCalm::new())))
        .route("/set", web::get().to(async || Err::<String, CheckoutError>(OutOfStock::new("tea", 1).into())))
        .service(web::resource("/orders").post(async |order: web::Json<Order>| order.0.sku))
        .route("/panic", web::get().to(async || panics()));
}

#[tokio::test]
async fn both_send_the_same_status_headers_and_body() {
    let servers = [harness::axum(router()).await, harness::actix(routes, false)];
    let paths = errors().into_iter().enumerate().map(|(index, error)| (format!("/errors/{index}"), error));
    let typed =
        [("/calm".into(), EnhanceYourCalm::new().into()), ("/set".into(), OutOfStock::new("tea", 1).into())];
    for (path, error) in paths.chain(typed) {
        let mut expected = error.response_headers();
        expected.push(("content-length".into(), error.problem_json().len().to_string()));
        expected.iter_mut().for_each(|(name, _)| name.make_ascii_lowercase());
        expected.sort();
        assert_eq!(error.status_code().as_u16(), error.status().as_u16());
        for server in &servers {
            let answer = server.get(&path).await;
            let headers = answer.headers.iter().filter(|(name, _)| *name != "date");
            let mut headers: Vec<_> =
                headers.map(|(name, value)| (name.to_string(), value.to_str().unwrap().to_owned())).collect();
            headers.sort();
            assert_eq!(
                (answer.status, &*answer.text, &headers),
                (error.status().as_u16(), &*error.problem_json(), &expected)
            );
        }
    }
}

#[tokio::test]
async fn a_declared_code_has_its_phrase_on_the_status_line() {
    let layered = harness::axum(router().layer(ProblemLayer::new())).await;
    for server in
        [harness::axum(router()).await, layered, harness::actix(routes, false), harness::actix(routes, true)]
    {
        let response = server.raw("GET", "/calm").await;
        assert!(response.starts_with("HTTP/1.1 420 Enhance Your Calm\r\n"), "{response}");
    }
}

/// Returns the problem for a field of the wrong type.
async fn assert_bad_requests_are_problems(server: Server, wrong_field_status: u16) -> serde_json::Value {
    let log = Log::global();
    let post = |body: &'static str| server.request("POST", "/orders").body(body);
    let json = |body| send(post(body).header("content-type", "application/json"));
    assert!(json("{").await.problem(400)["detail"].as_str().unwrap().contains("EOF"));
    send(post(r#"{"sku":"tea","quantity":1}"#)).await.problem(415);
    assert_eq!(
        server.get("/nowhere").await.problem(404),
        serde_json::json!({ "title": "Not Found", "status": 404 })
    );
    let wrong_method = server.get("/orders").await;
    assert_eq!(
        (&wrong_method.problem(405)["title"], wrong_method.header("allow")),
        (&"Method Not Allowed".into(), Some("POST"))
    );

    let panicked = server.get("/panic").await;
    let logged = log.lines_with(panicked.problem(500)["error_id"].as_str().unwrap());
    assert!(
        logged.len() == 1 && logged[0].contains("password=x") && !panicked.text.contains("password"),
        "{logged:?}"
    );

    assert_eq!(json(r#"{"sku":"tea","quantity":1}"#).await.text, "tea");
    json(r#"{"sku":"tea","quantity":"one"}"#).await.problem(wrong_field_status)
}

#[tokio::test]
async fn axum_answers_bad_requests_with_problems_and_keeps_serving() {
    let server = harness::axum(router().layer(ProblemLayer::new())).await;
    let missing = send(server.request("POST", "/orders").json(&serde_json::json!({ "quantity": 1 }))).await;
    assert_eq!(missing.problem(422)["errors"][0]["pointer"], "#/sku");
    let issue = &assert_bad_requests_are_problems(server, 422).await["errors"][0];
    assert_eq!(
        (&issue["pointer"], &issue["detail"]),
        (&"#/quantity".into(), &"invalid type: string \"one\", expected u32".into())
    );
}

#[tokio::test]
async fn actix_web_answers_bad_requests_with_problems_and_keeps_serving() {
    let problem = assert_bad_requests_are_problems(harness::actix(routes, true), 400).await;
    assert!(problem["detail"].as_str().unwrap().contains("expected u32"));
}

#[tokio::test]
async fn a_status_enum_is_a_response_without_a_body() {
    let router = Router::new()
        .route("/", get(async || Status::Accepted))
        .route("/calm", get(async || shop::Status::EnhanceYourCalm));
    let server = harness::axum(router).await;
    let answer = server.get("/").await;
    assert_eq!((answer.status, &*answer.text), (202, ""));
    assert!(server.raw("GET", "/calm").await.starts_with("HTTP/1.1 420 Enhance Your Calm\r\n"));
}

#[test]
fn with_a_middleware_feature_every_response_carries_its_error() {
    let errors: [HttpError; 4] = [
        NotFound::new().into(),
        OutOfStock::new("tea", 1).into(),
        NotFound::new().with_source("no row").into(),
        BadGateway::new().into(),
    ];
    for error in errors {
        let expected = Some(error.to_record());
        assert_eq!(error.error_response().extensions().get().map(HttpError::to_record), expected);
        let response = axum::response::IntoResponse::into_response(error);
        assert_eq!(response.extensions().get().map(HttpError::to_record), expected);
    }
}
