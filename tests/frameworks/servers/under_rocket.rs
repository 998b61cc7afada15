//! The application under Rocket, and what is particular to Rocket.

use std::net::{Ipv4Addr, SocketAddr};

use rocket::config::{Config, LogLevel, Shutdown};
use rocket::fairing::AdHoc;
use rocket::http::{ContentType, Status};
use rocket::response::stream::TextStream;
use rocket::response::{self, Responder};
use rocket::serde::json::Json;
use rocket::{Build, Request, Rocket, catch, catchers, get, post, routes};
use status_core::HttpError;
use status_core::frameworks::rocket::ProblemFairing;
use status_core::prelude::*;
use status_framework_tests::*;

use crate::cases::{self, OWN_JSON, Order};
use crate::finishing::customize;
use crate::harness::{Server, Setup};

macro_rules! handlers {
    ($($path:tt $name:ident -> $ty:ty = $value:expr;)*) => {
        $(
            #[get($path)]
            fn $name() -> $ty {
                $value
            }
        )*

        fn plain_routes() -> Vec<rocket::Route> {
            routes![$($name),*]
        }
    };
}

handlers! {
    "/declared" declared -> UserNotFound = cases::declared();
    "/set" set -> Result<String, GetUserError> = Err(cases::set());
    "/enveloped-set" enveloped_set -> ChargeError = cases::enveloped_set();
    "/derived" derived -> AppError = cases::derived();
    "/generic" generic -> Generic<&'static str, 1> = cases::generic();
    "/database" database -> AppError = database_error();
    "/panic" panics -> String = cases::panics();
    "/json" json -> (Status, (ContentType, &'static str)) = (Status::Gone, (ContentType::JSON, OWN_JSON));
    "/long" long -> (Status, (ContentType, String)) = (Status::Gone, (problem_type(), long_problem()));
}

fn problem_type() -> ContentType {
    ContentType::new("application", "problem+json")
}

fn long_problem() -> String {
    format!(r#"{{"detail":"{}"}}"#, "x".repeat(200_000))
}

#[get("/errors/<index>")]
fn by_index(index: usize) -> HttpError {
    cases::error(index)
}

#[get("/text/<status>")]
fn text(status: u16) -> (Status, &'static str) {
    (Status::new(status), SECRET)
}

#[get("/stalled")]
fn stalled() -> (Status, TextStream![&'static str]) {
    let stream = TextStream! {
        yield SECRET;
        std::future::pending::<()>().await;
    };
    (Status::BadGateway, stream)
}

#[post("/orders", data = "<order>")]
fn orders(order: Json<Order>) -> String {
    order.0.sku
}

pub fn app() -> Rocket<Build> {
    let shutdown = Shutdown { ctrlc: false, ..Shutdown::default() };
    let config = Config { port: 0, log_level: LogLevel::Off, shutdown, ..Config::debug_default() };
    rocket::custom(config).mount("/", plain_routes()).mount("/", routes![by_index, text, stalled, orders])
}

pub async fn serve(app: Rocket<Build>) -> Server {
    // Rocket would otherwise take the place of the logger.
    start_log();
    let (sender, port) = tokio::sync::oneshot::channel();
    let report =
        AdHoc::on_liftoff("port", |rocket| Box::pin(async { sender.send(rocket.config().port).unwrap() }));
    tokio::spawn(app.attach(report).launch());
    Server::new("rocket", SocketAddr::from((Ipv4Addr::LOCALHOST, port.await.unwrap())))
}

pub async fn start(setup: Setup) -> Server {
    match setup {
        Setup::Bare => serve(app()).await,
        Setup::Customized(envelope) => serve(app().attach(customize(ProblemFairing::new(), envelope))).await,
        Setup::Behind(envelope) => serve(app().attach(ProblemFairing::new().with_envelope(envelope))).await,
    }
}

#[catch(default)]
fn own_catcher() -> Taken {
    Taken::new()
}

#[tokio::test]
async fn a_catcher_of_the_application_comes_first_even_if_a_later_fairing_adds_it() {
    let later = AdHoc::on_ignite("catchers", async |rocket| rocket.register("/", catchers![own_catcher]));
    let server = serve(app().attach(ProblemFairing::new()).attach(later)).await;
    assert_eq!(server.get("/nowhere").await.text, "the name is taken");
}

#[tokio::test]
async fn a_body_that_is_looked_into_is_neither_lost_nor_waited_for() {
    let server = serve(app().attach(ProblemFairing::new())).await;
    let answer = server.get("/long").await;
    assert!(answer.text == long_problem());
    assert_eq!(answer.header("content-length"), Some(&*answer.text.len().to_string()));

    let answer = server.get("/stalled").await;
    assert!(!answer.text.contains(SECRET) && answer.log_line().contains(SECRET), "{answer:?}");
}

#[tokio::test]
async fn a_request_that_rocket_cannot_route_at_all_gets_a_problem() {
    let response = serve(app().attach(ProblemFairing::new())).await.raw("BREW", "/").await;
    assert!(response.ends_with(r#"{"title":"Bad Request","status":400}"#), "{response}");
}

#[get("/file")]
async fn file() -> (Status, (ContentType, rocket::tokio::fs::File)) {
    let file = rocket::tokio::fs::File::open(concat!(env!("CARGO_MANIFEST_DIR"), "/errors.toml")).await;
    (Status::Gone, (ContentType::Text, file.unwrap()))
}

#[tokio::test]
async fn a_4xx_from_a_file_keeps_all_of_its_text() {
    let server = serve(app().mount("/", routes![file]).attach(ProblemFairing::new())).await;
    let (answer, text) = (server.get("/file").await, include_str!("../errors.toml"));
    // The thread that reads the file may finish so early that all of the text is ready.
    let as_problem = status_core::errors::Gone::new().with_message(text.trim()).problem_json();
    assert!(answer.text == text || answer.text == as_problem, "{answer:?}");
    assert_eq!(answer.header("content-length"), Some(&*answer.text.len().to_string()));
}

struct Recovering;

impl<'r> Responder<'r, 'static> for Recovering {
    fn respond_to(self, request: &'r Request<'_>) -> response::Result<'static> {
        _ = database_error().respond_to(request);
        Err(Status::InternalServerError)
    }
}

#[get("/recovering")]
fn recovering() -> Recovering {
    Recovering
}

#[get("/retyped")]
fn retyped() -> (ContentType, AppError) {
    (ContentType::JSON, database_error())
}

#[tokio::test]
async fn a_cause_is_logged_only_if_the_response_has_its_errors_body() {
    let server = serve(app().mount("/", routes![recovering, retyped]).attach(ProblemFairing::new())).await;
    assert!(!server.get("/recovering").await.log_line().contains(SECRET));
    assert!(server.get("/retyped").await.log_line().contains(SECRET));
}
