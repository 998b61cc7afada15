//! Turns the `Err` of an inner service into a gRPC response.
//!
//! `FailureService` was released with no bound on the inner error type, not even `'static`. Its future is
//! `'static`, though, and so is the future's output. So the functions here take the whole output, and use
//! `Any` to look for the error types that layers return: `BoxError`, `Status` and `HttpError`.

use core::any::Any;

use http::header::CONTENT_TYPE;
use http::{HeaderValue, Response};
use tonic::Status;
use tower::BoxError;
use tower::load_shed::error::Overloaded;

use super::origin::StatusOrigin;
use super::response::check_trailers_only;
use crate::frameworks::service_error;
use crate::server::SavedRequest;
use crate::{HttpError, StatusError, codes};

/// Returns the head of a trailers-only response for an error. The server's failure is hidden and logged.
pub(crate) fn error_response(error: BoxError, request: &SavedRequest) -> Response<()> {
    let status = status_of_error(error);
    let carried = StatusOrigin::of(&status).map(|origin| origin.error.clone());
    let mut response = status.into_http();
    // The hooks of an HTTP middleware look for the error here.
    if let Some(error) = carried {
        response.extensions_mut().insert(error);
    }
    // A gRPC-Web client expects its own media type.
    if let Some(media_type) = request.grpc_type {
        response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(media_type));
    }
    check_trailers_only(&mut response, request);
    response
}

fn status_of_error(error: BoxError) -> Status {
    let with_status = |status, error| Status::from(HttpError::received(status).with_source(error));
    // Without this layer, tonic's server sends load shedding as `RESOURCE_EXHAUSTED`.
    if error.is::<Overloaded>() {
        return with_status(codes::TOO_MANY_REQUESTS, error);
    }
    let status = service_error::recognize(error).map(Status::from).or_else(Status::try_from_error);
    status.unwrap_or_else(|error| with_status(codes::INTERNAL_SERVER_ERROR, error))
}

type Output<B, E> = Option<Result<Response<B>, E>>;

/// Returns `Err` if `output` holds an error of a known type. Any other output is returned as `Ok`.
pub(super) fn take_error<F: Future + 'static, B: 'static>(output: F::Output) -> Result<F::Output, BoxError> {
    fn take<B: 'static, E: Into<BoxError> + 'static>(output: &mut dyn Any) -> Option<BoxError> {
        output.downcast_mut::<Output<B, E>>()?.take_if(|result| result.is_err())?.err().map(Into::into)
    }

    let mut output = Some(output);
    let error = take::<B, BoxError>(&mut output)
        .or_else(|| take::<B, Status>(&mut output))
        .or_else(|| take::<B, HttpError>(&mut output));
    match error {
        Some(error) => Err(error),
        None => Ok(output.expect("only an error is taken out")),
    }
}

/// Reverses [`take_error`], for the same `F` and `B`.
pub(super) fn restore_error<F: Future + 'static, B: 'static>(error: BoxError) -> F::Output {
    let mut output = None::<F::Output>;
    let any: &mut dyn Any = &mut output;
    if let Some(slot) = any.downcast_mut::<Output<B, BoxError>>() {
        *slot = Some(Err(error));
    } else if let Some(slot) = any.downcast_mut::<Output<B, Status>>() {
        *slot = error.downcast().ok().map(|status| Err(*status));
    } else if let Some(slot) = any.downcast_mut::<Output<B, HttpError>>() {
        *slot = error.downcast().ok().map(|error| Err(*error));
    }
    output.expect("`take_error` took the error from this type")
}
