//! A service keeps its own error responses, and attaches the error for the log. Its error type derives nothing.

use std::{fmt, io};

use poem::EndpointExt;
use status_core::errors::InternalServerError;
use status_core::frameworks::poem::ProblemMiddleware;
use status_core::frameworks::rocket::ProblemFairing;
use status_core::frameworks::{ActixProblems, salvo::ProblemHoop};
use status_core::middleware::ProblemLayer;
use status_core::{HttpError, StatusError, envelopes::OPENAI};
use status_framework_tests::SECRET;

use crate::derived::serve_axum;
use crate::harness::{Server, send};
use crate::{under_poem, under_rocket, under_salvo};

/// The status, the media type and the body of each page.
const PAGES: [(u16, &str, &str); 5] = [
    (500, "text/html; charset=utf-8", "<h1>Sorry</h1>"),
    (500, "text/plain; charset=utf-8", "Sorry"),
    (503, "application/json", r#"{"sorry":true}"#),
    (500, "application/problem+json", r#"{"title":"Sorry","status":500}"#),
    (200, "text/html; charset=utf-8", "<p>Try again</p>"),
];

/// The index of a page.
#[derive(Debug)]
struct Failure(usize);

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the page failed")
    }
}

fn for_the_log() -> HttpError {
    InternalServerError::new().with_source(io::Error::other(SECRET)).into()
}

impl axum::response::IntoResponse for Failure {
    fn into_response(self) -> axum::response::Response {
        let (status, media_type, page) = PAGES[self.0];
        let status = http::StatusCode::from_u16(status).unwrap();
        (status, axum::Extension(for_the_log()), [("content-type", media_type)], page).into_response()
    }
}

impl actix_web::ResponseError for Failure {
    fn error_response(&self) -> actix_web::HttpResponse {
        let (status, media_type, page) = PAGES[self.0];
        let mut response =
            actix_web::HttpResponse::build(status.try_into().unwrap()).content_type(media_type).body(page);
        response.extensions_mut().insert(for_the_log());
        response
    }
}

impl From<Failure> for poem::Error {
    fn from(failure: Failure) -> Self {
        let (status, media_type, page) = PAGES[failure.0];
        let response = poem::Response::builder().status(status.try_into().unwrap()).content_type(media_type);
        let mut error = poem::Error::from_response(response.body(page));
        error.set_data(for_the_log());
        error
    }
}

impl salvo_core::Scribe for Failure {
    fn render(self, response: &mut salvo_core::Response) {
        let (status, media_type, page) = PAGES[self.0];
        response.status_code(status.try_into().unwrap()).body(page);
        response.headers.insert("content-type", media_type.parse().unwrap());
        response.extensions.insert(for_the_log());
    }
}

impl<'r> rocket::response::Responder<'r, 'static> for Failure {
    fn respond_to(self, request: &'r rocket::Request<'_>) -> rocket::response::Result<'static> {
        let (status, media_type, page) = PAGES[self.0];
        request.local_cache(|| Some(for_the_log()));
        (rocket::http::Status::new(status), (media_type.parse::<rocket::http::ContentType>().unwrap(), page))
            .respond_to(request)
    }
}

#[salvo_core::handler]
async fn salvo_page(request: &mut salvo_core::Request) -> Failure {
    Failure(request.param("index").unwrap())
}

#[rocket::get("/<index>")]
fn rocket_page(index: usize) -> Failure {
    Failure(index)
}

async fn servers() -> [Server; 5] {
    let page = axum::routing::get(async |axum::extract::Path(index)| Failure(index));
    let axum = axum::Router::new().route("/{index}", page).layer(ProblemLayer::new().with_envelope(OPENAI));

    let unbound = actix_web::HttpServer::new(|| {
        let page = async |index: actix_web::web::Path<usize>| Err::<String, _>(Failure(*index));
        actix_web::App::new().wrap(ActixProblems::new()).route("/{index}", actix_web::web::get().to(page))
    });
    let bound = unbound.workers(1).disable_signals().bind("127.0.0.1:0").unwrap();
    let actix = Server::new("actix-web", bound.addrs()[0]);
    tokio::spawn(bound.run());

    let page = poem::endpoint::make_sync(|request| Err::<String, _>(Failure(request.path_params().unwrap())));
    let salvo = salvo_core::Service::new(salvo_core::Router::with_path("{index}").get(salvo_page));
    [
        serve_axum(axum.layer(ProblemLayer::new())).await,
        actix,
        under_poem::serve(poem::Route::new().at("/:index", page).with(ProblemMiddleware::new())).await,
        under_salvo::serve(salvo.hoop(ProblemHoop::new())).await,
        under_rocket::serve(
            under_rocket::app().mount("/", rocket::routes![rocket_page]).attach(ProblemFairing::new()),
        )
        .await,
    ]
}

#[tokio::test]
async fn the_body_is_unchanged_and_the_cause_is_logged_under_the_id() {
    for server in servers().await {
        for (index, (status, media_type, page)) in PAGES.into_iter().enumerate() {
            let answer = server.get(&format!("/{index}")).await;
            let sent = (answer.status, answer.header("content-type"), &*answer.text);
            assert_eq!(sent, (status, Some(media_type), page), "{}", server.name);
            assert!(answer.log_line().contains(SECRET), "{} {index}", server.name);
        }
    }
}

#[tokio::test]
async fn head_describes_the_same_page() {
    let [axum, ..] = servers().await;
    for (index, (_, media_type, page)) in PAGES.into_iter().enumerate() {
        let answer = send(axum.request("HEAD", &format!("/{index}"))).await;
        let length = page.len().to_string();
        assert_eq!(
            [answer.header("content-type"), answer.header("content-length")],
            [Some(media_type), Some(&*length)]
        );
    }
}
