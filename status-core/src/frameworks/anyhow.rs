//! Converts `anyhow::Error` into `HttpError`.
//!
//! One of our errors under anyhow's context is sent as itself. One that is only the source of a foreign
//! error is not: that foreign error is a 500. The chain of causes looks the same in both cases, and only
//! anyhow's `downcast_ref::<E>` tells them apart. But `E` may be any type of any crate.
//!
//! So each cause is formatted with a private-use character as the fill. One of our errors then stores the
//! downcast for its own type in a thread-local slot, which is read and emptied right after that call.

use alloc::boxed::Box;
use alloc::string::String;
use core::cell::Cell;
use core::error::Error;
use core::fmt::{self, Write};

use super::secrets;
use crate::client::is_remote_error;
use crate::error::causes::chain;
use crate::error::sendable::Sendable;
use crate::error::spec::Erased;
use crate::error::view::View;
use crate::errors::{BadGateway, InternalServerError};
use crate::{HttpError, StatusError, record};

const DOWNCAST_PROBE: char = '\u{10FFFA}';

type Downcast = fn(&anyhow::Error) -> Option<HttpError>;

std::thread_local! {
    static DOWNCAST: Cell<Option<Downcast>> = const { Cell::new(None) };
}

/// Implements `Display` for every error struct, every set and `HttpError`.
pub fn display<E: StatusError>(error: &E, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if f.fill() != DOWNCAST_PROBE {
        return record::chain::display(error, f);
    }
    DOWNCAST.set(Some(downcast::<E>));
    Ok(())
}

fn downcast<E: StatusError>(error: &anyhow::Error) -> Option<HttpError> {
    Some(error.downcast_ref::<E>()?.clone().into())
}

/// Returns the outermost of our errors that has nothing but context around it.
fn own_error(error: &anyhow::Error) -> Option<HttpError> {
    chain(Some(&**error)).find_map(|cause| {
        _ = write!(String::new(), "{cause:\u{10FFFA}<}");
        DOWNCAST.take()?(error)
    })
}

/// Returns the error to send for a foreign error.
fn server_error(error: &anyhow::Error) -> HttpError {
    for cause in chain(Some(&**error)) {
        if is_remote_error(cause) {
            return BadGateway::new().into();
        }
    }
    InternalServerError::new().into()
}

/// Finds the error to send inside an `anyhow::Error`.
///
/// An `HttpError`, a set or a declared error under the context is sent as itself. Any other error becomes
/// a 500, or a 502 if it is a [`RemoteError`](crate::RemoteError) or was caused by one. The context is never
/// sent. It is among the causes, so the log and the record have it.
///
/// A type that derives [`IntoHttpError`](crate::IntoHttpError) cannot be recognized here, and becomes a 500.
/// Convert it with `HttpError::from` before it goes into an `anyhow::Error`.
///
/// ```
/// use anyhow::Context;
/// use status_core::{HttpError, errors::NotFound, prelude::*};
///
/// let missing = Err::<(), _>(NotFound::new()).context("loading the cart").unwrap_err();
/// assert_eq!(HttpError::from(missing).response_body(), r#"{"title":"Not Found","status":404}"#);
///
/// assert_eq!(HttpError::from(anyhow::anyhow!("the disk is full")).status(), 500);
/// ```
impl From<anyhow::Error> for HttpError {
    fn from(error: anyhow::Error) -> Self {
        let address = |source: Option<&dyn Error>| source.map(|source| core::ptr::from_ref(source).addr());
        let sent = match own_error(&error) {
            // Without context there is nothing to add to the error.
            Some(own) if address(own.source()) == address(error.source()) => return own,
            Some(own) => own,
            None => server_error(&error),
        };
        // After boxing, the outermost error can no longer be downcast, so its secrets are found first.
        let redacted = secrets::redacted(&*error);
        let mut sent = sent.with_source(Box::<dyn Error + Send + Sync>::from(error));
        sent.__context().data().redacted_source = redacted.map(Into::into);
        sent
    }
}

/// Only a derived type sends an `anyhow::Error`, and that type becomes the cause. So no cause is copied here.
impl Sendable for anyhow::Error {
    fn __lend(&self, then: &mut dyn FnMut(View<'_>)) {
        then(self.__carried().__view());
    }

    fn __carried(&self) -> HttpError {
        own_error(self).unwrap_or_else(|| server_error(self))
    }
}
