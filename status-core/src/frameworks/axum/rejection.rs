//! The rejections of axum's extractors, as our errors.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use core::iter;

use axum::extract::{FromRequest, FromRequestParts, Request, rejection};
use http::request::Parts;
use serde_path_to_error::Segment;

use crate::{HttpError, Issue, StatusError};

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

macro_rules! from_rejections {
    ($($name:ident)*) => {$(
        impl From<rejection::$name> for HttpError {
            fn from(rejection: rejection::$name) -> Self {
                let error = HttpError::of_code(rejection.status().into()).with_message(rejection.body_text());
                error.with_issues(json_issue(&rejection)).with_source(rejection)
            }
        }
    )*};
}

from_rejections! {
    BytesRejection ExtensionRejection FormRejection JsonRejection NestedPathRejection PathRejection
    QueryRejection RawFormRejection RawPathParamsRejection StringRejection
}

fn json_issue(rejection: &(dyn Error + 'static)) -> Option<Issue> {
    let located: &serde_path_to_error::Error<serde_json::Error> =
        iter::successors(Some(rejection), |&error| error.source()).find_map(|error| error.downcast_ref())?;
    let error = Some(located.inner()).filter(|error| error.is_data())?;
    let text = error.to_string();
    let position = alloc::format!(" at line {} column {}", error.line(), error.column());
    let detail = text.strip_suffix(&position).unwrap_or(&text);
    let segment = |segment: &Segment| match segment {
        Segment::Seq { index } => Some(index.to_string()),
        Segment::Map { key } | Segment::Enum { variant: key } => Some(key.clone()),
        Segment::Unknown => None,
    };
    let mut path: Vec<String> = located.path().iter().map_while(segment).collect();
    // serde reports a missing field at the object that lacks it.
    let missing = detail.strip_prefix("missing field `").and_then(|rest| rest.strip_suffix('`'));
    path.extend(missing.map(String::from));
    Some(Issue::new(detail).at(path))
}
