//! The errors that a server and its web page share, and the functions that the page exports to JavaScript.

use std::time::Duration;

use axum::body::{Body, to_bytes};
use axum::http::Request;
use axum::response::Response;
use axum::{Router, routing::get};
use serde_json::{Value, json};
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use status_core::{Code, Decodable, HttpError, RemoteError, codes, errors};
use tower::ServiceExt;
use wasm_bindgen::prelude::wasm_bindgen;

status_core::define_custom_errors! {
    /// Too few seats are free.
    #[message = "{free} seats are free in {hall}"]
    409 => SeatsTaken { hall: String, free: u32 },
}

include!("with_gloo.rs");

/// Returns the routes of the API. The test serves them natively, and `serve` runs them inside the page.
pub fn routes() -> Router {
    let busy = || errors::TooManyRequests::new().with_retry_after(Duration::from_secs(30));
    let broken = || errors::InternalServerError::new().with_source(std::io::Error::other("a secret"));
    Router::new()
        .route("/seats", get(async || HttpError::from(SeatsTaken::new("Süd", 2))))
        .route("/busy", get(move || async move { busy() }))
        .route("/broken", get(move || async move { broken() }))
        .route("/fine", get(async || "hello"))
}

fn facts(remote: &RemoteError<SeatsTaken>) -> Value {
    json!({
        "status": remote.status().as_u16(),
        "fields": remote.error().map(|error| json!([error.hall, error.free])),
        "wait": remote.retry_after().map(|wait| wait.as_secs()),
        "id": remote.error_id(),
    })
}

/// Calls `url` with reqwest, and returns what was read, as JSON.
#[wasm_bindgen]
pub async fn with_reqwest(url: String) -> String {
    let Ok(response) = reqwest::get(url).await else { return json!("no response").to_string() };
    match response.error_for_problem().await {
        Ok(response) => json!(response.text().await.ok()).to_string(),
        Err(remote) => facts(&remote).to_string(),
    }
}

/// Calls `url` with gloo-net, and returns what was read, as JSON.
#[wasm_bindgen]
pub async fn with_gloo(url: String) -> String {
    let response = gloo_net::http::Request::get(&url).send().await.expect("a response");
    facts(&read_error(response).await).to_string()
}

/// Answers a request inside the page, as a worker would. An inner layer sets `X-Error-Id` to `id`, if there is one.
#[wasm_bindgen]
pub async fn serve(path: String, id: Option<String>) -> String {
    let set_id = move |mut response: Response| {
        if let Some(id) = id {
            response.headers_mut().insert("x-error-id", id.parse().expect("a header value"));
        }
        response
    };
    let app = routes().layer(tower::util::MapResponseLayer::new(set_id)).layer(ProblemLayer::new());
    let Ok(response) = app.oneshot(Request::get(path).body(Body::empty()).expect("a path")).await;
    let (head, body) = response.into_parts();
    let body = to_bytes(body, usize::MAX).await.expect("a whole body");
    facts(&RemoteError::decode(head.status.into(), &head.headers, body)).to_string()
}
