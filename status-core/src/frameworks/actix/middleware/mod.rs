//! The middleware that gives an actix-web application one error format.

mod mapper;
mod reply;
mod run;

use alloc::boxed::Box;
use core::future::{Ready, ready};
use core::pin::Pin;

use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};
use actix_web::middleware::Next;
use run::{run, save_request};

use crate::Envelope;
use crate::server::policy::Policy;
use crate::server::policy::customized::middleware_methods;
use crate::server::{Customized, catching};

/// Does the work of [`ActixProblems::new()`](ActixProblems) as a function, for actix-web's `from_fn`.
///
/// ```
/// use actix_web::{App, middleware::from_fn, test};
/// use status_core::frameworks::actix_problems;
///
/// # actix_web::rt::System::new().block_on(async {
/// let app = test::init_service(App::new().wrap(from_fn(actix_problems))).await;
/// let body = test::call_and_read_body(&app, test::TestRequest::get().to_request()).await;
/// assert_eq!(body, r#"{"title":"Not Found","status":404}"#);
/// # });
/// ```
pub async fn actix_problems(
    request: ServiceRequest,
    next: Next<impl MessageBody + 'static>,
) -> Result<ServiceResponse, Error> {
    let policy = Policy::default();
    let head = save_request(&policy, &request);
    run(policy, head, async move { next.call(request).await }).await
}

/// An actix-web middleware that sends every failure of an application in one format, and logs each 5xx.
///
/// ```
/// use actix_web::{App, test};
/// use status_core::{envelopes, frameworks::ActixProblems};
///
/// # actix_web::rt::System::new().block_on(async {
/// let app = App::new().wrap(ActixProblems::new().with_envelope(envelopes::MATRIX));
///
/// let app = test::init_service(app).await;
/// let body = test::call_and_read_body(&app, test::TestRequest::get().to_request()).await;
/// assert_eq!(body, r#"{"errcode":"M_NOT_FOUND","error":"Not Found"}"#);
/// # });
/// ```
///
/// An error response with an empty or a plain-text body becomes a problem, and keeps its status and its
/// headers. That covers the errors of extractors and of routing. A panic becomes a 500. The text of a 5xx
/// is hidden. Each 5xx is logged once through `tracing`, with an id that the client sees too.
///
/// Call `wrap` with this middleware before compression, CORS and logging, so that it is inside them. The
/// `Err` of an inner middleware stays an `Err`, and its `error_response()` returns the problem.
#[derive(Clone, Copy, Debug, Default)]
pub struct ActixProblems {
    envelope: Option<Envelope>,
}

middleware_methods!(ActixProblems);

macro_rules! impl_transform {
    ($($middleware:ty),*) => {$(
        impl<S, B> Transform<S, ServiceRequest> for $middleware
        where
            S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error, Future: 'static>,
            B: MessageBody + 'static,
        {
            type Response = ServiceResponse;
            type Error = Error;
            type Transform = Wrapped<S>;
            type InitError = ();
            type Future = Ready<Result<Wrapped<S>, ()>>;

            fn new_transform(&self, inner: S) -> Self::Future {
                ready(Ok(Wrapped { inner, policy: self.policy().clone() }))
            }
        }
    )*};
}

impl_transform!(ActixProblems, Customized<ActixProblems>);

/// The service that [`ActixProblems`] wraps around an application. Users never need to name it.
pub struct Wrapped<S> {
    inner: S,
    policy: Policy,
}

impl<S, B> Service<ServiceRequest> for Wrapped<S>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error, Future: 'static>,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse;
    type Error = Error;
    type Future = Pin<Box<dyn Future<Output = Result<ServiceResponse, Error>>>>;

    forward_ready!(inner);

    fn call(&self, request: ServiceRequest) -> Self::Future {
        let head = save_request(&self.policy, &request);
        let call = catching(|| self.inner.call(request));
        Box::pin(run(self.policy.clone(), head, async { call?.await }))
    }
}
