//! The application under poem, and what is particular to poem.

use poem::endpoint::make_sync;
use poem::http::StatusCode;
use poem::listener::TcpAcceptor;
use poem::middleware::Cors;
use poem::web::{Json, Path};
use poem::{Endpoint, EndpointExt, IntoResponse, Route, get, handler, post};
use status_core::errors::Gone;
use status_core::frameworks::poem::ProblemMiddleware;
use status_core::prelude::*;
use status_core::{HttpError, envelopes};
use status_framework_tests::*;

use crate::cases::{self, OWN_JSON, Order};
use crate::finishing::customize;
use crate::harness::{Server, Setup, send};

#[handler]
fn by_index(Path(index): Path<usize>) -> Result<String, HttpError> {
    Err(cases::error(index))
}

#[handler]
fn declared() -> UserNotFound {
    cases::declared()
}

#[handler]
fn database() -> poem::Result<String> {
    Err(database_error())?
}

#[handler]
fn text(Path(status): Path<u16>) -> impl IntoResponse {
    SECRET.with_status(StatusCode::from_u16(status).unwrap())
}

#[handler]
fn orders(Json(order): Json<Order>) -> String {
    order.sku
}

fn routes() -> Route {
    Route::new()
        .at("/errors/:index", get(by_index))
        .at("/declared", get(declared))
        .at("/set", get(make_sync(|_| cases::set())))
        .at("/enveloped-set", get(make_sync(|_| cases::enveloped_set())))
        .at("/derived", get(make_sync(|_| cases::derived())))
        .at("/generic", get(make_sync(|_| cases::generic())))
        .at("/database", get(database))
        .at("/panic", get(make_sync(|_| cases::panics())))
        .at("/text/:status", get(text))
        .at(
            "/json",
            get(make_sync(|_| OWN_JSON.with_content_type("application/json").with_status(StatusCode::GONE))),
        )
        .at("/orders", post(orders))
}

pub async fn serve(app: impl Endpoint + 'static) -> Server {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let server = Server::new("poem", listener.local_addr().unwrap());
    tokio::spawn(poem::Server::new_with_acceptor(TcpAcceptor::from_tokio(listener).unwrap()).run(app));
    server
}

pub async fn start(setup: Setup) -> Server {
    match setup {
        Setup::Bare => serve(routes()).await,
        Setup::Customized(envelope) => {
            serve(routes().with(customize(ProblemMiddleware::new(), envelope))).await
        }
        Setup::Behind(envelope) => {
            serve(routes().with(ProblemMiddleware::new().with_envelope(envelope))).await
        }
    }
}

#[tokio::test]
async fn an_error_is_caught_by_its_type() {
    let gone = async |error: UserNotFound| {
        poem::Error::from(Gone::new().with_header("X-Id", error.id)).into_response()
    };
    let answer =
        serve(routes().catch_error(gone).with(ProblemMiddleware::new())).await.get("/declared").await;
    assert_eq!((answer.status, answer.header("x-id")), (410, Some("7")));
}

#[tokio::test]
async fn the_cause_is_logged_once_through_cors_nesting_and_a_second_middleware() {
    let inner = routes().with(Cors::new()).with(ProblemMiddleware::new());
    let outer = ProblemMiddleware::new().with_envelope(envelopes::OPENAI);
    let server = serve(Route::new().nest("/v1", inner).with(outer)).await;

    let answer = send(server.request("GET", "/v1/database").header("origin", "https://shop.example")).await;
    assert_eq!(answer.header("access-control-allow-origin"), Some("https://shop.example"));
    assert!(answer.text.starts_with(r#"{"error":{"#), "{answer:?}");
    let line = answer.log_line();
    assert!(line.contains(SECRET) && line.contains(r#"path="/v1/database""#), "{line}");
}

#[tokio::test]
async fn an_error_that_was_recovered_from_is_not_logged() {
    let recovering = make_sync(|_| {
        _ = poem::Error::from(database_error()).into_response();
        StatusCode::NOT_FOUND
    });
    let answer = serve(recovering.with(ProblemMiddleware::new())).await.get("/recovered").await;
    assert_eq!(answer.text, r#"{"title":"Not Found","status":404}"#);
    assert_eq!(lines_with("/recovered"), [""; 0]);
}

#[tokio::test]
async fn a_5xx_of_poem_is_hidden_and_logged() {
    let failing =
        make_sync(|_| Err::<(), _>(poem::error::InternalServerError(std::io::Error::other(SECRET))));
    let answer = serve(failing.with(ProblemMiddleware::new())).await.get("/").await;
    assert!(!answer.text.contains(SECRET) && answer.log_line().contains(SECRET), "{answer:?}");
}

#[tokio::test]
async fn a_cause_is_logged_only_with_the_response_that_was_made_from_it() {
    fn discard() {
        _ = poem::Error::from(database_error()).into_response();
    }
    let same_status = poem::endpoint::make(async |_| {
        discard();
        StatusCode::INTERNAL_SERVER_ERROR
    });
    let sent_first = poem::endpoint::make(async |_| {
        let sent = poem::Error::from(HttpError::try_from(500).unwrap().with_source("the real cause"))
            .into_response();
        discard();
        sent
    });
    let app = Route::new().at("/same", same_status).at("/first", sent_first).with(ProblemMiddleware::new());
    let server = serve(app).await;
    assert!(!server.get("/same").await.log_line().contains(SECRET));
    let line = server.get("/first").await.log_line();
    assert!(line.contains("the real cause") && !line.contains(SECRET), "{line}");
}
