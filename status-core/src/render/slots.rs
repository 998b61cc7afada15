//! The value of each slot of an envelope. No slot can reach a cause, a private field or a hidden message.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use status_shared::envelope::render::{SlotValues, write_member};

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
        let write =
            |text: Option<&str>, out: &mut Vec<u8>| text.map(|text| write_string(text, out)).is_some();
        let text = match slot {
            Slot::Status => return write_json(&view.code().as_u16(), out),
            Slot::Message | Slot::Detail if view.is_exposed() && message(view, out) => return true,
            Slot::Field(name) => return fields::write_one(view, name, out),
            Slot::Constant(name) => {
                return view.constant(name).map(|json| out.extend_from_slice(json.as_bytes())).is_some();
            }
            Slot::RetryAfter => return wait(slot, 1_000_000_000, view, out),
            Slot::RetryAfterMs => return wait(slot, 1_000_000, view, out),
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
            Slot::Type => return write(view.problem_type().map(uri::reference).as_deref(), out),
            Slot::Instance => {
                return write(view.note(|notes| &notes.instance).map(uri::reference).as_deref(), out);
            }
            Slot::Pointer => return write(issue.and_then(Issue::plain_pointer).as_deref(), out),
            Slot::Path => return write(issue.and_then(Issue::dotted_path).as_deref(), out),
            // The renderer builds `{fields}` and `{issues}` from their parts.
            Slot::Detail | Slot::Fields | Slot::Issues => None,
        };
        write(text, out)
    }

    fn write_members(&self, slot: &Slot, cast: Cast, is_taken: &dyn Fn(&str) -> bool, out: &mut Vec<u8>) {
        if matches!((slot, cast), (Slot::Fields, Cast::AsItIs)) {
            return fields::write(*self, is_taken, false, out);
        }
        let mut object = Vec::new();
        if *slot == Slot::Fields {
            object = fields::object(*self);
        } else if !self.write(slot, None, &mut object) {
            return;
        }
        let object = json::into_text(object);
        let members = json::members::parse(&object).unwrap_or_default();
        for member in members.iter().filter(|member| !is_taken(&member.key)) {
            write_member(&member.key, member.json, cast, out);
        }
    }

    fn text_of(&self, json: String) -> String {
        json::text_of_json(json)
    }

    fn issue_count(&self) -> usize {
        self.issues().len()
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

/// Appends the wait, rounded up to a whole `unit` of nanoseconds. Without a wait, appends the field of the slot's name.
fn wait(slot: &Slot, unit: u128, view: View<'_>, out: &mut Vec<u8>) -> bool {
    let Some(wait) = super::headers::retry_after(view) else {
        // The schema promises the declared type for a field, and a whole number for anything else.
        let (name, start) = (slot.keyword(), out.len());
        let is_field = view.fields().iter().any(|field| field.name == name);
        return fields::write_one(view, name, out)
            && (is_field || out[start..].iter().all(u8::is_ascii_digit));
    };
    write_json(&u64::try_from(wait.as_nanos().div_ceil(unit)).unwrap_or(u64::MAX), out)
}

/// Appends an object from each path to its messages, in the order of the issues. An issue without a location
/// has the empty path.
fn issues_by_field(view: View<'_>, out: &mut Vec<u8>) -> bool {
    let (mut positions, mut members) = (BTreeMap::new(), Vec::<Vec<u8>>::new());
    for issue in view.issues() {
        let path = issue.dotted_path().unwrap_or_default();
        let position = *positions.entry(path).or_insert_with_key(|path| {
            members.push(json::key(path).into());
            members.len() - 1
        });
        let member = &mut members[position];
        member.push(if member.ends_with(b":") { b'[' } else { b',' });
        write_string(issue.detail(), member);
    }
    let start = out.len();
    for member in &members {
        out.extend_from_slice(member);
        out.push(b']');
    }
    close(b"{}", start, out)
}
