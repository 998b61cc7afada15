//! Errors under salvo.
//!
//! Every error is a `Scribe`, so a handler returns it or passes it to `Response::render`.
//! [`ProblemHoop`] does the rest.

mod hoop;

pub use hoop::ProblemHoop;
use http::header::{SET_COOKIE, VARY};
use hyper::ext::ReasonPhrase;
#[doc(hidden)]
pub use salvo_core::{Response, Scribe};

use crate::HttpError;
use crate::error::sendable::Sendable;
use crate::server::{DIGESTS, ERROR_ID_HEADER, Logged};
use crate::status::header_syntax::FRAMING;

/// With the framing and the digests, these describe what had been written before the error.
const OF_A_BODY: [&str; 5] =
    ["content-disposition", "content-range", "etag", "last-modified", ERROR_ID_HEADER];

/// salvo has one response for all handlers and hoops, so the error takes the place of what was
/// written, and keeps the other headers, such as those of CORS.
#[doc(hidden)]
pub fn render(error: impl Sendable, response: &mut Response) {
    let (own, body) = super::http::error_response(error).into_parts();
    for name in FRAMING.into_iter().chain(DIGESTS).chain(OF_A_BODY) {
        response.headers.remove(name);
    }
    for name in own.headers.keys().filter(|&name| name != SET_COOKIE && name != VARY) {
        response.headers.remove(name);
    }
    for (name, value) in &own.headers {
        _ = response.headers.try_append(name, value.clone());
    }
    response.extensions.remove::<HttpError>();
    response.extensions.remove::<Logged>();
    response.extensions.remove::<ReasonPhrase>();
    response.extensions.extend(own.extensions);
    (response.status_code, response.body) = (Some(own.status), body);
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
