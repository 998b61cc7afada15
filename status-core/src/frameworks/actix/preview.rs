//! Lets the middleware look at an error's response without running the error's `inspect` function.
//!
//! The middleware passes an `Err` on as an `Err`, so actix-web asks the error for its response again when it
//! sends the response. `inspect` must run only then. `ResponseError::error_response` takes no argument, so a
//! flag of the thread marks the first call.
//!
//! A `map` function must not run twice. So an error that has one is not asked again, and its preview is its last call.

use core::cell::Cell;

use actix_web::{Error, HttpResponse};

use crate::server::catching;

std::thread_local! {
    /// `Some` during a preview. It becomes `Some(true)` if a `map` function has run.
    static PREVIEW: Cell<Option<bool>> = const { Cell::new(None) };
}

/// Returns whether the error will not be asked for its response again.
pub(super) fn is_last_call(is_mapped: bool) -> bool {
    PREVIEW.replace(PREVIEW.get().map(|_| is_mapped)).is_none() || is_mapped
}

/// Returns the error's response, and whether that was the last call.
pub(super) fn preview(error: &Error) -> (HttpResponse, bool) {
    let outer = PREVIEW.replace(Some(false));
    let response = catching(|| error.error_response());
    let was_last_call = PREVIEW.replace(outer) == Some(true);
    (response.unwrap_or_else(HttpResponse::from_error), was_last_call)
}
