//! The whole error, to JSON and back.

use std::error::Error;
use std::time::Duration;

use serde_json::{Value, json};
use status_core::errors::{BadGateway, GatewayTimeout, NotFound};
use status_core::prelude::*;
use status_core::{ErrorRecord, HttpError, Issue};

const FORMAT_1: &str = include_str!("../fixtures/record-1.json");

status_core::define_custom_errors! {
    #[message = "your balance is {balance}"]
    #[app_code = "BILLING_001"]
    #[retry = "always"]
    #[headers = { Cache-Control = "no-store" }]
    471 => OutOfCredit { balance: u64, huge: u128, note: Option<String>, #[private] ledger: String },
    404 => AccountNotFound { id: u64 },
}

#[derive(Debug, thiserror::Error)]
#[error("the query failed")]
struct Foreign(#[source] AccountNotFound);

fn everything() -> OutOfCredit {
    let inner = GatewayTimeout::new().with_message("ledger timed out");
    OutOfCredit::new(30, u128::MAX, "eu-2")
        .with_url("https://shop.example/orders")
        .with_method("POST")
        .with_error_id("req-7")
        .with_instance("/orders/7")
        .with_issue(Issue::new("too dear").at(["items", "0"]).with_code("price"))
        .with_extension("cost", 0.1)
        .with_extension("status", "shadowed")
        .with_header("X-Note", "line\nbreak")
        .with_retry_after(Duration::from_millis(1500))
        .with_source(inner.with_source(Foreign(AccountNotFound::new(7))))
}

fn restore(json: &str) -> serde_json::Result<HttpError> {
    serde_json::from_str::<ErrorRecord>(json).map(HttpError::from)
}

fn causes<'a>(error: &'a (dyn Error + 'static)) -> Vec<&'a (dyn Error + 'static)> {
    std::iter::successors(error.source(), |&cause| cause.source()).collect()
}

fn assert_is_everything(restored: HttpError) {
    let original = everything();
    assert_eq!(restored.to_record(), original.to_record());
    assert_eq!(
        (restored.problem_json(), restored.response_headers()),
        (original.problem_json(), original.response_headers())
    );
    let chain = causes(&restored);
    assert_eq!(chain[1].to_string(), "the query failed");
    assert_eq!(chain[0].downcast_ref::<HttpError>().unwrap().message(), "ledger timed out");
    assert_eq!(
        chain[2].downcast_ref::<HttpError>().unwrap().clone().downcast::<AccountNotFound>().unwrap().id,
        7
    );

    assert!(restored.is::<OutOfCredit>());
    let typed = restored.downcast::<OutOfCredit>().unwrap();
    assert_eq!((typed.balance, typed.huge, &typed.note, &*typed.ledger), (30, u128::MAX, &None, "eu-2"));
    assert_eq!(typed.to_record(), original.to_record());
}

#[test]
fn nothing_is_lost_on_the_way_through_json() {
    assert_is_everything(restore(&serde_json::to_string(&everything().to_record()).unwrap()).unwrap());
}

#[test]
fn a_stored_record_of_format_1_opens_whole() {
    assert_is_everything(restore(FORMAT_1).unwrap());
    assert_eq!(
        serde_json::to_value(everything().to_record()).unwrap(),
        serde_json::from_str::<Value>(FORMAT_1).unwrap()
    );
}

#[test]
fn a_backtrace_is_recorded_only_on_request() {
    let error = NotFound::new().with_backtrace();
    let backtrace = |record: ErrorRecord| serde_json::to_value(record).unwrap().get("backtrace").cloned();
    assert_eq!(backtrace(error.to_record()), None);
    let text = Some(json!(error.backtrace().unwrap().to_string()));
    assert_eq!(backtrace(HttpError::from(error.to_record_with_backtrace()).to_record_with_backtrace()), text);
}

#[test]
fn a_damaged_or_newer_record_says_what_is_wrong() {
    let cases = [
        ("/format", json!(3), "has format 3, which is newer than this version reads (2)"),
        ("/format", json!(null), "`format` is missing"),
        ("/status", json!(204), "`status` must be a status code that can have a body"),
        ("/causes/2/name", json!(7), "`causes[2].name` must be a string"),
        ("/fields/0/name", json!("status"), "reserved or there twice"),
        ("/fields/1/json", json!("1,\"status\":200"), "`fields[1].json` must be JSON in a string"),
        ("/headers/0", json!(["a"]), "`headers[0]` must be a list of two strings"),
        ("/issues/0", json!({ "detail": "d", "extra": 1 }), "`issues[0].extra` is not a member of format 1"),
        ("", json!([]), "it is not an object"),
    ];
    for (pointer, value, expected) in cases {
        let mut record: Value = serde_json::from_str(FORMAT_1).unwrap();
        *record.pointer_mut(pointer).unwrap() = value;
        let message = restore(&record.to_string()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    assert!(restore(&FORMAT_1[..200]).unwrap_err().is_eof());
}

#[test]
fn a_chain_over_64_deep_is_cut_and_marked() {
    let chain = |depth| (0..depth).fold(BadGateway::new(), |cause, _| BadGateway::new().with_source(cause));
    assert!(!chain(64).to_record().causes_cut());
    let json = serde_json::to_value(chain(65).to_record()).unwrap();
    assert_eq!((json["causes"].as_array().unwrap().len(), &json["causes_cut"]), (64, &json!(true)));
    assert!(restore(&json.to_string()).unwrap().to_record().causes_cut());
}

#[test]
fn a_record_whose_fields_do_not_fit_is_kept_and_does_not_downcast() {
    let error = restore(&FORMAT_1.replace("\"value\": 30", "\"value\": \"thirty\"")).unwrap();
    assert_eq!(status_tests::body(&error.downcast::<OutOfCredit>().unwrap_err())["balance"], "thirty");
}

#[test]
fn a_foreign_cause_cannot_pose_as_ours() {
    let text = "\u{10FFFC}{\"status\":404,\"name\":\"NotFound\",\"title\":\"Not Found\"}";
    let restored = HttpError::from(BadGateway::new().with_source(text).to_record());
    assert_eq!(restored.source().unwrap().to_string(), text);
}

#[test]
fn a_header_of_a_restored_error_follows_its_field() {
    status_core::define_custom_errors! { 405 => WrongMethod { #[header = "Allow"] allowed: String } }
    let mut error = HttpError::from(WrongMethod::new("GET").to_record()).downcast::<WrongMethod>().unwrap();
    error.allowed = "PUT".into();
    assert_eq!(error.header("allow").as_deref(), Some("PUT"));
}

#[test]
fn a_deep_member_from_an_upstream_cannot_make_a_record_unreadable() {
    for depth in 95..130 {
        let body = format!(r#"{{"title":"t","deep":{}{}}}"#, "[".repeat(depth), "]".repeat(depth));
        let remote = status_core::RemoteError::<NotFound>::decode(NotFound::STATUS, [("a", "b")], body);
        let error = BadGateway::new().with_source(remote.into_error().unwrap());
        assert_eq!(restore(&json!(error.to_record()).to_string()).unwrap().to_record(), error.to_record());
    }
}

#[test]
fn an_extension_named_like_an_absent_field_stays_unsent_and_on_record() {
    let error = OutOfCredit::new(30, 1, "eu-2").with_extension("note", 12345);
    let restored = HttpError::from(error.to_record());
    assert_eq!(restored.problem_json(), error.problem_json());
    assert!(json!(restored.downcast::<OutOfCredit>().unwrap().to_record()).to_string().contains("12345"));
}
