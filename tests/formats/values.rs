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

#[test]
fn a_number_that_is_not_finite_is_left_out_at_any_depth() {
    #[derive(Clone, Debug, serde::Serialize)]
    struct Reading(std::collections::BTreeMap<u8, Option<f32>>);
    status_core::define_custom_errors! { 400 => Measured { small: f32, nested: Reading, fine: Option<f32> } }

    let nested = Reading([(1, None), (2, Some(f32::INFINITY))].into());
    let error = Measured::new(f32::NAN, nested).with_fine(0.5).with_extension("extra", [f64::NAN]);
    assert_eq!(error.sent().fields(), [("fine".to_owned(), 0.5.into())]);
    let record = serde_json::to_string(&error.to_record()).unwrap();
    assert!(record.contains("Some(inf)") && record.contains("JSON has no number NaN"), "{record}");
}

#[test]
fn a_replaced_title_is_sent_and_recorded() {
    for error in [HttpError::from(InternalServerError::new()), Down::new("db1").into()] {
        let (name, error) = (error.name().to_owned(), error.with_title("Hors \"service\""));
        let restored = HttpError::from(error.to_record());
        assert_eq!(status_tests::body(&error)["title"], "Hors \"service\"");
        assert_eq!((restored.name(), restored.response_body()), (&*name, error.response_body()));
    }
}

#[test]
fn a_bound_of_declared_error_brings_the_methods_of_status_error() {
    mod without_imports {
        pub fn status<E: status_core::DeclaredError>(error: E) -> u16 {
            error.status().as_u16()
        }
    }
    assert_eq!(without_imports::status(InternalServerError::new()), 500);
}
