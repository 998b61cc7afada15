//! The application under salvo, and what is particular to salvo. Both preludes have a `StatusError`.

use salvo_core::conn::tcp::TcpAcceptor;
use salvo_core::http::ParseError;
use salvo_core::prelude::*;
use status_core::HttpError;
use status_core::frameworks::salvo::ProblemHoop;
use status_core::prelude::*;
use status_framework_tests::*;

use crate::cases::{self, OWN_JSON, Order};
use crate::finishing::customize;
use crate::harness::{Server, Setup};

macro_rules! handlers {
    ($($name:ident -> $ty:ty = $value:expr;)*) => {$(
        #[handler]
        async fn $name() -> $ty {
            $value
        }
    )*};
}

handlers! {
    declared -> UserNotFound = cases::declared();
    set -> Result<String, GetUserError> = Err(cases::set());
    enveloped_set -> ChargeError = cases::enveloped_set();
    derived -> AppError = cases::derived();
    generic -> Generic<&'static str, 1> = cases::generic();
    database -> AppError = database_error();
    panics -> String = cases::panics();
    json -> (StatusCode, salvo_core::writing::Text<&'static str>) = (StatusCode::GONE, Text::Json(OWN_JSON));
    brief -> salvo_core::http::StatusError = salvo_core::http::StatusError::gone().brief("sold out").detail(SECRET);
    refused -> salvo_core::http::StatusError = salvo_core::http::StatusError::unauthorized().brief("bad token").cause(parse_error());
    wrapped -> salvo_core::http::StatusError = salvo_core::http::StatusError::bad_request().cause(parse_error());
    foreign -> salvo_core::http::StatusError = salvo_core::http::StatusError::bad_gateway().cause(SECRET);
}

fn parse_error() -> ParseError {
    serde_json::from_value::<u8>(SECRET.into()).unwrap_err().into()
}

#[handler]
async fn replaced(response: &mut Response) {
    response.render(database_error());
    response.render(salvo_core::http::StatusError::not_found());
}

#[handler]
async fn by_index(request: &mut Request) -> HttpError {
    cases::error(request.param("index").unwrap())
}

#[handler]
async fn text(request: &mut Request) -> (StatusCode, &'static str) {
    (StatusCode::from_u16(request.param("status").unwrap()).unwrap(), SECRET)
}

#[handler]
async fn orders(request: &mut Request) -> Result<String, ParseError> {
    Ok(request.parse_json::<Order>().await?.sku)
}

#[handler]
async fn half_written(response: &mut Response) {
    for (name, value) in [("etag", "\"1\""), ("set-cookie", "a=1"), ("retry-after", "1")] {
        response.add_header(name, value, true).unwrap();
    }
    response.render(SECRET);
    response.render(Taken::new().with_header("Set-Cookie", "b=2").with_header("Retry-After", 5));
}

#[handler]
async fn in_chunks(response: &mut Response) {
    response.status_code(StatusCode::GONE).render(Text::Plain("sold "));
    response.render("out");
}

fn service() -> Service {
    let at = Router::with_path;
    let router = Router::new()
        .push(at("errors/{index}").get(by_index))
        .push(at("declared").goal(declared))
        .push(at("set").get(set))
        .push(at("enveloped-set").get(enveloped_set))
        .push(at("derived").get(derived))
        .push(at("generic").get(generic))
        .push(at("database").goal(database))
        .push(at("panic").get(panics))
        .push(at("text/{status}").get(text))
        .push(at("json").get(json))
        .push(at("orders").post(orders))
        .push(at("brief").get(brief))
        .push(at("refused").get(refused))
        .push(at("wrapped").get(wrapped))
        .push(at("replaced").get(replaced))
        .push(at("foreign").get(foreign))
        .push(at("half-written").get(half_written))
        .push(at("in-chunks").get(in_chunks));
    Service::new(router)
}

pub async fn serve(service: Service) -> Server {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let server = Server::new("salvo", listener.local_addr().unwrap());
    tokio::spawn(salvo_core::Server::new(TcpAcceptor::try_from(listener).unwrap()).serve(service));
    server
}

pub async fn start(setup: Setup) -> Server {
    match setup {
        Setup::Bare => serve(service()).await,
        Setup::Customized(envelope) => serve(service().hoop(customize(ProblemHoop::new(), envelope))).await,
        Setup::Behind(envelope) => serve(service().hoop(ProblemHoop::new().with_envelope(envelope))).await,
    }
}

#[tokio::test]
async fn an_error_of_salvo_shows_its_brief_and_logs_its_cause_once() {
    let server = serve(service().hoop(ProblemHoop::new()).hoop(ProblemHoop::new())).await;
    for path in ["/brief", "/in-chunks"] {
        assert_eq!(server.get(path).await.text, r#"{"title":"Gone","status":410,"detail":"sold out"}"#);
    }
    let answer = server.get("/foreign").await;
    assert!(!answer.text.contains(SECRET) && answer.log_line().contains(SECRET), "{answer:?}");
}

#[tokio::test]
async fn an_error_takes_the_place_of_what_was_written() {
    let answer = serve(service()).await.get("/half-written").await;
    assert_eq!((answer.status, &*answer.text, answer.header("etag")), (409, "the name is taken", None));
    assert_eq!(answer.headers["set-cookie"], ["a=1", "b=2"]);
    assert_eq!(answer.headers["retry-after"], ["5"]);
}

#[tokio::test]
async fn a_parse_error_that_is_only_a_cause_is_not_sent() {
    let server = serve(service().hoop(ProblemHoop::new())).await;
    assert_eq!(
        server.get("/refused").await.text,
        r#"{"title":"Unauthorized","status":401,"detail":"bad token"}"#
    );
    assert_eq!(server.get("/wrapped").await.text, r#"{"title":"Bad Request","status":400}"#);
}

#[tokio::test]
async fn an_error_that_salvos_own_replaced_is_not_logged() {
    let answer = serve(service().hoop(ProblemHoop::new())).await.get("/replaced").await;
    assert_eq!(answer.text, r#"{"title":"Not Found","status":404}"#);
    assert_eq!(lines_with("/replaced"), [""; 0]);
}

#[tokio::test]
async fn allowed_media_types_must_list_the_type_of_the_errors() {
    for (allowed, status) in [("application/problem+json", 404), ("application/json", 415)] {
        let service = service().allowed_media_types(vec![allowed.parse().unwrap()]).hoop(ProblemHoop::new());
        assert_eq!(serve(service).await.get("/nowhere").await.status, status);
    }
}
