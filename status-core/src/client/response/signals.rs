//! What the headers of a response say about sending the request again.

use core::time::Duration;

use crate::client::response::Response;
use crate::client::response::header_syntax::Parameters;
use crate::client::response::wait;
use crate::{Retry, codes};

enum Signal {
    /// `true` or `false`.
    Verdict,
    /// It is more exact than `Retry-After`, and so outranks it.
    Milliseconds,
    RetryAfter,
    /// When a quota is full again. The other header says how much of it is left.
    Reset(&'static str),
    /// Both of those, for each of several quotas.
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

/// A bit for the first letter of each of those, by which most responses are seen to have none.
const INITIALS: u32 = {
    let (mut initials, mut index) = (0, 0);
    while index < HEADERS.len() {
        initials |= initial(HEADERS[index].0.as_bytes());
        index += 1;
    }
    initials
};

/// The same in either case.
const fn initial(name: &[u8]) -> u32 {
    if let [first, ..] = name { 1 << (*first % 32) } else { 0 }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Signals {
    /// The server's own yes or no.
    pub verdict: Option<Retry>,
    /// How long it asks to wait.
    pub asked: Option<Duration>,
    pub is_quota_spent: bool,
    /// How long it is until every quota that is spent is full again.
    pub until_reset: Option<Duration>,
}

/// False for most responses, and quick to tell.
pub(crate) fn may_have_any(response: &Response) -> bool {
    response.raw_headers().any(|(name, _)| initial(name) & INITIALS != 0)
}

/// The server's own clock where it tells the time, since ours may differ.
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
        if response.header(name).is_none() {
            continue;
        }
        let now = *clock.get_or_insert_with(|| now(response));
        if let Reset(remaining) = signal {
            let is_spent = match response.header(remaining) {
                Some(remaining) => is_zero(remaining),
                None => response.status == codes::TOO_MANY_REQUESTS,
            };
            if !is_spent {
                continue;
            }
        }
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
    /// The wait, given also that of the body as the caller's own envelope or the table of APIs read it.
    pub fn wait(self, own: Option<Duration>, guessed: Option<Duration>) -> Option<Duration> {
        match (own, self.asked) {
            // A header that only rounds it up to a second says less.
            (Some(own), Some(asked)) if asked.saturating_sub(own).as_secs() > 0 => Some(asked),
            _ => own.or(self.asked).or(guessed.max(self.until_reset)),
        }
    }

    fn spent(&mut self, until_reset: Option<Duration>) {
        self.is_quota_spent = true;
        self.until_reset = self.until_reset.max(until_reset);
    }

    /// The drafts write `limit=9, remaining=0, reset=30`, then `"api";r=0;t=30`, then `"api";a=0;w=30`.
    fn read_quotas(&mut self, value: &str, now: Option<Duration>) {
        let (mut is_spent, mut until_reset) = (false, None);
        for parameter in Parameters(value) {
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
