//! The impls that are the same for every generated item, as hidden macros that the expansions call.
//!
//! They run in other people's crates, so they name everything by its full path, and each body is a
//! line that forwards to this crate. `#[inline]` keeps a body from being compiled until it is used.

pub(crate) mod derived;
mod errors;
mod headers;
mod sets;
mod statuses;
