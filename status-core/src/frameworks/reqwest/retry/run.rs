//! The retry loop: send, judge the outcome, wait, and send again.

use alloc::boxed::Box;
use core::time::Duration;
use std::io;

use http::Extensions;
use reqwest::{Request, Response};
use reqwest_middleware::{Error, Middleware, Next, Result};
use tokio::time::{Instant, sleep, timeout};

use super::middleware::RetryMiddleware;
use super::{peek, redirects, transport, wakeups};
use crate::client::retry::failure::{Failure, is_idempotent_method};
use crate::{Code, RemoteError, codes};

/// How long to wait for the body of an error response. After that, the part that has arrived is decoded.
const BODY_PATIENCE: Duration = Duration::from_secs(2);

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
        let mut attempts = 0;
        loop {
            attempts += 1;
            let copy = if attempts < self.policy.max_attempts { request.try_clone() } else { None };
            let attempt = self.send(request, extensions, next.clone());
            let Ok((outcome, was_redirected)) = timeout(time_left(), attempt).await else {
                // Returning an earlier response would hide that the server may have acted on this attempt.
                let message = alloc::format!("no response within the time budget of {:?}", self.budget);
                return Err(Error::middleware(io::Error::new(io::ErrorKind::TimedOut, message)));
            };
            // A server that redirects may have done the work, even if the next request failed.
            let Some(copy) = copy.filter(|_| is_idempotent || !was_redirected) else { return outcome };
            let (failure, outcome) = match outcome {
                Ok(response) if response.status().as_u16() < 400 => return Ok(response),
                Ok(response) => {
                    let (response, body) = peek::body(response, time_left().min(BODY_PATIENCE)).await;
                    (self.judge_response(&response, &body), Ok(response))
                }
                Err(error) => (self.judge_error(&error), Err(error)),
            };
            let wait = self.policy.next_delay(failure.idempotent(is_idempotent), attempts);
            let Some(wait) = wait.filter(|&wait| wait < time_left()) else { return outcome };
            // Dropping the response frees its connection during the wait.
            drop(outcome);
            sleep(wait).await;
            request = copy;
        }
    }
}

impl RetryMiddleware {
    /// Makes one attempt. Returns its outcome, and whether it was redirected.
    async fn send(
        &self,
        request: Request,
        extensions: &mut Extensions,
        next: Next<'_>,
    ) -> (Result<Response>, bool) {
        if self.is_attached {
            redirects::watch(next.run(request, extensions)).await
        } else {
            let url = request.url().clone();
            wakeups::watch(&url, next.run(request, extensions)).await
        }
    }

    fn judge_response(&self, response: &Response, body: &[u8]) -> Failure {
        let status = Code::new(response.status().as_u16()).unwrap_or(codes::BAD_GATEWAY);
        let failure = (self.decode)(status, response.headers(), body);
        let advise = self.advise_on_response.as_ref();
        match advise.and_then(|advise| advise(&RemoteError::decode(status, response.headers(), body))) {
            Some(advice) => failure.with_advice(advice),
            None => failure,
        }
    }

    fn judge_error(&self, error: &Error) -> Failure {
        let users_advice = self.advise_on_error.as_ref().and_then(|advise| advise(error));
        // The status has no effect, because this advice outranks all other advice.
        Failure::from(codes::GATEWAY_TIMEOUT)
            .with_advice(users_advice.unwrap_or_else(|| transport::advice(error)))
    }
}

fn is_idempotent(request: &Request) -> bool {
    let has_key = |name: &&str| request.headers().get(*name).is_some_and(|key| !key.is_empty());
    is_idempotent_method(request.method().as_str()) || IDEMPOTENCY_KEYS.iter().any(has_key)
}
