//! Makes the response for a tower service that failed.

use alloc::string::String;
use core::mem;

use http::Response;
use tower::BoxError;

use crate::frameworks::http_reply::{self, ReplyBody};
use crate::frameworks::service_error::recognize;
use crate::frameworks::tower::Body;
use crate::server::policy::Policy;
use crate::server::policy::head::RequestHead;
use crate::server::policy::reply::BodyStart;
use crate::{HttpError, StatusError, codes};

pub(super) fn respond(
    outcome: Result<Response<Body>, BoxError>,
    policy: &Policy,
    request: &RequestHead,
) -> Response<Body> {
    let mut response = outcome.unwrap_or_else(|error| match request.saved.grpc_type {
        Some(_) => grpc_response(error, request),
        None => to_http_error(error).into(),
    });
    http_reply::apply(policy, &mut response, None, request);
    response
}

fn to_http_error(error: BoxError) -> HttpError {
    recognize(error)
        .unwrap_or_else(|unknown| HttpError::received(codes::INTERNAL_SERVER_ERROR).with_source(unknown))
}

/// Only tonic's own types can read a `tonic::Status` and write the details of an error.
#[cfg(feature = "tonic")]
fn grpc_response(error: BoxError, request: &RequestHead) -> Response<Body> {
    crate::frameworks::tonic::error_response(error, &request.saved).map(|()| Body::default())
}

/// Returns an HTTP response, which the policy then converts.
#[cfg(not(feature = "tonic"))]
fn grpc_response(error: BoxError, _: &RequestHead) -> Response<Body> {
    // tonic's server sends load shedding as `RESOURCE_EXHAUSTED`, which is the gRPC code of a 429.
    if error.is::<tower::load_shed::error::Overloaded>() {
        return HttpError::received(codes::TOO_MANY_REQUESTS).with_source(error).into();
    }
    to_http_error(error).into()
}

impl ReplyBody for Body {
    fn from_text(text: String) -> Self {
        text.into()
    }

    fn withheld() -> Self {
        Body::WITHHELD
    }

    fn peek(&mut self) -> BodyStart {
        let (body, start) = http_reply::peek(mem::take(self));
        *self = Body::new(body);
        start
    }
}
