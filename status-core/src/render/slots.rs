//! The value of each slot of an envelope. No slot can reach a cause, a private field or a hidden message.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use serde_json::{Map, Value};
use status_shared::envelope::render::SlotValues;

use super::fields;
use crate::Issue;
use crate::envelope::format::{Cast, Slot};
use crate::error::field::{self, Field};
use crate::error::uri;
use crate::error::view::View;
use crate::json::{self, Escaping, close, write_json, write_string};

impl SlotValues for View<'_> {
    fn write(&self, slot: &Slot, issue: Option<usize>, out: &mut Vec<u8>) -> bool {
        let (view, issue) = (*self, issue.and_then(|index| self.issues().get(index)));
        let owned;
        let text = match slot {
            Slot::Status => return write_json(&view.code().as_u16(), out),
            Slot::Message | Slot::Detail if view.is_exposed() && message(view, out) => return true,
            Slot::Field(name) => return fields::write_one(view, name, out),
            Slot::Constant(name) => {
                return view.constant(name).map(|json| out.extend_from_slice(json.as_bytes())).is_some();
            }
            Slot::RetryAfter | Slot::RetryAfterMs => return wait(slot, view, out),
            Slot::IssuesByField => return issues_by_field(view, out),
            Slot::Title => Some(view.title()),
            Slot::Message => Some(view.plain_message()),
            Slot::Name => Some(view.name()),
            Slot::Code => view.app_code(),
            Slot::ErrorId => view.note(|notes| &notes.error_id),
            Slot::Grpc => Some(view.grpc()),
            Slot::Domain => view.domain(),
            Slot::IssueDetail => issue.map(Issue::detail),
            Slot::IssueCode => issue.and_then(Issue::code),
            Slot::Fragment => issue.and_then(Issue::pointer),
            Slot::Type | Slot::Instance | Slot::Pointer | Slot::Path => {
                owned = reference(slot, view, issue);
                owned.as_deref()
            }
            // The renderer builds `{fields}` and `{issues}` from their parts.
            Slot::Detail | Slot::Fields | Slot::Issues => None,
        };
        text.map(|text| write_string(text, out)).is_some()
    }

    fn write_members(&self, slot: &Slot, cast: Cast, is_taken: &dyn Fn(&str) -> bool, out: &mut Vec<u8>) {
        let mut object = Vec::new();
        match (slot, cast) {
            (Slot::Fields, Cast::AsItIs) => return fields::write(*self, is_taken, false, out),
            (Slot::Fields, _) => object = fields::object(*self),
            _ if self.write(slot, None, &mut object) => {}
            _ => return,
        }
        let object = json::into_text(object);
        for member in
            json::members::parse(&object).unwrap_or_default().iter().filter(|member| !is_taken(&member.key))
        {
            out.push(b',');
            write_string(&member.key, out);
            out.push(b':');
            if cast == Cast::Text && !member.json.starts_with('"') {
                write_string(member.json, out);
            } else {
                out.extend_from_slice(member.json.as_bytes());
            }
        }
    }

    fn text_of(&self, json: String) -> String {
        json::text_of_json(json)
    }

    fn issue_count(&self) -> usize {
        self.issues().len()
    }
}

fn reference(slot: &Slot, view: View<'_>, issue: Option<&Issue>) -> Option<String> {
    match slot {
        Slot::Type => view.problem_type().map(uri::reference),
        Slot::Instance => view.note(|notes| &notes.instance).map(uri::reference),
        Slot::Pointer => issue.and_then(Issue::plain_pointer),
        _ => issue.and_then(Issue::dotted_path),
    }
}

/// Appends the message as a JSON string, whether or not the error is exposed. Returns false if there is no
/// message, or if the message mentions a private field.
pub(super) fn message(view: View<'_>, out: &mut Vec<u8>) -> bool {
    let start = out.len();
    if let Some(given) = view.note(|notes| &notes.message) {
        write_string(given, out);
    } else if let Some(shown) = view.shown_message() {
        out.push(b'"');
        // A `Display` that fails has still written what it could.
        _ = write!(Escaping(out), "{shown}");
        out.push(b'"');
    } else if view.message_is_private() {
    } else if let Some(spec) = view.spec().filter(|spec| !spec.message.is_empty()) {
        out.push(b'"');
        for piece in spec.message {
            if !piece.json.is_empty() {
                out.extend_from_slice(piece.json.as_bytes());
            }
            match piece.field.map(|index| view.field(index)) {
                Some(Some(value)) => placeholder(value, out),
                // The field is missing, or the error was created from a bare status.
                Some(None) => {
                    out.truncate(start);
                    return false;
                }
                None => {}
            }
        }
        out.push(b'"');
    } else if let Some(restored) = view.untyped().and_then(|untyped| untyped.message.as_ref()) {
        write_string(restored, out);
    }
    out.len() > start
}

/// Appends a field's text inside a JSON string. The JSON of a number or a string needs no further escapes.
fn placeholder(value: &dyn Field, out: &mut Vec<u8>) {
    let start = out.len();
    value.write_json(out);
    match out.get(start) {
        Some(b'0'..=b'9' | b'-' | b't' | b'f') => return,
        Some(b'"') => {}
        _ => {
            out.truncate(start);
            write_string(&field::text(value), out);
        }
    }
    out.pop();
    out.remove(start);
}

fn wait(slot: &Slot, view: View<'_>, out: &mut Vec<u8>) -> bool {
    let Some(wait) = super::headers::retry_after(view) else {
        // The schema promises the declared type for a field, and a whole number for anything else.
        let (name, start) = (slot.field_of_wait(), out.len());
        let is_field = view.fields().iter().any(|field| field.name == name);
        return fields::write_one(view, name, out)
            && (is_field || out[start..].iter().all(u8::is_ascii_digit));
    };
    let unit = if matches!(slot, Slot::RetryAfterMs) { 1_000_000 } else { 1_000_000_000 };
    write_json(&u64::try_from(wait.as_nanos().div_ceil(unit)).unwrap_or(u64::MAX), out)
}

/// Appends an object from each path to its messages, in the order of the issues. An issue without a location
/// has the empty path.
fn issues_by_field(view: View<'_>, out: &mut Vec<u8>) -> bool {
    let (mut positions, mut members) = (Map::new(), Vec::<Vec<u8>>::new());
    for issue in view.issues() {
        let path = issue.dotted_path().unwrap_or_default();
        let position =
            positions.get(&path).and_then(Value::as_u64).map_or(members.len(), |position| position as usize);
        if position == members.len() {
            let mut member = Vec::from(*b",");
            write_string(&path, &mut member);
            member.extend_from_slice(b":[");
            members.push(member);
            positions.insert(path, position.into());
        } else {
            members[position].push(b',');
        }
        write_string(issue.detail(), &mut members[position]);
    }
    let start = out.len();
    for member in &members {
        out.extend_from_slice(member);
        out.push(b']');
    }
    close(b"{}", start, out)
}
