//! Reports each retry, and the reason for giving up, as a `tracing` event.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::time::Duration;

use reqwest::{Method, Response, Url};

use crate::client::retry::policy::NOT_RETRYABLE;
use crate::error::causes::{bounded_text, chain};
use crate::frameworks::secrets::{cause_text, urls};

const MAX_CAUSE_BYTES: usize = 2 << 10;

/// Reports a failed attempt. `decision` is the wait before the next attempt, or the reason to give up.
pub(super) fn report(
    method: &Method,
    url: &Url,
    attempt: u32,
    outcome: &reqwest_middleware::Result<Response>,
    decision: Result<Duration, &&str>,
) {
    macro_rules! event {
        ($level:ident, $($rest:tt)*) => {
            tracing::$level!(target: "status_core", %method, url = urls::public_part(url), attempt, cause = cause(outcome), $($rest)*)
        };
    }
    match decision {
        Ok(wait) => event!(warn, ?wait, "retrying the request"),
        // A plain 404 is an ordinary result, and no warning.
        Err(&NOT_RETRYABLE) if attempt == 1 => {
            event!(debug, reason = NOT_RETRYABLE, "giving up on the request")
        }
        Err(reason) => event!(warn, reason, "giving up on the request"),
    }
}

/// Returns the status, or the error and its causes without the secrets of their URLs.
fn cause(outcome: &reqwest_middleware::Result<Response>) -> String {
    match outcome {
        Ok(response) => response.status().to_string(),
        Err(error) => {
            bounded_text(&chain(Some(error)).map(cause_text).collect::<Vec<_>>().join(": "), MAX_CAUSE_BYTES)
        }
    }
}
