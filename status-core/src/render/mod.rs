//! An error as a response. Every framework takes its body and headers from here.

pub(crate) mod body;
mod fields;
pub(crate) mod headers;
mod prepared;
pub(crate) mod problem;
mod scratch;
mod sent;
mod slots;

pub use sent::Sent;
