//! The hidden `macro_rules!` that an expansion calls for the impls that are the same for every generated item.
//!
//! The templates expand in users' crates, so they name everything by its full path. Each function only forwards
//! to this crate. `#[inline]` keeps rustc from generating code for a function that the user never calls.

pub(crate) mod derived;
mod errors;
mod headers;
mod sets;
mod statuses;
mod traits;
