//! Decides whether a request may be sent again, from its response. The words of a message never count.

use super::places::Condition::{self, Contains, Is};
use super::places::Places;
use crate::Retry::{self, Always, IfIdempotent, Never};

use crate::{Code, codes};

/// Lists of codes, each with the advice that its codes give.
pub(super) type CodeAdvice = &'static [(Retry, &'static [&'static str])];

/// The codes of a quota that a short wait does not refill: OpenAI's, and Google's daily limits.
const SPENT_QUOTAS: &[&str] =
    &["insufficient_quota", "billing_hard_limit_reached", "dailyLimitExceeded", "dailyLimitExceededUnreg"];

/// Codes that only one vendor uses. Such a code counts without any other signature.
const UNIQUE_CODES: CodeAdvice = &[
    (Never, SPENT_QUOTAS),
    // The throttling of Anthropic, Matrix and Google, and then of AWS.
    (Always, &["overloaded_error", "M_LIMIT_EXCEEDED", "userRateLimitExceeded"]),
    (Always, &["Throttling", "ThrottlingException", "ProvisionedThroughputExceededException"]),
];

/// From botocore, `retries/standard.py`.
pub(super) const AWS_ADVICE: CodeAdvice = &[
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
    // These come with a 400. Like a 408, they do not say that nothing was done.
    (IfIdempotent, &["RequestTimeout", "RequestTimeoutException"]),
];

/// Google's older APIs send a rate limit as 403.
pub(super) const GOOGLE_ADVICE: CodeAdvice = &[(Always, &["rateLimitExceeded", "RATE_LIMIT_EXCEEDED"])];

/// Meta's codes for a rate limit: of the app, the user, a page, a business use case, or WhatsApp's throughput.
pub(super) const META_ADVICE: CodeAdvice = &[(
    Always,
    &[
        "4", "17", "32", "341", "613", "80000", "80001", "80002", "80003", "80004", "80005", "80006",
        "80007", "80008", "80009", "80014", "130429",
    ],
)];

/// Google's id of a daily quota contains one of these, as in `GenerateRequestsPerDayPerProjectPerModel`.
pub(crate) const DAILY_QUOTA_MARKS: &[&str] = &["PerDay", "per_day", "per-day"];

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
    // GitHub's REST and GraphQL APIs
    (Always, &[GITHUB_SECONDARY_LIMIT]),
    (Always, &[Is("errors/type", &["RATE_LIMITED"])]),
];

pub(super) fn by_rules(places: Places<'_>) -> Option<Retry> {
    RULES.iter().find(|(_, conditions)| places.all_hold(conditions)).map(|&(advice, _)| advice)
}

pub(super) fn of_code(lists: CodeAdvice, code: &str) -> Option<Retry> {
    lists.iter().find(|(_, codes)| codes.contains(&code)).map(|&(advice, _)| advice)
}

pub(crate) fn of_unique_code(code: &str) -> Option<Retry> {
    of_code(UNIQUE_CODES, code)
}

/// Returns the advice that outranks the others. A spent quota outranks throttling.
pub(crate) fn strongest(all: &[Option<Retry>]) -> Option<Retry> {
    [Never, Always, IfIdempotent].into_iter().find(|&advice| all.contains(&Some(advice)))
}

/// Returns the registry's advice for a status. A 503 or a 413 that names a wait was refused on purpose, and
/// only for now, so it is safe to repeat.
pub(crate) fn status_advice(status: Code, names_a_wait: bool) -> Retry {
    match status {
        codes::SERVICE_UNAVAILABLE | codes::CONTENT_TOO_LARGE if names_a_wait => Always,
        _ => status.retry(),
    }
}
