//! Decides whether to send a failed request again, and how long to wait first.
//!
//! With the feature `reqwest-middleware`, `RetryMiddleware` retries the requests of a reqwest client. With
//! any other client, ask a [`RetryPolicy`] in your own loop:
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
//! // After a 502, the server may have acted on the request. So only an idempotent request is repeated.
//! assert_eq!(policy.next_delay(codes::BAD_GATEWAY, 1), None);
//! assert!(policy.next_delay(Failure::from(codes::BAD_GATEWAY).with_method("GET"), 1).is_some());
//! ```

pub use crate::client::retry::{Failure, RetryPolicy, parse_retry_after};
#[cfg(all(feature = "reqwest-middleware", not(target_arch = "wasm32")))]
pub use crate::frameworks::reqwest::retry::RetryMiddleware;
