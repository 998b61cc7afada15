//! The retry loop: send, judge the outcome, wait, and send again.

use alloc::boxed::Box;
use core::time::Duration;
use std::io;

use http::Extensions;
use reqwest::{Request, Response};
use reqwest_middleware::{Error, Middleware, Next, Result};
use tokio::time::{Instant, sleep, timeout};

use super::middleware::RetryMiddleware;
use super::redirects::{self, Route};
use super::{events, peek, received, transport, wakeups};
use crate::client::retry::failure::{Failure, is_idempotent_method};
use crate::client::retry::policy::NO_ATTEMPTS_LEFT;
use crate::codes;

/// How long to wait for the body of an error response. After that, the part that has arrived is decoded.
const BODY_PATIENCE: Duration = Duration::from_secs(2);

const BUDGET_IS_SPENT: &str = "the time budget is spent";

const IDEMPOTENCY_KEYS: [&str; 2] = ["idempotency-key", "x-idempotency-key"];

#[async_trait::async_trait]
impl Middleware for RetryMiddleware {
    async fn handle(
        &self,
        mut request: Request,
        extensions: &mut Extensions,
        next: Next<'_>,
    ) -> Result<Response> {
        let start = Instant::now();
        let time_left = || self.budget.saturating_sub(start.elapsed());
        let is_idempotent = is_idempotent(&request);
        let (method, url) = (request.method().clone(), request.url().clone());
        let mut attempt = 0;
        loop {
            attempt += 1;
            let is_last = attempt >= self.policy.max_attempts;
            let copy = if is_last { None } else { request.try_clone() };
            let mut route = Route::new(&url);
            let sending = timeout(time_left(), self.send(request, extensions, next.clone(), &mut route));
            // Returning an earlier response would hide that the server may have acted on this attempt.
            let mut outcome = sending.await.unwrap_or_else(|_| {
                let message = alloc::format!("no response within the time budget of {:?}", self.budget);
                Err(Error::middleware(io::Error::new(io::ErrorKind::TimedOut, message)))
            });
            if outcome.as_ref().is_ok_and(|response| response.status().as_u16() < 400) {
                return outcome;
            }
            let decision = match copy {
                _ if time_left().is_zero() => Err(BUDGET_IS_SPENT),
                None if is_last => Err(NO_ATTEMPTS_LEFT),
                None => Err("the request's body is a stream"),
                Some(_) if route.may_have_acted && !is_idempotent => {
                    Err("the request is not idempotent and was redirected")
                }
                Some(copy) => {
                    let failure;
                    (failure, outcome) = self.judge(outcome, &route, time_left()).await;
                    match self.policy.decide(failure.idempotent(is_idempotent), attempt) {
                        Ok(wait) if wait >= time_left() => Err(BUDGET_IS_SPENT),
                        decision => decision.map(|wait| (copy, wait)),
                    }
                }
            };
            events::report(&method, &url, attempt, &outcome, decision.as_ref().map(|&(_, wait)| wait));
            let Ok((copy, wait)) = decision else { return outcome };
            // Dropping the response frees its connection during the wait.
            drop(outcome);
            sleep(wait).await;
            request = copy;
        }
    }
}

impl RetryMiddleware {
    /// Makes one attempt, and records in `route` whether it was redirected.
    async fn send(
        &self,
        request: Request,
        extensions: &mut Extensions,
        next: Next<'_>,
        route: &mut Route,
    ) -> Result<Response> {
        if self.is_attached {
            return redirects::watch(route, next.run(request, extensions)).await;
        }
        let (url, outcome) = (request.url().clone(), next.run(request, extensions));
        let (outcome, was_redirected) = wakeups::watch(&url, outcome).await;
        route.may_have_acted = was_redirected;
        outcome
    }

    /// Describes a failed attempt for the policy. Also returns the outcome, whose body is still unread.
    async fn judge(
        &self,
        outcome: Result<Response>,
        route: &Route,
        time_left: Duration,
    ) -> (Failure, Result<Response>) {
        let (response, body) = match outcome {
            Ok(response) => peek::body(response, time_left.min(BODY_PATIENCE)).await,
            Err(error) => {
                let users_advice = self.advise_on_error.as_ref().and_then(|advise| advise(&error));
                let advice = users_advice.unwrap_or_else(|| transport::advice(&error, route));
                // The status has no effect, because this advice outranks all other advice.
                return (Failure::from(codes::GATEWAY_TIMEOUT).with_advice(advice), Err(error));
            }
        };
        let mut failure = (self.decode)(&response, &body);
        if let Some(advice) =
            self.advise_on_response.as_ref().and_then(|advise| advise(&received(&response, &body)))
        {
            failure = failure.with_advice(advice);
        }
        if let Some(wait) = self.read_wait.as_ref().and_then(|read| read(&received(&response, &body))) {
            failure = failure.with_retry_after(wait);
        }
        (failure, Ok(response))
    }
}

fn is_idempotent(request: &Request) -> bool {
    let has_key = |name: &&str| request.headers().get(*name).is_some_and(|key| !key.is_empty());
    is_idempotent_method(request.method().as_str()) || IDEMPOTENCY_KEYS.iter().any(has_key)
}
