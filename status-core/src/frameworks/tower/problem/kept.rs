//! What `ProblemService` keeps of each request.

use core::mem;

use http::header::CONTENT_TYPE;
use http::uri::PathAndQuery;
use http::{HeaderName, HeaderValue, Method, Request, Uri};

use crate::server::SavedRequest;
use crate::server::policy::Policy;
use crate::server::policy::head::{RequestHead, SavedHeaders};
use crate::server::request::REQUEST_ID_HEADER;

static REQUEST_ID: HeaderName = HeaderName::from_static(REQUEST_ID_HEADER);

/// Handles to the connection's buffer, from which a `SavedRequest` is made if the request fails. So a successful
/// request copies no path, however long.
pub(super) struct KeptRequest {
    method: Method,
    target: Option<PathAndQuery>,
    request_id: Option<HeaderValue>,
    content_type: Option<HeaderValue>,
    headers: SavedHeaders,
}

impl KeptRequest {
    pub fn new<B>(request: &Request<B>, policy: &Policy) -> Self {
        // Comparing with each name is quicker than hashing, because most names are standard and differ at once.
        let header = |wanted| Some(request.headers().iter().find(|(name, _)| *name == wanted)?.1.clone());
        KeptRequest {
            method: request.method().clone(),
            target: original_uri(request).unwrap_or(request.uri()).path_and_query().cloned(),
            request_id: header(&REQUEST_ID),
            // Only a `POST` can be a gRPC call.
            content_type: (request.method() == Method::POST).then(|| header(&CONTENT_TYPE)).flatten(),
            headers: policy.save_headers(request.headers()),
        }
    }

    pub fn take_head(&mut self) -> RequestHead {
        let path = self.target.as_ref().map_or("", PathAndQuery::path);
        let header = |name| if name == REQUEST_ID_HEADER { &self.request_id } else { &self.content_type };
        let saved =
            SavedRequest::new(self.method.as_str(), path, |name| Some(header(name).as_ref()?.as_bytes()));
        RequestHead::new(saved, mem::take(&mut self.headers))
    }
}

/// Returns the URI as it was before a nested axum router removed its prefix.
fn original_uri<B>(request: &Request<B>) -> Option<&Uri> {
    // axum has this type only with its feature `original-uri`, which adds work to every request. So this crate does
    // not turn that feature on. If the user has, the import below hides this stand-in.
    #[allow(dead_code)]
    struct OriginalUri(Uri);
    {
        #[cfg(feature = "axum")]
        #[allow(unused_imports)]
        use axum::extract::*;
        request.extensions().get::<OriginalUri>().map(|original| &original.0)
    }
}
