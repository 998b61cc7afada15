//! The future of `ProblemService`. All but a plain success is kept out of line, and may allocate.

use alloc::boxed::Box;
use core::convert::Infallible;
use core::pin::Pin;
use core::task::{Context, Poll};
use core::{future, mem};

use bytes::Bytes;
use http::Response;
use pin_project_lite::pin_project;
use tower::load_shed::error::Overloaded;
use tower::timeout::error::Elapsed;
use tower::{BoxError, Service, ServiceExt};

use super::{Kept, reply};
use crate::frameworks::tower::{Body, BoxFuture};
use crate::server::{self, Policy};
use crate::{HttpError, StatusError, codes, record};

type Outcome = Result<Response<Body>, HttpError>;

pin_project! {
    pub(super) struct ProblemFuture<F> {
        #[pin]
        call: Call<F>,
        kept: Kept,
        policy: Policy,
    }
}

pin_project! {
    #[project = PinnedCall]
    pub(super) enum Call<F> {
        Running { #[pin] future: F },
        // The service was not ready, or failed at once.
        Unusual { future: BoxFuture<Outcome> },
    }
}

impl<F> Call<F> {
    pub(super) fn failed(error: HttpError) -> Self {
        Call::Unusual { future: Box::pin(future::ready(Err(error))) }
    }

    /// The service that was asked has the place in the queue, so it goes with the request and a clone stays.
    pub(super) fn waiting<S, In, Out>(service: &mut S, request: In) -> Self
    where
        S: Service<In, Response = Response<Out>, Error: Into<BoxError>, Future: Send>
            + Clone
            + Send
            + 'static,
        In: Send + 'static,
        Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    {
        let unasked = service.clone();
        let call = server::catch_panic(mem::replace(service, unasked).oneshot(request));
        Call::Unusual { future: Box::pin(async { outcome_of(call.await?) }) }
    }
}

impl<F> ProblemFuture<F> {
    pub(super) fn new(call: Call<F>, kept: Kept, policy: Policy) -> Self {
        ProblemFuture { call, kept, policy }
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
        let (policy, kept) = (&*this.policy, &*this.kept);
        match this.call.project() {
            PinnedCall::Running { future } => match server::catching(|| future.poll(context)) {
                Ok(Poll::Ready(Ok(response))) if !server::is_failure(response.status().as_u16()) => {
                    Poll::Ready(Ok(response.map(Body::new)))
                }
                Ok(polled) => settled(polled.map(outcome_of), policy, kept),
                Err(panic) => settled(Poll::Ready(Err(panic)), policy, kept),
            },
            PinnedCall::Unusual { future } => settled(future.as_mut().poll(context), policy, kept),
        }
    }
}

#[inline(never)]
fn settled(polled: Poll<Outcome>, policy: &Policy, kept: &Kept) -> Poll<Result<Response<Body>, Infallible>> {
    polled.map(|outcome| {
        let mut response = outcome.unwrap_or_else(Into::into);
        if server::is_failure(response.status().as_u16()) {
            reply::settle(*policy, &mut response, &kept.asked());
        }
        Ok(response)
    })
}

fn outcome_of<Out>(result: Result<Response<Out>, impl Into<BoxError>>) -> Outcome
where
    Out: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    result.map(|response| response.map(Body::new)).map_err(|error| of_service_error(error.into()))
}

pub(super) fn of_service_error(error: BoxError) -> HttpError {
    let code = match error
        .downcast_ref::<HttpError>()
        .cloned()
        .or_else(|| record::recognize(&*error, crate::frameworks::secrets::cause_text))
    {
        Some(ours) => return ours,
        // Not 408 or 503: a client may take those to mean that the request was not acted on.
        None if error.is::<Elapsed>() => codes::GATEWAY_TIMEOUT,
        None if error.is::<Overloaded>() => codes::SERVICE_UNAVAILABLE,
        None => codes::INTERNAL_SERVER_ERROR,
    };
    HttpError::received(code).with_source(error)
}
