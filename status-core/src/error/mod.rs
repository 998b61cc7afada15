//! An error as data. Generated types only hold values. All work on them is written once, against a `View`.

#[allow(dead_code, reason = "optional features use most of this")]
pub(crate) mod causes;
#[doc(hidden)]
pub(crate) mod context;
#[cfg(feature = "__openapi")]
#[doc(hidden)]
pub(crate) mod descriptions;
#[doc(hidden)]
pub(crate) mod field;
mod foreign;
#[doc(hidden)]
pub(crate) mod format;
mod headers;
pub(crate) mod http_error;
pub(crate) mod issue;
pub(crate) mod naming;
#[cfg(feature = "std")]
pub(crate) mod random;
#[doc(hidden)]
pub(crate) mod rebuild;
mod retype;
pub(crate) mod sendable;
pub(crate) mod spec;
mod status_error;
mod to_issues;
#[allow(dead_code, reason = "only optional features use this")]
pub(crate) mod type_names;
mod undeclared;
pub(crate) mod uri;
#[doc(hidden)]
pub(crate) mod view;

pub use foreign::{HasStatus, OrError};
pub use http_error::{AnyErrorStatus, HttpError};
pub use issue::Issue;
pub use spec::DeclaredError;
pub use status_error::StatusError;
pub use to_issues::ToIssues;
