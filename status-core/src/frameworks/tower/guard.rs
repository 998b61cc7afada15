//! Layers that refuse requests. They build on tower-http's layers for validation and authorization.

use alloc::boxed::Box;
use alloc::string::String;

use http::request::Parts;
use http::{Request, Response};
use tower_http::auth::{AsyncAuthorizeRequest, AsyncRequireAuthorizationLayer};
use tower_http::validate_request::{ValidateRequest, ValidateRequestHeaderLayer};

use super::BoxFuture;
use crate::errors::Forbidden;
use crate::{HttpError, StatusError};

/// The result of a guard's check: a `bool`, or a `Result<(), E>` with any error that converts into `HttpError`.
///
/// `false` is sent as a 403 with the message "Access Denied". [`guard`] and [`async_guard`] have examples.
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

/// Creates a layer that lets a request through only if `check` allows it.
///
/// ```
/// # use axum::{Router, body::Body, extract::Request, routing::get};
/// # use tower::ServiceExt;
/// use status_core::{errors::Unauthorized, middleware::guard, prelude::*};
///
/// fn signed_in(request: &Request) -> Result<(), Unauthorized> {
///     request.headers().get("authorization").or_error(Unauthorized::new().with_challenge("Bearer"))?;
///     Ok(())
/// }
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let app = Router::new().route("/", get(async || "hello")).route_layer(guard(signed_in));
/// assert_eq!(app.oneshot(Request::new(Body::empty())).await?.status(), 401);
/// # Ok(()) }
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

/// Creates a [`guard`] whose check is async. The check gets a copy of the request's head.
///
/// ```
/// # use axum::{Router, body::Body, extract::Request, routing::get};
/// # use tower::ServiceExt;
/// use status_core::middleware::async_guard;
///
/// async fn has_key(request: http::request::Parts) -> bool {
///     request.headers.contains_key("x-api-key")
/// }
///
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let app = Router::new().route("/", get(async || "hello")).route_layer(async_guard(has_key));
/// assert_eq!(app.oneshot(Request::new(Body::empty())).await?.status(), 403);
/// # Ok(()) }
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
