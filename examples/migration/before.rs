//! The service's errors as they are usually written: some types, a `match`, and an impl for each framework.

use std::collections::BTreeMap;
use std::fmt;

use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

#[derive(Debug, thiserror::Error)]
pub enum AppError {
    #[error("sign in first")]
    Unauthorized,
    #[error("no user with id {0}")]
    UserNotFound(u64),
    #[error("{0:?} is not an id")]
    BadId(String, #[source] std::num::ParseIntError),
    #[error("the input is not valid")]
    InvalidInput { fields: BTreeMap<&'static str, Vec<String>> },
    #[error("{reason}")]
    Billing { status: StatusCode, code: &'static str, reason: String },
    #[error("the store failed: {0}")]
    Store(#[from] std::io::Error),
}

/// An error within a team. It names the team, and a stranger must not learn who is in it.
#[derive(Debug, thiserror::Error)]
#[error("{kind}")]
pub struct TeamError {
    pub kind: AppError,
    pub team: String,
    pub is_member: bool,
}

/// Any other failure. It is not an `Error`, because that would conflict with its `From`.
#[derive(Debug)]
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

#[derive(Serialize)]
struct Reply<'a> {
    #[serde(skip)]
    status: u16,
    code: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    fields: Option<&'a BTreeMap<&'static str, Vec<String>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    team: Option<&'a str>,
}

impl Reply<'_> {
    fn new(status: u16, code: &'static str, message: &dyn fmt::Display) -> Self {
        let message = if status >= 500 { "something went wrong".to_owned() } else { message.to_string() };
        Reply { status, code, message, fields: None, team: None }
    }
}

impl AppError {
    fn reply(&self) -> Reply<'_> {
        match self {
            Self::Unauthorized => Reply::new(401, "unauthorized", self),
            Self::UserNotFound(_) => Reply::new(404, "user_not_found", self),
            Self::BadId(..) => Reply::new(400, "invalid_id", self),
            Self::InvalidInput { fields } => {
                Reply { fields: Some(fields), ..Reply::new(422, "invalid_input", self) }
            }
            Self::Billing { status, code, .. } => Reply::new(status.as_u16(), code, self),
            Self::Store(_) => Reply::new(500, "internal", self),
        }
    }
}

impl TeamError {
    fn reply(&self) -> Reply<'_> {
        match self.kind {
            AppError::UserNotFound(_) if !self.is_member => Reply::new(403, "forbidden", &"Forbidden"),
            _ => Reply { team: Some(&self.team), ..self.kind.reply() },
        }
    }
}

impl Unexpected {
    fn reply(&self) -> Reply<'_> {
        Reply::new(500, "internal", self)
    }
}

fn log(error: &dyn fmt::Display, status: u16) {
    if status >= 500 {
        tracing::error!(target: "app", status, "{error}");
    } else {
        tracing::info!(target: "app", status, "{error}");
    }
}

macro_rules! respond_with_reply {
    ($($error:ty),*) => {$(
        impl IntoResponse for $error {
            fn into_response(self) -> Response {
                let reply = self.reply();
                log(&self, reply.status);
                let status = StatusCode::from_u16(reply.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
                let mut response = (status, axum::Json(BTreeMap::from([("error", reply)]))).into_response();
                if status == 401 {
                    response.headers_mut().insert("www-authenticate", HeaderValue::from_static("Bearer"));
                }
                response
            }
        }

        impl actix_web::ResponseError for $error {
            fn status_code(&self) -> actix_web::http::StatusCode {
                use actix_web::http::StatusCode;

                StatusCode::from_u16(self.reply().status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
            }

            fn error_response(&self) -> actix_web::HttpResponse {
                let reply = self.reply();
                log(self, reply.status);
                let mut response = actix_web::HttpResponse::build(self.status_code());
                if reply.status == 401 {
                    response.insert_header(("www-authenticate", "Bearer"));
                }
                response.json(BTreeMap::from([("error", reply)]))
            }
        }
    )*};
}

respond_with_reply!(AppError, TeamError, Unexpected);
