//! Converts reqwest's own errors into a 502 or a 504. `with_source` cuts the secrets from their URLs.

use core::error::Error;

use crate::error::sendable::sendable_by;
use crate::errors::{BadGateway, GatewayTimeout};
use crate::frameworks::secrets::Secrets;
use crate::{HttpError, StatusError};

fn gateway_error(is_timeout: bool) -> HttpError {
    if is_timeout { GatewayTimeout::new().into() } else { BadGateway::new().into() }
}

fn with_copied_cause(is_timeout: bool, cause: &(dyn Error + 'static)) -> HttpError {
    gateway_error(is_timeout).with_source(Secrets::of_chain(cause).redacted_copy(&cause, cause.source()))
}

/// Implements the conversions of a client's error type. `$is_timeout` takes a reference to the error.
macro_rules! convert_to_gateway_errors {
    ($error:ty, $is_timeout:expr) => {
        /// Converts a timeout into a 504, and any other error into a 502. A spent time budget of `RetryMiddleware`
        /// counts as a timeout.
        ///
        /// The error becomes the cause. Its URL loses the user, the password, the query and the fragment.
        impl From<$error> for HttpError {
            fn from(error: $error) -> Self {
                gateway_error($is_timeout(&error)).with_source(error)
            }
        }

        /// Converts any such error into a 502, even a timeout. The error becomes the cause, without the URL's secrets.
        impl From<$error> for BadGateway {
            fn from(error: $error) -> Self {
                BadGateway::new().with_source(error)
            }
        }

        /// Converts any such error into a 504. The error becomes the cause, without the URL's secrets.
        impl From<$error> for GatewayTimeout {
            fn from(error: $error) -> Self {
                GatewayTimeout::new().with_source(error)
            }
        }

        sendable_by!($error, |error| with_copied_cause($is_timeout(error), error));
    };
}

convert_to_gateway_errors!(reqwest::Error, reqwest::Error::is_timeout);

#[cfg(feature = "reqwest-middleware")]
convert_to_gateway_errors!(reqwest_middleware::Error, is_middleware_timeout);

/// Converts a borrowed error into a 504 or a 502. The cause is a copy of its text, without the URL's secrets.
impl From<&reqwest::Error> for HttpError {
    fn from(error: &reqwest::Error) -> Self {
        with_copied_cause(error.is_timeout(), error)
    }
}

#[cfg(feature = "reqwest-middleware")]
fn is_middleware_timeout(error: &reqwest_middleware::Error) -> bool {
    match error {
        reqwest_middleware::Error::Reqwest(error) => error.is_timeout(),
        reqwest_middleware::Error::Middleware(error) => {
            error.downcast_ref().map(std::io::Error::kind) == Some(std::io::ErrorKind::TimedOut)
        }
    }
}
