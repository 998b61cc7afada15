//! Source text, spans, trees and diagnostics. These modules know nothing about HTTP.

pub mod diagnostic;
pub mod json;
pub mod source;
pub mod suggest;
pub(crate) mod syntax;
pub mod tree;
