//! The middleware, extractors and traits that the optional features add.
//!
//! | Feature | Impls on every error, set, derived type and `HttpError` | Here |
//! |---|---|---|
//! | `http` | `Into<http::Response<B>>`, which serves hyper too | |
//! | `axum` | `IntoResponse` | `OrProblem`, for extractors |
//! | `actix-web` | `ResponseError` | `actix_problems` and `ActixProblems` |
//! | `poem` | `ResponseError` | `poem::ProblemMiddleware` |
//! | `salvo` | `Scribe` | `salvo::ProblemHoop` |
//! | `rocket` | `Responder` | `rocket::ProblemFairing` |
//! | `tonic` | `Into<tonic::Status>` | `tonic::FailureLayer` |
//! | `reqwest` | | `ErrorForProblem`, which is in the prelude |
//! | `utoipa`, `utoipa5` | `IntoResponses` | |
//! | `aide` | `OperationOutput` | |
//! | `poem-openapi` | `ApiResponse` | |
//! | `salvo-oapi` | `EndpointOutRegister` | |
//!
//! A server's middleware sends the framework's own failures in the service's format: rejected requests, unknown
//! routes and panics. It also logs each 5xx. With `validator` or `garde`, a report converts into a 422. With
//! `anyhow`, an `anyhow::Error` converts into an `HttpError`.
//! Codes, status enums and header names convert into those of `http` and of actix-web.
//!
//! With the feature of any middleware, every error response has its [`HttpError`](crate::HttpError) in its
//! extensions. Without such a feature, only a 5xx and an error with a cause have it. Under poem the extensions
//! need the middleware, and Rocket's responses have no extensions.

// The hidden modules are public for the templates, which expand in other crates.
#[cfg(feature = "actix-web")]
#[doc(hidden)]
pub mod actix;
#[cfg(feature = "aide")]
#[doc(hidden)]
pub mod aide;
#[cfg(feature = "anyhow")]
pub(crate) mod anyhow;
#[cfg(feature = "axum")]
#[doc(hidden)]
pub mod axum;
#[cfg(any(feature = "http", feature = "actix-web"))]
mod conversions;
#[cfg(feature = "garde")]
mod garde;
#[cfg(feature = "http")]
#[doc(hidden)]
pub mod http;
#[cfg(any(feature = "middleware", feature = "poem", feature = "salvo"))]
mod http_reply;
#[cfg(feature = "http")]
mod http_response;
#[cfg(feature = "poem")]
pub mod poem;
#[cfg(feature = "poem-openapi")]
#[doc(hidden)]
pub mod poem_openapi;
#[cfg(any(feature = "__middleware", feature = "reqwest-middleware"))]
#[allow(dead_code, reason = "Rocket, and reqwest in a browser, replay no body")]
mod replay;
#[cfg(any(feature = "garde", feature = "validator"))]
mod reports;
#[cfg(feature = "reqwest")]
pub(crate) mod reqwest;
#[cfg(feature = "rocket")]
pub mod rocket;
#[cfg(feature = "salvo")]
pub mod salvo;
#[cfg(feature = "salvo-oapi")]
#[doc(hidden)]
pub mod salvo_oapi;
pub(crate) mod secrets;
#[cfg(any(feature = "middleware", feature = "tonic"))]
mod service_error;
#[cfg(feature = "tonic")]
pub mod tonic;
#[cfg(feature = "middleware")]
pub(crate) mod tower;
#[cfg(any(feature = "utoipa", feature = "utoipa5"))]
#[doc(hidden)]
pub mod utoipa;
#[cfg(feature = "validator")]
mod validator;

#[cfg(feature = "reqwest")]
pub use self::reqwest::ErrorForProblem;
#[cfg(feature = "__middleware")]
pub use crate::server::Customized;
#[cfg(feature = "actix-web")]
pub use actix::middleware::{ActixProblems, actix_problems};
#[cfg(feature = "axum")]
pub use axum::rejection::OrProblem;

/// Each framework's template or, without its feature, one that expands to nothing. So an expansion
/// follows this crate's features, not those of the crate that it lands in.
#[doc(hidden)]
pub mod templates {
    macro_rules! templates {
        ($($feature:literal $name:ident $template:ident)*) => {$(
            #[cfg(not(feature = $feature))]
            pub use crate::__nothing as $name;
            #[cfg(feature = $feature)]
            pub use crate::$template as $name;
        )*};
    }

    templates! {
        "actix-web" actix_web __actix
        "axum" axum __axum
        "http" http __http
        "aide" aide __aide
        "poem" poem __poem
        "rocket" rocket __rocket
        "salvo" salvo __salvo
        "poem-openapi" poem_openapi __poem_openapi
        "salvo-oapi" salvo_oapi __salvo_oapi
        "tonic" tonic __tonic
        "utoipa5" utoipa5 __utoipa5
        "utoipa" utoipa __utoipa
        // The derive calls this template too, although it writes no impl for a framework.
        "reqwest" if_errors_hold_secrets __if_errors_hold_secrets
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __nothing {
    ($($input:tt)*) => {};
}

/// Every framework's impls, for a list of types. Each has its generics, with a comma after each, and its bounds.
#[doc(hidden)]
#[macro_export]
macro_rules! __frameworks {
    ($($types:tt)*) => {
        $crate::frameworks::templates::actix_web! { errors $($types)* }
        $crate::frameworks::templates::axum! { errors $($types)* }
        $crate::frameworks::templates::http! { errors $($types)* }
        $crate::frameworks::templates::aide! { errors $($types)* }
        $crate::frameworks::templates::poem! { errors $($types)* }
        $crate::frameworks::templates::rocket! { errors $($types)* }
        $crate::frameworks::templates::salvo! { errors $($types)* }
        $crate::frameworks::templates::poem_openapi! { errors $($types)* }
        $crate::frameworks::templates::salvo_oapi! { errors $($types)* }
        $crate::frameworks::templates::tonic! { errors $($types)* }
        $crate::frameworks::templates::utoipa5! { errors $($types)* }
        $crate::frameworks::templates::utoipa! { errors $($types)* }
    };
}

/// Implements `From` into a framework's error type, for a list of types. Each value first becomes an `HttpError`,
/// which is passed to `$convert`.
#[doc(hidden)]
#[macro_export]
macro_rules! __through_http_error {
    ($target:ty, $convert:expr, $([$($generics:tt)*] ($ty:ty) [$($bounds:tt)*])*) => {$(
        impl<$($generics)*> ::core::convert::From<$ty> for $target where $($bounds)* {
            #[inline]
            fn from(error: $ty) -> Self {
                $convert(<$crate::HttpError as ::core::convert::From<$ty>>::from(error))
            }
        }
    )*};
}
