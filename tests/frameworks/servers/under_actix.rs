//! The application under actix-web.

use actix_web::http::StatusCode;
use actix_web::middleware::Condition;
use actix_web::web::{self, Path, resource};
use actix_web::{App, HttpResponse, HttpServer};
use status_core::envelopes::PROBLEM;
use status_core::frameworks::ActixProblems;
use status_framework_tests::{SECRET, database_error};

use crate::cases::{self, OWN_JSON, Order};
use crate::finishing::customize;
use crate::harness::{Server, Setup};

/// actix-web does not answer `HEAD` by itself.
fn failing<E: actix_web::ResponseError + 'static>(path: &str, error: fn() -> E) -> actix_web::Resource {
    resource(path).to(move || async move { Err::<String, E>(error()) })
}

fn routes(config: &mut web::ServiceConfig) {
    let by_index = async |index: Path<usize>| Err::<String, _>(cases::error(*index));
    let text = async |status: Path<u16>| (SECRET, StatusCode::from_u16(*status).unwrap());
    config
        .service(resource("/errors/{index}").get(by_index))
        .service(failing("/declared", cases::declared))
        .service(failing("/set", cases::set))
        .service(failing("/enveloped-set", cases::enveloped_set))
        .service(failing("/derived", cases::derived))
        .service(failing("/generic", cases::generic))
        .service(failing("/database", database_error))
        .service(resource("/panic").get(async || cases::panics()))
        .service(resource("/text/{status}").get(text))
        .service(
            resource("/json")
                .get(async || HttpResponse::Gone().content_type("application/json").body(OWN_JSON)),
        )
        .service(resource("/orders").post(async |order: web::Json<Order>| order.0.sku));
}

pub fn start(setup: Setup) -> Server {
    let app = move || {
        let envelope = match setup {
            Setup::Bare => PROBLEM,
            Setup::Behind(envelope) | Setup::Customized(envelope) => envelope,
        };
        let (plain, customized) =
            (ActixProblems::new().with_envelope(envelope), customize(ActixProblems::new(), envelope));
        App::new()
            .wrap(Condition::new(matches!(setup, Setup::Behind(_)), plain))
            .wrap(Condition::new(matches!(setup, Setup::Customized(_)), customized))
            .configure(routes)
    };
    let bound = HttpServer::new(app).workers(1).disable_signals().bind("127.0.0.1:0").unwrap();
    let server = Server::new("actix-web", bound.addrs()[0]);
    tokio::spawn(bound.run());
    server
}
