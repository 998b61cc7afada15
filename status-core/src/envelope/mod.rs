//! `Envelope`, the public handle of an envelope, and the parser that restores an envelope from a record.
//!
//! The templates, the slots and the renderer are in status-shared, because the macros use them too.

pub(crate) mod format;
pub(crate) mod parse;

pub use format::Envelope;
