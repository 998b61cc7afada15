//! A tower service's response, as the server's policy sees it.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use http::Response;
use http::header::{CONTENT_LENGTH, HeaderName, HeaderValue};

use crate::frameworks::http::set_status;
use crate::frameworks::tower::Body;
use crate::server::{Asked, Logged, Policy, Replay, Reply, Seen};
use crate::{Code, HttpError};

pub(super) fn settle(policy: Policy, response: &mut Response<Body>, asked: &Asked) {
    policy.settle(response, asked);
    if asked.is_head() {
        if let Some(size) = response.body().size().filter(|&size| size > 0) {
            _ = response.headers_mut().try_insert(CONTENT_LENGTH, size.into());
        }
        *response.body_mut() = Body::WITHHELD;
    }
}

impl Reply for Response<Body> {
    fn status(&self) -> Code {
        Response::status(self).into()
    }

    fn set_status(&mut self, code: Code) {
        set_status(self, code, code.reason());
    }

    fn header(&self, name: &str) -> Option<String> {
        let values: Vec<&[u8]> = self.headers().get_all(name).iter().map(HeaderValue::as_bytes).collect();
        (!values.is_empty()).then(|| String::from_utf8_lossy(&values.join(&b", "[..])).into())
    }

    fn remove_header(&mut self, name: &str) {
        self.headers_mut().remove(name);
    }

    fn append_header(&mut self, name: &str, value: &str) {
        if let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value)) {
            _ = self.headers_mut().try_append(name, value);
        }
    }

    fn body_size(&self) -> Option<u64> {
        self.body().size()
    }

    fn peek_body(&mut self) -> Seen {
        let (body, seen) = Replay::peek(mem::take(self.body_mut()));
        *self.body_mut() = Body::new(body);
        seen
    }

    fn set_body(&mut self, body: Option<String>) {
        *self.body_mut() = body.map_or(Body::WITHHELD, Body::from);
    }

    fn error(&self) -> Option<HttpError> {
        self.extensions().get().cloned()
    }

    fn set_error(&mut self, error: HttpError) {
        self.extensions_mut().insert(error);
    }

    fn is_logged(&self) -> bool {
        self.extensions().get::<Logged>().is_some()
    }

    fn set_logged(&mut self) {
        self.extensions_mut().insert(Logged);
    }
}
