//! What becomes of a failed response, under tower and actix-web alike.

use serde_json::json;
use status_core::errors::{BadGateway, NotFound};
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use tower::Layer;

use crate::harness::{self, Log};
use crate::same_routes::{Canned, Content, PROBLEM, TEXT, error, servers, whole};

#[tokio::test]
async fn the_text_of_a_5xx_goes_to_the_log_and_not_to_the_client_however_it_comes() {
    let cases: [(&[_], _); 10] = [
        (&[TEXT], Content::Stream(vec!["pw=", "secret"])),
        (&[], Content::Stream(vec!["pw=", "secret"])),
        (&[TEXT], Content::Stalled("pw=secret")),
        (&[TEXT], whole("pw=secret ".repeat(20_000))),
        (&[TEXT, ("content-encoding", "identity")], whole("pw=secret")),
        (&[("content-type", "")], whole("pw=secret")),
        (&[], whole("[db] pw=secret")),
        (&[], whole("{db} pw=secret")),
        (&[], whole("<db> pw=secret <end>")),
        (&[], whole(*b"\xff pw=secret")),
    ];
    for (headers, content) in cases {
        for server in servers(503, headers, content).await {
            let answer = server.get("/").await;
            let id = answer.header("x-error-id");
            assert_eq!(
                answer.problem(503),
                json!({ "title": "Service Unavailable", "status": 503, "error_id": id })
            );
            assert!(Log::global().line_of(&answer).contains("pw=secret"));
        }
    }
}

#[tokio::test]
async fn text_in_any_encoding_is_hidden_and_the_log_says_why_it_lacks_it() {
    for encoding in ["br", "zstd", "gzip, future"] {
        for server in servers(500, &[TEXT, ("content-encoding", encoding)], whole("pw=secret")).await {
            let answer = server.get("/").await;
            assert_eq!((answer.problem(500).get("detail"), answer.header("content-encoding")), (None, None));
            assert!(Log::global().line_of(&answer).contains(&format!("encoded as {encoding}")));
        }
    }
}

#[tokio::test]
async fn a_document_that_was_looked_into_arrives_whole() {
    let cases: [(u16, &[_], &[_]); 4] = [
        (500, &[], &[r#"{"own":"#, "1}"]),
        (502, &[], &["<p>down", "</p>"]),
        (502, &[PROBLEM], &[r#"{"title": "Upstream","#, r#" "status": 502}"#]),
        (404, &[PROBLEM], &["not ", "JSON"]),
    ];
    for (status, headers, chunks) in cases {
        for content in [Content::Stream(chunks.to_vec()), whole(chunks.concat())] {
            for server in servers(status, headers, content).await {
                let answer = server.get("/").await;
                assert_eq!((answer.status, answer.text), (status, chunks.concat()));
            }
        }
    }
}

#[tokio::test]
async fn a_stalled_body_does_not_hold_back_the_status_line() {
    for (status, header) in [(404, TEXT), (404, PROBLEM), (503, PROBLEM), (503, TEXT)] {
        for server in servers(status, &[header], Content::Stalled("{")).await {
            let request = server.request("GET", "/").timeout(std::time::Duration::from_secs(30));
            assert_eq!(request.send().await.unwrap().status(), status);
        }
    }
}

#[tokio::test]
async fn a_relayed_problem_keeps_its_own_id() {
    let bodies = [r#"{"status":502,"error_id":"relayed-a"}"#, r#"{"status":502,"error_id":"relayed-b"}"#];
    for (index, (body, id)) in bodies.into_iter().zip(["relayed-a", "relayed-b"]).enumerate() {
        let answer = servers(502, &[PROBLEM], whole(body)).await[index].get("/").await;
        assert_eq!((&*answer.text, answer.header("x-error-id")), (body, Some(id)));
        Log::global().line_of(&answer);
    }
    for server in servers(502, &[TEXT, ("x-error-id", "relayed-c")], whole("down")).await {
        assert_eq!(server.get("/").await.problem(502)["error_id"], "relayed-c");
    }
}

#[tokio::test]
async fn an_id_that_an_inner_layer_puts_on_the_carried_error_reaches_the_body() {
    let errors: [status_core::HttpError; 3] = [
        BadGateway::new().into(),
        BadGateway::new().with_error_id("first").into(),
        NotFound::new().with_source("no row").into(),
    ];
    for error in errors {
        let (status, named) = (error.status().as_u16(), error.clone().with_error_id("from-a-layer"));
        for server in servers(status, &[], Content::Error(error, Some(named.clone()))).await {
            assert_eq!(server.get("/").await.text, named.problem_json());
        }
    }
}

#[tokio::test]
async fn a_final_1xx_is_a_logged_500() {
    for status in [100, 103] {
        for server in servers(status, &[], whole("")).await {
            let answer = server.get("/").await;
            answer.problem(500);
            assert!(Log::global().line_of(&answer).contains(&format!("answered {status}")));
        }
    }
}

#[tokio::test]
async fn a_problem_under_another_status_is_corrected_to_it() {
    let not_found = || NotFound::new().with_message("no row 7");
    for carried in [not_found(), not_found().with_source("a cause")] {
        for server in servers(410, &[], error(carried.clone())).await {
            assert_eq!(server.get("/").await.text, r#"{"title":"Gone","status":410,"detail":"no row 7"}"#);
        }
        for server in servers(500, &[], error(carried)).await {
            let answer = server.get("/").await;
            assert_eq!(answer.problem(500).get("detail"), None);
            assert!(Log::global().line_of(&answer).contains("no row 7"));
        }
    }
    for server in servers(410, &[], error(shop::errors::EnhanceYourCalm::new())).await {
        assert_eq!(server.get("/").await.problem(410)["title"], "Enhance Your Calm");
        assert!(server.raw("GET", "/").await.starts_with("HTTP/1.1 410 Gone\r\n"));
    }
}

#[tokio::test]
async fn an_etag_stays_where_it_is_the_resources_and_a_digest_never_does() {
    let headers = [TEXT, ("etag", "\"v7\""), ("content-digest", "sha-256=:AA==:"), ("digest", "md5=AA==")];
    for (status, etag) in [(412, Some("\"v7\"")), (404, None)] {
        for server in servers(status, &headers, whole("no")).await {
            let answer = server.get("/").await;
            answer.problem(status);
            assert_eq!(
                ["etag", "content-digest", "digest"].map(|name| answer.header(name)),
                [etag, None, None]
            );
        }
    }
    for server in servers(502, &[], error(BadGateway::new().with_header("ETag", "\"own\""))).await {
        assert_eq!(server.get("/").await.header("etag"), Some("\"own\""));
    }
}

#[tokio::test]
async fn head_announces_the_length_that_get_has_or_none() {
    let stream = || Content::Stream(vec!["a", "b"]);
    let cases = [(400, stream()), (500, stream()), (400, whole("text")), (500, whole("text"))];
    for (status, content) in cases {
        // Around a router, the layer finds the body already dropped.
        let around = ProblemLayer::new().layer(Canned::new(status, &[TEXT], content.clone()).router());
        let around = harness::axum(axum::Router::new().fallback_service(around)).await;
        for server in servers(status, &[TEXT], content).await.into_iter().chain([around]) {
            let (get, head) = (server.get("/").await, harness::send(server.request("HEAD", "/")).await);
            assert_eq!((head.status, head.header("content-type")), (status, get.header("content-type")));
            let length = head.header("content-length");
            assert!(length == get.header("content-length") || (status < 500 && length.is_none()), "{head:?}");
        }
    }
}

#[tokio::test]
async fn a_4xx_whose_text_is_not_all_there_passes_unchanged() {
    for (start, rest) in [("", "the limit is 1000 items"), ("the limit is 10", "00 items")] {
        for headers in [&[TEXT, ("etag", "\"v7\"")][..], &[("etag", "\"v7\"")]] {
            for server in servers(400, headers, Content::Late(start, rest)).await {
                let answer = server.get("/").await;
                assert_eq!((answer.status, &*answer.text), (400, "the limit is 1000 items"));
                assert_eq!(
                    [answer.header("content-length"), answer.header("etag")],
                    [Some("23"), Some("\"v7\"")]
                );
            }
        }
    }
}
