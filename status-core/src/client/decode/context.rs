//! Gives a decoded error what came with it.

use alloc::vec::Vec;

use super::reading::Reading;
use crate::client::apis::advice::{self, Hints};
use crate::client::apis::document::Document;
use crate::client::apis::issues;
use crate::client::response::signals;
use crate::client::response::{self, Response};
use crate::envelope::format::Slot;
use crate::error::spec::Erased;
use crate::json::is_shallow;
use crate::render::headers;
use crate::render::problem::has_message;

/// How an error was recognised, and what else is known of its response.
#[derive(Clone, Copy)]
pub(super) struct Found<'a> {
    pub response: &'a Response,
    pub reading: &'a Reading<'a>,
    /// The server has the same declaration.
    pub is_by_type: bool,
    /// What the table of APIs read, which fills the gaps of the reading. The caller's own errors need none.
    pub foreign: Option<&'a Document>,
    /// The one of that document's codes by which it matched.
    pub foreign_code: Option<&'a str>,
}

impl<'a> Found<'a> {
    pub fn new(response: &'a Response, reading: &'a Reading<'a>) -> Self {
        Found { response, reading, is_by_type: false, foreign: None, foreign_code: None }
    }

    /// An envelope knows better than a guess that a body has no message or no code.
    fn guessed(self) -> Option<&'a Document> {
        self.foreign.filter(|_| self.reading.format.is_none() || self.foreign_code.is_some())
    }
}

/// Leaves out what the error's declaration gives anyway, so that a usual one needs no context at all.
pub(super) fn add(error: &mut dyn Erased, found: Found<'_>) {
    let Found { reading, response, .. } = found;
    add_message_and_code(error, found);
    add_extensions(error, reading);
    let context = error.__context();
    if let Some(error_id) = reading.error_id.as_deref().or_else(|| found.foreign?.error_id.as_deref()) {
        context.notes().error_id = Some(error_id.into());
    }
    if let Some(instance) = &reading.instance {
        context.notes().instance = Some((**instance).into());
    }
    let foreign =
        found.foreign.filter(|foreign| reading.issues.is_empty() && !foreign.has_no_issues_beside(reading));
    if let issues @ [_, ..] = &foreign.map_or(&reading.issues, |foreign| &foreign.issues)[..] {
        let notes = context.notes();
        notes.issues = issues.into();
        let texts = [&notes.message, &notes.app_code, &notes.error_id, &notes.instance];
        let texts = texts.iter().map(|text| text.as_deref().map_or(0, str::len));
        let other_bytes = texts.chain(reading.members.iter().map(|member| member.json.len())).sum();
        issues::make_room(&mut notes.issues, other_bytes);
    }
    // What a foreign server adds to its 5xx may be a stack trace, which must not go on to our client.
    if let Some(data) = context.0.as_mut().filter(|_| response.status.as_u16() >= 500 && !found.is_by_type) {
        data.notes.withhold();
    }
    if found.foreign.is_some()
        || reading.code.is_some()
        || reading.wait.is_some()
        || signals::may_have_any(response)
    {
        add_advice(error, found);
    }
    keep_required_header(error, response);
}

fn add_message_and_code(error: &mut dyn Erased, found: Found<'_>) {
    let (view, Found { reading, is_by_type, .. }) = (error.__view(), found);
    let is_declared = view.spec().is_some_and(|spec| !spec.message.is_empty());
    // An envelope's `{message}` is the title where the error has no message.
    let is_only_title = |text: &str| {
        !is_declared
            && text == view.title()
            && reading.format.is_some_and(|format| format.sends(&Slot::Message))
    };
    let guessed = || {
        // As for `RemoteError`, a problem without a detail has its title as the message.
        let title = reading.title.as_deref().filter(|_| !is_by_type && reading.format.is_none());
        found
            .guessed()
            .map_or(title, |guessed| guessed.message.as_deref())
            .filter(|&text| text != view.title())
    };
    let message = match reading.message.as_deref().or_else(guessed) {
        Some(text) if (is_declared && has_message(view, text)) || is_only_title(text) => None,
        Some(text) => Some(text.into()),
        // The declared one would show what the server never said, or defaults as if they were values.
        None if is_declared && (!is_by_type || reading.may_lack_fields || view.message_is_private()) => {
            Some(view.title().into())
        }
        None => None,
    };
    let code =
        found.foreign_code.or(reading.code.as_deref()).or_else(|| found.guessed()?.app_code.as_deref());
    let app_code = code.filter(|&code| Some(code) != view.app_code());
    let lacks_app_code = code.is_none() && !is_by_type && view.app_code().is_some();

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
        let mut extensions =
            response::values(reading.members.iter().filter(|member| is_extension(&member.key)));
        extensions.retain(|_, value| is_shallow(value));
        error.__context().notes().extensions = extensions;
    }
    for (key, text) in reading.texts.iter().filter(|(key, _)| is_extension(key)) {
        error.__context().notes().extensions.insert((**key).into(), (**text).into());
    }
}

/// The wait, and whether to retry where the error would not say the same by itself.
fn add_advice(error: &mut dyn Erased, Found { response, reading, foreign, .. }: Found<'_>) {
    let signals = signals::read(response);
    let wait = signals.wait(reading.wait, foreign.and_then(|foreign| foreign.wait));
    if wait.is_some() {
        error.__context().notes().retry_after = wait;
    }
    let mut hints = foreign.map(Hints::of).unwrap_or_default();
    hints.code = reading.code.as_deref();
    hints.names_a_wait |= reading.wait.is_some();

    let view = error.__view();
    let declared = view.declared_retry();
    let advised =
        signals.verdict.or(declared).unwrap_or_else(|| advice::inferred(response.status, signals, hints));
    if advised != declared.unwrap_or(advice::status_advice(view.code(), wait.is_some())) {
        error.__context().notes().retry = Some(advised);
    }
}

/// So that an error which is forwarded is still a valid response of its status.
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
        values.into_iter().for_each(|value| error.__context().notes().add_header(name, value.into()));
    }
}
