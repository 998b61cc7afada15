//! A server's own failures: panics caught, and each 5xx logged under an id. tower's layer and actix-web's share it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::Any;
use core::error::Error;
use core::future::poll_fn;
use core::iter;
use core::panic::AssertUnwindSafe;
use core::pin::pin;
use core::task::Poll;
use std::panic::catch_unwind;

use crate::record::chain::{MAX_CAUSES, text_of};
use crate::serve::normalize::Outline;
use crate::{Code, HttpError, StatusError, codes, random};

/// Shows the id also where the body cannot: in a stream, a page, or the answer to `HEAD`.
pub(crate) const ERROR_ID_HEADER: &str = "x-error-id";

/// In the extensions of a response that has been logged, so that an outer layer does not log it again.
#[derive(Clone, Copy)]
pub(crate) struct Logged;

pub(crate) async fn catch_panic<T>(future: impl Future<Output = T>) -> Result<T, HttpError> {
    let mut future = pin!(future);
    poll_fn(|context| match catch_unwind(AssertUnwindSafe(|| future.as_mut().poll(context))) {
        Ok(polled) => polled.map(Ok),
        Err(panic) => {
            let cause = format!("panicked: {}", panic_text(&*panic));
            Poll::Ready(Err(HttpError::received(codes::INTERNAL_SERVER_ERROR).with_source(cause)))
        }
    })
    .await
}

pub(crate) fn panic_text(panic: &(dyn Any + Send)) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    text.unwrap_or("with a value that is not text")
}

/// What is to be done with a response of 400 or more.
pub(crate) struct Settled {
    /// The body to send in place of its own.
    pub problem: Option<String>,
    /// For a 5xx, its error with the id.
    pub logged: Option<HttpError>,
}

/// `plain` is the error that the response's text became, and `carried` the one in its extensions.
pub(crate) fn settle(
    outline: &Outline<'_>,
    plain: Option<HttpError>,
    carried: Option<HttpError>,
    method: &str,
    path: &str,
) -> Settled {
    if !outline.is_server_error() {
        return Settled { problem: plain.map(|error| error.problem_json().into()), logged: None };
    }
    let renders = plain.is_some() || carried.as_ref().is_some_and(|error| outline.is_body_of(error));
    let error = match (plain, carried) {
        (Some(plain), Some(carried)) => plain.with_source(carried),
        (plain, carried) => plain.or(carried).unwrap_or_else(|| HttpError::received(outline.code)),
    };
    let error = log(error, outline.code, method, path);
    Settled { problem: renders.then(|| error.problem_json().into()), logged: Some(error) }
}

/// Logs the error, and returns it with the id that it was logged under.
fn log(mut error: HttpError, status: Code, method: &str, path: &str) -> HttpError {
    if error.error_id().is_none() {
        error = error.with_error_id(format_args!("{:016x}", random::next()));
    }
    let causes: Vec<String> =
        iter::successors(error.source(), |&cause| cause.source()).take(MAX_CAUSES).map(text_of).collect();
    // As strings and lists, not through `%`, so that a subscriber escapes the line breaks in them.
    tracing::error!(
        target: "status_core",
        error_id = error.error_id(),
        status = status.as_u16(),
        method,
        path,
        error = error.to_string(),
        ?causes,
        backtrace = error.backtrace().map(tracing::field::display),
        "request failed",
    );
    error
}
