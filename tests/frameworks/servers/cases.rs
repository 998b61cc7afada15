//! What each application answers. Each type has a route of its own, so that its own impl is the one that runs.

use std::time::Duration;

use status_core::errors::{Forbidden, TooManyRequests, Unauthorized};
use status_core::prelude::*;
use status_core::{ErrorStatus, HttpError, Issue};
use status_framework_tests::*;

#[derive(serde::Deserialize)]
pub struct Order {
    pub sku: String,
}

pub fn declared() -> UserNotFound {
    UserNotFound::new(7, SECRET)
}

pub fn set() -> GetUserError {
    declared().into()
}

pub fn enveloped_set() -> ChargeError {
    Forbidden::new().into()
}

pub fn derived() -> AppError {
    AppError::Shipped { id: 3, carrier: SECRET }
}

pub fn generic() -> Generic<&'static str, 1> {
    Generic::Held(SECRET)
}

pub fn panics() -> String {
    panic!("{SECRET}")
}

/// Every standard error, and some with an envelope or with context.
pub fn errors() -> Vec<HttpError> {
    let others: [HttpError; 8] = [
        TooLong::new("né\"e").into(),
        Taken::new().into(),
        DiskFull::new().with_source(SECRET).into(),
        Shunned::new().with_issue(Issue::new("is odd").at(["a", "0"])).into(),
        Unauthorized::new().with_challenge("Bearer").with_challenge("Basic").into(),
        TooManyRequests::new().with_retry_after(Duration::from_secs(2)).with_header("X-Bad", "a\r\nb").into(),
        Forbidden::new().with_source(SECRET).into(),
        HttpError::try_from(999).unwrap(),
    ];
    others.into_iter().chain(ErrorStatus::ALL.iter().map(|&status| HttpError::new(status))).collect()
}

pub fn error(index: usize) -> HttpError {
    errors().swap_remove(index)
}

pub const OWN_JSON: &str = r#"{"mine":true}"#;
