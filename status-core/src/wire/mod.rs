//! An error as a response. Every framework takes its body and headers from here.

pub(crate) mod body;
pub(crate) mod headers;
mod scratch;
pub(crate) mod uri;
