//! Bodies in an envelope that were rendered at compile time, except for the message and the fields.
//!
//! Walking the envelope's template for each response takes 1.7 times as long in the benchmark.

use alloc::vec::Vec;

use super::slots;
use crate::error::spec::{BodyPart, Spec, present};
use crate::error::view::View;

/// Returns whether headers were added at run time. Such an error cannot use a prepared body, because an added
/// `Retry-After` changes the slot `{retry_after}`.
fn has_added_headers(view: View<'_>) -> bool {
    view.notes().is_some_and(|notes| notes.has_headers())
}

/// Returns the whole body of an error without fields or context.
pub(super) fn body(spec: &Spec, view: View<'_>) -> Option<&'static str> {
    present(spec.enveloped_body).filter(|_| !has_added_headers(view))
}

/// Appends the body of an error with fields. Returns false, and appends nothing, if no prepared body fits.
pub(super) fn render(view: View<'_>, out: &mut Vec<u8>) -> bool {
    let Some(spec) = view.spec_without_context().filter(|_| !has_added_headers(view)) else { return false };
    let start = out.len();
    for part in spec.prepared_body {
        let is_written = match *part {
            BodyPart::Json(json) => {
                out.extend_from_slice(json.as_bytes());
                true
            }
            BodyPart::Message => slots::message(view, out),
            BodyPart::Field(index) => view.field(index).is_some_and(|value| value.write_json(out)),
        };
        if !is_written {
            out.truncate(start);
            return false;
        }
    }
    out.len() > start
}
