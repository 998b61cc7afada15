//! Converts the rejections of axum's extractors into our errors.

mod convert;
mod extractor;
mod json_issue;
mod optional;

pub use extractor::OrProblem;
