//! Recognises the errors that a tower service returns as `Err`. The layers for HTTP and for gRPC share this.

use tower::BoxError;
use tower::load_shed::error::Overloaded;
use tower::timeout::error::Elapsed;

use crate::record::probe::{self, ErrorHolder};
use crate::{HttpError, StatusError, codes};

/// Converts one of our errors, tower's timeout or tower's load shedding. Any other error is returned as `Err`.
///
/// A derived type is not recognised: behind `dyn Error`, it has only impls that the user wrote. Nor is a wrapper
/// around one of our errors, which may be another service's.
pub(super) fn recognize(error: BoxError) -> Result<HttpError, BoxError> {
    let status = match probe::downcast(&*error, ErrorHolder::Error(&*error)) {
        Some(ours) => return Ok(ours),
        // A 408 or a 503 could tell the client that the request was not acted on.
        None if error.is::<Elapsed>() => codes::GATEWAY_TIMEOUT,
        None if error.is::<Overloaded>() => codes::SERVICE_UNAVAILABLE,
        None => return Err(error),
    };
    Ok(HttpError::received(status).with_source(error))
}
