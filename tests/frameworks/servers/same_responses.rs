//! Every framework sends the same status, headers and bytes, and logs each 5xx once.

use serde_json::Value;
use status_core::envelopes::{OPENAI, PROBLEM, TEXT};
use status_core::prelude::*;
use status_core::{HttpError, errors};
use status_framework_tests::*;

use crate::harness::{Answer, Server, Setup, send};
use crate::{cases, under_actix, under_axum, under_poem, under_rocket, under_salvo};

pub async fn servers(setup: Setup) -> [Server; 5] {
    [
        under_axum::start(setup).await,
        under_actix::start(setup),
        under_poem::start(setup).await,
        under_salvo::start(setup).await,
        under_rocket::start(setup).await,
    ]
}

/// Each path, with the error that it fails with.
pub fn failures() -> Vec<(String, HttpError)> {
    let typed = [
        ("/declared", cases::declared().into()),
        ("/set", cases::set().into()),
        ("/enveloped-set", cases::enveloped_set().into()),
        ("/derived", cases::derived().into()),
        ("/generic", cases::generic().into()),
        ("/database", database_error().into()),
    ];
    let indexed =
        cases::errors().into_iter().enumerate().map(|(index, error)| (format!("/errors/{index}"), error));
    typed.into_iter().map(|(path, error)| (path.to_owned(), error)).chain(indexed).collect()
}

async fn agreed(servers: &[Server], method: &str, path: &str) -> Answer {
    agreed_with(servers, method, path, &[]).await
}

/// Sends a request to each server, checks that all give the same answer, and returns that answer.
pub async fn agreed_with(servers: &[Server], method: &str, path: &str, headers: &[(&str, &str)]) -> Answer {
    let mut first: Option<Answer> = None;
    for server in servers {
        let request = server.request(method, path);
        let answer =
            send(headers.iter().fold(request, |request, &(name, value)| request.header(name, value))).await;
        if answer.header("x-error-id").is_some() {
            assert!(answer.log_line().contains(&format!("path={path:?}")), "{} {path}", server.name);
        }
        let answer = answer.anonymous();
        match &first {
            Some(first) => assert_eq!(&answer, first, "{} and {} at {path}", server.name, servers[0].name),
            None => first = Some(answer),
        }
    }
    first.unwrap()
}

#[tokio::test]
async fn a_handler_returns_any_error() {
    let servers = servers(Setup::Bare).await;
    for (path, error) in failures() {
        let answer = agreed(&servers, "GET", &path).await;
        assert_eq!((answer.status, &*answer.text), (error.status().as_u16(), &*error.response_body()));
        for (name, value) in error.response_headers() {
            assert!(answer.headers[&name.to_lowercase()].contains(&value), "{path}: {name}");
        }
        assert!(!answer.text.contains(SECRET), "{path}");
    }
}

#[tokio::test]
async fn behind_the_middleware_every_failure_is_in_an_envelope_and_a_5xx_has_an_id() {
    for envelope in [PROBLEM, OPENAI, TEXT] {
        let servers = servers(Setup::Behind(envelope)).await;
        let others: [(&str, HttpError); 4] = [
            ("/nowhere", errors::NotFound::new().into()),
            ("/panic", errors::InternalServerError::new().into()),
            ("/text/503", errors::ServiceUnavailable::new().into()),
            ("/text/410", errors::Gone::new().with_message(SECRET).into()),
        ];
        for (path, mut error) in
            failures().into_iter().chain(others.map(|(path, error)| (path.into(), error)))
        {
            let answer = agreed(&servers, "GET", &path).await;
            if error.status().as_u16() >= 500 {
                assert_eq!(answer.header("x-error-id"), Some("ID"), "{path}");
                error = error.with_error_id("ID");
            }
            let error = error.in_envelope(envelope);
            assert_eq!((answer.status, &*answer.text), (error.status().as_u16(), &*error.response_body()));
        }
        for server in &servers {
            assert_eq!(server.get("/json").await.text, cases::OWN_JSON, "{}", server.name);
        }
        assert_eq!(agreed(&servers, "GET", "/text/200").await.text, SECRET);
    }
}

#[tokio::test]
async fn the_log_has_what_the_client_does_not() {
    for server in servers(Setup::Behind(OPENAI)).await {
        for path in ["/database", "/errors/2", "/text/500", "/panic"] {
            let request = server.request("GET", &format!("{path}?token=abc")).header("x-request-id", "r-17");
            let line = send(request).await.log_line();
            // Rocket catches a panic itself, and keeps its text.
            let has_cause = (server.name, path) != ("rocket", "/panic");
            assert_eq!(line.contains(SECRET), has_cause, "{}: {line}", server.name);
            assert!(
                line.contains(r#"request_id="r-17""#) && !line.contains("token"),
                "{}: {line}",
                server.name
            );
        }
    }
}

#[tokio::test]
async fn a_wrong_method_and_a_wrong_body_are_in_the_envelope() {
    for server in servers(Setup::Behind(OPENAI)).await {
        let post =
            |body| server.request("POST", "/orders").header("content-type", "application/json").body(body);
        assert_eq!(send(post(r#"{"sku":"tea"}"#)).await.text, "tea");

        let answer = server.get("/orders").await;
        let expected: HttpError = match server.name {
            "rocket" => errors::NotFound::new().into(),
            _ => errors::MethodNotAllowed::new().into(),
        };
        assert_eq!(answer.text, expected.in_envelope(OPENAI).response_body(), "{}", server.name);

        let answer = send(post("7")).await;
        let body: Value = serde_json::from_str(&answer.text).unwrap();
        let message = body["error"]["message"].as_str().unwrap();
        assert!(matches!(answer.status, 400 | 422), "{}: {answer:?}", server.name);
        assert!(
            server.name == "rocket" || message.contains("expected an object"),
            "{}: {message}",
            server.name
        );
    }
}

#[tokio::test]
async fn head_has_the_headers_of_get_and_no_body() {
    let servers = servers(Setup::Behind(OPENAI)).await;
    let servers = &servers;
    for path in ["/database", "/declared", "/nowhere"] {
        let expected = Answer { text: String::new(), ..agreed(servers, "GET", path).await };
        assert_eq!(agreed(servers, "HEAD", path).await, expected);
        for server in servers {
            assert!(server.raw("HEAD", path).await.ends_with("\r\n\r\n"), "{} {path}", server.name);
        }
    }
}

#[tokio::test]
async fn a_status_that_is_not_standard_has_its_phrase_but_under_rocket() {
    let servers = servers(Setup::Behind(PROBLEM)).await;
    for server in &servers[..4] {
        let response = server.raw("GET", "/errors/3").await;
        assert!(response.starts_with("HTTP/1.1 430 Shunned\r\n"), "{}: {response}", server.name);
    }
}
