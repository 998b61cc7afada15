//! Whether to send a failed request again, and when.
//!
//! [`RetryPolicy`] only decides. The feature `reqwest-middleware` adds `RetryMiddleware`, which is the loop.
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

pub use crate::client::retry::*;
#[cfg(all(feature = "reqwest-middleware", not(target_arch = "wasm32")))]
pub use crate::frameworks::reqwest::retry::RetryMiddleware;
