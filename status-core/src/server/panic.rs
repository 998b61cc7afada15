//! Panics, as errors.

use alloc::format;
use alloc::string::String;
use core::any::Any;
use core::future::poll_fn;
use core::panic::AssertUnwindSafe;
use core::pin::pin;
use core::task::Poll;
use std::panic::catch_unwind;

use crate::{HttpError, StatusError, codes};

/// Does the work. A panic in it is a 500, with the panic's text as its cause.
pub(crate) fn catching<T>(work: impl FnOnce() -> T) -> Result<T, HttpError> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| error_of(&*panic))
}

/// The same for a future.
pub(crate) async fn catch_panic<T>(future: impl Future<Output = T>) -> Result<T, HttpError> {
    let mut future = pin!(future);
    poll_fn(|context| match catching(|| future.as_mut().poll(context)) {
        Ok(polled) => polled.map(Ok),
        Err(panic) => Poll::Ready(Err(panic)),
    })
    .await
}

fn error_of(panic: &(dyn Any + Send)) -> HttpError {
    HttpError::received(codes::INTERNAL_SERVER_ERROR).with_source(format!("panicked: {}", panic_text(panic)))
}

pub(crate) fn panic_text(panic: &(dyn Any + Send)) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    text.unwrap_or("with a value that is not text")
}
