//! The OpenAPI document describes what the shop really sends.

mod collisions;
mod growth;

use std::collections::BTreeSet;

use serde_json::{Value, json};
use shop::errors::CheckoutError;
use status_tests::{body, validator};
use utoipa::IntoResponses;

use crate::harness::{self, send};

fn content(response: &Value) -> &Value {
    &response["content"]["application/problem+json"]
}

#[tokio::test]
async fn every_real_response_is_valid_against_its_schema() {
    let server = harness::axum(shop::server::router()).await;
    let document: Value = serde_json::from_str(&server.get("/openapi.json").await.text).unwrap();
    let post = || server.request("POST", "/orders").bearer_auth("demo");
    let text = |body: String| post().header("content-type", "application/json").body(body);
    let orders = [
        ("tea", 1),
        ("tea", 1),
        ("tea", 0),
        ("tea", 9),
        ("tea", 1000),
        ("samovar", 1),
        ("lighter", 1),
        ("kettle", 1),
        ("gift-card", 1),
    ];
    let orders = orders.map(|(sku, quantity)| post().json(&json!({ "sku": sku, "quantity": quantity })));
    let malformed = [
        server.request("POST", "/orders"),
        post(),
        text("{".into()),
        text("{}".into()),
        text(" ".repeat((2 << 20) + 1)),
    ];
    let products = ["tea", "kettle", "%FF"].map(|sku| server.request("GET", &format!("/products/{sku}")));

    let [checkout, product] =
        [&document["paths"]["/orders"]["post"], &document["paths"]["/products/{sku}"]["get"]];
    let requests = orders.into_iter().chain(malformed).map(|request| (request, checkout));
    let mut seen = BTreeSet::from(["default".to_owned()]);
    for (request, operation) in requests.chain(products.map(|request| (request, product))) {
        let answer = send(request).await;
        let responses = &operation["responses"];
        let response = responses.get(answer.status.to_string()).unwrap_or(&responses["default"]);
        let mut schema = response["content"][answer.header("content-type").unwrap()]["schema"].clone();
        assert!(schema.is_object(), "{answer:?} is not documented");
        schema["components"] = document["components"].clone();
        assert!(validator(&schema).is_valid(&serde_json::from_str(&answer.text).unwrap()), "{answer:?}");
        assert!(!validator(&schema).is_valid(&json!({})));
        for name in
            ["WWW-Authenticate", "Retry-After"].into_iter().filter(|name| answer.header(name).is_some())
        {
            assert!(response["headers"].get(name).is_some(), "{name} is not documented");
        }
        seen.extend((operation == checkout).then(|| answer.status.to_string()));
    }
    assert_eq!(seen, checkout["responses"].as_object().unwrap().keys().cloned().collect());
}

#[test]
fn errors_that_share_a_status_are_all_documented_under_it() {
    let responses = json!(CheckoutError::responses());
    let schemas = content(&responses["403"])["schema"]["oneOf"].as_array().unwrap();
    assert_eq!(
        schemas.iter().map(|schema| &schema["title"]).collect::<Vec<_>>(),
        ["OutOfCredit", "RegionBlocked"]
    );
    assert_eq!(
        schemas[0]["properties"]["cost"],
        json!({ "type": "integer", "format": "int64", "minimum": 0, "description": "In cents." })
    );
    assert!(!responses.to_string().contains("ledger"));
}

#[test]
fn every_example_is_valid_against_its_schema() {
    for response in json!(CheckoutError::responses()).as_object().unwrap().values() {
        let examples = content(response)["examples"].as_object().unwrap();
        assert!(!examples.is_empty());
        examples
            .values()
            .for_each(|example| validator(&content(response)["schema"]).validate(&example["value"]).unwrap());
    }
}

mod unusual {
    status_core::define_custom_errors! {
        403 => Forbidden { scope: Option<String> },
        700 => Odd { count: i64 },
    }

    use status_core::errors::Forbidden as Standard;
    status_core::define_error_set! {
        pub Failure = Forbidden | Standard | Odd;
    }
}

#[test]
fn a_replaced_error_and_the_standard_one_both_fit_the_schema_of_their_status() {
    let responses = json!(unusual::Failure::responses());
    let schema = &content(&responses["403"])["schema"];
    assert_eq!(schema["anyOf"].as_array().map(Vec::len), Some(2));
    for body in
        [body(&unusual::Forbidden::new().with_scope("admin")), body(&status_core::errors::Forbidden::new())]
    {
        validator(schema).validate(&body).unwrap();
    }
    assert!(!validator(schema).is_valid(&body(&unusual::Odd::new(1))));
}

#[test]
fn a_status_from_600_on_is_the_default_response() {
    let responses = json!(unusual::Failure::responses());
    assert_eq!(Vec::from_iter(responses.as_object().unwrap().keys()), ["403", "default"]);
    let schema = &content(&responses["default"])["schema"];
    validator(schema).validate(&body(&unusual::Odd::new(i64::MAX))).unwrap();
    assert_eq!(schema["properties"]["count"]["format"], "int64");
}

#[test]
#[ignore = "needs openapi-spec-validator on the PATH"]
fn a_real_validator_accepts_a_utoipa_document_with_such_errors() {
    #[utoipa::path(get, path = "/", responses(unusual::Failure))]
    #[expect(dead_code, reason = "only its description is used")]
    fn operation() {}

    #[derive(utoipa::OpenApi)]
    #[openapi(paths(operation))]
    struct Api;

    let document = json!(<Api as utoipa::OpenApi>::openapi()).to_string();
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("utoipa.json");
    for (document, is_valid) in [(document.replace("\"default\"", "\"700\""), false), (document, true)] {
        std::fs::write(&file, document).unwrap();
        let output = std::process::Command::new("openapi-spec-validator").arg(&file).output().unwrap();
        assert_eq!(output.status.success(), is_valid, "{}", String::from_utf8_lossy(&output.stdout));
    }
}
