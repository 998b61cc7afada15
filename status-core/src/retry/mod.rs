//! Whether to send a failed request again, and when. Nothing here sleeps or sends.
//!
//! ```
//! use std::time::Duration;
//! use status_core::retry::{Failure, RetryPolicy};
//! use status_core::{RemoteError, codes};
//!
//! let policy = RetryPolicy::default();
//! let busy: RemoteError = RemoteError::decode(codes::TOO_MANY_REQUESTS, [("retry-after", "30")], "");
//! assert!(policy.next_delay(&busy, 1).unwrap() >= Duration::from_secs(30));
//! assert_eq!(policy.next_delay(&busy, 5), None);
//!
//! // A 502 may have been acted on, so only a request that can be repeated is.
//! assert_eq!(policy.next_delay(codes::BAD_GATEWAY, 1), None);
//! assert!(policy.next_delay(Failure::from(codes::BAD_GATEWAY).with_method("GET"), 1).is_some());
//! ```

use alloc::vec::Vec;
use core::ops::RangeInclusive;
use core::time::Duration;
use std::time::SystemTime;

use crate::wire::headers::parse_seconds;
use crate::{Code, Decodable, RemoteError, Retry, StatusError, random};

/// Reads a `Retry-After` value: seconds, or a date in any of HTTP's three forms.
///
/// A date that has passed is zero, a fraction rounds up, and a huge number saturates. Anything
/// else, such as `-1` or `1m0s`, is `None`.
pub fn parse_retry_after(value: &str, now: SystemTime) -> Option<Duration> {
    parse_seconds(value)
        .or_else(|| Some(httpdate::parse_http_date(value).ok()?.duration_since(now).unwrap_or_default()))
}

/// What a [`RetryPolicy`] needs to know of a failed attempt.
///
/// It converts from a [`Code`], and from a reference to a [`RemoteError`] or to any of our errors.
/// The request is taken not to be idempotent until you say so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    status: Code,
    declared: Option<Retry>,
    retry_after: Option<Duration>,
    idempotent: bool,
}

impl Failure {
    /// Says whether sending the request twice does no harm, as with an `Idempotency-Key`.
    #[must_use]
    pub fn idempotent(self, idempotent: bool) -> Self {
        Failure { idempotent, ..self }
    }

    /// Says the same by the method: `GET`, `HEAD`, `OPTIONS`, `TRACE`, `PUT`, `DELETE` and `QUERY` are idempotent.
    #[must_use]
    pub fn with_method(self, method: impl AsRef<str>) -> Self {
        self.idempotent(matches!(
            method.as_ref(),
            "GET" | "HEAD" | "OPTIONS" | "TRACE" | "PUT" | "DELETE" | "QUERY"
        ))
    }

    /// Sets how long the server asked to wait.
    #[must_use]
    pub fn with_retry_after(self, wait: Duration) -> Self {
        Failure { retry_after: Some(wait), ..self }
    }
}

impl From<Code> for Failure {
    fn from(status: Code) -> Self {
        Failure { status, declared: None, retry_after: None, idempotent: false }
    }
}

impl<E: StatusError> From<&E> for Failure {
    fn from(error: &E) -> Self {
        Failure {
            declared: error.__view().declared_retry(),
            retry_after: error.retry_after(),
            ..error.status().into()
        }
    }
}

impl<E: Decodable> From<&RemoteError<E>> for Failure {
    fn from(remote: &RemoteError<E>) -> Self {
        Failure {
            declared: Some(remote.retry()),
            retry_after: remote.retry_after(),
            ..remote.status().into()
        }
    }
}

/// Decides whether to retry, and after how long.
///
/// By default it makes at most 5 attempts, and waits 1, 2, 4 and 8 seconds plus 100 to 500 ms of
/// jitter. It never waits less than `Retry-After`, and gives up when that is over 60 seconds.
///
/// It follows the registry: 408, 425, 429 and 503 are retried, and 500, 502 and 504 only for an
/// idempotent request. A code that is not standard is treated as its [`fallback`](Code::fallback).
/// A declared error's `retry` outranks that, and [`with_advice`](Self::with_advice) outranks both.
#[derive(Clone, Debug, PartialEq)]
pub struct RetryPolicy {
    max_attempts: u32,
    initial_delay: Duration,
    multiplier: f64,
    max_delay: Duration,
    jitter: RangeInclusive<Duration>,
    max_retry_after: Duration,
    advice: Vec<(Code, Retry)>,
}

impl Default for RetryPolicy {
    fn default() -> Self {
        RetryPolicy {
            max_attempts: 5,
            initial_delay: Duration::from_secs(1),
            multiplier: 2.0,
            max_delay: Duration::from_secs(60),
            jitter: Duration::from_millis(100)..=Duration::from_millis(500),
            max_retry_after: Duration::from_secs(60),
            advice: Vec::new(),
        }
    }
}

impl RetryPolicy {
    /// The default policy.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how many attempts are made in all, the first included.
    #[must_use]
    pub fn with_max_attempts(self, max_attempts: u32) -> Self {
        RetryPolicy { max_attempts, ..self }
    }

    /// Sets the wait after the first attempt.
    #[must_use]
    pub fn with_initial_delay(self, initial_delay: Duration) -> Self {
        RetryPolicy { initial_delay, ..self }
    }

    /// Sets how many times longer each wait is than the one before. Less than 1 counts as 1.
    #[must_use]
    pub fn with_multiplier(self, multiplier: f64) -> Self {
        RetryPolicy { multiplier: multiplier.max(1.0), ..self }
    }

    /// Sets where the waits stop growing, 60 seconds by default. Jitter and `Retry-After` may exceed it.
    #[must_use]
    pub fn with_max_delay(self, max_delay: Duration) -> Self {
        RetryPolicy { max_delay, ..self }
    }

    /// Sets the range of the random time that is added to each wait.
    #[must_use]
    pub fn with_jitter(self, jitter: RangeInclusive<Duration>) -> Self {
        RetryPolicy { jitter, ..self }
    }

    /// Sets the longest `Retry-After` that is worth waiting for.
    #[must_use]
    pub fn with_max_retry_after(self, max_retry_after: Duration) -> Self {
        RetryPolicy { max_retry_after, ..self }
    }

    /// Sets the advice for one status, in place of the registry's and of any declared error's.
    #[must_use]
    pub fn with_advice(mut self, status: impl Into<Code>, advice: Retry) -> Self {
        self.advice.push((status.into(), advice));
        self
    }

    /// How long to wait before the next attempt, or `None` to give up.
    ///
    /// `attempts` is how many have been made, so 1 after the first failure.
    pub fn next_delay(&self, failure: impl Into<Failure>, attempts: u32) -> Option<Duration> {
        let failure = failure.into();
        let configured =
            self.advice.iter().rfind(|(status, _)| *status == failure.status).map(|&(_, advice)| advice);
        let is_safe = match configured.or(failure.declared).unwrap_or(failure.status.retry()) {
            Retry::Never => false,
            Retry::Always => true,
            Retry::IfIdempotent => failure.idempotent,
        };
        let asked = failure.retry_after.unwrap_or_default();
        (is_safe && attempts < self.max_attempts && asked <= self.max_retry_after)
            .then(|| self.backoff(attempts).max(asked).saturating_add(self.random_jitter()))
    }

    fn backoff(&self, attempts: u32) -> Duration {
        let factor = self.multiplier.powf(attempts.saturating_sub(1).into()).min(f64::MAX);
        let delay = Duration::try_from_secs_f64(self.initial_delay.as_secs_f64() * factor);
        delay.unwrap_or(Duration::MAX).min(self.max_delay)
    }

    fn random_jitter(&self) -> Duration {
        let width = self.jitter.end().saturating_sub(*self.jitter.start());
        let width = u64::try_from(width.as_nanos()).unwrap_or(u64::MAX);
        self.jitter.start().saturating_add(Duration::from_nanos(random::next() % width.saturating_add(1)))
    }
}
