//! `map_errors` and `with_alternative` give the same response under every framework.

use std::sync::Mutex;

use serde_json::{Value, json};
use status_core::envelopes::{HTML, OPENAI, PROBLEM, TEXT};
use status_core::errors::{BadGateway, NotFound, Unauthorized};
use status_core::frameworks::Customized;
use status_core::prelude::*;
use status_core::{Envelope, HttpError, RequestHead};
use status_framework_tests::*;

use crate::harness::{Setup, send};
use crate::same_responses::{agreed_with, failures, servers};

/// The `X-Count` header of each request that the hook has seen.
static COUNTED: Mutex<Vec<String>> = Mutex::new(Vec::new());

const BROWSER: (&str, &str) = ("accept", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8");

/// Adds the same hook and alternatives to any middleware. The request's `X-Hook` says what the hook does.
pub fn customize<M: Into<Customized<M>>>(middleware: M, envelope: Envelope) -> Customized<M> {
    middleware.into().with_alternative(HTML).map_errors(hook).with_envelope(envelope).with_alternative(TEXT)
}

fn hook(error: HttpError, request: &RequestHead) -> HttpError {
    COUNTED.lock().unwrap().extend(request.header("x-count").map(String::from));
    match request.header("X-Hook") {
        Some("describe") => {
            let seen = json!([request.method(), error.name(), error.error_id().is_some()]);
            error.with_instance(request.path()).with_extension("seen", seen)
        }
        Some("typed") => {
            let user = error.downcast::<UserNotFound>().unwrap();
            NotFound::new().with_message(format!("{} {}", user.id, user.shard == SECRET)).into()
        }
        Some("shun") => Shunned::new().with_header("X-Why", "because").into(),
        Some("fail") => BadGateway::new().with_source("made by the hook").into(),
        Some("challenge") => Unauthorized::new().with_challenge("Bearer").into(),
        Some("panic") => panic!("{SECRET}"),
        _ => error,
    }
}

fn all_failures() -> Vec<(String, HttpError)> {
    let status = |status: u16| HttpError::try_from(status).unwrap();
    let others = [
        ("/nowhere", status(404)),
        ("/panic", status(500)),
        ("/text/503", status(503)),
        ("/text/410", status(410).with_message(SECRET)),
    ];
    // The rest of the list is standard errors that differ only in their status.
    failures().into_iter().take(18).chain(others.map(|(path, error)| (path.into(), error))).collect()
}

#[tokio::test]
async fn the_hook_finishes_every_error_once_and_after_it_has_its_id() {
    for envelope in [PROBLEM, OPENAI] {
        let servers = servers(Setup::Customized(envelope)).await;
        for (path, mut error) in all_failures() {
            let count = format!("{path} {envelope:?}");
            let answer =
                agreed_with(&servers, "GET", &path, &[("x-hook", "describe"), ("x-count", &count)]).await;
            let is_5xx = error.status().as_u16() >= 500;
            if is_5xx {
                error = error.with_error_id("ID");
            }
            let seen = json!(["GET", error.name(), is_5xx]);
            let error = error.with_instance(&path).with_extension("seen", seen).in_envelope(envelope);
            assert_eq!((answer.status, &*answer.text), (error.status().as_u16(), &*error.response_body()));
            assert_eq!(COUNTED.lock().unwrap().iter().filter(|seen| **seen == count).count(), 5, "{count}");
        }
    }
}

#[tokio::test]
async fn the_hook_sees_neither_a_success_nor_a_handlers_own_json() {
    for server in servers(Setup::Customized(PROBLEM)).await {
        for (path, status) in [("/text/200", 200), ("/json", 410)] {
            let answer =
                send(server.request("GET", path).header("x-hook", "panic").header(BROWSER.0, BROWSER.1))
                    .await;
            assert_eq!((answer.status, answer.header("vary")), (status, None), "{}", server.name);
        }
    }
}

#[tokio::test]
async fn the_hook_gets_the_type_with_its_private_fields() {
    let servers = servers(Setup::Customized(PROBLEM)).await;
    for path in ["/declared", "/set"] {
        let answer = agreed_with(&servers, "GET", path, &[("x-hook", "typed")]).await;
        assert_eq!(answer.text, r#"{"title":"Not Found","status":404,"detail":"7 true"}"#);
    }
}

#[tokio::test]
async fn a_new_error_replaces_the_status_and_the_headers() {
    let servers = servers(Setup::Customized(PROBLEM)).await;
    // This is a 401 with two challenges.
    let answer = agreed_with(&servers, "GET", "/errors/4", &[("x-hook", "shun")]).await;
    assert_eq!((answer.status, &*answer.text), (430, &*Shunned::new().response_body()));
    assert_eq!([answer.header("x-why"), answer.header("www-authenticate")], [Some("because"), None]);

    let answer = agreed_with(&servers, "GET", "/errors/4", &[("x-hook", "challenge")]).await;
    assert_eq!(answer.headers["www-authenticate"], ["Bearer"]);
}

#[tokio::test]
async fn the_log_shows_the_error_from_before_the_hook_and_every_5xx() {
    for server in servers(Setup::Customized(PROBLEM)).await {
        let cases = [
            ("/database", "fail", 502, [r#"error="500 Internal Server Error"#, SECRET]),
            ("/declared", "fail", 502, ["no user with id 7", "made by the hook"]),
            ("/declared", "panic", 500, ["no user with id 7", SECRET]),
            ("/database", "panic", 500, ["in map_errors", "panicked"]),
            ("/nowhere", "panic", 500, ["404 Not Found", SECRET]),
        ];
        for (path, hook, status, logged) in cases {
            let answer = send(server.request("GET", path).header("x-hook", hook)).await;
            let (body, line): (Value, _) = (serde_json::from_str(&answer.text).unwrap(), answer.log_line());
            assert_eq!((answer.status, body["error_id"].as_str()), (status, answer.header("x-error-id")));
            assert!(!answer.text.contains(SECRET), "{} {answer:?}", server.name);
            assert!(logged.iter().all(|part| line.contains(part)), "{}: {line}", server.name);
        }
    }
}

#[tokio::test]
async fn a_browser_gets_a_page_in_place_of_any_envelope() {
    let servers = servers(Setup::Customized(OPENAI)).await;
    for (path, error) in all_failures() {
        let page = agreed_with(&servers, "GET", &path, &[BROWSER]).await;
        assert_eq!((page.status, page.header("vary")), (error.status().as_u16(), Some("Accept")));
        assert_eq!(page.header("content-type"), Some("text/html; charset=utf-8"));
        assert!(page.text.contains(&format!("<title>{} ", page.status)), "{page:?}");
        assert_eq!(page.text.contains(">ID<"), page.status >= 500, "{page:?}");
        assert_eq!(page.text.contains(SECRET), path == "/text/410", "{page:?}");

        let usual = agreed_with(&servers, "GET", &path, &[("accept", "*/*")]).await;
        assert!(!usual.text.contains("<title>") && usual.header("vary") == Some("Accept"), "{usual:?}");
    }
    let text = agreed_with(&servers, "GET", "/errors/0", &[("accept", "text/html;q=0.5, text/plain")]).await;
    assert_eq!(text.text, "né\"e is too long");
}

#[tokio::test]
async fn head_has_the_headers_of_the_finished_error() {
    let servers = servers(Setup::Customized(PROBLEM)).await;
    for path in ["/declared", "/database", "/nowhere"] {
        let get = agreed_with(&servers, "GET", path, &[BROWSER]).await;
        let head = agreed_with(&servers, "HEAD", path, &[BROWSER]).await;
        assert_eq!((head.headers, &*head.text), (get.headers, ""));
    }
}

#[tokio::test]
async fn a_grpc_call_gets_no_json_body() {
    for server in servers(Setup::Customized(PROBLEM)).await {
        let answer =
            send(server.request("POST", "/shop.Shop/Buy").header("content-type", "application/grpc")).await;
        // salvo's catcher writes a page, as it does without the hoop.
        assert!(
            answer.text.is_empty() || (server.name == "salvo" && answer.text.starts_with('<')),
            "{answer:?}"
        );
        assert_eq!(answer.status, 404);
    }
}

#[tokio::test]
async fn the_content_type_of_grpc_does_not_turn_the_hook_off() {
    for server in servers(Setup::Customized(PROBLEM)).await {
        for content_type in ["application/grpc", "application/grpc-web+proto"] {
            let call = server.request("POST", "/nowhere").header("content-type", content_type);
            let answer = send(call.header("x-hook", "challenge")).await;
            let seen = (answer.status, answer.header("www-authenticate"), &*answer.text);
            assert_eq!(seen, (401, Some("Bearer"), ""), "{}", server.name);
        }
    }
}

#[tokio::test]
async fn plain_json_counts_for_a_problem() {
    let servers = servers(Setup::Customized(PROBLEM)).await;
    for (accept, expected) in [
        ("application/json, text/html;q=0.5", "application/problem+json"),
        ("application/json;q=0.4, text/html;q=0.5", "text/html; charset=utf-8"),
        ("application/json, application/problem+json;q=0.1, text/html;q=0.5", "text/html; charset=utf-8"),
    ] {
        let answer = agreed_with(&servers, "GET", "/declared", &[("accept", accept)]).await;
        assert_eq!(answer.header("content-type"), Some(expected), "{accept}");
    }
}
