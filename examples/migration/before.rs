//! The service's errors as they are usually written: an enum, a `match`, and an impl for each framework.

use std::collections::BTreeMap;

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
    #[error("the store failed: {0}")]
    Store(#[from] std::io::Error),
}

#[derive(Serialize)]
struct Body<'a> {
    error: Inside<'a>,
}

#[derive(Serialize)]
struct Inside<'a> {
    code: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    fields: Option<&'a BTreeMap<&'static str, Vec<String>>>,
}

impl AppError {
    fn parts(&self) -> (u16, Body<'_>) {
        let (status, code, fields) = match self {
            Self::Unauthorized => (401, "unauthorized", None),
            Self::UserNotFound(_) => (404, "user_not_found", None),
            Self::BadId(..) => (400, "invalid_id", None),
            Self::InvalidInput { fields } => (422, "invalid_input", Some(fields)),
            Self::Store(_) => (500, "internal", None),
        };
        let message = if status == 500 { "Internal Server Error".to_owned() } else { self.to_string() };
        (status, Body { error: Inside { code, message, fields } })
    }
}

impl axum::response::IntoResponse for AppError {
    fn into_response(self) -> axum::response::Response {
        use axum::http::{HeaderValue, StatusCode};

        let (status, body) = self.parts();
        let status = StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let mut response = (status, axum::Json(body)).into_response();
        if let Self::Unauthorized = self {
            response.headers_mut().insert("www-authenticate", HeaderValue::from_static("Bearer"));
        }
        response
    }
}

impl actix_web::ResponseError for AppError {
    fn status_code(&self) -> actix_web::http::StatusCode {
        use actix_web::http::StatusCode;

        StatusCode::from_u16(self.parts().0).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    fn error_response(&self) -> actix_web::HttpResponse {
        let mut response = actix_web::HttpResponse::build(self.status_code());
        if let Self::Unauthorized = self {
            response.insert_header(("www-authenticate", "Bearer"));
        }
        response.json(self.parts().1)
    }
}
