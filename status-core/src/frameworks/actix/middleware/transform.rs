//! `ActixProblems`: the middleware as a value, so that it can have settings.

use alloc::boxed::Box;
use core::future::{Ready, ready};
use core::pin::Pin;

use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};

use crate::Envelope;
use crate::server::{self, Policy};

/// [`actix_problems`](super::actix_problems) with an envelope.
///
/// ```
/// use status_core::{envelopes, frameworks::ActixProblems};
///
/// let app = actix_web::App::new().wrap(ActixProblems::new().with_envelope(envelopes::OPENAI));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct ActixProblems {
    policy: Policy,
}

impl ActixProblems {
    /// Makes the middleware.
    pub fn new() -> Self {
        ActixProblems::default()
    }

    /// Sends in this envelope all that has none of its own: standard errors, rejections and panics.
    #[must_use]
    pub fn with_envelope(self, envelope: Envelope) -> Self {
        ActixProblems { policy: self.policy.with_envelope(envelope) }
    }
}

impl<S, B> Transform<S, ServiceRequest> for ActixProblems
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
        ready(Ok(Wrapped { inner, policy: self.policy }))
    }
}

/// The service of [`ActixProblems`], which nobody needs to name.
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
        let asked = super::asked(&request);
        let call = server::catching(|| self.inner.call(request));
        Box::pin(super::run(self.policy, asked, async { call?.await }))
    }
}
