//! Adapts an `http::Response` to the policy. tower, poem and salvo share this adapter.

use alloc::string::String;
use core::pin::Pin;
use core::task::{Context, Poll};

use bytes::Bytes;
use http::Response;
use http::header::{CONTENT_LENGTH, HeaderName, HeaderValue};
use http_body::{Body, Frame, SizeHint};

use super::http::set_status;
use super::replay::Replay;
use crate::server::Logged;
use crate::server::policy::Policy;
use crate::server::policy::head::RequestHead;
use crate::server::policy::reply::{AppliedHooks, BodyStart, FrameworkError, Reply, join_values};
use crate::{Code, HttpError};

/// The body type of a framework.
pub(super) trait ReplyBody: Body {
    fn from_text(text: String) -> Self;

    /// Returns the body for a response to `HEAD`.
    fn withheld() -> Self;

    /// Does the work of [`Reply::peek_body`].
    fn peek(&mut self) -> BodyStart;
}

#[cfg(any(feature = "poem", feature = "salvo"))]
pub(super) fn save_request(
    policy: &Policy,
    method: &http::Method,
    uri: &http::Uri,
    headers: &http::HeaderMap,
) -> RequestHead {
    use crate::server::{REQUEST_ID_HEADER, SavedRequest};

    let request_id = headers.get(REQUEST_ID_HEADER).map(HeaderValue::as_bytes);
    let saved = SavedRequest::new(method.as_str(), uri.path(), request_id);
    RequestHead::new(saved, policy.save_headers(method.as_str(), headers))
}

pub(super) struct HttpReply<'a, B> {
    pub response: &'a mut Response<B>,
    pub framework_error: Option<&'a dyn FrameworkError>,
}

impl<B: ReplyBody> HttpReply<'_, B> {
    /// Applies the policy. A response to `HEAD` then keeps the length of its body, but not the body.
    pub fn apply(&mut self, policy: &Policy, request: &RequestHead) {
        policy.apply(self, request);
        if request.is_head() {
            if let Some(size) = self.body_size().filter(|&size| size > 0) {
                _ = self.response.headers_mut().try_insert(CONTENT_LENGTH, size.into());
            }
            *self.response.body_mut() = B::withheld();
        }
    }
}

impl<B: ReplyBody> Reply for HttpReply<'_, B> {
    fn status(&self) -> Code {
        self.response.status().into()
    }

    fn set_status(&mut self, status: Code, phrase: Option<&'static str>) {
        set_status(self.response, status, phrase.or(status.reason()));
    }

    fn header(&self, name: &str) -> Option<String> {
        join_values(self.response.headers().get_all(name).iter())
    }

    fn remove_header(&mut self, name: &str) {
        self.response.headers_mut().remove(name);
    }

    fn append_header(&mut self, name: &str, value: &str) {
        if let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value)) {
            _ = self.response.headers_mut().try_append(name, value);
        }
    }

    fn body_size(&self) -> Option<u64> {
        self.response.body().size_hint().exact()
    }

    fn peek_body(&mut self) -> BodyStart {
        self.response.body_mut().peek()
    }

    fn set_body(&mut self, body: Option<String>) {
        *self.response.body_mut() = body.map_or_else(B::withheld, B::from_text);
    }

    fn error(&self) -> Option<HttpError> {
        self.response.extensions().get().cloned()
    }

    fn set_error(&mut self, error: HttpError) {
        self.response.extensions_mut().insert(error);
    }

    fn is_logged(&self) -> bool {
        self.response.extensions().get::<Logged>().is_some()
    }

    fn set_logged(&mut self) {
        self.response.extensions_mut().insert(Logged);
    }

    fn applied_hooks(&self) -> AppliedHooks {
        self.response.extensions().get().cloned().unwrap_or_default()
    }

    fn set_applied_hooks(&mut self, hooks: AppliedHooks) {
        self.response.extensions_mut().insert(hooks);
    }

    fn framework_error(&self) -> Option<&dyn FrameworkError> {
        self.framework_error
    }
}

type FrameReplay<B> = Replay<B, Result<Frame<Bytes>, <B as Body>::Error>>;

/// Reads the part of `body` that is ready. The returned body still yields all of `body`.
pub(super) fn peek<B: Body<Data = Bytes> + Unpin>(body: B) -> (FrameReplay<B>, BodyStart) {
    let size = body.size_hint().exact();
    Replay::peek(
        body,
        size,
        |body, context| Pin::new(body).poll_frame(context),
        |frame| frame.data_ref().cloned(),
    )
}

impl<B: Body<Data = Bytes> + Unpin> Body for FrameReplay<B> {
    type Data = Bytes;
    type Error = B::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, B::Error>>> {
        self.next(|rest| Pin::new(rest).poll_frame(context))
    }

    fn is_end_stream(&self) -> bool {
        self.taken.is_empty() && self.rest.as_ref().is_none_or(Body::is_end_stream)
    }

    fn size_hint(&self) -> SizeHint {
        let chunks = self.taken.iter().flatten().filter_map(Frame::data_ref);
        let taken: u64 = chunks.map(|chunk| chunk.len() as u64).sum();
        let rest = self.rest.as_ref().map_or(Some(0), |rest| rest.size_hint().exact());
        // A body that failed announces no length, so that the server polls it and meets the error.
        let rest = rest.filter(|_| self.taken.iter().all(Result::is_ok));
        rest.map_or_else(SizeHint::default, |rest| SizeHint::with_exact(rest.saturating_add(taken)))
    }
}
