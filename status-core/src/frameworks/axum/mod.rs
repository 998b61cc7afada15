//! Converts errors and statuses into axum's responses.

pub(super) mod rejection;

pub use axum::response::{IntoResponse, Response};

use crate::Code;
use crate::error::sendable::Sendable;
use crate::error::view::View;
use crate::render::body;

#[inline]
pub fn error_response(error: impl Sendable) -> Response {
    super::http::respond_with(error, response_of)
}

/// This function is not generic, so that a user's debug build does not compile it again.
#[cfg_attr(not(debug_assertions), inline(always))]
fn response_of(view: &View<'_>) -> Response {
    // The body stays bytes, because a string would have to be checked for UTF-8.
    super::http::response(view, body::fixed(*view).map_or_else(|| body::rendered(view).into(), Into::into))
}

/// Returns a response without a body, as axum does for `http::StatusCode`.
pub fn status_response(code: Code, phrase: &'static str) -> Response {
    let mut response = Response::default();
    super::http::set_status(&mut response, code, Some(phrase));
    response
}

#[doc(hidden)]
#[macro_export]
macro_rules! __axum {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> $crate::frameworks::axum::IntoResponse for $ty where $($bounds)* {
            #[inline]
            fn into_response(self) -> $crate::frameworks::axum::Response {
                $crate::frameworks::axum::error_response(self)
            }
        }
    )*};
    (status $name:ident) => {
        impl $crate::frameworks::axum::IntoResponse for $name {
            #[inline]
            fn into_response(self) -> $crate::frameworks::axum::Response {
                $crate::frameworks::axum::status_response(self.code(), self.phrase())
            }
        }
    };
}
