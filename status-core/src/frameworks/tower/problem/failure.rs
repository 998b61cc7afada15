//! Makes the response for a tower service that failed.

use alloc::string::String;
use core::mem;

use http::Response;
use tower::BoxError;
use tower::load_shed::error::Overloaded;

use crate::frameworks::http_reply::{self, HttpReply, ReplyBody};
use crate::frameworks::service_error::recognize;
use crate::frameworks::tower::Body;
use crate::server::policy::reply::BodyStart;
use crate::server::policy::{Policy, RequestHead, grpc};
use crate::{HttpError, StatusError, codes};

pub(super) fn respond(
    outcome: Result<Response<Body>, BoxError>,
    policy: &Policy,
    request: &RequestHead,
) -> Response<Body> {
    let mut response = match (outcome, request.grpc_type()) {
        (Ok(response), _) => response,
        (Err(error), Some(media_type)) => return grpc_status(error, media_type, policy, request),
        (Err(error), None) => to_http_error(error).into(),
    };
    HttpReply { response: &mut response, framework_error: None }.apply(policy, request);
    response
}

fn to_http_error(error: BoxError) -> HttpError {
    recognize(error)
        .unwrap_or_else(|unknown| HttpError::received(codes::INTERNAL_SERVER_ERROR).with_source(unknown))
}

fn grpc_status(
    mut error: BoxError,
    media_type: &'static str,
    policy: &Policy,
    request: &RequestHead,
) -> Response<Body> {
    // Without this layer, tonic's server sends load shedding as `RESOURCE_EXHAUSTED`.
    if error.is::<Overloaded>() {
        error = HttpError::received(codes::TOO_MANY_REQUESTS).with_source(error).into();
    }
    // Only tonic's own types can read a `tonic::Status` and write the details of an error.
    #[cfg(feature = "tonic")]
    let mut response =
        crate::frameworks::tonic::error_response(error, &request.saved).map(|()| Body::default());
    #[cfg(not(feature = "tonic"))]
    let mut response = Response::from(to_http_error(error));

    let mut reply = HttpReply { response: &mut response, framework_error: None };
    reply.apply(policy, request);
    grpc::write_status(&mut reply, media_type);
    response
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
