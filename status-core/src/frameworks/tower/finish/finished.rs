//! What the callback of `on_finish` is told.

use alloc::vec::Vec;
use core::fmt;
use core::panic::AssertUnwindSafe;

use http::{HeaderMap, Method, Uri};

use crate::{Code, HttpError};

/// A response that has finished, as the callback of [`on_finish`](super::on_finish) sees it.
pub struct Finished {
    pub(super) method: Method,
    pub(super) uri: Uri,
    pub(super) request_headers: HeaderMap,
    pub(super) status: Code,
    pub(super) response_headers: HeaderMap,
    /// Its cause may be of any type, which would otherwise cost `Finished` its `UnwindSafe`.
    pub(super) error: AssertUnwindSafe<Option<HttpError>>,
    pub(super) body: Option<Vec<u8>>,
    pub(super) body_size: u64,
    pub(super) is_complete: bool,
}

impl Finished {
    /// The method of the request.
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// The target of the request.
    pub fn uri(&self) -> &Uri {
        &self.uri
    }

    /// The headers of the request, as they were when it reached the layer.
    pub fn request_headers(&self) -> &HeaderMap {
        &self.request_headers
    }

    /// The status of the response.
    pub fn status(&self) -> Code {
        self.status
    }

    /// The headers of the response, as they were when it left the layer.
    pub fn response_headers(&self) -> &HeaderMap {
        &self.response_headers
    }

    /// The error, which every response of 400 or more has.
    ///
    /// A 5xx or an error with a cause is the original, with all that was not sent. Any other is read
    /// back from the response, as a client would read it.
    pub fn error(&self) -> Option<&HttpError> {
        self.error.as_ref()
    }

    /// The first 64 KiB of the body, if the layer was made [`with_body`](super::OnFinishLayer::with_body).
    pub fn body(&self) -> Option<&[u8]> {
        self.body.as_deref()
    }

    /// How many bytes of the body were handed to the server.
    pub fn body_size(&self) -> u64 {
        self.body_size
    }

    /// False if the body failed, or the client left before its end.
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
