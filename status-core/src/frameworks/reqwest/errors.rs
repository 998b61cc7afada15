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
    gateway_error(is_timeout).with_source(Secrets::of_chain(cause).redacted_copy(cause, cause.source()))
}

/// Converts a timeout into a 504, and any other error into a 502.
///
/// The reqwest error becomes the cause. Its URL loses the user, the password, the query and the fragment.
impl From<reqwest::Error> for HttpError {
    fn from(error: reqwest::Error) -> Self {
        gateway_error(error.is_timeout()).with_source(error)
    }
}

/// Converts a borrowed error into a 504 or a 502. The cause is a copy of its text, without the URL's secrets.
impl From<&reqwest::Error> for HttpError {
    fn from(error: &reqwest::Error) -> Self {
        with_copied_cause(error.is_timeout(), error)
    }
}

sendable_by!(reqwest::Error, HttpError::from);

/// Converts any reqwest error into a 502, even a timeout. The error becomes the cause, without the URL's secrets.
impl From<reqwest::Error> for BadGateway {
    fn from(error: reqwest::Error) -> Self {
        BadGateway::new().with_source(error)
    }
}

/// Converts any reqwest error into a 504. The error becomes the cause, without the URL's secrets.
impl From<reqwest::Error> for GatewayTimeout {
    fn from(error: reqwest::Error) -> Self {
        GatewayTimeout::new().with_source(error)
    }
}

#[cfg(feature = "reqwest-middleware")]
mod with_middleware {
    use std::io;

    use reqwest_middleware::Error;

    use super::{
        BadGateway, GatewayTimeout, HttpError, StatusError, gateway_error, sendable_by, with_copied_cause,
    };

    fn is_timeout(error: &Error) -> bool {
        match error {
            Error::Reqwest(error) => error.is_timeout(),
            Error::Middleware(error) => {
                error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::TimedOut)
            }
        }
    }

    /// Converts a timeout into a 504, and any other error into a 502. A spent time budget counts as a timeout.
    impl From<Error> for HttpError {
        fn from(error: Error) -> Self {
            gateway_error(is_timeout(&error)).with_source(error)
        }
    }

    sendable_by!(Error, |error| with_copied_cause(is_timeout(error), error));

    /// Converts any such error into a 502, even a timeout. The error becomes the cause, without the URL's secrets.
    impl From<Error> for BadGateway {
        fn from(error: Error) -> Self {
            BadGateway::new().with_source(error)
        }
    }

    /// Converts any such error into a 504. The error becomes the cause, without the URL's secrets.
    impl From<Error> for GatewayTimeout {
        fn from(error: Error) -> Self {
            GatewayTimeout::new().with_source(error)
        }
    }
}
