//! Decides whether a request may be sent again, from its response. The words of a message never count.

use alloc::string::String;

use super::places::Condition::{self, Contains, Is};
use super::places::Places;
use crate::Retry::{self, Always, IfIdempotent, Never};
use crate::client::response::signals::Signals;
use crate::{Code, codes};

/// Codes that mean the same under any status.
const KNOWN_CODES: &[(Retry, &[&str])] = &[
    // A quota that a short wait does not refill: OpenAI's, and Google's daily limits.
    (
        Never,
        &[
            "insufficient_quota",
            "billing_hard_limit_reached",
            "dailyLimitExceeded",
            "dailyLimitExceededUnreg",
        ],
    ),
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
    // The rate limits of Linear, Shopify and HubSpot.
    (Always, &["RATELIMITED", "THROTTLED", "RATE_LIMIT"]),
    // botocore's transient codes, which come with a 400. Like a 408, they do not say that nothing was done.
    (IfIdempotent, &["RequestTimeout", "RequestTimeoutException"]),
];

/// Google's id of a daily quota contains one of these, as in `GenerateRequestsPerDayPerProjectPerModel`.
pub(crate) const DAILY_QUOTA_MARKS: &[&str] = &["PerDay", "per_day", "per-day"];

pub(super) const META: Condition = Condition::Has("error/fbtrace_id");

/// Meta's codes for a rate limit: of the app, the user, a page, a business use case, or WhatsApp's throughput.
const META_THROTTLING: &[&str] = &[
    "4", "17", "32", "341", "613", "80000", "80001", "80002", "80003", "80004", "80005", "80006", "80007",
    "80008", "80009", "80014", "130429",
];

/// GitHub has no code for a secondary rate limit, but it links to the section that describes the limit.
pub(super) const GITHUB_SECONDARY_LIMIT: Condition =
    Contains("documentation_url", &["secondary-rate-limits", "abuse-rate-limits"]);

/// Advice that depends on more than a code. The first rule whose conditions all hold decides.
const RULES: &[(Retry, &[Condition])] = &[
    // Google's daily quotas. The response may still have a `RetryInfo` of a few seconds.
    (Never, &[Contains("error/details/@QuotaFailure/violations/quotaId", DAILY_QUOTA_MARKS)]),
    (Never, &[Contains("details/@QuotaFailure/violations/quotaId", DAILY_QUOTA_MARKS)]),
    (Never, &[Contains("error/details/@ErrorInfo/metadata/quota_limit", DAILY_QUOTA_MARKS)]),
    // X's monthly cap
    (Never, &[Contains("type", &["/2/problems/usage-capped"])]),
    // HubSpot's daily limit
    (Never, &[Is("errorType", &["RATE_LIMIT"]), Is("policyName", &["DAILY"])]),
    // Resend's quotas
    (Never, &[Is("name", &["daily_quota_exceeded", "monthly_quota_exceeded"])]),
    // Meta. Older responses have no trace id.
    (Always, &[META, Is("error/code", META_THROTTLING)]),
    (Always, &[Is("error/type", &["OAuthException"]), Is("error/code", META_THROTTLING)]),
    // GitHub's REST and GraphQL APIs
    (Always, &[GITHUB_SECONDARY_LIMIT]),
    (Always, &[Is("errors/type", &["RATE_LIMITED"])]),
];

pub(super) fn by_rules(places: Places<'_>) -> Option<Retry> {
    RULES.iter().find(|(_, conditions)| places.all_hold(conditions)).map(|&(advice, _)| advice)
}

/// Returns the registry's advice for a status. A 503 or a 413 that names a wait was refused on purpose, and
/// only for now, so it is safe to repeat.
pub(crate) fn status_advice(status: Code, names_a_wait: bool) -> Retry {
    match status {
        codes::SERVICE_UNAVAILABLE | codes::CONTENT_TOO_LARGE if names_a_wait => Always,
        _ => status.retry(),
    }
}

/// What the body of a response says about retrying.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hints<'a> {
    /// The code that the caller's own format gave.
    pub own_code: Option<&'a str>,
    /// The codes that the table of APIs found.
    pub codes: &'a [String],
    pub by_rules: Option<Retry>,
    pub names_a_wait: bool,
    pub is_retryable: Option<bool>,
}

impl Hints<'_> {
    /// Returns the advice of the known codes and the rules. A spent quota outranks throttling.
    fn known_advice(self) -> Option<Retry> {
        let codes = || self.codes.iter().map(String::as_str).chain(self.own_code);
        let has_code = |advice| {
            let mut lists = KNOWN_CODES.iter().filter(|(own, _)| *own == advice);
            lists.any(|(_, known)| codes().any(|code| known.contains(&code)))
        };
        [Never, Always, IfIdempotent]
            .into_iter()
            .find(|&advice| self.by_rules == Some(advice) || has_code(advice))
    }
}

/// Returns the advice for a response whose server gives no verdict and whose error declares no advice.
pub(crate) fn inferred(status: Code, signals: Signals, hints: Hints<'_>) -> Retry {
    if let Some(advice) = hints.known_advice() {
        return advice;
    }
    let names_a_wait = signals.asked.is_some() || hints.names_a_wait;
    // GitHub sends its rate limits as 403.
    let is_rate_limit = status == codes::FORBIDDEN && (names_a_wait || signals.is_quota_spent);
    match (hints.is_retryable, if is_rate_limit { Always } else { status_advice(status, names_a_wait) }) {
        (Some(false), _) => Never,
        // "Retryable" says that another attempt may succeed. It does not say that this attempt did nothing.
        (Some(true), Never) => IfIdempotent,
        (_, advice) => advice,
    }
}
