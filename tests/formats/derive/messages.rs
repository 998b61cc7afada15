//! `message = "…"` with private fields and format specifiers.

use std::fmt::{Debug, LowerHex};
use std::io;

use serde_json::json;
use status_core::errors::Gone;
use status_core::prelude::*;
use status_core::{HttpError, IntoHttpError};

use super::{record_text, sent};

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("the Display text")]
enum AppError {
    #[http(status = 400, message = "{0:#}")]
    Chain(anyhow::Error),
    #[http(status = 400, message = "{source}")]
    SourceAlone { source: io::Error },
    #[http(status = 400, message = "{{{tags}}} {tags:?} {type} {none}")]
    PublicAndPrivate {
        #[http(public)]
        tags: Vec<&'static str>,
        r#type: char,
        #[http(public)]
        none: Option<u8>,
    },
    #[http(status = 400, message = "{0:>1$.2$}|{0:$<6}|{1:01$}")]
    Widths(f32, usize, usize),
    #[http(as = Gone, message = "{name:?} is gone")]
    Mapped { name: &'static str },
    #[http(status = 500, message = "{0} in {1}")]
    Hidden(io::Error, Vec<u8>),
}

fn detail(make: fn() -> AppError) -> String {
    sent(make).sent().detail().unwrap().into()
}

#[test]
fn a_message_may_name_any_field_as_format_does() {
    assert_eq!(detail(|| AppError::Chain(anyhow::anyhow!("no digit").context("bad id"))), "bad id: no digit");
    assert_eq!(detail(|| AppError::SourceAlone { source: io::Error::other("too long") }), "too long");
    assert_eq!(detail(|| AppError::Widths(1.25, 5, 1)), "  1.2|1.25$$|00005");
    assert_eq!(detail(|| AppError::Mapped { name: "a" }), "\"a\" is gone");
}

#[test]
fn a_public_field_without_a_specifier_is_shown_as_in_a_declared_message() {
    let make = || AppError::PublicAndPrivate { tags: vec!["a", "b"], r#type: 't', none: None };
    assert_eq!(detail(make), r#"{a, b} ["a", "b"] t none"#);
    assert_eq!(crate::sent_json(&sent(make))["tags"], json!(["a", "b"]));
}

#[test]
fn a_hidden_message_with_private_fields_is_recorded_and_stays_hidden() {
    let error = sent(|| AppError::Hidden(io::Error::other("refused"), vec![1, 2]));
    assert!(record_text(&error).contains("refused in 1, 2"));
    assert!(!error.exposed(true).response_body().contains("refused"));
}

#[test]
fn a_generic_field_gets_the_bound_of_its_specifier() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("no")]
    #[http(status = 404, message = "no {0} at {1:#x}")]
    struct Missing<K: Debug, A: Debug>(K, A);

    fn message<A: Debug + LowerHex + Send + Sync + 'static>(address: A) -> String {
        HttpError::from(Missing("page", address)).message().into()
    }
    assert_eq!(message(255), "no page at 0xff");
}
