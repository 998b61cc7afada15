//! `map`, `inspect` and `error = false`.

use std::cell::RefCell;
use std::error::Error;
use std::{fmt, io};

use actix_web::ResponseError;
use axum::response::IntoResponse;
use serde_json::json;
use status_core::errors::{NotFound, Unauthorized};
use status_core::prelude::*;
use status_core::{Code, HasStatus, HttpError, IntoHttpError};
use utoipa::IntoResponses;

use super::{body, record_text, sent};

thread_local! {
    static SEEN: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn log(error: &dyn fmt::Display, status: Code) {
    SEEN.with_borrow_mut(|seen| seen.push(format!("{} {error}", status.as_u16())));
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[http(inspect = log)]
enum Kind {
    #[error("no repository")]
    #[http(status = 404)]
    Missing,
    #[error("the disk failed")]
    #[http(map = Self::busy_if_interrupted)]
    Disk(#[from] io::Error),
}

impl Kind {
    fn busy_if_interrupted(&self, error: HttpError) -> HttpError {
        match self {
            Self::Disk(cause) if cause.kind() == io::ErrorKind::Interrupted => {
                HttpError::try_from(503).unwrap()
            }
            _ => error,
        }
    }
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("guarded")]
#[http(transparent, map = Self::conceal, inspect = log, envelope = "matrix")]
struct Guarded {
    #[http(source)]
    kind: Kind,
    may_know: bool,
}

impl Guarded {
    fn conceal(&self, error: HttpError) -> HttpError {
        if error.status() == 404 && !self.may_know { Unauthorized::new().into() } else { error }
    }
}

/// It has none of the hooks itself.
#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("outer")]
#[http(transparent)]
struct Outer<T: fmt::Debug>(Box<T>);

#[test]
fn map_replaces_the_error_and_the_types_envelope_applies() {
    let guarded = |may_know| move || Guarded { kind: Kind::Missing, may_know };
    let concealed = sent(guarded(false));
    let plain = HttpError::from(Unauthorized::new()).in_envelope(status_core::envelopes::MATRIX);
    assert_eq!((concealed.status(), concealed.response_body()), (plain.status(), plain.response_body()));
    assert!(concealed.source().unwrap().is::<Guarded>() && record_text(&concealed).contains("Missing"));
    assert!(body(guarded(true)).contains(r#""error":"no repository""#));
    assert_eq!(Guarded::responses().into_keys().collect::<Vec<_>>(), ["404", "500", "default"]);
}

#[test]
fn a_variants_map_runs_before_the_types() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("a")]
    #[http(status = 400, map = append::<'c'>)]
    enum Both {
        #[http(map = append::<'b'>)]
        Own,
        Other,
    }
    fn append<const LETTER: char>(_: &Both, error: HttpError) -> HttpError {
        let message = format!("{}{LETTER}", error.message());
        error.with_message(message)
    }
    assert_eq!([sent(|| Both::Own).message(), sent(|| Both::Other).message()], ["abc", "ac"]);
    assert_eq!(sent(|| Kind::from(io::Error::from(io::ErrorKind::Interrupted))).status(), 503);
    assert!(!body(|| Kind::from(io::Error::other("sda1"))).contains("disk"));
}

#[test]
fn each_inspect_runs_once_with_the_status_that_is_sent() {
    type Nested = Outer<Guarded>;
    let ways: [fn(Nested); 5] = [
        |error| drop(error.into_response()),
        |error| drop(actix_web::HttpResponse::from_error(error)),
        |error| drop(http::Response::<String>::from(error)),
        |error| drop(HttpError::from(error).into_response()),
        |error| drop(Outer(Box::new(HttpError::from(error))).into_response()),
    ];
    for send in ways {
        send(Outer(Box::new(Guarded { kind: Kind::Missing, may_know: false })));
        assert_eq!(SEEN.take(), ["401 guarded", "401 no repository"]);
        send(Outer(Box::new(Guarded { kind: io::Error::other("sda1").into(), may_know: false })));
        assert_eq!(SEEN.take(), ["500 guarded", "500 the disk failed"]);
    }
}

#[test]
fn asking_for_the_status_does_not_inspect() {
    assert_eq!(
        (HasStatus::status(&Kind::Missing).as_u16(), Kind::Missing.status_code().as_u16()),
        (404, 404)
    );
    assert!(SEEN.take().is_empty());
}

#[derive(Debug, IntoHttpError)]
#[http(error = false, transparent)]
struct AnyError(anyhow::Error);

impl<E: Into<anyhow::Error>> From<E> for AnyError {
    fn from(error: E) -> Self {
        AnyError(error.into())
    }
}

impl fmt::Display for AnyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the request failed")
    }
}

#[test]
fn a_type_that_is_no_error_is_sent_and_keeps_its_causes() {
    assert!(sent(|| AnyError::from(NotFound::new())).is::<NotFound>());

    let failed = || AnyError::from(anyhow::Error::from(io::Error::other("sda1")).context("saving"));
    assert_eq!(body(failed), r#"{"title":"Internal Server Error","status":500}"#);
    let causes = json!([{ "text": "the request failed" }, { "text": "saving" }, { "text": "sda1" }]);
    let borrowed = failed().error_response().extensions().get::<HttpError>().unwrap().clone();
    for error in [HttpError::from(failed()), borrowed] {
        assert_eq!(json!(error.to_record())["causes"], causes);
    }
}

#[test]
fn a_generic_type_that_is_no_error_may_be_wrapped() {
    #[derive(Debug, IntoHttpError)]
    #[http(error = false, status = 409, inspect = log)]
    struct Shown<T>(T);

    impl<T: fmt::Display> fmt::Display for Shown<T> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.fmt(f)
        }
    }
    assert_eq!(HttpError::from(Outer(Box::new(Shown(7)))).message(), "7");
    assert_eq!(SEEN.take(), ["409 7"]);
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("no such ticket")]
#[http(status = 404, app_code_with = Self::code)]
struct CodeFromStatus;

impl CodeFromStatus {
    fn code(&self) -> String {
        format!("E{}", HasStatus::status(self).as_u16())
    }
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("replaced")]
#[http(status = 400, map = by_another_derived_error)]
struct Replaced;

fn by_another_derived_error(_: &Replaced, _: HttpError) -> HttpError {
    Kind::Missing.into()
}

#[test]
fn app_code_with_can_ask_for_the_status() {
    assert_eq!(HttpError::from(CodeFromStatus).app_code(), Some("E404"));
}

#[test]
fn the_error_that_map_returns_is_inspected_once() {
    for send in [
        || drop(Replaced.into_response()),
        || drop(Replaced.error_response()),
        || drop(HttpError::from(Replaced)),
    ] {
        send();
        assert_eq!(SEEN.take(), ["404 no repository"]);
    }
}
