//! Decodes and changes a problem document that is already text. The other members stay exactly as they were written.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde_json::Value;

use crate::error::spec::Erased;
use crate::json::{self, members, string_of};
use crate::server::recast::undeclared_copy;
use crate::status::header_syntax::PROBLEM_JSON;
use crate::{Code, HttpError, RemoteError, StatusError};

/// Decodes a problem document that another service or another library wrote.
pub(super) fn decode(status: Code, text: &str) -> Option<HttpError> {
    let remote = RemoteError::<HttpError>::decode(status, [("content-type", PROBLEM_JSON)], text);
    let mut error = Some(remote).filter(|remote| !remote.is_body_cut())?.into_error().ok()?;
    error.__context().data().is_relayed = true;
    // Many envelopes make their code from the error's name. The nearest thing in a problem is its type.
    match error.problem_type().map(name_from_type).filter(|name| !name.is_empty()) {
        Some(name) => Some(undeclared_copy(&error, status, &name, error.title())),
        None => Some(error),
    }
}

/// Turns `/problems/user-not-found` into `UserNotFound`.
fn name_from_type(uri: &str) -> String {
    let last = uri.trim_end_matches('/').rsplit(['/', ':', '#']).next().unwrap_or_default();
    let words = last.split(|character: char| !character.is_ascii_alphanumeric());
    words
        .filter_map(|word| word.split_at_checked(1))
        .map(|(first, rest)| first.to_ascii_uppercase() + rest)
        .collect()
}

/// Returns `text` with what the hooks changed. `decoded` is the error of `text`, and the hooks made `changed` of it.
///
/// Returns `None` if `changed` is another error or has an envelope, and so needs a body of its own.
pub(super) fn with_changes(text: &str, decoded: &HttpError, changed: &HttpError) -> Option<String> {
    let view = changed.__view();
    view.data.filter(|data| data.is_relayed && view.envelope().is_none())?;
    let (before, after) = (decoded.problem_json(), changed.problem_json());
    let (mut rest, before, after) =
        (ProblemText::parse(text)?, ProblemText::parse(&before)?, ProblemText::parse(&after)?);
    let is_message_replaced = decoded.message() != changed.message() && changed.message() != changed.title();
    if before.members == after.members && !is_message_replaced {
        return Some(text.into());
    }
    let mut members = Vec::new();
    for (key, json) in &after.members {
        let sent = if before.json(key) == Some(json) { rest.json(key) } else { Some(&**json) };
        members.extend(sent.map(|json| (key.clone(), Cow::Owned(json.into()))));
    }
    // What remains is what the decoded error does not send, such as the `detail` of a 5xx.
    let is_decided = |key: &str| {
        before.json(key).or(after.json(key)).is_some() || (key == "detail" && is_message_replaced)
    };
    rest.members.retain(|(key, _)| !is_decided(key));
    members.append(&mut rest.members);
    Some(ProblemText { members, is_changed: true }.to_json())
}

pub(super) struct ProblemText<'a> {
    /// Each key with the JSON of its value, in the order of the document.
    members: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    pub is_changed: bool,
}

impl<'a> ProblemText<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let members = members::parse(text)?.into_iter().map(|member| (member.key, member.json.into()));
        Some(ProblemText { members: members.collect(), is_changed: false })
    }

    fn json(&self, key: &str) -> Option<&str> {
        self.members.iter().rfind(|(other, _)| other == key).map(|(_, json)| &**json)
    }

    fn string(&self, key: &str) -> Option<Cow<'_, str>> {
        string_of(self.json(key)?)
    }

    fn set(&mut self, key: &'static str, value: impl Into<Value>) {
        let json = Cow::Owned(value.into().to_string());
        match self.members.iter_mut().rfind(|(other, _)| other == key) {
            Some((_, old)) => *old = json,
            None => self.members.push((key.into(), json)),
        }
        self.is_changed = true;
    }

    pub fn error_id(&self) -> Option<Cow<'_, str>> {
        self.string("error_id").filter(|id| !id.is_empty())
    }

    pub fn set_error_id(&mut self, id: &str) {
        if self.error_id().as_deref() != Some(id) {
            self.set("error_id", id);
        }
    }

    /// Makes the document agree with the status line, as RFC 9457 demands. Returns whether that changed it.
    pub fn set_status(&mut self, status: Code) -> bool {
        let written = self.json("status").and_then(|json| json.parse::<u16>().ok());
        if written.is_none_or(|written| written == status.as_u16()) {
            return false;
        }
        self.set("status", status.as_u16());
        // A problem without a type has the phrase of its status as the title.
        if self.string("type").is_none_or(|uri| uri == "about:blank") {
            self.set("title", HttpError::received(status).title());
        }
        // The detail was written for a 4xx, and a 5xx shows none.
        if status.as_u16() >= 500 && written < Some(500) {
            self.members.retain(|(key, _)| key != "detail");
        }
        true
    }

    pub fn to_json(&self) -> String {
        json::object(self.members.iter().map(|(key, json)| (key, json)))
    }
}
