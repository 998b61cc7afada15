//! The body of an error's response: in the error's envelope, or else a problem document.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use status_shared::envelope::render;

use super::scratch::with_scratch;
use super::{prepared, problem};
use crate::error::view::View;
use crate::json;

pub(crate) fn text(view: View<'_>) -> Cow<'static, str> {
    fixed(view).map_or_else(|| Cow::Owned(rendered_text(view)), Cow::Borrowed)
}

/// Returns the body if all of it was known at compile time.
pub(crate) fn fixed(view: View<'_>) -> Option<&'static str> {
    let spec = view.bare_spec()?;
    if view.envelope().is_none() { Some(spec.body) } else { prepared::body(spec, view) }
}

pub(crate) fn rendered_text(view: View<'_>) -> String {
    json::into_text(rendered(&view))
}

/// Returns the body in a buffer of its exact size, which `Bytes` can take over without another allocation.
pub(crate) fn rendered(view: &View<'_>) -> Vec<u8> {
    with_scratch(|out| {
        match view.envelope() {
            Some(_) if prepared::render(*view, out) => {}
            Some(format) => render::body(format, view, out),
            None => problem::render(*view, out),
        }
        out.to_vec()
    })
}
