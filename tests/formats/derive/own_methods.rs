//! `message_with`, `statuses`, and a `status` field that knows its status.

use std::sync::Arc;

use serde_json::json;
use status_core::prelude::*;
use status_core::{Code, HasStatus, HttpError, IntoHttpError, codes};
use utoipa::IntoResponses;

use crate::is_documented;

/// This type has no `Display`.
#[derive(Debug, IntoHttpError)]
#[http(error = false, message_with = Self::text, envelope = "message")]
enum Silent {
    #[http(status = 404)]
    NoUser(u64),
    #[http(status = 409, message = "taken")]
    Taken,
    #[http(status = 400, message_with = Self::hint, envelope = "error")]
    Odd,
    Broken(std::io::Error),
}

impl Silent {
    fn text(&self) -> String {
        match self {
            Silent::NoUser(id) => format!("no user {id}, so {}", self.status().as_u16()),
            Silent::Broken(cause) => format!("broken: {}", cause.kind()),
            _ => "not used".into(),
        }
    }

    fn hint(&self) -> &'static str {
        "try again"
    }
}

#[test]
fn the_message_comes_from_the_nearest_key() {
    let body = |error| HttpError::from(error).response_body();
    assert_eq!(body(Silent::NoUser(7)), r#"{"message":"no user 7, so 404"}"#);
    assert_eq!(body(Silent::Taken), r#"{"message":"taken"}"#);
    assert_eq!(body(Silent::Odd), r#"{"error":"try again"}"#);

    let broken = HttpError::from(Silent::Broken(std::io::ErrorKind::StorageFull.into()));
    assert_eq!(broken.response_body(), r#"{"message":"Internal Server Error"}"#);
    assert_eq!(std::error::Error::source(&broken).unwrap().to_string(), "broken: no storage space");
    assert_eq!(actix_web::Error::from(Silent::Taken).error_response().status(), 409);
}

#[derive(Debug, thiserror::Error)]
#[error("secret")]
struct Locked;

impl HasStatus for Locked {
    fn status(&self) -> Code {
        codes::LOCKED
    }
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("the import failed")]
enum Import<E: HasStatus> {
    Plain(#[http(status)] Locked),
    Boxed(#[http(status)] Box<Silent>),
    Shared(#[http(status)] Arc<Locked>),
    Generic(#[http(status)] E),
    Nested(#[http(status)] Box<Import<E>>),
}

#[test]
fn a_field_that_knows_its_status_gives_only_that() {
    for (error, status) in [
        (Import::Plain(Locked), 423),
        (Import::Boxed(Box::new(Silent::Taken)), 409),
        (Import::Shared(Arc::new(Locked)), 423),
        (Import::Nested(Box::new(Import::Generic(Locked))), 423),
    ] {
        let error = HttpError::from(error);
        assert_eq!((error.status().as_u16(), &*error.message()), (status, "the import failed"));
    }
}

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("refused")]
#[http(statuses = [402, 499], envelope = "openai")]
enum Billing {
    Plan(#[http(status)] u16),
    #[http(statuses = [429])]
    Rate(#[http(status)] u16),
}

#[test]
fn statuses_are_listed_in_place_of_default_and_change_no_response() {
    assert_eq!(json!(Billing::responses().keys().collect::<Vec<_>>()), json!(["402", "429", "499"]));
    for error in [Billing::Plan(402), Billing::Plan(499), Billing::Rate(429)] {
        assert!(is_documented::<Billing>(&HttpError::from(error)));
    }
    assert_eq!(Billing::Rate(410).status(), 410);
}
