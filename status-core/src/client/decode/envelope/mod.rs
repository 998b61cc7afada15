//! Reads a response with the envelope that it may have been rendered in.
//!
//! The `Matcher` finds what stands in the place of each slot, and the `Collector` turns that into `ErrorParts`.
//! Rendering can lose information, so a slot whose value cannot be told for sure gets no value.

mod align;
mod capture;
mod collect;
mod match_json;
mod match_text;
mod matcher;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use serde_core::de::IgnoredAny;

use self::capture::{Captured, Fit, Matched};
use self::collect::Collector;
use self::matcher::Matcher;
use super::parts::{ErrorParts, Origin};
use crate::client::response::Response;
use crate::envelope::format::{Cast, Format, Shape, Slot, Syntax};
use crate::error::view::View;
use crate::status::header_syntax::{RETRY_AFTER, media_type};

/// The response as one of an envelope's body templates reads it.
struct Attempt<'a> {
    parts: ErrorParts<'a>,
    /// The template could have rendered this very body.
    is_exact: bool,
    is_ambiguous: bool,
    /// The template has a slot for the issues, and the body shows that there are none.
    lacks_issues: bool,
    /// How many slots of the body had a value.
    found: usize,
}

/// Returns `None` if the response is not in this envelope. `members` are the errors that are sent in it.
pub(super) fn read<'a>(
    format: &'a Format,
    members: &[View<'static>],
    text: &'a str,
    response: &'a Response,
) -> Option<ErrorParts<'a>> {
    let matcher = Matcher {
        status: response.status,
        all_have_code: members.iter().all(|member| member.app_code().is_some()),
        all_have_type: members.iter().all(|member| member.problem_type().is_some()),
        assumed: None,
    };
    let mut attempt = best_attempt(format, matcher, text, response);
    if attempt.is_ambiguous {
        // `{message} ({code})` is ambiguous if the message has a bracket, until the code is known.
        let candidates = members.iter().filter(|member| member.code() == response.status);
        let assuming =
            |&member| best_attempt(format, Matcher { assumed: Some(member), ..matcher }, text, response);
        let mut all_fit = true;
        let mut fitting = candidates.map(assuming).filter(|attempt| {
            all_fit &= attempt.is_exact;
            attempt.is_exact
        });
        let first = fitting.next();
        if let Some(first) =
            first.filter(|first| fitting.all(|other| is_same_error(&first.parts, &other.parts)))
        {
            attempt = first;
            // If the code still cannot be found, and the body rules out no member, the status has to decide.
            attempt.parts.has_code_slot &= !(attempt.is_ambiguous && all_fit);
            attempt.parts.has_type_slot &= !(attempt.is_ambiguous && all_fit);
        }
    }
    // The response to `HEAD` has no body, but it may have the code in a header.
    (attempt.is_exact || attempt.found > 0 || attempt.parts.code.is_some()).then_some(attempt.parts)
}

fn is_same_error(a: &ErrorParts<'_>, b: &ErrorParts<'_>) -> bool {
    (&a.problem_type, &a.code, &a.name, &a.title, &a.message, &a.constants, &a.encoded_fields)
        == (&b.problem_type, &b.code, &b.name, &b.title, &b.message, &b.constants, &b.encoded_fields)
}

/// Reads the response with `body` and with `body_with_issues`, and returns the better attempt.
fn best_attempt<'a>(
    format: &'a Format,
    matcher: Matcher,
    text: &'a str,
    response: &'a Response,
) -> Attempt<'a> {
    let plain = attempt(format, &format.body, matcher, text, response);
    let Some(body) = &format.body_with_issues else { return plain };
    let mut with_issues = attempt(format, body, matcher, text, response);
    // `body_with_issues` is sent only if there are issues, so it cannot have rendered a body that shows none.
    let shows_each_issue =
        format.issue.all().iter().any(|shape| matches!(shape, Shape::Slot(Slot::IssueDetail, ..)));
    with_issues.is_exact &= !(with_issues.lacks_issues && shows_each_issue);
    match (plain.is_exact, with_issues.is_exact) {
        (true, true) if !with_issues.parts.issues.is_empty() => keep_agreed(with_issues, &plain.parts),
        (true, true) => keep_agreed(plain, &with_issues.parts),
        (false, true) => with_issues,
        (false, false) if with_issues.found > plain.found => with_issues,
        _ => plain,
    }
}

/// Drops the fields that `other` reads differently. Either template could have rendered the body.
fn keep_agreed<'a>(mut attempt: Attempt<'a>, other: &ErrorParts<'a>) -> Attempt<'a> {
    let parts = &mut attempt.parts;
    // A field that either template found may have been sent. So a field that is dropped does not count as `None`.
    let mut found = Vec::new();
    for parts in [&*parts, other] {
        found.extend(parts.members.iter().map(|member| member.key.clone()));
        found.extend(parts.encoded_fields.iter().map(|encoded| encoded.name.clone()));
    }
    let members: BTreeMap<&str, &str> =
        other.members.iter().map(|member| (&*member.key, member.json)).collect();
    let encoded_fields: BTreeMap<_, _> =
        other.encoded_fields.iter().map(|one| ((&*one.name, &*one.text), one.form)).collect();
    parts.members.as_vec().retain(|member| members.get(&*member.key) == Some(&member.json));
    parts.encoded_fields.retain(|one| encoded_fields.get(&(&*one.name, &*one.text)) == Some(&one.form));

    let both = parts.all_fields_but.take().zip(other.all_fields_but.clone());
    parts.all_fields_but = both.map(|(own, others)| [own, others, found].concat());
    parts.has_code_slot &= other.has_code_slot;
    parts.has_type_slot &= other.has_type_slot;
    attempt
}

/// Reads the response with one body template, and with the envelope's headers.
fn attempt<'a>(
    format: &'a Format,
    body: &'a Shape,
    matcher: Matcher,
    text: &'a str,
    response: &'a Response,
) -> Attempt<'a> {
    let has_media_type = has_media_type(response, format);
    let matched = match format.syntax_of(body) {
        Syntax::Json
            if matches!(body, Shape::Object(_)) || serde_json::from_str::<IgnoredAny>(text).is_ok() =>
        {
            matcher.json(body, Some(text.trim()))
        }
        Syntax::Json => Matched::nothing(Fit::Wrong),
        // A proxy's page is not the message, and neither is its empty response, which has no `Content-Type`.
        _ if !has_media_type || (text.is_empty() && response.content_type().is_empty()) => {
            Matched::nothing(Fit::Wrong)
        }
        syntax if response.is_cut || text.as_bytes() != response.body() => {
            matcher.text(body, text, syntax).uncertain()
        }
        syntax => matcher.text(body, text, syntax),
    };
    let is_exact = matched.fit == Fit::Exact && has_media_type;
    let mut headers = Matched::nothing(Fit::Exact);
    for (name, shape) in &*format.headers {
        headers.add(match response.header(name) {
            Some(value) => matcher.text(shape, value, Syntax::Text),
            // A header is also left out if its value is not valid HTTP, so its absence says nothing about a field.
            None => Matched { fit: Fit::Exact, ..matcher.json(shape, None).uncertain() },
        });
    }
    let has_slot = |wanted: Slot| {
        let mut captures = matched.captures.iter().chain(&headers.captures);
        let is_dropped = captures.any(|one| *one.slot == wanted && matches!(one.value, Captured::Dropped));
        let mut shapes = format.headers.iter().map(|(_, shape)| shape).chain([body]);
        !is_dropped && shapes.any(|shape| shape.has(&|slot| *slot == wanted))
    };
    let (has_code_slot, has_type_slot) = (has_slot(Slot::Code), has_slot(Slot::Type));
    let lacks_issues = matched.captures.iter().any(|capture| {
        capture.slot.holds_issues()
            && matches!(capture.value, Captured::Absent | Captured::Json("[]" | "{}", _))
            && capture.cast != Cast::Number
    });
    let is_ambiguous = matched.is_ambiguous || headers.is_ambiguous;
    // A header that differs does not put the body in doubt, but it does rule out an assumed error.
    let fits_assumption = matcher.assumed.is_none() || headers.fit == Fit::Exact;

    let mut collector = Collector::new(format, matcher, response.header(RETRY_AFTER).is_some());
    collector.add(matched);
    let found = collector.found;
    collector.add(headers);
    let parts = ErrorParts {
        origin: Origin::Envelope(format),
        has_code_slot,
        has_type_slot,
        is_irregular: !is_exact,
        ..collector.parts
    };
    Attempt { parts, is_exact: is_exact && fits_assumption, is_ambiguous, lacks_issues, found }
}

/// Returns whether the response has the envelope's media type, or none.
fn has_media_type(response: &Response, format: &Format) -> bool {
    let [received, declared] = [response.content_type(), &format.content_type].map(media_type);
    received.is_empty() || received.eq_ignore_ascii_case(declared)
}
