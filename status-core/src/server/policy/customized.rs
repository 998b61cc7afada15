//! `Customized`: a middleware with hooks or alternative envelopes.

use alloc::sync::Arc;
use core::marker::PhantomData;

use super::head::RequestHead;
use super::hooks::Customization;
use super::{Policy, unless_problem};
use crate::{Envelope, HttpError};

/// The middleware `M` after a call of `map_errors` or `with_alternative`.
///
/// `M` is `ProblemLayer`, `ActixProblems`, `ProblemMiddleware`, `ProblemHoop` or `ProblemFairing`. Add a
/// `Customized<M>` to the server in the same way as an `M`. It is cheap to clone, but it is not `Copy`.
/// The methods can be called in any order.
///
/// ```
/// use status_core::middleware::{Customized, ProblemLayer};
/// use status_core::{envelopes, prelude::*};
///
/// fn error_layer() -> Customized<ProblemLayer> {
///     ProblemLayer::new()
///         .with_envelope(envelopes::JSONAPI)
///         .with_alternative(envelopes::HTML)
///         .map_errors(|error, request| error.with_instance(request.path()))
/// }
///
/// # use axum::{Router, body::Body, http::Request};
/// # use tower::ServiceExt;
/// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
/// let response = Router::new().layer(error_layer()).oneshot(Request::new(Body::empty())).await?;
/// assert_eq!(response.headers()["content-type"], "application/vnd.api+json");
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Customized<M> {
    policy: Policy,
    middleware: PhantomData<M>,
}

impl<M> Customized<M> {
    pub(crate) fn new(policy: Policy) -> Self {
        Customized { policy, middleware: PhantomData }
    }

    pub(crate) fn policy(&self) -> &Policy {
        &self.policy
    }

    /// Sets the envelope for errors that have none of their own, such as standard errors, rejections and panics.
    ///
    /// [`Customized`] has an example.
    #[must_use]
    pub fn with_envelope(mut self, envelope: Envelope) -> Self {
        self.policy.envelope = unless_problem(envelope);
        self
    }

    /// Adds an envelope that is sent to clients whose `Accept` header prefers its media type.
    ///
    /// The envelope replaces the usual format, even an error's own envelope, if `Accept` ranks it strictly
    /// higher. Of several alternatives, the highest ranked is sent, and the first if they tie. An error
    /// response gets `Vary: Accept`. No `Accept` header causes a 406.
    ///
    /// ```
    /// # use axum::{Router, body::Body, http::Request};
    /// # use tower::ServiceExt;
    /// use status_core::{envelopes, middleware::ProblemLayer};
    ///
    /// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
    /// let app = Router::new().layer(ProblemLayer::new().with_alternative(envelopes::HTML));
    /// let request = Request::get("/").header("accept", "text/html, */*;q=0.8").body(Body::empty())?;
    /// let response = app.oneshot(request).await?;
    /// assert_eq!(response.headers()["content-type"], "text/html; charset=utf-8");
    /// assert_eq!(response.headers()["vary"], "Accept");
    /// # Ok(()) }
    /// ```
    #[must_use]
    pub fn with_alternative(mut self, envelope: Envelope) -> Self {
        self.customization().alternatives.push(envelope);
        self
    }

    /// Adds a hook that can change each error before the error is sent.
    ///
    /// The hook gets the service's own errors with their types and fields, and also rejections, the router's
    /// 404 and panics. A 5xx already has its id and was logged as it was before the hook. The returned error
    /// gives the response its status, headers and body. A panic in the hook becomes a logged 500.
    /// Several hooks run in the order in which they were added.
    ///
    /// ```
    /// # use axum::{Router, body::{Body, to_bytes}, http::Request};
    /// # use tower::ServiceExt;
    /// use status_core::{middleware::ProblemLayer, prelude::*};
    ///
    /// # #[tokio::main(flavor = "current_thread")] async fn main() -> Result<(), tower::BoxError> {
    /// let layer = ProblemLayer::new().map_errors(|error, request| error.with_instance(request.path()));
    /// let response = Router::new().layer(layer).oneshot(Request::get("/cats").body(Body::empty())?).await?;
    /// let body = to_bytes(response.into_body(), 1024).await?;
    /// assert_eq!(body, r#"{"title":"Not Found","status":404,"instance":"/cats"}"#);
    /// # Ok(()) }
    /// ```
    #[must_use]
    pub fn map_errors(
        mut self,
        hook: impl Fn(HttpError, &RequestHead) -> HttpError + Send + Sync + 'static,
    ) -> Self {
        self.customization().hooks.push(Arc::new(hook));
        self
    }

    fn customization(&mut self) -> &mut Customization {
        Arc::make_mut(self.policy.customization.get_or_insert_default())
    }
}

/// Writes the methods that the five middleware types share. Each type has the one field `envelope`.
macro_rules! middleware_methods {
    ($middleware:ident) => {
        impl $middleware {
            /// Creates a middleware that sends errors as problem documents.
            pub fn new() -> Self {
                Self::default()
            }

            /// Sets the envelope for errors that have none of their own, such as standard errors, rejections and panics.
            ///
            #[doc = concat!("[`", stringify!($middleware), "`] has an example.")]
            #[must_use]
            pub fn with_envelope(self, envelope: crate::Envelope) -> Self {
                Self { envelope: crate::server::policy::unless_problem(envelope) }
            }

            /// Adds an envelope that is sent to clients whose `Accept` header prefers its media type.
            ///
            /// [`Customized::with_alternative`](crate::server::Customized::with_alternative) has the rules and an example.
            #[must_use]
            pub fn with_alternative(self, envelope: crate::Envelope) -> crate::server::Customized<Self> {
                crate::server::Customized::from(self).with_alternative(envelope)
            }

            /// Adds a hook that can change each error before the error is sent.
            ///
            /// [`Customized::map_errors`](crate::server::Customized::map_errors) has the rules and an example.
            #[must_use]
            pub fn map_errors(
                self,
                hook: impl Fn(crate::HttpError, &crate::server::RequestHead) -> crate::HttpError
                + Send
                + Sync
                + 'static,
            ) -> crate::server::Customized<Self> {
                crate::server::Customized::from(self).map_errors(hook)
            }

            fn policy(&self) -> crate::server::policy::Policy {
                crate::server::policy::Policy::new(self.envelope)
            }
        }

        impl From<$middleware> for crate::server::Customized<$middleware> {
            fn from(middleware: $middleware) -> Self {
                Self::new(middleware.policy())
            }
        }
    };
}

pub(crate) use middleware_methods;
