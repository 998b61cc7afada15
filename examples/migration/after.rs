//! The same types after the move. They have gained attributes, and the `match` and the impls are gone.

use std::collections::BTreeMap;
use std::fmt;

use axum::http::StatusCode;
use status_core::errors::Forbidden;
use status_core::{Code, HttpError, IntoHttpError};

#[derive(Debug, thiserror::Error, IntoHttpError)]
#[http(registry = "migration/errors.toml", inspect = log)]
pub enum AppError {
    /// The request has no valid token.
    #[error("sign in first")]
    #[http(status = 401, headers = { WWW-Authenticate = "Bearer" })]
    Unauthorized,
    /// No user has that id.
    #[error("no user with id {0}")]
    #[http(status = 404)]
    UserNotFound(u64),
    #[error("{0:?} is not an id")]
    #[http(status = 400, app_code = "invalid_id")]
    BadId(String, #[source] std::num::ParseIntError),
    #[error("the input is not valid")]
    #[http(status = 422)]
    InvalidInput {
        #[http(issues)]
        fields: BTreeMap<&'static str, Vec<String>>,
    },
    #[error("{reason}")]
    #[http(statuses = [402, 503])]
    Billing {
        #[http(status)]
        status: StatusCode,
        #[http(app_code)]
        code: &'static str,
        reason: String,
    },
    #[error("the store failed: {0}")]
    Store(#[from] std::io::Error),
}

/// An error within a team. It needs no `inspect`, because the `inspect` of `AppError` runs for it.
#[derive(Debug, thiserror::Error, IntoHttpError)]
#[error("{kind}")]
#[http(registry = "migration/errors.toml", transparent, map = Self::conceal)]
pub struct TeamError {
    #[http(source)]
    pub kind: AppError,
    #[http(public)]
    pub team: String,
    pub is_member: bool,
}

impl TeamError {
    fn conceal(&self, error: HttpError) -> HttpError {
        match self.kind {
            AppError::UserNotFound(_) if !self.is_member => Forbidden::new().into(),
            _ => error,
        }
    }
}

/// Any other failure. It is not an `Error`, because that would conflict with its `From`.
#[derive(Debug, IntoHttpError)]
#[http(registry = "migration/errors.toml", error = false, transparent, inspect = log)]
pub struct Unexpected(anyhow::Error);

impl<E: Into<anyhow::Error>> From<E> for Unexpected {
    fn from(error: E) -> Self {
        Unexpected(error.into())
    }
}

impl fmt::Display for Unexpected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#}", self.0)
    }
}

fn log(error: &dyn fmt::Display, status: Code) {
    if status.is_server_error() {
        tracing::error!(target: "app", status = status.as_u16(), "{error}");
    } else {
        tracing::info!(target: "app", status = status.as_u16(), "{error}");
    }
}
