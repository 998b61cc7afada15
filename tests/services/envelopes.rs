//! A service's envelope, under tower and actix-web alike.

use std::time::Duration;

use actix_web::{App, web};
use axum::Router;
use axum::routing::{get, post};
use status_core::envelopes::{GOOGLE, OAUTH2, OPENAI, PROBLEM as PROBLEM_ENVELOPE, TEXT as TEXT_ENVELOPE};
use status_core::errors::{BadGateway, NotFound, TooManyRequests, UnprocessableContent};
use status_core::frameworks::ActixProblems;
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use status_core::{Envelope, HttpError, Issue};
use tower::Layer;

use crate::harness::{self, Answer, Log, Server, actix_app, send};
use crate::same_routes::{Canned, Content, PROBLEM, TEXT, error, whole};

status_core::define_custom_errors! {
    #[message = "no user with id {id}"]
    404 => UserNotFound { id: u64 },
}

/// Both frameworks: behind the layer alone, and with one that has no envelope inside it.
async fn servers(envelope: Envelope, canned: Canned) -> [Server; 4] {
    let (layer, wrap) =
        (ProblemLayer::new().with_envelope(envelope), ActixProblems::new().with_envelope(envelope));
    let again = canned.clone();
    [
        harness::axum(canned.router().layer(layer)).await,
        harness::axum(canned.router().layer(ProblemLayer::new()).layer(layer)).await,
        actix_app!(App::new().wrap(wrap).default_service(canned.route())),
        actix_app!(App::new().wrap(ActixProblems::new()).wrap(wrap).default_service(again.route())),
    ]
}

/// The answer is what this error sends, with the id that it was logged under.
#[track_caller]
fn assert_sent_as(answer: &Answer, mut expected: HttpError) {
    if expected.status().as_u16() >= 500 {
        Log::global().line_of(answer);
        expected = expected.with_error_id(answer.header("x-error-id").unwrap());
    }
    assert_eq!((answer.status, &*answer.text), (expected.status().as_u16(), &*expected.response_body()));
    for (name, value) in expected.response_headers() {
        assert_eq!(answer.headers.get_all(&name).iter().collect::<Vec<_>>(), [&value], "{name}");
    }
}

#[tokio::test]
async fn an_error_without_an_envelope_is_sent_in_the_layers() {
    let errors: [HttpError; 6] = [
        NotFound::new().into(),
        UserNotFound::new(7).into(),
        UserNotFound::new(7).with_source("no row").into(),
        TooManyRequests::new().with_retry_after(Duration::from_secs(3)).with_app_code("slow").into(),
        UnprocessableContent::new()
            .with_issue(Issue::new("is blank").at(["a", "0"]).with_code("blank"))
            .into(),
        BadGateway::new().with_message("pw=secret").into(),
    ];
    for envelope in [OPENAI, GOOGLE, TEXT_ENVELOPE, PROBLEM_ENVELOPE] {
        for sent in &errors {
            let canned = Canned::new(sent.status().as_u16(), &[], error(sent.clone()));
            for server in servers(envelope, canned).await {
                assert_sent_as(&server.get("/").await, sent.clone().in_envelope(envelope));
            }
        }
    }
}

#[tokio::test]
async fn an_error_with_an_envelope_stays_in_it() {
    let errors: [HttpError; 2] =
        [UserNotFound::new(7).into(), BadGateway::new().with_message("shown").exposed(true).into()];
    for own in [OPENAI, TEXT_ENVELOPE, PROBLEM_ENVELOPE] {
        for sent in errors.clone().map(|sent| sent.in_envelope(own)) {
            let canned = Canned::new(sent.status().as_u16(), &[], error(sent.clone()));
            for server in servers(GOOGLE, canned).await {
                assert_sent_as(&server.get("/").await, sent.clone());
            }
        }
    }
}

#[tokio::test]
async fn an_id_from_an_inner_layer_reaches_the_envelopes_header() {
    let failure = HttpError::from(BadGateway::new().in_envelope(OPENAI));
    let content = Content::Error(failure.clone(), Some(failure.with_error_id("from-a-layer-7")));
    for server in servers(GOOGLE, Canned::new(502, &[], content)).await {
        assert_eq!(server.get("/").await.header("x-request-id"), Some("from-a-layer-7"));
    }
}

#[tokio::test]
async fn text_and_relayed_problems_are_sent_in_it_and_a_handlers_own_json_is_not() {
    let slow = TooManyRequests::new().with_message("slow down").with_retry_after(Duration::from_secs(3));
    let relayed = r#"{"title":"Bad Gateway","status":502,"detail":"pw=secret","exception":"pw=secret"}"#;
    let cases: [(_, HttpError); 3] = [
        (Canned::new(429, &[TEXT, ("retry-after", "3")], whole("slow down")), slow.into()),
        (Canned::new(502, &[TEXT], whole("pw=secret")), BadGateway::new().into()),
        (Canned::new(502, &[PROBLEM], whole(relayed)), BadGateway::new().into()),
    ];
    for (canned, expected) in cases {
        for server in servers(GOOGLE, canned).await {
            assert_sent_as(&server.get("/").await, expected.clone().in_envelope(GOOGLE));
        }
    }
    for status in [409, 500] {
        let own = Canned::new(status, &[("content-type", "application/json")], whole(r#"{"own":1}"#));
        for server in servers(GOOGLE, own).await {
            assert_eq!(server.get("/").await.text, r#"{"own":1}"#);
        }
    }
    for server in
        servers(OAUTH2, Canned::new(404, &[TEXT, ("cache-control", "max-age=9")], whole("no"))).await
    {
        assert_eq!(server.get("/").await.header("cache-control"), Some("max-age=9"));
    }
}

#[tokio::test]
async fn a_status_in_the_body_follows_the_status_line() {
    for sent in [UserNotFound::new(7), UserNotFound::new(7).in_envelope(GOOGLE)] {
        for (status, message) in [(410, "no user with id 7"), (500, "User Not Found")] {
            for server in servers(GOOGLE, Canned::new(status, &[], error(sent.clone()))).await {
                let body: serde_json::Value = serde_json::from_str(&server.get("/").await.text).unwrap();
                assert_eq!(
                    (&body["error"]["code"], &body["error"]["message"]),
                    (&status.into(), &message.into())
                );
                assert_eq!(body["error"]["details"][0]["reason"], "USER_NOT_FOUND");
            }
        }
    }
}

fn panics() -> &'static str {
    panic!("pw=secret")
}

#[tokio::test]
async fn routing_rejections_panics_and_head_are_in_it() {
    Log::global();
    let router = Router::new()
        .route("/panic", get(async || panics()))
        .route("/gone", get(async || NotFound::new()))
        .route("/json", post(async |_: axum::Json<u8>| ()));
    let around = Router::new().fallback_service(ProblemLayer::new().with_envelope(OPENAI).layer(router));
    let actix = actix_app!(
        App::new()
            .route("/panic", web::to(async || panics()))
            .route("/json", web::to(async |_: web::Json<u8>| ""))
            .wrap(ActixProblems::new().with_envelope(OPENAI))
    );
    for server in [harness::axum(around).await, actix] {
        assert_sent_as(&server.get("/nowhere").await, NotFound::new().in_envelope(OPENAI).into());
        assert_sent_as(&server.get("/panic").await, HttpError::try_from(500).unwrap().in_envelope(OPENAI));
        let refused = send(server.request("POST", "/json")).await;
        assert!(refused.status == 415 && refused.text.starts_with(r#"{"error":{"message":"#), "{refused:?}");
        assert_eq!(
            send(server.request("HEAD", "/gone")).await.header("content-type"),
            Some("application/json")
        );
    }
}
