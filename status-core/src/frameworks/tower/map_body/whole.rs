//! Decides which bodies can be mapped, and corrects the headers that described the old body.

use bytes::Bytes;
use http::Response;
use http::header::{ACCEPT_RANGES, CONTENT_ENCODING, CONTENT_LENGTH, ETAG, HeaderValue};
use http::response::Parts;
use http_body_util::BodyExt;

use crate::errors::InternalServerError;
use crate::frameworks::tower::Body;
use crate::frameworks::tower::success::{allows_body, is_success};
use crate::server::policy::rewrite::DIGESTS;
use crate::{HttpError, StatusError};

pub(super) fn is_mappable(response: &Response<Body>) -> bool {
    let is_whole = response.body().size().is_some()
        && response.status() != 206
        && !response.headers().contains_key(CONTENT_ENCODING);
    is_whole && is_success(response) && allows_body(response.status().into())
}

pub(super) fn announced_size(head: &Parts) -> Option<u64> {
    head.headers.get(CONTENT_LENGTH)?.to_str().ok()?.parse().ok()
}

pub(super) async fn read(body: Body) -> Result<Bytes, HttpError> {
    Ok(body.collect().await.map_err(|error| InternalServerError::new().with_source(error))?.to_bytes())
}

pub(super) fn with_other_body(mut head: Parts, body: Body) -> Response<Body> {
    let headers = &mut head.headers;
    // A range request would be answered from the unmapped body.
    for stale in DIGESTS.into_iter().chain([CONTENT_LENGTH.as_str(), ACCEPT_RANGES.as_str()]) {
        headers.remove(stale);
    }
    // A strong tag promises identical bytes. A weak tag still works with `If-None-Match`.
    if let Some(tag) = headers.get_mut(ETAG).filter(|tag| !tag.as_bytes().starts_with(b"W/")) {
        *tag = HeaderValue::from_bytes(&[b"W/", tag.as_bytes()].concat()).unwrap_or_else(|_| tag.clone());
    }
    Response::from_parts(head, body)
}
