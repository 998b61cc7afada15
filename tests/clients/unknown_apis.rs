//! APIs that the table of vendors does not know, and bodies that only resemble a vendor's.

use serde_json::{Value, json};
use status_core::prelude::*;
use status_core::{Code, Decodable, HttpError, RemoteError, Retry};

use crate::reading::sample;

fn decode<E: Decodable>(status: u16, body: impl ToString) -> RemoteError<E> {
    RemoteError::decode(Code::new(status).unwrap(), [("content-type", "application/json")], body.to_string())
}

#[test]
fn the_code_is_found_in_any_casing_and_in_each_error_object() {
    let cases = [
        (json!({ "Error-Code": "E1", "error": "other", "type": "third" }), Some("E1")),
        (json!({ "Error": { "CODE": 7 } }), Some("7")),
        (json!({ "detail": { "errorCode": "a#b:c" } }), Some("a#b:c")),
        (json!({ "code": 409, "error": "Conflict", "type": "taken" }), Some("taken")),
        (json!({ "code": "409 Conflict", "error": "FAILED", "type": "error" }), None),
        (json!({ "code": "error", "detail": "the seat is taken" }), None),
        (json!({ "error": { "code": "seat_taken", "status": "ABORTED" } }), Some("seat_taken")),
        (json!({ "status": "Failure", "reason": "no funds" }), None),
        (json!({ "debug_id": "d1", "name": "Ada" }), None),
        (json!({ "zip_code": "1000", "_type": "Order" }), None),
    ];
    for (body, code) in cases {
        let remote = decode::<HttpError>(409, &body);
        assert_eq!((remote.app_code(), remote.error().unwrap().app_code()), (code, code), "{body}");
    }
}

#[test]
fn a_sentence_outranks_a_word_and_a_word_outranks_the_phrase_of_the_status() {
    let cases = [
        (json!({ "message": "invalid", "Description": "the name is blank" }), "the name is blank"),
        (json!({ "detail": "not_valid", "error": { "msg": "the name is blank" } }), "the name is blank"),
        (json!({ "error": "Unprocessable Entity", "reason": "blank" }), "blank"),
        (json!({ "message": "名前が空です", "title": "a later sentence" }), "名前が空です"),
        (json!({ "errors": { "message": "it is closed", "request_id": "r1" } }), "it is closed"),
    ];
    for (body, message) in cases {
        let remote = decode::<HttpError>(422, &body);
        assert_eq!(
            (remote.message(), &*remote.error().unwrap().message()),
            (Some(message), message),
            "{body}"
        );
        assert_eq!(remote.issues(), [], "{body}");
    }
}

#[test]
fn an_item_of_any_list_is_an_issue_only_if_it_names_a_field_and_a_message() {
    let pointers = |status, body: Value| -> Vec<String> {
        decode::<HttpError>(status, body)
            .issues()
            .iter()
            .map(|issue| issue.pointer().unwrap().into())
            .collect()
    };
    assert_eq!(
        pointers(400, json!({ "message": "m", "fieldErrors": [{ "Field": "a", "Message": "low" }] })),
        ["#/a"]
    );
    assert_eq!(pointers(400, json!([{ "path": "a", "msg": "low" }])), ["#/a"]);
    assert_eq!(pointers(422, json!({ "errors": { "title": "is required" } })), ["#/title"]);
    assert!(
        pointers(409, json!({ "message": "m", "users": [{ "name": "Ada", "description": "admin" }] }))
            .is_empty()
    );
    assert!(
        pointers(400, json!({ "message": { "de": "nein", "en": "no" }, "error": { "details": ["a"] } }))
            .is_empty()
    );
}

#[test]
fn no_code_makes_a_post_safe_after_a_status_that_may_follow_the_work() {
    let bodies = [
        json!({ "__type": "ThrottlingException" }),
        json!({ "errcode": "M_LIMIT_EXCEEDED" }),
        json!({ "error": { "code": 4, "fbtrace_id": "t" } }),
        json!({ "errors": [{ "type": "RATE_LIMITED" }] }),
    ];
    for body in bodies {
        for (status, advice) in [
            (400, Retry::Always),
            (500, Retry::IfIdempotent),
            (502, Retry::IfIdempotent),
            (504, Retry::IfIdempotent),
            (524, Retry::IfIdempotent),
        ] {
            let remote = decode::<HttpError>(status, &body);
            assert_eq!([remote.retry(), remote.error().unwrap().retry()], [advice; 2], "{status} {body}");
        }
    }
    for word in [
        "RATE_LIMIT",
        "lock_timeout",
        "LimitExceededException",
        "SlowDown",
        "THROTTLED",
        "RATE_LIMIT_EXCEEDED",
    ] {
        assert_eq!(decode::<HttpError>(400, json!({ "code": word })).retry(), Retry::Never, "{word}");
    }
}

#[test]
fn a_code_that_an_earlier_release_reported_still_matches() {
    status_core::define_custom_errors! {
        #[app_code = "LOCKED"] 409 => Locked,
        #[app_code = "shoes"] 404 => Shoes,
        #[app_code = "Validation"] 400 => Validation,
        #[app_code = "failed"] 400 => Failed,
        #[app_code = "404"] 404 => Quoted,
    }
    assert!(sample("own-code-with-hash").decode::<Locked>().error().is_some());
    assert!(sample("own-correlation-category").decode::<Shoes>().error().is_some());
    assert!(sample("own-errortype-hides-number").decode::<Validation>().error().is_some());
    assert!(sample("own-error-word-message").decode::<Failed>().error().is_some());
    assert!(sample("own-status-as-string").decode::<Quoted>().error().is_some());
}

#[test]
fn a_field_is_searched_for_beside_a_detail_or_a_title_too() {
    status_core::define_custom_errors! {
        #[app_code = "over_quota"] 402 => OverQuota { max_seats: Option<u32> },
        #[app_code = "OverQuota"] 500 => SoapQuota { max_seats: u32 },
    }
    for text in ["detail", "title", "message"] {
        for place in [json!({ "maxSeats": 5 }), json!({ "details": { "max_seats": "5" } })] {
            let mut body = place;
            (body["code"], body[text]) = ("over_quota".into(), "m".into());
            assert_eq!(decode::<OverQuota>(402, &body).error().unwrap().max_seats, Some(5), "{body}");
        }
    }
    assert_eq!(sample("soap-12-fault").decode::<SoapQuota>().error().unwrap().max_seats, 5);
}

#[test]
fn a_member_of_the_format_is_never_a_field() {
    status_core::define_custom_errors! {
        #[app_code = "NotFound"] 404 => Absent { kind: String, name: String },
        #[app_code = "banned"] 403 => Banned { message: String, reason: String },
    }
    let body =
        json!({ "kind": "Status", "reason": "NotFound", "details": { "kind": "pods", "name": "web" } });
    let absent = decode::<Absent>(404, body).into_error().unwrap();
    assert_eq!((&*absent.kind, &*absent.name), ("pods", "web"));

    let remote = decode::<Banned>(403, json!({ "code": "banned", "message": "go away", "reason": "spam" }));
    assert_eq!(remote.error().unwrap().reason, "spam");
    assert!(remote.missing_fields().eq(["message"]));
}

#[test]
fn a_number_keeps_its_digits_in_a_string_field() {
    status_core::define_custom_errors! { #[app_code = "low"] 402 => Low { price: String, id: String } }
    let members = r#""code":"low","price":10.50,"id":123456789012345678901"#;
    for body in [
        format!("{{{members}}}"),
        format!(r#"{{"detail":"m",{members}}}"#),
        format!(r#"[{{"error":{{{members}}}}}]"#),
    ] {
        let low = decode::<Low>(402, &body).into_error().unwrap();
        assert_eq!((&*low.price, &*low.id), ("10.50", "123456789012345678901"), "{body}");
    }
}
