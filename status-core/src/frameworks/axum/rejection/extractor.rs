//! `OrProblem`, the extractor whose rejection is one of our errors.

use axum::extract::{FromRequest, FromRequestParts, Request};
use http::request::Parts;

use crate::HttpError;

/// Wraps an axum extractor, and sends its rejection as a problem.
///
/// If a field of a JSON body is wrong or missing, the problem has an issue that points to the field.
///
/// ```
/// use axum::extract::{FromRequest, Request};
/// use axum::{Json, Router, routing::put};
/// use status_core::{frameworks::OrProblem, prelude::*};
///
/// async fn set_scores(OrProblem(Json(scores)): OrProblem<Json<Vec<u8>>>) {}
///
/// let app: Router = Router::new().route("/scores", put(set_scores));
///
/// # tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
/// let request = Request::put("/scores").header("content-type", "application/json");
/// let request = request.body("[7, 300]".into()).unwrap();
/// let error = OrProblem::<Json<Vec<u8>>>::from_request(request, &()).await.unwrap_err();
/// assert_eq!(error.status(), 422);
/// assert_eq!(error.issues()[0].pointer(), Some("#/1"));
/// # });
/// ```
///
/// The extractor's rejection must convert into [`HttpError`]. All of axum's rejections do, including those
/// of `Multipart` and `WebSocketUpgrade` if you turn on those features of axum. So a handler can also take a
/// `Result<Json<T>, JsonRejection>` and use `?`.
///
/// # Tagged enums and flattened structs
///
/// serde does not track its path inside a value that it buffers: an internally tagged enum, an untagged
/// enum, a `flatten` field, or an adjacently tagged enum whose content comes before its tag. The pointer of
/// a wrong value ends at the buffered value. The pointer of a missing field lacks the steps inside the
/// buffered value: if `shape` is a tagged enum and `shape.center.x` is missing, the pointer is `#/shape/x`.
#[derive(Clone, Copy, Debug)]
pub struct OrProblem<T>(pub T);

impl<S: Send + Sync, T: FromRequest<S, Rejection: Into<HttpError>>> FromRequest<S> for OrProblem<T> {
    type Rejection = HttpError;

    async fn from_request(request: Request, state: &S) -> Result<Self, HttpError> {
        T::from_request(request, state).await.map(OrProblem).map_err(Into::into)
    }
}

impl<S: Send + Sync, T: FromRequestParts<S, Rejection: Into<HttpError>>> FromRequestParts<S>
    for OrProblem<T>
{
    type Rejection = HttpError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, HttpError> {
        T::from_request_parts(parts, state).await.map(OrProblem).map_err(Into::into)
    }
}
