//! Support for poem.
//!
//! Every error type implements `ResponseError`. So a handler can return the error, `?` converts it into a
//! `poem::Error`, and `catch_error` finds it by its type. [`ProblemMiddleware`] handles poem's own failures.

mod extensions;
mod middleware;

use alloc::borrow::Cow;

pub use middleware::{ProblemEndpoint, ProblemMiddleware};
#[doc(hidden)]
pub use poem::error::{IntoResult, ResponseError};
#[doc(hidden)]
pub use poem::{Error, Response, Result};

use crate::error::sendable::Sendable;
use crate::error::spec::Erased;
use crate::render::body;

#[doc(hidden)]
pub fn error_response(error: &impl Sendable) -> Response {
    let error = error.__to_sent(|_| true);
    let mut response = super::http::response(&error.__view(), body::text(error.__view()));
    super::http::carry(error, response.extensions_mut());
    extensions::save(&mut response);
    to_poem(response.map(|text| match text {
        Cow::Borrowed(fixed) => fixed.into(),
        Cow::Owned(rendered) => rendered.into(),
    }))
}

fn to_poem(response: http::Response<poem::Body>) -> Response {
    let (http::response::Parts { status, version, headers, extensions, .. }, body) = response.into_parts();
    Response::from_parts(poem::ResponseParts { status, version, headers, extensions }, body)
}

// An error implements `IntoResult`, not `IntoResponse`, whose method `with_header` would clash with ours.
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
            for<'__a> $ty: ::core::convert::Into<$crate::frameworks::poem::Error>,
            $($bounds)*
        {
            #[inline]
            fn into_result(self) -> $crate::frameworks::poem::Result<$crate::frameworks::poem::Response> {
                ::core::result::Result::Err(<$ty as ::core::convert::Into<$crate::frameworks::poem::Error>>::into(self))
            }
        }
    )*};
    (refuse_recursion $function:ident) => {
        $crate::__refuse_recursion!($function, <Self as $crate::frameworks::poem::ResponseError>::status)
    };
    // poem converts only a type that implements `Error`. A derived type with `error = false` needs its own conversion.
    (not_an_error $($types:tt)*) => {
        $crate::__through_http_error! { $crate::frameworks::poem::Error, ::core::convert::From::from, $($types)* }
    };
}
