//! Finds the status of a gRPC response, in its headers or at the end of its body, and logs a failure.

use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use std::sync::OnceLock;

use bytes::Bytes;
use http::header::CONTENT_TYPE;
use http::{HeaderMap, HeaderValue, Response};
use http_body::{Frame, SizeHint};
use status_shared::http::FRAMING_HEADERS;
use tonic::Status;
use tonic::body::Body;

use super::failure::{log_failure, read_status};
use super::names::{code_of, is_server_failure};
use super::origin::{StatusOrigin, is_same};
use crate::error::spec::Erased;
use crate::render::headers;
use crate::server::{ResponseState, SavedRequest, catching, recast};
use crate::{HttpError, StatusError};

/// Replaces the HTTP response of one of our errors with the gRPC status of that error.
///
/// A middleware that REST and gRPC share, such as an axum `from_fn` that checks a token, answers with an HTTP
/// response. tonic's client would read that body as a broken message, and report `INTERNAL`.
pub(super) fn convert_http_error(response: &mut Response<Body>, media_type: &'static str) {
    let Some(error) = response.extensions().get::<HttpError>() else { return };
    // A layer may have changed the response and left the error in the extensions.
    if response.headers().get(CONTENT_TYPE).is_none_or(|value| value != headers::content_type(error.__view()))
    {
        return;
    }
    // A handler may put another status over the error's, as in `(StatusCode::UNAUTHORIZED, error)`.
    let is_replaced = error.status() != response.status() && response.status().as_u16() >= 400;
    let error =
        if is_replaced { recast::with_status(error, response.status().into()) } else { error.clone() };
    response.extensions_mut().insert(error.clone());
    let status = Status::from(error);
    for name in FRAMING_HEADERS {
        response.headers_mut().remove(name);
    }
    response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(media_type));
    _ = status.add_header(response.headers_mut());
    response.extensions_mut().insert(status);
    *response.body_mut() = Body::empty();
    *response.status_mut() = http::StatusCode::OK;
    response.extensions_mut().remove::<hyper::ext::ReasonPhrase>();
}

/// Logs the failure that a gRPC response has now or ends with later, and gives the failure its id.
pub(super) fn watch(mut response: Response<Body>, request: SavedRequest) -> Response<Body> {
    check_trailers_only(&mut response, &request);
    let sent = SentStatus::default();
    let sent_by_inner_layer = response.extensions_mut().insert(sent.clone());
    response.map(|body| Body::new(WatchedBody { body, request, sent, sent_by_inner_layer }))
}

/// Logs the failure in the headers, if there is one. A call that fails before its first message has no trailers.
pub(super) fn check_trailers_only<B>(response: &mut Response<B>, request: &SavedRequest) {
    let marked = StatusOrigin::take_from(response.headers_mut());
    let Some(sent) = read_status(response.headers()) else { return };
    // The HTTP middleware writes a status without an origin, but leaves the error in the extensions.
    let is_4xx = |error: &HttpError| error.status().as_u16() < 500 && code_of(error.__view()) == sent.code();
    let extensions = response.extensions();
    if extensions.get::<ResponseState>().is_some_and(|state| state.is_logged)
        || extensions.get().is_some_and(is_4xx)
    {
        return;
    }
    // tonic's own copy still has its source. That copy is stale if an inner layer changed the headers.
    let status = response.extensions().get::<Status>().filter(|kept| is_same(kept, &sent)).unwrap_or(&sent);
    let origin = marked.as_deref().or(StatusOrigin::of(status));
    let Some(mut replacement) = log_failure(status, origin, request) else { return };

    _ = replacement.add_header(response.headers_mut());
    if let Some(written) = read_status(response.headers()) {
        *replacement.metadata_mut() = written.metadata().clone();
    }
    if let (Some(carried), Some(logged)) =
        (response.extensions_mut().get_mut::<HttpError>(), StatusOrigin::of(&replacement))
    {
        carried.clone_from(&logged.error);
    }
    response.extensions_mut().insert(replacement);
    response.extensions_mut().get_or_insert_default::<ResponseState>().is_logged = true;
}

/// The status that a layer sent at the end of a stream. An outer layer finds this in the response's
/// extensions, and does not log that status again.
#[derive(Clone, Default)]
struct SentStatus(Arc<OnceLock<Status>>);

/// The body of a call that began well, and may still end with a failure.
struct WatchedBody {
    body: Body,
    request: SavedRequest,
    sent: SentStatus,
    sent_by_inner_layer: Option<SentStatus>,
}

impl WatchedBody {
    fn check_trailers(&self, mut trailers: HeaderMap) -> HeaderMap {
        let origin = StatusOrigin::take_from(&mut trailers);
        if let Some(status) = read_status(&trailers) {
            self.check_status(status, origin.as_deref(), &mut trailers);
        }
        trailers
    }

    /// Ends a body that broke or panicked, and returns the trailers to send.
    fn end_with(&mut self, status: Status) -> HeaderMap {
        self.body = Body::empty();
        let mut trailers = HeaderMap::new();
        _ = status.add_header(&mut trailers);
        StatusOrigin::take_from(&mut trailers);
        self.check_status(status.clone(), StatusOrigin::of(&status), &mut trailers);
        trailers
    }

    fn check_status(&self, mut status: Status, origin: Option<&StatusOrigin>, trailers: &mut HeaderMap) {
        let checked = self.sent_by_inner_layer.as_ref().and_then(|inner| inner.0.get());
        let is_new = !checked.is_some_and(|checked| is_same(checked, &status));
        if let Some(replacement) = is_new.then(|| log_failure(&status, origin, &self.request)).flatten() {
            _ = replacement.add_header(trailers);
            status = replacement;
        }
        _ = self.sent.0.set(status);
    }
}

impl http_body::Body for WatchedBody {
    type Data = Bytes;
    type Error = Status;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Status>>> {
        let polled = catching(|| Pin::new(&mut self.body).poll_frame(context));
        let trailers = match polled {
            Ok(polled) => match ready!(polled) {
                Some(Ok(frame)) => match frame.into_trailers() {
                    Ok(trailers) => self.check_trailers(trailers),
                    Err(data) => return Poll::Ready(Some(Ok(data))),
                },
                // The server would reset the stream, and nobody would learn why.
                Some(Err(status)) if is_server_failure(status.code()) => self.end_with(status),
                other => return Poll::Ready(other),
            },
            Err(panic) => self.end_with(panic.into()),
        };
        Poll::Ready(Some(Ok(Frame::trailers(trailers))))
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}

/// Returns the headers of a trailers-only response for `error`.
#[cfg(feature = "__middleware")]
pub(crate) fn status_headers(
    error: &HttpError,
) -> alloc::vec::Vec<(alloc::string::String, alloc::string::String)> {
    let mut headers = HeaderMap::new();
    _ = super::send::encode(error, false).add_header(&mut headers);
    headers
        .iter()
        .filter_map(|(name, value)| Some((name.as_str().into(), value.to_str().ok()?.into())))
        .collect()
}
