//! Decides whether to send a failed request again, and how long to wait first.

pub(crate) mod failure;
pub(crate) mod policy;

use core::time::Duration;
use std::time::SystemTime;

pub use failure::Failure;
pub use policy::RetryPolicy;

use super::response::wait;

/// Parses the value of a `Retry-After` header into the time to wait from `now`.
///
/// The value can be seconds, a date in any of HTTP's three forms, or a Unix time in seconds or milliseconds.
/// If commas separate several values, the longest wait is returned. A date in the past gives zero, a fraction
/// rounds up, and a huge number saturates. Anything else gives `None`.
///
/// ```
/// use std::time::{Duration, SystemTime};
/// use status_core::retry::parse_retry_after;
///
/// let now = SystemTime::UNIX_EPOCH;
/// assert_eq!(parse_retry_after("120", now), Some(Duration::from_secs(120)));
/// assert_eq!(parse_retry_after("Thu, 01 Jan 1970 00:00:30 GMT", now), Some(Duration::from_secs(30)));
/// assert_eq!(parse_retry_after("1m0s", now), None);
/// ```
pub fn parse_retry_after(value: &str, now: SystemTime) -> Option<Duration> {
    wait::retry_after(value, Some(now.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default()))
}
