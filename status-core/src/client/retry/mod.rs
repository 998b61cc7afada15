//! Decides whether to send a failed request again, and when.

use alloc::vec::Vec;
use core::ops::RangeInclusive;
use core::time::Duration;
use std::time::SystemTime;

use crate::client::{self, status_advice};
use crate::error::random;
use crate::{Code, Decodable, RemoteError, Retry, StatusError};

/// Reads a `Retry-After` value: seconds, a date in any of HTTP's three forms, or a Unix time in seconds or
/// milliseconds. Of several with commas between them, it is the longest.
///
/// A date that has passed is zero, a fraction rounds up, and a huge number saturates. Anything
/// else, such as `-1` or `1m0s`, is `None`.
pub fn parse_retry_after(value: &str, now: SystemTime) -> Option<Duration> {
    client::retry_after(value, Some(now.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default()))
}

/// What a [`RetryPolicy`] needs to know of a failed attempt.
///
/// It converts from a [`Code`], and from a reference to a [`RemoteError`] or to any of our errors.
/// The request is taken not to be idempotent until you say so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    status: Code,
    /// The caller's own word.
    pub(crate) overruled: Option<Retry>,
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
        self.idempotent(is_idempotent(method.as_ref()))
    }

    /// Overrules the advice for this one failure, whatever the response and the policy say.
    #[must_use]
    pub fn with_advice(self, advice: Retry) -> Self {
        Failure { overruled: Some(advice), ..self }
    }

    /// Sets how long the server asked to wait. That makes a 503 or a 413 safe to repeat.
    #[must_use]
    pub fn with_retry_after(self, wait: Duration) -> Self {
        Failure { retry_after: Some(wait), ..self }
    }
}

pub(crate) fn is_idempotent(method: &str) -> bool {
    matches!(method, "GET" | "HEAD" | "OPTIONS" | "TRACE" | "PUT" | "DELETE" | "QUERY")
}

impl From<Code> for Failure {
    fn from(status: Code) -> Self {
        Failure { status, overruled: None, declared: None, retry_after: None, idempotent: false }
    }
}

impl<E: StatusError> From<&E> for Failure {
    fn from(error: &E) -> Self {
        // It differs from the status's own where `Retry-After` is a date, which is no duration.
        let advice = Some(error.retry()).filter(|&advice| advice != error.status().retry());
        Failure {
            declared: error.__view().declared_retry().or(advice),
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
/// It follows the registry: 425 and 429 are retried, and 408, 500, 502, 503 and 504 only for an
/// idempotent request. A 503 or a 413 with `Retry-After` is retried for any. A code that is not standard
/// is treated as its [`fallback`](Code::fallback).
///
/// A declared error's `retry` and [what a response says](RemoteError::retry) outrank that,
/// [`with_advice`](Self::with_advice) outranks those, and [`Failure::with_advice`] has the last word.
#[derive(Clone, Debug, PartialEq)]
pub struct RetryPolicy {
    pub(crate) max_attempts: u32,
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
        let by_status = status_advice(failure.status, failure.retry_after.is_some());
        let is_safe = match failure.overruled.or(configured).or(failure.declared).unwrap_or(by_status) {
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
