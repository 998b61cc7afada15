//! What a service keeps of an upstream's failure: enough to debug it, and no secret.

use std::error::Error;
use std::time::Duration;

use axum::Router;
use status_core::errors::{BadGateway, GatewayTimeout, InternalServerError};
use status_core::prelude::*;
use status_core::{HttpError, RemoteError};

use crate::server::{client, closed_port, scripted, serve};

fn with_secrets(url: &str) -> String {
    url.replace("//", "//secret-user:secret-password@") + "/users/7?api_key=secret#secret"
}

/// All that a log could show of an error, once it has been seen to have the URL and no secret.
#[track_caller]
fn check_shown(error: &impl StatusError, url: &str) -> String {
    let causes = std::iter::successors(error.source(), |&cause| cause.source());
    let causes: String = causes.map(|cause| format!("{cause} {cause:?}\n")).collect();
    let shown = format!("{causes}{error:#} {error:?} {}", serde_json::to_string(&error.to_record()).unwrap());
    assert!(!shown.contains("secret") && shown.contains(&format!("{url}/users/7")), "{shown}");
    shown
}

#[tokio::test]
async fn a_failed_request_is_a_502_and_a_timeout_a_504() {
    let (_socket, closed) = closed_port();
    let silent = scripted("", false).await.url;
    let client = client().timeout(Duration::from_millis(200)).build().unwrap();
    for (url, status) in [(closed, 502), (silent, 504)] {
        let fail = async || {
            let error = client.get(with_secrets(&url)).send().await.unwrap_err();
            // reqwest moves the password into a header, unless the request was made by hand.
            error.with_url(with_secrets(&url).parse().unwrap())
        };
        let error = fail().await;
        assert!(error.to_string().contains("secret"));
        for converted in [HttpError::from(&error), HttpError::from(error)] {
            assert_eq!(converted.status(), status);
            check_shown(&converted, &url);
        }
        let in_middleware = HttpError::from(reqwest_middleware::Error::from(fail().await));
        assert_eq!(in_middleware.status(), status);
        assert!(in_middleware.source().unwrap().is::<reqwest::Error>());
        check_shown(&in_middleware, &url);
        check_shown(&BadGateway::from(fail().await), &url);
        check_shown(&GatewayTimeout::from(fail().await), &url);
        check_shown(&BadGateway::from(reqwest_middleware::Error::from(fail().await)), &url);
        check_shown(&GatewayTimeout::from(reqwest_middleware::Error::from(fail().await)), &url);
    }
}

#[tokio::test]
async fn a_url_without_a_host_is_dropped_whole() {
    let error = client().build().unwrap().get("user:secret@db").send().await.unwrap_err();
    assert!(error.to_string().contains("secret"));
    assert!(!format!("{:?} {:?}", HttpError::from(&error), HttpError::from(error)).contains("secret"));
}

#[tokio::test]
async fn an_error_response_names_its_upstream_and_its_id() {
    let server =
        serve(Router::new().fallback(async || InternalServerError::new().with_error_id("up-1"))).await;
    let response = client().build().unwrap().get(with_secrets(&server.url)).send().await.unwrap();
    let remote = response.error_for_problem::<HttpError>().await.unwrap_err();
    let url = format!("{}/users/7", server.url);
    assert_eq!((remote.url(), remote.error_id()), (Some(&*url), Some("up-1")));
    assert_eq!(remote.to_string(), format!("received 500 Internal Server Error (from {url}, error id up-1)"));
    check_shown(&HttpError::from(remote), &server.url);
}

#[tokio::test]
async fn a_body_that_broke_off_has_no_password_in_its_cause() {
    let server =
        scripted("HTTP/1.1 500 Oops\r\nX-Error-Id: up-2\r\nContent-Length: 90\r\n\r\nhalf", true).await;
    let response = client().build().unwrap().get(with_secrets(&server.url)).send().await.unwrap();
    let remote = response.error_for_problem::<HttpError>().await.unwrap_err();
    assert!(remote.source().is_some());
    assert!(check_shown(&HttpError::from(remote), &server.url).contains("error id up-2"));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_response_of_ureq_converts() {
    let server = serve(Router::new().fallback(async || BadGateway::new().with_app_code("down"))).await;
    let agent: ureq::Agent =
        ureq::Agent::config_builder().proxy(None).http_status_as_error(false).build().into();
    let (parts, mut body) = agent.get(&server.url).call().unwrap().into_parts();
    let remote: RemoteError<BadGateway> =
        http::Response::from_parts(parts, body.read_to_vec().unwrap()).into();
    assert_eq!((remote.error().is_some(), remote.app_code()), (true, Some("down")));
}

#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
enum AppError {
    #[error(transparent)]
    #[http(transparent)]
    Transparent(reqwest::Error),
    #[error(transparent)]
    #[http(transparent)]
    InMiddleware(reqwest_middleware::Error),
    #[error("the upstream failed")]
    #[http(status = 502)]
    Cause(#[source] reqwest::Error),
    #[error("the upstream failed: {0}")]
    #[http(status = 502)]
    Quoted(reqwest::Error),
    #[error(transparent)]
    Unmarked(reqwest::Error),
    #[error("bad webhook: {0}")]
    #[http(status = 400)]
    Sent(Box<reqwest::Error>),
    #[error("bad webhook")]
    #[http(status = 400, message = "{0:?} {1:?}")]
    Formatted(Option<reqwest::Error>, Vec<reqwest::Error>),
    #[error("the upstream failed")]
    #[http(status = 502, message = "{0}")]
    InHiddenMessage(reqwest::Error),
    #[error(transparent)]
    #[http(transparent)]
    Anyhow(anyhow::Error),
    #[error(transparent)]
    Boxed(Box<dyn Error + Send + Sync>),
    #[error("again: {0}")]
    #[http(transparent)]
    Nested(Box<AppError>),
    #[error(transparent)]
    #[http(transparent)]
    Converted(HttpError),
    #[error("no route for url ({0})")]
    #[http(status = 404)]
    NoRoute(&'static str),
}

/// Returns everything that a client, a record or a log shows of the error.
///
/// A record may have a backtrace with the name of the test, so no name may contain the word that is searched for.
fn everything_shown(error: &HttpError) -> String {
    let record = serde_json::to_string(&error.to_record()).unwrap();
    format!("{} {error} {error:?} {record}", error.response_body())
}

#[tokio::test]
async fn no_way_of_wrapping_a_reqwest_error_shows_its_password() {
    let (_socket, url) = closed_port();
    let fail = async || client().build().unwrap().get(with_secrets(&url)).send().await.unwrap_err();
    check_shown(&Err::<(), _>(fail().await).or_else_error(BadGateway::new).unwrap_err(), &url);

    type Wrap = fn(reqwest::Error) -> AppError;
    let ways: [(Wrap, u16); 14] = [
        (AppError::Transparent, 502),
        (|error| AppError::InMiddleware(error.into()), 502),
        (|error| AppError::InMiddleware(reqwest_middleware::Error::middleware(error)), 502),
        (AppError::Cause, 502),
        (AppError::Quoted, 502),
        (AppError::Unmarked, 500),
        (|error| AppError::Sent(error.into()), 400),
        (|error| AppError::Formatted(Some(error), Vec::new()), 400),
        (|error| AppError::Formatted(None, vec![error]), 400),
        (AppError::InHiddenMessage, 502),
        (|error| AppError::Anyhow(error.into()), 500),
        (|error| AppError::Boxed(std::io::Error::other(error).into()), 500),
        (|error| AppError::Nested(AppError::Unmarked(error).into()), 500),
        (|error| AppError::Converted(AppError::Quoted(error).into()), 502),
    ];
    for (wrap, status) in ways {
        let converted = HttpError::from(wrap(fail().await));
        assert!(converted.source().unwrap().is::<AppError>());
        let response = actix_web::ResponseError::error_response(&wrap(fail().await));
        let borrowed = response.extensions().get::<HttpError>().unwrap().clone();
        let as_cause = HttpError::try_from(status).unwrap().with_source(converted.clone());
        let in_anyhow = HttpError::from(anyhow::Error::from(converted.clone()).context("syncing"));
        for error in [converted, borrowed, as_cause, in_anyhow] {
            let shown = everything_shown(&error);
            assert!(
                error.status() == status && shown.contains("/users/7") && !shown.contains("secret"),
                "{shown}"
            );
        }
    }
    let shown = everything_shown(&anyhow::Error::from(fail().await).into());
    assert!(shown.contains("/users/7") && !shown.contains("secret"), "{shown}");
}

#[tokio::test]
async fn a_long_or_escaped_url_is_cut_whole_and_so_is_a_message_that_quotes_the_cause() {
    let (_socket, url) = closed_port();
    for query in ["secret".repeat(2000), r"a\secret".into()] {
        let fail = async || {
            client().build().unwrap().get(format!("{url}/users/7?{query}")).send().await.unwrap_err()
        };
        assert!(!everything_shown(&AppError::Quoted(fail().await).into()).contains("secret"));
        let error = fail().await;
        check_shown(&BadGateway::new().with_message(error.to_string()).with_source(error), &url);
    }
}

#[test]
fn a_text_that_only_looks_like_reqwests_is_kept() {
    for text in ["/users/7", "https://shop.example/users?page=2"] {
        let expected = format!("no route for url ({text})");
        let derived = HttpError::from(AppError::NoRoute(text));
        assert_eq!(derived.message(), expected);
        let record = serde_json::json!(BadGateway::new().with_source(expected.clone()).to_record());
        assert_eq!(record["causes"][0]["text"], expected);
        assert_eq!(serde_json::json!(derived.to_record())["causes"][0]["text"], expected);
    }
}
