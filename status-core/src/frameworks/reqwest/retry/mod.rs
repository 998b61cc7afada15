//! The loop that sends a request again, for reqwest-middleware.

mod peek;
mod redirect;

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use core::time::Duration;
use std::io;

use http::{Extensions, HeaderMap};
use reqwest::{Request, Response};
use reqwest_middleware::{Error, Middleware, Next, Result};
use tokio::time::{Instant, sleep, timeout};

use self::redirect::Trail;
use crate::client::retry::{Failure, RetryPolicy};
use crate::{Code, Decodable, HttpError, RemoteError, Retry, codes};

/// How long the body of an error is waited for. After that, the response is judged by what has arrived.
const BODY_PATIENCE: Duration = Duration::from_secs(2);

const IDEMPOTENCY_KEYS: [&str; 2] = ["idempotency-key", "x-idempotency-key"];

type Advise = dyn Fn(&RemoteError) -> Option<Retry> + Send + Sync;

/// Sends a failed request again for as long as a [`RetryPolicy`] advises. It needs tokio's timer.
///
/// ```
/// use std::time::Duration;
/// use status_core::retry::{RetryMiddleware, RetryPolicy};
///
/// let retries = RetryMiddleware::new(RetryPolicy::new()).with_budget(Duration::from_secs(30));
/// let client = reqwest_middleware::ClientBuilder::new(reqwest::Client::new()).with(retries).build();
/// ```
///
/// A request is idempotent by its method, or by having an `Idempotency-Key`.
///
/// | What happened | It is sent again |
/// |---|---|
/// | a status from 400 on | as [`RemoteError::retry`] and the policy say |
/// | no connection could be made | always |
/// | a timeout, or a connection that broke | if it is idempotent |
/// | any of those after a redirect | only if it is idempotent |
/// | its body is a stream | never |
///
/// You get the last response, with its whole body still to be read, or the last error.
#[derive(Clone)]
pub struct RetryMiddleware {
    policy: RetryPolicy,
    budget: Duration,
    decode: fn(Code, &HeaderMap, &[u8]) -> Failure,
    advise: Option<Arc<Advise>>,
}

impl RetryMiddleware {
    /// Retries by this policy, with no limit on the time but what follows from it.
    pub fn new(policy: RetryPolicy) -> Self {
        RetryMiddleware { policy, budget: Duration::MAX, decode: decode::<HttpError>, advise: None }
    }

    /// Limits the time of all attempts and waits together, up to the head of the last response.
    ///
    /// A wait that would not fit is not begun, and you get the response that asked for it. An attempt that
    /// is still running at the end fails with an [`io::Error`] of the kind `TimedOut`.
    #[must_use]
    pub fn with_budget(self, budget: Duration) -> Self {
        RetryMiddleware { budget, ..self }
    }

    /// Decodes responses as `E`, so that the `retry` which its errors declare is followed.
    #[must_use]
    pub fn with_errors<E: Decodable>(self) -> Self {
        RetryMiddleware { decode: decode::<E>, ..self }
    }

    /// Overrules the advice for each response for which `advise` gives some.
    #[must_use]
    pub fn with_advice(self, advise: impl Fn(&RemoteError) -> Option<Retry> + Send + Sync + 'static) -> Self {
        RetryMiddleware { advise: Some(Arc::new(advise)), ..self }
    }

    async fn judge(&self, response: Response, time_left: Duration) -> (Response, Failure) {
        let (response, body) = peek::body(response, time_left.min(BODY_PATIENCE)).await;
        let status = Code::new(response.status().as_u16()).unwrap_or(codes::BAD_GATEWAY);
        let mut failure = (self.decode)(status, response.headers(), &body);
        if let Some(advise) = &self.advise {
            failure.overruled = advise(&RemoteError::decode(status, response.headers(), &body));
        }
        (response, failure)
    }
}

fn decode<E: Decodable>(status: Code, headers: &HeaderMap, body: &[u8]) -> Failure {
    Failure::from(&RemoteError::<E>::decode(status, headers, body))
}

/// A request that got no response.
fn unanswered(error: &reqwest::Error) -> Failure {
    let advice = if error.is_connect() {
        Retry::Always
    } else if error.is_timeout() || error.is_request() {
        Retry::IfIdempotent
    } else {
        Retry::Never
    };
    Failure::from(codes::GATEWAY_TIMEOUT).with_advice(advice)
}

fn is_idempotent(request: &Request) -> bool {
    let has_key = |name: &&str| request.headers().get(*name).is_some_and(|key| !key.is_empty());
    crate::client::retry::is_idempotent(request.method().as_str()) || IDEMPOTENCY_KEYS.iter().any(has_key)
}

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
            let spare = if attempts < self.policy.max_attempts { request.try_clone() } else { None };
            let attempt = Trail::of(next.clone().run(request, extensions));
            let Ok((outcome, trail)) = timeout(time_left(), attempt).await else {
                // An earlier response must not stand in for this one, which may have been acted on.
                let message = alloc::format!("no response within the time budget of {:?}", self.budget);
                return Err(Error::middleware(io::Error::new(io::ErrorKind::TimedOut, message)));
            };
            // The server that redirected has done its work, whatever became of the request that followed.
            let Some(spare) = spare.filter(|spare| is_idempotent || !trail.was_redirected(spare, &outcome))
            else {
                return outcome;
            };
            let (outcome, failure) = match outcome {
                Ok(response) if response.status().as_u16() >= 400 => {
                    let (response, failure) = self.judge(response, time_left()).await;
                    (Ok(response), failure)
                }
                Err(Error::Reqwest(error)) => {
                    let failure = unanswered(&error);
                    (Err(error.into()), failure)
                }
                other => return other,
            };
            let wait = self.policy.next_delay(failure.idempotent(is_idempotent), attempts);
            let Some(wait) = wait.filter(|&wait| wait < time_left()) else { return outcome };
            drop(outcome);
            sleep(wait).await;
            request = spare;
        }
    }
}

impl Default for RetryMiddleware {
    fn default() -> Self {
        Self::new(RetryPolicy::default())
    }
}

impl fmt::Debug for RetryMiddleware {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut debug = f.debug_struct("RetryMiddleware");
        debug.field("policy", &self.policy).field("budget", &self.budget).finish_non_exhaustive()
    }
}
