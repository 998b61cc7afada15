//! An error as a response. Every framework takes its body and headers from here.

pub(crate) mod body;
pub(crate) mod enveloped;
mod fields;
pub(crate) mod format;
pub(crate) mod headers;
pub(crate) mod members;
pub(crate) mod plain_text;
mod prepared;
pub(crate) mod problem;
mod scratch;
mod sent;
mod slots;
#[cfg(any(feature = "axum", feature = "__serve"))]
pub(crate) mod type_names;
pub(crate) mod uri;

pub use format::Envelope;
pub use sent::Sent;
