//! What the headers of a response say about sending the request again.

use core::time::Duration;

use super::header_syntax::parameters;
use super::raw::Response;
use super::wait;
use crate::{Retry, codes};

enum Signal {
    /// Whether to retry, as `true` or `false`.
    Verdict,
    /// A wait that is more exact than `Retry-After`, and so outranks it.
    Milliseconds,
    RetryAfter,
    /// When a quota is full again. The header named here says how much of the quota is left.
    Reset(&'static str),
    /// The header `RateLimit`, which lists several quotas: how much of each is left, and when each is full again.
    Quotas,
}

use Signal::{Milliseconds, Quotas, Reset, RetryAfter, Verdict};

const HEADERS: &[(&str, Signal)] = &[
    // RFC 9110, 10.2.3
    ("retry-after", RetryAfter),
    // draft-ietf-httpapi-ratelimit-headers, from draft 7 on and before it
    ("ratelimit", Quotas),
    ("ratelimit-reset", Reset("ratelimit-remaining")),
    // GitHub and many others; Discord; X
    ("x-ratelimit-reset", Reset("x-ratelimit-remaining")),
    ("x-ratelimit-reset-after", Reset("x-ratelimit-remaining")),
    ("x-rate-limit-reset", Reset("x-rate-limit-remaining")),
    // X's daily limits
    ("x-user-limit-24hour-reset", Reset("x-user-limit-24hour-remaining")),
    ("x-app-limit-24hour-reset", Reset("x-app-limit-24hour-remaining")),
    // Linear
    ("x-ratelimit-requests-reset", Reset("x-ratelimit-requests-remaining")),
    ("x-ratelimit-endpoint-requests-reset", Reset("x-ratelimit-endpoint-requests-remaining")),
    ("x-ratelimit-complexity-reset", Reset("x-ratelimit-complexity-remaining")),
    // OpenAI and Anthropic: `_base_client.py` of their SDKs, and their pages on rate limits
    ("x-should-retry", Verdict),
    ("retry-after-ms", Milliseconds),
    ("x-ratelimit-reset-requests", Reset("x-ratelimit-remaining-requests")),
    ("x-ratelimit-reset-tokens", Reset("x-ratelimit-remaining-tokens")),
    ("anthropic-ratelimit-requests-reset", Reset("anthropic-ratelimit-requests-remaining")),
    ("anthropic-ratelimit-tokens-reset", Reset("anthropic-ratelimit-tokens-remaining")),
    ("anthropic-ratelimit-input-tokens-reset", Reset("anthropic-ratelimit-input-tokens-remaining")),
    ("anthropic-ratelimit-output-tokens-reset", Reset("anthropic-ratelimit-output-tokens-remaining")),
    // Stripe: stripe-python
    ("stripe-should-retry", Verdict),
    // Azure: azure-core
    ("x-ms-retry-after-ms", Milliseconds),
    // AWS: botocore, `retries/standard.py`
    ("x-amz-retry-after", Milliseconds),
];

/// A set of the first letters of the names in `HEADERS`, with one bit for each letter. Most headers of a response
/// are ruled out by their first letter, and need not be compared with every name.
const INITIALS: u32 = {
    let (mut initials, mut index) = (0, 0);
    while index < HEADERS.len() {
        initials |= initial(HEADERS[index].0.as_bytes());
        index += 1;
    }
    initials
};

/// Returns the bit for the first letter of `name`. `% 32` gives the same bit for upper and lower case.
const fn initial(name: &[u8]) -> u32 {
    if let [first, ..] = name { 1 << (*first % 32) } else { 0 }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Signals {
    /// Whether the server says to retry, in a header such as `X-Should-Retry`.
    pub verdict: Option<Retry>,
    /// How long the server asks to wait.
    pub asked: Option<Duration>,
    pub is_quota_spent: bool,
    /// How long it is until every quota that is spent is full again.
    pub until_reset: Option<Duration>,
}

/// Returns whether the response may have a header about retrying. Most responses have none, and then skip `read`. A
/// 403 always counts: `X-RateLimit-Remaining: 0` alone makes it a rate limit, and `HEADERS` has no row for that
/// name.
#[inline]
pub(crate) fn may_have_any(response: &Response) -> bool {
    let is_known = |name: &[u8]| {
        INITIALS & initial(name) != 0
            && HEADERS.iter().any(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes()))
    };
    response.status == codes::FORBIDDEN || response.header_bytes().any(|(name, _)| is_known(name))
}

/// Returns the current time, counted from 1970. The response's `Date` is preferred, because our clock may differ
/// from the server's.
pub(crate) fn now(response: &Response) -> Option<Duration> {
    let sent = response.header("date").and_then(wait::date);
    // In a browser, asking for the time panics.
    #[cfg(all(feature = "std", not(all(target_family = "wasm", target_os = "unknown"))))]
    let sent = sent.or_else(|| std::time::UNIX_EPOCH.elapsed().ok());
    sent
}

pub(crate) fn read(response: &Response) -> Signals {
    let (mut signals, mut exact, mut clock) = (Signals::default(), None, None);
    for (name, signal) in HEADERS {
        let is_present = response.header(name).is_some();
        if let Reset(remaining) = signal {
            let is_spent = match response.header(remaining) {
                Some(remaining) => is_zero(remaining),
                None => is_present && response.status == codes::TOO_MANY_REQUESTS,
            };
            if !is_spent {
                continue;
            }
            signals.is_quota_spent = true;
        }
        if !is_present {
            continue;
        }
        let now = *clock.get_or_insert_with(|| now(response));
        for value in response.values(name) {
            let is = |word: &str| value.trim_ascii().eq_ignore_ascii_case(word);
            match signal {
                Verdict if is("false") => signals.verdict = Some(Retry::Never),
                Verdict if is("true") => signals.verdict = signals.verdict.or(Some(Retry::Always)),
                Verdict => {}
                Milliseconds => value.split(',').for_each(|one| exact = exact.max(wait::milliseconds(one))),
                RetryAfter => signals.asked = signals.asked.max(wait::retry_after(value, now)),
                Reset(_) => signals.spent(wait::any(value, now).or_else(|| wait::retry_after(value, now))),
                Quotas => signals.read_quotas(value, now),
            }
        }
    }
    Signals { asked: exact.or(signals.asked), ..signals }
}

fn is_zero(remaining: &str) -> bool {
    wait::number(remaining) == Some(0.0)
}

impl Signals {
    fn spent(&mut self, until_reset: Option<Duration>) {
        self.is_quota_spent = true;
        self.until_reset = self.until_reset.max(until_reset);
    }

    /// Reads `RateLimit`. Its drafts write `limit=9, remaining=0, reset=30`, `"api";r=0;t=30` or `"api";a=0;w=30`.
    fn read_quotas(&mut self, value: &str, now: Option<Duration>) {
        let (mut is_spent, mut until_reset) = (false, None);
        for parameter in parameters(value) {
            match parameter {
                ("remaining" | "r" | "a", Some(remaining)) => is_spent = is_zero(remaining),
                ("reset" | "t" | "w", Some(reset)) => until_reset = wait::any(reset, now),
                (_name_of_next_quota, None) => (is_spent, until_reset) = (false, None),
                _ => {}
            }
            if is_spent {
                self.spent(until_reset);
            }
        }
    }
}
