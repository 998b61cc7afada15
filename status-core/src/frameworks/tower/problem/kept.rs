//! What `ProblemService` keeps of each request: handles to the connection's buffer, read only if it fails.

use http::uri::PathAndQuery;
use http::{HeaderName, HeaderValue, Method, Request};

use crate::server::{Asked, REQUEST_ID_HEADER};

static REQUEST_ID: HeaderName = HeaderName::from_static(REQUEST_ID_HEADER);

pub(super) struct Kept {
    method: Method,
    target: Option<PathAndQuery>,
    request_id: Option<HeaderValue>,
}

impl Kept {
    pub fn of<B>(request: &Request<B>) -> Self {
        // Most names are standard ones, which differ from this at a glance. That is quicker than to hash it.
        let request_id = request.headers().iter().find(|(name, _)| *name == REQUEST_ID);
        Kept {
            method: request.method().clone(),
            target: request.uri().path_and_query().cloned(),
            request_id: request_id.map(|(_, value)| value.clone()),
        }
    }

    pub fn asked(&self) -> Asked {
        let path = self.target.as_ref().map_or("", PathAndQuery::path);
        Asked::new(self.method.as_str(), path, self.request_id.as_ref().map(HeaderValue::as_bytes))
    }
}
