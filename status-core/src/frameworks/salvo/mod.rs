//! Support for salvo.
//!
//! Every error type implements `Scribe`, so a handler can return the error or pass it to `Response::render`.
//! [`ProblemHoop`] handles salvo's own failures.

mod hoop;

pub use hoop::ProblemHoop;
use http::header::{SET_COOKIE, VARY};
use hyper::ext::ReasonPhrase;
#[doc(hidden)]
pub use salvo_core::{Response, Scribe};

use status_shared::http::FRAMING_HEADERS;

use crate::error::sendable::Sendable;
use crate::server::policy::rewrite::DIGESTS;
use crate::server::{ERROR_ID_HEADER, ResponseState};

/// These headers describe the body that an error replaces. So do the framing headers and the digests.
const BODY_HEADERS: [&str; 5] =
    ["content-disposition", "content-range", "etag", "last-modified", ERROR_ID_HEADER];

/// Replaces the status and the body of `response` with the error's.
///
/// In salvo, all handlers and hoops share one response. So unrelated headers, such as the CORS headers, stay.
#[doc(hidden)]
pub fn render(error: impl Sendable, response: &mut Response) {
    let (own, body) = super::http::error_response(error).into_parts();
    for name in FRAMING_HEADERS.into_iter().chain(DIGESTS).chain(BODY_HEADERS) {
        response.headers.remove(name);
    }
    for name in own.headers.keys().filter(|&name| name != SET_COOKIE && name != VARY) {
        response.headers.remove(name);
    }
    for (name, value) in &own.headers {
        _ = response.headers.try_append(name, value.clone());
    }
    forget_earlier_error(response);
    response.extensions.extend(own.extensions);
    (response.status_code, response.body) = (Some(own.status), body);
}

fn forget_earlier_error(response: &mut Response) {
    ResponseState::take_from(&mut response.extensions);
    response.extensions.remove::<ReasonPhrase>();
}

#[doc(hidden)]
#[macro_export]
macro_rules! __salvo {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> $crate::frameworks::salvo::Scribe for $ty where $($bounds)* {
            #[inline]
            fn render(self, response: &mut $crate::frameworks::salvo::Response) {
                $crate::frameworks::salvo::render(self, response);
            }
        }
    )*};
}
