//! The value of each slot of an envelope, as JSON. No slot reaches a cause, a private field or a hidden message.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use serde_json::{Map, Value};

use super::{fields, headers};
use crate::Issue;
use crate::envelope::format::Slot;
use crate::error::field::{self, Field};
use crate::error::uri;
use crate::error::view::View;
use crate::json::{Escaping, write_json, write_string};

/// Appends the value and says whether there is one. If not, the caller cuts off what was appended.
pub(super) fn write(slot: &Slot, view: View<'_>, issue: Option<&Issue>, out: &mut Vec<u8>) -> bool {
    let start = out.len();
    let text = match slot {
        Slot::Status => return write_json(&view.code().as_u16(), out),
        Slot::Message | Slot::Detail if view.is_exposed() && message(view, out) => return true,
        Slot::Field(name) => {
            return fields::write_one(view, name, out) && !matches!(&out[start..], b"[]" | b"{}");
        }
        Slot::Constant(name) => {
            return view.constant(name).map(|json| out.extend_from_slice(json.as_bytes())).is_some();
        }
        Slot::RetryAfter | Slot::RetryAfterMs => return wait(slot, view, out),
        Slot::Fields => {
            fields::write(view, &|_| false, true, out);
            return close(b"{}", start, out);
        }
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
            return reference(slot, view, issue).map(|text| write_string(&text, out)).is_some();
        }
        // The list of issues needs the envelope's template, so `enveloped` writes it.
        Slot::Detail | Slot::Issues => None,
    };
    text.map(|text| write_string(text, out)).is_some()
}

fn reference(slot: &Slot, view: View<'_>, issue: Option<&Issue>) -> Option<String> {
    match slot {
        Slot::Type => view.problem_type().map(uri::reference),
        Slot::Instance => view.note(|notes| &notes.instance).map(uri::reference),
        Slot::Pointer => issue.and_then(Issue::plain_pointer),
        _ => issue.and_then(Issue::dotted_path),
    }
}

/// Makes an object or a list of the items from `start` on, each of which starts with a comma. False if there is none.
pub(super) fn close(brackets: &[u8; 2], start: usize, out: &mut Vec<u8>) -> bool {
    let has_items = out.get_mut(start).map(|comma| *comma = brackets[0]).is_some();
    if !has_items {
        out.push(brackets[0]);
    }
    out.push(brackets[1]);
    has_items
}

/// Appends the message, exposed or not, as a JSON string. One that mentions a private field is none.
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
            match piece.field_index().map(|index| view.field(index)) {
                Some(Some(value)) => placeholder(value, out),
                // It was made from a status, so it has no fields to fill the message with.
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

/// Appends a field's text as the inside of a JSON string. A number or a string is that as it stands.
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
    let Some(wait) = headers::retry_after(view) else {
        return fields::write_one(view, slot.field_of_wait(), out);
    };
    let unit = if matches!(slot, Slot::RetryAfterMs) { 1_000_000 } else { 1_000_000_000 };
    write_json(&u64::try_from(wait.as_nanos().div_ceil(unit)).unwrap_or(u64::MAX), out)
}

/// The paths keep the order in which they first come. An issue that is nowhere has the empty one.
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
