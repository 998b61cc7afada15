//! Converts codes, header names and errors into actix-web's types, which come from `http` 0.2.

pub(super) mod middleware;
mod preview;

use alloc::borrow::Cow;

use actix_web::body::BoxBody;
pub use actix_web::http::StatusCode;
pub use actix_web::http::header::HeaderName;
use actix_web::http::header::{CONTENT_TYPE, HeaderValue};
pub use actix_web::{Error, HttpResponse, ResponseError};

use crate::error::sendable::Sendable;
use crate::error::spec::{Erased, present};
use crate::error::view::View;
use crate::render::{body, headers};
use crate::status::header_syntax;

super::conversions::http_conversions!(actix_web::dev::Extensions);

pub fn error_response(error: &impl Sendable) -> HttpResponse {
    let error = error.__to_sent(preview::is_last_call);
    let mut response = response(error.__view());
    response.extensions_mut().insert(error);
    response.extensions_mut().insert(crate::server::state::Rendered);
    response
}

fn response(view: View<'_>) -> HttpResponse {
    let code = view.code();
    let body = match body::text(view) {
        Cow::Borrowed(fixed) => BoxBody::new(fixed),
        Cow::Owned(rendered) => BoxBody::new(rendered),
    };
    let mut response = HttpResponse::with_body(code.into(), body);
    let content_type = view.envelope().and_then(|format| HeaderValue::from_str(&format.content_type).ok());
    response
        .headers_mut()
        .insert(CONTENT_TYPE, content_type.unwrap_or(HeaderValue::from_static(header_syntax::PROBLEM_JSON)));
    for (name, value) in headers::sendable(view) {
        if let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value)) {
            response.headers_mut().append(name, value);
        }
    }
    if response.status().canonical_reason().is_none() {
        // actix-web takes only a static phrase. An error that was restored from a record has no such phrase.
        let phrase = view.spec().and_then(|spec| present(spec.phrase)).or(code.reason());
        response.head_mut().reason = Some(phrase.unwrap_or(code.class_phrase()));
    }
    response
}

#[doc(hidden)]
#[macro_export]
macro_rules! __actix {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> $crate::frameworks::actix::ResponseError for $ty where $($bounds)* {
            #[inline]
            fn status_code(&self) -> $crate::frameworks::actix::StatusCode {
                ::core::convert::From::from($crate::__private::status(self))
            }

            #[inline]
            fn error_response(&self) -> $crate::frameworks::actix::HttpResponse {
                $crate::frameworks::actix::error_response(self)
            }
        }
    )*};
    (not_an_error $($types:tt)*) => {
        $crate::__through_http_error! { $crate::frameworks::actix::Error, ::core::convert::From::from, $($types)* }
    };
    (refuse_recursion $function:ident) => {
        $crate::__refuse_recursion!($function, <Self as $crate::frameworks::actix::ResponseError>::status_code)
    };
    (code $name:ident) => {
        $crate::__narrower_type! { $name, $crate::frameworks::actix::StatusCode, |status| Self::from(status.code()) }
    };
    (header $name:ident) => {
        $crate::__from! {
            $name => $crate::frameworks::actix::HeaderName,
            |header| $crate::frameworks::actix::header_name(header.as_str())
        }
    };
}
