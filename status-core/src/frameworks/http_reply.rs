//! Adapts an `http::Response` to the policy. tower, poem and salvo share this adapter.

use alloc::borrow::Cow;
use alloc::string::String;
use core::pin::Pin;

use bytes::Bytes;
use http::Response;
use http::header::{CONTENT_LENGTH, CONTENT_TYPE, HeaderName, HeaderValue};
use http_body::{Body, Frame};

use super::http::set_status;
use super::replay::Replay;
use crate::Code;
use crate::server::ResponseState;
use crate::server::policy::Policy;
use crate::server::policy::head::RequestHead;
use crate::server::policy::reply::{BodyStart, FrameworkError, Reply, join_values};

/// The body type of a framework.
pub(super) trait ReplyBody: Body {
    fn from_text(text: String) -> Self;

    /// Returns the body for a response to `HEAD`.
    fn withheld() -> Self;

    /// Does the work of [`Reply::peek_body`].
    fn peek(&mut self) -> BodyStart;
}

/// Applies the policy. A response to `HEAD` then keeps the length of its body, but not the body.
pub(super) fn apply<B: ReplyBody>(
    policy: &Policy,
    response: &mut Response<B>,
    framework_error: Option<&dyn FrameworkError>,
    request: &RequestHead,
) {
    let content_type = response.headers().get(CONTENT_TYPE).filter(|_| !response.body().is_end_stream());
    let is_final = |(error, content_type): (_, &HeaderValue)| {
        policy.leaves_alone(error, response.status().into(), content_type.as_bytes(), request)
    };
    if !response.extensions().get().zip(content_type).is_some_and(is_final) {
        let state = ResponseState::take_from(response.extensions_mut());
        let mut reply = HttpReply { response, state, framework_error };
        policy.apply(&mut reply, request);
        reply.state.put_into(response.extensions_mut());
    }
    if request.is_head() {
        if let Some(size) = response.body().size_hint().exact().filter(|&size| size > 0) {
            _ = response.headers_mut().try_insert(CONTENT_LENGTH, size.into());
        }
        *response.body_mut() = B::withheld();
        response.extensions_mut().get_or_insert_default::<ResponseState>().is_body_withheld = true;
    }
}

struct HttpReply<'a, B> {
    response: &'a mut Response<B>,
    state: ResponseState,
    framework_error: Option<&'a dyn FrameworkError>,
}

impl<B: ReplyBody> Reply for HttpReply<'_, B> {
    fn status(&self) -> Code {
        self.response.status().into()
    }

    fn set_status(&mut self, status: Code, phrase: Option<&'static str>) {
        set_status(self.response, status, phrase.or(status.reason()));
    }

    fn header(&self, name: &str) -> Option<Cow<'_, str>> {
        // A response has few headers, so comparing is quicker than parsing and hashing the name.
        join_values(
            self.response.headers().iter().filter(|(own, _)| own.as_str() == name).map(|(_, value)| value),
        )
    }

    fn remove_header(&mut self, name: &str) {
        if self.response.headers().keys().any(|own| own.as_str() == name) {
            self.response.headers_mut().remove(name);
        }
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

    fn state(&mut self) -> &mut ResponseState {
        &mut self.state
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
