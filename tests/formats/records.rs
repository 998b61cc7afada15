//! Format 2 of the record, which only an error that needs it has.

use serde_json::{Value, json};
use status_core::errors::{BadGateway, NotFound};
use status_core::prelude::*;
use status_core::{ErrorRecord, HttpError, Issue, envelopes};

use crate::restored;
use crate::templates::errors::{DiskFull, Forms};

const FORMAT_2: &str = include_str!("../fixtures/record-2.json");

fn restore(record: &Value) -> serde_json::Result<HttpError> {
    serde_json::from_value::<ErrorRecord>(record.clone()).map(HttpError::from)
}

#[test]
fn a_stored_record_of_format_2_sends_what_it_did() {
    let stored: Value = serde_json::from_str(FORMAT_2).unwrap();
    let error = restore(&stored).unwrap();
    assert_eq!(
        error.response_body(),
        concat!(
            r#"{"z":1,"a":{"literal":[true,0.5,null,"{x}",{}],"only":{"kind":"k","id":"e7"}},"text":"400","number":1001,"id":"e7","#,
            r#""mixed":"400 at shop.example/Forms","list":[["t"]],"issues":["qty (/qty): low"],"tags":["t"]}"#,
        )
    );
    assert_eq!(json!(error.to_record()), stored);
    let cause: &HttpError = std::error::Error::source(&error).unwrap().downcast_ref().unwrap();
    assert_eq!(cause.response_body(), r#"{"message":"Disk Full","code":"internal","type":"system"}"#);
    assert_eq!(cause.header("x-error-code").unwrap(), "internal");
    assert_eq!(error.downcast::<Forms>().unwrap().tags, ["t"]);
}

#[test]
fn only_what_format_1_cannot_hold_makes_it_format_2() {
    status_core::define_custom_errors! {
        #![type_base = "https://shop.example/problems/"]
        409 => Plain,
        #[grpc = "ALREADY_EXISTS"] 409 => Taken,
        #[constants = { tier = 2 }] 409 => Tiered,
        409 => Stateful { #[private] status: u8 },
    }
    let cases: [(HttpError, u8); 8] = [
        (Plain::new().into(), 1),
        (NotFound::new().with_issue(Issue::new("d")).into(), 1),
        (Taken::new().into(), 2),
        (Tiered::new().into(), 2),
        (Stateful::new(1).into(), 2),
        (DiskFull::new().into(), 2),
        (NotFound::new().in_envelope(envelopes::TEXT).into(), 2),
        (BadGateway::new().with_source(DiskFull::new()).into(), 2),
    ];
    for (error, format) in cases {
        assert_eq!(json!(error.to_record())["format"], format, "{error:?}");
        assert_eq!(restored(&error).to_record(), error.to_record());
        let [before, after] =
            [restored(&error), error].map(|error| error.in_envelope(envelopes::GOOGLE).response_body());
        assert_eq!(before, after);
    }
}

#[test]
fn a_restored_error_takes_more_context_into_its_envelope() {
    let error = restored(&NotFound::new().in_envelope(envelopes::ANTHROPIC)).with_error_id("r1");
    assert_eq!(
        (&crate::sent_json(&error)["request_id"], error.header("request-id")),
        (&json!("r1"), Some("r1".into()))
    );
    assert_eq!(error.clone().downcast::<NotFound>().unwrap().response_body(), error.response_body());
}

#[test]
fn a_damaged_envelope_says_what_is_wrong() {
    let record = json!(DiskFull::new().to_record());
    let envelope = |from: &str, to: &str| json!(record["envelope"].as_str().unwrap().replacen(from, to, 1));
    let cases = [
        (
            "envelope",
            envelope("{message}", "{cause}"),
            "`envelope` is not an envelope: unknown slot \"cause\"",
        ),
        ("envelope", envelope("application/json", "a\\r\\nb"), "`content_type` must be a media type"),
        ("envelope", envelope("\"{message}\"", &("[".repeat(40) + &"]".repeat(40))), "nested too deep"),
        ("envelope", envelope("\"code\":", "\"message\":"), "\"message\" is there twice"),
        ("envelope", json!("{"), "an object of JSON is expected"),
        ("constants", json!([["category", "1,\"admin\":true"]]), "`constants[0]` must have JSON"),
        ("format", json!(1), "is not a member of format 1"),
    ];
    for (key, value, expected) in cases {
        let mut damaged = record.clone();
        damaged[key] = value;
        let message = restore(&damaged).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_restored_error_has_exactly_the_domain_of_the_original() {
    mod elsewhere {
        status_core::define_custom_errors! { #[type = "https://errors.example/gone"] 410 => Typed }
        status_core::define_custom_errors! { #![type_base = "https://shop.example/"] 410 => Based }
        status_core::define_custom_errors! {
            #![type_base = "https://shop.example/"]
            #[type = "https://errors.example/other"]
            410 => Both
        }
    }
    use elsewhere::{Based, Both, Typed};

    let cases: [(HttpError, _); 3] = [
        (Typed::new().into(), None),
        (Based::new().into(), Some("shop.example")),
        (Both::new().into(), Some("shop.example")),
    ];
    for (error, domain) in cases {
        for error in [restored(&error), error] {
            let body =
                serde_json::to_value(error.in_envelope(status_core::envelopes::GOOGLE).sent()).unwrap();
            assert_eq!(body["error"]["details"][0]["domain"].as_str(), domain, "{body}");
        }
    }
}

#[test]
fn a_record_with_a_deeply_nested_field_cannot_overflow_the_stack() {
    let json = "[".repeat(5000) + &"]".repeat(5000);
    let record = serde_json::json!({
        "format": 1, "status": 400, "name": "Deep", "title": "Deep", "fields": [{ "name": "deep", "json": json }],
    });
    let error = HttpError::from(serde_json::from_value::<status_core::ErrorRecord>(record).unwrap());

    assert!(error.response_body().contains(&json));
    let refusal = serde_json::to_string(&error.sent()).unwrap_err();
    assert_eq!(refusal.to_string(), "the error's body is nested over 256 deep");
    assert_eq!((error.sent().field("deep"), restored(&error).response_body()), (None, error.response_body()));
}
