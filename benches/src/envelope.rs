//! An error in OpenAI's format, from its constructor to an axum response: declared, derived and by hand.

use axum::Json;
use axum::response::{IntoResponse, Response};
use http::StatusCode;
use serde::Serialize;

use crate::respond::Lineup;
use crate::{OURS, Work};

status_core::define_custom_errors! {
    #![envelope = "openai"]
    #[message = "no user with id {id}"]
    404 => pub(crate) UserNotFound { id: u64 },
    #[message = "not now"]
    409 => pub(crate) Busy,
}

/// The derive's impl is compared with `by_hand`, on the same enum.
#[derive(Debug, thiserror::Error, status_core::IntoHttpError)]
#[http(envelope = "openai")]
enum AppError {
    #[error("no user with id {id}")]
    #[http(status = 404)]
    UserNotFound { id: u64 },
    #[error("not now")]
    #[http(status = 409)]
    Busy,
}

#[derive(Serialize)]
struct Body {
    error: Inside,
}

#[derive(Serialize)]
struct Inside {
    message: String,
    r#type: &'static str,
    param: Option<&'static str>,
    code: &'static str,
}

fn by_hand(error: AppError) -> Response {
    let (status, code) = match error {
        AppError::UserNotFound { .. } => (StatusCode::NOT_FOUND, "user_not_found"),
        AppError::Busy => (StatusCode::CONFLICT, "busy"),
    };
    let error = Inside { message: error.to_string(), r#type: "invalid_request_error", param: None, code };
    (status, Json(Body { error })).into_response()
}

pub fn work() -> Vec<Work> {
    let with_field = |id| by_hand(AppError::UserNotFound { id });
    let declared = Lineup::default()
        .with(OURS, |id| UserNotFound::new(id).into_response())
        .with("hand-written", with_field);
    let bare = Lineup::default()
        .with(OURS, |_| Busy::new().into_response())
        .with("hand-written", |_| by_hand(AppError::Busy));
    let derived = Lineup::default()
        .with(OURS, |id| AppError::UserNotFound { id }.into_response())
        .with("hand-written", with_field);
    vec![
        Work { name: "message and one field in the `openai` envelope", contenders: declared.contenders },
        Work { name: "bare error in the `openai` envelope", contenders: bare.contenders },
        Work { name: "derived variant in the `openai` envelope", contenders: derived.contenders },
    ]
}
