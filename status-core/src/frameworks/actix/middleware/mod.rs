//! Gives an actix-web application one error format.

mod reply;
mod transform;

use core::cell::Cell;

use actix_web::body::{BoxBody, MessageBody};
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::error::InternalError;
use actix_web::http::header::HeaderValue;
use actix_web::middleware::Next;
use actix_web::{Error, HttpResponse};
use reply::ActixReply;
pub use transform::ActixProblems;

use crate::HttpError;
use crate::server::{self, Asked, Logged, Policy, REQUEST_ID_HEADER};

/// Middleware that gives an actix-web application one error format.
///
/// ```
/// use actix_web::{App, middleware::from_fn};
///
/// let app = App::new().wrap(from_fn(status_core::frameworks::actix_problems));
/// ```
///
/// An error response with an empty or a plain-text body becomes a problem, and keeps its status and
/// its headers. That covers the errors of extractors and of routing. A panic becomes a 500. Each 5xx
/// has its text hidden, and is logged once through `tracing`, with an id that the client sees too.
///
/// Wrap it before compression, CORS and logging, so that it is inside them. The `Err` of a middleware
/// inside it stays that error, and its `error_response()` is the problem. [`ActixProblems`] does
/// the same in an envelope.
pub async fn actix_problems(
    request: ServiceRequest,
    next: Next<impl MessageBody + 'static>,
) -> Result<ServiceResponse, Error> {
    run(Policy::default(), asked(&request), async move { next.call(request).await }).await
}

/// The router needs the only handle to the request, so this keeps what the log needs and no clone.
fn asked(request: &ServiceRequest) -> Asked {
    let request_id = request.headers().get(REQUEST_ID_HEADER).map(HeaderValue::as_bytes);
    Asked::new(request.method().as_str(), request.path(), request_id)
}

async fn run(
    policy: Policy,
    asked: Asked,
    call: impl Future<Output = Result<ServiceResponse<impl MessageBody + 'static>, Error>>,
) -> Result<ServiceResponse, Error> {
    match server::catch_panic(call).await.unwrap_or_else(|panic| Err(panic.into())) {
        Ok(response) if !server::is_failure(response.status().as_u16()) => Ok(response.map_into_boxed_body()),
        Ok(response) => {
            let (request, response) = response.map_into_boxed_body().into_parts();
            Ok(ServiceResponse::new(request, settle(policy, response, None, &asked)))
        }
        Err(error) => {
            let response = settle(policy, error.error_response(), Some(&error), &asked);
            Err(answering_with(response, error))
        }
    }
}

fn settle(policy: Policy, response: HttpResponse, error: Option<&Error>, asked: &Asked) -> HttpResponse {
    let (head, body) = response.into_parts();
    let mut reply = ActixReply { head, body, error };
    policy.settle(&mut reply, asked);
    reply.head.set_body(reply.body)
}

/// Makes the error give this response, however often outer layers ask it for one.
fn answering_with(response: HttpResponse, mut error: Error) -> Error {
    // An `InternalError` that was made from a response has given it up, and now calls itself a 500.
    if error.as_response_error().status_code() != response.status() {
        error = InternalError::new(error, response.status()).into();
    }
    let (settled, body) = response.into_parts();
    let body = body.try_into_bytes().map_err(|stream| Cell::new(Some(stream)));
    error.add_response_mapper(move |mut response| {
        *response.status_mut() = settled.status();
        *response.headers_mut() = settled.headers().clone();
        response.head_mut().reason = settled.head().reason;
        if let Some(carried) = settled.extensions().get::<HttpError>() {
            response.extensions_mut().insert(carried.clone());
        }
        if settled.extensions().contains::<Logged>() {
            response.extensions_mut().insert(Logged);
        }
        response.map_body(|_, own| match &body {
            Ok(bytes) => BoxBody::new(bytes.clone()),
            Err(stream) => stream.take().unwrap_or(own),
        })
    });
    error
}
