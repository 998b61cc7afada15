//! What the policy needs to know about a failed attempt.

use core::time::Duration;

use crate::{Code, Decodable, RemoteError, Retry, StatusError};

/// A failed attempt, as a [`RetryPolicy`](super::RetryPolicy) sees it.
///
/// Create a `Failure` from a [`Code`], a `&`[`RemoteError`], or a reference to any [`StatusError`]. The request
/// counts as not idempotent until you call [`with_method`](Self::with_method) or [`idempotent`](Self::idempotent).
///
/// ```
/// use status_core::retry::{Failure, RetryPolicy};
/// use status_core::{RemoteError, codes};
///
/// let remote: RemoteError = RemoteError::decode(codes::BAD_GATEWAY, [("retry-after", "3")], "");
/// assert!(RetryPolicy::new().next_delay(Failure::from(&remote).with_method("GET"), 1).is_some());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    pub(super) status: Code,
    /// The advice of `with_advice`.
    pub(super) overruled: Option<Retry>,
    /// The advice of the response or of the error's declaration.
    pub(super) declared: Option<Retry>,
    pub(super) retry_after: Option<Duration>,
    pub(super) idempotent: bool,
}

impl Failure {
    /// Sets whether the request is safe to send twice, for example because it has an `Idempotency-Key`.
    ///
    /// ```
    /// # use status_core::retry::{Failure, RetryPolicy};
    /// # use status_core::{Retry, codes};
    /// let failure = Failure::from(codes::BAD_GATEWAY);
    /// assert!(RetryPolicy::new().next_delay(failure, 1).is_none());
    /// assert!(RetryPolicy::new().next_delay(failure.idempotent(true), 1).is_some());
    /// ```
    #[must_use]
    pub fn idempotent(self, idempotent: bool) -> Self {
        Failure { idempotent, ..self }
    }

    /// Sets whether the request is idempotent from its method.
    ///
    /// `GET`, `HEAD`, `OPTIONS`, `TRACE`, `PUT`, `DELETE` and `QUERY` are idempotent. Case matters.
    ///
    /// ```
    /// # use status_core::retry::{Failure, RetryPolicy};
    /// # use status_core::{Retry, codes};
    /// let failure = Failure::from(codes::BAD_GATEWAY);
    /// assert_eq!(failure.with_method("PUT"), failure.idempotent(true));
    /// assert_eq!(failure.with_method("POST"), failure.idempotent(false));
    /// ```
    #[must_use]
    pub fn with_method(self, method: impl AsRef<str>) -> Self {
        self.idempotent(is_idempotent_method(method.as_ref()))
    }

    /// Overrules the advice of the response and of the policy, for this failure only.
    ///
    /// ```
    /// # use status_core::retry::{Failure, RetryPolicy};
    /// # use status_core::{Retry, codes};
    /// let failure = Failure::from(codes::CONFLICT).with_advice(Retry::Always);
    /// assert!(RetryPolicy::new().next_delay(failure, 1).is_some());
    /// ```
    #[must_use]
    pub fn with_advice(self, advice: Retry) -> Self {
        Failure { overruled: Some(advice), ..self }
    }

    /// Sets the wait that the server asked for.
    ///
    /// With a wait, a 503 or a 413 is retried even if the request is not idempotent.
    ///
    /// ```
    /// # use status_core::retry::{Failure, RetryPolicy};
    /// # use status_core::{Retry, codes};
    /// # use std::time::Duration;
    /// let failure = Failure::from(codes::SERVICE_UNAVAILABLE).with_retry_after(Duration::from_secs(9));
    /// assert!(RetryPolicy::new().next_delay(failure, 1) >= Some(Duration::from_secs(9)));
    /// ```
    #[must_use]
    pub fn with_retry_after(self, wait: Duration) -> Self {
        Failure { retry_after: Some(wait), ..self }
    }
}

pub(crate) fn is_idempotent_method(method: &str) -> bool {
    matches!(method, "GET" | "HEAD" | "OPTIONS" | "TRACE" | "PUT" | "DELETE" | "QUERY")
}

impl From<Code> for Failure {
    fn from(status: Code) -> Self {
        Failure { status, overruled: None, declared: None, retry_after: None, idempotent: false }
    }
}

impl<E: StatusError> From<&E> for Failure {
    fn from(error: &E) -> Self {
        // A 503 whose `Retry-After` is a date is safe to repeat, but `retry_after()` is `None` for a date. The
        // policy would miss that, so keep any advice that differs from the status's own.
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
