//! A body in an envelope that was rendered at compile time, but for its message and its fields.
//!
//! status-registry's `with_holes` describes the text. It spares a usual error the walk through the template.

use alloc::vec::Vec;

use super::slots;
use crate::error::spec::{Spec, present};
use crate::error::view::View;

/// None where a header was added, since an envelope may have the wait in its body.
pub(super) fn body(spec: &Spec, view: View<'_>) -> Option<&'static str> {
    present(spec.enveloped_body).filter(|_| view.notes().is_none_or(|notes| !notes.has_headers()))
}

/// False, with nothing appended, if there is no such body or it does not fit this error.
pub(super) fn render(view: View<'_>, out: &mut Vec<u8>) -> bool {
    let start = out.len();
    let fits = fill(view, out).is_some();
    if !fits {
        out.truncate(start);
    }
    fits
}

fn fill(view: View<'_>, out: &mut Vec<u8>) -> Option<()> {
    let spec = view.spec_without_context().filter(|spec| !spec.fields.is_empty())?;
    let mut rest = body(spec, view)?.as_bytes();
    while let Some(at) = next_hole(rest) {
        out.extend_from_slice(&rest[..at]);
        let is_written = match *rest.get(at + 1)? {
            b'!' => slots::message(view, out),
            mark => view.field(mark.checked_sub(b'0')?.into())?.write_json(out),
        };
        rest = rest.get(at + 2..).filter(|_| is_written)?;
    }
    out.extend_from_slice(rest);
    Some(())
}

/// core has its fast search for a zero only under this name.
fn next_hole(bytes: &[u8]) -> Option<usize> {
    core::ffi::CStr::from_bytes_until_nul(bytes).ok().map(core::ffi::CStr::count_bytes)
}
