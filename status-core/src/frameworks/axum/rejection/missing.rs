//! Checks where a field is missing.
//!
//! serde buffers a tagged enum or a flattened struct, and reports a field that is missing anywhere inside
//! it exactly as if it were missing at its top. Only the body, and a second attempt with the field put
//! there, tell the two apart.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::collections::BTreeMap;
use std::sync::Mutex;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::{DefaultBodyLimit, FromRequest, Request};
use http::header::{CONTENT_TYPE, HeaderValue};
use hyper::body::{Frame, SizeHint};
use serde_json::Value;
use serde_json::value::RawValue;

use super::pointer::Mistake;
use crate::HttpError;

/// Whether the mistake is a missing field, and it is missing deeper than the mistake's path says.
pub(super) async fn is_deeper<T, S>(mistake: &Mistake, chunks: &Chunks, state: &S) -> bool
where
    T: FromRequest<S, Rejection: Into<HttpError>>,
{
    let Some(field) = mistake.missing_field() else { return false };
    let body = chunks.lock().ok().and_then(|chunks| String::from_utf8(chunks.concat()).ok());
    let mut body = body.unwrap_or_default();
    let object = mistake.path.iter().try_fold(body.trim(), |json, segment| child(json, segment));
    let Some(object) = object.filter(|json| json.rfind('{') > Some(0)) else { return false };
    if !object.starts_with('{') || child(object, field).is_some() {
        return true;
    }
    let inside = object.as_ptr().addr() - body.as_ptr().addr() + 1;
    body.insert_str(inside, &alloc::format!("{}:null,", Value::from(field)));

    let mut request = Request::new(Body::from(body));
    request.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static("application/json"));
    DefaultBodyLimit::disable().apply(&mut request);
    let again: Option<HttpError> = T::from_request(request, state).await.err().map(Into::into);
    again.and_then(|again| Mistake::of(&again)).is_some_and(|again| is_no_better(mistake, &again))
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
    again.detail.starts_with("unknown field") || (again.path == first.path && again.detail == first.detail)
}

pub(super) type Chunks = Arc<Mutex<Vec<Bytes>>>;

/// A body that keeps a handle to each chunk that is read from it.
pub(super) fn copied(body: Body, chunks: Chunks) -> Body {
    Body::new(Copied { body, chunks })
}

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
