//! Turns a panic into an error.

use alloc::string::String;
use core::any::Any;
use core::future::poll_fn;
use core::panic::AssertUnwindSafe;
use core::pin::pin;
use core::task::Poll;
use core::{error, fmt};
use std::panic::catch_unwind;

use crate::{HttpError, StatusError, codes};

/// Calls `work`. A panic becomes a 500 whose cause is a [`Panic`].
pub(crate) fn catching<T>(work: impl FnOnce() -> T) -> Result<T, HttpError> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| error_for(&*payload))
}

fn error_for(payload: &(dyn Any + Send)) -> HttpError {
    HttpError::received(codes::INTERNAL_SERVER_ERROR).with_source(Panic(panic_message(payload).into()))
}

pub(crate) fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("with a value that is not text")
}

/// Awaits `future`. A panic becomes a 500, as in [`catching`].
#[allow(dead_code, reason = "Rocket catches the panics of handlers itself")]
pub(crate) async fn catch_panic<T>(future: impl Future<Output = T>) -> Result<T, HttpError> {
    let mut future = pin!(future);
    poll_fn(|context| match catching(|| future.as_mut().poll(context)) {
        Ok(polled) => polled.map(Ok),
        Err(panic) => Poll::Ready(Err(panic)),
    })
    .await
}

/// The message of a panic.
#[derive(Debug)]
pub(super) struct Panic(String);

impl fmt::Display for Panic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "panicked: {}", self.0)
    }
}

impl error::Error for Panic {}
