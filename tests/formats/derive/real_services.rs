//! The shapes that the error types of open-source services have. Each test names a service with that shape.

use std::collections::BTreeMap;
use std::time::Duration;
use std::{fmt, io};

use anyhow::anyhow;
use http::StatusCode;
use status_core::errors::Unauthorized;
use status_core::prelude::*;
use status_core::{HttpError, IntoHttpError};

use super::{body, sent};

/// Atuin: a struct with a lifetime, a status and a body, whose `Display` is not the message.
#[test]
fn a_status_beside_a_body() {
    #[derive(Debug, IntoHttpError)]
    #[http(registry = "formats/derive/services.toml", envelope = "reason")]
    #[http(error = false, expose, message = "{text}")]
    struct Refusal<'a> {
        text: std::borrow::Cow<'a, str>,
        #[http(status)]
        code: StatusCode,
    }
    impl fmt::Display for Refusal<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "refused with {}", self.code)
        }
    }
    let make = || Refusal { text: "try later".into(), code: StatusCode::BAD_GATEWAY };
    assert_eq!((sent(make).status().as_u16(), &*body(make)), (502, r#"{"reason":"try later"}"#));
}

/// Attic: a struct around an enum that is no `Error`. It hides what exists from a stranger.
#[test]
fn a_wrapper_that_conceals() {
    #[derive(Debug, IntoHttpError)]
    #[http(registry = "formats/derive/services.toml", envelope = "named", error = false)]
    enum Reason {
        #[http(status = 404, message = "the bucket is unknown")]
        UnknownBucket,
        #[http(status = 400, message = "bad upload: {0:#}")]
        BadUpload(anyhow::Error),
    }
    impl fmt::Display for Reason {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{self:?}")
        }
    }
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("{0}, in the span `upload`")]
    #[http(registry = "formats/derive/services.toml", envelope = "named", transparent, map = conceal)]
    struct Traced(#[http(source)] Reason, bool);

    fn conceal(traced: &Traced, error: HttpError) -> HttpError {
        if matches!(traced, Traced(Reason::UnknownBucket, false)) {
            Unauthorized::new().into()
        } else {
            error
        }
    }
    assert_eq!(
        [true, false].map(|may_list| body(|| Traced(Reason::UnknownBucket, may_list))),
        [
            r#"{"status":404,"name":"UnknownBucket","text":"the bucket is unknown"}"#,
            r#"{"status":401,"name":"Unauthorized","text":"Unauthorized"}"#,
        ]
    );
    assert!(
        body(|| Traced(Reason::BadUpload(anyhow!("short").context("part 2")), false))
            .contains("part 2: short")
    );
}

/// Lemmy: a struct with a blanket `From`, whose status and code depend on a plain enum, and which sends its cause.
#[test]
fn a_tag_beside_an_anyhow_error() {
    #[derive(Debug, IntoHttpError)]
    #[http(registry = "formats/derive/services.toml", envelope = "tagged", error = false)]
    #[http(status_with = Self::status_of_tag, map = Self::add_trace)]
    struct Tagged {
        #[http(app_code)]
        tag: &'static str,
        trace: anyhow::Error,
    }
    impl Tagged {
        fn status_of_tag(&self) -> u16 {
            if self.tag == "no_row" { 404 } else { 400 }
        }

        fn add_trace(&self, error: HttpError) -> HttpError {
            error.with_extension("trace", self.trace.to_string())
        }
    }
    impl From<io::Error> for Tagged {
        fn from(error: io::Error) -> Self {
            Tagged {
                tag: if error.kind() == io::ErrorKind::NotFound { "no_row" } else { "other" },
                trace: error.into(),
            }
        }
    }
    impl fmt::Display for Tagged {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(self.tag)
        }
    }
    let error = sent(|| Tagged::from(io::Error::new(io::ErrorKind::NotFound, "post 3")));
    assert_eq!(
        (error.status().as_u16(), &*error.response_body()),
        (404, r#"{"tag":"no_row","trace":"post 3"}"#)
    );
}

/// Qdrant: a newtype around another crate's enum, from which it takes the status and the wait.
#[test]
fn a_newtype_around_a_foreign_enum() {
    #[derive(Debug, thiserror::Error)]
    enum Engine {
        #[error("over the quota")]
        Quota(Duration),
        #[error("nothing has changed")]
        Unchanged,
    }
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error(transparent)]
    #[http(status_with = status, map = add_wait)]
    struct Web(Engine);

    fn status(Web(engine): &Web) -> actix_web::http::StatusCode {
        match engine {
            Engine::Quota(_) => actix_web::http::StatusCode::TOO_MANY_REQUESTS,
            Engine::Unchanged => actix_web::http::StatusCode::NOT_MODIFIED,
        }
    }
    fn add_wait(Web(engine): &Web, error: HttpError) -> HttpError {
        if let Engine::Quota(wait) = engine { error.with_retry_after(*wait) } else { error }
    }
    let error = sent(|| Web(Engine::Quota(Duration::from_millis(2100))));
    assert_eq!((error.status().as_u16(), error.header("retry-after").as_deref()), (429, Some("3")));
    // A 304 is no error, so the service has to send that one itself.
    assert_eq!(sent(|| Web(Engine::Unchanged)).status(), 500);
}

/// Svix: an enum of internal errors, of which one variant holds a struct with the status and the code.
#[test]
fn one_variant_holds_the_response() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("{2}")]
    struct Reply(#[http(status)] StatusCode, #[http(app_code)] String, String);

    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[http(registry = "formats/derive/services.toml", envelope = "coded")]
    enum Top {
        #[error("{0}")]
        Broker(String),
        #[error("{0}")]
        #[http(transparent)]
        Reply(Reply),
    }
    let reply = || Top::Reply(Reply(StatusCode::CONFLICT, "duplicate".into(), "it exists".into()));
    assert_eq!(body(reply), r#"{"code":"duplicate","message":"it exists"}"#);
    assert!(!body(|| Top::Broker("redis://a".into())).contains("redis"));
}

/// Windmill and Neon: every variant sends its text, a 500 too, and some send an anyhow error's `Debug`.
#[test]
fn every_text_is_sent() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[http(status = 500, expose, envelope = "text")]
    enum Frank {
        #[error("the job failed: {0}")]
        Job(#[from] io::Error),
        #[error("unused")]
        #[http(status = 400, message = "{0:#?}")]
        Input(anyhow::Error),
    }
    assert_eq!(body(|| Frank::from(io::Error::other("exit 2"))), "the job failed: exit 2");
    assert_eq!(body(|| Frank::Input(anyhow!("no id"))), "\"no id\"");
}

/// realworld-axum-sqlx: plain text, except for one variant that sends a map as JSON.
#[test]
fn one_variant_has_another_format() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[http(registry = "formats/derive/services.toml", envelope = "text", exhaustive)]
    enum Blog {
        #[error("log in")]
        #[http(status = 401, headers = { WWW-Authenticate = "Basic" })]
        Stranger,
        #[error("unused")]
        #[http(status = 422, envelope = "by_field")]
        Form(#[http(issues)] BTreeMap<&'static str, Vec<&'static str>>),
    }
    assert_eq!(body(|| Blog::Stranger), "log in");
    assert_eq!(
        body(|| Blog::Form([("slug", vec!["is in use"])].into())),
        r#"{"problems":{"slug":["is in use"]}}"#
    );
}
