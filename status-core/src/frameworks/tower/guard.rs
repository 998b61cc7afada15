//! Guards, on tower-http's layers for validating and authorizing requests.

use alloc::boxed::Box;
use alloc::string::String;

use http::request::Parts;
use http::{Request, Response};
use tower_http::auth::{AsyncAuthorizeRequest, AsyncRequireAuthorizationLayer};
use tower_http::validate_request::{ValidateRequest, ValidateRequestHeaderLayer};

use super::BoxFuture;
use crate::errors::Forbidden;
use crate::{HttpError, StatusError};

/// What a guard returns: a `bool`, whose `false` is a 403 "Access Denied", or a `Result<(), E>` with
/// an error of its own.
pub trait Verdict: sealed::Sealed {}

impl Verdict for bool {}
impl<E: Into<HttpError>> Verdict for Result<(), E> {}

mod sealed {
    pub trait Sealed {
        fn into_result(self) -> Result<(), crate::HttpError>;
    }
}

impl sealed::Sealed for bool {
    fn into_result(self) -> Result<(), HttpError> {
        if self { Ok(()) } else { Err(Forbidden::new().with_message("Access Denied").into()) }
    }
}

impl<E: Into<HttpError>> sealed::Sealed for Result<(), E> {
    fn into_result(self) -> Result<(), HttpError> {
        self.map_err(Into::into)
    }
}

/// Lets a request through only if `check` allows it.
///
/// ```
/// use axum::{Router, extract::Request, routing::get};
/// use status_core::{errors::Unauthorized, middleware::guard, prelude::*};
///
/// fn signed_in(request: &Request) -> Result<(), Unauthorized> {
///     request.headers().get("authorization").or_error(Unauthorized::new().with_challenge("Bearer"))?;
///     Ok(())
/// }
///
/// let app: Router = Router::new().route("/", get(async || "hello")).route_layer(guard(signed_in));
/// ```
pub fn guard<In, Out, V: Verdict>(
    check: impl Fn(&Request<In>) -> V + Clone,
) -> ValidateRequestHeaderLayer<impl ValidateRequest<In, ResponseBody = Out> + Clone>
where
    Out: From<&'static str> + From<String>,
{
    ValidateRequestHeaderLayer::custom(move |request: &mut Request<In>| {
        check(request).into_result().map_err(Response::from)
    })
}

/// A [`guard`] that awaits. It gets a copy of the request's head.
///
/// ```
/// use axum::{Router, http::request::Parts, routing::get};
/// use status_core::middleware::async_guard;
///
/// async fn has_key(request: Parts) -> bool {
///     request.headers.contains_key("x-api-key")
/// }
///
/// let app: Router = Router::new().route("/", get(async || "hello")).route_layer(async_guard(has_key));
/// ```
#[allow(clippy::type_complexity)]
pub fn async_guard<In, Out, F>(
    check: impl Fn(Parts) -> F + Clone,
) -> AsyncRequireAuthorizationLayer<
    impl AsyncAuthorizeRequest<
        In,
        RequestBody = In,
        ResponseBody = Out,
        Future = BoxFuture<Result<Request<In>, Response<Out>>>,
    > + Clone,
>
where
    F: Future<Output: Verdict> + Send + 'static,
    In: Send + 'static,
    Out: From<&'static str> + From<String>,
{
    AsyncRequireAuthorizationLayer::new(move |request: Request<In>| -> BoxFuture<_> {
        let (head, body) = request.into_parts();
        let verdict = check(head.clone());
        Box::pin(async move {
            sealed::Sealed::into_result(verdict.await)?;
            Ok(Request::from_parts(head, body))
        })
    })
}
