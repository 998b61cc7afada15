//! The derive's run-time keys under all five servers and over gRPC.

use std::fmt;
use std::sync::Mutex;

use poem::EndpointExt;
use status_core::errors::Unauthorized;
use status_core::frameworks::poem::ProblemMiddleware;
use status_core::frameworks::rocket::ProblemFairing;
use status_core::frameworks::{ActixProblems, salvo::ProblemHoop};
use status_core::middleware::ProblemLayer;
use status_core::{Code, HttpError, IntoHttpError, RemoteError, StatusError};

use crate::harness::Server;
use crate::{under_poem, under_rocket, under_salvo};

/// The request id and the status of each call of `inspect`.
static INSPECTED: Mutex<Vec<(u32, u16)>> = Mutex::new(Vec::new());

fn inspected(id: u32) -> Vec<u16> {
    INSPECTED.lock().unwrap().iter().filter(|call| call.0 == id).map(|call| call.1).collect()
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("the shelf is empty")]
#[http(inspect = Self::count)]
struct Inner {
    #[http(status)]
    status: u16,
    #[http(app_code)]
    code: &'static str,
    id: u32,
}

impl Inner {
    fn count(&self, status: Code) {
        INSPECTED.lock().unwrap().push((self.id, status.as_u16()));
    }
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("wrapped")]
#[http(transparent, map = conceal)]
struct Wrapper(#[http(source)] Inner, #[http(public, rename = "shelf", header = "X-Shelf")] u8);

/// The request id of each call of `map`.
static MAPPED: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn conceal(wrapper: &Wrapper, error: HttpError) -> HttpError {
    MAPPED.lock().unwrap().push(wrapper.0.id);
    if error.status() == 404 { Unauthorized::new().into() } else { error }
}

#[derive(Debug, IntoHttpError)]
#[http(error = false, transparent)]
struct NoError(Wrapper);

impl fmt::Display for NoError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not an error")
    }
}

/// The last three digits of the id are the status.
fn wrapper(id: u32) -> Result<String, Wrapper> {
    Err(Wrapper(Inner { status: (id % 1000) as u16, code: "empty", id }, 4))
}

fn no_error(id: u32) -> Result<String, NoError> {
    wrapper(id).map_err(NoError)
}

async fn axum(has_middleware: bool) -> Server {
    use axum::{extract::Path, routing::get};

    let router = axum::Router::new()
        .route("/wrapper/{id}", get(async |Path(id)| wrapper(id)))
        .route("/no-error/{id}", get(async |Path(id)| no_error(id)));
    serve_axum(if has_middleware { router.layer(ProblemLayer::new()) } else { router }).await
}

pub async fn serve_axum(router: axum::Router) -> Server {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(axum::serve(listener, router).into_future());
    Server::new("axum", address)
}

fn actix(has_middleware: bool) -> Server {
    use actix_web::web::{Path, get};

    let unbound = actix_web::HttpServer::new(move || {
        actix_web::App::new()
            .wrap(actix_web::middleware::Condition::new(has_middleware, ActixProblems::new()))
            .route("/wrapper/{id}", get().to(async |id: Path<u32>| wrapper(*id)))
            .route("/no-error/{id}", get().to(async |id: Path<u32>| no_error(*id)))
    });
    let bound = unbound.workers(1).disable_signals().bind("127.0.0.1:0").unwrap();
    let address = bound.addrs()[0];
    tokio::spawn(bound.run());
    Server::new("actix-web", address)
}

async fn poem(has_middleware: bool) -> Server {
    use poem::endpoint::make_sync;

    let id = |request: poem::Request| request.path_params().unwrap();
    let routes = poem::Route::new()
        .at("/wrapper/:id", make_sync(move |request| wrapper(id(request))))
        .at("/no-error/:id", make_sync(move |request| no_error(id(request))));
    under_poem::serve(routes.with_if(has_middleware, ProblemMiddleware::new())).await
}

async fn salvo(has_middleware: bool) -> Server {
    use salvo_core::prelude::*;

    #[handler]
    async fn first(request: &mut Request) -> Result<String, Wrapper> {
        wrapper(request.param("id").unwrap())
    }
    #[handler]
    async fn second(request: &mut Request) -> Result<String, NoError> {
        no_error(request.param("id").unwrap())
    }
    let routes =
        [Router::with_path("wrapper/{id}").get(first), Router::with_path("no-error/{id}").get(second)];
    let service = Service::new(Router::new().append(&mut routes.into()));
    under_salvo::serve(if has_middleware { service.hoop(ProblemHoop::new()) } else { service }).await
}

#[rocket::get("/wrapper/<id>")]
fn rocket_wrapper(id: u32) -> Result<String, Wrapper> {
    wrapper(id)
}

#[rocket::get("/no-error/<id>")]
fn rocket_no_error(id: u32) -> Result<String, NoError> {
    no_error(id)
}

async fn rocket(has_middleware: bool) -> Server {
    let app = under_rocket::app().mount("/", rocket::routes![rocket_wrapper, rocket_no_error]);
    under_rocket::serve(if has_middleware { app.attach(ProblemFairing::new()) } else { app }).await
}

#[tokio::test]
async fn every_server_sends_the_same_and_maps_and_inspects_once() {
    let mut thousands = (1..).map(|count| count * 1000);
    for layered in [false, true] {
        for server in [
            axum(layered).await,
            actix(layered),
            poem(layered).await,
            salvo(layered).await,
            rocket(layered).await,
        ] {
            for path in ["wrapper", "no-error"] {
                let mut get = async |status: u32, expected: u16| {
                    let id = thousands.next().unwrap() + status;
                    let answer = server.get(&format!("/{path}/{id}")).await;
                    assert_eq!(
                        (answer.status, inspected(id)),
                        (expected, vec![expected]),
                        "{} {path}",
                        server.name
                    );
                    let map_calls = MAPPED.lock().unwrap().iter().filter(|&&other| other == id).count();
                    assert_eq!(map_calls, 1, "{} {path}", server.name);
                    answer
                };
                let conflict = get(409, 409).await;
                let body = r#"{"title":"Conflict","status":409,"detail":"the shelf is empty","code":"empty","shelf":4}"#;
                assert_eq!((&*conflict.text, conflict.header("x-shelf")), (body, Some("4")));
                assert_eq!(get(404, 401).await.text, r#"{"title":"Unauthorized","status":401}"#);

                let failure = get(503, 503).await;
                assert!(!failure.text.contains("the shelf"));
                assert!(
                    !layered || failure.log_line().contains("the shelf is empty"),
                    "{} {path}",
                    server.name
                );
            }
        }
    }
}

#[test]
fn a_grpc_status_has_the_run_time_values_and_inspects_once() {
    let status = tonic::Status::from(no_error(409).unwrap_err());
    assert_eq!((status.message(), inspected(409)), ("the shelf is empty", vec![409]));
    let received = RemoteError::<HttpError>::from(status);
    assert_eq!((received.status().as_u16(), received.app_code()), (409, Some("EMPTY")));

    let concealed = tonic::Status::from(wrapper(404).unwrap_err());
    assert_eq!((concealed.code(), inspected(404)), (tonic::Code::Unauthenticated, vec![401]));
}

#[tokio::test]
async fn the_log_loses_only_the_url_of_a_real_reqwest_error() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("no route for url (/users?page=7): {0}")]
    struct Upstream(reqwest::Error);

    let fail = async || {
        let invalid = reqwest::Client::new().get("not a URL").build().unwrap_err();
        Upstream(invalid.with_url("https://billing.example/charge?key=hunter2".parse().unwrap()))
    };
    let server = serve_axum(axum::Router::new().fallback(fail).layer(ProblemLayer::new())).await;
    let line = server.get("/").await.log_line();
    assert!(
        line.contains("no route for url (/users?page=7)") && line.contains("billing.example/charge"),
        "{line}"
    );
    assert!(!line.contains("hunter2"), "{line}");
}

#[tokio::test]
async fn the_err_of_an_actix_middleware_is_mapped_and_inspected_once() {
    use actix_web::dev::{ServiceRequest, ServiceResponse};
    use actix_web::middleware::{Next, from_fn};

    const ID: u32 = 900_404;
    let refuse =
        async |_: ServiceRequest, _: Next<_>| Err::<ServiceResponse, _>(wrapper(ID).unwrap_err().into());
    let unbound = actix_web::HttpServer::new(move || {
        actix_web::App::new().wrap(from_fn(refuse)).wrap(ActixProblems::new()).wrap(ActixProblems::new())
    });
    let bound = unbound.workers(1).disable_signals().bind("127.0.0.1:0").unwrap();
    let server = Server::new("actix-web", bound.addrs()[0]);
    tokio::spawn(bound.run());
    assert_eq!((server.get("/").await.status, inspected(ID)), (401, vec![401]));
    assert_eq!(MAPPED.lock().unwrap().iter().filter(|&&id| id == ID).count(), 1);
}

#[tokio::test]
async fn a_message_loses_the_key_of_its_causes_url_in_either_order() {
    let cause = || {
        let invalid = reqwest::Client::new().get("not a URL").build().unwrap_err();
        invalid.with_url("https://billing.example/charge?key=hunter2".parse().unwrap())
    };
    let (error, text) = (status_core::errors::BadGateway::new, cause().to_string());
    for error in
        [error().with_source(cause()).with_message(&text), error().with_message(&text).with_source(cause())]
    {
        assert_eq!(error.message(), text.replace("?key=hunter2", ""));
    }
}
