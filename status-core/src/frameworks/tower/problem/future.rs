//! The future of `ProblemService`.

use alloc::boxed::Box;
use core::convert::Infallible;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use core::{future, mem};

use bytes::Bytes;
use http::Response;
use pin_project_lite::pin_project;
use tower::{BoxError, Service, ServiceExt};

use super::failure;
use super::kept::KeptRequest;
use crate::frameworks::tower::{Body, BoxFuture};
use crate::server::panic::{catch_panic, catching};
use crate::server::policy::Policy;
use crate::{HttpError, StatusError};

pin_project! {
    pub(super) struct ProblemFuture<F> {
        #[pin]
        pub call: Call<F>,
        pub request: KeptRequest,
        pub policy: Policy,
    }
}

pin_project! {
    #[project = PinnedCall]
    pub(super) enum Call<F> {
        Running { #[pin] future: F },
        // The service was not ready, or failed at once. Only this rare case needs a second allocation.
        Boxed { future: BoxFuture<Result<Response<Body>, BoxError>> },
    }
}

impl<F> Call<F> {
    pub(super) fn failed(error: impl Into<BoxError>) -> Self {
        Call::Boxed { future: Box::pin(future::ready(Err(error.into()))) }
    }

    /// Waits until `service` is ready, and then calls it.
    ///
    /// The instance that was polled holds the place in the queue. So the future takes it and leaves a clone.
    pub(super) fn waiting<S, In, Out>(service: &mut S, request: In) -> Self
    where
        S: Service<In, Response = Response<Out>, Error: Into<BoxError>, Future: Send>
            + Clone
            + Send
            + 'static,
        In: Send + 'static,
        Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    {
        let clone = service.clone();
        let call = catch_panic(mem::replace(service, clone).oneshot(request));
        Call::Boxed { future: Box::pin(async { Ok(call.await?.map_err(Into::into)?.map(Body::new)) }) }
    }
}

impl<F, Out, E> Future for ProblemFuture<F>
where
    F: Future<Output = Result<Response<Out>, E>>,
    Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    E: Into<BoxError>,
{
    type Output = Result<Response<Body>, Infallible>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        let outcome = match this.call.project() {
            PinnedCall::Running { future } => match catching(|| future.poll(context)) {
                Ok(Poll::Pending) => return Poll::Pending,
                // A response is large, and each move of a success shows in the benchmark.
                Ok(Poll::Ready(Ok(response))) if !needs_policy(this.policy, &response) => {
                    return Poll::Ready(Ok(response.map(Body::new)));
                }
                Ok(Poll::Ready(result)) => result.map(|response| response.map(Body::new)).map_err(Into::into),
                Err(panic) => Err(panic.into()),
            },
            PinnedCall::Boxed { future } => ready!(future.as_mut().poll(context)),
        };
        Poll::Ready(Ok(match outcome {
            Ok(response) if !needs_policy(this.policy, &response) => response,
            outcome => failure::respond(outcome, this.policy, &this.request.take_head()),
        }))
    }
}

fn needs_policy<B>(policy: &Policy, response: &Response<B>) -> bool {
    policy.applies_to(response.status().as_u16(), || response.extensions().get().map(HttpError::status))
}
