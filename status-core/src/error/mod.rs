//! Errors at run time. Generated types hold data; all that is done with it is done here, once, through a `View`.

#[doc(hidden)]
pub(crate) mod context;
#[doc(hidden)]
pub(crate) mod derived;
#[doc(hidden)]
pub(crate) mod field;
mod foreign;
#[doc(hidden)]
pub(crate) mod format;
pub(crate) mod http_error;
mod issue;
#[doc(hidden)]
pub(crate) mod mapping;
pub(crate) mod naming;
#[doc(hidden)]
pub(crate) mod rebuild;
mod retype;
pub(crate) mod sendable;
pub(crate) mod spec;
mod status_error;
mod to_issues;
#[doc(hidden)]
pub(crate) mod view;

pub use foreign::{HasStatus, OrError};
pub use http_error::{AnyErrorStatus, HttpError};
pub use issue::Issue;
pub use spec::DeclaredError;
pub use status_error::StatusError;
pub use to_issues::ToIssues;
