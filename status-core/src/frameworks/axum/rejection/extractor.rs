//! `OrProblem`, the extractor whose rejection is one of our errors.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::type_name;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::collections::BTreeMap;
use std::sync::Mutex;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::rejection::JsonRejection;
use axum::extract::{DefaultBodyLimit, FromRequest, FromRequestParts, Request};
use http::header::{CONTENT_TYPE, HeaderValue};
use http::request::Parts;
use hyper::body::{Frame, SizeHint};
use serde_json::Value;
use serde_json::value::RawValue;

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
            request = request.map(|body| Body::new(Copied { body, chunks }));
        }
        let mut error: HttpError = match T::from_request(request, state).await {
            Ok(extracted) => return Ok(OrProblem(extracted)),
            Err(rejection) => rejection.into(),
        };
        // A field is missing either where serde says, or deeper in a value that serde buffered. Only a
        // second attempt, with the field put there, tells which.
        if let Some((mistake, chunks)) = chunks.and_then(|chunks| Some((Mistake::of(&error)?, chunks)))
            && let Some(request) = with_missing_field(&chunks, &mistake)
            && let Some(again) = T::from_request(request, state).await.err().map(Into::<HttpError>::into)
            && Mistake::of(&again).is_some_and(|again| is_no_better(&mistake, &again))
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

/// The request again, with the missing field as a null. None where there is nothing deeper to lack it.
fn with_missing_field(chunks: &Chunks, mistake: &Mistake) -> Option<Request> {
    let field = mistake.missing_field()?;
    let mut body = String::from_utf8(chunks.lock().ok()?.concat()).ok()?;
    let object = mistake.path.iter().try_fold(body.trim(), |json, segment| child(json, segment))?;
    let members = object.strip_prefix('{').filter(|members| members.contains('{'))?;
    let start = members.as_ptr().addr() - body.as_ptr().addr();
    body.insert_str(start, &alloc::format!("{}:null,", Value::from(field)));
    let mut request = Request::new(Body::from(body));
    request.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static("application/json"));
    DefaultBodyLimit::disable().apply(&mut request);
    Some(request)
}

fn child<'a>(json: &'a str, segment: &str) -> Option<&'a str> {
    let child = if json.starts_with('[') {
        *serde_json::from_str::<Vec<&RawValue>>(json).ok()?.get(segment.parse::<usize>().ok()?)?
    } else {
        *serde_json::from_str::<BTreeMap<String, &RawValue>>(json).ok()?.get(segment)?
    };
    Some(child.get())
}

/// Whether the field that was put in went unnoticed, or was not wanted there.
fn is_no_better(first: &Mistake, again: &Mistake) -> bool {
    let is_unwanted =
        ["unknown field", "duplicate field"].iter().any(|start| again.detail.starts_with(start));
    is_unwanted || (again.path == first.path && again.detail == first.detail)
}

type Chunks = Arc<Mutex<Vec<Bytes>>>;

/// A body that keeps a handle to each chunk that is read from it.
struct Copied {
    body: Body,
    chunks: Chunks,
}

impl HttpBody for Copied {
    type Data = Bytes;
    type Error = axum::BoxError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::BoxError>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context));
        if let (Some(Ok(frame)), Ok(mut chunks)) = (&frame, self.chunks.lock()) {
            chunks.extend(frame.data_ref().cloned());
        }
        // Unwrapped, because axum looks only so deep for the error of a length limit.
        Poll::Ready(frame.map(|frame| frame.map_err(axum::Error::into_inner)))
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
