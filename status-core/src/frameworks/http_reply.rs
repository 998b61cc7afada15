//! The response of a framework that is built on the `http` crate, as the server's policy sees it.

use alloc::string::String;
use alloc::vec::Vec;

use http::Response;
use http::header::{CONTENT_LENGTH, HeaderName, HeaderValue};
use http_body::Body;

use super::http::set_status;
use crate::server::{Asked, Foreign, Logged, Policy, REQUEST_ID_HEADER, Reply, Seen};
use crate::{Code, HttpError};

/// A framework's body. Its default is none at all.
pub(super) trait ReplyBody: Body + Default {
    fn of_text(text: String) -> Self;

    /// As [`Reply::peek_body`].
    fn peek(&mut self) -> Seen;
}

pub(super) fn asked(method: &http::Method, uri: &http::Uri, headers: &http::HeaderMap) -> Asked {
    Asked::new(method.as_str(), uri.path(), headers.get(REQUEST_ID_HEADER).map(HeaderValue::as_bytes))
}

/// `foreign` is the framework's own error that the response was made from.
pub(super) fn settle<B: ReplyBody>(
    policy: Policy,
    response: &mut Response<B>,
    foreign: Option<&dyn Foreign>,
    asked: &Asked,
) {
    policy.settle(&mut HttpReply { response, foreign }, asked);
    if asked.is_head() {
        if let Some(size) = response.body().size_hint().exact().filter(|&size| size > 0) {
            _ = response.headers_mut().try_insert(CONTENT_LENGTH, size.into());
        }
        *response.body_mut() = B::default();
    }
}

struct HttpReply<'a, B> {
    response: &'a mut Response<B>,
    foreign: Option<&'a dyn Foreign>,
}

impl<B: ReplyBody> Reply for HttpReply<'_, B> {
    fn status(&self) -> Code {
        Response::status(self.response).into()
    }

    fn set_status(&mut self, code: Code) {
        set_status(self.response, code, code.reason());
    }

    fn header(&self, name: &str) -> Option<String> {
        let values = self.response.headers().get_all(name);
        let values: Vec<&[u8]> = values.iter().map(HeaderValue::as_bytes).collect();
        (!values.is_empty()).then(|| String::from_utf8_lossy(&values.join(&b", "[..])).into())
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

    fn peek_body(&mut self) -> Seen {
        self.response.body_mut().peek()
    }

    fn set_body(&mut self, body: Option<String>) {
        *self.response.body_mut() = body.map(B::of_text).unwrap_or_default();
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

    fn foreign_error(&self) -> Option<&dyn Foreign> {
        self.foreign
    }
}
