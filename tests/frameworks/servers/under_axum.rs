//! The application under axum.

use axum::extract::Path;
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Json, Router};
use status_core::middleware::ProblemLayer;
use status_framework_tests::{SECRET, database_error};

use crate::cases::{self, OWN_JSON, Order};
use crate::finishing::customize;
use crate::harness::{Server, Setup};

pub async fn start(setup: Setup) -> Server {
    let router = Router::new()
        .route("/errors/{index}", get(async |Path(index): Path<usize>| cases::error(index)))
        .route("/declared", get(async || cases::declared()))
        .route("/set", get(async || cases::set()))
        .route("/enveloped-set", get(async || cases::enveloped_set()))
        .route("/derived", get(async || cases::derived()))
        .route("/generic", get(async || cases::generic()))
        .route("/database", get(async || database_error()))
        .route("/panic", get(async || cases::panics()))
        .route("/text/{status}", get(async |Path(status)| (StatusCode::from_u16(status).unwrap(), SECRET)))
        .route("/json", get(async || (StatusCode::GONE, [("content-type", "application/json")], OWN_JSON)))
        .route("/orders", post(async |Json(order): Json<Order>| order.sku));
    let router = match setup {
        Setup::Bare => router,
        Setup::Behind(envelope) => router.layer(ProblemLayer::new().with_envelope(envelope)),
        Setup::Customized(envelope) => router.layer(customize(ProblemLayer::new(), envelope)),
    };
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let server = Server::new("axum", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, router).into_future());
    server
}
