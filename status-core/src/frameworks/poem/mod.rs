//! Errors under poem.
//!
//! Every error is a `ResponseError`, so a handler returns it, `?` turns it into a `poem::Error`, and
//! `catch_error` finds it by its type. [`ProblemMiddleware`] does the rest.

mod extensions;
mod middleware;

use alloc::borrow::Cow;

pub use middleware::{ProblemEndpoint, ProblemMiddleware};
#[doc(hidden)]
pub use poem::error::{IntoResult, ResponseError};
#[doc(hidden)]
pub use poem::{Response, Result};

use crate::error::sendable::Sendable;
use crate::render::body;

#[doc(hidden)]
pub fn error_response(error: &impl Sendable) -> Response {
    error.__inspect();
    let (mut response, is_carried) =
        error.__with_view(|view| (super::http::response(view, body::text(view)), view.is_worth_logging()));
    if is_carried {
        response.extensions_mut().insert(error.__carried());
    }
    extensions::keep(&response);
    response_of(response.map(|text| match text {
        Cow::Borrowed(fixed) => fixed.into(),
        Cow::Owned(rendered) => rendered.into(),
    }))
}

fn response_of(response: http::Response<poem::Body>) -> Response {
    let (http::response::Parts { status, version, headers, extensions, .. }, body) = response.into_parts();
    Response::from_parts(poem::ResponseParts { status, version, headers, extensions }, body)
}

// `IntoResult` stands in for `IntoResponse`, whose `with_header` would be ambiguous with ours.
#[doc(hidden)]
#[macro_export]
macro_rules! __poem {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> $crate::frameworks::poem::ResponseError for $ty where $($bounds)* {
            #[inline]
            fn status(&self) -> $crate::frameworks::http::StatusCode {
                ::core::convert::From::from($crate::__private::status(self))
            }

            #[inline]
            fn as_response(&self) -> $crate::frameworks::poem::Response {
                $crate::frameworks::poem::error_response(self)
            }
        }

        impl<$($generics)*> $crate::frameworks::poem::IntoResult<$crate::frameworks::poem::Response> for $ty
        where
            $($bounds)*
        {
            #[inline]
            fn into_result(self) -> $crate::frameworks::poem::Result<$crate::frameworks::poem::Response> {
                ::core::result::Result::Err(::core::convert::From::from(self))
            }
        }
    )*};
}
