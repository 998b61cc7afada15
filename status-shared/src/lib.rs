//! What the macros need at compile time and `status-core` needs again at run time.
//!
//! The main part is the envelope: its model and its renderer. Because both sides use this code, a body
//! that a macro prepares has the same bytes as a body that is rendered later.
//!
//! This crate has no public API. Depend on `status-core`.
#![doc(hidden)]
#![no_std]

extern crate alloc;

pub mod case;
pub mod envelope;
pub mod http;
pub mod json;
pub mod plain_text;
pub mod spelling;
pub mod word;
