//! actix-web's own errors behind `actix_problems`: those of middleware, and foreign ones.

use std::sync::atomic::{AtomicUsize, Ordering};

use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::error::{ErrorInternalServerError, InternalError};
use actix_web::http::header::HeaderValue;
use actix_web::middleware::{Next, from_fn};
use actix_web::{App, Error, HttpResponse, ResponseError, web};
use status_core::errors::{NotFound, Unauthorized};
use status_core::frameworks::{ActixProblems, actix_problems};
use status_core::prelude::*;

use crate::harness::{Log, Server, actix_app};

#[derive(Debug, thiserror::Error)]
#[error("the ledger is locked")]
struct Locked {
    holder: u32,
}

impl ResponseError for Locked {
    fn error_response(&self) -> HttpResponse {
        HttpResponse::InternalServerError().json(serde_json::json!({ "own": true }))
    }
}

async fn refuse(request: ServiceRequest, next: Next<BoxBody>) -> Result<ServiceResponse, Error> {
    Err(match request.path() {
        "/ours" => Unauthorized::new().with_challenge("Bearer").into(),
        "/once" => InternalError::from_response("no key", HttpResponse::Unauthorized().body("no key")).into(),
        "/text" => ErrorInternalServerError("pw=secret"),
        "/foreign" => Locked { holder: 7 }.into(),
        _ => return next.call(request).await,
    })
}

/// Looks at an error as a logger does, and tells the client what it found.
async fn inspect(request: ServiceRequest, next: Next<BoxBody>) -> Result<ServiceResponse, Error> {
    next.call(request).await.map_err(|mut error| {
        let is_known = error.as_error::<Unauthorized>().is_some() || error.as_error::<Locked>().is_some();
        let statuses = [error.error_response().status(), error.as_response_error().status_code()];
        let found = HeaderValue::try_from(format!("{statuses:?} {is_known}")).unwrap();
        error.add_response_mapper(move |mut response| {
            response.headers_mut().insert("x-found".parse().unwrap(), found.clone());
            response
        });
        error
    })
}

fn server() -> Server {
    Log::global();
    actix_app!(
        App::new()
            .route("/handler", web::to(async || Err::<String, _>(Locked { holder: 7 })))
            .wrap(from_fn(refuse))
            .wrap(from_fn(actix_problems))
            .wrap(from_fn(actix_problems))
            .wrap(from_fn(inspect))
    )
}

#[tokio::test]
async fn a_middlewares_error_stays_itself_however_often_it_is_asked_for_its_response() {
    let server = server();
    let ours = server.get("/ours").await;
    ours.problem(401);
    assert_eq!(
        [ours.header("x-found"), ours.header("www-authenticate")],
        ["[401, 401] true", "Bearer"].map(Some)
    );

    let once = server.get("/once").await;
    assert_eq!(
        (&once.problem(401)["detail"], once.header("x-found")),
        (&"no key".into(), Some("[401, 401] false"))
    );

    let text = server.get("/text").await;
    assert_eq!(text.problem(500)["error_id"].as_str(), text.header("x-error-id"));
    assert!(!text.text.contains("secret") && Log::global().line_of(&text).contains("pw=secret"));
    assert_eq!(server.get("/foreign").await.header("x-found"), Some("[500, 500] true"));
}

#[tokio::test]
async fn a_foreign_error_keeps_its_document_and_is_in_the_log() {
    let server = server();
    for path in ["/foreign", "/handler"] {
        let answer = server.get(path).await;
        assert_eq!(answer.text, r#"{"own":true}"#);
        let line = Log::global().line_of(&answer);
        assert!(line.contains(r#"causes=["the ledger is locked", "Locked { holder: 7 }"]"#), "{line}");
    }
}

#[tokio::test]
async fn the_err_of_a_middleware_is_inspected_once() {
    static INSPECTED: AtomicUsize = AtomicUsize::new(0);

    #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
    #[error("no key")]
    #[http(status = 401, inspect = Self::count)]
    struct NoKey;

    impl NoKey {
        fn count(&self, _: status_core::Code) {
            INSPECTED.fetch_add(1, Ordering::Relaxed);
        }
    }

    async fn no_key(_: ServiceRequest, _: Next<BoxBody>) -> Result<ServiceResponse, Error> {
        Err(NoKey.into())
    }

    let app = || App::new().wrap(from_fn(no_key));
    let conceal = ActixProblems::new().map_errors(|_, _| NotFound::new().into());
    let servers = [
        (actix_app!(app()), 401),
        (actix_app!(app().wrap(ActixProblems::new())), 401),
        (actix_app!(app().wrap(ActixProblems::new()).wrap(ActixProblems::new())), 401),
        (actix_app!(app().wrap(conceal.clone()).wrap(ActixProblems::new())), 404),
    ];
    for (server, status) in servers {
        server.get("/").await.problem(status);
        assert_eq!(INSPECTED.swap(0, Ordering::Relaxed), 1);
    }
}
