//! `RetryPolicy`: whether to retry a failure, and how long to wait.

use alloc::vec::Vec;
use core::ops::RangeInclusive;
use core::time::Duration;

use super::failure::Failure;
use crate::client::status_advice;
use crate::error::random;
use crate::{Code, Retry};

pub(crate) const NOT_RETRYABLE: &str = "the failure is not retryable";
pub(crate) const NO_ATTEMPTS_LEFT: &str = "no attempts are left";

/// Decides whether to retry a failed request, and how long to wait first.
///
/// ```
/// use std::time::Duration;
/// use status_core::{codes, retry::RetryPolicy};
///
/// let policy = RetryPolicy::new().with_jitter(Duration::ZERO..=Duration::ZERO);
/// assert_eq!(policy.next_delay(codes::TOO_MANY_REQUESTS, 3), Some(Duration::from_secs(4)));
/// assert_eq!(policy.next_delay(codes::NOT_FOUND, 1), None);
/// ```
///
/// The default policy makes at most 5 attempts. It waits 1, 2, 4 and 8 seconds, plus 100 to 500 ms of jitter.
/// It never waits less than `Retry-After`, and gives up if `Retry-After` is over 60 seconds.
///
/// The first of these that has advice decides whether to retry:
///
/// 1. [`Failure::with_advice`].
/// 2. [`RetryPolicy::with_advice`].
/// 3. The `retry` of a declared error, or [the response](crate::RemoteError::retry).
/// 4. The status. 425 and 429 are always retried, and so are 413 and 503 with `Retry-After`. 408, 500, 502, 503
///    and 504 are retried if the request is idempotent. A non-standard code counts as its
///    [`fallback`](Code::fallback).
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
    /// Creates the default policy.
    ///
    /// ```
    /// # use status_core::retry::RetryPolicy;
    /// assert_eq!(RetryPolicy::new(), RetryPolicy::default());
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the total number of attempts, including the first. The default is 5.
    ///
    /// ```
    /// # use status_core::{codes::TOO_MANY_REQUESTS, retry::RetryPolicy};
    /// let policy = RetryPolicy::new().with_max_attempts(2);
    /// assert!(policy.next_delay(TOO_MANY_REQUESTS, 1).is_some());
    /// assert!(policy.next_delay(TOO_MANY_REQUESTS, 2).is_none());
    /// ```
    #[must_use]
    pub fn with_max_attempts(self, max_attempts: u32) -> Self {
        RetryPolicy { max_attempts, ..self }
    }

    /// Sets the wait after the first attempt. The default is 1 second.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use status_core::{codes::TOO_MANY_REQUESTS, retry::RetryPolicy};
    /// # let policy = RetryPolicy::new().with_jitter(Duration::ZERO..=Duration::ZERO);
    /// let policy = policy.with_initial_delay(Duration::from_millis(50));
    /// assert_eq!(policy.next_delay(TOO_MANY_REQUESTS, 1), Some(Duration::from_millis(50)));
    /// ```
    #[must_use]
    pub fn with_initial_delay(self, initial_delay: Duration) -> Self {
        RetryPolicy { initial_delay, ..self }
    }

    /// Sets the factor by which each wait grows. The default is 2, and a value below 1 counts as 1.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use status_core::{codes::TOO_MANY_REQUESTS, retry::RetryPolicy};
    /// # let policy = RetryPolicy::new().with_jitter(Duration::ZERO..=Duration::ZERO);
    /// let policy = policy.with_multiplier(3.0);
    /// assert_eq!(policy.next_delay(TOO_MANY_REQUESTS, 3), Some(Duration::from_secs(9)));
    /// ```
    #[must_use]
    pub fn with_multiplier(self, multiplier: f64) -> Self {
        RetryPolicy { multiplier: multiplier.max(1.0), ..self }
    }

    /// Sets the wait at which growth stops. The default is 60 seconds. Jitter and `Retry-After` can exceed it.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use status_core::{codes::TOO_MANY_REQUESTS, retry::RetryPolicy};
    /// # let policy = RetryPolicy::new().with_jitter(Duration::ZERO..=Duration::ZERO);
    /// let policy = policy.with_max_delay(Duration::from_secs(3));
    /// assert_eq!(policy.next_delay(TOO_MANY_REQUESTS, 4), Some(Duration::from_secs(3)));
    /// ```
    #[must_use]
    pub fn with_max_delay(self, max_delay: Duration) -> Self {
        RetryPolicy { max_delay, ..self }
    }

    /// Sets the range of the random time that is added to each wait. The default is 100 to 500 ms.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use status_core::{codes::TOO_MANY_REQUESTS, retry::RetryPolicy};
    /// let policy = RetryPolicy::new().with_jitter(Duration::ZERO..=Duration::from_secs(1));
    /// let wait = policy.next_delay(TOO_MANY_REQUESTS, 1).unwrap();
    /// assert!((1000..=2000).contains(&wait.as_millis()));
    /// ```
    #[must_use]
    pub fn with_jitter(self, jitter: RangeInclusive<Duration>) -> Self {
        RetryPolicy { jitter, ..self }
    }

    /// Sets the longest `Retry-After` to wait for. The default is 60 seconds. Above that, the policy gives up.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use status_core::{codes::TOO_MANY_REQUESTS, retry::RetryPolicy};
    /// # use status_core::retry::Failure;
    /// let failure = Failure::from(TOO_MANY_REQUESTS).with_retry_after(Duration::from_secs(90));
    /// let patient = RetryPolicy::new().with_max_retry_after(Duration::from_secs(120));
    /// assert!(RetryPolicy::new().next_delay(failure, 1).is_none());
    /// assert!(patient.next_delay(failure, 1).is_some());
    /// ```
    #[must_use]
    pub fn with_max_retry_after(self, max_retry_after: Duration) -> Self {
        RetryPolicy { max_retry_after, ..self }
    }

    /// Sets the advice for one status. This overrules the response and any declared error.
    ///
    /// ```
    /// # use status_core::{Retry, codes, retry::RetryPolicy};
    /// let policy = RetryPolicy::new().with_advice(codes::CONFLICT, Retry::Always);
    /// assert!(policy.next_delay(codes::CONFLICT, 1).is_some());
    /// ```
    #[must_use]
    pub fn with_advice(mut self, status: impl Into<Code>, advice: Retry) -> Self {
        self.advice.push((status.into(), advice));
        self
    }

    /// Returns how long to wait before the next attempt, or `None` to give up.
    ///
    /// `attempts` is the number of attempts so far, so it is 1 after the first failure.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use status_core::{codes::TOO_MANY_REQUESTS, retry::RetryPolicy};
    /// # let policy = RetryPolicy::new().with_jitter(Duration::ZERO..=Duration::ZERO);
    /// assert_eq!(policy.next_delay(TOO_MANY_REQUESTS, 1), Some(Duration::from_secs(1)));
    /// assert_eq!(policy.next_delay(TOO_MANY_REQUESTS, 5), None);
    /// ```
    pub fn next_delay(&self, failure: impl Into<Failure>, attempts: u32) -> Option<Duration> {
        self.decide(failure.into(), attempts).ok()
    }

    /// Returns the wait before the next attempt, or the reason to give up.
    pub(crate) fn decide(&self, failure: Failure, attempts: u32) -> Result<Duration, &'static str> {
        let configured =
            self.advice.iter().rfind(|(status, _)| *status == failure.status).map(|&(_, advice)| advice);
        let by_status = status_advice(failure.status, failure.retry_after.is_some());
        let requested_wait = failure.retry_after.unwrap_or_default();
        match failure.overruled.or(configured).or(failure.declared).unwrap_or(by_status) {
            Retry::Never => Err(NOT_RETRYABLE),
            Retry::IfIdempotent if !failure.idempotent => Err("the request is not idempotent"),
            _ if attempts >= self.max_attempts => Err(NO_ATTEMPTS_LEFT),
            _ if requested_wait > self.max_retry_after => Err("the server asks for too long a wait"),
            _ => Ok(self.backoff(attempts).max(requested_wait).saturating_add(self.random_jitter())),
        }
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
