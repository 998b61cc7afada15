//! Adds to a decoded error what came with it: the message, the code, the issues, the wait and so on.
//!
//! What the error's declaration gives anyway is left out, so a usual error needs no allocation for its context.

use alloc::vec::Vec;

use super::reading::{Form, Origin, Reading};
use super::received::Received;
use crate::client::apis::summary::Summary;
use crate::client::apis::{advice, issues};
use crate::client::response::{Response, body, signals};
use crate::codes;
use crate::envelope::format::Slot;
use crate::error::spec::Erased;
use crate::json::{self, is_shallow};
use crate::render::headers;
use crate::render::problem::has_message;

/// What is known about a response, and how its error was recognised.
#[derive(Clone, Copy)]
pub(crate) struct Evidence<'a> {
    pub received: &'a Received,
    pub reading: &'a Reading<'a>,
    /// The response identifies the error, so the server has the same declaration.
    pub is_identified: bool,
    /// What the table of APIs read, which fills the gaps of the reading. The caller's own errors do not need it.
    pub summary: Option<&'a Summary>,
    /// The code of the summary that the error matched by.
    pub foreign_code: Option<&'a str>,
}

impl<'a> Evidence<'a> {
    pub fn new(received: &'a Received, reading: &'a Reading<'a>) -> Self {
        Evidence { received, reading, is_identified: false, summary: None, foreign_code: None }
    }
}

pub(crate) fn add(error: &mut dyn Erased, evidence: Evidence<'_>) {
    let (reading, response) = (evidence.reading, &evidence.received.response);
    add_message_and_code(error, evidence);
    add_extensions(error, reading);
    let context = error.__context();
    if let Some(error_id) = reading.error_id.as_deref().or_else(|| evidence.summary?.error_id.as_deref()) {
        context.notes().error_id = Some(error_id.into());
    }
    if let Some(instance) = &reading.instance {
        context.notes().instance = Some((**instance).into());
    }
    let own_text = || reading.format().and(reading.message.as_deref().or(reading.title.as_deref()));
    let summary =
        evidence.summary.filter(|summary| reading.issues.is_empty() && !summary.only_issue_is(own_text()));
    if let received @ [_, ..] = &summary.map_or(&reading.issues, |summary| &summary.issues)[..] {
        let notes = context.notes();
        notes.issues = received.into();
        let texts = [&notes.message, &notes.app_code, &notes.error_id, &notes.instance];
        let texts = texts.iter().map(|text| text.as_deref().map_or(0, str::len));
        let other_bytes = texts.chain(reading.members.iter().map(|member| member.json.len())).sum();
        issues::truncate(&mut notes.issues, other_bytes);
    }
    // What another server adds to its 5xx may be a stack trace, which must not reach our own client.
    if let Some(data) =
        context.0.as_mut().filter(|_| response.status.as_u16() >= 500 && !evidence.is_identified)
    {
        data.notes.withhold();
    }
    add_advice(error, evidence);
    keep_required_header(error, response);
}

fn add_message_and_code(error: &mut dyn Erased, evidence: Evidence<'_>) {
    let (view, Evidence { reading, is_identified, foreign_code, .. }) = (error.__view(), evidence);
    // If the error's own envelope found no message or no code, there is none, whatever the table found.
    let summary = evidence.summary.filter(|_| reading.format().is_none() || foreign_code.is_some());
    let is_declared = view.spec().is_some_and(|spec| !spec.message.is_empty());
    // An envelope's `{message}` is the title if the error has no message.
    let is_only_title = |text: &str| {
        !is_declared
            && text == view.title()
            && reading.format().is_some_and(|format| format.sends(&Slot::Message))
    };
    let other_message = || {
        // As for `RemoteError::message`, the title of a problem without a detail is its message.
        let title = reading.title.as_deref().filter(|_| !is_identified && reading.format().is_none());
        summary.map_or(title, |summary| summary.message.as_deref()).filter(|&text| text != view.title())
    };
    let has_all_fields =
        matches!(reading.origin, Origin::Problem | Origin::XmlProblem) || reading.all_fields_but.is_some();
    let message = match reading.message.as_deref().or_else(other_message) {
        Some(text) if (is_declared && has_message(view, text)) || is_only_title(text) => None,
        Some(text) => Some(text.into()),
        // The declared message would show words that the server never sent, or defaults as if they were values.
        None if is_declared && (!is_identified || !has_all_fields || view.message_is_private()) => {
            Some(view.title().into())
        }
        None => None,
    };
    let code = foreign_code.or(reading.code.as_deref()).or_else(|| summary?.app_code.as_deref());
    let app_code = code.filter(|&code| Some(code) != view.app_code());
    let lacks_app_code = code.is_none() && !is_identified && view.app_code().is_some();

    if message.is_some() {
        error.__context().notes().message = message;
    }
    if app_code.is_some() || lacks_app_code {
        let notes = error.__context().notes();
        (notes.app_code, notes.lacks_app_code) = (app_code.map(Into::into), lacks_app_code);
    }
}

fn add_extensions(error: &mut dyn Erased, reading: &Reading<'_>) {
    let fields = error.__view().spec().map_or(&[][..], |spec| spec.fields);
    let is_extension = |key: &str| !fields.iter().any(|field| field.name == key);
    if reading.members.iter().any(|member| is_extension(&member.key)) {
        let mut extensions = body::to_map(reading.members.iter().filter(|member| is_extension(&member.key)));
        extensions.retain(|_, value| is_shallow(value));
        error.__context().notes().extensions = extensions;
    }
    for arrival in reading.arrivals.iter().filter(|arrival| is_extension(&arrival.name)) {
        let is_wait = ["retry_after", "retry_after_ms"].contains(&&*arrival.name);
        let value = match arrival.form {
            Form::Json => json::from_str(&arrival.text).ok().filter(is_shallow),
            Form::Number if !is_wait => json::from_str(&arrival.text).ok().filter(is_shallow),
            Form::Metadata | Form::Displayed => Some((*arrival.text).into()),
            _ => None,
        };
        if let Some(value) = value {
            error.__context().notes().extensions.entry(&*arrival.name).or_insert(value);
        }
    }
}

/// Adds the wait, and the retry advice if the error would not give the same advice by itself.
fn add_advice(error: &mut dyn Erased, Evidence { received, reading, summary, .. }: Evidence<'_>) {
    let response = &received.response;
    // The caller's own error may describe another API, whose rules say more than the error's code does.
    let needs_rules = response.status == codes::TOO_MANY_REQUESTS || reading.is_irregular;
    let has_hints = needs_rules || summary.is_some() || reading.code.is_some() || reading.wait.is_some();
    if !has_hints && !signals::may_have_any(response) {
        return;
    }
    let signals = signals::read(response);
    let wait = signals.wait(reading.wait, summary.and_then(|summary| summary.wait));
    let wait = wait.or_else(|| summary?.default_wait);
    if wait.is_some() {
        error.__context().notes().retry_after = wait;
    }
    let mut hints = summary.map(Summary::hints).unwrap_or_default();
    hints.own_code = reading.code.as_deref();
    hints.names_a_wait |= reading.wait.is_some();

    let view = error.__view();
    let declared = view.declared_retry();
    let advised = signals.verdict.or(declared).unwrap_or_else(|| {
        if needs_rules {
            hints.by_rules = received.summary().advice;
        }
        advice::inferred(response.status, signals, hints)
    });
    if advised != declared.unwrap_or(advice::status_advice(view.code(), wait.is_some())) {
        error.__context().notes().retry = Some(advised);
    }
}

/// Copies the header that the status requires, so that a forwarded error is still a valid response.
fn keep_required_header(error: &mut dyn Erased, response: &Response) {
    let name = match response.status.as_u16() {
        300..=399 => "Location",
        401 => "WWW-Authenticate",
        405 => "Allow",
        407 => "Proxy-Authenticate",
        416 => "Content-Range",
        426 => "Upgrade",
        449 => "Ms-Echo-Request",
        _ => return,
    };
    let values: Vec<&str> = response.values(name).collect();
    if headers::value(error.__view(), name) != Some(values.join(", ")) {
        for value in values {
            error.__context().notes().add_header(name, value.into());
        }
    }
}
