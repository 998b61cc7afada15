//! Marks beside `transparent` and `as`, which add to another error's response.

use std::fmt::Debug;
use std::io;

use serde_json::json;
use status_core::errors::{Gone, ServiceUnavailable};
use status_core::prelude::*;
use status_core::{HttpError, IntoHttpError};
use utoipa::IntoResponses;

use super::{body, record_text, sent};

status_core::define_custom_errors! { 404 => NoShelf { #[rename = "shelfId"] shelf_id: u32 } }

#[derive(Debug, thiserror::Error, IntoHttpError)]
enum Kind {
    #[error("no book {id}")]
    #[http(status = 404, headers = { X-Kind = "book" })]
    NoBook {
        #[http(public)]
        id: u32,
    },
    #[error("the disk failed")]
    Disk(#[source] io::Error),
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("at {location}")]
#[http(transparent)]
struct Located {
    #[http(source)]
    kind: Box<Kind>,
    #[http(public, header = "X-Location")]
    location: &'static str,
    #[http(public)]
    hint: Option<String>,
    #[http(header = "X-Node")]
    node: std::net::Ipv4Addr,
    // thiserror takes this field as the source, and `transparent` must not.
    source: io::Error,
}

fn located(kind: Kind) -> Located {
    let (node, source) = ([10, 0, 0, 1].into(), io::Error::other("other"));
    Located { kind: kind.into(), location: "shelf.rs:7", hint: None, node, source }
}

#[test]
fn a_wrapper_adds_members_and_headers_to_the_inner_error() {
    let error = sent(|| located(Kind::NoBook { id: 7 }));
    assert_eq!(
        error.response_body(),
        r#"{"type":"/problems/no-book","title":"No Book","status":404,"detail":"no book 7","id":7,"location":"shelf.rs:7"}"#
    );
    let headers = ["x-kind", "x-location", "x-node"].map(|name| error.header(name).unwrap());
    assert_eq!(headers, ["book", "shelf.rs:7", "10.0.0.1"]);

    let hidden = sent(|| located(Kind::Disk(io::Error::other("sda1"))));
    assert_eq!(
        hidden.response_body(),
        r#"{"title":"Internal Server Error","status":500,"location":"shelf.rs:7"}"#
    );
    assert!(record_text(&hidden).contains("sda1"));
}

#[test]
fn openapi_lists_what_a_wrapper_adds() {
    let responses = json!(Located::responses());
    for status in ["404", "500"] {
        let schema = &responses[status]["content"]["application/problem+json"]["schema"];
        assert_eq!(schema["properties"]["location"]["type"], "string");
        assert!(responses[status]["headers"]["X-Node"].is_object());
    }
    assert!(!json!(Kind::responses()).to_string().contains("location"));
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("text")]
enum AppError {
    #[http(as = NoShelf, headers = { X-Fixed = 1 })]
    Shelf {
        #[http(public)]
        shelf_id: u32,
        #[http(public)]
        room: &'static str,
        #[http(retry_after)]
        wait: u8,
    },
    #[http(as = Gone, envelope = "text")]
    AsText,
    #[http(transparent, envelope = "text")]
    InnerAsText(HttpError),
    #[http(transparent, app_code = "busy")]
    Busy(#[http(source)] ServiceUnavailable, #[http(retry_after)] Option<u8>),
}

#[test]
fn marks_beside_as_are_sent_and_a_declared_field_is_sent_once() {
    let error = sent(|| AppError::Shelf { shelf_id: 3, room: "east", wait: 9 });
    assert_eq!(
        error.response_body(),
        r#"{"type":"/problems/no-shelf","title":"No Shelf","status":404,"detail":"text","shelfId":3,"room":"east"}"#
    );
    assert_eq!(["x-fixed", "retry-after"].map(|name| error.header(name).unwrap()), ["1", "9"]);
    assert_eq!(error.downcast::<NoShelf>().unwrap().shelf_id, 3);
}

#[test]
fn a_variants_envelope_applies_to_an_inner_error_that_has_none() {
    assert_eq!(body(|| AppError::AsText), "text");
    assert_eq!(body(|| AppError::InnerAsText(Gone::new().with_message("moved").into())), "moved");
    let own = || HttpError::from(Gone::new()).in_envelope(status_core::envelopes::MATRIX);
    assert_eq!(HttpError::from(AppError::InnerAsText(own())).response_body(), own().response_body());
}

#[test]
fn a_wrappers_wait_replaces_the_inner_one_only_if_it_has_a_value() {
    let inner = || ServiceUnavailable::new().with_header("Retry-After", 5);
    for (wait, expected) in [(Some(7), "7"), (None, "5")] {
        let error = sent(|| AppError::Busy(inner(), wait));
        assert_eq!(
            (error.header("retry-after").as_deref(), error.app_code()),
            (Some(expected), Some("busy"))
        );
    }
}

#[test]
fn a_generic_type_may_wrap_itself() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("nested")]
    enum Nested<T: Debug> {
        #[http(status = 409)]
        Leaf(#[http(public, rename = "value")] T),
        #[http(transparent)]
        ByName(Box<Nested<T>>, #[http(public, rename = "depth")] u8, #[http(source)] std::sync::Arc<Self>),
        #[http(transparent)]
        Boxed(Box<Nested<T>>),
    }
    let leaf = || Nested::Leaf(7);
    let error = sent(|| Nested::Boxed(Nested::ByName(leaf().into(), 1, leaf().into()).into()));
    let json = crate::sent_json(&error);
    assert_eq!((error.status().as_u16(), &json["value"], &json["depth"]), (409, &json!(7), &json!(1)));
}
