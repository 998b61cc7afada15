//! Turns the `Err` of an inner service into a gRPC response.
//!
//! `FailureService` was released with no bound on the inner error type, not even `'static`. Its future is
//! `'static`, though, and so is the future's output. So the functions here take the whole output, and use
//! `Any` to look for the error types that layers return: `BoxError`, `Status` and `HttpError`.

use alloc::boxed::Box;
use core::any::Any;
use core::error::Error;

use http::Response;
use tonic::Status;
use tower::load_shed::error::Overloaded;
use tower::timeout::error::Elapsed;

use super::response::check_trailers_only;
use crate::server::Asked;
use crate::{HttpError, StatusError, codes, record};

pub(super) type BoxError = Box<dyn Error + Send + Sync>;

/// Returns the head of a trailers-only response for an error. The server's failure is hidden and logged.
pub(crate) fn error_response(error: BoxError, request: &Asked) -> Response<()> {
    let mut response = status_of_error(error).into_http();
    check_trailers_only(&mut response, request);
    response
}

fn status_of_error(error: BoxError) -> Status {
    let ours = error.downcast_ref::<HttpError>().cloned();
    if let Some(ours) = ours.or_else(|| record::recognize(&*error, crate::frameworks::secrets::cause_text)) {
        return ours.into();
    }
    let (code, error) = if error.is::<Elapsed>() {
        (codes::GATEWAY_TIMEOUT, error)
    } else if error.is::<Overloaded>() {
        (codes::SERVICE_UNAVAILABLE, error)
    } else {
        match Status::try_from_error(error) {
            Ok(status) => return status,
            Err(error) => (codes::INTERNAL_SERVER_ERROR, error),
        }
    };
    HttpError::received(code).with_source(error).into()
}

type Output<B, E> = Option<Result<Response<B>, E>>;

/// Returns the error in `output` as `Ok`, if it has one of the known types. Otherwise returns `output`.
pub(super) fn take_error<F: Future + 'static, B: 'static>(output: F::Output) -> Result<BoxError, F::Output> {
    fn take<B: 'static, E: Into<BoxError> + 'static>(output: &mut dyn Any) -> Option<BoxError> {
        output.downcast_mut::<Output<B, E>>()?.take_if(|result| result.is_err())?.err().map(Into::into)
    }

    let mut output = Some(output);
    let error = take::<B, BoxError>(&mut output)
        .or_else(|| take::<B, Status>(&mut output))
        .or_else(|| take::<B, HttpError>(&mut output));
    error.ok_or_else(|| output.expect("only an error is taken out"))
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
