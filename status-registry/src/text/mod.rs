//! Text with its places, and what is wrong with it. Nothing here knows of HTTP.

pub mod diagnostic;
pub mod json;
pub mod source;
pub mod suggest;
pub(crate) mod syntax;
pub mod tree;
