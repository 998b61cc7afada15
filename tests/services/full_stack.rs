//! The layer among the others that a real service has: in the documented order, and outermost.

use std::time::Duration;

use actix_web::middleware::{Compress, from_fn};
use actix_web::{App, web};
use axum::Router;
use axum::routing::{get, post};
use http::StatusCode;
use status_core::errors::BadGateway;
use status_core::frameworks::actix_problems;
use status_core::middleware::{ProblemLayer, on_finish};
use status_core::prelude::*;
use tokio::sync::mpsc;
use tower::ServiceBuilder;
use tower_http::compression::CompressionLayer;
use tower_http::cors::CorsLayer;
use tower_http::limit::RequestBodyLimitLayer;
use tower_http::request_id::{MakeRequestUuid, PropagateRequestIdLayer, SetRequestIdLayer};
use tower_http::timeout::TimeoutLayer;
use tower_http::trace::TraceLayer;

use crate::harness::{self, Answer, Log, Server, actix_app, send};

/// Long enough to be compressed.
const SECRET: &str = "postgres://app:pw@db.internal/shop refused the connection";

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Documented,
    Outermost,
}

fn panics() -> &'static str {
    panic!("{SECRET}")
}

/// The server, and the status of each response that `on_finish` saw.
async fn tower(order: Order) -> (Server, mpsc::UnboundedReceiver<u16>) {
    Log::global();
    let (sender, finished) = mpsc::unbounded_channel();
    let outer = ServiceBuilder::new()
        .layer(SetRequestIdLayer::x_request_id(MakeRequestUuid))
        .layer(PropagateRequestIdLayer::x_request_id())
        .layer(TraceLayer::new_for_http())
        .layer(CorsLayer::permissive())
        .layer(CompressionLayer::new())
        .layer(on_finish(move |done| _ = sender.send(done.status().as_u16())));
    let timeout = TimeoutLayer::with_status_code(StatusCode::GATEWAY_TIMEOUT, Duration::from_millis(10));
    let router = Router::new()
        .route("/text", get(async || (StatusCode::INTERNAL_SERVER_ERROR, SECRET)))
        .route("/ours", get(async || BadGateway::new().with_source(SECRET)))
        .route("/panic", get(async || panics()))
        .route("/slow", get(std::future::pending::<()>).layer(timeout))
        .route("/small", post(async |text: String| text))
        .layer(RequestBodyLimitLayer::new(4));
    let router = match order {
        Order::Documented => router.layer(ProblemLayer::new()).layer(outer),
        Order::Outermost => router.layer(outer).layer(ProblemLayer::new()),
    };
    (harness::axum(router).await, finished)
}

fn actix(order: Order) -> Server {
    fn routes(config: &mut web::ServiceConfig) {
        let text = async || Err::<String, _>(actix_web::error::ErrorInternalServerError(SECRET));
        config
            .route("/text", web::to(text))
            .route("/ours", web::to(async || Err::<String, _>(BadGateway::new().with_source(SECRET))))
            .route("/panic", web::to(async || panics()));
    }
    let app = || App::new().configure(routes);
    match order {
        Order::Documented => actix_app!(app().wrap(from_fn(actix_problems)).wrap(Compress::default())),
        Order::Outermost => actix_app!(app().wrap(Compress::default()).wrap(from_fn(actix_problems))),
    }
}

async fn accepting(server: &Server, path: &str, encodings: &str) -> Answer {
    send(server.request("GET", path).header("accept-encoding", encodings).header("origin", "http://a")).await
}

#[tokio::test]
async fn in_either_order_a_5xx_is_a_problem_with_its_id_and_without_its_text() {
    for order in [Order::Documented, Order::Outermost] {
        for (server, is_tower) in [(tower(order).await.0, true), (actix(order), false)] {
            for (path, status) in [("/text", 500), ("/ours", 502), ("/panic", 500)] {
                for encoding in ["gzip", "identity"] {
                    let answer = accepting(&server, path, encoding).await;
                    assert_eq!(answer.problem(status)["error_id"].as_str(), answer.header("x-error-id"));
                    assert!(!answer.text.contains("postgres"));

                    let was_compressed =
                        is_tower && (order, path, encoding) == (Order::Outermost, "/text", "gzip");
                    let line = Log::global().line_of(&answer);
                    assert!(line.contains(if was_compressed { "encoded as gzip" } else { SECRET }), "{line}");
                }
            }
        }
    }
}

#[tokio::test]
async fn the_406_for_want_of_an_encoding_does_not_show_the_text_of_a_5xx() {
    for order in [Order::Documented, Order::Outermost] {
        for server in [tower(order).await.0, actix(order)] {
            for path in ["/text", "/ours"] {
                let answer = accepting(&server, path, "compress, identity;q=0").await;
                assert!(answer.status == 406 && !answer.text.contains("postgres"), "{answer:?}");
            }
        }
    }
    let ours = accepting(&tower(Order::Outermost).await.0, "/ours", "br, identity;q=0").await;
    assert_eq!(ours.problem(406)["error_id"].as_str(), ours.header("x-error-id"));
    assert!(Log::global().line_of(&ours).contains(SECRET));
    assert!(
        Log::global().lines_with("the text of a 406 was hidden").iter().any(|line| line.contains(SECRET))
    );
}

#[tokio::test]
async fn in_the_documented_order_every_failure_passes_the_outer_layers() {
    let (server, mut finished) = tower(Order::Documented).await;
    for (path, status) in [("/panic", 500), ("/slow", 504), ("/nowhere", 404)] {
        let answer = accepting(&server, path, "gzip").await;
        answer.problem(status);
        assert_eq!(
            (answer.header("access-control-allow-origin"), finished.recv().await),
            (Some("*"), Some(status))
        );
        let request_id = answer.header("x-request-id").unwrap();
        assert!(status < 500 || Log::global().line_of(&answer).contains(request_id));
    }
    send(server.request("POST", "/small").body("too long")).await.problem(413);
}

#[tokio::test]
async fn outermost_it_logs_the_request_id_that_the_response_has() {
    let (server, _) = tower(Order::Outermost).await;
    let answer = accepting(&server, "/slow", "gzip").await;
    answer.problem(504);
    assert!(Log::global().line_of(&answer).contains(answer.header("x-request-id").unwrap()));
    send(server.request("POST", "/small").body("too long")).await.problem(413);
}
