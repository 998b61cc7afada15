//! Errors as values, and what may be read of them.

use std::fmt;

use serde_json::json;
use status_core::errors::{Gone, InternalServerError};
use status_core::prelude::*;
use status_core::{HttpError, envelopes};

status_core::define_custom_errors! {
    #[message = "{zone} has {used}"] #[constants = { tier = 2, label = "x" }]
    409 => Full { zone: String, used: u128, #[private] host: String, note: Option<String> },
    #[message = "no answer from {host}"]
    503 => Down { #[private] host: String },
}

#[test]
fn it_serializes_as_the_body_with_the_members_in_order() {
    let full = Full::new("eu", u128::MAX, "db1").with_extension("more", json!([{ "a": 1.5 }, null]));
    for error in [full.clone(), full.in_envelope(envelopes::KUBERNETES)] {
        assert_eq!(serde_json::to_string(&error.sent()).unwrap(), error.response_body());
    }
    assert_eq!(json!(Gone::new().with_message("[1]").in_envelope(envelopes::TEXT).sent()), "[1]");
}

#[test]
fn a_renderer_of_ones_own_reads_only_what_may_be_sent() {
    let full = HttpError::from(
        Full::new("eu", 3, "db1").with_extension("host", "shadow").with_extension("more", true),
    );
    let sent = full.sent();
    assert_eq!(
        sent.fields(),
        [("zone".into(), json!("eu")), ("used".into(), json!(3)), ("more".into(), json!(true))]
    );
    assert_eq!(["used", "host", "note"].map(|name| sent.field(name)), [Some(json!(3)), None, None]);
    assert_eq!(
        ["tier", "label", "other"].map(|name| sent.constant(name)),
        [Some(json!(2)), Some(json!("x")), None]
    );
    assert_eq!((&*sent.message(), sent.detail().as_deref()), ("eu has 3", Some("eu has 3")));

    for hidden in [
        HttpError::from(Down::new("db1").exposed(true)),
        InternalServerError::new().with_message("db1").into(),
    ] {
        assert_eq!(
            (&*hidden.sent().message(), hidden.sent().detail(), hidden.is_exposed()),
            (hidden.title(), None, false)
        );
    }
    assert!(Down::new("db1").with_message("try later").exposed(true).is_exposed());
}

#[test]
fn comparing_tolerates_a_cause_whose_display_fails() {
    #[derive(Debug)]
    struct Mute;
    impl fmt::Display for Mute {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            Err(fmt::Error)
        }
    }
    impl std::error::Error for Mute {}

    status_core::define_custom_errors! { #[derive(PartialEq)] 409 => Comparable }
    assert_eq!(Comparable::new().with_source(Mute), Comparable::new().with_source(Mute));
    assert_ne!(Comparable::new().with_source(Mute), Comparable::new().with_source("other"));
}
