//! Parses the ways in which a server writes how long to wait, or until when.
//!
//! `now` is the time since 1970. Without it, a date or a Unix time gives no wait.

use core::time::Duration;

use crate::status::header_syntax::parse_seconds;

/// The units of a duration as Go prints it and protobuf writes it, in seconds. `ms` must come before `m`.
const UNITS: [(&str, f64); 4] = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0)];

/// Parses `Retry-After`. If a proxy has joined several values with commas, returns the longest.
pub(crate) fn retry_after(value: &str, now: Option<Duration>) -> Option<Duration> {
    let (mut longest, mut start, mut previous_start) = (None, 0, 0);
    for piece in value.split(',') {
        let end = start + piece.len();
        let wait = match parse_seconds(piece) {
            Some(number) => counted_from(now, number),
            // Two of the three forms of an HTTP date have a comma of their own.
            None => until(now, date(piece).or_else(|| date(&value[previous_start..end]))),
        };
        (longest, previous_start, start) = (longest.max(wait), start, end + 1);
    }
    longest
}

/// Parses seconds, a Unix time, a date, or a duration such as `6m0.5s`.
pub(crate) fn any(text: &str, now: Option<Duration>) -> Option<Duration> {
    match number(text) {
        Some(number) => counted_from(now, seconds(number)),
        None => with_units(text.trim_ascii()).or_else(|| until(now, date(text))),
    }
}

pub(crate) fn milliseconds(text: &str) -> Option<Duration> {
    Some(seconds(number(text)? / 1000.0))
}

/// Parses digits with an optional fraction.
pub(super) fn number(text: &str) -> Option<f64> {
    let text = text.trim_ascii();
    text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.').then(|| text.parse().ok())?
}

fn seconds(number: f64) -> Duration {
    Duration::try_from_secs_f64(number).unwrap_or(Duration::MAX)
}

/// Returns the wait that a number means. No server asks to wait for 31 years, so a number of 10 or 13 digits is
/// a Unix time.
fn counted_from(now: Option<Duration>, number: Duration) -> Option<Duration> {
    match number.as_secs() {
        1_000_000_000..10_000_000_000 => until(now, Some(number)),
        1_000_000_000_000..10_000_000_000_000 => until(now, Some(number / 1000)),
        _ => Some(number),
    }
}

fn until(now: Option<Duration>, then: Option<Duration>) -> Option<Duration> {
    Some(then?.saturating_sub(now?))
}

fn with_units(mut text: &str) -> Option<Duration> {
    let mut total = 0.0;
    loop {
        let (amount, rest) = text.split_at(text.bytes().position(|byte| byte.is_ascii_alphabetic())?);
        let (unit, length) = UNITS.iter().find(|(unit, _)| rest.starts_with(unit))?;
        total += number(amount)? * length;
        text = &rest[unit.len()..];
        if text.is_empty() {
            return Some(seconds(total));
        }
    }
}

/// Parses an HTTP date or an RFC 3339 date into the time since 1970.
pub(super) fn date(text: &str) -> Option<Duration> {
    #[cfg(feature = "std")]
    if let Ok(time) = httpdate::parse_http_date(text.trim_ascii()) {
        return time.duration_since(std::time::UNIX_EPOCH).ok();
    }
    rfc_3339(text.trim_ascii())
}

/// Parses a date such as `2026-12-19T10:00:42.5+01:00`.
fn rfc_3339(text: &str) -> Option<Duration> {
    let [_, _, _, _, b'-', _, _, b'-', _, _, b'T' | b't', _, _, b':', _, _, b':', ..] = text.as_bytes()
    else {
        return None;
    };
    let field = |start: usize, length: usize| {
        text.get(start..start + length)?.parse().ok().map(|n: u16| i64::from(n))
    };
    let zone = text.len().checked_sub("+01:00".len())?;
    let (second_end, offset) = match text.as_bytes()[zone..] {
        [.., b'Z' | b'z'] => (text.len() - 1, 0),
        [b'+', _, _, b':', ..] => (zone, field(zone + 1, 2)? * 60 + field(zone + 4, 2)?),
        [b'-', _, _, b':', ..] => (zone, -(field(zone + 1, 2)? * 60 + field(zone + 4, 2)?)),
        _ => return None,
    };
    // In a year that starts in March, the leap day comes last and every five months have 153 days.
    let months = field(0, 4)? * 12 + field(5, 2).filter(|month| (1..=12).contains(month))? - 3;
    let (year, month) = (months / 12, months % 12);
    const DAYS_BEFORE_1970: i64 = 719_469;
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + field(8, 2)?;
    let minutes = ((days - DAYS_BEFORE_1970) * 24 + field(11, 2)?) * 60 + field(14, 2)? - offset;
    let second = seconds(number(text.get(17..second_end)?)?);
    Some(Duration::from_secs(u64::try_from(minutes * 60).ok()?).saturating_add(second))
}
