//! Works out the wait and the retry advice of a response, for `RemoteError` and for the typed error alike.

use core::time::Duration;

use super::received::Received;
use crate::Retry::{self, Always, IfIdempotent, Never};
use crate::client::apis::advice;
use crate::client::apis::summary::Summary;
use crate::client::apis::table;
use crate::client::response::signals::Signals;
use crate::codes;

/// Everything that a response says about sending the request again.
///
/// Applying the table of APIs costs more than the rest of decoding. So the table is applied only if the headers and
/// the caller's own format leave a question open.
pub(crate) struct RetryHints<'a> {
    pub received: &'a Received,
    pub signals: Signals,
    /// The wait in the body, as the caller's own format read it.
    pub own_wait: Option<Duration>,
    /// The app code, as the caller's own format read it.
    pub own_code: Option<&'a str>,
    /// Whether the codes and the waits that the table of APIs finds count.
    pub uses_table: bool,
    /// Whether `advice::RULES` count even if `uses_table` is false.
    pub needs_rules: bool,
}

impl RetryHints<'_> {
    pub fn wait(&self) -> Option<Duration> {
        match (self.own_wait, self.signals.asked) {
            // A header that is less than a second longer has only rounded the body's wait up.
            (Some(own), Some(asked)) if asked.saturating_sub(own).as_secs() > 0 => Some(asked),
            (None, None) => {
                let in_body = self.summary().and_then(|summary| summary.wait);
                in_body.max(self.signals.until_reset).or_else(|| self.summary()?.default_wait)
            }
            (own, asked) => own.or(asked),
        }
    }

    /// Returns whether the request may be sent again. `declared` is the advice that the typed error declares.
    pub fn advice(&self, declared: Option<Retry>) -> Retry {
        self.signals.verdict.or(declared).unwrap_or_else(|| self.inferred())
    }

    /// Returns the advice for a response whose server gives no verdict and whose error declares no advice.
    fn inferred(&self) -> Retry {
        let (status, own_code) = (self.received.response.status, self.own_code.unwrap_or_default());
        let needs_table = self.uses_table || self.needs_rules || table::has_advice_for(own_code);
        let of_table = if needs_table { self.received.summary().advice } else { None };
        // Of the 5xx, only 503 and Anthropic's 529 are refusals. After any other, the work may have been done.
        let may_have_acted = matches!(status.as_u16(), 408 | 500..) && !matches!(status.as_u16(), 503 | 529);
        if let Some(by_code) = advice::strongest(&[of_table, advice::of_unique_code(own_code)]) {
            return if by_code == Always && may_have_acted { IfIdempotent } else { by_code };
        }
        let names_a_wait = self.signals.asked.or(self.own_wait).or_else(|| self.summary()?.wait).is_some();
        // GitHub sends its rate limits as 403.
        let is_rate_limit = status == codes::FORBIDDEN && (names_a_wait || self.signals.is_quota_spent);
        let by_status = if is_rate_limit { Always } else { advice::status_advice(status, names_a_wait) };
        match (self.summary().and_then(|summary| summary.is_retryable), by_status) {
            (Some(false), _) => Never,
            // "Retryable" says that another attempt may succeed. It does not say that this attempt did nothing.
            (Some(true), Never) => IfIdempotent,
            (_, advice) => advice,
        }
    }

    fn summary(&self) -> Option<&Summary> {
        self.uses_table.then(|| self.received.summary())
    }
}
