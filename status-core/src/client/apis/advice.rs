//! Whether a request may be sent again, from all that its response says. The words of a message never count.

use alloc::string::String;

use crate::Retry::{self, Always, IfIdempotent, Never};
use crate::client::apis::document::Document;
use crate::client::response::signals::Signals;
use crate::{Code, codes};

/// Codes that mean the same under any status. Of several that a response has, the first here decides.
const KNOWN_CODES: &[(Retry, &[&str])] = &[
    // A quota that waiting does not refill: OpenAI's, and Google's for the day.
    (Never, &["insufficient_quota", "billing_hard_limit_reached", "dailyLimitExceeded"]),
    // AWS's throttling: botocore, `retries/standard.py`.
    (
        Always,
        &[
            "BandwidthLimitExceeded",
            "EC2ThrottledException",
            "LimitExceededException",
            "PriorRequestNotComplete",
            "ProvisionedThroughputExceededException",
            "RequestLimitExceeded",
            "RequestThrottled",
            "RequestThrottledException",
            "SlowDown",
            "ThrottledException",
            "Throttling",
            "ThrottlingException",
            "TooManyRequestsException",
            "TransactionInProgressException",
        ],
    ),
    // Google's rate limits, which its older APIs send as 403.
    (Always, &["rateLimitExceeded", "userRateLimitExceeded", "RATE_LIMIT_EXCEEDED"]),
    // Anthropic's 529, Stripe's lock and Matrix's rate limit.
    (Always, &["overloaded_error", "lock_timeout", "M_LIMIT_EXCEEDED"]),
    // botocore's transient codes, which come with a 400. Like a 408, they do not say that nothing was done.
    (IfIdempotent, &["RequestTimeout", "RequestTimeoutException"]),
];

/// The registry's advice. A 503 or a 413 that says when to come back was refused on purpose, and only for now.
pub(crate) fn status_advice(status: Code, names_a_wait: bool) -> Retry {
    match status {
        codes::SERVICE_UNAVAILABLE | codes::CONTENT_TOO_LARGE if names_a_wait => Always,
        _ => status.retry(),
    }
}

/// What the body of a response has to say to it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hints<'a> {
    pub code: Option<&'a str>,
    pub other_codes: &'a [String],
    pub names_a_wait: bool,
    pub is_retryable: Option<bool>,
}

impl<'a> Hints<'a> {
    pub fn of(document: &'a Document) -> Self {
        let names_a_wait = document.own_wait.or(document.wait).is_some();
        Hints { code: None, other_codes: &document.codes, names_a_wait, is_retryable: document.is_retryable }
    }
}

/// The advice for a response whose server gives no verdict, and whose error declares none.
pub(crate) fn inferred(status: Code, signals: Signals, hints: Hints<'_>) -> Retry {
    for (advice, known) in KNOWN_CODES {
        if hints.other_codes.iter().map(String::as_str).chain(hints.code).any(|code| known.contains(&code)) {
            return *advice;
        }
    }
    let names_a_wait = signals.asked.is_some() || hints.names_a_wait;
    // GitHub's rate limits.
    let is_rate_limit = status == codes::FORBIDDEN && (names_a_wait || signals.is_quota_spent);
    match (hints.is_retryable, if is_rate_limit { Always } else { status_advice(status, names_a_wait) }) {
        (Some(false), _) => Never,
        // It says that another attempt may succeed, and not that this one did nothing.
        (Some(true), Never) => IfIdempotent,
        (_, advice) => advice,
    }
}
