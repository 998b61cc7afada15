//! The status, headers and body of a received response, and the ways to read them as text.

pub(super) mod body;
mod charset;
pub(super) mod header_syntax;
pub(super) mod html;
mod raw;
pub(super) mod signals;
pub(super) mod wait;
#[cfg(feature = "xml")]
mod xml;

pub(crate) use raw::{MAX_BODY_BYTES, Response};
