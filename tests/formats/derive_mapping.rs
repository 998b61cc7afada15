//! A derived enum with an envelope, and one that maps onto a registry with `as`.

use status_core::errors::NotFound;
use status_core::prelude::*;
use status_core::{HttpError, IntoHttpError};

use crate::known_services::errors::{self, DomainBlocked, IndexNotFound, Lemmy, Meilisearch};
use crate::{is_documented, received};

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[http(envelope = "openai")]
enum SearchError {
    #[error("index {uid} is gone")]
    #[http(as = IndexNotFound)]
    Gone { uid: Box<str>, lock: std::sync::Mutex<std::fs::OpenOptions> },
    #[error("task {0} is gone")]
    #[http(as = errors::TaskNotFound)]
    NoTask(u32),
    #[error("task {0} is another tenant's")]
    #[http(as = errors::TaskNotFound, message = "no such {{task}}")]
    ForeignTask(u32),
    #[error("blocked")]
    #[http(as = DomainBlocked)]
    Blocked(#[http(rename = "message")] String),
    #[error("no page")]
    #[http(as = NotFound)]
    NoPage,
    #[error("bad {param}")]
    #[http(status = 400, constants = { type = "own" })]
    BadParameter {
        #[http(public)]
        param: &'static str,
    },
    #[error(transparent)]
    #[http(transparent)]
    Any(HttpError),
    #[error("secret")]
    Bug,
}

#[test]
fn a_variant_is_sent_as_the_declared_error_with_its_own_message_and_fields() {
    let gone =
        HttpError::from(SearchError::Gone { uid: "m".into(), lock: std::fs::OpenOptions::new().into() });
    assert_eq!(gone.response_body(), IndexNotFound::new("m").with_message("index m is gone").response_body());
    assert!(matches!(received(&gone).error(), Some(Meilisearch::IndexNotFound(_))));
    assert_eq!(gone.downcast::<IndexNotFound>().unwrap().uid, "m");

    let messages = [SearchError::NoTask(7), SearchError::ForeignTask(7)]
        .map(|error| HttpError::from(error).sent().message().into_owned());
    assert_eq!(messages, ["task 7 is gone", "no such {task}"]);
    let blocked = HttpError::from(SearchError::Blocked("a.example".into()));
    assert!(
        matches!(received(&blocked).error(), Some(Lemmy::DomainBlocked(error)) if error.message == "a.example")
    );
}

#[test]
fn what_has_no_envelope_is_sent_in_the_types() {
    let cases = [
        (SearchError::NoPage, r#""no page","type":"invalid_request_error","param":null,"code":"not_found""#),
        (
            SearchError::BadParameter { param: "n" },
            r#""bad n","type":"own","param":"n","code":"bad_parameter""#,
        ),
        (
            SearchError::Any(HttpError::try_from(429).unwrap()),
            r#""Too Many Requests","type":"rate_limit_error","param":null,"code":"too_many_requests""#,
        ),
        (
            SearchError::Bug,
            r#""Internal Server Error","type":"server_error","param":null,"code":"internal_server_error""#,
        ),
    ];
    for (error, inside) in cases {
        let error = HttpError::from(error);
        assert_eq!(error.response_body(), format!(r#"{{"error":{{"message":{inside}}}}}"#));
        assert!(is_documented::<SearchError>(&error), "{inside}");
    }
    assert!(is_documented::<SearchError>(&HttpError::from(SearchError::NoTask(7))));
}

#[test]
fn a_type_may_take_the_settings_of_a_file() {
    #[derive(Debug, thiserror::Error, IntoHttpError)]
    #[error("who are you?")]
    #[http(registry = "formats/templates.toml", status = 401)]
    struct Stranger;

    assert_eq!(
        HttpError::from(Stranger).response_body(),
        r#"{"message":"who are you?","code":"stranger","type":"auth"}"#
    );
}
