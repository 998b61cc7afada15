//! The kinds of type that the derive works on.

use std::error::Error;
use std::fmt::{self, Debug, Display};

use axum::response::{IntoResponse, Response};
use snafu::ResultExt;
use status_core::errors::Gone;
use status_core::prelude::*;
use status_core::{HasStatus, HttpError, IntoHttpError};
use utoipa::IntoResponses;

use crate::sent_json;

fn status_and_detail(error: impl Into<HttpError>) -> (u16, Option<String>) {
    let error: HttpError = error.into();
    (error.status().as_u16(), error.sent().detail().map(Into::into))
}

#[test]
fn snafu_with_a_default_status() {
    #[derive(Debug, snafu::Snafu, IntoHttpError)]
    #[http(status = 400)]
    enum ParseError {
        #[snafu(display("{text} is no number"))]
        Number { text: String, source: std::num::ParseIntError },
        #[http(status = 413)]
        TooLong,
        #[http(transparent)]
        Lookup {
            source: Gone,
            #[snafu(implicit)]
            location: snafu::Location,
        },
    }
    let error = "x".parse::<u8>().context(NumberSnafu { text: "x" }).unwrap_err();
    assert_eq!(status_and_detail(error), (400, Some("x is no number".into())));
    assert_eq!(ParseError::TooLong.status(), 413);
    assert_eq!(status_and_detail(Err::<(), _>(Gone::new()).context(LookupSnafu).unwrap_err()), (410, None));
}

#[test]
fn generics_get_the_bounds_that_their_marks_need() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    enum Lookup<'a, K: Display, E, S = (), const N: usize = 1>
    where
        S: Debug,
    {
        #[error("no {key} in {table}")]
        #[http(status = 404)]
        Missing {
            #[http(public)]
            key: K,
            table: &'a str,
            state: [S; N],
        },
        #[error(transparent)]
        #[http(transparent)]
        Inner(E),
        #[error("gone")]
        #[http(as = Gone)]
        Removed { state: S },
    }
    type Concrete = Lookup<'static, u8, Gone, std::fs::OpenOptions, 0>;
    let missing = HttpError::from(Concrete::Missing { key: 7, table: "users", state: [] });
    assert_eq!((&sent_json(&missing)["key"], &*missing.message()), (&7.into(), "no 7 in users"));
    for error in [Concrete::Inner(Gone::new()), Concrete::Removed { state: std::fs::OpenOptions::new() }] {
        assert_eq!(error.into_response().status(), 410);
    }
    assert_eq!(Concrete::responses().into_keys().collect::<Vec<_>>(), ["404", "410"]);
}

#[test]
fn a_struct_with_a_hand_written_error_whose_display_fails_halfway() {
    #[derive(Debug, IntoHttpError)]
    #[http(status = 420, envelope = "text")]
    struct Halting(Box<dyn Error + Send + Sync>);

    impl Display for Halting {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("so \"far\"").and(Err(fmt::Error))
        }
    }
    impl Error for Halting {
        fn source(&self) -> Option<&(dyn Error + 'static)> {
            Some(&*self.0)
        }
    }
    assert_eq!(HttpError::from(Halting("x".into())).response_body(), "so \"far\"");
    assert_eq!(http::Response::<String>::from(Halting("x".into())).body(), "so \"far\"");
}

#[test]
fn many_public_fields_and_no_variants() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("wide")]
    #[http(status = 409, envelope = "matrix")]
    #[rustfmt::skip]
    struct Wide { #[http(public)] a: u8, #[http(public)] b: u8, #[http(public)] c: Option<u8>, #[http(public)] d: u8, #[http(public)] r#type: u8, #[http(public)] f: u8 }

    #[derive(Debug, thiserror::Error, IntoHttpError)]
    enum Never {}

    let wide = HttpError::from(Wide { a: 1, b: 2, c: None, d: 4, r#type: 5, f: 6 });
    assert_eq!(
        wide.response_body(),
        r#"{"errcode":"M_UNKNOWN","a":1,"b":2,"d":4,"type":5,"f":6,"error":"wide"}"#
    );
    assert!(Never::responses().is_empty());
}

#[test]
fn a_type_may_keep_a_framework_impl_of_its_own() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("no")]
    #[http(status = 403, frameworks = ["utoipa", "actix-web"])]
    struct Documented;

    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("no")]
    #[http(frameworks = false)]
    struct Bare;

    impl IntoResponse for Documented {
        fn into_response(self) -> Response {
            ([("x-own", "1")], HttpError::from(self)).into_response()
        }
    }
    impl actix_web::ResponseError for Bare {}

    assert_eq!(Documented.into_response().headers()["x-own"], "1");
    assert!(Documented::responses().contains_key("403"));
    assert_eq!(status_and_detail(Bare), (500, None));
}
