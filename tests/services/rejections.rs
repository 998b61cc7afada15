//! What a client is told when an extractor refuses its request.

#![expect(dead_code, reason = "the bodies are only ever refused")]

use std::sync::Mutex;

use actix_web::web;
use axum::body::Bytes;
use axum::extract::rejection::JsonRejection;
use axum::extract::{DefaultBodyLimit, FromRequest, MatchedPath, Multipart, Request, WebSocketUpgrade};
use axum::routing::{get, post};
use axum::{Json, Router};
use http::HeaderValue;
use serde::Deserialize;
use serde_json::{Value, json};
use status_core::HttpError;
use status_core::frameworks::OrProblem;
use status_core::middleware::ProblemLayer;

use crate::harness::{self, Answer, Server, send};

#[derive(Deserialize)]
struct HiddenPoint {
    x: u8,
    next: Option<Box<HiddenPoint>>,
}

#[derive(Deserialize)]
#[serde(tag = "type")]
enum HiddenInternal {
    Dot { size: u8, at: HiddenPoint },
}

#[derive(Deserialize)]
#[serde(tag = "type", content = "data")]
enum HiddenAdjacent {
    Dot(HiddenPoint),
}

#[derive(Deserialize)]
enum HiddenExternal {
    Dot { at: HiddenPoint },
    Pair(u8, u8),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum HiddenUntagged {
    Number(u8),
}

#[derive(Deserialize)]
struct HiddenFlat {
    #[serde(flatten)]
    point: HiddenPoint,
}

#[derive(Deserialize)]
struct HiddenPair(u8, u8);

#[derive(Deserialize)]
struct HiddenUnit;

#[derive(Deserialize)]
struct HiddenBody {
    point: Option<HiddenPoint>,
    internal: Option<HiddenInternal>,
    list: Option<Vec<HiddenInternal>>,
    adjacent: Option<HiddenAdjacent>,
    external: Option<HiddenExternal>,
    untagged: Option<HiddenUntagged>,
    flat: Option<HiddenFlat>,
    pair: Option<HiddenPair>,
    unit: Option<HiddenUnit>,
}

#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
enum AppError {
    #[error(transparent)]
    #[http(transparent)]
    Json(#[from] JsonRejection),
}

async fn axum() -> Server {
    let upload = async |OrProblem(mut form): OrProblem<Multipart>| {
        form.next_field().await?;
        Ok::<_, HttpError>(())
    };
    let wrapped = || post(async |_: OrProblem<Json<HiddenBody>>| ());
    let router = Router::new()
        .route("/", wrapped())
        .route("/small", wrapped().layer(DefaultBodyLimit::max(4)))
        .route("/limited", wrapped().layer(tower_http::limit::RequestBodyLimitLayer::new(4)))
        .route("/tagged", post(async |_: OrProblem<Json<HiddenInternal>>| ()))
        .route("/plain", post(async |_: Json<HiddenBody>| ()).layer(ProblemLayer::new()))
        .route(
            "/derived",
            post(async |body: Result<Json<HiddenBody>, JsonRejection>| {
                body.map(drop).map_err(AppError::from)
            }),
        )
        .route("/upload", post(upload))
        .route("/socket", get(async |_: OrProblem<WebSocketUpgrade>| ()))
        .fallback(async |_: OrProblem<MatchedPath>| ());
    harness::axum(router).await
}

async fn post_json(server: &Server, path: &str, body: &str) -> Answer {
    send(server.request("POST", path).header("content-type", "application/json").body(body.to_owned())).await
}

#[tokio::test]
async fn no_rejection_names_a_type_of_the_service() {
    let actix =
        harness::actix(|config| _ = config.route("/", web::to(async |_: web::Json<HiddenBody>| "")), true);
    let axum = axum().await;
    let bodies = [
        "7",
        r#"{"point":"expected struct "}"#,
        r#"{"point":[]}"#,
        r#"{"internal":7}"#,
        r#"{"internal":["Dot"]}"#,
        r#"{"adjacent":7}"#,
        r#"{"adjacent":{"type":7}}"#,
        r#"{"external":{"Dot":7}}"#,
        r#"{"external":{"Pair":[1]}}"#,
        r#"{"untagged":"x"}"#,
        r#"{"flat":7}"#,
        r#"{"pair":7}"#,
        r#"{"unit":7}"#,
    ];
    for (server, path) in [(&axum, "/"), (&axum, "/plain"), (&axum, "/derived"), (&actix, "/")] {
        for body in bodies {
            let answer = post_json(server, path, body).await;
            assert!(
                answer.problem(answer.status)["detail"].is_string() && !answer.text.contains("Hidden"),
                "{answer:?}"
            );
        }
        assert!(
            post_json(server, path, r#"{"point":7}"#).await.text.contains("integer `7`, expected an object")
        );
    }
}

#[tokio::test]
async fn a_clients_value_and_a_services_own_words_are_not_taken_for_type_names() {
    let own = async || (http::StatusCode::BAD_REQUEST, "got a list, expected struct layout");
    let own = harness::axum(Router::new().route("/", get(own)).layer(ProblemLayer::new())).await;
    assert_eq!(own.get("/").await.problem(400)["detail"], "got a list, expected struct layout");

    let server = axum().await;
    for value in [", expected struct A at line 1", "no variant of enum A with 2"] {
        let answer = post_json(&server, "/", &json!({ "point": { "x": value } }).to_string()).await;
        let detail = format!("invalid type: string {value:?}, expected u8");
        assert_eq!(answer.problem(422)["errors"][0]["detail"], detail);
    }
}

async fn assert_pointers(start_of_detail: &str, cases: &[(&str, &str, Value)]) {
    let server = axum().await;
    for (path, body, pointer) in cases {
        let issue = &post_json(&server, path, body).await.problem(422)["errors"][0];
        assert!(issue["detail"].as_str().unwrap().starts_with(start_of_detail), "{issue}");
        assert_eq!(issue["pointer"], *pointer, "{body}");
    }
}

#[tokio::test]
async fn an_issue_points_to_a_missing_field() {
    let cases = [
        ("/", r#"{"point":{}}"#, json!("#/point/x")),
        ("/", r#"{"point":{"next":{"x":1}},"unit":null}"#, json!("#/point/x")),
        ("/", r#"{"point":{"x":1,"next":{}}}"#, json!("#/point/next/x")),
        ("/", r#"{"external":{"Dot":{"at":{}}}}"#, json!("#/external/Dot/at/x")),
        ("/", r#"{"adjacent":{"type":"Dot","data":{}}}"#, json!("#/adjacent/data/x")),
        ("/", r#"{"internal":{"type":"Dot","at":{"x":1}}}"#, json!("#/internal/size")),
        ("/derived", r#"{"point":{}}"#, json!("#/point/x")),
    ];
    assert_pointers("missing field", &cases).await;
}

/// This is the limit that docs/validation.md states.
#[tokio::test]
async fn a_pointer_has_no_steps_inside_a_value_that_serde_buffers() {
    let missing = [
        ("/", r#"{"internal":{"type":"Dot","size":1,"at":{}}}"#, json!("#/internal/x")),
        ("/", r#"{"adjacent":{"data":{},"type":"Dot"}}"#, json!("#/adjacent/x")),
        ("/", r#"{"flat":{"x":1,"next":{}}}"#, json!("#/flat/x")),
        ("/tagged", r#"{"type":"Dot","size":1,"at":{}}"#, Value::Null),
    ];
    assert_pointers("missing field", &missing).await;
    let wrong = [
        ("/", r#"{"internal":{"type":"Dot","size":1,"at":{"x":"a"}}}"#, json!("#/internal")),
        ("/tagged", r#"{"type":"Dot","size":"a"}"#, Value::Null),
    ];
    assert_pointers("invalid type", &wrong).await;
}

#[tokio::test]
async fn an_extractor_runs_once_and_gets_the_request_as_it_came() {
    static CALLERS: Mutex<Vec<Option<HeaderValue>>> = Mutex::new(Vec::new());
    struct Audited;

    impl FromRequest<()> for Audited {
        type Rejection = JsonRejection;

        async fn from_request(request: Request, _: &()) -> Result<Self, JsonRejection> {
            CALLERS.lock().unwrap().push(request.headers().get("x-caller").cloned());
            Json::<HiddenBody>::from_request(request, &()).await.map(|_| Audited)
        }
    }

    let server = harness::axum(Router::new().route("/", post(async |_: OrProblem<Audited>| ()))).await;
    let body = json!({ "internal": { "type": "Dot", "size": 1, "at": {} } });
    send(server.request("POST", "/").header("x-caller", "shop").json(&body)).await.problem(422);
    assert_eq!(*CALLERS.lock().unwrap(), [Some(HeaderValue::from_static("shop"))]);
}

#[tokio::test]
async fn an_extractor_is_the_only_owner_of_the_body() {
    struct IsOnlyOwner(bool);

    impl FromRequest<()> for IsOnlyOwner {
        type Rejection = JsonRejection;

        async fn from_request(request: Request, _: &()) -> Result<Self, JsonRejection> {
            Ok(IsOnlyOwner(Bytes::from_request(request, &()).await?.is_unique()))
        }
    }

    let request = Request::new(String::from("{}").into());
    assert!(OrProblem::<IsOnlyOwner>::from_request(request, &()).await.unwrap().0.0);
}

#[tokio::test]
async fn limits_on_a_json_body_still_hold() {
    let server = axum().await;
    post_json(&server, "/small", r#"{"unit":null}"#).await.problem(413);

    // In chunks, so that the limit is met while the extractor reads.
    let mut socket = tokio::net::TcpStream::connect(server.0).await.unwrap();
    let request = "POST /limited HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: application/json\r\n\
                   Transfer-Encoding: chunked\r\n\r\n6\r\n{    }\r\n0\r\n\r\n";
    tokio::io::AsyncWriteExt::write_all(&mut socket, request.as_bytes()).await.unwrap();
    let mut response = String::new();
    tokio::io::AsyncReadExt::read_to_string(&mut socket, &mut response).await.unwrap();
    assert!(response.starts_with("HTTP/1.1 413"), "{response}");
}

#[tokio::test]
async fn the_rejections_of_multipart_websockets_and_the_matched_path_are_problems() {
    let server = axum().await;
    let upload =
        |content_type| send(server.request("POST", "/upload").header("content-type", content_type).body("x"));
    assert!(upload("text/plain").await.problem(400)["detail"].as_str().unwrap().contains("boundary"));
    assert_eq!(
        upload("multipart/form-data; boundary=b").await.problem(400)["detail"],
        "incomplete multipart stream"
    );
    assert!(server.get("/socket").await.problem(400)["detail"].as_str().unwrap().contains("upgrade"));
    assert_eq!(server.get("/unmatched").await.problem(500).get("detail"), None);
}
