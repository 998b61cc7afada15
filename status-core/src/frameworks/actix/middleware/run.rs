//! Runs one request, and applies the policy to the response or the `Err`.

use core::cell::Cell;

use actix_web::body::{BoxBody, MessageBody};
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::error::InternalError;
use actix_web::{Error, HttpResponse};

#[allow(unused_imports, reason = "only older versions of actix-web need it")]
use super::mapper::AddResponseMapper as _;
use super::reply::ActixReply;
use crate::frameworks::actix::preview::preview;
use crate::server::policy::Policy;
use crate::server::policy::head::RequestHead;
use crate::server::{ResponseState, panic::catch_panic};
use crate::{HttpError, StatusError};

/// Copies what the policy needs. The router panics if there is a second handle to the request.
pub(super) fn save_request(policy: &Policy, request: &ServiceRequest) -> RequestHead {
    let (method, headers) = (request.method().as_str(), request.headers());
    policy.save_request(method, request.path(), |name| headers.get(name), headers)
}

pub(super) async fn run(
    policy: Policy,
    head: RequestHead,
    call: impl Future<Output = Result<ServiceResponse<impl MessageBody + 'static>, Error>>,
) -> Result<ServiceResponse, Error> {
    match catch_panic(call).await.unwrap_or_else(|panic| Err(panic.into())) {
        Ok(response) => {
            let response = response.map_into_boxed_body();
            let carried = || response.response().extensions().get().map(HttpError::status);
            if !policy.applies_to(response.status().as_u16(), carried) {
                return Ok(response);
            }
            let (request, response) = response.into_parts();
            Ok(ServiceResponse::new(request, apply(&policy, response, None, &head)))
        }
        Err(error) => {
            let (response, was_last_call) = preview(&error);
            let response = apply(&policy, response, Some(&error), &head);
            Err(with_response(error, response, was_last_call))
        }
    }
}

fn apply(
    policy: &Policy,
    response: HttpResponse,
    error: Option<&Error>,
    request: &RequestHead,
) -> HttpResponse {
    let (mut head, body) = response.into_parts();
    let state = ResponseState::take_from(&mut *head.extensions_mut());
    let mut reply = ActixReply { head, body, state, error };
    policy.apply(&mut reply, request);
    reply.state.put_into(&mut *reply.head.extensions_mut());
    reply.head.set_body(reply.body)
}

/// Makes `error.error_response()` return `response`, however often an outer middleware calls it.
fn with_response(mut error: Error, response: HttpResponse, was_last_call: bool) -> Error {
    // A hook may have changed the status. Also, an `InternalError` reports 500 once its response was taken.
    if was_last_call || error.as_response_error().status_code() != response.status() {
        // The wrapper never asks `error` for a response, so this is the call that runs its `inspect`.
        drop((!was_last_call).then(|| error.error_response()));
        error = InternalError::new(error, response.status()).into();
    }
    let (mut head, body) = response.into_parts();
    let state = ResponseState::take_from(&mut *head.extensions_mut());
    let body = body.try_into_bytes().map_err(|stream| Cell::new(Some(stream)));
    error.add_response_mapper(move |mut response| {
        *response.status_mut() = head.status();
        *response.headers_mut() = head.headers().clone();
        response.head_mut().reason = head.head().reason;
        state.clone().put_into(&mut *response.extensions_mut());
        response.map_body(|_, own| match &body {
            Ok(bytes) => BoxBody::new(bytes.clone()),
            Err(stream) => stream.take().unwrap_or(own),
        })
    });
    error
}
