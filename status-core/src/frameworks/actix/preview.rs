//! Lets the middleware look at an error's response without running the error's `inspect` function.
//!
//! The middleware passes an `Err` on as an `Err`, so actix-web asks the error for its response again when it
//! sends the response. `inspect` must run only then. `ResponseError::error_response` takes no argument, so a
//! flag of the thread marks the first call.

use core::cell::Cell;

use actix_web::{Error, HttpResponse};

use crate::server::catching;

std::thread_local!(static IS_PREVIEW: Cell<bool> = const { Cell::new(false) });

pub(super) fn is_preview() -> bool {
    IS_PREVIEW.get()
}

pub(super) fn preview(error: &Error) -> HttpResponse {
    let was_preview = IS_PREVIEW.replace(true);
    let response = catching(|| error.error_response());
    IS_PREVIEW.set(was_preview);
    response.unwrap_or_else(HttpResponse::from_error)
}
