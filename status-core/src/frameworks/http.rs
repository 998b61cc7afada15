//! Converts codes, header names and errors into the types of the `http` crate.

use alloc::borrow::Cow;
use alloc::string::String;

use http::header::{CONTENT_TYPE, HeaderMap, HeaderValue};
pub use http::{HeaderName, Response, StatusCode};
use hyper::ext::ReasonPhrase;

use crate::HttpError;
use crate::error::sendable::Sendable;
use crate::error::view::View;
use crate::render::{body, headers};
use crate::status::header_syntax;

const PROBLEM_JSON: HeaderValue = HeaderValue::from_static(header_syntax::PROBLEM_JSON);

super::conversions::http_conversions!(http::Extensions);

pub fn error_response<B: From<&'static str> + From<String>>(error: impl Sendable) -> Response<B> {
    respond_with(error, |view| {
        response(view, body::fixed(*view).map_or_else(|| body::rendered_text(*view).into(), B::from))
    })
}

/// Makes the response with `respond`, and puts the error into the response's extensions if it is needed there.
#[inline]
pub(super) fn respond_with<B>(error: impl Sendable, respond: fn(&View<'_>) -> Response<B>) -> Response<B> {
    let mut carried = None;
    let mut response = error.__send(respond, &mut carried);
    if let Some(error) = carried {
        carry(error, response.extensions_mut());
    }
    response
}

/// This function is not generic, so that a user's crate does not compile the insertion for each error type.
pub(super) fn carry(error: HttpError, extensions: &mut http::Extensions) {
    extensions.insert(error);
    #[cfg(feature = "__middleware")]
    extensions.insert(crate::server::state::Rendered);
}

/// A response is large. Inlining this function and changing the response in place saves its moves, which are
/// about 10% of a bare error in the benchmark.
#[inline(always)]
pub(super) fn response<B>(view: &View<'_>, body: B) -> Response<B> {
    let mut response = Response::new(body);
    set_head(view, &mut response);
    response
}

/// This function is generic only over the body, so that all error types share one copy.
fn set_head<B>(&view: &View<'_>, response: &mut Response<B>) {
    *response.status_mut() = view.code().into();
    response.headers_mut().insert(CONTENT_TYPE, content_type(view));
    if headers::may_have_any(view) {
        add_headers(view, response.headers_mut());
    }
    if !view.code().is_standard() {
        set_phrase(response, view.phrase().unwrap_or(view.code().class_phrase()));
    }
}

#[inline]
fn content_type(view: View<'_>) -> HeaderValue {
    const JSON: HeaderValue = HeaderValue::from_static("application/json");
    match view.envelope().map(|format| &format.content_type) {
        None => PROBLEM_JSON,
        Some(usual) if *usual == "application/json" => JSON,
        Some(Cow::Borrowed(declared)) => HeaderValue::from_static(declared),
        Some(Cow::Owned(restored)) => HeaderValue::from_str(restored).unwrap_or(JSON),
    }
}

fn add_headers(view: View<'_>, map: &mut HeaderMap) {
    for (name, value) in headers::sendable(view) {
        if let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value)) {
            // A map has room for about 25,000 names, and `append` panics beyond that.
            _ = map.try_append(name, value);
        }
    }
}

fn set_phrase<B>(response: &mut Response<B>, phrase: &str) {
    if let Ok(phrase) = ReasonPhrase::try_from(phrase.as_bytes()) {
        response.extensions_mut().insert(phrase);
    }
}

/// Sets the status. Also sets the reason phrase, if hyper would write a different phrase or none.
#[cfg(any(feature = "axum", feature = "middleware", feature = "poem", feature = "salvo"))]
pub(crate) fn set_status<B>(response: &mut Response<B>, code: crate::Code, phrase: Option<&str>) {
    *response.status_mut() = code.into();
    let phrase = phrase.unwrap_or(code.class_phrase());
    if response.status().canonical_reason() == Some(phrase) {
        response.extensions_mut().remove::<ReasonPhrase>();
    } else {
        set_phrase(response, phrase);
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __http {
    (errors $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)* __B> ::core::convert::From<$ty> for $crate::frameworks::http::Response<__B>
        where
            __B: ::core::convert::From<&'static str> + ::core::convert::From<$crate::__private::String>,
            $($bounds)*
        {
            fn from(error: $ty) -> Self {
                $crate::frameworks::http::error_response(error)
            }
        }
    )*};
    (code $name:ident) => {
        $crate::__narrower_type! { $name, $crate::frameworks::http::StatusCode, |status| Self::from(status.code()) }
    };
    (header $name:ident) => {
        $crate::__from! {
            $name => $crate::frameworks::http::HeaderName,
            |header| $crate::frameworks::http::header_name(header.as_str())
        }
        $crate::__try_from! {
            &$crate::frameworks::http::HeaderName => $name, $crate::headers::UnknownHeader,
            |name| name.as_str().parse()
        }
    };
}
