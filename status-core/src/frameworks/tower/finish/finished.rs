//! The argument of the callback of `on_finish`.

use alloc::vec::Vec;
use core::fmt;
use core::panic::AssertUnwindSafe;

use http::{HeaderMap, Method, Uri};

use crate::{Code, HttpError};

/// A request and its finished response.
///
/// [`on_finish`](super::on_finish) passes this to its callback, and has an example.
pub struct Finished {
    pub(super) method: Method,
    pub(super) uri: Uri,
    pub(super) request_headers: HeaderMap,
    pub(super) status: Code,
    pub(super) response_headers: HeaderMap,
    /// The error's cause may have any type. Without the wrapper, `Finished` would not be `UnwindSafe`.
    pub(super) error: AssertUnwindSafe<Option<HttpError>>,
    pub(super) body: Option<Vec<u8>>,
    pub(super) body_size: u64,
    pub(super) is_complete: bool,
}

impl Finished {
    /// Returns the method of the request.
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// Returns the URI of the request.
    pub fn uri(&self) -> &Uri {
        &self.uri
    }

    /// Returns the headers of the request, as they were when the request reached the layer.
    pub fn request_headers(&self) -> &HeaderMap {
        &self.request_headers
    }

    /// Returns the status of the response.
    pub fn status(&self) -> Code {
        self.status
    }

    /// Returns the headers of the response, as they were when the response left the layer.
    pub fn response_headers(&self) -> &HeaderMap {
        &self.response_headers
    }

    /// Returns the error. Every response with a status of 400 or more has an error.
    ///
    /// If the response was made from an error of this crate, this is that error, with its cause and its
    /// private fields. Any other response is decoded as a client would decode it.
    pub fn error(&self) -> Option<&HttpError> {
        self.error.as_ref()
    }

    /// Returns the first 64 KiB of the body, if [`with_body`](super::OnFinishLayer::with_body) was called on the layer.
    pub fn body(&self) -> Option<&[u8]> {
        self.body.as_deref()
    }

    /// Returns how many bytes of the body were handed to the server.
    pub fn body_size(&self) -> u64 {
        self.body_size
    }

    /// Returns false if the body failed, or if the client left before the end of the body.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// Leaves out the headers, which may hold cookies and keys.
impl fmt::Debug for Finished {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finished")
            .field("method", &self.method)
            .field("uri", &self.uri)
            .field("status", &self.status)
            .field("error", &self.error())
            .field("body", &self.body)
            .field("body_size", &self.body_size)
            .field("is_complete", &self.is_complete)
            .finish_non_exhaustive()
    }
}
