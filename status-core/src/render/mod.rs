//! Renders an error as headers and a body. Every framework builds its response from these functions.

pub(crate) mod body;
mod fields;
pub(crate) mod headers;
mod prepared;
pub(crate) mod problem;
mod scratch;
mod sent;
mod slots;

pub use sent::Sent;
