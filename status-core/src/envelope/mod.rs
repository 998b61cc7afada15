//! An envelope as data: its templates and slots, and the casing of names.

pub(crate) mod format;
pub(crate) mod parse;

pub use format::Envelope;
