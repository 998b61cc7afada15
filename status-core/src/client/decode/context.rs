//! Adds to a decoded error what came with it: the message, the code, the issues, the wait and so on.
//!
//! What the error's declaration gives anyway is left out, so a usual error needs no allocation for its context.

use alloc::vec::Vec;

use super::parts::{ErrorParts, Form, Origin};
use super::received::Received;
use super::retry_hints::RetryHints;
use crate::client::apis::summary::Summary;
use crate::client::apis::{advice, issues};
use crate::client::response::{Response, body, signals};
use crate::codes;
use crate::envelope::format::Slot;
use crate::error::spec::Erased;
use crate::json::{self, is_shallow};
use crate::render::headers;
use crate::render::problem::has_message;

/// Everything that the context of a decoded error is filled from.
#[derive(Clone, Copy)]
pub(crate) struct ContextSources<'a> {
    pub received: &'a Received,
    pub parts: &'a ErrorParts<'a>,
    /// The response names the error by its problem type or its gRPC reason, so the server has the same declaration.
    pub is_identified: bool,
    /// What the table of APIs found. It supplies whatever `parts` lacks, and is `None` for the caller's own errors.
    pub summary: Option<&'a Summary>,
    /// The app code that the error matched by, if the table of APIs found that code.
    pub foreign_code: Option<&'a str>,
}

impl<'a> ContextSources<'a> {
    pub fn new(received: &'a Received, parts: &'a ErrorParts<'a>) -> Self {
        ContextSources { received, parts, is_identified: false, summary: None, foreign_code: None }
    }
}

pub(crate) fn add(error: &mut dyn Erased, sources: ContextSources<'_>) {
    let (parts, received, response) = (sources.parts, sources.received, &sources.received.response);
    add_message_and_code(error, sources);
    add_extensions(error, parts);
    let context = error.__context();
    // An envelope may have no slot for the id. The summary then takes the id from the header.
    let for_id = || sources.summary.or_else(|| response.header("x-error-id").map(|_| received.summary()));
    if let Some(error_id) = parts.error_id.as_deref().or_else(|| for_id()?.error_id.as_deref()) {
        context.notes().error_id = Some(error_id.into());
    }
    if let Some(instance) = &parts.instance {
        context.notes().instance = Some((**instance).into());
    }
    let own_text = || parts.format().and(parts.message.as_deref().or(parts.title.as_deref()));
    let summary =
        sources.summary.filter(|summary| parts.issues.is_empty() && !summary.only_issue_is(own_text()));
    if let found @ [_, ..] = &summary.map_or(&parts.issues, |summary| &summary.issues)[..] {
        let notes = context.notes();
        notes.issues = found.into();
        let texts = [&notes.message, &notes.app_code, &notes.error_id, &notes.instance];
        let texts = texts.iter().map(|text| text.as_deref().map_or(0, str::len));
        let other_bytes = texts.chain(parts.members.iter().map(|member| member.json.len())).sum();
        issues::truncate(&mut notes.issues, other_bytes);
    }
    // What another server adds to its 5xx may be a stack trace, which must not reach our own client.
    if response.status.as_u16() >= 500 && !sources.is_identified {
        context.withhold();
    }
    add_advice(error, sources);
    keep_required_header(error, response);
}

fn add_message_and_code(error: &mut dyn Erased, sources: ContextSources<'_>) {
    let (view, ContextSources { parts, is_identified, foreign_code, .. }) = (error.__view(), sources);
    // If the error's own envelope found no message or no app code, the response has none. The table of APIs is then
    // ignored.
    let summary = sources.summary.filter(|_| parts.format().is_none() || foreign_code.is_some());
    let is_declared = view.spec().is_some_and(|spec| !spec.message.is_empty());
    // An envelope's `{message}` is the title if the error has no message.
    let is_only_title = |text: &str| {
        !is_declared
            && text == view.title()
            && parts.format().is_some_and(|format| format.sends(&Slot::Message))
    };
    let other_message = || {
        // As for `RemoteError::message`, the title of a problem without a detail is its message.
        let title = parts.title.as_deref().filter(|_| !is_identified && parts.format().is_none());
        summary.map_or(title, |summary| summary.message.as_deref()).filter(|&text| text != view.title())
    };
    let has_all_fields =
        matches!(parts.origin, Origin::Problem | Origin::XmlProblem) || parts.all_fields_but.is_some();
    // A body may only look like a problem. If the table was applied, it has judged `detail` and `code` too.
    let (own_message, own_code) = match (parts.origin, summary) {
        (Origin::Problem, Some(summary)) => {
            let is_blank = parts.message.as_ref().is_none_or(|detail| detail.trim().is_empty());
            (if is_blank { parts.message.as_deref() } else { summary.message.as_deref() }, None)
        }
        _ => (parts.message.as_deref(), parts.code.as_deref()),
    };
    let message = match own_message.or_else(other_message) {
        Some(text) if (is_declared && has_message(view, text)) || is_only_title(text) => None,
        Some(text) => Some(text.into()),
        // Use the title. The declared message would show words that the server never sent, or a field's default as
        // if the server had sent that value.
        None if is_declared && (!is_identified || !has_all_fields || view.message_is_private()) => {
            Some(view.title().into())
        }
        None => None,
    };
    let code = foreign_code.or(own_code).or_else(|| summary?.app_code.as_deref());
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

fn add_extensions(error: &mut dyn Erased, parts: &ErrorParts<'_>) {
    let fields = error.__view().spec().map_or(&[][..], |spec| spec.fields);
    let is_extension = |key: &str| !fields.iter().any(|field| field.name == key);
    if parts.members.iter().any(|member| is_extension(&member.key)) {
        let mut extensions = body::to_map(parts.members.iter().filter(|member| is_extension(&member.key)));
        extensions.retain(|_, value| is_shallow(value));
        error.__context().notes().extensions = extensions;
    }
    for encoded in parts.encoded_fields.iter().filter(|encoded| is_extension(&encoded.name)) {
        let is_wait = ["retry_after", "retry_after_ms"].contains(&&*encoded.name);
        let value = match encoded.form {
            Form::Json => json::from_str(&encoded.text).ok().filter(is_shallow),
            Form::Number if !is_wait => json::from_str(&encoded.text).ok().filter(is_shallow),
            Form::Metadata | Form::Displayed => Some((*encoded.text).into()),
            _ => None,
        };
        if let Some(value) = value {
            error.__context().notes().extensions.entry(&*encoded.name).or_insert(value);
        }
    }
}

/// Adds the wait, and the retry advice if the error would not give the same advice by itself.
fn add_advice(error: &mut dyn Erased, ContextSources { received, parts, summary, .. }: ContextSources<'_>) {
    let response = &received.response;
    // The caller's own error may describe another API. `advice::RULES` can then know more than the app code shows,
    // such as that a 429 is for a daily quota.
    let needs_rules = response.status == codes::TOO_MANY_REQUESTS || parts.is_irregular;
    let has_hints = needs_rules || summary.is_some() || parts.code.is_some() || parts.wait.is_some();
    if !has_hints && !signals::may_have_any(response) {
        return;
    }
    let hints = RetryHints {
        received,
        signals: signals::read(response),
        own_wait: parts.wait,
        own_code: parts.code.as_deref(),
        uses_table: summary.is_some(),
        needs_rules,
    };
    let wait = hints.wait();
    if wait.is_some() {
        error.__context().notes().retry_after = wait;
    }
    let view = error.__view();
    let declared = view.declared_retry();
    let advised = hints.advice(declared);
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
