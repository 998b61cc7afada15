//! Which member a body in an envelope is, and what it then has.

mod fields;
mod layer_envelopes;
mod random_envelopes;

use status_core::errors::{BadGateway, GatewayTimeout, NotFound};
use status_core::prelude::*;
use status_core::{Code, Decodable, RemoteError};

use crate::templates::errors::Failure;

fn decode<E: Decodable>(status: u16, content_type: &str, body: &str) -> Option<E> {
    RemoteError::decode(Code::new(status).unwrap(), [("content-type", content_type)], body).into_error().ok()
}

const JSON: &str = "application/json";

#[test]
fn of_several_with_one_code_the_status_decides() {
    let name = |status| {
        decode::<Failure>(status, JSON, r#"{"message":"m","code":"internal"}"#)
            .map(|error| error.name().to_owned())
    };
    assert_eq!(
        [502, 504, 507, 500].map(name),
        [Some("BadGateway".into()), Some("GatewayTimeout".into()), Some("DiskFull".into()), None]
    );
}

#[test]
fn a_code_of_its_own_outranks_the_status() {
    let error: Failure = decode(502, JSON, r#"{"message":"m","code":"index_not_found"}"#).unwrap();
    assert_eq!(error.name(), "IndexNotFound");
}

#[test]
fn the_error_has_what_was_received_and_nothing_declared_in_its_place() {
    status_core::define_custom_errors! {
        #![envelope = "openai"]
        #[app_code = "bad"] #[message = "declared"] 400 => BadRequest,
        #[message = "no user {id} in {team}"] 404 => NoUser { id: u64, team: String, role: Option<String> },
    }
    let other: BadRequest =
        decode(400, JSON, r#"{"error":{"message":"no such filter","code":"invalid_filter"}}"#).unwrap();
    assert_eq!((other.app_code(), &*other.message()), (Some("invalid_filter"), "no such filter"));
    let silent: BadRequest = decode(400, "text/plain", "").unwrap();
    assert_eq!((silent.app_code(), &*silent.message()), (None, "Bad Request"));

    let user = |message: &str| {
        let error: NoUser =
            decode(404, JSON, &format!(r#"{{"error":{{"message":"{message}","code":"no_user"}}}}"#)).unwrap();
        assert_eq!(error.message(), message);
        (error.id, error.team, error.role)
    };
    assert_eq!(user("no user 7 in red"), (7, "red".into(), None));
    assert_eq!(
        [user("something else"), user("no user 7 in a in b")],
        [(0, String::new(), None), (0, String::new(), None)]
    );
}

#[test]
fn a_field_that_the_envelope_has_room_for_must_fit() {
    status_core::define_custom_errors! { #![envelope = "stripe"] 402 => Declined { amount: u32 } }
    let amount = |more: &str| {
        decode::<Declined>(402, JSON, &format!(r#"{{"error":{{"code":"declined"{more}}}}}"#))
            .map(|error| error.amount)
    };
    assert_eq!([r#","amount":5"#, r#","amount":"five""#, ""].map(amount), [Some(5), None, None]);
}

#[test]
fn a_proxys_page_or_a_problem_is_not_read_as_the_envelope() {
    status_core::define_custom_errors! { #![envelope = "text"] 504 => SlowSearch, 404 => NoIndex }
    status_core::define_error_set! { #![envelope = "text"] Search = SlowSearch | NoIndex | BadGateway; }
    status_core::define_error_set! { #![envelope = "text"] Wider = SlowSearch | GatewayTimeout | NoIndex | NotFound; }

    assert!(matches!(decode(504, "text/plain", "too slow"), Some(Search::SlowSearch(_))));
    assert!(decode::<Search>(504, "text/html", "<h1>Sorry</h1>").is_none());
    assert!(matches!(decode(504, "text/plain", "too slow"), Some(Wider::GatewayTimeout(_))));
    let problem = r#"{"type":"/problems/no-index","detail":"d"}"#;
    assert!(
        matches!(decode(404, "application/problem+json", problem), Some(Wider::NoIndex(error)) if error.message() == "d")
    );
}

#[test]
fn the_code_may_come_in_a_header_alone() {
    status_core::define_custom_errors! { #![envelope = "azure"] 404 => BlobNotFound }
    let remote =
        RemoteError::<BlobNotFound>::decode(NotFound::STATUS, [("X-MS-Error-Code", "BlobNotFound")], "");
    assert!(remote.error().is_some());
}

#[test]
fn a_long_path_that_many_issues_share_does_not_grow_without_bound() {
    use crate::known_services::errors::InvalidInput;
    let body = format!(r#"{{"errors":{{"{}":[{}"a"]}}}}"#, "k".repeat(50_000), "\"a\",".repeat(12_000));
    let error: InvalidInput = decode(422, JSON, &body).unwrap();
    let bytes: usize = error.issues().iter().map(|issue| issue.pointer().unwrap().len()).sum();
    assert!((50_000..=4 << 20).contains(&bytes), "{bytes}");
}
