//! An error as a `Status` with Google's standard details. It has only what an HTTP client may see too.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::time::Duration;
use std::collections::HashMap;

use tonic::Status;
use tonic::metadata::MetadataMap;
use tonic_types::{ErrorDetails, FieldViolation, StatusExt};

use super::carried::Carried;
use super::fit::{self, Amounts};
use super::names::{self, CUT_TRAILER, NAME_TRAILER, start_of};
use crate::envelope::format::NameCase;
use crate::error::field;
use crate::error::spec::Erased;
use crate::error::view::View;
use crate::json::string_of;
use crate::render::{Sent, headers};
use crate::server::ERROR_ID_HEADER;
use crate::{HttpError, Issue};

/// For the domain, the name and the id, which are always sent and so must leave room for the rest.
pub(super) const MAX_LABEL: usize = 256;

#[doc(hidden)]
pub fn status_of(error: HttpError) -> Status {
    let mut status = encode(&error);
    Carried::attach(&mut status, error, false);
    status
}

pub(super) fn encode(error: &HttpError) -> Status {
    let draft = Draft::of(error.__view());
    let all = Amounts {
        fields: draft.fields.len(),
        extensions: draft.extensions.len(),
        message: draft.message.len(),
        issues: draft.view.issues().len(),
    };
    fit::largest(all, &|amounts| draft.status(amounts, all))
}

/// All that would be sent if there were room.
struct Draft<'a> {
    view: View<'a>,
    reason: String,
    message: Cow<'a, str>,
    /// The shortest first, and so are the extensions.
    fields: Vec<(String, String)>,
    extensions: Vec<(String, String)>,
    wait: Option<Duration>,
}

impl<'a> Draft<'a> {
    fn of(view: View<'a>) -> Self {
        let declared = view.fields();
        let public = declared.iter().filter(|field| !field.private).filter_map(|declared| {
            let json = field::json(declared.value).filter(|json| !(declared.optional && json == "null"))?;
            Some((declared.name, json))
        });
        let added = view.notes().into_iter().flat_map(|notes| &notes.extensions);
        let added = added.filter(|(key, _)| !declared.iter().any(|field| field.name == *key));
        Draft {
            view,
            reason: names::reason(view),
            message: Sent(view).message(),
            fields: as_texts(public),
            extensions: as_texts(added.map(|(key, value)| (&**key, value.to_string()))),
            wait: headers::retry_after(view),
        }
    }

    fn status(&self, amounts: Amounts, all: Amounts) -> Status {
        let view = self.view;
        let id = view.note(|notes| &notes.error_id).map(|id| start_of(id, MAX_LABEL));
        let members = self.fields[..amounts.fields].iter().chain(&self.extensions[..amounts.extensions]);

        let mut details = ErrorDetails::new();
        let domain = start_of(view.domain().unwrap_or_default(), MAX_LABEL);
        details.set_error_info(&self.reason, domain, members.cloned().collect::<HashMap<_, _>>());
        if amounts.issues > 0 {
            details
                .set_bad_request(view.issues()[..amounts.issues].iter().map(violation).collect::<Vec<_>>());
        }
        if self.wait.is_some() {
            details.set_retry_info(self.wait);
        }
        if let Some(id) = id {
            details.set_request_info(id, "");
        }

        let is_named = view.name_in(NameCase::UpperSnake) == Some(&self.reason);
        let name = Some(start_of(view.name(), MAX_LABEL)).filter(|_| !is_named);
        let cut = amounts.short_of(all);
        let mut trailers = MetadataMap::new();
        for (key, text) in [(ERROR_ID_HEADER, id), (NAME_TRAILER, name), (CUT_TRAILER, cut.as_deref())] {
            set_trailer(&mut trailers, key, text.unwrap_or_default());
        }

        let ending = if amounts.message < all.message { "…" } else { "" };
        let message = [start_of(&self.message, amounts.message), ending].concat();
        Status::with_error_details_and_metadata(names::code_of(view), message, details, trailers)
    }
}

/// gRPC allows only printable ASCII there, and HTTP/2 no space at either end.
pub(super) fn set_trailer(trailers: &mut MetadataMap, key: &'static str, text: &str) {
    let is_plain =
        !text.is_empty() && text.trim() == text && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    if is_plain && let Ok(value) = text.parse() {
        trailers.insert(key, value);
    }
}

/// A string as it is, and any other value as its JSON.
fn as_texts<'a>(members: impl Iterator<Item = (&'a str, String)>) -> Vec<(String, String)> {
    let text_of = |json: String| string_of(&json).map(String::from).unwrap_or(json);
    let mut texts: Vec<(String, String)> = members.map(|(name, json)| (name.into(), text_of(json))).collect();
    texts.sort_by_key(|(name, text)| name.len() + text.len());
    texts
}

fn violation(issue: &Issue) -> FieldViolation {
    FieldViolation {
        reason: issue.code().unwrap_or_default().into(),
        ..FieldViolation::new(issue.dotted_path().unwrap_or_default(), issue.detail())
    }
}
