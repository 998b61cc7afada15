//! A status and an app code that come from a field or a function.

use std::time::Duration;

use http::StatusCode;
use serde_json::json;
use status_core::errors::{Gone, NotFound};
use status_core::prelude::*;
use status_core::{ClientError, Code, Code5xx, IntoHttpError, Retry, codes};
use utoipa::IntoResponses;

use super::{body, record_text, sent};

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("{text}")]
struct Failure<S: std::fmt::Debug> {
    #[http(status)]
    status: S,
    text: &'static str,
}

#[test]
fn a_status_field_may_have_any_type_of_status() {
    let expected = r#"{"title":"Not Found","status":404,"detail":"no shelf"}"#;
    let text = "no shelf";
    assert_eq!(body(|| Failure { status: 404u16, text }), expected);
    assert_eq!(body(|| Failure { status: codes::NOT_FOUND, text }), expected);
    assert_eq!(body(|| Failure { status: ClientError::NotFound, text }), expected);
    assert_eq!(body(|| Failure { status: StatusCode::NOT_FOUND, text }), expected);
    assert_eq!(body(|| Failure { status: actix_web::http::StatusCode::NOT_FOUND, text }), expected);
    assert_eq!(sent(|| Failure { status: Code5xx::new(503).unwrap(), text }).status(), 503);
    assert!(sent(|| Failure { status: 404u16, text }).is::<NotFound>());
    assert_eq!(Failure::<u16>::responses().into_keys().collect::<Vec<_>>(), ["default"]);
}

#[test]
fn every_number_gives_an_error_status_and_only_a_4xx_sends_its_text() {
    for status in (0..1100).chain([u16::MAX]) {
        let error = status_core::HttpError::from(Failure { status, text: "the text" });
        let expected = if (400..1000).contains(&status) { status } else { 500 };
        assert_eq!(error.status(), expected);
        assert_eq!(error.response_body().contains("the text"), expected < 500, "{status}");
        assert!(record_text(&error).contains("the text"));
    }
    assert_eq!(sent(|| Failure { status: 499u16, text: "left" }).sent().detail().as_deref(), Some("left"));
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[http(registry = "formats/derive/services.toml", envelope = "coded", exhaustive)]
#[http(status_with = Self::usual_status, app_code_with = "usual_code")]
enum Mixed {
    #[error("usual")]
    Usual,
    #[error("fixed")]
    #[http(status = 409)]
    FixedStatus,
    #[error("own code")]
    #[http(app_code = "own")]
    FixedCode,
    #[error("own functions")]
    #[http(status_with = <Self as Teapot>::status, app_code_with = no_code)]
    OwnFunctions,
    #[error("fields")]
    #[http(app_code = "fallback")]
    Fields(#[http(status)] Code, #[http(app_code)] Option<u32>),
    #[error("inner")]
    #[http(transparent)]
    Inner(Gone),
}

impl Mixed {
    fn usual_status(&self) -> StatusCode {
        StatusCode::BAD_REQUEST
    }
}

trait Teapot {
    fn status(&self) -> u16 {
        418
    }
}

impl Teapot for Mixed {}

fn usual_code(error: &Mixed) -> String {
    format!("E{}", error.to_string().len())
}

fn no_code(_: &Mixed) -> Option<&str> {
    None
}

#[test]
fn a_variants_own_key_outranks_the_types() {
    let check = |make: fn() -> Mixed, status: u16, code: &str| {
        let error = sent(make);
        assert_eq!((error.status().as_u16(), &crate::sent_json(&error)["code"]), (status, &json!(code)));
    };
    check(|| Mixed::Usual, 400, "E5");
    check(|| Mixed::FixedStatus, 409, "E5");
    check(|| Mixed::FixedCode, 400, "own");
    check(|| Mixed::Fields(codes::LOCKED, Some(17)), 423, "17");
    check(|| Mixed::Fields(codes::LOCKED, None), 423, "fallback");
    check(|| Mixed::Inner(Gone::new()), 410, "E5");
    assert_eq!(sent(|| Mixed::OwnFunctions).status(), 418);
}

#[test]
fn a_fixed_status_may_have_a_code_from_a_field() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[http(registry = "formats/derive/services.toml", envelope = "coded")]
    enum Payment {
        #[error("declined")]
        #[http(status = 402)]
        CardDeclined(#[http(app_code)] Option<&'static str>),
        #[error("late")]
        #[http(status = 409, envelope = "numbered")]
        Late(#[http(app_code)] i32),
    }
    assert_eq!(body(|| Payment::CardDeclined(Some("lost"))), r#"{"code":"lost","message":"declined"}"#);
    assert_eq!(body(|| Payment::CardDeclined(None)), r#"{"code":"card_declined","message":"declined"}"#);
    assert_eq!(body(|| Payment::Late(-7)), r#"{"errno":-7,"message":"late"}"#);
    assert_eq!(Payment::responses().into_keys().collect::<Vec<_>>(), ["402", "409"]);
}

#[test]
fn the_other_marks_work_beside_a_status_field() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("unused")]
    #[http(message = "{left} left", expose, retry = "always", headers = { X-Zone = "eu" })]
    struct Throttled {
        #[http(status)]
        status: u16,
        #[http(public, header = "X-Left")]
        left: u8,
        #[http(public)]
        plan: Option<String>,
        #[http(retry_after)]
        wait: Duration,
        #[http(issues)]
        issue: &'static str,
    }
    let error =
        sent(|| Throttled { status: 500, left: 0, plan: None, wait: Duration::from_secs(3), issue: "a" });
    assert_eq!(
        error.response_body(),
        r#"{"title":"Internal Server Error","status":500,"detail":"0 left","errors":[{"detail":"a"}],"left":0}"#
    );
    let headers = ["x-zone", "x-left", "retry-after"].map(|name| error.header(name).unwrap());
    assert_eq!((headers, error.retry()), (["eu", "0", "3"].map(String::from), Retry::Always));
}

#[test]
fn expose_on_the_type_is_the_default_of_each_marked_variant() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("text")]
    #[http(expose)]
    enum Open {
        #[http(status = 503)]
        Fixed,
        Field(#[http(status)] u16),
        #[http(status = 500, expose = false)]
        Own,
        #[http(expose = false)]
        OwnWithField(#[http(status)] u16),
        Unmarked,
    }
    let variants: [fn() -> Open; 5] =
        [|| Open::Fixed, || Open::Field(502), || Open::Own, || Open::OwnWithField(400), || Open::Unmarked];
    assert_eq!(variants.map(|make| body(make).contains("text")), [true, true, false, false, false]);
}

#[test]
fn a_header_may_be_an_optional_list_and_a_wait_any_number() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("no")]
    #[http(status = 429)]
    struct Limited<W: std::fmt::Debug, M: std::fmt::Debug> {
        #[http(retry_after)]
        wait: W,
        #[http(header = "Allow")]
        methods: Option<Vec<M>>,
        #[http(header = "X-Zones")]
        zones: &'static [&'static str],
    }
    let error = sent(|| Limited { wait: 1u128, methods: Some(vec!["GET", "PUT"]), zones: &["a", "b"] });
    assert_eq!(["allow", "x-zones"].map(|name| error.header(name).unwrap()), ["GET, PUT", "a, b"]);

    let waits =
        [(1.2, Some("2")), (-3.0, Some("0")), (1e300, Some("18446744073709551615")), (f64::NAN, None)];
    for (wait, expected) in waits {
        let error = sent(|| Limited { wait, methods: None::<Vec<String>>, zones: &[] });
        assert_eq!((error.header("retry-after").as_deref(), error.header("allow")), (expected, None));
    }
}

/// An enum that uses the keys together, and a struct around it.
mod together {
    use http::StatusCode;
    use status_core::errors::Unauthorized;
    use status_core::{Code, HttpError, StatusError};

    #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
    #[http(registry = "api.toml", exhaustive, inspect = Self::log)]
    pub enum AppError {
        #[error("{reason}")]
        Custom {
            #[http(status)]
            status: StatusCode,
            #[http(app_code)]
            code: &'static str,
            reason: String,
        },

        #[error("the engine failed: {0}")]
        #[http(status_with = engine_status, app_code_with = engine_code)]
        Engine(EngineError),

        #[error("bad input")]
        #[http(status = 400, message = "{0:#}")]
        Input(anyhow::Error),
    }

    #[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
    #[error("{kind}")]
    #[http(transparent, map = Self::conceal)]
    pub struct Traced {
        #[http(source)]
        kind: AppError,
        #[http(public)]
        location: &'static str,
        may_know: bool,
    }

    #[derive(Debug, thiserror::Error)]
    #[error("no index")]
    pub struct EngineError;

    fn engine_status(_: &AppError) -> StatusCode {
        StatusCode::NOT_FOUND
    }

    fn engine_code(_: &AppError) -> &'static str {
        "no_index"
    }

    impl AppError {
        fn log(&self, status: Code) {
            assert!(status.is_client_error());
        }
    }

    impl Traced {
        fn conceal(&self, error: HttpError) -> HttpError {
            if error.status() == 404 && !self.may_know { Unauthorized::new().into() } else { error }
        }
    }

    #[test]
    fn the_inner_envelope_is_kept_unless_the_error_is_replaced() {
        let body = |kind: fn() -> AppError, may_know| {
            super::body(|| Traced { kind: kind(), location: "a.rs", may_know })
        };
        let custom =
            || AppError::Custom { status: StatusCode::CONFLICT, code: "taken", reason: "in use".into() };
        assert_eq!(body(custom, false), r#"{"error":{"code":"taken","message":"in use"}}"#);
        let input = || AppError::Input(anyhow::anyhow!("no digit").context("bad id"));
        assert_eq!(body(input, false), r#"{"error":{"code":"input","message":"bad id: no digit"}}"#);
        let engine = || AppError::Engine(EngineError);
        assert_eq!(
            body(engine, true),
            r#"{"error":{"code":"no_index","message":"the engine failed: no index"}}"#
        );
        assert_eq!(body(engine, false), r#"{"title":"Unauthorized","status":401}"#);
    }
}
