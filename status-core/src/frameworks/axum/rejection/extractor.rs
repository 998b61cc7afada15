//! `OrProblem`, the extractor whose rejection is one of our errors.

use core::any::type_name;

use axum::extract::rejection::JsonRejection;
use axum::extract::{FromRequest, FromRequestParts, Request};
use http::request::Parts;

use super::missing::{self, Chunks};
use super::pointer::Mistake;
use crate::HttpError;
use crate::error::spec::Erased;

/// Wraps an extractor, so that its rejection is a problem. A wrong JSON field becomes an issue that
/// points at it.
///
/// ```
/// use axum::{Json, Router, extract::Path, routing::put};
/// use status_core::frameworks::OrProblem;
///
/// async fn set_scores(OrProblem(Path(id)): OrProblem<Path<u64>>, OrProblem(Json(scores)): OrProblem<Json<Vec<u8>>>) {}
///
/// let app: Router = Router::new().route("/users/{id}/scores", put(set_scores));
/// ```
///
/// It takes any extractor whose rejection converts into [`HttpError`], as axum's own do. So a handler
/// may also take a `Result<Json<T>, JsonRejection>` and use `?`.
///
/// serde loses its place inside a tagged enum or a flattened struct. A wrong value there is pointed
/// at as the whole enum or struct, and a missing field has a pointer only where that is certain.
#[derive(Clone, Copy, Debug)]
pub struct OrProblem<T>(pub T);

impl<S: Send + Sync, T: FromRequest<S, Rejection: Into<HttpError>>> FromRequest<S> for OrProblem<T> {
    type Rejection = HttpError;

    async fn from_request(mut request: Request, state: &S) -> Result<Self, HttpError> {
        // By name, since `TypeId` would need the rejection to be `'static`.
        let is_json = type_name::<T::Rejection>() == type_name::<JsonRejection>();
        let chunks = is_json.then(Chunks::default);
        if let Some(chunks) = chunks.clone() {
            request = request.map(|body| missing::copied(body, chunks));
        }
        let mut error: HttpError = match T::from_request(request, state).await {
            Ok(extracted) => return Ok(OrProblem(extracted)),
            Err(rejection) => rejection.into(),
        };
        if let Some((mistake, chunks)) = chunks.and_then(|chunks| Some((Mistake::of(&error)?, chunks)))
            && missing::is_deeper::<T, S>(&mistake, &chunks, state).await
        {
            error.__context().notes().issues.iter_mut().for_each(|issue| issue.pointer = None);
        }
        Err(error)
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
