//! Renders the problem document. Rendering cannot fail: a value that cannot be serialized is left out.
//!
//! The preset `problem` gives the same bytes, as a property test shows. This writer is kept because walking
//! the preset's template takes three times as long in the benchmark.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use status_shared::http::PROBLEM_MEMBERS;

use super::scratch::with_scratch;
use super::{fields, slots};
use crate::Issue;
use crate::error::uri;
use crate::error::view::View;
use crate::json::{self, write_json, write_string};

pub(crate) fn text(view: View<'_>) -> Cow<'static, str> {
    match view.bare_spec() {
        Some(spec) => Cow::Borrowed(spec.body),
        None => Cow::Owned(json::into_text(with_scratch(|out| {
            render(view, out);
            out.to_vec()
        }))),
    }
}

/// Returns whether the error's own message equals `text`. May return false for a message that needs escapes.
pub(crate) fn has_message(view: View<'_>, text: &str) -> bool {
    with_scratch(|out| {
        slots::message(view, out)
            && out[1..out.len() - 1] == *text.as_bytes()
            && !text.as_bytes().contains(&b'\\')
    })
}

pub(super) fn render(view: View<'_>, out: &mut Vec<u8>) {
    head(view, out);
    let start = out.len();
    out.extend_from_slice(b",\"detail\":");
    if !(view.is_exposed() && slots::message(view, out)) {
        out.truncate(start);
    }
    if let Some(instance) = view.note(|notes| &notes.instance) {
        member(",\"instance\":", &uri::reference(instance), out);
    }
    if let Some(app_code) = view.own_app_code() {
        member(",\"code\":", app_code, out);
    }
    if let Some(notes) = view.notes() {
        if let Some(error_id) = &notes.error_id {
            member(",\"error_id\":", error_id, out);
        }
        issues(&notes.issues, out);
    }
    // The macros refuse a reserved field name unless the error has an envelope.
    let skip_declared_check = view.spec().is_some_and(|spec| spec.envelope.is_none());
    fields::write(view, &|name| PROBLEM_MEMBERS.contains(&name), skip_declared_check, out);
    out.push(b'}');
}

/// Appends a member whose value is a string. `prefix` is the key as `json::write_key` would write it. The keys of a
/// problem are fixed, so they are not escaped again for each response.
fn member(prefix: &str, text: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(prefix.as_bytes());
    write_string(text, out);
}

fn head(view: View<'_>, out: &mut Vec<u8>) {
    if let Some(spec) = view.spec().filter(|_| view.note(|notes| &notes.title).is_none()) {
        return out.extend_from_slice(&spec.body.as_bytes()[..spec.head_length]);
    }
    out.push(b'{');
    if let Some(problem_type) = view.problem_type() {
        member("\"type\":", &uri::reference(problem_type), out);
        out.push(b',');
    }
    member("\"title\":", view.title(), out);
    out.extend_from_slice(b",\"status\":");
    write_json(&view.code().as_u16(), out);
}

fn issues(issues: &[Issue], out: &mut Vec<u8>) {
    for (index, issue) in issues.iter().enumerate() {
        member(if index == 0 { ",\"errors\":[{\"detail\":" } else { ",{\"detail\":" }, &issue.detail, out);
        for (prefix, text) in [(",\"pointer\":", &issue.pointer), (",\"code\":", &issue.code)] {
            text.as_ref().inspect(|text| member(prefix, text, out));
        }
        out.extend_from_slice(if index + 1 == issues.len() { b"}]" } else { b"}" });
    }
}
