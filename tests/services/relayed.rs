//! A hook changes only what it sets in a problem that another service wrote.

use actix_web::App;
use status_core::errors::NotFound;
use status_core::frameworks::ActixProblems;
use status_core::middleware::ProblemLayer;
use status_core::prelude::*;
use status_core::{HttpError, RequestHead};

use crate::harness::{self, actix_app};
use crate::same_routes::{Canned, PROBLEM, whole};

const INVALID: &str = r#"{"title":"One or more errors occurred.","status":400,"code":4012,"errors":{"Name":["is required"]},"n":1.50}"#;
const DOWN: &str = r#"{"title":"Down","status":503,"detail":"back at noon","zone":[1]}"#;

async fn assert_sent(
    status: u16,
    relayed: &str,
    hook: fn(HttpError, &RequestHead) -> HttpError,
    expected: &str,
) {
    let canned = Canned::new(status, &[PROBLEM], whole(relayed));
    for server in [
        harness::axum(canned.router().layer(ProblemLayer::new().map_errors(hook))).await,
        actix_app!(App::new().wrap(ActixProblems::new().map_errors(hook)).default_service(canned.route())),
    ] {
        let text = server.get("/").await.text;
        let [sent, wanted] = [&text, expected].map(|text| text.parse::<serde_json::Value>().unwrap());
        assert_eq!(sent, wanted);
        assert_eq!(text.contains("1.50"), expected.contains("1.50"));
    }
}

#[tokio::test]
async fn the_other_members_keep_their_values_and_their_shapes() {
    for (status, relayed) in [(400, INVALID), (503, DOWN)] {
        let expected = relayed.replacen('{', r#"{"trace_id":"t-1","#, 1);
        assert_sent(status, relayed, |error, _| error.with_extension("trace_id", "t-1"), &expected).await;
    }
    assert_sent(400, INVALID, |error, _| error.with_app_code("x"), &INVALID.replace("4012", r#""x""#)).await;
    let renamed = INVALID.replace("One or more errors occurred.", "Ungültig");
    assert_sent(400, INVALID, |error, _| error.with_title("Ungültig"), &renamed).await;
}

#[tokio::test]
async fn a_hook_can_still_take_something_away() {
    assert_sent(400, INVALID, |_, _| NotFound::new().into(), r#"{"title":"Not Found","status":404}"#).await;
    let without_detail = r#"{"title":"Down","status":503,"zone":[1]}"#;
    assert_sent(503, DOWN, |error, _| error.with_message("hidden"), without_detail).await;
}
