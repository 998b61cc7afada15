//! What `ProblemService` keeps of each request.

use core::mem;

use http::uri::PathAndQuery;
use http::{HeaderName, HeaderValue, Method, Request};

use crate::server::policy::Policy;
use crate::server::policy::head::{RequestHead, SavedHeaders};
use crate::server::{REQUEST_ID_HEADER, SavedRequest};

static REQUEST_ID: HeaderName = HeaderName::from_static(REQUEST_ID_HEADER);

/// These are handles to the connection's buffer, so a successful request copies no path, however long.
pub(super) struct KeptRequest {
    method: Method,
    target: Option<PathAndQuery>,
    request_id: Option<HeaderValue>,
    headers: SavedHeaders,
}

impl KeptRequest {
    pub fn new<B>(request: &Request<B>, policy: &Policy) -> Self {
        // Comparing with each name is quicker than hashing, because most names are standard and differ at once.
        let request_id = request.headers().iter().find(|(name, _)| *name == REQUEST_ID);
        KeptRequest {
            method: request.method().clone(),
            target: request.uri().path_and_query().cloned(),
            request_id: request_id.map(|(_, value)| value.clone()),
            headers: policy.save_headers(request.method().as_str(), request.headers()),
        }
    }

    pub fn take_head(&mut self) -> RequestHead {
        let path = self.target.as_ref().map_or("", PathAndQuery::path);
        let request_id = self.request_id.as_ref().map(HeaderValue::as_bytes);
        RequestHead::new(
            SavedRequest::new(self.method.as_str(), path, request_id),
            mem::take(&mut self.headers),
        )
    }
}
