//! Converts `anyhow::Error` into `HttpError`.
//!
//! One of our errors under anyhow's context is sent as itself. One that is only the source of a foreign
//! error is not: that foreign error is a 500. The chain of causes looks the same in both cases, and only
//! anyhow's `downcast_ref::<E>` tells them apart. `record::probe` finds that `E`.

use alloc::string::ToString;
use core::error::Error;
use std::backtrace::BacktraceStatus;

use crate::error::causes::chain;
use crate::error::context::Context;
use crate::error::sendable::sendable_by;
use crate::error::spec::Erased;
use crate::errors::{BadGateway, InternalServerError};
use crate::record::probe::{self, ErrorHolder};
use crate::{HttpError, StatusError};

/// Returns the outermost of our errors that has nothing but context around it.
fn own_error(error: &anyhow::Error) -> Option<HttpError> {
    chain(Some(&**error)).find_map(|cause| probe::downcast(cause, ErrorHolder::Anyhow(error)))
}

/// Returns the error to send for a foreign error. Nothing of a `RemoteError` is sent, so it needs no downcast.
fn server_error(error: &anyhow::Error) -> HttpError {
    let is_remote = chain(Some(&**error)).any(|cause| probe::ask(cause, false).as_deref() == Some(""));
    let mut sent: HttpError =
        if is_remote { BadGateway::new().into() } else { InternalServerError::new().into() };
    keep_backtrace(error, sent.__context());
    sent
}

/// Keeps the place where `error` was made. A `Backtrace` cannot be cloned, so its text is kept.
pub(crate) fn keep_backtrace(error: &anyhow::Error, context: &mut Context) {
    if error.backtrace().status() == BacktraceStatus::Captured {
        context.data().recorded_backtrace = Some(error.backtrace().to_string());
    }
}

/// Finds the error to send inside an `anyhow::Error`.
///
/// An `HttpError`, a set or a declared error under the context is sent as itself. Any other error becomes
/// a 500, or a 502 if it is a [`RemoteError`](crate::RemoteError) or was caused by one. The context is never
/// sent. It is among the causes, so the log and the record have it. Both also have anyhow's backtrace, and each
/// cause can be downcast.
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
        // The cause has its own type again, so that `downcast_ref` finds that type.
        sent.with_source(error.reallocate_into_boxed_dyn_error_without_backtrace())
    }
}

// Only a derived type sends an `anyhow::Error`, and that type becomes the cause. So no cause is copied here.
sendable_by!(anyhow::Error, |error| own_error(error).unwrap_or_else(|| server_error(error)));
